package qcplot

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/internal/figure"
	"invertty/sessions/prepare"
)

func windowMs(job *prepare.Job) []float64 {
	return inMs(job.Inputs.Axis.Slice(job.Inputs.Window).Times())
}

// Rival returns another job's result at a well, for Result to draw beside its own.
func Rival(name string, job *prepare.Job, p prepare.PropertyCheck) figure.Series {
	return figure.Series{Name: name, X: p.Result, Y: windowMs(job), Colour: figure.Green}
}

// Result shows one property at a well: the log, the background, and the result
// within its band from P10 to P90.
func Result(job *prepare.Job, well prepare.WellCheck, p prepare.PropertyCheck, rivals ...figure.Series) figure.Figure {
	times := windowMs(job)
	f := figure.New(well.Name+" · "+well.Kind, figure.Axis{Label: p.Name, Unit: job.Named(p.Name)[0].Unit}, figure.Time())
	series := append([]figure.Series{
		{Name: "P10-P90", X: p.Low, Upper: p.High, Y: times, Style: figure.Band, Colour: figure.Orange},
		{Name: "background", X: p.Background, Y: times, Style: figure.Dashed, Colour: figure.Grey},
	}, rivals...)
	log := figure.Series{Name: "log", X: p.Log, Y: times, Colour: figure.Blue}
	if p.Background == nil { // the result is relative, so the log needs its own scale
		f.Panels = append(f.Panels, figure.Panel{X: figure.Axis{Label: p.Name}, Series: []figure.Series{log}})
	} else {
		series = append(series, log)
	}
	series = append(series, figure.Series{Name: "result", X: p.Result, Y: times, Colour: figure.Orange})
	f.Panels[0].Series = slices.DeleteFunc(series, func(s figure.Series) bool { return s.X == nil })
	return f
}

// Fit shows a channel's data, synthetic and residual on one scale, along the
// well that has an index in the session.
func Fit(ctx context.Context, job *prepare.Job, index, channel int) (figure.Figure, error) {
	i, outputs := slices.IndexFunc(job.Ties.Wells, func(w *prepare.TiedWell) bool { return w.Index == index }), job.Named("synthetic", "residual")
	if i < 0 || len(outputs) < 2 {
		return figure.Figure{}, fmt.Errorf("%s makes no synthetic at this well", job.Method.Name)
	}
	along, err := job.AlongWell(ctx, job.Ties.Wells[i], outputs)
	if err != nil {
		return figure.Figure{}, err
	}
	channel = min(channel, outputs[0].Fold-1)
	modelled, left := along[0].Float64(channel), along[1].Float64(channel)
	recorded := floats.AddTo(make([]float64, len(left)), modelled, left)
	panel := figure.Wiggles("", windowMs(job), figure.Auto, recorded, modelled, left)
	for i, name := range []string{"data", "synthetic", "residual"} {
		panel.Series[i].Name = name
	}
	return figure.Figure{Title: job.Ties.Wells[i].Name + " · fit", Y: figure.Time(), Panels: []figure.Panel{panel}}, nil
}
