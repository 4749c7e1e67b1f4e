package section

import (
	"math"
	"slices"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
)

// nearLines is how many lines away a well may be and still be drawn, dashed.
const nearLines = 2

// overlay lays the wells and the horizons over a panel.
func (s *Section) overlay(panel *figure.Panel, l bench.Landmarks) {
	along, other := s.moved.along, s.moved.other
	for _, w := range l.Wells {
		if s.shown.cut.isSlice() {
			bin := l.Inputs.Survey.Bins[w.BinAt(l.Inputs.Axis.Nearest(s.camera.followed.Time))]
			panel.Marks = append(panel.Marks, figure.Mark{X: along.Of(bin), Y: other.Of(bin), Label: w.Name})
		} else {
			s.overlayWell(panel, l.Inputs, w)
		}
	}
	if s.shown.cut.isSlice() {
		return
	}
	for _, h := range l.Horizons {
		panel.Series = append(panel.Series, slicer.Horizon(h, s.shown.bins, s.shown.Along.Axis))
	}
}

// overlayWell draws a well that is vertical and on the line as a rule. Of any
// other that comes near, it draws the logged part of the path.
func (s *Section) overlayWell(panel *figure.Panel, in *prepare.Inputs, w *prepare.TiedWell) {
	logged := w.Logs.Logged
	if logged.Len() == 0 {
		return
	}
	path := figure.Series{Y: bench.InMs(in.Axis.Slice(logged)).Times(), Colour: figure.Ink}
	nearest := math.Inf(1)
	for sample := logged.From; sample < logged.To; sample++ {
		bin := in.Survey.Bins[w.BinAt(sample)]
		path.X = append(path.X, s.moved.along.Of(bin))
		nearest = min(nearest, math.Abs(s.moved.other.Of(bin)-s.shown.Other.Start)/s.moved.other.Step)
	}
	label := figure.AtX(path.X[0], w.Name)
	switch {
	case nearest > nearLines:
		return
	case nearest > 0:
		path.Style, label.Label = figure.Dashed, w.Name+" (off the line)"
	case slices.Min(path.X) == slices.Max(path.X):
		panel.Marks = append(panel.Marks, label)
		return
	}
	top, _ := slices.BinarySearch(path.Y, s.Times().Min)
	top = min(top, len(path.Y)-1)
	label.X, label.Y = path.X[top], path.Y[top]
	panel.Series, panel.Marks = append(panel.Series, path), append(panel.Marks, label)
}
