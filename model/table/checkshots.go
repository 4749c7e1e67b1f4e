package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/internal/text/sheet"
	"invertty/model"
)

// Checkshots returns a well's checkshots, with times and depths that both
// increase. Units that nothing states, and whether the times are one-way, are
// settled by the velocities that they imply.
func (t *Table) Checkshots() ([]model.Checkshot, []string, error) {
	return read(t, (*view).oneWell, (*view).checkshots)
}

func (v *view) checkshots() ([]model.Checkshot, error) {
	depth, err := v.checkshotColumns()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(v.require(time, depth), v.checkNumbers(md, tvd, tvdss)); err != nil {
		return nil, err
	}
	v.sortBy(depth)
	times := v.downwards(time)
	units, err := v.checkshotUnits(depth, times)
	if err != nil {
		return nil, err
	}
	along, below := v.depths(md, units.depth), v.depths(tvdss, units.depth)
	if !v.has(tvdss) && v.has(tvd) {
		kb := v.kb()
		if kb == nil && !v.has(md) {
			return nil, errors.New("the only depth is TVD, which is measured from KB: set the well's kb_m, or columns.tvdss if it is from the seismic datum")
		}
		for i, z := range v.depths(tvd, units.depth) {
			if kb != nil {
				below[i] = z - *kb
			}
		}
	}
	shots := make([]model.Checkshot, len(times))
	for i := range shots {
		shots[i] = model.Checkshot{MD: along[i], TVDSS: below[i], Time: times[i] * units.time * units.ways}
	}
	return v.increasing(shots)
}

// checkshotColumns finds the columns, and returns the depth that orders the rows.
func (v *view) checkshotColumns() (role, error) {
	v.zIs(tvdss)
	depths := []role{md, tvdss, tvd}
	if slices.ContainsFunc(depths, v.isSet) { // the user's depths replace those found
		for _, r := range depths {
			if !v.isSet(r) {
				delete(v.roles, r)
			}
		}
	}
	if first := slices.IndexFunc(depths, func(r role) bool { return v.has(r) }); first >= 0 {
		v.assume(depths[first], time)
	} else if columns := v.unnamed(); len(columns) == 2 && largest(v.column(columns[0])) < 20 {
		v.assume(time, md) // seconds
	} else {
		v.assume(md, time)
	}
	for _, r := range depths {
		if v.has(r, time) && !math.IsNaN(sheet.Median(v.values(r))) {
			return r, nil
		}
	}
	return "", v.lacks("a depth and a time", `{"md": 1, "time": 2}`)
}

// largest returns the greatest magnitude.
func largest(values []float64) float64 {
	_, i := extremes(values)
	return math.Abs(values[i])
}

// increasing leaves out repeated rows, and those where the well runs level or
// climbs. It refuses a time that falls as the well goes down.
func (v *view) increasing(shots []model.Checkshot) ([]model.Checkshot, error) {
	const pickError = 0.004 // s; repeated shots may differ by this much
	kept, line := []model.Checkshot{shots[0]}, v.line(0)
	for i, shot := range shots {
		last := kept[len(kept)-1]
		descent := shot.TVDSS - last.TVDSS
		if math.IsNaN(descent) {
			descent = shot.MD - last.MD
		}
		switch {
		case descent > 0 && shot.Time > last.Time && shot.MD != last.MD:
			kept, line = append(kept, shot), v.line(i)
		case descent > 0 && shot.Time < last.Time-pickError:
			return nil, fmt.Errorf("line %d is deeper than line %d but has an earlier time (%.1f against %.1f ms two-way): mend or remove one of them",
				v.line(i), line, 1000*shot.Time, 1000*last.Time)
		case (shot.MD == last.MD || descent == 0 && math.IsNaN(shot.MD)) && math.Abs(shot.Time-last.Time) > pickError:
			return nil, fmt.Errorf("lines %d and %d give different times for one depth (%.1f and %.1f ms two-way): remove one of them",
				line, v.line(i), 1000*last.Time, 1000*shot.Time)
		}
	}
	if len(kept) < len(shots) {
		v.note("rows that are no deeper or no later than the one before were left out: %d", len(shots)-len(kept))
	}
	return kept, nil
}
