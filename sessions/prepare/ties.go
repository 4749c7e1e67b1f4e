package prepare

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions"
)

// Ties is the wells that lie on the survey, in seismic time.
type Ties struct {
	Findings
	Wells []*TiedWell
	// Stack is the one of Inputs.Stacks that the wells are tied to.
	Stack int

	// phase is the seismic's in degrees, over the wells that are not blind.
	phase float64
}

// explain puts the ties' warnings, which say why a well is of no use, before an
// error about the want of one.
func (t *Ties) explain(err error) error {
	if len(t.Warnings) == 0 {
		return err
	}
	return fmt.Errorf("%s; %w", strings.Join(t.Warnings, "; "), err)
}

// A TiedWell is a well in seismic time.
type TiedWell struct {
	Name  string
	Index int // in the session, and in Wells.All
	Blind bool
	Bin   int            // where it is shown, and where a vertical well lies
	Logs  model.TimeLogs // on Inputs.Axis
	// Tied is the samples of Inputs.Axis at which the logs and the seismic may be compared.
	Tied model.Span
	// Whole is all that was logged, sampled as the seismic is.
	Whole model.TimeLogs

	Stretch   welltie.Stretch
	TimeDepth welltie.TimeDepth // with the stretch
	// Match and Tie say how well the logs match the seismic under a wavelet of
	// constant phase, which cannot be bent to fit.
	Match Match
	Tie   TieFigures
	// UpsideDown is the correlation that the log reaches when it is turned over
	// and tied as freely: what chance can do.
	UpsideDown float64

	course course
}

// poor reports whether the well was tied, and failed to match.
func (w *TiedWell) poor() bool {
	return w.Match.Window.Len() > 0 && w.Tie.Correlation < welltie.PoorCorrelation
}

// Ties ties each well to the first PP stack.
func (p *Project) Ties(ctx context.Context) (*Ties, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	wells, err := p.Wells(ctx)
	if err != nil {
		return nil, err
	}
	s := p.session
	stack := tieStack(in, s)
	given := in.Stacks[stack].calibration(s)
	given.Scale, given.Gains, given.Wavelet.Estimate = nil, nil, nil
	key := keyOf(in.key, wells.key, s.Wells, given, p.stamp(given.Wavelet.Path.Path), s.UsesAngles())
	return remember(ctx, p, "ties", key, func() (*Ties, error) {
		t := &tier{Ties: &Ties{Stack: stack}, p: p, stack: in.Stacks[stack]}
		if len(wells.All) == 0 {
			return t.Ties, nil
		}
		t.widen(in, given.ShiftMs)
		if err := t.addWells(ctx, in, wells); err != nil {
			return nil, err
		}
		if err := t.search(ctx, given.Wavelet); err != nil {
			return nil, err
		}
		for _, w := range t.wells {
			if err := t.apply(ctx, in, w); err != nil {
				return nil, err
			}
		}
		return t.Ties, nil
	})
}

// tieStack returns the first stack in PP time, and a PP stack if there is one.
func tieStack(in *Inputs, s *sessions.Session) int {
	inPPTime := func(st Stack) bool { return s.Seismic[st.Input].Registration == nil }
	if stack := slices.IndexFunc(in.Stacks, func(st Stack) bool { return inPPTime(st) && st.Mode == model.PP }); stack >= 0 {
		return stack
	}
	return max(0, slices.IndexFunc(in.Stacks, inPPTime))
}

// A tier builds Ties.
type tier struct {
	*Ties
	p     *Project
	stack Stack
	// feed reaches over every tie window, which may lie outside the inversion's.
	feed    feed
	window  []float64 // in ms, of a well that gives none
	wells   []*tying
	wavelet model.Wavelet // before any rotation
}

// registered reports whether even the stack to tie to is not in PP time. It is
// registered only after the ties, so there can be none.
func (t *tier) registered() bool { return t.p.session.Seismic[t.stack.Input].Registration != nil }

// A tying is a well on its way to being tied.
type tying struct {
	*Well
	index int
	blind bool
	tie   sessions.Tie // gains the values that are found
	place placement
	pair  welltie.Pair // the well before the tie
	// fitted is true when the window is to be fitted to the logs.
	fitted bool
	// chance gives the upside-down correlation, which is found beside the tie.
	chance chan float64
}

// leastTieWindow is the time that a tie takes in, however short the inversion's
// window: a few wiggles would match anywhere.
const leastTieWindow = 0.6 // s

// widen sets up the feed. shiftMs is the stack's own, which only the first
// stack has before the stacks are aligned.
func (t *tier) widen(in *Inputs, shiftMs *float64) {
	window, data := in.Axis.Slice(in.Window), in.record
	extra := max(0, leastTieWindow-(window.End()-window.Start)) / 2
	span := data.Between(window.Start-extra, window.End()+extra)
	t.window = []float64{roundTo(data.At(span.From)/ms, 4), roundTo(data.At(span.To-1)/ms, 4)}
	from, to := t.window[0], t.window[1]
	for _, well := range t.p.session.Wells {
		if given := well.Tie.WindowMs; given != nil {
			from, to = min(from, given[0]), max(to, given[1])
		}
	}
	wide := *in
	wide.Axis = data.Slice(data.Between(from*ms-margin, to*ms+margin))
	t.feed = wide.feed()
	if shiftMs != nil && *shiftMs != 0 && t.Stack == 0 {
		t.feed.timings[0].times = wide.Axis.Times()
		floats.AddConst(*shiftMs*ms, t.feed.timings[0].times)
	}
}

// addWells places the wells, and leaves out those that are off the survey.
func (t *tier) addWells(ctx context.Context, in *Inputs, wells *Wells) error {
	for i, well := range wells.All {
		given := t.p.session.Wells[i]
		place, err := in.place(&t.Findings, well, given.Position)
		if off := new(offSurveyError); errors.As(err, &off) {
			t.warnf("%s is left out: %v", well.Name, err)
			continue
		} else if err != nil {
			return fmt.Errorf("wells.%d: %s: %w", i, well.Name, err)
		}
		w := &tying{Well: well, index: i, blind: given.Blind, tie: given.Tie, place: place}
		if w.fitted = w.tie.WindowMs == nil; w.fitted {
			w.tie.WindowMs = t.window
		}
		if err := t.prepare(ctx, w); err != nil {
			return fmt.Errorf("wells.%d.tie.%w", i, err)
		}
		t.wells = append(t.wells, w)
	}
	return nil
}

// apply builds a tied well from its settled tie alone.
func (t *tier) apply(ctx context.Context, in *Inputs, w *tying) error {
	stretch := stretchOf(w.tie)
	td := stretch.Apply(w.TimeDepth)
	well := &TiedWell{
		Name: w.Name, Index: w.index, Blind: w.blind, Stretch: stretch, TimeDepth: td,
		Logs: w.Logs.InTime(td, in.Axis), Whole: w.whole(td, in.Axis),
	}
	well.course, _ = w.courseIn(in, td)

	axis, phase := t.feed.in.Axis, *w.tie.PhaseDeg*degree
	seismic, usable, err := t.read(ctx, w, td)
	if err != nil {
		return err
	}
	logs := w.Logs.InTime(td, axis)
	usable = usable.Intersect(logs.Logged)
	well.Match = Match{axis, seismic, convolve(t.reflectivity(logs), rotated(t.wavelet, phase)), enough(axis, usable.Intersect(w.window(axis)))}
	floats.Scale(fitScale(well.Match), well.Match.Synthetic)
	well.Tie = well.Match.figures(stretch, phase, 0)

	// A tie made outside the inversion's window still serves within it.
	onAxis := func(s model.Span) model.Span { return enough(axis, in.Axis.Between(axis.At(s.From), axis.At(s.To-1))) }
	if well.Tied = onAxis(well.Match.Window); well.Tied.Intersect(in.Window).Len() < leastSamples {
		well.Tied = onAxis(usable)
	}
	if t.registered() {
		well.Tied = enough(axis, well.Logs.Logged)
	}
	shown := well.Tied
	if shown.Len() == 0 {
		shown = in.Window
	}
	well.Bin = well.course[(shown.From+shown.To)/2]
	well.UpsideDown = <-w.chance

	t.Wells = append(t.Wells, well)
	t.judge(in, w, well)
	tie, index := w.tie, w.index
	t.settle(func(s *sessions.Session) { s.Wells[index].Tie = tie })
	return nil
}

// enough returns a span, or none if it is too short to compare over.
func enough(axis model.Axis, s model.Span) model.Span {
	const least = 0.04 // s
	if s.Len() < leastSamples || float64(s.Len())*axis.Step < least {
		return model.Span{}
	}
	return s
}
