package prestack

import (
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/model"
)

// GLI returns the non-linear inversion of Larsen (1999, 2.4), for the one
// interface that a horizon marks. At each bin it picks every channel there and
// fits exact coefficients, starting from the background on both sides. The
// volumes hold the two layers above and below the horizon, and the background
// elsewhere.
func GLI() *algos.Method {
	return &algos.Method{
		Name:    "gli",
		Summary: "fits exact Zoeppritz amplitudes at one horizon, for the layers above and below",
		Needs:   algos.Needs{PreStack: true, Background: true, Horizon: true},
		Params: []algos.Param{
			{Name: "horizon", Kind: algos.Integer, Min: 1, Max: 1000, Default: &algos.Value{Number: 1},
				Help: "which horizon marks the interface, counted from the top"},
			{Name: "hold", Kind: algos.Choice, Choices: []string{"vp1", "upper", "upper-and-density"}, Default: &algos.Value{Choice: "vp1"},
				Help: "what the fit holds: the upper Vp, both upper velocities, or those and the density ratio"},
			{Name: "solver", Kind: algos.Choice, Choices: []string{"svd", "marquardt"}, Default: &algos.Value{Choice: "svd"},
				Help: "truncated SVD leaves what the picks barely see at the background; Levenberg-Marquardt fits it all"},
			{Name: "truncate", Min: 1e-5, Max: 0.9, Log: true, Default: &algos.Value{Number: 0.03},
				Help: "for solver svd, the least singular value kept, as a fraction of the largest"},
			{Name: "bound", Min: 1.01, Max: 5, Default: &algos.Value{Number: 1.6},
				Help: "each unknown stays within this factor of the background"},
			{Name: "thickness_ms", Unit: "ms", Min: 1, Max: 1000, Default: &algos.Value{Number: 20},
				Help: "how thick each of the two layers is drawn"},
		},
		Outputs: slices.Concat(quantityNames(), gliOutputs(), []string{"background"}),
		Plan:    planGLI,
	}
}

// gliOutputs are constant across the two layers, and 0 elsewhere.
func gliOutputs() []string { return []string{"di", "dj", "drho", "misfit"} }

type gliPlan struct {
	*geometry
	*shaping
	gli       avo.GLI
	horizon   int
	thickness float64
}

func planGLI(_ context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
	shaping, err := zeroPhaseWavelet(p)
	if err != nil {
		return nil, err
	}
	g := &gliPlan{
		geometry: newGeometry(p, avo.Terms{Count: 3}, 0), shaping: shaping,
		horizon: int(v["horizon"].Number) - 1, thickness: v["thickness_ms"].Number / 1000,
		gli: avo.GLI{Bound: v["bound"].Number, Free: map[string][]avo.Unknown{
			"vp1":               {avo.UpperVs, avo.LowerVp, avo.LowerVs, avo.DensityRatio},
			"upper":             {avo.LowerVp, avo.LowerVs, avo.DensityRatio},
			"upper-and-density": {avo.LowerVp, avo.LowerVs},
		}[v["hold"].Choice]},
	}
	if v["solver"].Choice == "svd" {
		g.gli.Truncate = v["truncate"].Number
	}
	if len(p.Channels) < len(g.gli.Free) {
		return nil, fmt.Errorf("%d stacks cannot fix %d unknowns: add stacks, or hold more with method.hold", len(p.Channels), len(g.gli.Free))
	}
	return g, nil
}

func (g *gliPlan) Halo() int { return 0 }

func (g *gliPlan) Warnings() []string {
	return append(g.limits(slices.Contains(g.gli.Free, avo.DensityRatio)),
		"Amplitudes fix only ratios, so the two layers' mean Vp and density are the background's. The horizon is taken for one isolated interface: "+
			"thin beds bias the result, and a bin with too few live picks keeps the background.")
}

func (g *gliPlan) NewWorker() algos.Worker { return &gliWorker{g, shaper{shaping: g.shaping}} }

type gliWorker struct {
	*gliPlan
	shaper shaper
}

// Invert implements algos.Worker.
func (w *gliWorker) Invert(ctx context.Context, r *algos.Result, b *algos.Block) error {
	if w.horizon >= len(b.Horizons) {
		return fmt.Errorf("method.horizon is %d, but the session has %d horizons", w.horizon+1, len(b.Horizons))
	}
	axis := w.problem.Axis
	for k := range r.Ln {
		r.Ln[k].Resize(len(b.Bins), axis.N)
		copy(r.Ln[k].Data, b.Background[k].Data)
	}
	var own []*model.Traces
	for _, name := range gliOutputs() {
		out := r.Output(name, len(b.Bins), axis.N)
		if own = append(own, out); out != nil {
			clear(out.Data)
		}
	}
	data := w.shaper.shape(b.Data)
	for i, time := range b.Horizons[w.horizon] {
		if err := ctx.Err(); err != nil {
			return err
		}
		t := float64(time)
		j := axis.Nearest(t)
		picks := w.pick(data, b, i, t)
		if len(picks) < len(w.gli.Free) {
			continue
		}
		start := rock.FromLn([3]float64{float64(r.Ln[0].Trace(i)[j]), float64(r.Ln[1].Trace(i)[j]), float64(r.Ln[2].Trace(i)[j])})
		fit, err := w.gli.Fit(avo.Interface{Upper: start, Lower: start}, picks)
		if err != nil {
			return err
		}
		fit.Interface = centred(fit.Interface, start)
		w.draw(r, own, i, t, fit)
	}
	return nil
}

// centred scales an interface, which leaves its amplitudes as they are, until
// its layers straddle the Vp and density of a smooth background.
func centred(f avo.Interface, background rock.Layer) avo.Interface {
	velocity, density := background.Vp/math.Sqrt(f.Upper.Vp*f.Lower.Vp), background.Rho/math.Sqrt(f.Upper.Rho*f.Lower.Rho)
	for _, l := range []*rock.Layer{&f.Upper, &f.Lower} {
		*l = rock.Layer{Vp: velocity * l.Vp, Vs: velocity * l.Vs, Rho: density * l.Rho}
	}
	return f
}

// pick returns the amplitudes of the channels that are live at a time.
func (w *gliWorker) pick(data []model.Traces, b *algos.Block, trace int, t float64) (picks []avo.Pick) {
	const reach = 16 // samples, for interpolation
	axis := w.problem.Axis
	if !(t >= axis.Start && t <= axis.End()) {
		return nil
	}
	j := axis.Nearest(t)
	around := model.Span{From: j - reach, To: j + reach + 1}.Intersect(model.Span{To: axis.N})
	reader := signal.NewResampler(axis.Slice(around), []float64{t}, signal.Zero)
	for c, channel := range w.problem.Channels {
		inGap := slices.ContainsFunc(b.Gaps, func(g algos.Gap) bool { return g.Channel == c && g.Trace == trace && g.Has(j) })
		if angles := anglesAt(channel, j); len(angles) > 0 && b.Live[c][trace].Has(j) && !inGap {
			var amplitude [1]float32
			reader.Apply(amplitude[:], data[c].Trace(trace)[around.From:around.To])
			picks = append(picks, avo.Pick{Mode: channel.Mode, Angles: angles, Mean: true, Amplitude: float64(amplitude[0])})
		}
	}
	return picks
}

// draw writes one fit into the volumes.
func (w *gliWorker) draw(r *algos.Result, own []*model.Traces, trace int, t float64, fit avo.Fit) {
	axis := w.problem.Axis
	contrasts, upper, lower := fit.Interface.Contrasts(), fit.Interface.Upper.Ln(), fit.Interface.Lower.Ln()
	values := append(contrasts[:], fit.Misfit)
	span := axis.Between(t-w.thickness, t+w.thickness)
	for j := span.From; j < span.To; j++ {
		ln := upper
		if axis.At(j) >= t {
			ln = lower
		}
		for k := range ln {
			r.Ln[k].Trace(trace)[j] = float32(ln[k])
		}
		for k, out := range own {
			if out != nil {
				out.Trace(trace)[j] = float32(values[k])
			}
		}
	}
}
