package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"invertty/internal/text/unit"
	"invertty/model"
)

// Velocities returns stacking velocities, one function for each place, in the
// order of their bins. Picks that name no place are one function.
func (t *Table) Velocities() ([]model.VelocityFunction, []string, error) {
	return read(t, nil, (*view).velocities)
}

var velocityRemark = regexp.MustCompile(`\b((?:m|km|ft|f)/s(?:ec)?)\b`)

func (v *view) velocities() ([]model.VelocityFunction, error) {
	v.zIs(time)
	if !v.assume(time, velocity) {
		v.assumePlace(time, velocity)
	}
	if !v.has(velocity) && v.has(intervalVelocity) {
		return nil, errors.New("the table has interval velocities, where stacking (RMS) velocities are needed: export those, or set columns.velocity if the heading is wrong")
	}
	if !v.has(time, velocity) {
		return nil, v.lacks("a time and a velocity", `{"cdp": 1, "time": 2, "velocity": 3}`)
	}
	v.repeatPlaces()
	if err := v.require(append(v.placeRoles(), time, velocity)...); err != nil {
		return nil, err
	}
	v.sortBy(time)
	places, err := v.places()
	if err != nil {
		return nil, err
	}
	times, err := v.seismicTimes()
	if err != nil {
		return nil, err
	}
	speeds, err := v.speeds()
	if err != nil {
		return nil, err
	}
	return v.functions(places, times, speeds)
}

// repeatPlaces fills in a table that gives each place only on its function's first
// row. A row with no place goes on from the one above if its time is later.
func (v *view) repeatPlaces() {
	roles, times := v.placeRoles(), v.values(time)
	table, filled := *v.Table, *v.sheet // other views share the originals
	table.sheet, filled.Columns = &filled, slices.Clone(filled.Columns)
	for _, r := range roles {
		filled.Columns[v.roles[r]].Values = slices.Clone(filled.Columns[v.roles[r]].Values)
	}
	repeated := 0
	for row := 1; row < len(times) && len(roles) > 0; row++ {
		isGiven := func(r role) bool {
			return !math.IsNaN(filled.Columns[v.roles[r]].Values[row]) || filled.Cell(row, v.roles[r]) != ""
		}
		if !(math.Abs(times[row]) > math.Abs(times[row-1])) || slices.ContainsFunc(roles, isGiven) {
			continue
		}
		for _, r := range roles {
			values := filled.Columns[v.roles[r]].Values
			values[row] = values[row-1]
		}
		repeated++
	}
	if repeated > 0 {
		v.Table = &table
		v.note("rows with no place were given that of the row above: %d", repeated)
	}
}

// speeds returns the velocities in m/s. They are in order of time.
func (v *view) speeds() ([]float64, error) {
	const least, most = 100, 9000 // m/s, for either wave
	speeds := v.values(velocity)
	size := cmp.Or(unit.Length(v.options.DepthUnit), v.statedUnit(unit.Velocity, velocityRemark, velocity))
	if size == 0 {
		unitName := "m/s"
		switch {
		case slices.Max(speeds) < 20:
			unitName = "km/s"
		case slices.Min(speeds) > 4500 && slices.Max(speeds) > 7000:
			unitName = "ft/s"
		}
		size = unit.Velocity(unitName)
		v.note(`velocities have no unit: taken as %s, by their size; set "depth_unit" if that is wrong`, unitName)
	}
	for i, speed := range scale(speeds, size) {
		if speed < least || speed > most {
			return nil, fmt.Errorf(`line %d: a velocity of %.5g m/s is not between %d and %d: mend it, or check "columns" and "depth_unit"`, v.line(i), speed, least, most)
		}
	}
	return speeds, nil
}

// functions gathers picks, which are in order of time, by their place.
func (v *view) functions(places []model.Place, times, speeds []float64) ([]model.VelocityFunction, error) {
	var functions []model.VelocityFunction
	index := map[model.Place]int{}
	for i, place := range places {
		key := place
		if place.HasBin {
			key.Point = model.Point{}
		}
		if _, ok := index[key]; !ok {
			index[key] = len(functions)
			functions = append(functions, model.VelocityFunction{Place: place})
		}
		f := &functions[index[key]]
		if n := len(f.Times); n == 0 || times[i] > f.Times[n-1] {
			f.Times, f.Velocities = append(f.Times, times[i]), append(f.Velocities, speeds[i])
		} else if speeds[i] != f.Velocities[n-1] {
			return nil, fmt.Errorf(`line %d: its place already has another velocity at %g ms: remove one, or check "columns"`, v.line(i), 1000*times[i])
		}
	}
	slices.SortFunc(functions, func(a, b model.VelocityFunction) int {
		return cmp.Or(a.Bin.Compare(b.Bin), cmp.Compare(a.Point.X, b.Point.X), cmp.Compare(a.Point.Y, b.Point.Y))
	})
	return functions, nil
}
