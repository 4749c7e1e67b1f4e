package wavelet

import (
	"math"
	"math/cmplx"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

// Resample returns w at another step, with a sample at its time zero. Its
// height is kept, but for frequencies that the new step cannot hold.
func Resample(w model.Wavelet, step float64) model.Wavelet {
	const slack = 1e-6 // of a sample
	first := math.Floor(min(0, w.Start)/step + slack)
	last := math.Ceil(max(0, w.Axis().End())/step - slack)
	to := model.Axis{Start: first * step, Step: step, N: int(last-first) + 1}
	return model.Wavelet{Start: to.Start, Step: step, Samples: signal.Resample(w.Samples, w.Axis(), to, signal.Zero)}
}

// Rotate returns w with phase added at every frequency. It keeps the amplitude
// spectrum, and so not the peak. The result is longer where the rotation's
// tails need it.
func Rotate(w model.Wavelet, phase float64) model.Wavelet {
	const negligible = 3e-3 // of the peak
	if phase == 0 {
		return w
	}
	margin := len(w.Samples)/2 + 4
	padded := make([]float64, len(w.Samples)+2*margin)
	copy(padded[margin:], w.Samples)
	rotated := signal.Rotate(padded, phase)

	_, peak := Normalize(w)
	keep := model.Span{From: margin, To: margin + len(w.Samples)}
	for i, v := range rotated {
		if math.Abs(v) > negligible*peak {
			keep = model.Span{From: min(keep.From, i), To: max(keep.To, i+1)}
		}
	}
	return model.Wavelet{Start: w.Axis().At(keep.From - margin), Step: w.Step, Samples: rotated[keep.From:keep.To]}
}

// MinimumPhase returns the causal wavelet with the amplitude spectrum of w
// whose energy comes earliest, by Kolmogorov's factorisation. Its time zero is
// its onset.
func MinimumPhase(w model.Wavelet) model.Wavelet {
	const waterLevel = 3e-3 // of the spectrum's peak: a logarithm cannot take 0
	f := transformFor(w)
	spectrum, floor := f.Response(w), waterLevel*Gain(w)
	if floor == 0 {
		return w
	}
	for k, c := range spectrum {
		spectrum[k] = complex(math.Log(math.Hypot(cmplx.Abs(c), floor)), 0)
	}
	cepstrum := f.Inverse(nil, spectrum)[:f.Len()/2+1]
	for i := 1; i < f.Len()/2; i++ {
		cepstrum[i] *= 2
	}
	for k, c := range f.Forward(spectrum, cepstrum) {
		spectrum[k] = cmplx.Exp(c)
	}
	causal, _ := Normalize(model.Wavelet{Step: w.Step, Samples: f.Inverse(make([]float64, len(w.Samples)), spectrum)})
	return causal
}

// Attenuate returns w after it travels a further time through rock of constant
// quality q: each frequency f is scaled by exp(−π·f·time/q). The phase is left,
// as processing has put it right. A negative time undoes the loss, by at most
// 20 dB more than at the peak frequency. The amplitude there is kept, as a gain
// recovery would keep it.
func Attenuate(w model.Wavelet, q, time float64) model.Wavelet {
	const mostGain = 10
	peak := PeakFrequency(w)
	return filtered(w, func(hz float64) float64 { return min(mostGain, math.Exp(-math.Pi*(hz-peak)*time/q)) })
}

// filtered returns w under a zero-phase filter, over the same times.
func filtered(w model.Wavelet, gain func(hz float64) float64) model.Wavelet {
	f := transformFor(w)
	response := make([]complex128, f.Len()/2+1)
	for k, hz := range f.Frequencies(w.Step) {
		response[k] = complex(gain(hz), 0)
	}
	w.Samples = slices.Clone(w.Samples)
	f.Filter(w.Samples, w.Samples, response)
	return w
}

// transformFor returns a transform that samples the spectrum of w finely.
func transformFor(w model.Wavelet) *signal.FFT { return signal.NewFFT(max(1024, 8*len(w.Samples))) }
