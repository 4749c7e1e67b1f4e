package bayes

import (
	"context"
	"slices"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
)

// A likeness holds the mean product of a guide with itself, and with the guides
// one and two bins away along the beds.
type likeness struct {
	products [3]float64
	samples  float64
}

// measure adds every three traces in a row of a block.
func (l *likeness) measure(p *plan, b *algos.Block, t *tracker, guide func(dst []float32, trace int)) {
	var m mesh
	m.connect(p, b)
	t.track(&m, b, guide)
	n := p.problem.Axis.N
	var source, centre padded
	sides, mixes := [2][]float32{make([]float32, m.cells*cellSize), make([]float32, m.cells*cellSize)}, make([]kernel.Mix, m.cells)
	for i := range m.directions {
		d := &m.directions[i]
		for _, chain := range d.chains {
			for k := 1; k+1 < len(chain); k++ {
				span := p.problem.Window.Intersect(m.spans[chain[k]])
				guide(centre.resize(n)[:n], chain[k])
				for side, sign := range [2]int{-1, 1} {
					span = span.Intersect(m.spans[chain[k+sign]])
					guide(source.resize(n)[:n], chain[k+sign])
					for cell, link := range m.linksOf(d, chain[k+side]) {
						mixes[cell] = kernel.Mix{Other: 1, Shift: float32(sign) * link.shift}
					}
					kernel.Follow(sides[side], centre.body(), source, mixes)
				}
				l.add(sides[0][span.From:span.To], centre.body()[span.From:span.To], sides[1][span.From:span.To])
			}
		}
	}
}

func (l *likeness) add(before, centre, after []float32) {
	l.products[0] += (2*kernel.Dot(centre, centre) + kernel.Dot(before, before) + kernel.Dot(after, after)) / 4
	l.products[1] += (kernel.Dot(centre, before) + kernel.Dot(centre, after)) / 2
	l.products[2] += kernel.Dot(before, after)
	l.samples += float64(len(centre))
}

// continuity returns the correlation of the signal from one bin to the next, in
// which noise has no part. It is 0 where neighbours are no more alike than the
// search for a dip would make any two traces.
func (l *likeness) continuity() float64 {
	const byChance = 0.5
	if l.products[1] <= 0 || l.products[2] <= byChance*l.products[1] {
		return 0
	}
	return min(1, l.products[2]/l.products[1])
}

// incoherent returns the variance that neighbours do not share, less the part of
// it that is the earth's. That part is the given share of the fall from one bin
// to two: 1 for an earth that changes in jumps, and ⅓ for a smooth one.
func (l *likeness) incoherent(share float64) float64 {
	return max(0, l.products[0]-l.products[1]-share*max(0, l.products[1]-l.products[2])) / max(1, l.samples)
}

// mostContinuous bounds the lateral correlation, which a few patches overstate.
const mostContinuous = 0.99

// understated makes up for the incoherent noise that goes unseen: the search for
// dips fits some of it, and the noise that it is compared with errs on the high side.
const understated = 1.5

// leastIncoherent is the least share of the noise that coupling may remove.
// Migration spreads noise over a few traces, and it then passes for signal.
const leastIncoherent = 0.1

// settleCoupling measures, on the patches inverted trace by trace, how continuous
// the earth is and how much of the noise differs from one trace to the next.
func (t *tuner) settleCoupling(ctx context.Context, p *plan) error {
	if !t.values["lateral"].Switch || t.values.Has("lateral_correlation") && t.values.Has("lateral_noise") {
		return nil
	}
	p.settings = t.linear()
	p.prepare()
	w, noise := p.newWorker(), stepNoise(p.modes(), 1)
	tracker := newTracker(t.problem)
	var l likeness
	var u unknowns
	for _, b := range t.problem.Patches {
		if _, err := w.solve(ctx, b, &u); err != nil {
			return err
		}
		l.measure(p, b, &tracker, steps(u[0]))
	}
	continuity := t.settle("lateral_correlation", min(mostContinuous, l.continuity()))
	incoherent := t.settle("lateral_noise", max(leastIncoherent, min(1, understated*l.incoherent(1.0/3)/max(noise, 1e-30))))
	t.notef("Along the beds of the sampled traces, neighbours correlate at %.2f, and %.0f%% of the noise is taken to differ from trace to trace.",
		continuity, 100*incoherent)
	return nil
}

// incoherentNoise returns the variance of one channel that neighbouring traces do
// not share, or 0 if they are too unlike for that to be called noise.
func (p *plan) incoherentNoise(channel int) float64 {
	const alike = 0.7
	var l likeness
	tracker := newTracker(p.problem)
	for _, b := range p.problem.Patches {
		if !slices.ContainsFunc(b.Live[channel], func(s model.Span) bool { return s.Len() == 0 }) {
			l.measure(p, b, &tracker, func(dst []float32, trace int) { copy(dst, b.Data[channel].Trace(trace)) })
		}
	}
	if l.continuity() < alike {
		return 0
	}
	return l.incoherent(1)
}
