package poststack

import (
	"context"
	"math"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/internal/kernel"
)

// Recursive takes the trace for reflectivity r and steps down it with
// Z(j+1) = Z(j)·(1 + r)/(1 − r). A background replaces the low frequencies,
// where that recursion drifts.
func Recursive() *algos.Method {
	return &algos.Method{
		Name:    "recursive",
		Summary: "takes the scaled trace for reflectivity and integrates it; leaves the wavelet in",
		Params:  []algos.Param{lowCutParam()},
		Outputs: filterOutputs(),
		Tune: func(_ context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
			return settleLowCut(p, v), nil
		},
		Plan: planRecursive,
	}
}

func planRecursive(_ context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
	d := newDesign(p)
	cut, _, err := passBand(d, v)
	if err != nil {
		return nil, err
	}
	scale := 1 / (d.gain * d.meanLevel())
	toReflectivity := lanes.Convolution(p.Axis.N, d.Operator(func(k int, hz float64) complex128 {
		// A phase rotation that fades out at 0 and at Nyquist has a short operator.
		fade := d.fade(hz) * math.Tanh(hz/max(2, d.low/3))
		return complex(scale*real(d.dephase[k]), scale*fade*imag(d.dephase[k]))
	}))
	if cut == 0 { // the bare recursion, from the background's first value
		return newFilterPlan(p, func() filter {
			return func(b *batch) {
				toReflectivity.Mul(b.update, b.data)
				recurse(b.update, b.data, &b.background[0])
				lanes.AddScaled(b.update, -1, b.background)
			}
		}), nil
	}
	high := d.HighPass(func(hz float64) float64 { return signal.LowPassGain(hz, cut) })
	overlaps := cut < algos.Round(p.HighCut)
	return newFilterPlan(p, func() filter {
		addHigh, ln, zero := high.NewAdder(), make(lanes.Rows, p.Axis.N), new(kernel.Row[float32])
		return func(b *batch) {
			toReflectivity.Mul(ln, b.data)
			recurse(ln, b.data, zero)
			if overlaps { // or the band that both hold would count twice
				lanes.AddScaled(ln, -1, b.background)
			}
			clear(b.update)
			addHigh(b.update, 1, ln)
		}
	}), nil
}

// recurse turns reflectivity x into ln Z below a first value, and overwrites
// spare. A reflection acts at its own sample, which therefore takes half of its
// step: giving it all or none would shift the result by half a sample.
func recurse(x, spare lanes.Rows, first *kernel.Row[float32]) {
	const strongest = 0.9 // badly scaled data must stay finite
	r := kernel.Flat(x)
	steps := kernel.Flat(spare)[:len(r)]
	for i, v := range r {
		if v > strongest {
			v = strongest
		} else if v < -strongest {
			v = -strongest
		}
		steps[i] = (1 + v) / (1 - v)
	}
	kernel.Log(steps, steps)
	above := *first
	for j := range x {
		kernel.Axpy(x[j][:], 0.5, spare[j][:], above[:])
		kernel.Axpy(above[:], 1, spare[j][:], above[:])
	}
}
