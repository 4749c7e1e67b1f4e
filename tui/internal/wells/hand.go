package wells

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/sessions"
	"invertty/tui/internal/bench"
)

func (e editor) isTied() bool { return e.well != nil && e.well.tied != nil && e.well.index == e.index }

// held returns the tie on the screen as a session would give it, so that an
// edit by hand changes one thing and the search changes nothing.
func (e editor) held() sessions.Tie {
	t, found := e.b.Session.Wells[e.index].Tie, e.well.found
	if t.ShiftMs == nil && t.Anchors == nil {
		t.Anchors = found.Anchors
	}
	t.ShiftMs, t.PhaseDeg = cmp.Or(t.ShiftMs, found.ShiftMs), cmp.Or(t.PhaseDeg, found.PhaseDeg)
	if t.MovedBins == nil {
		t.MovedBins = found.MovedBins
	}
	t.Anchors = slices.SortedFunc(slices.Values(t.Anchors), byTime)
	return t
}

func byTime(a, b sessions.Anchor) int { return cmp.Compare(a.TimeMs, b.TimeMs) }

// editTie changes the held tie, unless that would fold the log over itself.
func (e editor) editTie(what string, change func(t *sessions.Tie)) error {
	t := e.held()
	change(&t)
	slices.SortFunc(t.Anchors, byTime)
	for i := 1; i < len(t.Anchors); i++ {
		if above, a := t.Anchors[i-1], t.Anchors[i]; a.TimeMs-above.TimeMs < 1 || onSeismic(t, a)-onSeismic(t, above) < 1 {
			return errors.New("two anchors would meet; x removes the one nearest the cursor")
		}
	}
	return e.b.Edit(what, func(s *sessions.Session) {
		own := &s.Wells[e.index].Tie
		own.ShiftMs, own.PhaseDeg, own.Anchors, own.MovedBins = t.ShiftMs, t.PhaseDeg, t.Anchors, t.MovedBins
	})
}

// onSeismic returns an anchor's time once it is tied, in ms.
func onSeismic(t sessions.Tie, a sessions.Anchor) float64 {
	return a.TimeMs + a.ShiftMs + *cmp.Or(t.ShiftMs, new(0.0))
}

// tidy rounds away the last bits of a sum of ms or degrees.
func tidy(x float64) float64 { return math.Round(100*x)/100 + 0 }

func (e editor) tieActions() []bench.Action {
	edit := func(keys, name, hint, what string, change func(t *sessions.Tie)) bench.Action {
		return bench.Action{Keys: keys, Name: name, Hint: hint, Do: func() { e.b.Fail(e.editTie(what, change)) }}.
			Unless(!e.isTied(), "the well is not on the seismic")
	}
	shift := func(keys, name, hint string, by float64) bench.Action {
		return edit(keys, name, hint, "a shift of the tie", func(t *sessions.Tie) { t.ShiftMs = new(tidy(*t.ShiftMs + by)) })
	}
	rotate := func(keys, name string, by float64) bench.Action {
		return edit(keys, name, "phase", "a rotation of the tie", func(t *sessions.Tie) { t.PhaseDeg = new(tidy(math.Remainder(*t.PhaseDeg+by, 360))) })
	}
	atAnchor := func(keys, name, what string, change func(t *sessions.Tie, nearest int)) bench.Action {
		return edit(keys, name, "", what, func(t *sessions.Tie) { change(t, e.nearestAnchor(*t)) }).
			Unless(e.isTied() && len(e.held().Anchors) == 0, "there is no anchor; p puts one at the cursor")
	}
	drag := func(keys, name string, by float64) bench.Action {
		return atAnchor(keys, name, "a move of an anchor", func(t *sessions.Tie, i int) {
			t.Anchors[i].ShiftMs = tidy(t.Anchors[i].ShiftMs + by)
			e.b.Cursor.Time = onSeismic(*t, t.Anchors[i]) * bench.Ms
		})
	}
	return []bench.Action{
		shift("[", "Shift the synthetic up by 1 ms", "shift", -1),
		shift("]", "Shift the synthetic down by 1 ms", "shift", 1),
		shift("{", "Shift it up by 10 ms", "", -10),
		shift("}", "Shift it down by 10 ms", "", 10),
		rotate(",", "Rotate the synthetic back by 5°", -5),
		rotate(".", "Rotate the synthetic on by 5°", 5),
		edit("p", "Put an anchor at the cursor", "anchor", "a new anchor", e.addAnchor),
		drag("<", "Move the nearest anchor up by 1 ms", -1),
		drag(">", "Move the nearest anchor down by 1 ms", 1),
		atAnchor("x", "Remove the nearest anchor", "the removal of an anchor", func(t *sessions.Tie, i int) { t.Anchors = slices.Delete(t.Anchors, i, i+1) }),
		{Keys: "A", Name: "Tie the well automatically", Hint: "auto", Do: e.tieAutomatically},
	}
}

// addAnchor pins the log where it now lies at the cursor, which moves nothing.
func (e editor) addAnchor(t *sessions.Tie) {
	var times, shifts []float64
	for _, a := range t.Anchors {
		times, shifts = append(times, onSeismic(*t, a)), append(shifts, a.ShiftMs)
	}
	now, shift := e.b.Cursor.Time/bench.Ms, 0.0
	if times != nil {
		shift = signal.Interp(times, shifts, max(times[0], min(times[len(times)-1], now)))
	}
	t.Anchors = append(t.Anchors, sessions.Anchor{TimeMs: tidy(now - shift - *t.ShiftMs), ShiftMs: tidy(shift)})
	e.b.Say("< and > move the anchor, and stretch the log as far as its neighbours")
}

func (e editor) nearestAnchor(t sessions.Tie) int {
	distance := func(a sessions.Anchor) float64 { return math.Abs(onSeismic(t, a) - e.b.Cursor.Time/bench.Ms) }
	return slices.Index(t.Anchors, slices.MinFunc(t.Anchors, func(a, b sessions.Anchor) int { return cmp.Compare(distance(a), distance(b)) }))
}

func (e editor) tieAutomatically() {
	err := e.b.Edit("the automatic tie", func(s *sessions.Session) {
		t := &s.Wells[e.index].Tie
		t.ShiftMs, t.PhaseDeg, t.Anchors, t.MovedBins = nil, nil, nil, nil
	})
	if !e.b.Fail(err) {
		e.b.Say("the shift, the phase and the anchors are searched for")
	}
}
