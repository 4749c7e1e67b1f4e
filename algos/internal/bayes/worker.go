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

	batches, lonelyBatches []batch
	lonely                 []int // the traces that lack neighbours
	classes                []class
	shape                  []float32
	fits                   []fit
	spare, scratch         unknowns

	mesh      mesh
	tracker   tracker
	smoother  smoother
	sharpener sharpener
	bars      bars
}

func (p *plan) newWorker() *worker {
	return &worker{plan: p, engine: p.newEngine(), sorter: sorter{plan: p}, tracker: p.tracker}
}

// Invert implements algos.Worker.
func (w *worker) Invert(ctx context.Context, r *algos.Result, b *algos.Block) error {
	ln := (*unknowns)(&r.Ln)
	background, err := w.solve(ctx, b, ln)
	if err != nil {
		return err
	}
	w.expand(ln, background)
	if r.Wants("synthetic", "residual") {
		r.Synthetic = resized(r.Synthetic, len(w.waves))
		for i := range r.Synthetic {
			r.Synthetic[i].Resize(len(b.Bins), w.problem.Axis.N)
		}
		for _, b := range w.batches {
			w.engine.synthesize(r.Synthetic, b, ln)
		}
	}
	return w.addUncertainty(ctx, r, b)
}

// solve sets u to the unknowns of a block, and returns the background that they
// depart from.
func (w *worker) solve(ctx context.Context, b *algos.Block, u *unknowns) (background *unknowns, err error) {
	background = w.background(&w.spare, b)
	w.divide(b, background)
	u.resize(w.terms, len(b.Bins), w.problem.Axis.N)
	if w.coupling != nil {
		err = w.couple(ctx, b, background, u)
	} else {
		err = w.fit(ctx, w.batches, background, fit{w.penalties.plain, u})
	}
	if err == nil && w.Blocky {
		err = w.sharpen(ctx, b, background, u)
	}
	return background, err
}

func (w *worker) fit(ctx context.Context, batches []batch, background *unknowns, fits ...fit) error {
	w.fits = append(w.fits[:0], fits...)
	return each(ctx, batches, func(b batch) error { return w.engine.fit(ctx, b, background, w.fits) })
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
		w.batches = appendBatches(w.batches, b, g)
	}
}

func appendBatches(batches []batch, b *algos.Block, g group) []batch {
	for traces := range slices.Chunk(g.traces, kernel.Lanes) {
		batches = append(batches, batch{b, g.pattern, traces})
	}
	return batches
}

// each calls do for every batch, until one fails or the work is cancelled.
func each(ctx context.Context, batches []batch, do func(batch) error) error {
	for _, b := range batches {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := do(b); err != nil {
			return err
		}
	}
	return nil
}

// expand replaces the unknowns u by the properties base + T u.
func (w *worker) expand(u, base *unknowns) {
	basis := w.basis()
	u.resize(w.properties(), u[0].Len(), u[0].Samples)
	// T is lower triangular, so the last property can be overwritten first.
	for k := w.properties() - 1; k >= 0; k-- {
		sum := base[k].Data
		for j := min(k, w.terms-1); j >= 0; j-- {
			kernel.Axpy(u[k].Data, float32(basis[k][j]), u[j].Data, sum)
			sum = u[k].Data
		}
	}
}
