package bayes

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"invertty/algos"
	"invertty/algos/wavelet"
)

// A tuner works out the parameters that are missing from its values.
type tuner struct {
	Inversion
	problem *algos.Problem
	values  algos.Values
	notes   []string
}

// Tune stores in v each parameter that it lacks: from the wells where there are
// any, and otherwise from the marginal likelihood of the patches.
func (inv Inversion) Tune(ctx context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
	if err := inv.check(p, v); err != nil {
		return nil, err
	}
	t := &tuner{Inversion: inv, problem: p, values: v}
	if inv.Elastic {
		t.settleTrends()
	}
	plan := newPlan(p, inv.read(p, v))
	if err := t.settleStatistics(plan); err != nil {
		return nil, err
	}
	if err := t.settleDamping(ctx, plan); err != nil {
		return nil, err
	}
	if err := t.settleCoupling(ctx, plan); err != nil {
		return nil, err
	}
	if inv.Blocky {
		t.settleWeight()
	} else if err := t.settleErrorBars(ctx, plan); err != nil {
		return nil, err
	}
	if inv.Elastic && plan.gammas.misfit > 0.001 {
		t.notef("Traces with nearly the same Vs/Vp share their coefficients. It is off by %.1f%% RMS on the sampled traces, and S contrasts by up to twice that.",
			100*plan.gammas.misfit)
	}
	return t.notes, nil
}

// linear returns the settings so far, for the direct solve of each trace alone.
func (t *tuner) linear() settings {
	s := t.read(t.problem, t.values)
	s.Blocky, s.iterative, s.couples = false, false, false
	return s
}

// settleWeight settles the L1 penalty at 1 over the prior's RMS step. The misfit
// is over the noise's variance, so noisier data get fewer layers.
func (t *tuner) settleWeight() {
	if s := t.linear(); !t.values.Has("weight") {
		step := s.std[0] * s.series(t.problem.Axis.Step).usualStep()
		t.notef("The weight %.3g sets the noise against steps in ln Zp of %.3f RMS, which is what the prior has.",
			t.settle("weight", 1/step), step)
	}
}

// tiedWells returns the wells whose logs can be compared with a result.
func (t *tuner) tiedWells() []algos.Well {
	return slices.DeleteFunc(slices.Clone(t.problem.Wells), func(w algos.Well) bool { return w.Tied.Len() < 2 })
}

func (t *tuner) notef(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *tuner) settle(name string, x float64) float64 {
	return t.values.Settle(name, algos.Value{Number: x}).Number
}

func (t *tuner) settleList(name string, x []float64) {
	t.values.Settle(name, algos.Value{Numbers: x})
}

// wellLeak is the background's error at the wells that it was made from, as a
// fraction of the earth's variation below the cut. The wells cannot show it.
const wellLeak = 0.2

// settleStatistics settles the prior and the noise.
func (t *tuner) settleStatistics(p *plan) error {
	switch {
	case p.cut[0] == 0:
		p.leak = t.settle("background_error", 1)
	case t.problem.FromWells:
		p.leak = t.settle("background_error", wellLeak)
	}
	if free := t.freeKnobs(true); len(free) > 0 {
		_, top := wavelet.Band(t.problem.Channels[0].Wavelet, 0.25)
		if cells := p.wellCells(top); len(cells) > 0 {
			e := newEvidence(cells, t.problem.Axis.Step, 3, slices.Repeat([]noise{{white: logNoise * logNoise}}, 3))
			e.fitPrior(&p.prior, free, make([]float64, len(free)))
			t.settlePrior(&p.prior, "the logs less the background")
		}
	}
	if !t.values.Has("noise") {
		t.settleNoiseFromTies(p)
	}
	if free := t.freeKnobs(false); len(free) > 0 || !t.values.Has("noise") {
		return t.settleFromSeismic(p, free)
	}
	return nil
}

func (t *tuner) freeKnobs(fromLogs bool) []knob {
	return slices.DeleteFunc(knobs(t.Elastic, fromLogs), func(k knob) bool { return t.values.Has(k.param) })
}

func (t *tuner) settlePrior(p *prior, source string) {
	what := "The prior"
	if slices.ContainsFunc([]string{"prior_std", "correlation_ms", "prior_correlation"}, t.values.Has) {
		what = "What was not set of the prior"
	}
	t.settleList("prior_std", p.std[:t.properties()])
	t.settle("correlation_ms", 1000*p.memory)
	t.settle("background_error", p.leak)
	if !t.Elastic {
		t.notef("%s comes from %s: ln Zp varies by %.3f, and is correlated over %.0f ms.", what, source, p.std[0], 1000*p.memory)
		return
	}
	t.settleList("prior_correlation", p.correlation[:])
	t.notef("%s comes from %s: ln Zp varies by %.3f, ln Zs and ln density by %.3f and %.3f about their trends, all correlated over %.0f ms.",
		what, source, p.std[0], p.std[1], p.std[2], 1000*p.memory)
}

// The least noise that is believed, as a fraction of the data's level. No wavelet
// or linear coefficient is exact, and with no well nothing has checked them.
const leastTiedNoise, leastUntiedNoise = 0.02, 0.04

// settleNoiseFromTies takes each channel's noise from what the logs' synthetics
// leave of the data, if the wells are tied.
func (t *tuner) settleNoiseFromTies(p *plan) {
	s := p.system(class{})
	var misfits, data []probe
	for _, w := range t.problem.Wells {
		background := p.background(new(unknowns), w.Block)
		for _, ln := range [2][3][]float64{w.Logs.Ln, p.traceOf(background, 0)} {
			pr := p.probe(s, w.Block, 0, ln)
			for c := range pr.live {
				pr.live[c] = pr.live[c].Intersect(w.Tied)
			}
			if len(misfits) == len(data) {
				misfits = append(misfits, pr)
			} else {
				data = append(data, pr)
			}
		}
	}
	noise, levels := p.levels(misfits), p.levels(data)
	for c := range noise {
		noise[c] = max(noise[c], leastTiedNoise*levels[c])
	}
	if fillAbsent(noise) {
		t.settleNoise(noise, levels, "the misfit of the well ties")
	}
}

// fillAbsent gives the channels whose value is 0 the largest of the others, and
// reports whether there was one.
func fillAbsent(values []float64) bool {
	largest := slices.Max(values)
	for c := range values {
		if values[c] == 0 {
			values[c] = largest
		}
	}
	return largest > 0
}

func (t *tuner) settleNoise(noise, levels []float64, source string) {
	var shares []float64
	for c, level := range levels {
		if level > 0 {
			shares = append(shares, 100*noise[c]/level)
		}
		noise[c] = max(1e-9, min(1e3, noise[c]))
	}
	t.settleList("noise", noise)
	if len(shares) > 0 {
		t.notef("The noise comes from %s: %s%% of the data's amplitude in the wavelet's band.", source, extent(shares))
	}
}

// extent returns the range of some values in words.
func extent(values []float64) string {
	ends := []string{fmt.Sprintf("%.0f", slices.Min(values)), fmt.Sprintf("%.0f", slices.Max(values))}
	return strings.Join(slices.Compact(ends), " to ")
}
