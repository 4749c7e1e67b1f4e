package wavelet

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"invertty/algos/signal"
	"invertty/model"
)

// Statistical returns the zero-phase wavelet whose amplitude spectrum is the
// square root of the traces' smoothed mean power spectrum, which takes the
// reflectivity to be white. Its length is as for Ormsby. Dead traces give a
// wavelet of zeros.
func Statistical(traces [][]float64, step, length float64) model.Wavelet {
	if length <= 0 {
		length = ringingLength
	}
	hz, power := smoothPower(traces, step, length)
	return zeroPhase(step, length, func(f float64) float64 { return math.Sqrt(signal.Interp(hz, power, f)) })
}

// smoothPower returns the mean power spectrum without the detail that a
// wavelet of the given length cannot hold.
func smoothPower(traces [][]float64, step, length float64) (hz, power []float64) {
	hz, power = signal.Spectrum(step, traces...)
	for k, a := range power {
		power[k] = a * a
	}
	return hz, signal.Smooth(power, 0.25/length/hz[1])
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
