package synthetic

import (
	"math"
	"math/rand/v2"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
)

// A Survey says what is recorded at a well.
type Survey struct {
	Mode model.Mode
	// Angles are mean angles. If there are none, rays are traced to Offsets and
	// muted past the angle Mute.
	Angles, Offsets []float64
	Mute            float64

	Stack   bool          // one trace, the mean of those that are not muted
	PPTime  bool          // put the mode's reflections at their PP times
	Block   float64       // thickness of median blocks, m; 0 keeps every sample
	Wavelet model.Wavelet // at the step of the traces
}

// Reflections are a well's interfaces as a survey sees them.
type Reflections struct {
	Times      []float64   // in the time of the traces; increasing
	Amplitudes [][]float64 // by trace and interface, in normal polarity
}

// Reflections returns the well's.
func (s Survey) Reflections(w Well) Reflections {
	e, above := w.earth(s.Block)
	r := Reflections{Times: e.Times[above:]}
	if !s.PPTime && s.Mode != model.PP {
		r.Times = e.ModeTimes(s.Mode)[above:]
	}
	traces, amplitudes := len(s.Angles), func(from, to int) []float64 { return e.AtAngles(s.Mode, s.Angles[from:to]) }
	if traces == 0 {
		rays := e.Rays(s.Mode, s.Offsets)
		traces, amplitudes = len(rays), func(from, to int) []float64 { return e.AtRays(s.Mode, rays[from:to], s.Mute) }
	}
	fold := 1
	if s.Stack {
		fold = traces
	}
	for from := 0; from < traces; from += fold {
		r.Amplitudes = append(r.Amplitudes, amplitudes(from, from+fold)[above:])
	}
	return r
}

// Axis returns the samples, counted from time zero, that hold all of the
// reflections and their wavelets. It is empty if there is no reflection.
func (s Survey) Axis(all ...Reflections) model.Axis {
	first, last, pulse := math.Inf(1), math.Inf(-1), s.Wavelet.Axis()
	for _, r := range all {
		if len(r.Times) > 0 {
			first, last = min(first, r.Times[0]+pulse.Start), max(last, r.Times[len(r.Times)-1]+pulse.End())
		}
	}
	whole := model.Axis{Step: pulse.Step, N: math.MaxInt32}
	return whole.Slice(whole.Between(first, last))
}

// Traces returns the reflections convolved with the wavelet.
func (s Survey) Traces(r Reflections, axis model.Axis) [][]float64 {
	const finer = 32 // so that reading between samples errs by under 0.1%
	fine := wavelet.Resample(s.Wavelet, s.Wavelet.Step/finer)
	traces := make([][]float64, len(r.Amplitudes))
	for i, amplitudes := range r.Amplitudes {
		traces[i] = avo.Trace(axis, r.Times, amplitudes, fine)
	}
	return traces
}

// Noise is random noise in the band of a survey's wavelet.
type Noise struct {
	rms    float64
	colour []float64
	random *rand.Rand
}

// Noise returns a seeded source whose RMS is that of the traces over signalToNoise.
func (s Survey) Noise(traces [][]float64, signalToNoise float64, seed uint64) Noise {
	return Noise{signal.RMS(slices.Concat(traces...)) / signalToNoise, s.Wavelet.Samples, rand.New(rand.NewPCG(seed, 0))}
}

// Added returns a copy of trace with the next of the noise.
func (n Noise) Added(trace []float64) []float64 {
	noisy := slices.Clone(trace)
	avo.AddNoise(noisy, n.rms, n.colour, n.random)
	return noisy
}
