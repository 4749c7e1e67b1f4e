// Package slicer takes sections, slices and gathers from a volume, for the
// workbench, the plot command and the report. It reads only the traces that a
// picture needs, and a bounded number of them.
package slicer

import (
	"math"

	"invertty/internal/figure"
	"invertty/model"
)

const ms = 1e-3 // s

// InMs returns a time axis in ms.
func InMs(a model.Axis) model.Axis { return model.Axis{Start: a.Start / ms, Step: a.Step / ms, N: a.N} }

// Extent returns what an axis's samples cover, with half a step at each end.
func Extent(a model.Axis) figure.Range {
	return figure.Range{Min: a.Start - a.Step/2, Max: a.End() + a.Step/2}
}

// A Ruler is one of a survey's two directions, with its line numbers.
type Ruler struct {
	Name string
	model.Axis
	inline bool
}

// Rulers returns the direction that runs across a picture, and the other. The
// crosslines run across, unless the picture is of one crossline.
func Rulers(survey *model.Survey, g model.Grid, ofCrossline bool) (along, other Ruler) {
	lines := func(first, last, step int32) model.Axis {
		return model.Axis{Start: float64(first), Step: float64(step), N: (int(last)-int(first))/int(max(1, step)) + 1}
	}
	along = Ruler{"XL", lines(g.First.Crossline, g.Last.Crossline, g.Step.Crossline), false}
	other = Ruler{"IL", lines(g.First.Inline, g.Last.Inline, g.Step.Inline), true}
	if survey.ByCDP {
		along.Name = "CDP"
	}
	if ofCrossline {
		return other, along
	}
	return along, other
}

// IsCrossline reports whether a grid is one crossline, and so is seen along its inlines.
func IsCrossline(g model.Grid) bool { return g.IsLine() && g.First.Inline != g.Last.Inline }

func (r Ruler) number(b *model.Bin) *int32 {
	if r.inline {
		return &b.Inline
	}
	return &b.Crossline
}

// Of returns a bin's place on the ruler.
func (r Ruler) Of(b model.Bin) float64 { return float64(*r.number(&b)) }

// Put moves a bin to the line that is nearest to a position.
func (r Ruler) Put(b *model.Bin, position float64) { *r.number(b) = int32(r.At(r.Nearest(position))) }

// Scale returns the ruler as the axis of a figure.
func (r Ruler) Scale() figure.Axis { return figure.Axis{Label: r.Name, Whole: true} }

// Only returns the ruler with just one line.
func (r Ruler) Only(line float64) Ruler {
	r.Start, r.N = line, 1
	return r
}

// Thinned returns the whole ruler if it has at most so many lines, and
// otherwise about that many, evenly spaced over the part that is shown.
func (r Ruler) Thinned(most int, shown figure.Range) Ruler {
	if r.N > most {
		first, last := r.Nearest(shown.Min), r.Nearest(shown.Max)
		stride := (last-first)/most + 1
		r.Axis = model.Axis{Start: r.At(first), Step: r.Step * float64(stride), N: int(math.Round(float64(last-first)/float64(stride))) + 1}
	}
	return r
}

// Within is Thinned over the whole ruler.
func (r Ruler) Within(most int) Ruler { return r.Thinned(most, Extent(r.Axis)) }

// A Plan is the grid of places that a picture shows. That of a section has only
// one line in Other.
type Plan struct{ Along, Other Ruler }

// Bins returns the survey's nearest bin to each place, column by column, or -1 for a hole.
func (p Plan) Bins(survey *model.Survey) []int {
	bins, misses := make([]int, p.Along.N*p.Other.N), make([]float64, p.Along.N*p.Other.N)
	for i := range bins {
		bins[i], misses[i] = -1, math.Inf(1)
	}
	for bin, name := range survey.Bins {
		x, y := p.Along.Position(p.Along.Of(name)), p.Other.Position(p.Other.Of(name))
		column, row := math.Round(x), math.Round(y)
		if column < 0 || column >= float64(p.Along.N) || row < 0 || row >= float64(p.Other.N) {
			continue
		}
		if i, miss := int(column)*p.Other.N+int(row), math.Abs(x-column)+math.Abs(y-row); miss < misses[i] {
			bins[i], misses[i] = bin, miss
		}
	}
	return bins
}

// Map returns a picture of a value for each of Bins.
func (p Plan) Map(title string, values []float32, z figure.Axis) figure.Figure {
	image := &figure.Image{Values: model.Traces{Samples: p.Other.N, Data: values}, X: p.Along.Axis, Y: p.Other.Axis, Z: z}
	return figure.Figure{Title: title, Y: p.Other.Scale(), Panels: []figure.Panel{{X: p.Along.Scale(), Image: image}}}
}

// Surface returns a picture of a value at each bin of a survey: a profile along a
// line, or else a map with at most so many lines each way.
func Surface(title string, survey *model.Survey, values []float64, z figure.Axis, most int) figure.Figure {
	grid := survey.Grid()
	along, other := Rulers(survey, grid, IsCrossline(grid))
	if grid.IsLine() {
		profile := figure.Series{Y: values}
		for _, bin := range survey.Bins {
			profile.X = append(profile.X, along.Of(bin))
		}
		return figure.New(title, along.Scale(), z, profile)
	}
	plan := Plan{along.Within(most), other.Within(most)}
	var shown []float32
	for _, bin := range plan.Bins(survey) {
		if shown = append(shown, hole); bin >= 0 {
			shown[len(shown)-1] = float32(values[bin])
		}
	}
	z.Down = false
	return plan.Map(title, shown, z)
}

// Horizon returns a horizon's line over a section, whose bins lie on x.
func Horizon(h model.Horizon, bins []int, x model.Axis) figure.Series {
	line := figure.Series{Name: h.Name, X: x.Times(), Y: make([]float64, len(bins)), Colour: figure.Ink}
	for i, bin := range bins {
		if line.Y[i] = math.NaN(); bin >= 0 {
			line.Y[i] = float64(h.Times[bin]) / ms
		}
	}
	return line
}
