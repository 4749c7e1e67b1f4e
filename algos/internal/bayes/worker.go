package bayes

import (
	"context"
	"slices"

	"invertty/algos"
	"invertty/internal/kernel"
)

// A worker inverts blocks for a plan.
type worker struct {
	*plan
	engine engine
	sorter sorter

	batches  []batch
	classes  []class
	shape    []float32
	u, spare unknowns
	fits     []fit
}

func (p *plan) newWorker() *worker {
	return &worker{plan: p, engine: p.newEngine(), sorter: sorter{plan: p}}
}

// Invert implements algos.Worker.
func (w *worker) Invert(ctx context.Context, r *algos.Result, b *algos.Block) error {
	background := w.background(&w.spare, b)
	w.divide(b, background)
	w.u.resize(w.terms, len(b.Bins), w.problem.Axis.N)
	w.fits = append(w.fits[:0], fit{w.penalty, &w.u})
	if err := w.each(ctx, func(b batch) error { return w.engine.fit(ctx, b, background, w.fits) }); err != nil {
		return err
	}
	ln := (*unknowns)(&r.Ln)
	w.expand(ln, background, &w.u)
	if r.Wants("synthetic", "residual") {
		r.Synthetic = resized(r.Synthetic, len(w.waves))
		for i := range r.Synthetic {
			r.Synthetic[i].Resize(len(b.Bins), w.problem.Axis.N)
		}
		for _, b := range w.batches {
			w.engine.synthesize(r.Synthetic, b, ln)
		}
	}
	return nil
}

// divide sorts a block's traces into batches.
func (w *worker) divide(b *algos.Block, background *unknowns) {
	w.classes = resized(w.classes, len(b.Bins))
	clear(w.classes)
	if w.Elastic {
		w.shape = resized(w.shape, w.problem.Axis.N)
		for trace := range b.Bins {
			w.classes[trace] = w.gammas.nearest(w.shape, gammaShape(w.shape, background, trace))
		}
	}
	w.batches = w.batches[:0]
	for _, g := range w.sorter.sort(b, w.classes) {
		for traces := range slices.Chunk(g.traces, kernel.Lanes) {
			w.batches = append(w.batches, batch{b, g.pattern, traces})
		}
	}
}

// each calls do for every batch, until one fails or the work is cancelled.
func (w *worker) each(ctx context.Context, do func(batch) error) error {
	for _, b := range w.batches {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := do(b); err != nil {
			return err
		}
	}
	return nil
}

// expand sets ln to base + T u. It may be base itself.
func (w *worker) expand(ln, base, u *unknowns) {
	basis := w.basis()
	ln.resize(w.properties(), u[0].Len(), u[0].Samples)
	for k := range w.properties() {
		sum := base[k].Data
		for j := range min(k+1, w.terms) {
			kernel.Axpy(ln[k].Data, float32(basis[k][j]), u[j].Data, sum)
			sum = ln[k].Data
		}
	}
}
