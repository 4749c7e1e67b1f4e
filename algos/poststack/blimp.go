package poststack

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// BLIMP is the band-limited impedance of Ferguson and Margrave (1996): the
// trace, integrated within its band and scaled to the power of the logs there,
// on top of the detrended, low-passed and retrended background. The data's own
// scale has no effect.
//
// The sum is taken before the exponential, not after it. That is the same to
// first order, but keeps contrasts in proportion to the impedance around them,
// and the impedance positive.
func BLIMP() *algos.Method {
	return &algos.Method{
		Name:    "blimp",
		Summary: "band-limited impedance: the integrated trace, scaled to the logs, on the background",
		Needs:   algos.Needs{Background: true},
		Params: []algos.Param{
			lowCutParam(),
			highCutParam(),
			{Name: "rolloff_hz", Unit: "Hz", Min: 0.5, Max: 20, Default: &algos.Value{Number: 3}, Help: "width of the Gaussian roll-off of every filter"},
			{Name: "balance", Kind: algos.Choice, Choices: []string{"survey", "trace"}, Default: &algos.Value{Choice: "survey"},
				Help: "one scalar for the survey keeps bright spots; one for each trace, as published, evens them out"},
			{Name: "gardner_a", Min: 0.001, Max: 10, Log: true, Advanced: true, Help: "a of density = a·Vp^b, for the vp output"},
			{Name: "gardner_b", Max: 1, Advanced: true, Help: "b of density = a·Vp^b, for the vp output"},
		},
		Outputs: filterOutputs("vp"),
		Tune: func(_ context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
			return slices.Concat(settleLowCut(p, v), settleHighCut(p, v), settleGardner(p, v)), nil
		},
		Plan: planBLIMP,
	}
}

// settleGardner fits the law to the wells that have a density log.
func settleGardner(p *algos.Problem, v algos.Values) (notes []string) {
	var vp, rho []float64
	for _, w := range p.Wells {
		for j := w.Logs.Logged.From; j < w.Logs.Logged.To && !w.Logs.Predicted[model.Rho]; j++ {
			density := math.Exp(w.Logs.Ln[model.Rho][j])
			vp, rho = append(vp, math.Exp(w.Logs.Ln[model.Zp][j])/density), append(rho, density)
		}
	}
	law, fitted := rock.FitGardner(vp, rho)
	source := "fitted to the wells"
	if v.Has("gardner_a") != v.Has("gardner_b") || !fitted { // half a fit goes with no other half
		law, source = rock.GeneralGardner(), "Gardner's general law"
	}
	if v.Has("gardner_a") && v.Has("gardner_b") {
		return nil
	}
	a, b := v.Settle("gardner_a", algos.Value{Number: law.A}), v.Settle("gardner_b", algos.Value{Number: law.B})
	return []string{fmt.Sprintf("density = %.3g·Vp^%.3g, for vp: %s", a.Number, b.Number, source)}
}

func planBLIMP(_ context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
	d := newDesign(p)
	low, high, err := passBand(d, v)
	if err != nil {
		return nil, err
	}
	below := func(cut, hz float64) float64 {
		beyond := max(0, hz-cut) / v["rolloff_hz"].Number
		return math.Exp(-beyond * beyond)
	}
	mean := d.meanLevel()
	// The seismic fills what the background lacks after both of its filters.
	integrate := d.Operator(func(k int, hz float64) complex128 {
		band := below(high, hz) * (1 - below(low, hz)*signal.LowPassGain(hz, max(low, p.HighCut)))
		return complex(band/mean, 0) * d.integrator(k)
	})
	logs, traces := matchLogs(p, d, integrate)
	if logs > 0 && traces > 0 {
		floats.Scale(logs/traces, integrate.Values)
	}
	var level float64
	if v["balance"].Choice == "trace" {
		level = typicalLevel(p, integrate)
	}
	operator, excess := lanes.Convolution(p.Axis.N, integrate), d.HighPass(func(hz float64) float64 { return below(low, hz) })
	plan := newFilterPlan(p, func() filter {
		addExcess := excess.NewAdder()
		return func(b *batch) {
			operator.Mul(b.update, b.data)
			if level > 0 {
				b.balance(b.update, p.Window, level)
			}
			addExcess(b.update, -1, b.background)
		}
	})
	if logs == 0 || traces == 0 {
		plan.warnings = append(plan.warnings, "blimp has no log to scale to, so the size of its contrasts rests on the seismic's scale")
	}
	law := rock.Gardner{A: v["gardner_a"].Number, B: v["gardner_b"].Number}
	plan.finish = func(r *algos.Result) { convertToVp(r, law) }
	return plan, nil
}

// typicalLevel returns the RMS in the window, after an operator, of the traces
// at the wells, or of one in each patch if there is no well.
func typicalLevel(p *algos.Problem, operator signal.Taps) float64 {
	var blocks []*algos.Block
	for _, w := range p.Wells {
		blocks = append(blocks, w.Block)
	}
	if blocks == nil {
		blocks = p.Patches
	}
	var samples []float64
	filtered := make([]float64, p.Axis.N)
	for _, block := range blocks {
		operator.Convolve(filtered, block.Data[0].Float64(0))
		live := block.Live[0][0].Intersect(p.Window)
		samples = append(samples, filtered[live.From:live.To]...)
	}
	return signal.RMS(samples)
}

// balance scales each trace of x to an RMS of level over its live part of a window.
func (b *batch) balance(x lanes.Rows, window model.Span, level float64) {
	b.mute(x)
	var scale, square kernel.Row[float32]
	for j := window.From; j < window.To; j++ {
		kernel.Mul(square[:], x[j][:], x[j][:])
		kernel.Axpy(scale[:], 1, square[:], scale[:])
	}
	for lane, energy := range scale {
		if energy > 0 {
			scale[lane] = float32(level * math.Sqrt(float64(b.live(lane).Intersect(window).Len())/float64(energy)))
		}
	}
	for j := range x {
		kernel.Mul(x[j][:], x[j][:], scale[:])
	}
}

// convertToVp writes the vp output: Zp = a·Vp^(1+b).
func convertToVp(r *algos.Result, law rock.Gardner) {
	ln := r.Ln[model.Zp]
	if vp := r.Output("vp", ln.Len(), ln.Samples); vp != nil {
		kernel.Scale(vp.Data, float32(1/(1+law.B)), ln.Data)
		kernel.Exp(vp.Data, vp.Data)
		kernel.Scale(vp.Data, float32(law.Vp(1)), vp.Data)
	}
}
