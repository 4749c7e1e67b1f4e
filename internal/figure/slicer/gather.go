package slicer

import (
	"math"
	"slices"

	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
)

// mostInGather is the most traces of one bin that are held at once.
const mostInGather = 1024

// Offset returns a trace's angle in degrees, or its offset in metres.
func Offset(v *prepare.Volume, trace int, byOffset bool) float64 {
	if byOffset {
		return float64(v.Index.Offset(trace)) * v.File.Unit
	}
	return float64(v.Index.Offset(trace))
}

// Gather returns some samples of a bin's traces, of which there must be one or
// more, on a regular axis of angle or offset. Traces that share their offsets
// are numbered instead, in the file's order.
func Gather(v *prepare.Volume, traces []int, byOffset bool, span model.Span) (panel figure.Panel, err error) {
	panel.X = figure.Axis{Label: "angle", Unit: "°", Whole: true}
	if byOffset {
		panel.X = figure.Axis{Label: "offset", Unit: "m", Whole: true}
	}
	offsets := make([]float64, len(traces))
	for i, trace := range traces {
		offsets[i] = Offset(v, trace, byOffset)
	}
	if len(slices.Compact(slices.Clone(offsets))) < len(offsets) {
		panel.X, traces = figure.Axis{Label: "trace", Whole: true}, slices.Sorted(slices.Values(traces))
		offsets = model.Axis{Start: 1, Step: 1, N: len(traces)}.Times()
	}
	axis, columns := regular(offsets, traces)
	panel.Image = &figure.Image{X: axis, Y: InMs(v.File.Axis.Slice(span)), Z: figure.Axis{Label: "amplitude"}, Waves: true}
	if panel.Image.Values, err = v.File.Read(columns, span); err == nil {
		MarkHoles(panel.Image.Values, columns)
	}
	return panel, err
}

// regular returns an axis at the usual spacing of some increasing offsets, and
// for each of its samples the trace that is nearest, or -1 if none is near.
func regular(offsets []float64, traces []int) (axis model.Axis, nearest []int) {
	var gaps []float64
	for i := range offsets[1:] {
		gaps = append(gaps, offsets[i+1]-offsets[i])
	}
	axis = model.Axis{Start: offsets[0], Step: 1, N: 1}
	if slices.Sort(gaps); gaps != nil {
		length := offsets[len(offsets)-1] - offsets[0]
		axis.Step = max(gaps[len(gaps)/2], length/float64(min(mostInGather, 8*len(offsets))))
		axis.N += int(math.Round(length / axis.Step))
	}
	nearest = slices.Repeat([]int{-1}, axis.N)
	misses := slices.Repeat([]float64{0.75}, axis.N)
	for k, offset := range offsets {
		at := axis.Position(offset)
		for i := int(at); i < min(axis.N, int(at)+2); i++ {
			if miss := math.Abs(at - float64(i)); miss < misses[i] {
				nearest[i], misses[i] = traces[k], miss
			}
		}
	}
	return axis, nearest
}
