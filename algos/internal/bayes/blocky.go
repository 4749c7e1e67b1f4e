package bayes

import (
	"context"
	"math"

	"invertty/algos"
	"invertty/internal/kernel"
)

// blocks is the L1 penalty on the steps of the properties, in time and across
// traces. It is minimised by the alternating direction method of multipliers
// (Boyd and others 2011), in which each round is one banded solve.
//
// A step is measured in the unknowns' basis, over all of them at once, so that
// the properties change at the same interfaces.
type blocks struct {
	// A step smaller than its threshold is pulled to 0 with its stiffness.
	// Their product is the penalty's weight.
	inTime, across pull
	// The lateral pull stands on the right-hand side, so that the traces can be
	// solved apart. anchor holds each to its last round, which keeps that stable
	// if it is over ¾ of the pull's largest eigenvalue, 4 a direction.
	anchor  float64
	penalty *band
}

type pull struct{ stiffness, threshold float64 }

// blockyHalo is how many bins the lateral pull reaches over the usual rounds.
const blockyHalo = 12

// gaussianShare is what is kept of the Gaussian prior. Beside the L1 penalty it
// has only to hold the frequencies below the wavelet's band.
const gaussianShare = 0.1

// lateralWeight is the cost of a step across traces, over that of one in time.
const lateralWeight = 0.6

func (p *plan) newBlocks() *blocks {
	axis := p.problem.Axis
	weight, threshold := p.damping*p.weight*p.std[0], p.series(axis.Step).usualStep()
	b, gain := new(blocks), 1.0
	if c := p.coupling; c != nil {
		// The directions share the weight, which is for the noise that differs
		// between traces. A threshold sets only how fast the rounds converge.
		dims, across := float64(dimensions(p.problem.Grid)), 2*math.Sqrt(2*(1-p.continuity))
		b.across = pull{lateralWeight * weight * p.incoherent / dims / across, across}
		b.anchor, gain = 3.2*dims*b.across.stiffness, c.gain
	}
	// Traces that move together pay for a step many times over, though they
	// have more evidence for it, so coupling lightens the penalty in time.
	b.inTime = pull{weight * math.Cbrt(gain) / threshold, threshold}
	b.penalty = p.precision(axis, p.terms, p.damping*gain*gaussianShare, p.damping*gain)
	a := b.penalty
	for i := range a.n {
		a.values[a.index(i, i)] += b.anchor
		if above := i - p.terms; above >= 0 {
			a.values[a.index(i, i)] += b.inTime.stiffness
			a.values[a.index(above, above)] += b.inTime.stiffness
			a.values[a.index(i, above)] -= b.inTime.stiffness
		}
	}
	return b
}

// A sharpener is the workspace of the blocky iteration.
type sharpener struct {
	fitted unknowns    // the solution with no pull
	level  unknowns    // the background in the unknowns' basis
	duals  [3]unknowns // in time, then in each direction

	steps, own    [3][]float32
	lengths, dual []float32
	other         padded
	mixes         []kernel.Mix
}

// sharpen takes u from the Gaussian solution to the blocky one.
func (w *worker) sharpen(ctx context.Context, b *algos.Block, background, u *unknowns) error {
	s, count, n := &w.sharpener, u[0].Len(), u[0].Samples
	for _, field := range []*unknowns{&s.fitted, &s.level, &w.scratch} {
		field.resize(w.terms, count, n)
	}
	for i := range 1 + len(w.mesh.directions) {
		s.duals[i].resize(w.terms, count, n)
		for j := range w.terms {
			clear(s.duals[i][j].Data)
		}
	}
	w.project(&s.level, background)
	if err := w.fit(ctx, w.batches, background, fit{w.blocks.penalty, &s.fitted}); err != nil {
		return err
	}
	// Each round builds its right-hand side in the worker's scratch.
	for range w.iterations {
		for trace := range count {
			w.pullInTime(u, trace)
		}
		for i := range w.mesh.directions {
			for _, chain := range w.mesh.directions[i].chains {
				for k := 1; k < len(chain); k++ {
					w.pullAcross(u, i, chain[k-1], chain[k])
				}
			}
		}
		if err := each(ctx, w.batches, func(b batch) error { return w.engine.solve(b, w.blocks.penalty, &w.scratch) }); err != nil {
			return err
		}
		for j := range w.terms {
			kernel.Axpy(u[j].Data, 1, s.fitted[j].Data, w.scratch[j].Data)
		}
	}
	w.keepBackground(b, u)
	return nil
}

// project sets u so that T u is ln in its first properties.
func (w *worker) project(u, ln *unknowns) {
	basis := w.basis()
	for j := range w.terms {
		kernel.Scale(u[j].Data, float32(1/basis[j][j]), ln[j].Data)
		for k := range j {
			kernel.Axpy(u[j].Data, float32(-basis[j][k]/basis[j][j]), u[k].Data, u[j].Data)
		}
	}
}

// shrink takes the present steps of one trace and updates its duals. It leaves in
// steps the force that shortens each: twice the new dual less the old.
func (s *sharpener) shrink(duals *unknowns, trace, terms int, threshold float32) {
	n := duals[0].Samples
	s.lengths, s.dual = resized(s.lengths, n), resized(s.dual, n)
	clear(s.lengths)
	for j := range terms {
		sum := s.steps[j][:n]
		kernel.Axpy(sum, 1, duals[j].Trace(trace), sum)
		kernel.MulAdd(s.lengths, sum, sum, s.lengths)
	}
	// The new dual is that sum, cut to the length of the threshold.
	scale := s.lengths
	kernel.Cap(scale, s.lengths, threshold)
	for j := range terms {
		force, old := s.steps[j][:n], duals[j].Trace(trace)
		kernel.Mul(s.dual, force, scale)
		kernel.Axpy(force, -1, old, s.dual)
		kernel.Axpy(force, 1, s.dual, force)
		copy(old, s.dual)
	}
}

// pullInTime starts one trace of the next right-hand side, with the anchor and
// the pull on the steps in time.
func (w *worker) pullInTime(u *unknowns, trace int) {
	s, n := &w.sharpener, u[0].Samples
	for j := range w.terms {
		x, level := u[j].Trace(trace), s.level[j].Trace(trace)
		s.own[j], s.steps[j] = resized(s.own[j], n-1), resized(s.steps[j], cellCount(n)*cellSize)
		kernel.Axpy(s.own[j], -1, x[:n-1], x[1:])
		kernel.Axpy(s.steps[j][:n-1], -1, level[:n-1], level[1:])
		kernel.Axpy(s.steps[j][:n-1], 1, s.own[j], s.steps[j][:n-1])
		clear(s.steps[j][n-1:])
	}
	s.shrink(&s.duals[0], trace, w.terms, float32(w.blocks.inTime.threshold))
	stiffness := float32(w.blocks.inTime.stiffness)
	for j := range w.terms {
		rhs, wanted := w.scratch[j].Trace(trace), s.own[j]
		kernel.Axpy(wanted, -1, s.steps[j][:n-1], wanted)
		kernel.Scale(rhs, float32(w.blocks.anchor), u[j].Trace(trace))
		kernel.Axpy(rhs[1:], stiffness, wanted, rhs[1:])
		kernel.Axpy(rhs[:n-1], -stiffness, wanted, rhs[:n-1])
	}
}

// pullAcross adds the pull along the beds between a trace and the one before it.
func (w *worker) pullAcross(u *unknowns, direction, before, trace int) {
	s, n := &w.sharpener, u[0].Samples
	links := w.mesh.linksOf(&w.mesh.directions[direction], trace)
	s.mixes = resized(s.mixes, len(links))
	for cell, l := range links {
		s.mixes[cell] = kernel.Mix{Own: l.weight, Other: -l.weight, Shift: -l.shift}
	}
	for j := range w.terms {
		kernel.Axpy(s.other.resize(n)[:n], 1, u[j].Trace(before), s.level[j].Trace(before))
		s.other.extend(n)
		kernel.Axpy(s.steps[j][:n], 1, u[j].Trace(trace), s.level[j].Trace(trace))
		kernel.Follow(s.steps[j], s.steps[j], s.other, s.mixes)
	}
	s.shrink(&s.duals[1+direction], trace, w.terms, float32(w.blocks.across.threshold))
	stiffness := float32(w.blocks.across.stiffness)
	for j := range w.terms {
		// The two traces are pulled equally and oppositely, each at its own time.
		s.other.set(s.steps[j][:n])
		for _, end := range [2]struct {
			trace       int
			sign, along float32
		}{{trace, -1, 0}, {before, 1, 1}} {
			for cell, l := range links {
				s.mixes[cell] = kernel.Mix{Other: l.weight, Shift: end.along * l.shift}
			}
			kernel.Follow(s.steps[j], s.steps[j], s.other, s.mixes)
			rhs := w.scratch[j].Trace(end.trace)
			kernel.Axpy(rhs, end.sign*stiffness, s.steps[j][:n], rhs)
		}
	}
}

// keepBackground returns u to 0 where a trace has no data. The penalty alone
// would turn the background there into blocks.
func (w *worker) keepBackground(b *algos.Block, u *unknowns) {
	n := u[0].Samples
	fade := w.waves[0].length
	for trace := range b.Bins {
		live := w.anyLive(b, trace)
		for _, x := range u[:w.terms] {
			samples := x.Trace(trace)
			if live.Len() == 0 {
				clear(samples)
				continue
			}
			for i := range live.From {
				samples[i] *= max(0, 1-float32(live.From-i)/float32(fade))
			}
			for i := live.To; i < n; i++ {
				samples[i] *= max(0, 1-float32(i+1-live.To)/float32(fade))
			}
		}
	}
}
