package poststack

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// A filter is the part of a trace-by-trace method that is its own. It sets
// b.update, the change to ln Zp, and may overwrite b.data.
type filter func(b *batch)

// filterPlan is the algos.Plan of the methods that are filters.
type filterPlan struct {
	samples  int
	relative bool
	wavelet  *kernel.Matrix[float32] // ½ W
	warnings []string
	// newFilter returns a filter with its own workspace.
	newFilter func() filter
	// finish, if not nil, makes the outputs that follow from r.Ln.
	finish func(r *algos.Result)
}

func newFilterPlan(p *algos.Problem, newFilter func() filter) *filterPlan {
	taps := signal.HalfStep(p.Channels[0].Wavelet)
	floats.Scale(0.5, taps.Values)
	plan := &filterPlan{samples: p.Axis.N, relative: !p.HasBackground, wavelet: lanes.Convolution(p.Axis.N, taps), newFilter: newFilter}
	if p.Channels[0].Varying != nil {
		plan.warnings = append(plan.warnings, "this method takes one wavelet, so it uses the mean of those that change with time")
	}
	return plan
}

func (p *filterPlan) Halo() int          { return 0 }
func (p *filterPlan) Warnings() []string { return p.warnings }

func (p *filterPlan) NewWorker() algos.Worker {
	n := p.samples
	return &batch{plan: p, filter: p.newFilter(), data: make(lanes.Rows, n), background: make(lanes.Rows, n), update: make(lanes.Rows, n), steps: make(lanes.Rows, n)}
}

// A batch is a worker, and the kernel.Lanes traces that it has in hand.
type batch struct {
	plan   *filterPlan
	filter filter

	data, background, update lanes.Rows
	steps                    lanes.Rows // workspace of addSynthetic

	result   *algos.Result
	block    *algos.Block
	from, to int // the traces of the block
}

// Invert implements algos.Worker.
func (b *batch) Invert(ctx context.Context, r *algos.Result, block *algos.Block) error {
	count, n := block.Data[0].Len(), b.plan.samples
	b.result, b.block = r, block
	r.Ln[model.Zp].Resize(count, n)
	modelled := r.Wants("synthetic", "residual")
	if modelled {
		r.Synthetic = slices.Grow(r.Synthetic[:0], 1)[:1]
		r.Synthetic[0].Resize(count, n)
	}
	for b.from = 0; b.from < count; b.from = b.to {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.to = min(count, b.from+kernel.Lanes)
		kernel.ToLanes(b.data, 1, b.part(block.Data[0]), n)
		if !b.plan.relative {
			kernel.ToLanes(b.background, 1, b.part(block.Background[model.Zp]), n)
		}
		b.filter(b)
		b.mute(b.update)
		lanes.AddScaled(b.update, 1, b.background)
		kernel.FromLanes(b.part(r.Ln[model.Zp]), n, b.update, 1)
		if modelled {
			clear(b.data)
			b.addSynthetic(b.data, 1, b.update)
			kernel.FromLanes(b.part(r.Synthetic[0]), n, b.data, 1)
		}
	}
	if b.plan.finish != nil {
		b.plan.finish(r)
	}
	return nil
}

// part returns the batch's traces among those of a block.
func (b *batch) part(t model.Traces) []float32 { return t.Data[b.from*t.Samples : b.to*t.Samples] }

// live returns the samples between the mutes of one lane.
func (b *batch) live(lane int) model.Span {
	if b.from+lane >= b.to {
		return model.Span{}
	}
	return b.block.Live[0][b.from+lane]
}

// mute zeroes x wherever its trace holds no data.
func (b *batch) mute(x lanes.Rows) {
	zero := func(lane, from, to int) {
		for j := from; j < to; j++ {
			x[j][lane] = 0
		}
	}
	for lane := range b.to - b.from {
		live := b.live(lane)
		zero(lane, 0, live.From)
		zero(lane, live.To, len(x))
	}
	for _, gap := range b.block.Gaps {
		if gap.Channel == 0 && b.from <= gap.Trace && gap.Trace < b.to {
			zero(gap.Trace-b.from, gap.From, gap.To)
		}
	}
}

// addSynthetic adds sign·½ W D ln to dst, and mutes the sum.
func (b *batch) addSynthetic(dst lanes.Rows, sign float32, ln lanes.Rows) {
	upper, lower := kernel.Flat(ln[:len(ln)-1]), kernel.Flat(ln[1:])
	if sign < 0 {
		upper, lower = lower, upper
	}
	kernel.Axpy(kernel.Flat(b.steps[:len(ln)-1]), -1, upper, lower)
	b.plan.wavelet.MulAdd(dst, b.steps)
	b.mute(dst)
}

// filterOutputs lists what every filter writes, and then its own outputs.
func filterOutputs(own ...string) []string {
	return append([]string{"zp", "reflectivity", "background", "synthetic", "residual"}, own...)
}
