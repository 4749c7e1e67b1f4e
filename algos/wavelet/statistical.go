package wavelet

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"invertty/algos/signal"
	"invertty/model"
)

// Statistical returns the zero-phase wavelet whose amplitude spectrum is the
// square root of the traces' smoothed mean power spectrum, less its white
// noise. That takes the reflectivity to be white. Its length is as for Ormsby.
// Dead traces give a wavelet of zeros. Traces that are as strong at Nyquist as
// elsewhere have passed through no wavelet, and give a spike.
func Statistical(traces [][]float64, step, length float64) model.Wavelet {
	if length <= 0 {
		length = ringingLength
	}
	hz, power := smoothPower(traces, step, length)
	const white = 0.8 // of the mean power
	floor := signal.Mean(power[len(power)*3/4:])
	if floor > white*signal.Mean(power) {
		spike := centred(step, length)
		spike.Samples[len(spike.Samples)/2] = 1
		return spike
	}
	removeFloor(power, floor)
	return withoutMean(zeroPhase(step, length, func(f float64) float64 { return math.Sqrt(signal.Interp(hz, power, f)) }))
}

// removeFloor takes white noise off a power spectrum. Left in, it would add a
// spike to the wavelet, which at a peak of 1 would then be too weak in its band.
// Past the last clear signal, what rises over the floor again does so by chance.
func removeFloor(power []float64, floor float64) {
	clearly := min(3*floor, slices.Max(power))
	end := len(power) - 1
	for end > 0 && power[end] < clearly {
		end--
	}
	for end < len(power) && power[end] > floor {
		end++
	}
	for k := range power[:end] {
		power[k] = max(0, power[k]-floor)
	}
	clear(power[end:])
}

// withoutMean returns w with nothing at 0 Hz, and a peak of 1. Seismic holds
// nothing there, but smoothing leaks some in, and an inversion would then read
// the trend of impedance from the data.
func withoutMean(w model.Wavelet) model.Wavelet {
	bell := make([]float64, len(w.Samples))
	for i := range bell {
		bell[i] = signal.Tukey(float64(i+1)/float64(len(bell)+1), 0.5)
	}
	w.Samples = floats.AddScaledTo(make([]float64, len(bell)), w.Samples, -floats.Sum(w.Samples)/floats.Sum(bell), bell)
	w, _ = Normalize(w)
	return w
}

// smoothPower returns the mean power spectrum without the detail that a
// wavelet of the given length cannot hold, nor that which is only the chance of
// a little data.
func smoothPower(traces [][]float64, step, length float64) (hz, power []float64) {
	hz, power = signal.Spectrum(step, traces...)
	for k, a := range power {
		power[k] = a * a
	}
	duration := step
	for _, trace := range traces {
		duration += step * float64(len(trace))
	}
	return hz, signal.Smooth(power, max(0.25/length, 1.5/duration)/hz[1])
}

// Recolour returns the wavelet of some traces, given that of others from the
// same survey: w with its spectrum changed as theirs changes. It keeps the
// phase and the energy of w.
func Recolour(w model.Wavelet, from, to [][]float64) model.Wavelet {
	const (
		broad      = 0.06 // s: the change is as smooth as the spectrum of a wavelet this short
		waterLevel = 1e-3 // of the peak power
	)
	hzFrom, before := smoothPower(from, w.Step, broad)
	hzTo, after := smoothPower(to, w.Step, broad)
	peakBefore, peakAfter := slices.Max(before), slices.Max(after)
	if peakBefore == 0 || peakAfter == 0 {
		return w
	}
	changed := filtered(w, func(hz float64) float64 {
		return math.Sqrt((signal.Interp(hzTo, after, hz)/peakAfter + waterLevel) / (signal.Interp(hzFrom, before, hz)/peakBefore + waterLevel))
	})
	floats.Scale(signal.RMS(w.Samples)/signal.RMS(changed.Samples), changed.Samples)
	return changed
}

// Quality returns the constant Q that explains how the spectrum changes from
// the early traces to the late ones, which lie time seconds below them, by the
// slope of the logarithm of their ratio. It is +Inf if nothing is lost.
func Quality(early, late [][]float64, step, time float64) float64 {
	_, above, _ := Spectrum(Statistical(early, step, 0))
	hz, below, _ := Spectrum(Statistical(late, step, 0))
	ratios, weights := make([]float64, len(hz)), make([]float64, len(hz))
	for k := range hz {
		if above[k] > 0 && below[k] > 0 {
			ratios[k], weights[k] = math.Log(below[k]/above[k]), math.Pow(above[k]*below[k], 2)
		}
	}
	if _, slope := stat.LinearRegression(hz, ratios, weights, false); slope < 0 {
		return -math.Pi * time / slope
	}
	return math.Inf(1)
}
