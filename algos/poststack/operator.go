package poststack

import (
	"math"
	"math/cmplx"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
)

// A design holds what the filters need to know of the wavelet, at the closely
// spaced frequencies on which operators are drawn up.
type design struct {
	*lanes.Designer
	axis     model.Axis
	response []complex128 // of the wavelet, with a peak of 1
	// dephase has a modulus of 1, and turns the wavelet to zero phase.
	dephase []complex128

	gain      float64 // the peak of the wavelet's spectrum
	peak      float64 // its frequency, ω₀ in Hz
	low, high float64 // the band at −6 dB
}

func newDesign(p *algos.Problem) *design {
	w := p.Channels[0].Wavelet
	d := &design{Designer: lanes.NewDesigner(p.Axis), axis: p.Axis, gain: wavelet.Gain(w)}
	d.response = d.Response(w)
	d.low, d.high = wavelet.Band(w, 0.5)
	// A flat spectrum has its peak anywhere, so keep it off the band's edges.
	d.peak = max(d.low+(d.high-d.low)/5, min(wavelet.PeakFrequency(w), d.high-(d.high-d.low)/5))

	// Outside its band a wavelet's phase is noise, and its overall one stands in.
	phase, delay := wavelet.Phase(w)
	for k, hz := range d.Hz {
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
	return d.dephase[k] / complex(0, d.gain*d.halfDifference(d.Hz[k]))
}

// fade is 1 but for a fall to 0 at Nyquist. An operator that turns the phase
// there has a tail as long as the trace.
func (d *design) fade(hz float64) float64 { return signal.Tukey(0.5+hz*d.axis.Step, 0.05) }

// meanLevel returns the mean of the wavelet's spectrum within its band, as a
// share of its peak. A method that leaves the wavelet in divides by it.
func (d *design) meanLevel() float64 {
	var levels []float64
	for k, hz := range d.Hz {
		if hz >= d.low-d.Hz[1] && hz <= d.high+d.Hz[1] {
			levels = append(levels, cmplx.Abs(d.response[k]))
		}
	}
	return signal.Mean(levels)
}
