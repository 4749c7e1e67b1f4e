package prestack

import (
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/poststack"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// ElasticImpedance returns the method of Priezzhev and Scollard (2012, equation
// 8): invert each angle as a stack, then solve at each sample
//
//	ln EI(θ) = (1 + tan²θ) ln Vp − 8γ² sin²θ ln Vs + (1 − 4γ² sin²θ) ln ρ
//
// which is twice the channel's row, so any mode can take part. Both steps work
// on departures from the background, so that γ and θ may change with time.
func ElasticImpedance() *algos.Method {
	return &algos.Method{
		Name:    "elastic-impedance",
		Summary: "inverts each angle as a stack, then solves those for Zp, Zs and density",
		Needs:   algos.Needs{PreStack: true},
		Params: slices.Concat([]algos.Param{
			{Name: "inversion", Kind: algos.Choice, Choices: []string{"one-step", "whitening"}, Default: &algos.Value{Choice: "one-step"},
				Help: "the method that inverts each angle"},
			{Name: "damping", Min: 1e-6, Max: 100, Log: true,
				Help: "holds Zs and density to their trends against Zp where the angles say little"},
			vpvsParam(),
		}, byAngle(nil).params()),
		Outputs: append(quantityNames(), "background", "synthetic", "residual"),
		Tune:    tuneElastic,
		Plan: func(ctx context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
			e, err := newElastic(p, v)
			if err != nil {
				return nil, err
			}
			e.damp(v["damping"].Number)
			e.invert, err = byAngle(v).plan(ctx, e.angleProblem(), v)
			return e, err
		},
	}
}

func byAngle(v algos.Values) borrowed {
	method := poststack.OneStep()
	if v["inversion"].Choice == "whitening" {
		method = poststack.Whitening()
	}
	return borrowed{method: method, role: "inverting each angle"}
}

type elasticPlan struct {
	*geometry
	*shaping
	wavelets []*kernel.Matrix[float32]
	prior    avo.Normal
	invert   algos.Plan
}

func newElastic(p *algos.Problem, v algos.Values) (*elasticPlan, error) {
	shaping, err := sharedWavelet(p)
	if err != nil {
		return nil, err
	}
	return &elasticPlan{geometry: newGeometry(p, avo.Terms{Count: 3}, v["vpvs"].Number), shaping: shaping, wavelets: convolutions(p)}, nil
}

// damp penalises departures from the background's Vp/Vs and from Gardner's law.
// In rocks the second are about a third the size of the first.
func (e *elasticPlan) damp(damping float64) {
	e.prior = avo.Normal{}
	if hasPP(e.problem) {
		e.prior.Add(avo.Row{-1, 1, 0}, damping)
		e.prior.Add(avo.Row{-0.2, 0, 1}, 9*damping)
	} else {
		e.prior.Add(avo.Row{0, -0.15, 1}, 9*damping)
	}
}

// tuneElastic settles the stabiliser from the seismic, and then the damping.
// The stabiliser is noise over signal power, and half of it is the damping for
// a Vp/Vs that varies 0.7 times as much as Zp. Errors that differ from angle to
// angle need more, which only wells can show.
func tuneElastic(ctx context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
	e, err := newElastic(p, v)
	if err != nil {
		return nil, err
	}
	angle := e.angleProblem()
	notes, err := byAngle(v).tune(ctx, angle, v)
	if err != nil || v.Has("damping") {
		return notes, err
	}
	if e.invert, err = byAngle(v).plan(ctx, angle, v); err != nil {
		return nil, err
	}
	best, source := max(1e-6, v["a"].Number/2), "half the stabiliser"
	least := math.Inf(1)
	for damping := best; damping <= 100; damping *= 3 {
		e.damp(damping)
		misfit, err := e.errorAtWells(ctx)
		if err != nil {
			return nil, err
		}
		if misfit > 0 && misfit < 0.99*least {
			best, least, source = damping, misfit, "the least error at the wells"
		}
	}
	return append(notes, fmt.Sprintf("Damping %g is %s.", v.Settle("damping", algos.Value{Number: best}).Number, source)), nil
}

// errorAtWells returns the error in ln Zp and ln Zs at the wells that measured
// shear, or 0 if it cannot be told.
func (e *elasticPlan) errorAtWells(ctx context.Context) (misfit float64, err error) {
	worker, r := e.NewWorker(), new(algos.Result)
	for _, well := range e.problem.Wells {
		span := well.Tied.Intersect(e.problem.Window)
		if well.Logs.Predicted[model.Zs] || !e.problem.HasBackground {
			continue
		}
		if err := worker.Invert(ctx, r, well.Block); err != nil {
			return 0, err
		}
		for k, ln := range r.Ln[:model.Rho] {
			misfit = math.Hypot(misfit, signal.RMSDifference(ln.Float64(0)[span.From:span.To], well.Logs.Ln[k][span.From:span.To]))
		}
	}
	return misfit, nil
}

// angleProblem poses the inversion of one angle, about no background.
func (e *elasticPlan) angleProblem() *algos.Problem {
	p := &algos.Problem{Axis: e.problem.Axis, Window: e.problem.Window, HighCut: e.problem.HighCut, Grid: e.problem.Grid}
	p.Channels = []algos.Channel{{Name: "each angle", Mode: model.PP, Wavelet: e.wavelet}}
	for _, b := range e.problem.Patches {
		s := shaper{shaping: e.shaping}
		data := s.shape(b.Data)
		for c := 0; c < len(data); c += 1 + len(data)/8 {
			p.Patches = append(p.Patches, oneChannel(new(algos.Block), b, data, c))
		}
	}
	return p
}

// oneChannel makes dst the post-stack block of one channel of b, with other data.
func oneChannel(dst, b *algos.Block, data []model.Traces, channel int) *algos.Block {
	dst.Bins, dst.Data, dst.Live, dst.Gaps = b.Bins, data[channel:][:1], b.Live[channel:][:1], dst.Gaps[:0]
	for _, gap := range b.Gaps {
		if gap.Channel == channel {
			dst.Gaps = append(dst.Gaps, algos.Gap{Trace: gap.Trace, Span: gap.Span})
		}
	}
	return dst
}

func (e *elasticPlan) Halo() int { return 0 }

func (e *elasticPlan) Warnings() []string {
	separates := e.separatesThree()
	warnings := e.limits(separates)
	if !separates {
		warnings = append(warnings, "Density needs three independent inputs, one of them PP: here it only follows its trend, and is not a result.")
	}
	return warnings
}

func (e *elasticPlan) NewWorker() algos.Worker {
	weights := slices.Repeat([]float32{1}, len(e.wavelets))
	return &elasticWorker{
		plan: e, shaper: shaper{shaping: e.shaping}, invert: e.invert.NewWorker(),
		separator: e.newSeparator(weights, e.prior), modeller: e.newModeller(e.wavelets),
	}
}

type elasticWorker struct {
	plan      *elasticPlan
	shaper    shaper
	separator *separator
	modeller  *modeller
	invert    algos.Worker

	spare    [3]model.Traces
	residual []model.Traces // what the background leaves of each channel; then half its ln EI
	angle    algos.Block
	inverted algos.Result
}

// Invert implements algos.Worker.
func (w *elasticWorker) Invert(ctx context.Context, r *algos.Result, b *algos.Block) error {
	background := w.plan.background(&w.spare, b)
	w.residual = w.modeller.model(w.residual, background, background, b)
	for c, residual := range w.residual {
		kernel.Axpy(residual.Data, -1, residual.Data, b.Data[c].Data)
	}
	shaped := w.shaper.shape(w.residual)
	for c := range shaped {
		if err := w.invert.Invert(ctx, &w.inverted, oneChannel(&w.angle, b, shaped, c)); err != nil {
			return err
		}
		kernel.Scale(w.residual[c].Data, 0.5, w.inverted.Ln[0].Data)
	}
	for k := range r.Ln {
		r.Ln[k].Resize(len(b.Bins), w.plan.problem.Axis.N)
	}
	for i := range b.Bins {
		w.separator.visit(background, i)
		w.separator.separate(r.Ln, w.residual, b, i)
	}
	for k, ln := range r.Ln {
		kernel.Axpy(ln.Data, 1, background[k].Data, ln.Data)
	}
	if r.Wants("synthetic", "residual") {
		r.Synthetic = w.modeller.model(r.Synthetic, r.Ln, background, b)
	}
	return nil
}
