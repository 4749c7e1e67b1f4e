package poststack

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
)

// OneStep deconvolves and integrates with one operator (Priezzhev and Scollard
// 2012, equation 3):
//
//	F[L] = (2/iω)·W* S / (|W|² + a·M)
//
// W has a peak of 1 at ω₀, and M is (ω₀/ω)^2p or comes from the wells. With a
// background, S is what the background's own synthetic leaves unexplained.
func OneStep() *algos.Method {
	return &algos.Method{
		Name:    "one-step",
		Summary: "deconvolves and integrates with one stabilised operator; needs no well",
		Params: append(stabiliserParams(), algos.Param{
			Name: "spectrum", Kind: algos.Choice, Choices: []string{"power-law", "wells"}, Default: &algos.Value{Choice: "power-law"},
			Help: "what shapes the stabiliser: the exponent p, or the wells' impedance spectrum",
		}),
		Outputs: filterOutputs(),
		Tune: func(ctx context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
			return settleStabiliser(ctx, p, v, planOneStep)
		},
		Plan: func(_ context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
			return planOneStep(p, newDesign(p), v)
		},
	}
}

func planOneStep(p *algos.Problem, d *design, v algos.Values) (algos.Plan, error) {
	m, err := stabiliser(p, d, v)
	if err != nil {
		return nil, err
	}
	a := v["a"].Number
	operator := lanes.Convolution(p.Axis.N, d.Operator(func(k int, hz float64) complex128 {
		if k == 0 {
			return 0
		}
		w := d.response[k]
		return complex(d.fade(hz), 0) * cmplx.Conj(w) / complex(0, d.gain*d.halfDifference(hz)*(real(w*cmplx.Conj(w))+a*m(hz)))
	}))
	return newFilterPlan(p, func() filter {
		return func(b *batch) {
			if p.HasBackground {
				b.addSynthetic(b.data, -1, b.background)
			}
			operator.Mul(b.update, b.data)
		}
	}), nil
}

func stabiliserParams() []algos.Param {
	return []algos.Param{
		{Name: "a", Min: 1e-6, Max: 100, Log: true, Help: "stabiliser: noise over signal power at the peak frequency; less resolves more"},
		{Name: "p", Max: 4, Default: &algos.Value{Number: 1}, Help: "how fast the stabiliser grows towards 0 Hz; 1 is damped least squares"},
	}
}

// stabiliser returns M, which is 1 at the peak frequency. It is the inverse of
// the reflectivity's expected power.
func stabiliser(p *algos.Problem, d *design, v algos.Values) (func(hz float64) float64, error) {
	if v["spectrum"].Choice != "wells" {
		exponent := 2 * v["p"].Number
		return func(hz float64) float64 { return math.Pow(d.halfDifference(d.peak)/d.halfDifference(hz), exponent) }, nil
	}
	frequencies, amplitude := logSpectrum(p)
	if amplitude == nil {
		return nil, errors.New(`method.spectrum "wells" needs a well with logs in the window: add one, or use "power-law"`)
	}
	// Only what the background lacks is left to find. The floor keeps the logs'
	// own notches out of the operator.
	expected := func(hz float64) float64 {
		lacking := 1 - signal.LowPassGain(hz, min(p.HighCut, d.low))
		return signal.Interp(frequencies, amplitude, hz) * d.halfDifference(hz) * lacking
	}
	atPeak := expected(d.peak)
	return func(hz float64) float64 { return math.Pow(atPeak/max(expected(hz), 1e-4*atPeak), 2) }, nil
}

// settleStabiliser chooses a. With wells it takes the least error at them, up
// to 0.3, which still leaves three quarters of a contrast at the peak frequency.
// Without, it takes the value in the paper's range that best explains the seismic's spectrum.
func settleStabiliser(ctx context.Context, p *algos.Problem, v algos.Values, plan func(*algos.Problem, *design, algos.Values) (algos.Plan, error)) ([]string, error) {
	if v.Has("a") {
		return nil, nil
	}
	d := newDesign(p)
	m, err := stabiliser(p, d, v)
	if err != nil {
		return nil, err
	}
	best, source := likeliestStabiliser(p, d, m), "from the noise in the seismic's spectrum"
	least, trial := math.Inf(1), maps.Clone(v)
	for _, a := range []float64{0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001} {
		if len(p.Wells) == 0 {
			break
		}
		trial["a"] = algos.Value{Number: a}
		candidate, err := plan(p, d, trial)
		if err != nil {
			return nil, err
		}
		misfit, err := errorAtWells(ctx, p, candidate)
		if err != nil {
			return nil, err
		}
		if misfit < 0.995*least { // less damping has to earn its noise
			best, least, source = a, misfit, "the least error at the wells"
		}
	}
	return []string{fmt.Sprintf("a %g: %s", v.Settle("a", algos.Value{Number: best}).Number, source)}, nil
}

// likeliestStabiliser fits the seismic's power to c·(|W|²/M + a) by Whittle's
// likelihood.
func likeliestStabiliser(p *algos.Problem, d *design, m func(hz float64) float64) float64 {
	frequencies, amplitude := seismicSpectrum(p)
	best, least := 0.01, math.Inf(1)
	for _, a := range []float64{0.01, 0.02, 0.05, 0.1} {
		var ratio, size float64
		for k, hz := range frequencies[1:] {
			w := cmplx.Abs(d.response[d.Nearest(hz)])
			expected := w*w/m(hz) + a
			ratio, size = ratio+amplitude[k+1]*amplitude[k+1]/expected, size+math.Log(expected)
		}
		if cost := math.Log(ratio) + size/float64(len(frequencies)-1); cost < least {
			best, least = a, cost
		}
	}
	return best
}
