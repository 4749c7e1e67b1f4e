package table

import (
	"math"
	"slices"

	"invertty/model"
)

// A Kind is something that a table can hold.
type Kind string

// The kinds, each named as its key in a session.
const (
	KindCheckshots Kind = "checkshots"
	KindDeviation  Kind = "deviation"
	KindTops       Kind = "tops"
	KindHorizon    Kind = "horizon"
	KindVelocities Kind = "velocities"
	KindWavelet    Kind = "wavelet"
)

// Kinds returns what the table seems to hold, which may be several things or
// nothing. It goes by the headings, or without them by the shape of the values.
func (t *Table) Kinds() []Kind {
	v := t.view()
	if len(v.unnamed()) > 0 {
		if kind := t.kindByShape(); kind != "" {
			return []Kind{kind}
		}
		return nil
	}
	var kinds []Kind
	add := func(kind Kind, holds bool) {
		if holds {
			kinds = append(kinds, kind)
		}
	}
	placed := len(v.placeRoles()) > 0
	inWell := v.has(md) || v.has(tvd) || v.has(tvdss) || v.has(vertical, well) || v.has(vertical, time) && !placed
	timed := v.has(time) || v.has(vertical) && !inWell
	hasPath := (v.has(md, tvd) || v.has(md, tvdss) || v.has(md, vertical)) && (v.has(east, north) || v.has(eastOffset, northOffset))
	add(KindCheckshots, inWell && v.has(time))
	add(KindDeviation, v.has(md, inclination, azimuth) || hasPath)
	add(KindTops, v.has(md, name) || v.has(md) && len(kinds) == 0 && len(v.sheet.Columns) <= 4 && v.nameColumn() >= 0)
	add(KindVelocities, timed && !inWell && (v.has(velocity) || v.has(intervalVelocity)))
	add(KindHorizon, timed && !inWell && placed && len(kinds) == 0)
	add(KindWavelet, !inWell && !placed && len(kinds) == 0 && (v.has(amplitude) || v.has(time) && len(v.sheet.Columns) == 2))
	return kinds
}

// kindByShape tries each reader, the most demanding first.
func (t *Table) kindByShape() Kind {
	v := t.view()
	columns := v.unnamed()
	first, last := v.column(columns[0]), v.column(columns[len(columns)-1])
	if w, err := t.view().wavelet(); err == nil && slices.Min(w.Samples) < 0 && slices.Max(w.Samples) > 0 {
		return KindWavelet
	}
	if names := v.nameColumn(); names >= 0 && len(columns) <= 3 && 2*len(distinct(t.rowNames(names))) > t.Rows() {
		return KindTops
	}
	if len(columns) == 2 && rises(first) && rises(last) && !areLineNumbers(first, last) {
		if top, _ := extremes(first); last[top] >= slowest && first[top] < last[top]/10 {
			return KindVelocities // one function: no well's top has so late a time
		}
		return KindCheckshots
	}
	if d, err := t.view().deviation(); (err == nil || largest(first) > 10_000) && looksLikePath(d, v, columns) {
		return KindDeviation
	}
	if functions, err := t.view().velocities(); err == nil && len(columns) > 2 && speedUp(functions) {
		return KindVelocities
	}
	if picks, err := t.view().horizon(); err == nil && len(picks) > 2 {
		return KindHorizon
	}
	return ""
}

// rises reports whether magnitudes grow, or shrink, with hardly an exception.
func rises(values []float64) bool {
	up, down := 0, 0
	for i := 1; i < len(values); i++ {
		if change := math.Abs(values[i]) - math.Abs(values[i-1]); change > 0 {
			up++
		} else if change < 0 {
			down++
		}
	}
	return up+down > 0 && 20*min(up, down) <= up+down
}

// areLineNumbers tells a dipping horizon on a line from checkshots, whose times
// grow about as fast as their depths.
func areLineNumbers(first, second []float64) bool {
	growth := func(values []float64) float64 {
		least, greatest := extremes(values)
		return 1 - math.Abs(values[least]/values[greatest])
	}
	return growth(second) < growth(first)/3
}

// looksLikePath asks for a well that starts near vertical and goes down.
func looksLikePath(d Deviation, v *view, columns []int) bool {
	if len(columns) == 4 {
		return len(d.Points) == len(v.rows) && rises(v.column(columns[3]))
	}
	depths, tilts := v.column(columns[0]), v.column(columns[min(1, len(columns)-1)])
	top, _ := extremes(depths)
	return len(columns) == 3 && rises(depths) && 10*len(slices.Compact(depths)) > 9*len(v.rows) &&
		tilts[top] < 20 && largest(tilts) <= 150 && largest(v.column(columns[2])) <= 360
}

// speedUp tells velocity picks from a horizon, which has the same three columns:
// most places have a few picks, well apart in time, that get faster.
func speedUp(functions []model.VelocityFunction) bool {
	count := 0
	for _, f := range functions {
		n := len(f.Times)
		if n > 1 && f.Velocities[n-1] > 1.1*f.Velocities[0] && f.Times[n-1]-f.Times[0] > 0.02*float64(n-1) {
			count++
		}
	}
	return 2*count > len(functions)
}
