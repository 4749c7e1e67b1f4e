// Package registration brings data of any mode to PP time (Larsen 1999, 3.7.1
// and 4.3), and measures the time shifts that remain between stacks.
//
// A map is a mode's own time at each sample of an axis of PP time. Reading a
// trace at those times, as package signal does without aliasing, registers it.
package registration

import (
	"math"

	"invertty/model"
)

// Stretch returns a mode's time over PP time, in rock of a given Vp/Vs.
func Stretch(mode model.Mode, vpvs float64) float64 { return 1 + shearShare(mode)*(vpvs-1) }

// VpVs is the inverse of Stretch, for a mode that is not PP.
func VpVs(mode model.Mode, stretch float64) float64 { return 1 + (stretch-1)/shearShare(mode) }

// shearShare is the part of a mode's path that S waves travel.
func shearShare(mode model.Mode) float64 {
	switch mode {
	case model.PS, model.SP:
		return 0.5
	case model.SS:
		return 1
	}
	return 0
}

// Integrate returns the map through rock whose Vp/Vs is known at a PP time, or
// at the mode's own time, or from both.
func Integrate(mode model.Mode, axis model.Axis, vpvs func(pp, own float64) float64) []float64 {
	times := make([]float64, axis.N)
	pp, own, stretch := 0.0, 0.0, 1.0
	for i := range times {
		steps := math.Ceil(math.Abs(axis.At(i)-pp)/axis.Step - 1e-6)
		step := (axis.At(i) - pp) / max(1, steps)
		for range int(steps) {
			stretch = Stretch(mode, vpvs(pp+step/2, own+stretch*step/2))
			pp, own = pp+step, own+stretch*step
		}
		times[i] = own
	}
	return times
}

// A Pair is one event in PP time and in a mode's own.
type Pair struct{ PP, Own float64 }

const (
	// leastStretch keeps a map rising where picks cross.
	leastStretch = 0.5
	// leastBase is the PP time over which the slope below the last pair is
	// taken, since a thin interval's is mostly picking error.
	leastBase = 0.1
)

// Through fills dst with the map that runs straight from time zero through
// each pair, from the top down, and on beyond the last.
func Through(dst []float64, axis model.Axis, pairs []Pair) {
	var above, base Pair
	slope, i := 1.0, 0
	for _, pair := range pairs {
		if pair.PP <= above.PP {
			continue
		}
		slope = max(leastStretch, (pair.Own-above.Own)/(pair.PP-above.PP))
		for ; i < len(dst) && axis.At(i) < pair.PP; i++ {
			dst[i] = above.Own + slope*(axis.At(i)-above.PP)
		}
		above = Pair{pair.PP, above.Own + slope*(pair.PP-above.PP)}
	}
	if above.PP > 0 {
		// The base slides along the map, so that the slope never jumps between bins.
		for _, pair := range pairs {
			if at := max(0, above.PP-leastBase); pair.PP > at {
				base = Pair{at, base.Own + (pair.Own-base.Own)*(at-base.PP)/(pair.PP-base.PP)}
				break
			}
			base = pair
		}
		slope = max(leastStretch, (above.Own-base.Own)/(above.PP-base.PP))
	}
	for ; i < len(dst); i++ {
		dst[i] = above.Own + slope*(axis.At(i)-above.PP)
	}
}
