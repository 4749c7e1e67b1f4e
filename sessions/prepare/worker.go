package prepare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/rock"
	"invertty/internal/kernel"
	"invertty/model"
	"invertty/model/segy"
)

// A Batch is the outputs at some bins, within the window.
type Batch struct {
	Ranks []int // of each bin in an output, rising
	// Headers is the first input's trace header at each bin.
	Headers []segy.Header
	// Volumes is, by output, Output.Fold traces for each bin.
	Volumes []model.Traces
	Tally   Tally
}

// A Tally counts what held no data. The background is returned there.
type Tally struct {
	Bins           int `json:"bins"`
	DeadBins       int `json:"dead_bins"`       // with no live sample in the window
	MutedSamples   int `json:"muted_samples"`   // above or below the data, in the other bins
	InvalidSamples int `json:"invalid_samples"` // NaN or infinite in the input
}

// Add adds another tally.
func (t *Tally) Add(u Tally) {
	t.Bins += u.Bins
	t.DeadBins += u.DeadBins
	t.MutedSamples += u.MutedSamples
	t.InvalidSamples += u.InvalidSamples
}

// A Worker inverts one block at a time, and reuses its memory between them.
type Worker struct {
	job     *Job
	outputs []Output
	makers  []maker // by output

	reader   *reader
	backdrop backdrop
	method   algos.Worker

	piece  piece
	block  algos.Block
	result algos.Result
	batch  Batch
}

// A maker fills dst, within the window, from one trace and one channel of the
// worker's block.
type maker func(dst []float32, slot, channel int)

// NewWorker returns a worker that makes the given outputs.
func (j *Job) NewWorker(outputs []Output) *Worker {
	w := &Worker{
		job: j, outputs: outputs,
		reader: j.Wavelets.feed.newReader(), backdrop: j.posed.newBackdrop(), method: j.plan.NewWorker(),
	}
	for _, o := range outputs {
		w.result.Want = append(w.result.Want, o.Name)
		w.makers = append(w.makers, w.makerOf(o.Name))
	}
	w.batch.Volumes = make([]model.Traces, len(outputs))
	return w
}

// Invert inverts one block of the whole volume, counted from 0. The batch is
// good until the next call.
func (w *Worker) Invert(ctx context.Context, block int) (*Batch, error) {
	w.piece.load(w.job.blocks, block)
	return w.invert(ctx, w.piece)
}

func (w *Worker) invert(ctx context.Context, p piece) (*Batch, error) {
	if err := w.reader.read(ctx, &w.block, p.bins); err != nil {
		return nil, err
	}
	if err := w.backdrop(ctx, &w.block); err != nil {
		return nil, err
	}
	if w.job.blocks.halo > 0 || w.job.Method.Needs.Horizon {
		w.job.posed.addHorizons(&w.block, p.bins)
	}
	if err := w.method.Invert(ctx, &w.result, &w.block); err != nil {
		return nil, fmt.Errorf("%s: %w", w.job.Method.Name, err)
	}
	w.restoreBackground(p.keep)
	return &w.batch, w.collect(p)
}

// restoreBackground returns the background wherever no channel has data.
func (w *Worker) restoreBackground(slots []int) {
	b, samples := &w.block, w.job.Inputs.Axis.N
	restore := func(slot int, span model.Span) {
		for p := range w.job.posed.properties {
			if dst := w.result.Ln[p].Trace(slot)[span.From:span.To]; b.Background[p].Len() > 0 {
				copy(dst, b.Background[p].Trace(slot)[span.From:])
			} else {
				clear(dst)
			}
		}
	}
	for _, slot := range slots {
		live := liveSpan(b, slot)
		restore(slot, model.Span{To: live.From})
		restore(slot, model.Span{From: live.To, To: samples})
	}
	if len(b.Data) == 1 {
		for _, gap := range b.Gaps {
			restore(gap.Trace, gap.Span)
		}
	}
}

func (w *Worker) collect(p piece) error {
	in, batch := w.job.Inputs, &w.batch
	batch.Ranks, batch.Headers, batch.Tally = batch.Ranks[:0], batch.Headers[:0], Tally{Bins: len(p.keep)}
	for _, slot := range p.keep {
		batch.Ranks = append(batch.Ranks, in.order.rank(p.bins[slot]))
		batch.Headers = append(batch.Headers, w.reader.headers[slot])
		batch.Tally.InvalidSamples += w.reader.invalid[slot]
		if live := liveSpan(&w.block, slot).Intersect(in.Window).Len(); live == 0 {
			batch.Tally.DeadBins++
		} else {
			batch.Tally.MutedSamples += in.Window.Len() - live
		}
	}
	for i, o := range w.outputs {
		volume := &batch.Volumes[i]
		volume.Resize(len(p.keep)*o.Fold, in.Window.Len())
		own := w.result.Own[o.Name]
		for k := range volume.Len() {
			dst, slot := volume.Trace(k), p.keep[k/o.Fold]
			if own != nil {
				copy(dst, w.window(*own, slot))
			} else {
				w.makers[i](dst, slot, k%o.Fold)
			}
			if !kernel.Finite(dst) {
				return fmt.Errorf("%s gave a value of %s that is not a number at %s; check the scale and the wavelet",
					w.job.Method.Name, o.Name, in.Survey.Name(w.block.Bins[slot]))
			}
		}
	}
	return nil
}

// window returns the wanted samples of a trace, or nil if there are no traces.
func (w *Worker) window(traces model.Traces, slot int) []float32 {
	if traces.Len() == 0 {
		return nil
	}
	return traces.Trace(slot)[w.job.Inputs.Window.From:w.job.Inputs.Window.To]
}

// makerOf returns the maker of an output that the method does not make itself.
func (w *Worker) makerOf(name string) maker {
	if p := slices.Index(backgrounds[:], name); p >= 0 {
		return func(dst []float32, slot, _ int) { kernel.Exp(dst, w.window(w.block.Background[p], slot)) }
	}
	if q, ok := rock.QuantityNamed(name); ok {
		ln := &w.result.Ln
		return func(dst []float32, slot, _ int) {
			q.Fill(dst, [3][]float32{w.window(ln[0], slot), w.window(ln[1], slot), w.window(ln[2], slot)})
		}
	}
	switch name {
	case "reflectivity":
		return w.reflectivity
	case "synthetic":
		return w.synthetic
	case "residual":
		return w.residual
	}
	// The method lists an output and does not make it: collect reports that.
	return func(dst []float32, _, _ int) { dst[0] = float32(math.NaN()) }
}

// reflectivity is ½ d ln Zp, as the mean of the reflections just above and
// below each sample, so that it is not shifted by half a sample.
func (w *Worker) reflectivity(dst []float32, slot, _ int) {
	ln := w.result.Ln[model.Zp].Trace(slot)
	for k := range dst {
		i := w.job.Inputs.Window.From + k
		dst[k] = (ln[min(i+1, len(ln)-1)] - ln[max(i-1, 0)]) / 4
	}
}

// synthetic is in the input's own amplitudes and polarity, and muted like it.
func (w *Worker) synthetic(dst []float32, slot, channel int) {
	copy(dst, w.window(w.result.Synthetic[channel], slot))
	w.asRecorded(dst, slot, channel)
}

func (w *Worker) residual(dst []float32, slot, channel int) {
	kernel.Axpy(dst, -1, w.window(w.result.Synthetic[channel], slot), w.window(w.block.Data[channel], slot))
	w.asRecorded(dst, slot, channel)
}

func (w *Worker) asRecorded(dst []float32, slot, channel int) {
	kernel.Scale(dst, float32(1/w.reader.gains[channel]), dst)
	window := w.job.Inputs.Window
	mute := func(span model.Span) {
		if span = span.Intersect(window); span.Len() > 0 {
			clear(dst[span.From-window.From : span.To-window.From])
		}
	}
	live := w.block.Live[channel][slot]
	mute(model.Span{To: live.From})
	mute(model.Span{From: live.To, To: window.To})
	for _, gap := range gapsOf(&w.block, channel, slot) {
		mute(gap)
	}
}
