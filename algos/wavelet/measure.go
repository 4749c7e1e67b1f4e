package wavelet

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/signal"
	"invertty/model"
)

// Spectrum returns the amplitude of w, and its phase about its time zero, from
// 0 Hz to Nyquist. The amplitude is the gain of a convolution with w.
func Spectrum(w model.Wavelet) (hz, amplitude, phase []float64) {
	f := transformFor(w)
	for _, c := range f.Response(w) {
		amplitude = append(amplitude, cmplx.Abs(c))
		phase = append(phase, cmplx.Phase(c))
	}
	return f.Frequencies(w.Step), amplitude, phase
}

// Gain returns the peak of the amplitude spectrum. For a wavelet with a peak
// of 1 it is well above 1, and grows as the sampling gets finer.
func Gain(w model.Wavelet) float64 {
	_, amplitude, _ := Spectrum(w)
	return slices.Max(amplitude)
}

// PeakFrequency returns where the amplitude spectrum peaks.
func PeakFrequency(w model.Wavelet) float64 {
	hz, amplitude, _ := Spectrum(w)
	return hz[floats.MaxIdx(amplitude)]
}

// Band returns the lowest and highest frequencies at which the amplitude
// spectrum reaches level times its peak: 0.5 gives the band at −6 dB.
func Band(w model.Wavelet, level float64) (low, high float64) {
	hz, amplitude, _ := Spectrum(w)
	floor := level * slices.Max(amplitude)
	low = math.Inf(1)
	for k, a := range amplitude {
		if a >= floor {
			low, high = min(low, hz[k]), hz[k]
		}
	}
	return min(low, high), high
}

// Phase returns the constant phase and the delay that best describe w: the
// phase of its analytic signal at the peak of its envelope, and that time.
func Phase(w model.Wavelet) (phase, delay float64) {
	const finer = 16
	fine := Resample(w, w.Step/finer)
	quadrature := signal.Rotate(fine.Samples, -math.Pi/2)
	peak := floats.MaxIdx(signal.Envelope(fine.Samples))
	return math.Atan2(quadrature[peak], fine.Samples[peak]), fine.Axis().At(peak)
}
