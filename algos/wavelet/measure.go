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

// Phase returns the constant phase and the delay that best describe w: those at
// which the zero-phase wavelet with its spectrum matches it most closely.
func Phase(w model.Wavelet) (phase, delay float64) {
	hz, amplitude, phases := Spectrum(w)
	match := func(delay float64) (sum complex128) {
		for k, a := range amplitude {
			sum += cmplx.Rect(a*a, phases[k]+2*math.Pi*hz[k]*delay)
		}
		return sum
	}
	delay = w.Axis().At(floats.MaxIdx(signal.Envelope(w.Samples)))
	best := match(delay)
	for stride := w.Step; stride > w.Step/100; stride /= 2 {
		for _, step := range [2]float64{stride, -stride} {
			for next := match(delay + step); cmplx.Abs(next) > cmplx.Abs(best); next = match(delay + step) {
				best, delay = next, delay+step
			}
		}
	}
	return cmplx.Phase(best), delay
}
