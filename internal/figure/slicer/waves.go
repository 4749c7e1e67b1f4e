package slicer

import (
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/model/segy"
)

// IsSigned reports whether a file's values vary about zero, as amplitudes do. A
// property's do not, though a poorly resolved one may stray below it.
func IsSigned(file *segy.File) (bool, error) {
	const spread = 16
	traces := make([]int, spread)
	for i := range traces {
		traces[i] = (2*i + 1) * file.Traces / (2 * spread)
	}
	sample, err := file.Read(traces, model.Span{To: file.Axis.N})
	var sum, sizes float64
	for _, v := range sample.Data {
		sum, sizes = sum+float64(v), sizes+math.Abs(float64(v))
	}
	return math.Abs(sum) <= 0.8*sizes, err
}

// Spectrum shows the mean amplitude spectrum of an even sample of traces, a
// step in seconds apart, over a span.
func Spectrum(traces model.Traces, step float64, span model.Span) figure.Figure {
	const mostTraces, floorDB = 64, -60
	level := figure.Axis{Label: "amplitude", Unit: "dB", Range: figure.Range{Min: floorDB, Max: 0}}
	f := figure.New("Spectrum", figure.Axis{Label: "frequency", Unit: "Hz"}, level)
	var some [][]float64
	for i := 0; span.Len() > 1 && i < traces.Len(); i += traces.Len()/mostTraces + 1 {
		if trace := traces.Float64(i)[span.From:span.To]; !math.IsNaN(trace[0]) {
			some = append(some, trace)
		}
	}
	if some != nil {
		hz, amplitude := signal.Spectrum(step, some...)
		peak := slices.Max(amplitude)
		for i, a := range amplitude {
			amplitude[i] = max(floorDB, 20*math.Log10(a/peak))
		}
		f.Panels[0].Series = []figure.Series{{X: hz, Y: amplitude}}
	}
	return f
}

// Wiggled returns a section's figure, whose axes and colours have their ranges,
// with at most so many wiggles in place of its image.
func Wiggled(f figure.Figure, most int) figure.Figure {
	p := f.Panels[0]
	m := p.Image
	first, last := m.X.Nearest(p.X.Range.Min), m.X.Nearest(p.X.Range.Max)
	stride := (last-first)/max(1, most) + 1
	span := m.Y.Between(f.Y.Range.Min-m.Y.Step, f.Y.Range.Max+m.Y.Step)
	times, spacing := m.Y.Slice(span).Times(), float64(stride)*m.X.Step
	var wiggles []figure.Series
	for i := first + stride/2; i <= last; i += stride {
		w := figure.Series{X: m.Values.Float64(i)[span.From:span.To], Y: times, Style: figure.Wiggle, Colour: figure.Ink, Base: m.X.At(i)}
		for k, v := range w.X {
			w.X[k] = w.Base + spacing*max(-1.2, min(1.2, 2*m.Z.Fraction(v)-1))
		}
		wiggles = append(wiggles, w)
	}
	p.Image, p.Series = nil, append(wiggles, p.Series...)
	f.Panels = []figure.Panel{p}
	return f
}
