package background

import (
	"cmp"
	"slices"

	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// A Field is interval velocity throughout a survey, interpolated between
// profiles: linearly along a line, and otherwise by inverse distance.
type Field struct {
	chart    *chart
	profiles []Profile
	along    []float64 // each profile's place on a line, in order; nil off a line
	scatter  *scatter
}

// NewField matches profiles to a survey, by line numbers or by X and Y. None
// is empty.
func NewField(survey *model.Survey, profiles []Profile) (*Field, error) {
	places := make([]model.Place, len(profiles))
	for i, p := range profiles {
		places[i] = p.Place
	}
	c, err := newChart(survey, places)
	if err != nil {
		return nil, err
	}
	f := &Field{chart: c, profiles: slices.Clone(profiles)}
	slices.SortStableFunc(f.profiles, func(a, b Profile) int { return cmp.Compare(alongLine(c.place(a.Place)), alongLine(c.place(b.Place))) })
	points := make([]model.Point, len(profiles))
	for i, p := range f.profiles {
		points[i] = c.place(p.Place)
	}
	if e := extentOf(points).union(c.extent); e.low.X == e.high.X || e.low.Y == e.high.Y {
		for _, p := range points {
			f.along = append(f.along, alongLine(p))
		}
	} else {
		f.scatter = newScatter(points)
	}
	return f, nil
}

// alongLine orders points of which one coordinate is constant.
func alongLine(p model.Point) float64 { return p.X + p.Y }

// shares returns the profiles that make up the survey's bin i.
func (f *Field) shares(i int) [nearestCount]share {
	p := f.chart.bin(i)
	if f.scatter != nil {
		return f.scatter.shares(p)
	}
	next, _ := slices.BinarySearch(f.along, alongLine(p))
	if next == 0 || next == len(f.along) {
		return [nearestCount]share{{max(0, next-1), 1}}
	}
	u := (alongLine(p) - f.along[next-1]) / (f.along[next] - f.along[next-1])
	return [nearestCount]share{{next - 1, 1 - u}, {next, u}}
}

// At returns the interval velocity at a time, at the survey's bin i.
func (f *Field) At(i int, t float64) float64 {
	var v float64
	for _, s := range f.shares(i) {
		v += s.weight * f.profiles[s.index].at(t)
	}
	return v
}

// Model returns the field as a background on axis, below highCut Hz. It holds
// only Zp, which lnZp gives for a velocity.
func (f *Field) Model(axis model.Axis, lnZp func(velocity float64) float64, highCut float64) Model {
	m := &columns{f, model.NewTraces(len(f.profiles), axis.N)}
	for i, p := range f.profiles {
		log := make([]float64, p.Axis.N+1) // at least two, for a trend
		for j := range log {
			log[j] = lnZp(p.at(p.Axis.At(j)))
		}
		log = signal.LowPass(log, p.Axis.Step, highCut)
		smooth := Profile{Axis: p.Axis, Interval: log}
		trace := m.traces.Trace(i)
		for j := range trace {
			trace[j] = float32(smooth.at(axis.At(j)))
		}
	}
	return m
}

// columns is ln Zp at each of a field's profiles.
type columns struct {
	field  *Field
	traces model.Traces
}

func (m *columns) Fill(dst []model.Traces, bins []model.Bin) {
	for i, b := range bins {
		trace := dst[model.Zp].Trace(i)
		clear(trace)
		for _, s := range m.field.shares(indexOf(m.field.chart.survey, b)) {
			if s.weight > 0 {
				kernel.Axpy(trace, float32(s.weight), m.traces.Trace(s.index), trace)
			}
		}
	}
}
