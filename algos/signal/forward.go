package signal

import (
	"math"

	"invertty/model"
)

// Reflectivity returns ½ D L for L = ln Z. Sample j is the reflection halfway
// between samples j and j+1, and the last sample is 0.
func Reflectivity(lnZ []float64) []float64 {
	r := make([]float64, len(lnZ))
	for j := 1; j < len(lnZ); j++ {
		r[j-1] = (lnZ[j] - lnZ[j-1]) / 2
	}
	return r
}

// Synthetic returns the trace ½ W D L for L = ln Z, which is sampled at the
// wavelet's step and taken to stay level beyond its ends.
func Synthetic(lnZ []float64, w model.Wavelet) []float64 {
	trace := make([]float64, len(lnZ))
	HalfStep(w).Convolve(trace, Reflectivity(lnZ))
	return trace
}

// Taps is a filter whose Values[k] acts at a delay of First + k samples.
type Taps struct {
	First  int
	Values []float64
}

// HalfStep returns the operator W that turns Reflectivity into a trace. Its
// tap at delay m is the wavelet at (m − ½) steps, which puts each reflection
// at its own time, halfway between two samples.
func HalfStep(w model.Wavelet) Taps {
	// Interpolation spreads a wavelet that stops abruptly. Its tails are kept
	// for as long as they reach this share of the peak.
	const negligible = 1e-3

	first := int(math.Ceil(w.Start/w.Step+0.5-1e-6)) - sincLobes
	lags := model.Axis{Start: (float64(first) - 0.5) * w.Step, Step: w.Step, N: len(w.Samples) + 2*sincLobes}
	values := Resample(w.Samples, w.Axis(), lags, Zero)
	floor := 0.0
	for _, v := range values {
		floor = max(floor, negligible*math.Abs(v))
	}
	keep := lags.Between(w.Start-w.Step/2, w.Axis().End()+w.Step/2)
	for k, v := range values {
		if math.Abs(v) > floor {
			keep = model.Span{From: min(keep.From, k), To: max(keep.To, k+1)}
		}
	}
	return Taps{first + keep.From, values[keep.From:keep.To]}
}

// Convolve sets dst[i] = Σ Values[k]·x[i − First − k], with x zero beyond its
// ends. dst may have any length, and must not overlap x.
func (t Taps) Convolve(dst, x []float64) {
	for i := range dst {
		top, sum := i-t.First, 0.0
		for k := max(0, top-len(x)+1); k < min(len(t.Values), top+1); k++ {
			sum += t.Values[k] * x[top-k]
		}
		dst[i] = sum
	}
}

// Response returns the wavelet's spectrum about its own time zero, at the
// frequencies of f. Multiplying by it convolves with the wavelet.
func (f *FFT) Response(w model.Wavelet) []complex128 {
	wrapped := make([]float64, f.Len())
	for i, v := range w.Samples {
		wrapped[i%len(wrapped)] += v
	}
	response := f.Forward(nil, wrapped)
	for k, hz := range f.Frequencies(w.Step) {
		sin, cos := math.Sincos(-2 * math.Pi * hz * w.Start)
		response[k] *= complex(cos, sin)
	}
	return response
}
