package background

import (
	"cmp"
	"slices"

	"invertty/model"
)

// An Interpolator says how much each of a set of places counts at a survey's
// bins: linearly along a line, and otherwise by inverse distance. It is safe for
// concurrent use.
type Interpolator struct {
	chart   *chart
	along   []Share // on a line, the places in order, each with its position for a weight
	scatter *scatter
}

// A Share is one place's part in an interpolation.
type Share struct {
	Index  int
	Weight float64
}

// NewInterpolator matches places to a survey, by line numbers or by X and Y.
func NewInterpolator(survey *model.Survey, places []model.Place) (*Interpolator, error) {
	c, err := newChart(survey, places)
	if err != nil {
		return nil, err
	}
	points := make([]model.Point, len(places))
	for i, p := range places {
		points[i] = c.place(p)
	}
	if e := extentOf(points).union(c.extent); e.low.X != e.high.X && e.low.Y != e.high.Y {
		return &Interpolator{chart: c, scatter: newScatter(points)}, nil
	}
	along := make([]Share, len(points))
	for i, p := range points {
		along[i] = alongLine(i, p)
	}
	slices.SortStableFunc(along, byWeight)
	return &Interpolator{chart: c, along: along}, nil
}

// alongLine places a point among others with which it shares one coordinate.
func alongLine(index int, p model.Point) Share { return Share{index, p.X + p.Y} }

func byWeight(a, b Share) int { return cmp.Compare(a.Weight, b.Weight) }

// Shares returns the places that make up the survey's bin i. Their weights sum
// to 1, and some may be 0.
func (in *Interpolator) Shares(i int) [nearestCount]Share {
	p := in.chart.bin(i)
	if in.scatter != nil {
		return in.scatter.shares(p)
	}
	here := alongLine(i, p)
	next, _ := slices.BinarySearchFunc(in.along, here, byWeight)
	if next == 0 || next == len(in.along) {
		return [nearestCount]Share{{in.along[max(0, next-1)].Index, 1}}
	}
	before, after := in.along[next-1], in.along[next]
	u := (here.Weight - before.Weight) / (after.Weight - before.Weight)
	return [nearestCount]Share{{before.Index, 1 - u}, {after.Index, u}}
}
