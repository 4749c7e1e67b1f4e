package registration

import (
	"math"
	"math/cmplx"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

// Refine bends the map of one stretch to fit a span of the PP axis more closely,
// since Vp/Vs there is seldom the mean of all above. It returns pairs for
// Through, or nil where bending does not clearly help, with the coherence of
// the sections before and after.
//
// It matches waveforms at whatever constant phase suits them. The span's two
// ends are searched together, and then the middles of ever shorter intervals.
func Refine(pp, own Section, span model.Span, stretch float64) (pairs []Pair, before, after float64) {
	const (
		clearly  = 1.04 // the gain in coherence that more pairs must bring
		shortest = 0.2  // s between pairs
		coarse   = 0.004
		fine     = 0.0005
	)
	m := newMatcher(pp, own, span)
	first, last := max(m.axis.Start, shortest/2), m.axis.End()
	if last-first < shortest {
		return nil, 0, 0
	}
	trial := []Pair{{first, stretch * first}, {last, stretch * last}}
	before = m.coherence(trial)
	after = before
	reach := min(0.12, 0.04+0.1*(last-first))
	trial = m.searchEnds(trial, reach, coarse)
	for {
		for range 3 {
			for k := range trial {
				m.search(trial, k, 2*coarse, fine)
			}
		}
		if coherence := m.coherence(trial); coherence > clearly*after {
			pairs, after = slices.Clone(trial), coherence
		}
		if trial[1].PP-trial[0].PP < 2*shortest {
			return pairs, before, after
		}
		reach /= 2
		for k := 1; k < len(trial); k += 2 {
			trial = slices.Insert(trial, k, Pair{(trial[k-1].PP + trial[k].PP) / 2, (trial[k-1].Own + trial[k].Own) / 2})
			m.search(trial, k, reach, coarse)
		}
	}
}

// A matcher holds two sections as analytic signals.
type matcher struct {
	axis, ownAxis model.Axis
	pp, own       [][]complex128
	times         []float64
}

func newMatcher(pp, own Section, span model.Span) *matcher {
	m := &matcher{axis: pp.Axis.Slice(span), ownAxis: own.Axis, times: make([]float64, span.Len())}
	for i := range pp.Traces {
		m.pp, m.own = append(m.pp, analytic(pp.Traces[i])[span.From:span.To]), append(m.own, analytic(own.Traces[i]))
	}
	return m
}

// analytic returns the analytic signal of a trace, with an RMS of 1.
func analytic(trace []float64) []complex128 {
	z := make([]complex128, len(trace))
	if rms := signal.RMS(trace); rms > 0 {
		for j, quadrature := range signal.Rotate(trace, -math.Pi/2) {
			z[j] = complex(trace[j]/rms, quadrature/rms)
		}
	}
	return z
}

func (m *matcher) coherence(pairs []Pair) float64 {
	Through(m.times, m.axis, pairs)
	var product complex128
	var ppEnergy, ownEnergy float64
	for j, t := range m.times {
		position := m.ownAxis.Position(t)
		k := int(position)
		for i, trace := range m.own {
			x := m.pp[i][j]
			ppEnergy += real(x)*real(x) + imag(x)*imag(x)
			if position >= 0 && k+1 < len(trace) {
				y := trace[k] + complex(position-float64(k), 0)*(trace[k+1]-trace[k])
				product, ownEnergy = product+y*cmplx.Conj(x), ownEnergy+real(y)*real(y)+imag(y)*imag(y)
			}
		}
	}
	return cmplx.Abs(product) / max(1e-30, math.Sqrt(ppEnergy*ownEnergy))
}

// search moves pair k by up to reach, in steps, to where the coherence is
// greatest, and returns that.
func (m *matcher) search(pairs []Pair, k int, reach, step float64) float64 {
	start := pairs[k].Own
	best, most := start, m.coherence(pairs)
	for move := -reach; move <= reach; move += step {
		pairs[k].Own = start + move
		if coherence := m.coherence(pairs); coherence > most {
			best, most = pairs[k].Own, coherence
		}
	}
	pairs[k].Own = best
	return most
}

// searchEnds does the same for two pairs at once.
func (m *matcher) searchEnds(pairs []Pair, reach, step float64) []Pair {
	best, most := pairs, m.coherence(pairs)
	for move := -reach; move <= reach; move += step {
		trial := []Pair{{pairs[0].PP, pairs[0].Own + move}, pairs[1]}
		if coherence := m.search(trial, 1, reach, step); coherence > most {
			best, most = trial, coherence
		}
	}
	return best
}
