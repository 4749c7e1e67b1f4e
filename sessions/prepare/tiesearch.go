package prepare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions"
)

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
	if t.wavelet, err = t.startingWavelet(ctx, &given); err != nil {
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
		w.chance = make(chan float64, 1)
		go func(pair welltie.Pair) { w.chance <- t.upsideDown(pair) }(w.pair)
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
func (t *tier) startingWavelet(ctx context.Context, given *sessions.Wavelet) (model.Wavelet, error) {
	if t.registered() { // nothing is compared, and the file may be dead at these times
		return model.Wavelet{Step: t.feed.in.Axis.Step, Samples: []float64{1}}, nil
	}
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
	if err := source.check(given); err != nil {
		return model.Wavelet{}, err
	}
	if isEstimated(*given) {
		source.window, given.LengthMs = source.about(logged), nil
	}
	return source.shape(new(Findings), given)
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

// meanPhase returns the circular mean of the phases, in degrees, of the wells
// that are not blind, and 0 if there are none.
func meanPhase(wells []*tying) float64 {
	var sines, cosines []float64
	for _, w := range wells {
		if !w.blind && w.tie.PhaseDeg != nil && w.pair.Compared(nil).Len() > 0 {
			sin, cos := math.Sincos(*w.tie.PhaseDeg * degree)
			sines, cosines = append(sines, sin), append(cosines, cos)
		}
	}
	return roundTo(math.Atan2(signal.Mean(sines), signal.Mean(cosines))/degree, 2)
}
