package prestack

import (
	"context"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/internal/kernel"
	"invertty/model"
)

type weightedWorker struct {
	plan      *weightedPlan
	shaper    shaper
	separator *separator
	modeller  *modeller
	integrate [3]algos.Worker

	background, spare, contrasts [3]model.Traces
	lnGamma                      model.Traces   // of the background
	posed                        [3]algos.Block // each contrast as a post-stack trace
	integrated                   algos.Result
}

func (w *weightedPlan) newWorker() *weightedWorker {
	worker := &weightedWorker{
		plan: w, shaper: shaper{shaping: w.shaping},
		separator: w.newSeparator(w.weights, avo.Normal{}), modeller: w.newModeller(w.wavelets),
	}
	for k, plan := range w.integrate {
		if plan != nil {
			worker.integrate[k] = plan.NewWorker()
		}
		worker.posed[k] = algos.Block{Data: make([]model.Traces, 1), Live: make([][]model.Span, 1)}
	}
	return worker
}

// Invert implements algos.Worker.
func (w *weightedWorker) Invert(ctx context.Context, r *algos.Result, b *algos.Block) error {
	w.stack(r, b)
	for k, worker := range w.integrate {
		if worker == nil {
			r.Ln[k].Resize(len(b.Bins), w.plan.problem.Axis.N)
			copy(r.Ln[k].Data, w.posed[k].Background[0].Data)
			continue
		}
		w.integrated.Ln[0] = r.Ln[k]
		if err := worker.Invert(ctx, &w.integrated, &w.posed[k]); err != nil {
			return err
		}
		r.Ln[k] = w.integrated.Ln[0]
	}
	kernel.Axpy(r.Ln[model.Zs].Data, 1, r.Ln[model.Zp].Data, r.Ln[model.Zs].Data)
	if terms := w.plan.terms; terms.Count == 2 {
		rho, ratio := r.Ln[model.Rho].Data, float32(terms.DensityRatio)
		kernel.Axpy(rho, -1, w.background[model.Zp].Data, r.Ln[model.Zp].Data)
		kernel.Axpy(rho, ratio, rho, w.background[model.Rho].Data)
	}
	if r.Wants("synthetic", "residual") {
		r.Synthetic = w.modeller.model(r.Synthetic, r.Ln, w.background, b)
	}
	return nil
}

// stack makes the block's contrasts, writes the attributes that are wanted, and
// poses the contrasts for integration.
func (w *weightedWorker) stack(r *algos.Result, b *algos.Block) {
	count, n, terms := len(b.Bins), w.plan.problem.Axis.N, w.plan.terms
	data := w.shaper.shape(b.Data)
	w.background = w.plan.background(&w.spare, b)
	for k := range w.posed {
		w.contrasts[k].Resize(count, n)
		posed := &w.posed[k]
		posed.Bins, posed.WellDistance, posed.Background[0] = b.Bins, b.WellDistance, w.background[k]
		posed.Data[0], posed.Live[0], posed.Gaps = w.contrasts[k], posed.Live[0][:0], posed.Gaps[:0]
	}
	w.lnGamma.Resize(count, n)
	kernel.Axpy(w.lnGamma.Data, -1, w.background[model.Zp].Data, w.background[model.Zs].Data)
	w.posed[model.Zs].Background[0] = w.lnGamma
	for i := range count {
		w.separator.visit(w.background, i)
		w.separator.separate(w.contrasts, data, b, i)
		if terms.Count == 2 {
			kernel.Scale(w.contrasts[2].Trace(i), float32(terms.DensityRatio), w.contrasts[0].Trace(i))
		}
		for _, a := range w.plan.attributes {
			if out := r.Output(a.Name, count, n); out != nil {
				w.attribute(out.Trace(i), a, i)
			}
		}
		kernel.Axpy(w.contrasts[1].Trace(i), -1, w.contrasts[0].Trace(i), w.contrasts[1].Trace(i))
		for k := range terms.Count {
			addLive(&w.posed[k], w.separator.known[min(k, 1)])
			// A post-stack trace holds half the contrast.
			trace := w.contrasts[k].Trace(i)
			kernel.Scale(trace, 0.5, trace)
			mute(trace, &w.posed[k], 0, i)
		}
	}
}

func (w *weightedWorker) attribute(dst []float32, a avo.Attribute, trace int) {
	di, dj, drho := w.contrasts[0].Trace(trace), w.contrasts[1].Trace(trace), w.contrasts[2].Trace(trace)
	if row := a.Row(leastGamma); row == a.Row(mostGamma) {
		kernel.Scale(dst, float32(row[0]), di)
		kernel.Axpy(dst, float32(row[1]), dj, dst)
		kernel.Axpy(dst, float32(row[2]), drho, dst)
		return
	}
	for j, gamma := range w.separator.gamma {
		row := a.Row(float64(gamma))
		dst[j] = float32(row[0])*di[j] + float32(row[1])*dj[j] + float32(row[2])*drho[j]
	}
}

// addLive adds a trace to a one-channel block's Live and Gaps.
func addLive(b *algos.Block, known []bool) {
	var live model.Span
	for at := 0; at < len(known); {
		length := slices.Index(known[at:], !known[at])
		if length < 0 {
			length = len(known) - at
		}
		if known[at] && live.Len() > 0 {
			b.Gaps = append(b.Gaps, algos.Gap{Trace: len(b.Live[0]), Span: model.Span{From: live.To, To: at}})
			live.To = at + length
		} else if known[at] {
			live = model.Span{From: at, To: at + length}
		}
		at += length
	}
	b.Live[0] = append(b.Live[0], live)
}
