package prepare

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/model"
	"invertty/sessions"
)

// Wavelets is each stack's wavelet and scale.
type Wavelets struct {
	Findings
	Stacks []StackWavelet // in the order of Inputs.Stacks

	feed feed // registered, and scaled to wavelet ∗ reflectivity
}

// A StackWavelet relates one stack to reflectivity.
type StackWavelet struct {
	Kind    string        // as in the session
	Wavelet model.Wavelet // peak 1, in PP time
	Varying []algos.TimedWavelet
	Scale   float64
	// Matches and Ties are this stack's, with this wavelet and scale, at each
	// of Ties.Wells. The window is empty where the two cannot be compared.
	Matches []Match
	Ties    []TieFigures
	// Hz and Amplitude are the stack's own mean spectrum within the window.
	Hz, Amplitude []float64
}

// synthetic returns the trace that the wavelet makes of a reflectivity.
func (w *StackWavelet) synthetic(reflectivity []float64, axis model.Axis) []float64 {
	if w.Varying != nil {
		return convolveVarying(reflectivity, axis, w.Varying)
	}
	return convolve(reflectivity, w.Wavelet)
}

// Wavelets finds each stack's wavelet and scale.
func (p *Project) Wavelets(ctx context.Context) (*Wavelets, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	ties, err := p.Ties(ctx)
	if err != nil {
		return nil, err
	}
	geometry, err := p.Geometry(ctx)
	if err != nil {
		return nil, err
	}
	s := p.session
	parts := []any{ties.key, geometry.key, s.Wavelet, s.RMSReflectivity, s.Prestack}
	for _, stack := range in.Stacks {
		given := stack.calibration(s)
		parts = append(parts, given, p.stamp(given.Wavelet.Path.Path))
	}
	return remember(ctx, p, "wavelets", keyOf(parts...), func() (*Wavelets, error) {
		c := &calibrator{Wavelets: &Wavelets{feed: geometry.feed}, p: p, in: in, ties: ties, geometry: geometry}
		return c.Wavelets, c.build(ctx)
	})
}

// A calibrator builds Wavelets.
type calibrator struct {
	*Wavelets
	p        *Project
	in       *Inputs
	ties     *Ties
	geometry *Geometry

	patches []*algos.Block // not scaled
	along   []*algos.Block // likewise, by tied well
}

func (c *calibrator) build(ctx context.Context) (err error) {
	if err := c.applyGains(); err != nil {
		return err
	}
	if c.patches, err = c.feed.readPatches(ctx); err != nil {
		return err
	}
	for _, well := range c.ties.Wells {
		block, err := c.feed.readAlong(ctx, well.course)
		if err != nil {
			return err
		}
		c.along = append(c.along, block)
	}
	fits := make([]*stackFit, len(c.in.Stacks))
	for i := range fits {
		if err := ctx.Err(); err != nil {
			return err
		}
		fits[i] = c.newStackFit(i)
		if i > 0 && fits[i].isDead() {
			// It has no weight, and nothing to take a wavelet or a scale from.
			fits[i].given.Wavelet, fits[i].given.Scale = fits[0].given.Wavelet, cmp.Or(fits[i].given.Scale, new(1.0))
		}
		if err := fits[i].findWavelet(); err != nil {
			return err
		}
	}
	if err := c.findScales(fits); err != nil {
		return err
	}
	for _, fit := range fits {
		if err := fit.restoreAmplitudes(); err != nil {
			return err
		}
		fit.finish()
	}
	c.feed = c.feed.scaled(func(channel int) float64 { return 1 / c.Stacks[c.in.Channels[channel].Stack].Scale })
	return nil
}

// A stackFit is one stack on its way to a wavelet and a scale.
type stackFit struct {
	StackWavelet
	waveletSource
	c     *calibrator
	index int
	given sessions.Calibration // gains the values that are found

	reflectivity [][]float64 // by tied well
	phase, delay float64     // of the wavelet
	origin       string      // where the wavelet came from, if its kind does not say
}

func (c *calibrator) newStackFit(index int) *stackFit {
	in, stack := c.in, c.in.Stacks[index]
	f := &stackFit{c: c, index: index, given: stack.calibration(c.p.session)}
	f.waveletSource = waveletSource{
		p: c.p, axis: in.Axis, stack: stack, sampled: sampleStack(c.patches, stack),
		window: in.Window, stretch: c.geometry.Stretch[index],
	}
	f.window = f.about(nil)
	f.Hz, f.Amplitude = signal.Spectrum(in.Axis.Step, f.traces(f.window)...)
	for w, well := range c.ties.Wells {
		seismic, live := stacked(c.along[w], stack, 0)
		f.Matches = append(f.Matches, Match{Axis: in.Axis, Seismic: seismic, Window: enough(in.Axis, well.Tied.Intersect(live))})
		f.reflectivity = append(f.reflectivity, reflectivity(well.Logs, stack.Mode, f.angles(c.along[w])))
	}
	return f
}

// angles returns the angles of the stack's channels that are live in a block's
// first trace, or nil if the stack is inverted for P impedance alone.
func (f *stackFit) angles(b *algos.Block) [][][]float64 {
	var angles [][][]float64
	for c := f.stack.Channels.From; c < f.stack.Channels.To; c++ {
		if f.p.session.UsesAngles() && b.Live[c][0].Len() > 0 {
			angles = append(angles, f.c.geometry.Angles[c])
		}
	}
	return angles
}

// isDead reports whether the stack is dead or muted in all that was sampled.
func (f *stackFit) isDead() bool { return len(f.traces(f.window)) == 0 && len(f.used()) == 0 }

// used returns the wells that the stack may learn from. Poorly tied wells
// count only when there are no others.
func (f *stackFit) used() []int {
	var good, poor []int
	for w, well := range f.c.ties.Wells {
		switch {
		case well.Blind || f.Matches[w].Window.Len() == 0:
		case well.poor():
			poor = append(poor, w)
		default:
			good = append(good, w)
		}
	}
	if good == nil {
		return poor
	}
	return good
}

// finish measures the ties with the final wavelet and scale, and settles both.
func (f *stackFit) finish() {
	c, given := f.c, f.given
	f.Kind, f.Scale = given.Wavelet.Kind, *given.Scale
	for w, well := range c.ties.Wells {
		floats.Scale(f.Scale, f.Matches[w].Synthetic)
		f.Ties = append(f.Ties, f.Matches[w].figures(well.Stretch, f.phase, f.delay))
		f.judge(w)
	}
	c.Stacks = append(c.Stacks, f.StackWavelet)

	// A lone stack's wavelet goes where its user would set it.
	stack, shared := f.stack, len(c.in.Stacks) == 1
	c.settle(func(s *sessions.Session) {
		own := stack.settled(s)
		if own.Scale = given.Scale; shared && own.Wavelet.IsZero() && s.Seismic[0].Wavelet.IsZero() {
			s.Wavelet = given.Wavelet
		} else {
			own.Wavelet = given.Wavelet
		}
	})
}

// notef adds a note under the name of the stack.
func (f *stackFit) notef(format string, args ...any) {
	f.c.notef("%s: %s", f.stack.Name, fmt.Sprintf(format, args...))
}
