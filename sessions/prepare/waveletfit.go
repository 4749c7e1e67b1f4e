package prepare

import (
	"cmp"
	"fmt"
	"math"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions"
)

// findWavelet settles the stack's wavelet, builds it from the settled values,
// and makes the wells' synthetics with it.
func (f *stackFit) findWavelet() error {
	w := &f.given.Wavelet
	asked := w.Kind
	if err := f.check(w); err != nil {
		return err
	}
	if w.Kind == "wells" && w.Estimate == nil && len(f.used()) == 0 {
		if w.Kind = "statistical"; asked != "" {
			f.c.warnf("%s has no tied well that is not blind, so its wavelet is statistical", f.stack.Name)
		}
	}
	shape, err := f.settleShape(w)
	if err != nil {
		return err
	}
	f.Wavelet = rotated(wavelet.Resample(shape, f.axis.Step), sessions.Settle(&w.PhaseDeg, 0)*degree)
	f.phase, f.delay = wavelet.Phase(shape)
	f.phase = math.Remainder(f.phase+*w.PhaseDeg*degree, 2*math.Pi)
	low, high := wavelet.Band(f.Wavelet, 0.5)
	f.notef("the wavelet (%s) spans %.0f-%.0f Hz at -6 dB, with %s", cmp.Or(f.origin, w.Kind), low, high, describePhase(f.phase, f.delay, (low+high)/2))
	f.vary(*w)
	for well := range f.Matches {
		f.Matches[well].Synthetic = f.synthetic(f.reflectivity[well], f.axis)
	}
	return nil
}

// describePhase puts a phase and a delay in words. The two trade off, so it adds
// what they come to at hz, which can be compared with the phase of a tie.
func describePhase(phase, delay, hz float64) string {
	whole := func(phase float64) float64 { return math.Round(math.Remainder(phase/degree, 360)) + 0 }
	net := whole(phase - 2*math.Pi*hz*delay)
	if math.Abs(delay) < 0.5*ms {
		return fmt.Sprintf("a phase of %.0f°", net)
	}
	return fmt.Sprintf("a phase of %.0f° about %.1f ms, which in mid-band is %.0f° about 0 ms", whole(phase), delay/ms, net)
}

// settleShape returns the wavelet before its rotation, which it also settles.
func (f *stackFit) settleShape(w *sessions.Wavelet) (model.Wavelet, error) {
	if isEstimated(*w) && w.Estimate != nil {
		if signal.RMS(w.Estimate.Values) == 0 {
			return model.Wavelet{}, f.errorf("estimate", "holds no wavelet; delete it to estimate again")
		}
		return waveletOf(w.Estimate), nil
	}
	source := f.waveletSource
	source.window = f.reference(*w)
	shape, err := source.shape(&f.c.Findings, w)
	if err != nil {
		return shape, err
	}
	shape.Start += f.align(shape, w)
	if !isEstimated(*w) {
		w.Estimate = nil
		return shape, nil
	}
	if w.Kind == "wells" {
		shape = f.refine(shape, *w.PhaseDeg*degree)
	}
	w.Estimate = &sessions.Samples{StartMs: roundTo(shape.Start/ms, 4), IntervalMs: roundTo(shape.Step/ms, 6)}
	for _, v := range shape.Samples {
		w.Estimate.Values = append(w.Estimate.Values, roundTo(v, 5)+0)
	}
	return waveletOf(w.Estimate), nil
}

// reference returns the times at which the wavelet holds.
func (f *stackFit) reference(w sessions.Wavelet) model.Span {
	var tied []model.Span
	for _, well := range f.used() {
		if w.Kind == "wells" {
			tied = append(tied, f.Matches[well].Window)
		}
	}
	return f.about(tied)
}

func waveletOf(s *sessions.Samples) model.Wavelet {
	return model.Wavelet{Start: s.StartMs * ms, Step: s.IntervalMs * ms, Samples: s.Values}
}

// align settles the wavelet's phase and returns its delay. The wells were moved
// onto one stack, so only the others are searched, and only an estimated
// wavelet may be delayed.
func (f *stackFit) align(shape model.Wavelet, w *sessions.Wavelet) (delay float64) {
	start := 0.0
	if f.stack.Mode == f.c.in.Stacks[f.c.ties.Stack].Mode {
		start = f.c.ties.phase
	}
	used := f.used()
	if f.index == f.c.ties.Stack || len(used) == 0 {
		sessions.Settle(&w.PhaseDeg, start)
		return 0
	}

	start, free := *cmp.Or(w.PhaseDeg, &start), w.PhaseDeg == nil
	var pairs []welltie.Pair
	for _, well := range used {
		m := f.Matches[well]
		pairs = append(pairs, welltie.Pair{Axis: m.Axis, Trace: m.Seismic, Window: m.Window, Logged: m.Axis, Reflectivity: f.reflectivity[well]})
	}
	shape = rotated(shape, start*degree)
	var best welltie.Result
	if isEstimated(*w) {
		best, delay = welltie.Residual(pairs, shape, free)
	} else {
		best = welltie.Tie(pairs, shape, free)
	}
	phase := sessions.Settle(&w.PhaseDeg, math.Round(math.Remainder(start+best.Phase/degree, 360))+0)
	if best.Reversed {
		f.c.warnf("%s likely has reversed polarity against %s; its wavelet has a phase of %g°, but set seismic.%d.polarity if so",
			f.stack.Name, f.c.in.Stacks[f.c.ties.Stack].Name, phase, f.stack.Input)
	}
	return delay
}

// refine improves a wavelet at the wells. It turns their reflectivity and not
// the wavelet, so that the phase stays a setting of its own.
func (f *stackFit) refine(guess model.Wavelet, phase float64) model.Wavelet {
	var records []wavelet.Record
	for _, well := range f.used() {
		if m := f.Matches[well]; !f.c.ties.Wells[well].poor() {
			records = append(records, wavelet.Record{Trace: m.Seismic, Reflectivity: signal.Rotate(f.reflectivity[well], phase), Window: m.Window})
		}
	}
	refined, changed := wavelet.FromWells(records, guess)
	if !changed {
		f.origin = "statistical: the wells are too short or too noisy to improve on it"
	}
	return refined
}

// vary lets the wavelet change with time, if its settings ask for that.
func (f *stackFit) vary(w sessions.Wavelet) {
	const attenuationSteps = 7
	window, reference := f.axis.Slice(f.c.in.Window), f.reference(w)
	length := window.End() - window.Start
	switch {
	case w.Q != nil:
		middle := (f.axis.At(reference.From) + f.axis.At(reference.To-1)) / 2
		for k := range attenuationSteps {
			t := window.Start + length*float64(k)/(attenuationSteps-1)
			f.Varying = append(f.Varying, algos.TimedWavelet{Time: t, Wavelet: wavelet.Attenuate(f.Wavelet, *w.Q, t-middle)})
		}
	case w.Windows != nil && *w.Windows > 1:
		half := length / float64(*w.Windows+1) // the windows overlap by this much
		traces := make([][][]float64, *w.Windows)
		overall := f.traces(reference)
		for k := range traces {
			t := window.Start + half*float64(k+1)
			traces[k] = f.traces(f.axis.Between(t-half, t+half))
			f.Varying = append(f.Varying, algos.TimedWavelet{Time: t, Wavelet: wavelet.Recolour(f.Wavelet, overall, traces[k])})
		}
		if q := wavelet.Quality(traces[0], traces[len(traces)-1], f.axis.Step, half*float64(len(traces)-1)); q < 1e4 {
			f.notef("from the first window to the last, the spectrum changes as under a Q of %.0f", q)
		}
	}
}

// judge warns of a stack that does not match a well that is itself well tied.
func (f *stackFit) judge(w int) {
	well, tie := f.c.ties.Wells[w], f.Ties[w]
	switch {
	case f.Matches[w].Window.Len() == 0 || well.poor():
	case tie.Correlation < welltie.PoorCorrelation:
		f.c.warnf("%s has a poor tie at %s, with a correlation of %.2f: check its wavelet, polarity and times", f.stack.Name, well.Name, tie.Correlation)
	default:
		const twofold = 2
		if ratio := fitScale(f.Matches[w]); ratio > twofold || ratio < 1.0/twofold {
			f.c.warnf("%s is %.2g times as strong at %s as its scale of %g makes the synthetic, so contrasts there will be out by as much",
				f.stack.Name, ratio, well.Name, f.Scale)
		}
	}
}
