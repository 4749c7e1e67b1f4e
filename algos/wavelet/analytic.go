package wavelet

import (
	"math"

	"invertty/algos/signal"
	"invertty/model"
)

// Ricker returns the Ricker wavelet with the given peak frequency. It spans
// length seconds; a length of 0 takes it to where it has died away.
func Ricker(peak, step, length float64) model.Wavelet {
	if length <= 0 {
		length = 2.4 / peak
	}
	w := centred(step, length)
	for i, t := range w.Axis().Times() {
		u := math.Pi * peak * t
		w.Samples[i] = (1 - 2*u*u) * math.Exp(-u*u)
	}
	return w
}

// ringingLength is the default length of wavelets that never quite die away.
const ringingLength = 0.2

// Ormsby returns the zero-phase wavelet whose spectrum is a trapezium with the
// given increasing corners, tapered to length seconds, or 200 ms if that is 0.
func Ormsby(corners [4]float64, step, length float64) model.Wavelet {
	return zeroPhase(step, length, func(hz float64) float64 {
		return signal.Interp(corners[:], []float64{0, 1, 1, 0}, hz)
	})
}

// Butterworth returns the zero-phase wavelet that is 3 dB down at low and high
// and falls by 6·order dB an octave beyond them. Its length is as for Ormsby.
func Butterworth(low, high float64, order int, step, length float64) model.Wavelet {
	power := 2 * float64(order)
	return zeroPhase(step, length, func(hz float64) float64 {
		if hz == 0 && low > 0 {
			return 0
		}
		return 1 / math.Sqrt((1+math.Pow(low/max(hz, 1e-9), power))*(1+math.Pow(hz/high, power)))
	})
}

// centred returns zeros about time zero, over about length seconds.
func centred(step, length float64) model.Wavelet {
	half := max(1, int(math.Round(length/2/step)))
	return model.Wavelet{Start: -float64(half) * step, Step: step, Samples: make([]float64, 2*half+1)}
}

// zeroPhase returns the tapered wavelet with the given amplitude spectrum.
func zeroPhase(step, length float64, amplitude func(hz float64) float64) model.Wavelet {
	if length <= 0 {
		length = ringingLength
	}
	w := centred(step, length)
	f := transformFor(w)
	spectrum := make([]complex128, f.Len()/2+1)
	for k, hz := range f.Frequencies(step) {
		spectrum[k] = complex(amplitude(hz), 0)
	}
	pulse, half := f.Inverse(nil, spectrum), len(w.Samples)/2
	for i := range w.Samples {
		w.Samples[i] = pulse[max(i-half, half-i)]
	}
	taper(w.Samples)
	w, _ = Normalize(w)
	return w
}

// taper brings the outer quarters of a wavelet smoothly to zero.
func taper(samples []float64) {
	for i := range samples {
		samples[i] *= signal.Tukey(float64(i+1)/float64(len(samples)+1), 0.25)
	}
}

// Normalize returns w divided by its peak, and that peak: the largest absolute
// sample. A wavelet of zeros comes back as it is.
func Normalize(w model.Wavelet) (unit model.Wavelet, peak float64) {
	for _, v := range w.Samples {
		peak = max(peak, math.Abs(v))
	}
	if peak == 0 {
		return w, 0
	}
	unit = model.Wavelet{Start: w.Start, Step: w.Step, Samples: make([]float64, len(w.Samples))}
	for i, v := range w.Samples {
		unit.Samples[i] = v / peak
	}
	return unit, peak
}
