package signal

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// An FFT transforms real series, padded with zeros to a fast length. It is a
// workspace, so each goroutine needs its own.
type FFT struct {
	plan     *fourier.FFT
	series   []float64
	spectrum []complex128
}

// NewFFT returns a transform of at least n samples. Ask for room beyond the
// data, where a filter's tails can fall without wrapping around.
func NewFFT(n int) *FFT {
	n = fastLength(n)
	return &FFT{fourier.NewFFT(n), make([]float64, n), make([]complex128, n/2+1)}
}

// fastLength returns the least even length from n up with no factor above 5.
func fastLength(n int) int {
	for n = max(2, n+n%2); ; n += 2 {
		rest := n
		for _, factor := range [...]int{2, 3, 5} {
			for rest%factor == 0 {
				rest /= factor
			}
		}
		if rest == 1 {
			return n
		}
	}
}

// Len returns the padded length, which is even.
func (f *FFT) Len() int { return len(f.series) }

// Frequencies returns the frequency of each of the Len/2 + 1 coefficients,
// from 0 to Nyquist, for samples step apart.
func (f *FFT) Frequencies(step float64) []float64 {
	hz := make([]float64, len(f.spectrum))
	for k := range hz {
		hz[k] = float64(k) / (float64(f.Len()) * step)
	}
	return hz
}

// Forward returns X[k] = Σ x[j]·exp(−2πi·jk/Len) in dst, which is nil or has
// Len/2 + 1 elements. x has at most Len.
func (f *FFT) Forward(dst []complex128, x []float64) []complex128 {
	clear(f.series[copy(f.series, x):])
	return f.plan.Coefficients(dst, f.series)
}

// Inverse undoes Forward. It returns the first len(dst) samples in dst, or all
// Len of them if dst is nil.
func (f *FFT) Inverse(dst []float64, spectrum []complex128) []float64 {
	if dst == nil {
		dst = make([]float64, f.Len())
	}
	f.plan.Sequence(f.series, spectrum)
	scale := 1 / float64(f.Len())
	for i := range dst {
		dst[i] = scale * f.series[i]
	}
	return dst
}

// Filter multiplies the spectrum of x by response and writes the start of the
// result to dst, which may be x.
func (f *FFT) Filter(dst, x []float64, response []complex128) {
	f.Forward(f.spectrum, x)
	for k := range f.spectrum {
		f.spectrum[k] *= response[k]
	}
	f.Inverse(dst, f.spectrum)
}

// Spectrum returns the RMS amplitude spectrum of the traces, from 0 to Nyquist.
// Each trace loses its mean and is tapered at its ends. White noise has the
// level of its standard deviation, whatever the traces' lengths.
func Spectrum(step float64, traces ...[]float64) (hz, amplitude []float64) {
	longest := 0
	for _, trace := range traces {
		longest = max(longest, len(trace))
	}
	f := NewFFT(2 * longest)
	amplitude = make([]float64, len(f.spectrum))
	tapered := make([]float64, longest)
	weight := 0.0
	for _, trace := range traces {
		mean := Mean(trace)
		for i, v := range trace {
			w := Tukey((float64(i)+0.5)/float64(len(trace)), 0.1)
			tapered[i] = w * (v - mean)
			weight += w * w
		}
		for k, c := range f.Forward(f.spectrum, tapered[:len(trace)]) {
			amplitude[k] += real(c)*real(c) + imag(c)*imag(c)
		}
	}
	for k, power := range amplitude {
		if power > 0 {
			amplitude[k] = math.Sqrt(power / weight)
		}
	}
	return f.Frequencies(step), amplitude
}

// Tukey returns at u a window over [0, 1] that is 1 but for a cosine ramp of
// the given width at each end. A ramp of 0.5 gives the Hann window.
func Tukey(u, ramp float64) float64 {
	switch edge := min(u, 1-u); {
	case edge < 0:
		return 0
	case edge >= ramp:
		return 1
	default:
		return 0.5 - 0.5*math.Cos(math.Pi*edge/ramp)
	}
}

// Rotate adds phase to every positive frequency of x, so that cos ωt becomes
// cos(ωt + phase). That is x·cos(phase) + Rotate(x, π/2)·sin(phase).
func Rotate(x []float64, phase float64) []float64 {
	f := NewFFT(2*len(x) + 64)
	response := make([]complex128, len(f.spectrum))
	turn := cmplx.Rect(1, phase)
	for k := range response {
		response[k] = turn
	}
	rotated := make([]float64, len(x))
	f.Filter(rotated, x, response)
	return rotated
}

// Envelope returns the magnitude of the analytic signal of x.
func Envelope(x []float64) []float64 {
	envelope := Rotate(x, math.Pi/2)
	for i, v := range x {
		envelope[i] = math.Hypot(v, envelope[i])
	}
	return envelope
}
