package prepare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/registration"
	"invertty/model"
	"invertty/sessions"
)

// A StackLag says how a stack differs from the reference, the nearest PP stack.
// It is measured from each stack to the next, since neighbours are most alike.
type StackLag struct {
	ShiftMs  float64 // how late it is
	PhaseDeg float64 // what remains after that
	// Coherence is its correlation with its neighbour at the best shift and phase.
	Coherence float64
	// Found is false, and the shift and phase are 0, when that could be chance.
	Found bool

	neighbour int // in Inputs.Stacks; the reference is its own
}

// How far a shift is looked for, in seconds: moveout left in one mode, and the
// error of a registration.
const moveoutReach, registrationReach = 0.03, 0.06

// referenceStack returns the nearest PP stack, or failing that the first stack.
func (b *geometryBuilder) referenceStack() int {
	stacks := b.in.Stacks
	reference := 0
	for i, stack := range stacks {
		if stack.Mode == model.PP && (stacks[reference].Mode != model.PP || stack.Middle() < stacks[reference].Middle()) {
			reference = i
		}
	}
	return reference
}

// align times the feed, with the shifts that the session gives or asks to have
// measured, and says what differences remain between the stacks.
func (b *geometryBuilder) align(ctx context.Context) error {
	s := b.project.session
	shifts := make([]float64, len(b.in.Stacks)) // ms
	for i, stack := range b.in.Stacks {
		if given := stack.calibration(s).ShiftMs; given != nil {
			shifts[i] = *given
		}
	}
	if err := b.measureLags(ctx, shifts); err != nil {
		return err
	}
	aligns := s.Prestack.Align != nil && *s.Prestack.Align
	moved := false
	for i, stack := range b.in.Stacks {
		if aligns && stack.calibration(s).ShiftMs == nil {
			shift := roundTo(b.Lags[i].ShiftMs, 1)
			if shifts[i] = shift; shift != 0 {
				b.notef("%s was %.1f ms %s, and is moved to match", stack.Name, math.Abs(shift), lateOrEarly(shift))
				moved = true
			}
			b.settle(func(s *sessions.Session) { sessions.Settle(&stack.settled(s).ShiftMs, shift) })
		}
	}
	if moved {
		if err := b.measureLags(ctx, shifts); err != nil {
			return err
		}
	}
	for i := range b.Lags {
		b.reportLag(i)
	}
	return nil
}

func lateOrEarly(shift float64) string {
	if shift < 0 {
		return "early"
	}
	return "late"
}

// measureLags times the feed with the given shifts, and sets Lags.
func (b *geometryBuilder) measureLags(ctx context.Context, shiftsMs []float64) error {
	stacks := b.in.Stacks
	timings := make([]timing, len(stacks))
	for i, stack := range stacks {
		axis := b.in.Axis
		axis.Start += shiftsMs[i] * ms
		if m := b.maps[stack.Input]; m != nil {
			timings[i] = m(axis)
		} else if shiftsMs[i] != 0 {
			timings[i].times = axis.Times()
		}
	}
	b.feed = b.feed.timed(timings)
	b.Lags = make([]StackLag, len(stacks))
	if len(stacks) == 1 {
		return nil
	}
	block, err := b.feed.read(ctx, b.sampleBins())
	if err != nil {
		return err
	}
	order := make([]int, len(stacks))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(stacks[i].Middle(), stacks[j].Middle()) })
	reference := b.referenceStack()
	b.Lags[reference] = StackLag{Coherence: 1, Found: true, neighbour: reference}
	previous := map[model.Mode]int{}
	for _, i := range order {
		neighbour, seen := previous[stacks[i].Mode]
		if !seen {
			neighbour = reference
		}
		if i != reference {
			b.Lags[i] = b.lagBehind(block, i, neighbour)
		}
		if b.Lags[i].Found {
			previous[stacks[i].Mode] = i
		}
	}
	return nil
}

// lagBehind measures a stack against a neighbour whose own lag is known.
func (b *geometryBuilder) lagBehind(block *algos.Block, stack, neighbour int) StackLag {
	var pair [2][][]float64
	for i := range block.Bins {
		x, xLive := stacked(block, b.in.Stacks[neighbour], i)
		y, yLive := stacked(block, b.in.Stacks[stack], i)
		both := xLive.Intersect(yLive)
		for k, trace := range [2][]float64{x, y} {
			clear(trace[:both.From])
			clear(trace[both.To:])
			pair[k] = append(pair[k], trace)
		}
	}
	reach := moveoutReach
	if b.in.Stacks[stack].Mode != b.in.Stacks[neighbour].Mode {
		reach = registrationReach
	}
	lag := registration.MeasureLag(pair[0], pair[1], b.in.Axis.Step, reach)
	found := StackLag{Coherence: lag.Coherence, Found: lag.Found, neighbour: neighbour}
	if lag.Found {
		found.ShiftMs = b.Lags[neighbour].ShiftMs + lag.Shift/ms
		found.PhaseDeg = math.Remainder(b.Lags[neighbour].PhaseDeg+lag.Phase/degree, 360)
	}
	return found
}

func (b *geometryBuilder) reportLag(i int) {
	const (
		notable           = 2       // ms: at 40 Hz it leaks half of one contrast into the other
		rotated, reversed = 30, 135 // degrees
	)
	lag, stack := b.Lags[i], b.in.Stacks[i]
	neighbour, reference := b.in.Stacks[lag.neighbour], b.in.Stacks[b.referenceStack()]
	switch {
	case lag.neighbour == i || lag.Coherence == 0: // the reference, or dead
		return
	case !lag.Found && stack.Mode != neighbour.Mode:
		b.warnf("%s does not resemble %s in PP time (coherence %.2f): check seismic.%d.registration, which must be set if it is in its own time",
			stack.Name, neighbour.Name, lag.Coherence, stack.Input)
	case !lag.Found:
		b.warnf("%s does not resemble %s (coherence %.2f), so no shift between them can be measured", stack.Name, neighbour.Name, lag.Coherence)
	case math.Abs(math.Remainder(lag.PhaseDeg-b.Lags[lag.neighbour].PhaseDeg, 360)) > reversed:
		b.warnf("%s is the opposite in sign of %s (coherence %.2f). In normal polarity most events have one sign in every mode: check seismic.%d.polarity",
			stack.Name, neighbour.Name, lag.Coherence, stack.Input)
	}
	if math.Abs(lag.ShiftMs) >= notable {
		b.warnf("%s is %.1f ms %s against %s, which will pass for AVO unless its own wavelet takes it up: prestack.align removes such shifts",
			stack.Name, math.Abs(lag.ShiftMs), lateOrEarly(lag.ShiftMs), reference.Name)
	} else if lag.Found {
		b.notef("%s lines up with %s, to %.1f ms", stack.Name, reference.Name, math.Abs(lag.ShiftMs))
	}
	if turn := math.Abs(lag.PhaseDeg); turn > rotated && turn < reversed {
		b.notef("%s differs in phase from %s by %.0f°, which its wavelet must carry", stack.Name, reference.Name, lag.PhaseDeg)
	}
}
