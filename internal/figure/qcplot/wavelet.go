package qcplot

import (
	"math"
	"slices"

	"invertty/algos/wavelet"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
)

// A Wavelet is one to draw, under a name. The first of several is the one in
// use, and is drawn over the others.
type Wavelet struct {
	Name string
	model.Wavelet
}

// WaveletColour returns the colour of the nth wavelet, counting from 0. Blue is the seismic's.
func WaveletColour(n int) figure.Colour {
	colours := []figure.Colour{figure.Orange, figure.Green, figure.Purple, figure.Yellow, figure.Red, figure.Ink}
	return colours[n%len(colours)]
}

// curves returns a series for each wavelet, with the first on top.
func curves(wavelets []Wavelet, curve func(model.Wavelet) (x, y []float64)) (series []figure.Series) {
	for i, w := range slices.Backward(wavelets) {
		x, y := curve(w.Wavelet)
		series = append(series, figure.Series{Name: w.Name, X: x, Y: y, Colour: WaveletColour(i)})
	}
	return series
}

// Wavelets shows wavelets against time, between their samples too.
func Wavelets(wavelets ...Wavelet) figure.Figure {
	f := figure.New("Wavelet", figure.Axis{Label: "ms"}, figure.Axis{}, curves(wavelets, func(w model.Wavelet) (x, y []float64) {
		fine := wavelet.Resample(w, w.Step/4)
		return inMs(fine.Axis().Times()), fine.Samples
	})...)
	// Quiet tails would take the room that the main lobes need.
	const quiet = 0.03
	reach := 0.0
	for _, s := range f.Panels[0].Series {
		for i, amplitude := range s.Y {
			if math.Abs(amplitude) > quiet {
				reach = max(reach, 1.2*math.Abs(s.X[i]))
			}
		}
	}
	f.Panels[0].X.Range, f.Marks = figure.Range{Min: -reach, Max: reach}, []figure.Mark{figure.AtX(0, "")}
	return f
}

// floorDB is the foot of a picture of spectra.
const floorDB = -40

// decibels returns amplitudes against their peak, held above floorDB.
func decibels(amplitude []float64) []float64 {
	if len(amplitude) == 0 {
		return nil
	}
	peak := slices.Max(amplitude)
	return mapped(amplitude, func(a float64) float64 { return max(floorDB, 20*math.Log10(a/peak)) })
}

// frequencies returns an axis that reaches a little past where a stack and its
// wavelet fade out.
func frequencies(stack prepare.StackWavelet) figure.Axis {
	const faded = 0.03
	_, high := wavelet.Band(stack.Wavelet, faded)
	for i, level := range decibels(stack.Amplitude) {
		if level > 20*math.Log10(faded) {
			high = max(high, stack.Hz[i])
		}
	}
	return figure.Axis{Label: "Hz", Range: figure.Range{Max: min(1.2*high, 0.5/stack.Wavelet.Step)}}
}

// Spectra shows the amplitude spectra of wavelets over that of a stack, each
// against its own peak.
func Spectra(stack prepare.StackWavelet, wavelets ...Wavelet) figure.Figure {
	series := curves(wavelets, func(w model.Wavelet) (x, y []float64) {
		hz, amplitude, _ := wavelet.Spectrum(w)
		return hz, decibels(amplitude)
	})
	seismic := figure.Series{
		Name: "seismic", X: stack.Hz, Y: slices.Repeat([]float64{floorDB}, len(stack.Hz)), Upper: decibels(stack.Amplitude), Style: figure.Band, Colour: figure.Blue,
	}
	level := figure.Axis{Unit: "dB", Range: figure.Range{Min: floorDB, Max: 0}}
	return figure.New("Amplitude spectrum", frequencies(stack), level, slices.Insert(series, 0, seismic)...)
}

// Phases shows the phase spectra of wavelets, on the frequencies of Spectra.
// Phase means nothing where there is no energy, so it is left out below −20 dB.
func Phases(stack prepare.StackWavelet, wavelets ...Wavelet) figure.Figure {
	series := curves(wavelets, func(w model.Wavelet) (x, y []float64) {
		hz, amplitude, phase := wavelet.Spectrum(w)
		last := math.NaN()
		for i, level := range decibels(amplitude) {
			// The cut lies past 180°, so that a reversed wavelet is one line.
			here := math.Remainder(phase[i]/degree-1, 360) + 1
			if phase[i] = here; level < -20 || math.Abs(here-last) > 180 {
				phase[i] = math.NaN()
			}
			last = here
		}
		return hz, phase
	})
	return figure.New("Phase spectrum", frequencies(stack), figure.Axis{Unit: "°", Range: figure.Range{Min: -190, Max: 190}}, series...)
}
