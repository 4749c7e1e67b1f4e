package welltie

import (
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
)

// A Pair is a well's reflectivity, of any angle or mode, and the seismic that
// it should match.
type Pair struct {
	Axis   model.Axis
	Trace  []float64  // on Axis
	Window model.Span // where Trace may be used

	// Logged is the times of the logs before the tie, at the step of Axis.
	Logged model.Axis
	// Reflectivity has a sample for each of Logged, half a step below it.
	Reflectivity []float64
	// Fringe is the time at each end of the logs that is not compared, because
	// the rock beyond them echoes into it.
	Fringe float64

	// ShiftError is how far off the well's times are likely to be, in seconds.
	// The search reaches six times as far, and 0 holds the well where it is.
	ShiftError float64
	// MaxStretch bounds the share by which the tie may change an interval
	// velocity; a change of 0.4 of it is thought likely. At 0 the tie is a bulk
	// shift.
	MaxStretch float64
}

// A Result is the tie of one or more wells to one volume.
type Result struct {
	Stretches []Stretch // by pair
	Phase     float64   // to add to the wavelet; in (−π, π]
	// Reversed is true when the seismic clearly prefers the wavelet it was
	// given upside down.
	Reversed bool
	// Evidence is the log odds of the tie against no match. It ranks the ties
	// of one well to different traces.
	Evidence float64
}

// What a tie must gain, in log odds, for each liberty that it takes. Shift,
// stretch and phase can each stand in for the others, and enough of them match
// any two traces.
const (
	anchorCost   = 1.5
	delayCost    = 1.5
	phaseCost    = 2.5
	polarityCost = 2 // for a half turn, and in proportion to 1 − cos for less
)

const (
	degree = math.Pi / 180
	// leastPhase is the least rotation that is told from an error of timing.
	leastPhase = 10 * degree
)

// Tie finds the most probable stretch of each well, and with freePhase one
// rotation of the wavelet for them all. It keeps the wavelet's phase, and a
// bulk shift, unless something else is clearly better.
func Tie(pairs []Pair, w model.Wavelet, freePhase bool) Result {
	return tie(pairs, w, freePhase, phaseCost)
}

func tie(pairs []Pair, w model.Wavelet, freePhase bool, rotationCost float64) Result {
	searches := make([]*search, len(pairs))
	for i, p := range pairs {
		searches[i] = newSearch(p, w)
	}
	at := func(phase float64) Result {
		r := Result{Phase: phase, Evidence: -polarityCost * (1 - math.Cos(phase)) / 2}
		if phase != 0 && phase != math.Pi {
			r.Evidence -= rotationCost
		}
		for _, s := range searches {
			stretch, evidence := s.best(phase)
			r.Stretches, r.Evidence = append(r.Stretches, stretch), r.Evidence+evidence
		}
		return r
	}

	best, flipped := at(0), at(math.Pi)
	reversed := flipped.Evidence > best.Evidence+phaseCost/2
	if !freePhase {
		best.Reversed = reversed
		return best
	}
	if reversed {
		best = flipped
	}
	if turned := bestRotation(at); turned.Evidence > best.Evidence {
		best = turned
	}
	best.Reversed = math.Abs(best.Phase) > 120*degree
	return best
}

// Residual ties wells that are already in place, each with a ShiftError of 0,
// to a further stack. It allows one delay for them all, since moveout and
// registration leave stacks a part of a period apart.
func Residual(pairs []Pair, w model.Wavelet, freePhase bool) (r Result, delay float64) {
	// Processing aims at zero phase, but seldom makes stacks agree. So here a
	// rotation costs only what any parameter does, by Schwarz's criterion.
	duration := 0.0
	for _, p := range pairs {
		duration += float64(p.Window.Len()) * p.Axis.Step
	}
	cost := math.Log1p(2*bandwidth(w)*duration) / 2

	held := tie(pairs, w, freePhase, cost)
	pairs = slices.Clone(pairs)
	for i := range pairs {
		pairs[i].ShiftError = period(w) / 4
	}
	moved := tie(pairs, w, freePhase, cost)

	// A delay is a liberty at each well, but goes with a rotation at the first.
	liberties := len(pairs)
	if moved.Phase != 0 {
		liberties--
	}
	if moved.Evidence <= held.Evidence+delayCost*float64(liberties) {
		return held, 0
	}
	shifts := make([]float64, len(pairs))
	for i, stretch := range moved.Stretches {
		shifts[i] = stretch[0].Shift
	}
	return moved, signal.Median(shifts)
}

// period returns that of the middle of the wavelet's band.
func period(w model.Wavelet) float64 {
	low, high := wavelet.Band(w, 0.5)
	return 2 / (low + high)
}

// bestRotation scans the phases that are neither zero nor a half turn, and
// closes in on the best to a degree.
func bestRotation(at func(phase float64) Result) Result {
	best := Result{Evidence: math.Inf(-1)}
	try := func(phase float64) {
		if size := math.Abs(phase); size < leastPhase || size > math.Pi-leastPhase {
			return
		}
		if r := at(phase); r.Evidence > best.Evidence {
			best = r
		}
	}
	for degrees := -170.0; degrees < 180; degrees += 20 {
		try(degrees * degree)
	}
	for _, step := range [...]float64{10, 5, 2, 1} {
		from := best.Phase
		try(from - step*degree)
		try(from + step*degree)
	}
	return best
}

// UpsideDown returns the pair with the log turned over within the window. It
// has the log's spectrum and nothing of its geology, so its tie shows what
// chance alone can reach.
func (p Pair) UpsideDown() Pair {
	inside := p.Logged.Between(p.Axis.At(p.Window.From), p.Axis.At(p.Window.To-1))
	p.Reflectivity = slices.Clone(p.Reflectivity)
	turned := p.Reflectivity[inside.From:inside.To]
	slices.Reverse(turned)
	for i := range turned {
		turned[i] = -turned[i]
	}
	return p
}

// Fringe returns the time at each end of a log in which the wavelet's main
// lobes reach rock that was not logged: one period, but no more than a fifth
// of the log.
func Fringe(logged model.Axis, w model.Wavelet) float64 {
	return min(period(w), (logged.End()-logged.Start)/5)
}

// Correlation returns how well the pair matches under a stretch and a wavelet.
func (p Pair) Correlation(stretch Stretch, w model.Wavelet) float64 {
	s := &search{Pair: p}
	s.synthesise(w)
	return s.moments(stretch).correlation(1)
}

// Compared returns the samples of the window that the logs cover once they are
// stretched.
func (p Pair) Compared(s Stretch) model.Span {
	ends := s.move(p.Logged.Start+p.Fringe, p.Logged.End()-p.Fringe)
	return p.Axis.Between(ends[0], ends[1]).Intersect(p.Window)
}
