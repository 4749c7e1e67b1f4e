// Package qcplot describes the pictures by which prepared inputs are judged, for
// the workbench and the report: logs, ties, crossplots, wavelets and velocities.
package qcplot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/algos/welltie"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
)

const (
	ms            = 1e-3 // s
	degree        = math.Pi / 180
	impedanceUnit = "m/s·g/cm³"
)

// mapped returns f of each value.
func mapped(values []float64, f func(float64) float64) []float64 {
	results := make([]float64, len(values))
	for i, v := range values {
		results[i] = f(v)
	}
	return results
}

func inMs(times []float64) []float64 { return mapped(times, func(t float64) float64 { return t / ms }) }

// Tops returns a line at the time of each formation top.
func Tops(tops []model.Top, td welltie.TimeDepth) (marks []figure.Mark) {
	for _, top := range tops {
		marks = append(marks, figure.AtY(td.TimeAt(top.MD)/ms, top.Name))
	}
	return marks
}

// Logs shows a well's conditioned logs in time. What comes from a trend has its
// own colour, and what conditioning changed is also shown as it was read.
func Logs(w *prepare.Well, td welltie.TimeDepth) figure.Figure {
	l := w.Logs
	f := figure.Figure{Title: w.Name + " · logs", Y: figure.Time(), Marks: Tops(w.Tops, td)}
	times, readAt := inMs(mapped(l.MD, td.TimeAt)), inMs(mapped(w.Measured.MD, td.TimeAt))
	track := func(x figure.Axis, values, read []float64, predicted []bool) {
		panel := logTrack(x, times, values, predicted)
		if changed := changedSamples(readAt, read, times, values); changed.Len() > 0 {
			panel.Series = slices.Insert(panel.Series, 0, changed)
		}
		f.Panels = append(f.Panels, panel)
	}
	track(figure.Axis{Label: "Vp", Unit: "m/s"}, l.Vp, w.Measured.Vp, nil)
	track(figure.Axis{Label: "Vs", Unit: "m/s"}, l.Vs, w.Measured.Vs, l.PredictedVs)
	track(figure.Axis{Label: "density", Unit: "g/cm³"}, l.Rho, w.Measured.Rho, l.PredictedRho)
	return f
}

// CurveTrack returns a track to stand beside those of Logs, for any curve of the
// well's file. md is the depth of each of its values, in any order.
func CurveTrack(w *prepare.Well, td welltie.TimeDepth, md []float64, curve model.Curve) figure.Panel {
	var rows []int
	for i, depth := range md {
		if depth >= w.Logs.MD[0] && depth <= w.Logs.MD[len(w.Logs.MD)-1] {
			rows = append(rows, i)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(md[a], md[b]) })
	s := figure.Series{Colour: figure.Green}
	for len(rows) > 0 {
		start, sum, n := td.TimeAt(md[rows[0]])/ms, 0.0, 0.0
		last := start
		for ; len(rows) > 0 && !(td.TimeAt(md[rows[0]])/ms >= start+logStep); rows = rows[1:] {
			last = td.TimeAt(md[rows[0]]) / ms
			if v := curve.Values[rows[0]]; !math.IsNaN(v) {
				sum, n = sum+v, n+1
			}
		}
		s.X, s.Y = append(s.X, sum/n), append(s.Y, (start+last)/2) // NaN in a gap
	}
	return figure.Panel{X: figure.Axis{Label: curve.Name, Unit: curve.Unit}, Series: []figure.Series{s}}
}

// logStep is the time over which a log is averaged for display, in ms.
const logStep = 1

// logTrack returns a log's means over each logStep, parted by where they come from.
func logTrack(x figure.Axis, times, values []float64, predicted []bool) figure.Panel {
	logged := figure.Series{Colour: figure.Blue}
	trend := figure.Series{Name: "predicted", Colour: figure.Orange}
	var means []float64
	for from, to := 0, 0; from < len(times); from = to {
		for to = from + 1; to < len(times) && times[to] < times[from]+logStep; {
			to++
		}
		mean, own, other := signal.Mean(values[from:to]), &logged, &trend
		if predicted != nil && predicted[(from+to)/2] {
			own, other = other, own
		}
		own.X, other.X, means = append(own.X, mean), append(other.X, math.NaN()), append(means, mean)
		logged.Y = append(logged.Y, times[(from+to)/2])
	}
	low, high := slices.Min(means), slices.Max(means)
	x.Range = figure.Range{Min: low - (high-low)/20, Max: high + (high-low)/20}
	trend.Y = logged.Y
	series := slices.DeleteFunc([]figure.Series{logged, trend}, func(s figure.Series) bool {
		return !slices.ContainsFunc(s.X, func(v float64) bool { return !math.IsNaN(v) })
	})
	if len(series) == 2 {
		series[0].Name = "logged"
	}
	return figure.Panel{X: x, Series: series}
}

// changedSamples returns samples, at most one a logStep, that were read more
// than 2% from where they ended up.
func changedSamples(readAt, read, times, values []float64) figure.Series {
	s := figure.Series{Name: "as read", Style: figure.Points, Colour: figure.Grey}
	next := times[0]
	for i, v := range read {
		if t := readAt[i]; t >= next && t < times[len(times)-1] && math.Abs(v/signal.Interp(times, values, t)-1) > 0.02 {
			s.X, s.Y, next = append(s.X, v), append(s.Y, t), t+logStep
		}
	}
	return s
}

// Tie shows a well's impedance, then its synthetic and the seismic on one scale,
// with the window in which they are compared. The match is the well's own, or
// that of one stack under its final wavelet.
func Tie(w *prepare.Well, tied *prepare.TiedWell, m prepare.Match, fit prepare.TieFigures) figure.Figure {
	f := figure.Figure{Title: fmt.Sprintf("%s · tie · correlation %.2f", w.Name, fit.Correlation), Y: figure.Time(), Marks: Tops(w.Tops, tied.TimeDepth)}
	whole := tied.Whole
	logged := whole.Axis.Slice(whole.Logged)
	zp := figure.Series{X: mapped(whole.Ln[model.Zp][whole.Logged.From:whole.Logged.To], math.Exp), Y: inMs(logged.Times()), Colour: figure.Green}

	const beyond = 40 * ms // of seismic around the logs
	shown := m.Axis.Between(logged.Start-beyond, logged.End()+beyond)
	if shown.Len() < 2 {
		shown = model.Span{To: m.Axis.N}
	}
	times, scaled := inMs(m.Axis.Slice(shown).Times()), cmp.Or(m.Window, shown)
	f.Y.Range = figure.Range{Min: times[0], Max: times[len(times)-1]}
	peak := math.SmallestNonzeroFloat64
	for i := scaled.From; i < scaled.To; i++ {
		peak = max(peak, math.Abs(m.Seismic[i]), math.Abs(m.Synthetic[i]))
	}
	wiggle := func(name string, trace []float64, colour figure.Colour) figure.Panel {
		return figure.Panel{
			X:      figure.Axis{Label: name, Range: figure.Range{Min: -peak, Max: peak}, Bare: true},
			Series: []figure.Series{{X: trace[shown.From:shown.To], Y: times, Style: figure.Wiggle, Colour: colour}},
		}
	}
	synthetic, seismic := wiggle("synthetic", m.Synthetic, figure.Orange), wiggle("seismic", m.Seismic, figure.Blue)
	both := figure.Panel{X: seismic.X, Series: slices.Concat(seismic.Series, synthetic.Series), Width: 1.5}
	both.X.Label = ""
	for i, name := range []string{"seis", "syn"} {
		both.Series[i].Name, both.Series[i].Style = name, figure.Line
	}
	if m.Window.Len() == 0 {
		f.Title = w.Name + " · not tied"
	} else {
		for _, i := range []int{m.Window.From, m.Window.To - 1} {
			f.Marks = append(f.Marks, figure.Mark{X: math.NaN(), Y: m.Axis.At(i) / ms, Label: "window", Colour: figure.Purple})
		}
	}
	for _, a := range tied.Stretch {
		if len(tied.Stretch) > 1 || a.Time != 0 { // a bulk shift is one anchor at time 0
			synthetic.Marks = append(synthetic.Marks, figure.Mark{X: math.NaN(), Y: a.Time / ms, Label: fmt.Sprintf("%+.1f", a.Shift/ms), Colour: figure.Yellow})
		}
	}
	f.Panels = []figure.Panel{synthetic, seismic, both, {X: figure.Axis{Label: "Zp", Unit: impedanceUnit}, Series: []figure.Series{zp}, Width: 1.3}}
	return f
}

// TimeDepth shows a well's depth against its tied time, the checkshots' drift
// from the sonic if it has any, and how far the tie moved it.
func TimeDepth(w *prepare.Well, td welltie.TimeDepth) figure.Figure {
	const points = 400
	first, last := w.Logs.MD[0], w.Logs.MD[len(w.Logs.MD)-1]
	md := model.Axis{Start: first, Step: (last - first) / (points - 1), N: points}.Times()
	times := inMs(mapped(md, td.TimeAt))
	depths := figure.Panel{X: figure.Axis{Label: "depth", Unit: "m"}, Series: []figure.Series{
		{Name: "TVDSS", X: mapped(md, func(md float64) float64 { return w.Path.At(md).TVD - w.KB }), Y: times, Colour: figure.Green},
		{Name: "MD", X: md, Y: times, Colour: figure.Blue},
	}}
	f := figure.Figure{Title: w.Name + " · time and depth", Y: figure.Time(), Marks: Tops(w.Tops, td), Panels: []figure.Panel{depths}}
	if len(w.Drift) > 0 {
		drift, shots := figure.Series{Colour: figure.Purple}, []figure.Mark{figure.AtX(0, "")}
		for _, d := range w.Drift {
			drift.X, drift.Y = append(drift.X, d.Time/ms), append(drift.Y, td.TimeAt(d.MD)/ms)
			shots = append(shots, figure.Mark{X: d.Time / ms, Y: td.TimeAt(d.MD) / ms, Colour: figure.Purple})
		}
		f.Panels = append(f.Panels, figure.Panel{X: aboutZero("drift", drift.X), Series: []figure.Series{drift}, Marks: shots})
	}
	shift := mapped(md, func(md float64) float64 { return (td.TimeAt(md) - w.TimeDepth.TimeAt(md)) / ms })
	f.Panels = append(f.Panels, figure.Panel{
		X: aboutZero("tie shift", shift), Series: []figure.Series{{X: shift, Y: times, Colour: figure.Orange}}, Marks: []figure.Mark{figure.AtX(0, "")},
	})
	return f
}

// aboutZero returns an axis of time differences that holds them and 0.
func aboutZero(label string, values []float64) figure.Axis {
	const room = 2 // ms
	return figure.Axis{Label: label, Unit: "ms", Range: figure.Range{Min: min(0, slices.Min(values)) - room, Max: max(0, slices.Max(values)) + room}}
}
