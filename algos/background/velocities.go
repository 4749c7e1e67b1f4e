package background

import (
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// A Field is interval velocity throughout a survey, between profiles.
type Field struct {
	between  *Interpolator
	profiles []Profile
}

// NewField matches profiles, none of them empty, to a survey.
func NewField(survey *model.Survey, profiles []Profile) (*Field, error) {
	places := make([]model.Place, len(profiles))
	for i, p := range profiles {
		places[i] = p.Place
	}
	between, err := NewInterpolator(survey, places)
	if err != nil {
		return nil, err
	}
	return &Field{between, profiles}, nil
}

// At returns the interval velocity at a time, at the survey's bin i.
func (f *Field) At(i int, t float64) float64 {
	var v float64
	for _, s := range f.between.Shares(i) {
		v += s.Weight * f.profiles[s.Index].at(t)
	}
	return v
}

// Model returns the field as a background on axis, below highCut Hz. It holds
// only Zp, which lnZp gives for a velocity.
func (f *Field) Model(axis model.Axis, lnZp func(velocity float64) float64, highCut float64) Model {
	m := &columns{f.between, model.NewTraces(len(f.profiles), axis.N)}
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
	between *Interpolator
	traces  model.Traces
}

func (m *columns) Fill(dst []model.Traces, bins []model.Bin) {
	for i, b := range bins {
		trace := dst[model.Zp].Trace(i)
		clear(trace)
		for _, s := range m.between.Shares(indexOf(m.between.chart.survey, b)) {
			if s.Weight > 0 {
				kernel.Axpy(trace, float32(s.Weight), m.traces.Trace(s.Index), trace)
			}
		}
	}
}
