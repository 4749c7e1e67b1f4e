package prepare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions"
)

const defaultStretch = 5.0 // percent

// prepare checks what the session gives of a well's tie, and pairs the untied
// well with the seismic.
func (t *tier) prepare(ctx context.Context, w *tying) error {
	w.tie.Anchors = slices.Clone(w.tie.Anchors)
	slices.SortStableFunc(w.tie.Anchors, func(a, b sessions.Anchor) int { return cmp.Compare(a.TimeMs, b.TimeMs) })
	for i := 1; i < len(w.tie.Anchors); i++ {
		if a, b := w.tie.Anchors[i-1], w.tie.Anchors[i]; a.TimeMs == b.TimeMs || b.TimeMs+b.ShiftMs <= a.TimeMs+a.ShiftMs {
			return fmt.Errorf("anchors: those at %g and %g ms meet or cross; each must end up later than the one above", a.TimeMs, b.TimeMs)
		}
	}
	axis := t.feed.in.Axis
	if w.window(axis).Len() == 0 {
		return fmt.Errorf("window_ms: %g to %g ms lies outside the data", w.tie.WindowMs[0], w.tie.WindowMs[1])
	}
	if by := w.tie.MovedBins; by != nil {
		c, _ := t.feed.in.courseOf(w.place, w.TimeDepth)
		if _, ok := t.feed.in.moved(c, int(by[0]), int(by[1])); !ok {
			return fmt.Errorf("moved_bins: %v takes the well off the survey", by)
		}
	}
	logs := w.whole(w.TimeDepth, axis)
	below := max(0, (w.tie.WindowMs[0]+w.tie.WindowMs[1])/2*ms-logs.Axis.Start)
	w.pair = welltie.Pair{
		Axis: axis, Logged: logs.Axis, Reflectivity: t.reflectivity(logs),
		ShiftError: math.Hypot(w.timeError, w.driftRate*min(below, logs.Axis.End()-logs.Axis.Start)),
		MaxStretch: sessions.Settle(&w.tie.MaxStretch, defaultStretch) / 100,
	}
	return t.pairWithSeismic(ctx, w)
}

func (t *tier) pairWithSeismic(ctx context.Context, w *tying) error {
	seismic, usable, err := t.read(ctx, w, w.TimeDepth)
	w.pair.Trace, w.pair.Window = seismic, enough(w.pair.Axis, usable.Intersect(w.window(w.pair.Axis)))
	return err
}

func (w *tying) window(axis model.Axis) model.Span {
	return axis.Between(w.tie.WindowMs[0]*ms, w.tie.WindowMs[1]*ms)
}

// courseIn is Inputs.courseOf, moved to the traces that the tie chose.
func (w *tying) courseIn(in *Inputs, td welltie.TimeDepth) (course, model.Span) {
	c, on := in.courseOf(w.place, td)
	if by := w.tie.MovedBins; by != nil {
		if moved, ok := in.moved(c, int(by[0]), int(by[1])); ok {
			return moved, on
		}
	}
	return c, on
}

// read returns the stack along a well, and where it is live and near the well.
func (t *tier) read(ctx context.Context, w *tying, td welltie.TimeDepth) ([]float64, model.Span, error) {
	c, on := w.courseIn(t.feed.in, td)
	block, err := t.feed.readAlong(ctx, c)
	if err != nil {
		return nil, model.Span{}, err
	}
	trace, live := stacked(block, t.stack, 0)
	if t.registered() {
		live = model.Span{}
	}
	return trace, live.Intersect(on), nil
}

// reflectivity returns what logs reflect into the stack. There is no
// background yet, so rays go through the logs themselves.
func (t *tier) reflectivity(logs model.TimeLogs) []float64 {
	const (
		rays = 5
		mute = 45 * degree
	)
	if !t.p.session.UsesAngles() {
		return reflectivity(logs, model.PP, nil)
	}
	spread, angles := make([]float64, rays), make([][]float64, rays)
	for k := range spread {
		spread[k] = t.stack.From + (t.stack.To-t.stack.From)*(float64(k)+0.5)/rays
		angles[k] = slices.Repeat([]float64{spread[k] * degree}, logs.Axis.N)
	}
	if t.stack.ByOffset {
		vp, vs := smoothVelocities(logs)
		angles = avo.Angles(t.stack.Mode, logs.Axis, vp, vs, spread, mute)
	}
	return reflectivity(logs, t.stack.Mode, [][][]float64{angles})
}

// stretchOf returns the stretch that a tie gives. The session counts an
// anchor's time on the untied log, and its shift on top of the bulk shift.
func stretchOf(tie sessions.Tie) welltie.Stretch {
	bulk := *cmp.Or(tie.ShiftMs, new(0.0))
	if len(tie.Anchors) == 0 {
		return welltie.Stretch{{Shift: bulk * ms}}
	}
	stretch := make(welltie.Stretch, len(tie.Anchors))
	for i, a := range tie.Anchors {
		stretch[i] = welltie.Anchor{Time: (a.TimeMs + bulk + a.ShiftMs) * ms, Shift: (bulk + a.ShiftMs) * ms}
	}
	return stretch
}

// held reports whether the session says where the well goes.
func (w *tying) held() bool { return w.tie.ShiftMs != nil || len(w.tie.Anchors) > 0 }

// searched returns the pair with only the freedom that the session leaves it.
func (t *tier) searched(w *tying) welltie.Pair {
	pair := w.pair
	if w.tie.Anchors != nil {
		pair.MaxStretch = 0
	}
	if w.held() {
		logs := w.whole(stretchOf(w.tie).Apply(w.TimeDepth), pair.Axis)
		pair.Logged, pair.Reflectivity, pair.ShiftError = logs.Axis, t.reflectivity(logs), 0
	}
	return pair
}

// keep settles the stretch that was found, and the phase.
func (w *tying) keep(stretch welltie.Stretch, phaseDeg float64) {
	sessions.Settle(&w.tie.PhaseDeg, phaseDeg)
	if w.held() {
		stretch = nil
	}
	shifts := make([]float64, len(stretch))
	for i, a := range stretch {
		shifts[i] = a.Shift / ms
	}
	bulk := sessions.Settle(&w.tie.ShiftMs, roundTo(signal.Mean(shifts), 2)+0)
	if w.tie.Anchors == nil {
		w.tie.Anchors = []sessions.Anchor{}
	}
	for i, a := range stretch {
		if len(stretch) > 1 {
			w.tie.Anchors = append(w.tie.Anchors, sessions.Anchor{TimeMs: roundTo(a.Time/ms-shifts[i], 1), ShiftMs: roundTo(shifts[i]-bulk, 2) + 0})
		}
	}
	w.fitWindow()
}

// fitWindow narrows a window that the session left out to what the tie compared.
func (w *tying) fitWindow() {
	if compared := enough(w.pair.Axis, w.pair.Compared(stretchOf(w.tie))); w.fitted && compared.Len() > 0 {
		window := w.pair.Axis.Slice(compared)
		w.tie.WindowMs = []float64{roundTo(window.Start/ms, 4), roundTo(window.End()/ms, 4)}
	}
}

// search settles what the session leaves out of each tie. The wells share one
// phase, which blind wells take and do not help to find.
func (t *tier) search(ctx context.Context, given sessions.Wavelet) (err error) {
	if len(t.wells) == 0 {
		return nil
	}
	if t.wavelet, err = t.startingWavelet(ctx, given); err != nil {
		return err
	}
	var free []*tying
	var pairs []welltie.Pair
	for _, w := range t.wells {
		w.tie.PhaseDeg = cmp.Or(w.tie.PhaseDeg, given.PhaseDeg)
		if w.fitted {
			w.pair.Fringe = welltie.Fringe(w.pair.Logged, t.wavelet)
		}
		if err := t.searchTraces(ctx, w); err != nil {
			return err
		}
		if w.tie.PhaseDeg == nil && !w.blind {
			free, pairs = append(free, w), append(pairs, t.searched(w))
		}
	}
	joint := welltie.Tie(pairs, t.wavelet, true)
	for i, w := range free {
		w.keep(joint.Stretches[i], math.Round(joint.Phase/degree))
	}
	t.phase = meanPhase(t.wells)
	if joint.Reversed {
		t.warnf(`%s likely has reversed polarity: the wells tie best at a phase of %.0f°, and that is used; if so, set its polarity to %q`,
			t.stack.Name, joint.Phase/degree, t.otherPolarity())
	}

	for _, w := range t.wells {
		if slices.Contains(free, w) {
			continue
		}
		phase := *cmp.Or(w.tie.PhaseDeg, &t.phase)
		alone := welltie.Tie([]welltie.Pair{t.searched(w)}, rotated(t.wavelet, phase*degree), false)
		w.keep(alone.Stretches[0], phase)
		if alone.Reversed {
			t.warnf(`%s likely has reversed polarity: %s ties clearly better with it turned over; if so, set its polarity to %q`, t.stack.Name, w.Name, t.otherPolarity())
		}
	}
	return nil
}

func (t *tier) otherPolarity() string {
	if t.stack.reversed {
		return "normal"
	}
	return "reversed"
}

// startingWavelet returns the session's wavelet before any rotation. One that
// is to be estimated is the statistical wavelet at the times of the logs.
func (t *tier) startingWavelet(ctx context.Context, given sessions.Wavelet) (model.Wavelet, error) {
	patches, err := t.feed.readPatches(ctx)
	if err != nil {
		return model.Wavelet{}, err
	}
	axis := t.feed.in.Axis
	source := waveletSource{
		p: t.p, axis: axis, stack: t.stack, sampled: sampleStack(patches, t.stack),
		window: axis.Between(t.window[0]*ms, t.window[1]*ms), stretch: 1,
	}
	var logged []model.Span
	for _, w := range t.wells {
		if !w.blind {
			logged = append(logged, axis.Between(w.loggedTimes(w.TimeDepth)).Intersect(source.window))
		}
	}
	if err := source.check(&given); err != nil {
		return model.Wavelet{}, err
	}
	if isEstimated(given) {
		source.window, given.LengthMs = source.about(logged), nil
	}
	return source.shape(new(Findings), &given)
}

// searchTraces moves a well to the nearby traces that tie best, if it is asked
// to and they are clearly better.
func (t *tier) searchTraces(ctx context.Context, w *tying) error {
	const moveCost = 1 // in log odds, for each bin
	if w.tie.SearchTraces == nil || *w.tie.SearchTraces == 0 || w.tie.MovedBins != nil {
		return nil
	}
	in, reach := t.feed.in, *w.tie.SearchTraces
	c, _ := in.courseOf(w.place, w.TimeDepth)
	wavelet := rotated(t.wavelet, *cmp.Or(w.tie.PhaseDeg, new(0.0))*degree)
	best, most := []float64{0, 0}, math.Inf(-1)
	for rows := -reach; rows <= reach; rows++ {
		for columns := -reach; columns <= reach; columns++ {
			if _, ok := in.moved(c, rows, columns); !ok {
				continue
			}
			w.tie.MovedBins = []float64{float64(rows), float64(columns)}
			if err := t.pairWithSeismic(ctx, w); err != nil {
				return err
			}
			r := welltie.Tie([]welltie.Pair{t.searched(w)}, wavelet, w.tie.PhaseDeg == nil)
			if evidence := r.Evidence - moveCost*math.Hypot(float64(rows), float64(columns)); evidence > most {
				best, most = w.tie.MovedBins, evidence
			}
		}
	}
	w.tie.MovedBins = best
	t.notef("%s ties best %g bins away in inline and %g in crossline, of the %d tried each way", w.Name, best[0], best[1], reach)
	return t.pairWithSeismic(ctx, w)
}
