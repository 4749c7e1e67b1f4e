// Package avoplot describes the pictures of amplitude against angle that the
// avo command and the workbench both draw.
package avoplot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
)

// Spread returns the axis of a study's traces, and their places on it.
func Spread(s avo.Study) (figure.Axis, []float64) {
	if s.Depth > 0 {
		return figure.Axis{Label: "offset", Unit: "m"}, s.Spread
	}
	degrees := make([]float64, len(s.Spread))
	for i, angle := range s.Spread {
		degrees[i] = angle * 180 / math.Pi
	}
	return figure.Axis{Label: "incidence", Unit: "°"}, degrees
}

func nameOf(mode model.Mode) string { return strings.ToUpper(string(mode)) }

// Curves shows each mode's exact coefficient beside its linear one.
func Curves(s avo.Study) figure.Figure {
	axis, places := Spread(s)
	var series []figure.Series
	for _, mode := range s.Modes {
		exact, linear := make([]float64, len(places)), make([]float64, len(places))
		for i, pick := range s.Picks(mode) {
			exact[i] = pick.Amplitude
		}
		for i, in := range s.Inputs(mode) {
			if linear[i] = in.Row.Dot(s.Interface.Contrasts()); in.Row == (avo.Row{}) && places[i] != 0 {
				linear[i] = math.NaN()
			}
		}
		series = append(series,
			figure.Series{Name: "linear", X: places, Y: linear, Style: figure.Dashed, Colour: figure.Grey},
			figure.Series{Name: nameOf(mode) + " exact", X: places, Y: exact, Colour: figure.Nth(len(series) / 2)})
	}
	return figure.New("Reflection coefficients, in normal polarity", axis, figure.Axis{Label: "amplitude"}, series...)
}

// PPAlone returns the inputs with every other mode muted.
func PPAlone(inputs []avo.Input) []avo.Input {
	alone := slices.Clone(inputs)
	for i := range alone {
		if alone[i].Mode != model.PP {
			alone[i].Row = avo.Row{}
		}
	}
	return alone
}

// Channels returns the axis of a survey's channels, and their places on it at a
// sample: their offsets if they all have one, and otherwise their angles.
func Channels(in *prepare.Inputs, g *prepare.Geometry, sample int) (axis figure.Axis, places []float64) {
	axis = figure.Axis{Label: "offset", Unit: "m"}
	byAngle := slices.ContainsFunc(in.Channels, func(c prepare.Channel) bool { return !c.ByOffset })
	if byAngle {
		axis = figure.Axis{Label: "angle", Unit: "°"}
	}
	for i, c := range in.Channels {
		if places = append(places, c.Middle()); byAngle && c.ByOffset {
			var angles []float64
			for _, ray := range g.Angles[i] {
				angles = append(angles, ray[sample]*180/math.Pi)
			}
			places[i] = signal.Mean(slices.DeleteFunc(angles, math.IsNaN))
		}
	}
	return axis, places
}

// Weights shows the inputs' weights in each contrast against their places on an
// axis: PP's when it is alone, and each mode's when they are stacked together.
func Weights(terms avo.Terms, inputs []avo.Input, axis figure.Axis, places []float64) figure.Figure {
	var modes []model.Mode
	for _, in := range inputs {
		if !slices.Contains(modes, in.Mode) {
			modes = append(modes, in.Mode)
		}
	}
	alone, joint := terms.Weights(PPAlone(inputs)), terms.Weights(inputs)
	f := figure.Figure{Title: fmt.Sprintf("Stacking weights for %d terms", terms.Count), Y: figure.Axis{Label: "weight"}}
	for k, contrast := range []string{"ΔI/I", "ΔJ/J", "Δρ/ρ"}[:terms.Count] {
		panel := figure.Panel{X: axis}
		panel.X.Label = contrast + ": " + axis.Label
		add := func(name string, mode model.Mode, w avo.Weights, colour figure.Colour) {
			series := figure.Series{Name: name, Colour: colour}
			for i, in := range inputs {
				if in.Mode == mode {
					series.X, series.Y = append(series.X, places[i]), append(series.Y, w.Of[i][k])
				}
			}
			if series.Len() == 1 {
				series.Style = figure.Points
			}
			panel.Series = append(panel.Series, series)
		}
		if slices.Contains(modes, model.PP) {
			add("PP alone", model.PP, alone, figure.Nth(0))
		}
		for n, mode := range modes {
			if len(modes) > 1 || mode != model.PP {
				add("joint "+nameOf(mode), mode, joint, figure.Nth(1+n))
			}
		}
		f.Panels = append(f.Panels, panel)
	}
	return f
}

// A Map is a residual map with the name of the data behind it.
type Map struct {
	Name string
	avo.ResidualMap
}

// Contour is the level that residual maps are compared at. Their colours reach
// to it, as Larsen's (1999) contours do.
const Contour = 0.05

// Maps returns the residual maps about an interface, on a square grid: that of
// the PP picks alone, if there are others too, and that of all the picks.
func Maps(centre avo.Interface, picks []avo.Pick, x, y avo.Unknown, reach float64, size int) (maps []Map) {
	pp := slices.DeleteFunc(slices.Clone(picks), func(p avo.Pick) bool { return p.Mode != model.PP })
	if len(pp) > 0 {
		maps = append(maps, Map{"PP alone", avo.MapResiduals(centre, pp, x, y, reach, size, size)})
	}
	if len(pp) < len(picks) {
		maps = append(maps, Map{"joint", avo.MapResiduals(centre, picks, x, y, reach, size, size)})
	}
	return maps
}

// Residuals shows maps side by side, on one scale of colour.
func Residuals(centre avo.Interface, x, y avo.Unknown, maps []Map) figure.Figure {
	f := figure.Figure{Title: "Residual function maps", Y: axisOf(y)}
	for _, m := range maps {
		image := &figure.Image{
			Values: model.NewTraces(len(m.X), len(m.Y)), X: sampling(m.X), Y: sampling(m.Y),
			Z: figure.Axis{Label: "misfit", Range: figure.Range{Max: Contour}},
		}
		for j, row := range m.Misfit {
			for i, misfit := range row {
				image.Values.Trace(i)[j] = float32(misfit)
			}
		}
		panel := figure.Panel{X: axisOf(x), Image: image, Marks: []figure.Mark{{X: centre.Value(x), Y: centre.Value(y)}}}
		panel.X.Label = m.Name + ": " + panel.X.Label
		f.Panels = append(f.Panels, panel)
	}
	return f
}

func axisOf(u avo.Unknown) figure.Axis {
	if u == avo.DensityRatio {
		return figure.Axis{Label: string(u)}
	}
	return figure.Axis{Label: string(u), Unit: "m/s"}
}

func sampling(values []float64) model.Axis {
	return model.Axis{Start: values[0], Step: values[1] - values[0], N: len(values)}
}
