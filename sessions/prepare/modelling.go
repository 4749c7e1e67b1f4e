package prepare

import (
	"cmp"
	"context"
	"slices"

	"invertty/algos/synthetic"
	"invertty/algos/wavelet"
	"invertty/model"
	"invertty/sessions"
)

// A Subject is a well and a wavelet, ready for forward modelling.
type Subject struct {
	Findings
	synthetic.Well
	Name    string
	Tops    []model.Top
	Wavelet model.Wavelet // peak 1
	// PredictedVs is true when most of the shear log comes from a trend.
	PredictedVs bool
}

// With no seismic to follow, modelling has these.
const (
	modellingStep = 2 * ms
	modellingHz   = 30
)

// Subject readies one of the session's wells for modelling at a step in seconds,
// with an analytic wavelet or one from a file. If the session has seismic, the
// well is tied to it, and a step of 0 or an empty wavelet stands for its own.
func (p *Project) Subject(ctx context.Context, well int, step float64, shape sessions.Wavelet) (*Subject, error) {
	wells, err := p.Wells(ctx)
	if err != nil {
		return nil, err
	}
	w := wells.All[well]
	s := &Subject{Name: w.Name, Tops: w.Tops}
	s.include(&w.Findings)
	td := w.TimeDepth
	if len(p.session.Seismic) > 0 {
		ties, err := p.Ties(ctx)
		if err != nil {
			return nil, err
		}
		wavelets, err := p.Wavelets(ctx)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(ties.Wells, func(t *TiedWell) bool { return t.Index == well }); i >= 0 {
			td = ties.Wells[i].TimeDepth
		} else {
			s.warnf("%s is not tied to the seismic, so its times are its own", w.Name)
		}
		own := wavelets.Stacks[ties.Stack].Wavelet
		step = cmp.Or(step, own.Step)
		s.Wavelet = wavelet.Resample(own, step)
	}
	if !shape.IsZero() || s.Wavelet.Samples == nil {
		if s.Wavelet, err = s.statedWavelet(shape, cmp.Or(step, modellingStep)); err != nil {
			return nil, err
		}
	}

	s.Logs, s.Depth = w.Logs.Elastic, w.Path.At(w.Logs.MD[0]).TVD-w.KB
	s.WaterDepth = *cmp.Or(w.Fill(p.session).Wells[well].WaterDepthM, w.File.WaterDepth, new(0.0))
	predicted := 0
	for i, md := range w.Logs.MD {
		s.Times = append(s.Times, td.TimeAt(md))
		if w.Logs.PredictedVs[i] {
			predicted++
		}
	}
	s.PredictedVs = 2*predicted > len(s.Times)
	return s, nil
}

// statedWavelet makes a wavelet that needs no seismic. A file is found from the
// working folder.
func (s *Subject) statedWavelet(w sessions.Wavelet, step float64) (model.Wavelet, error) {
	if w.PeakHz == nil && w.CornersHz == nil && w.Path.Path == "" {
		w.PeakHz = new(min(modellingHz, 0.25/step))
		s.notef("the wavelet is a %g Hz Ricker", *w.PeakHz)
	}
	alone := New(&sessions.Session{Seismic: make([]sessions.Seismic, 1)}, nil)
	source := waveletSource{p: alone, axis: model.Axis{Step: step}, stack: Stack{Name: s.Name, part: -1}, stretch: 1}
	if err := source.check(&w); err != nil {
		return model.Wavelet{}, err
	}
	shape, err := source.shape(&s.Findings, &w)
	if err != nil {
		return shape, err
	}
	return rotated(shape, *cmp.Or(w.PhaseDeg, new(0.0))*degree), nil
}
