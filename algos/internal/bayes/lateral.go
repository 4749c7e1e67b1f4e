package bayes

import (
	"context"
	"math"
	"slices"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
)

// A smoother is S, the exponential mean along the beds, with its workspace.
type smoother struct {
	decay float32
	// support is, by trace and cell, the total weight behind the mean: 1 for a
	// trace that has no neighbours.
	support []float32

	forward      []padded  // the mean of each trace and those before it in a chain
	forwardTotal []float32 // their weights, by trace of the chain and cell
	backward     [2]padded
	total        []float32
	mixes        []kernel.Mix
}

// smooth replaces each series by its mean along each direction in turn.
func (s *smoother) smooth(m *mesh, series []model.Traces) {
	s.support = resized(s.support, len(m.spans)*m.cells)
	fill(s.support, 1)
	s.mixes, s.total = resized(s.mixes, m.cells), resized(s.total, m.cells)
	for i := range m.directions {
		d := &m.directions[i]
		for _, chain := range d.chains {
			for _, x := range series {
				s.sweepForward(m, d, chain, x)
				s.sweepBack(m, d, chain, x)
			}
			for k, trace := range chain {
				copy(s.supportOf(m, trace), s.forwardTotal[k*m.cells:])
			}
		}
	}
}

func (s *smoother) supportOf(m *mesh, trace int) []float32 {
	return s.support[trace*m.cells:][:m.cells]
}

// carry sets the mixes that join a trace, whose weights are own, to the mean of
// those on one side of it, whose weights are from. It writes the new weights to to.
func (s *smoother) carry(to, own, from []float32, links []link, sign float32) {
	for cell, l := range links {
		to[cell] = own[cell] + s.decay*l.weight*from[cell]
		share := own[cell] / to[cell]
		s.mixes[cell] = kernel.Mix{Own: share, Other: 1 - share, Shift: sign * l.shift}
	}
}

func (s *smoother) sweepForward(m *mesh, d *direction, chain []int, x model.Traces) {
	s.forward, s.forwardTotal = resized(s.forward, len(chain)), resized(s.forwardTotal, len(chain)*m.cells)
	for k, trace := range chain {
		mean, total := &s.forward[k], s.forwardTotal[k*m.cells:][:m.cells]
		mean.set(x.Trace(trace))
		if k == 0 {
			copy(total, s.supportOf(m, trace))
			continue
		}
		s.carry(total, s.supportOf(m, trace), s.forwardTotal[(k-1)*m.cells:], m.linksOf(d, trace), -1)
		kernel.Follow(mean.body(), mean.body(), s.forward[k-1], s.mixes)
		mean.extend(x.Samples)
	}
}

// sweepBack joins each forward mean to the mean of the traces after it, and adds
// their weight to forwardTotal.
func (s *smoother) sweepBack(m *mesh, d *direction, chain []int, x model.Traces) {
	for k, trace := range slices.Backward(chain) {
		mean, after, result := &s.backward[k%2], &s.backward[(k+1)%2], s.forward[k].body()
		own, total := s.supportOf(m, trace), s.forwardTotal[k*m.cells:][:m.cells]
		if mean.set(x.Trace(trace)); k == len(chain)-1 {
			copy(s.total, own)
		} else {
			s.carry(s.total, own, s.total, m.linksOf(d, chain[k+1]), 1)
			kernel.Follow(mean.body(), mean.body(), *after, s.mixes)
			mean.extend(x.Samples)
			for cell, before := range total {
				total[cell] += s.total[cell] - own[cell]
				share := before / total[cell]
				s.mixes[cell].Own, s.mixes[cell].Other = share, 1-share
			}
			kernel.Follow(result, result, *after, s.mixes)
		}
		copy(x.Trace(trace), result)
	}
}

// couple solves a block with lateral coupling.
func (w *worker) couple(ctx context.Context, b *algos.Block, background, u *unknowns) error {
	added := &w.scratch
	added.resize(w.terms, len(b.Bins), w.problem.Axis.N)
	if err := w.fit(ctx, w.batches, background, fit{w.penalties.rough, u}, fit{w.penalties.smooth, added}); err != nil {
		return err
	}
	w.mesh.connect(w.plan, b)
	w.tracker.track(&w.mesh, b, steps(u[0]))
	for j := range w.terms {
		kernel.Axpy(added[j].Data, -1, u[j].Data, added[j].Data)
	}
	w.smoother.decay = float32(w.coupling.decay)
	w.smoother.smooth(&w.mesh, added[:w.terms])
	for j := range w.terms {
		kernel.Axpy(u[j].Data, 1, added[j].Data, u[j].Data)
	}
	return w.fallBack(ctx, background, u)
}

// fallBack moves u towards the answer for each trace alone where too few
// neighbours carry its beds on: the two dampings are right only with them.
func (w *worker) fallBack(ctx context.Context, background, u *unknowns) error {
	const enough = 0.55 // of the neighbours' weight on a full grid
	full := math.Pow((1+w.coupling.decay)/(1-w.coupling.decay), float64(len(w.mesh.directions)))
	needed := float32(enough * (full - 1))
	support := func(trace int) []float32 { return w.smoother.supportOf(&w.mesh, trace) }
	w.lonely, w.lonelyBatches = resized(w.lonely, len(w.mesh.spans))[:0], w.lonelyBatches[:0]
	for _, g := range w.sorter.groups {
		first := len(w.lonely)
		for _, trace := range g.traces {
			if slices.ContainsFunc(support(trace), func(s float32) bool { return s-1 < needed }) {
				w.lonely = append(w.lonely, trace)
			}
		}
		w.lonelyBatches = appendBatches(w.lonelyBatches, w.batches[0].block, group{g.pattern, w.lonely[first:]})
	}
	alone := &w.scratch
	if err := w.fit(ctx, w.lonelyBatches, background, fit{w.penalties.plain, alone}); err != nil {
		return err
	}
	for _, trace := range w.lonely {
		lack := support(trace)
		for cell, s := range lack {
			lack[cell] = max(0, 1-(s-1)/needed)
		}
		for j := range w.terms {
			blend(u[j].Trace(trace), alone[j].Trace(trace), lack)
		}
	}
	return nil
}

// blend moves x towards y by a share that is given at the middle of each cell.
func blend(x, y, shares []float32) {
	for cell := -1; cell < len(shares); cell++ {
		upper, lower := shares[max(0, cell)], shares[min(len(shares)-1, cell+1)]
		first := cell*cellSize + cellSize/2
		for i := max(0, first); i < min(len(x), first+cellSize) && upper+lower > 0; i++ {
			share := upper + (lower-upper)*(float32(i-first)+0.5)/cellSize
			x[i] = (1-share)*x[i] + share*y[i]
		}
	}
}
