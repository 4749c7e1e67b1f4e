package poststack

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/kernel"
	"invertty/model"
)

// A design holds what the filters need to know of the wavelet, at the closely
// spaced frequencies on which operators are drawn up.
type design struct {
	axis     model.Axis
	fft      *signal.FFT
	hz       []float64
	response []complex128 // of the wavelet, with a peak of 1
	// dephase has a modulus of 1, and turns the wavelet to zero phase.
	dephase []complex128

	gain      float64 // the peak of the wavelet's spectrum
	peak      float64 // its frequency, ω₀ in Hz
	low, high float64 // the band at −6 dB
}

// longestOperator bounds an operator on each side of its centre, in seconds.
const longestOperator = 2.0

func newDesign(p *algos.Problem) *design {
	w := p.Channels[0].Wavelet
	d := &design{axis: p.Axis, fft: signal.NewFFT(int(4*longestOperator/p.Axis.Step) + len(w.Samples)), gain: wavelet.Gain(w)}
	d.hz, d.response = d.fft.Frequencies(p.Axis.Step), d.fft.Response(w)
	d.low, d.high = wavelet.Band(w, 0.5)
	// A flat spectrum has its peak anywhere, so keep it off the band's edges.
	d.peak = max(d.low+(d.high-d.low)/5, min(wavelet.PeakFrequency(w), d.high-(d.high-d.low)/5))

	// Outside its band a wavelet's phase is noise, and its overall one stands in.
	phase, delay := wavelet.Phase(w)
	for k, hz := range d.hz {
		d.response[k] /= complex(d.gain, 0)
		steady := d.response[k] + cmplx.Rect(0.05, phase-2*math.Pi*hz*delay)
		d.dephase = append(d.dephase, cmplx.Rect(1, -cmplx.Phase(steady)))
	}
	return d
}

// halfDifference returns the modulus of ½ D at a frequency. It stands for the
// papers' ω/2, and makes the filters exact inverses of the sampled model.
func (d *design) halfDifference(hz float64) float64 { return math.Sin(math.Pi * hz * d.axis.Step) }

// integrator returns the response at frequency k that turns a trace into ln Zp
// where the wavelet's spectrum is at its peak: the papers' 2/iω, with the
// wavelet's gain and phase taken out.
func (d *design) integrator(k int) complex128 {
	if k == 0 {
		return 0
	}
	return d.dephase[k] / complex(0, d.gain*d.halfDifference(d.hz[k]))
}

// meanLevel returns the mean of the wavelet's spectrum within its band, as a
// share of its peak. A method that leaves the wavelet in divides by it.
func (d *design) meanLevel() float64 {
	var levels []float64
	for k, hz := range d.hz {
		if hz >= d.low-d.hz[1] && hz <= d.high+d.hz[1] {
			levels = append(levels, cmplx.Abs(d.response[k]))
		}
	}
	return signal.Mean(levels)
}

// operator returns the filter with a given response, cut off where it has died away.
func (d *design) operator(response func(k int, hz float64) complex128) signal.Taps {
	spectrum := make([]complex128, len(d.hz))
	for k, hz := range d.hz {
		spectrum[k] = response(k, hz)
	}
	series := d.fft.Inverse(nil, spectrum)
	at := func(lag int) float64 { return series[(lag+len(series))%len(series)] }

	const negligible = 1e-5 // share of the energy
	reach := min(d.axis.N-1, int(longestOperator/d.axis.Step))
	for spare := negligible * floats.Dot(series, series); reach > 0; reach-- {
		if spare -= at(reach)*at(reach) + at(-reach)*at(-reach); spare < 0 {
			break
		}
	}
	taps := signal.Taps{First: -reach}
	for lag := -reach; lag <= reach; lag++ {
		taps.Values = append(taps.Values, at(lag))
	}
	return taps
}

// convolution returns taps as a filter of traces with n samples.
func convolution(n int, taps signal.Taps) *kernel.Matrix[float32] {
	reversed := slices.Clone(taps.Values)
	slices.Reverse(reversed)
	return kernel.NewFIR[float32](n, -(taps.First + len(reversed) - 1), reversed)
}

// nearest returns the index of the frequency nearest to hz.
func (d *design) nearest(hz float64) int { return min(len(d.hz)-1, int(math.Round(hz/d.hz[1]))) }

// interpolation returns the matrix that reads samples on from at each of to,
// linearly.
func interpolation(to, from model.Axis) *kernel.Matrix[float32] {
	return kernel.NewMatrix[float32](to.N, from.N, func(i int) (int, []float64) {
		whole, fraction := math.Modf(from.Position(to.At(i)))
		return int(whole), []float64{1 - fraction, fraction}
	})
}
