package bayes

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/model"
)

func TestErrorBarsAreTheDensePosterior(t *testing.T) {
	for _, c := range awkwardCases()[1:3] {
		p, k := planned(t, c.inv, c.Problem, with(c.v, "error_scale", algos.Value{Number: 1})), c.inv.properties()
		r, prior := invert(t, p, c.Block, c.inv.Outputs()...), mat.DenseCopyOf(densePrior(p))
		for _, trace := range []int{0, 1, 2, 4, 5} {
			_, posterior := densePosterior(p, c.Block, trace)
			for _, q := range c.inv.quantities() {
				for i := range c.Problem.Axis.N {
					variance := func(of mat.Matrix, powers [3]float64) (sum float64) {
						for a := range k {
							for b := range k {
								sum += powers[a] * powers[b] * of.At(i*k+a, i*k+b)
							}
						}
						return sum
					}
					ln, after, own := 0.0, variance(posterior, q.powers), q.powers
					for a := range k {
						ln += q.powers[a] * float64(r.Ln[a].Trace(trace)[i])
					}
					if j := slices.Index([]string{"zs-resolved", "rho-resolved"}, q.resolved) + 1; j > 0 {
						// Take away what the prior predicts from the properties before it.
						var slopes mat.Dense
						at := i * k
						if err := slopes.Solve(prior.Slice(at, at+j, at, at+j), prior.Slice(at, at+j, at+j, at+j+1)); err != nil {
							t.Fatal(err)
						}
						for a := range j {
							own[a] = -slopes.At(a, 0)
						}
					}
					for name, want := range map[string]float64{
						q.p10:      math.Exp(ln - 1.28155*math.Sqrt(after)),
						q.p90:      math.Exp(ln + 1.28155*math.Sqrt(after)),
						q.std:      math.Exp(ln) * math.Sqrt(math.Exp(2*after)-math.Exp(after)),
						q.resolved: 1 - variance(posterior, own)/variance(prior, own),
					} {
						if got := float64(r.Own[name].Trace(trace)[i]); !(math.Abs(got-want) <= 1e-3*max(want, 0.01)) && !(name == q.resolved && math.Abs(got-want) < 1e-3) {
							t.Fatalf("%s, trace %d, sample %d: %s is %g, want %g", c.name, trace, i, name, got, want)
						}
					}
				}
			}
		}
	}
}

// coverage returns the percentage of the window where P10 to P90 holds the truth.
func coverage(c earth.Case, r *algos.Result, q quantity) float64 {
	var held, all float64
	for trace := range c.Block.Bins {
		for i := c.Problem.Window.From; i < c.Problem.Window.To; i++ {
			var ln float64
			for j, power := range q.powers {
				if power != 0 {
					ln += power * float64(c.Truth[j].Trace(trace)[i])
				}
			}
			if truth := float32(math.Exp(ln)); r.Own[q.p10].Trace(trace)[i] <= truth && truth <= r.Own[q.p90].Trace(trace)[i] {
				held++
			}
			all++
		}
	}
	return 100 * held / all
}

// With no well to say so, the tuning cannot know that a background was cut from
// the truth itself, and the bars come out somewhat wide.
const mostWithExactVolumes = 90

// backgrounds are the ways in which a case's background can be made.
var backgrounds = []struct {
	name string
	most float64 // coverage, in percent
	make func(earth.Survey) earth.Case
}{
	{"a bare trend", 87, func(s earth.Survey) earth.Case { return bareTrend(s.Case()) }},
	{"a bare trend and wells", 87, func(s earth.Survey) earth.Case {
		s.Wells = []int{0, 1, 2}
		return bareTrend(s.Case())
	}},
	{"exact volumes", mostWithExactVolumes, earth.Survey.Case},
	{"wells, at them", 87, func(s earth.Survey) earth.Case { return fromWells(s, 0) }},
	{"wells, far from them", 87, func(s earth.Survey) earth.Case { return fromWells(s, 20000) }},
}

func bareTrend(c earth.Case) earth.Case {
	c.Problem.HighCut = 0
	for _, b := range sampledBlocks(c.Problem) {
		for _, background := range b.Background {
			for trace := range b.Bins {
				background.Set(trace, signal.Trend(background.Float64(trace)))
			}
		}
	}
	return c
}

// fromWells makes the first three bins wells. At no distance each bin has its
// own low frequencies, and otherwise the others have the mean of the wells'.
func fromWells(s earth.Survey, distance float32) earth.Case {
	s.Wells = []int{0, 1, 2}
	c := s.Case()
	c.Problem.FromWells, c.Block.WellDistance = true, make([]float32, len(c.Block.Bins))
	for trace := len(s.Wells); trace < len(c.Block.Bins) && distance > 0; trace++ {
		c.Block.WellDistance[trace] = distance
		for _, background := range c.Block.Background {
			for i := range background.Samples {
				background.Trace(trace)[i] = (background.Trace(0)[i] + background.Trace(1)[i] + background.Trace(2)[i]) / 3
			}
		}
	}
	return c
}

// held returns the mean coverage of some quantities over three seeds. One survey
// has a few wells and a few long wavelengths, and its own figure scatters by 4%.
func held(t *testing.T, inv Inversion, v algos.Values, survey func(seed uint64) earth.Case) []float64 {
	const seeds = 3
	means := make([]float64, len(inv.quantities()))
	for seed := range uint64(seeds) {
		c := withMargins(survey(seed))
		var want []string
		for _, q := range inv.quantities() {
			want = append(want, q.p10, q.p90)
		}
		r := invert(t, planned(t, inv, c.Problem, v), c.Block, want...)
		for i, q := range inv.quantities() {
			means[i] += coverage(c, r, q) / seeds
		}
	}
	return means
}

func checkCoverage(t *testing.T, what string, most float64, percentages []float64) {
	t.Helper()
	if t.Logf("%s: %.0f%%", what, percentages); slices.Min(percentages) < 73 || slices.Max(percentages) > most {
		t.Errorf("want 73 to %g%%", most)
	}
}

func TestP10ToP90HoldsTheTruthFourTimesInFive(t *testing.T) {
	t.Log("at S/N 1.5, 4 and 10; at 4 with coloured noise; and at 4 with thin beds")
	for _, background := range backgrounds {
		var all []float64
		for i, signalToNoise := range []float64{1.5, 4, 10, 4, 4} {
			all = append(all, held(t, acoustic, nil, func(seed uint64) earth.Case {
				s := independent(100+10*seed+uint64(i), 20, 500, fullStack(30))
				if s.SignalToNoise, s.NoiseInBand = signalToNoise, i == 3; i == 4 {
					s.Earths = poisson(s, 0.008)
				}
				return background.make(s)
			})...)
		}
		checkCoverage(t, "background from "+background.name, background.most, all)
	}
}

func TestElasticErrorBarsHoldTheTruth(t *testing.T) {
	t.Log("for Zp, Zs, density, Vp, Vs and Vp/Vs")
	for _, background := range backgrounds {
		checkCoverage(t, "background from "+background.name, background.most, held(t, elastic, numbers(map[string]float64{"gamma_tolerance": 0.2}), func(seed uint64) earth.Case {
			s := independent(200+seed, 12, 400, earth.Stacks(model.PP, 35, 8, 20, 33)...)
			s.SignalToNoise = []float64{2, 4, 8}[seed]
			return background.make(s)
		}))
	}
}

func TestBarsWidenAsFastAsNeighbouringWellsDiffer(t *testing.T) {
	// Each bin has an earth of its own, 200 m from the wells, where the usual
	// range would trust the background far too much.
	held := func(contrasts ...algos.WellContrast) float64 {
		return held(t, acoustic, nil, func(seed uint64) earth.Case {
			c := fromWells(independent(400+seed, 20, 500, fullStack(30)), 200)
			a, b := c.Block.Background[model.Zp].Float64(0), c.Block.Background[model.Zp].Float64(1)
			for _, contrast := range contrasts {
				contrast.Difference = floats.Distance(a, b, 2) / math.Sqrt(float64(len(a)))
				c.Problem.Contrasts = append(c.Problem.Contrasts, contrast)
			}
			return c
		})[0]
	}
	pair := algos.WellContrast{Distance: 200, Overlap: 1}
	if assumed, measured := held(), held(pair, pair, pair); assumed > 60 || measured < assumed+10 {
		t.Errorf("the truth is held %.0f%% of the time, and %.0f%% with the range assumed", measured, assumed)
	}
}

func TestCoupledErrorBarsHoldTheTruth(t *testing.T) {
	var all []float64
	for i, signalToNoise := range []float64{1.5, 4, 10} {
		all = append(all, held(t, acoustic, coupled, func(seed uint64) earth.Case {
			s := geology{crosslines: 40, dip: 0.001, fold: 0.01, variation: 0.04}.survey(300+10*seed+uint64(i), 600, fullStack(30))
			s.SignalToNoise = signalToNoise
			return s.Case()
		})...)
	}
	checkCoverage(t, "at S/N 1.5, 4 and 10", mostWithExactVolumes, all)
}

func TestRealisationsHaveThePosteriorsSpread(t *testing.T) {
	const draws = 2000
	c := fromWells(independent(50, 4, 120, fullStack(40)), 1500)
	mute(c.Block, 0, 3, model.Span{From: 37, To: 120})
	b := c.Pick(slices.Repeat([]int{3}, draws)...)
	b.WellDistance = slices.Repeat([]float32{1500}, draws)
	for i := range b.Bins {
		b.Bins[i] = model.Bin{Inline: int32(i / 50), Crossline: int32(i % 50)}
	}
	v := tuned(t, acoustic, c.Problem, nil)
	r := invert(t, planned(t, acoustic, c.Problem, v), b, "zp-realisation", "zp-p90")
	for i := range c.Problem.Axis.N {
		values := make([]float64, draws)
		for k := range values {
			values[k] = math.Log(float64(r.Own["zp-realisation"].Trace(k)[i])) - float64(r.Ln[0].Data[i])
		}
		want := (math.Log(float64(r.Own["zp-p90"].Data[i])) - float64(r.Ln[0].Data[i])) / decile
		if mean, spread := stat.MeanStdDev(values, nil); math.Abs(mean) > 0.1*want || math.Abs(spread/want-1) > 0.07 {
			t.Fatalf("sample %d: mean %.4f and spread %.4f, want 0 and %.4f", i, mean, spread, want)
		}
	}
	other := invert(t, planned(t, acoustic, c.Problem, with(v, "seed", algos.Value{Number: 2})), b, "zp-realisation")
	if slices.Equal(other.Own["zp-realisation"].Trace(0), r.Own["zp-realisation"].Trace(0)) {
		t.Error("another seed gave the same realisation")
	}
}
