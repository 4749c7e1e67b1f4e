package background

import (
	"cmp"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

const (
	// timePerKnot is the length of log, in seconds, that supports one point of a
	// calibration curve.
	timePerKnot = 0.25
	maxKnots    = 8
	// steepest bounds the curve's slope. Velocities that barely change at a well
	// must not turn small changes away from it into large ones.
	steepest = 3
)

// A Pair is one point of a calibration: ln Zp from velocities and from logs.
type Pair struct{ Velocity, Log float64 }

// Crossplot pairs each logged sample of the wells, low-passed at highCut Hz,
// with the field's impedance there, which lnZp gives for a velocity.
func (f *Field) Crossplot(wells []Well, lnZp func(velocity float64) float64, highCut float64) []Pair {
	var pairs []Pair
	for _, w := range wells {
		logged := w.Logs.Logged
		for j, log := range signal.LowPass(w.Logs.Ln[model.Zp][logged.From:logged.To], w.Logs.Axis.Step, highCut) {
			t := w.Logs.Axis.At(logged.From + j)
			pairs = append(pairs, Pair{lnZp(f.At(w.binAt(t), t)), log})
		}
	}
	return pairs
}

// A Calibration is a rising broken line from the impedance that velocities
// give to the impedance that wells log. Beyond its ends it keeps their ratio,
// and with no points it changes nothing.
type Calibration []Pair

// Calibrate fits a crossplot whose samples are step seconds apart. Its points
// are the means of equal shares of the samples, pooled wherever the line
// between two would fall or be too steep.
func Calibrate(crossplot []Pair, step float64) Calibration {
	sorted := slices.SortedStableFunc(slices.Values(crossplot), func(a, b Pair) int { return cmp.Compare(a.Velocity, b.Velocity) })
	knots := min(len(sorted), max(1, min(maxKnots, int(float64(len(sorted))*step/timePerKnot))))
	var curve Calibration
	var starts []int // of each point's samples
	for k := range knots {
		from, to := k*len(sorted)/knots, (k+1)*len(sorted)/knots
		point := meanPair(sorted[from:to])
		for n := len(curve) - 1; n >= 0; n-- {
			if rise := point.Log - curve[n].Log; rise > 1e-3 && rise < steepest*(point.Velocity-curve[n].Velocity) {
				break
			}
			from, curve, starts = starts[n], curve[:n], starts[:n]
			point = meanPair(sorted[from:to])
		}
		curve, starts = append(curve, point), append(starts, from)
	}
	return curve
}

func meanPair(pairs []Pair) (mean Pair) {
	for _, p := range pairs {
		mean.Velocity += p.Velocity / float64(len(pairs))
		mean.Log += p.Log / float64(len(pairs))
	}
	return mean
}

// Apply returns the calibrated ln Zp.
func (c Calibration) Apply(lnZp float64) float64 {
	if len(c) == 0 {
		return lnZp
	}
	next, _ := slices.BinarySearchFunc(c, lnZp, func(p Pair, x float64) int { return cmp.Compare(p.Velocity, x) })
	if next == 0 || next == len(c) {
		end := c[max(0, next-1)]
		return lnZp + end.Log - end.Velocity
	}
	a, b := c[next-1], c[next]
	return a.Log + (b.Log-a.Log)*(lnZp-a.Velocity)/(b.Velocity-a.Velocity)
}
