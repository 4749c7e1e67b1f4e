package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/unit"
	"invertty/model"
)

// Horizon returns a horizon's picks, in the file's order. Picks on a 2D line
// have the CDP as their crossline.
func (t *Table) Horizon() ([]model.HorizonPick, []string, error) {
	return read(t, (*view).oneHorizon, (*view).horizon)
}

// Horizons returns the horizons that the table names in a column.
func (t *Table) Horizons() []string {
	if column := t.view().nameColumn(); column >= 0 {
		return distinct(t.rowNames(column))
	}
	return nil
}

func (v *view) oneHorizon() error {
	found := v.Horizons()
	if len(found) <= 1 {
		return nil
	}
	i := slices.IndexFunc(found, func(name string) bool { return squeeze(name) == squeeze(v.options.Horizon) })
	if i < 0 {
		return fmt.Errorf(`the table holds %d horizons: set the horizon's "name" to one of %s`, len(found), text.List(found))
	}
	v.keep(v.rowNames(v.nameColumn()), found[i])
	return nil
}

func (v *view) horizon() ([]model.HorizonPick, error) {
	v.zIs(time)
	v.assumePlace(time)
	if v.has(time) && !v.isSet(time) && v.options.TimeUnit == "" {
		if _, unitName := label(v.sheet.Columns[v.roles[time]]); unit.Length(unitName) > 0 {
			delete(v.roles, time)
			v.roles[md] = v.roles[vertical]
		}
	}
	if !v.has(time) && (v.has(md) || v.has(tvd) || v.has(tvdss)) {
		return nil, errors.New("the horizon is in depth: export it in two-way time, or set columns.time if the heading is wrong")
	}
	if !v.has(time) || len(v.placeRoles()) == 0 {
		return nil, v.lacks("a time and its place", `{"inline": 1, "crossline": 2, "time": 3}`)
	}
	if err := v.require(append(v.placeRoles(), time)...); err != nil {
		return nil, err
	}
	places, err := v.places()
	if err != nil {
		return nil, err
	}
	times, err := v.seismicTimes()
	if err != nil {
		return nil, err
	}
	picks := make([]model.HorizonPick, len(times))
	for i := range picks {
		picks[i] = model.HorizonPick{Place: places[i], Time: times[i]}
	}
	return picks, nil
}

// assumePlace gives roles to unnamed columns: a place, and then the others.
func (v *view) assumePlace(others ...role) {
	columns := v.unnamed()
	if len(v.placeRoles()) > 0 {
		v.assume(others...)
		return
	}
	count := len(columns)
	for _, r := range others {
		if !v.has(r) {
			count--
		}
	}
	var shape strings.Builder // n for a column of line numbers, c for coordinates
	for _, column := range columns[:max(0, min(count, 5))] {
		if slices.ContainsFunc(v.column(column), func(x float64) bool { return math.Abs(x) >= 1e5 || math.Abs(x-math.Round(x)) > 1e-3 }) {
			shape.WriteByte('c')
		} else {
			shape.WriteByte('n')
		}
	}
	place, ok := map[string][]role{
		"n": {cdp}, "nn": {inline, crossline}, "cc": {east, north}, "nc": {east, north}, "cn": {east, north},
		"ncc": {cdp, east, north}, "ccn": {east, north, cdp},
		"nncc": {inline, crossline, east, north}, "ccnn": {east, north, inline, crossline},
	}[shape.String()]
	if ok {
		v.assume(append(place, others...)...)
	}
}

// placeRoles returns the roles that say where a row is.
func (v *view) placeRoles() []role {
	var roles []role
	switch lines := v.has(inline, crossline); {
	case v.has(cdp) && (!lines || v.isSet(cdp)):
		roles = []role{cdp}
	case lines:
		roles = []role{inline, crossline}
	}
	if v.has(east, north) {
		roles = append(roles, east, north)
	}
	return roles
}

func (v *view) places() ([]model.Place, error) {
	places := make([]model.Place, len(v.rows))
	size := v.mapUnit()
	for _, r := range v.placeRoles() {
		for i, value := range v.values(r) {
			p, number := &places[i], math.Round(value)
			if r != east && r != north && (math.Abs(value-number) > 0.01 || math.Abs(number) > math.MaxInt32) {
				return nil, fmt.Errorf(`line %d: %s is %g, which is no line number: check "columns"`, v.line(i), v.heading(r), value)
			}
			switch r {
			case inline:
				p.Bin.Inline = int32(number)
			case crossline, cdp:
				p.Bin.Crossline, p.HasBin = int32(number), true
			case east:
				p.Point.X = value * size
			case north:
				p.Point.Y, p.HasPoint = value*size, true
			}
		}
	}
	return places, nil
}
