package registration

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/signal"
	"invertty/model"
)

// A Section is some traces on one axis.
type Section struct {
	Axis   model.Axis
	Traces [][]float64
}

// A Scan is how well two sections match under each trial Vp/Vs.
type Scan struct {
	VpVs, Correlation []float64
	Best              int // the trial that matches best
	// Rival is the best correlation away from Best's peak. The nearer it comes
	// to Best's, the less the scan has decided.
	Rival float64
}

// The range of Vp/Vs that is scanned.
const leastVpVs, mostVpVs = 1.3, 5

// ScanVpVs finds the Vp/Vs above a PP time that best matches the envelopes of a
// PP section and of another mode's at the same bins, within a span of the PP
// axis. Envelopes are not upset by a wrong phase or polarity.
//
// below is the mode's own time below top at each sample, and 0 above it. When
// it is nil the one Vp/Vs holds throughout, and the scan is a shift in
// logarithmic time.
func ScanVpVs(mode model.Mode, pp, own Section, span model.Span, top float64, below []float64) Scan {
	if below == nil {
		top, below = math.Inf(1), make([]float64, pp.Axis.N)
	}
	const resolution = 0.002 // s that the deepest sample moves between trials
	first, last := math.Log(Stretch(mode, leastVpVs)), math.Log(Stretch(mode, mostVpVs))
	deepest := min(top, pp.Axis.At(span.To-1)) * Stretch(mode, 2)
	trials := floats.Span(make([]float64, int(max(50, min(4000, (last-first)*deepest/resolution)))), first, last)

	reference, other := events(pp), events(own)
	var s Scan
	for _, lnStretch := range trials {
		stretch := math.Exp(lnStretch)
		var product, referenceEnergy, otherEnergy float64
		for j := span.From; j < span.To; j++ {
			position := own.Axis.Position(stretch*min(top, pp.Axis.At(j)) + below[j])
			k := int(position)
			for i := range reference {
				x := reference[i][j]
				referenceEnergy += x * x
				if position >= 0 && k+1 < own.Axis.N {
					y := other[i][k] + (position-float64(k))*(other[i][k+1]-other[i][k])
					product, otherEnergy = product+x*y, otherEnergy+y*y
				}
			}
		}
		s.VpVs = append(s.VpVs, VpVs(mode, stretch))
		s.Correlation = append(s.Correlation, product/max(1e-30, math.Sqrt(referenceEnergy*otherEnergy)))
	}
	s.Best = floats.MaxIdx(s.Correlation)
	s.Rival = rival(s.Correlation, s.Best)
	return s
}

// events returns each trace's envelope against its own slow trend, which takes
// gain and decay out of the comparison.
func events(s Section) [][]float64 {
	const trendWidth = 0.15 // s
	all := make([][]float64, len(s.Traces))
	for i, trace := range s.Traces {
		all[i] = signal.Envelope(trace)
		floor := 0.1 * signal.Mean(all[i])
		for j, trend := range signal.Smooth(all[i], trendWidth/s.Axis.Step) {
			if floor > 0 {
				all[i][j] = (all[i][j] - trend) / (trend + floor)
			}
		}
	}
	return all
}

// rival returns the highest score outside the peak at best, which ends where
// the score has fallen by half.
func rival(scores []float64, best int) float64 {
	from, to := best, best
	for from > 0 && scores[from] > scores[best]/2 {
		from--
	}
	for to < len(scores)-1 && scores[to] > scores[best]/2 {
		to++
	}
	return max(floats.Max(scores[:from+1]), floats.Max(scores[to:]))
}
