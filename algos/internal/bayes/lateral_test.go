package bayes

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/model"
)

// couplingGain returns the error with lateral coupling over that without, on the
// given traces or else on all. It leaves out what is above the wavelet's reach.
func couplingGain(t *testing.T, c earth.Case, traces ...int) float64 {
	v := tuned(t, acoustic, c.Problem, coupled)
	errorOf := func(v algos.Values) float64 {
		r := invert(t, planned(t, acoustic, c.Problem, v), c.Block)
		for i := range c.Block.Bins {
			miss, truth := r.Ln[0].Float64(i), c.Truth[0].Float64(i)
			floats.Sub(miss, truth)
			floats.Add(truth, signal.LowPass(miss, c.Problem.Axis.Step, 70))
			r.Ln[0].Set(i, truth)
		}
		return windowError(c, r, traces...)
	}
	return errorOf(v) / errorOf(with(v, "lateral", algos.Value{}))
}

func noisy(g geology, seed uint64) earth.Case {
	s := g.survey(seed, 300, fullStack(30))
	s.SignalToNoise = 3
	return withMargins(s.Case())
}

func TestCouplingFollowsTheBeds(t *testing.T) {
	for name, g := range map[string]geology{
		"flat":           {crosslines: 60, variation: 0.03},
		"folded":         {crosslines: 60, fold: 0.03, variation: 0.03},
		"4 ms a trace":   {crosslines: 60, dip: 0.004, variation: 0.03},
		"dipping volume": {inlines: 10, crosslines: 12, dip: -0.002, fold: 0.01, variation: 0.03},
	} {
		got := couplingGain(t, noisy(g, 60))
		if t.Logf("%s: %.2f of the error trace by trace", name, got); got > 0.8 {
			t.Error("want at most 0.8")
		}
	}
}

func TestCouplingFollowsHorizonsWhereDipIsAliased(t *testing.T) {
	g := geology{crosslines: 24, dip: 0.013}
	c := noisy(g, 61)
	byDip := couplingGain(t, c)
	for _, time := range []float64{1.2, 1.4} {
		var horizon []float32
		for crossline := range g.crosslines {
			horizon = append(horizon, float32(time+g.offset(0, crossline, time)))
		}
		c.Block.Horizons = append(c.Block.Horizons, horizon)
	}
	byHorizons := couplingGain(t, c)
	t.Logf("of the error trace by trace: %.2f by dip, %.2f by horizons", byDip, byHorizons)
	if byDip > 1.02 || byHorizons > 0.8 {
		t.Error("want no harm by dip, and at most 0.8 by horizons")
	}
}

func TestCouplingKeepsAFaultSharp(t *testing.T) {
	for _, throw := range []float64{0.006, 0.016, 0.040} {
		c := noisy(geology{crosslines: 60, throw: throw}, 62)
		got := couplingGain(t, c, 29, 30)
		if t.Logf("a throw of %g ms: %.2f of the error trace by trace, beside the fault", 1000*throw, got); got > 1 {
			t.Error("coupling smeared the fault")
		}
		p := planned(t, acoustic, c.Problem, coupled)
		cut := windowError(c, invert(t, p, c.Block), 29, 30)
		p.tracker.tolerance = 10 // a small throw is followed as a dip, and needs no cut
		if joined := windowError(c, invert(t, p, c.Block), 29, 30); throw > 0.01 && joined < 1.2*cut {
			t.Errorf("with no link ever cut the error is %.3f, against %.3f: this fault tests nothing", joined, cut)
		}
	}
}

func TestCouplingKeepsANarrowBody(t *testing.T) {
	s := geology{crosslines: 60}.survey(63, 300, fullStack(30))
	layer := slices.IndexFunc(s.Earths[0].Times, func(time float64) bool { return time > 1.3 })
	for _, e := range s.Earths[40:43] {
		e.Layers[layer].Rho *= 0.8
		e.Layers[layer+1].Rho *= 0.8
	}
	c := withMargins(s.Case())
	c.Problem.Patches = []*algos.Block{c.Pick(upTo(0, 30)...)} // the tuning does not see it
	contrast := func(v algos.Values) (sum float32) {
		r := invert(t, planned(t, acoustic, c.Problem, v), c.Block)
		span := s.Axis.Between(s.Earths[0].Times[layer-1], s.Earths[0].Times[layer+1])
		for i := span.From; i < span.To; i++ {
			for trace := 40; trace < 43; trace++ {
				sum += r.Ln[0].Trace(trace)[i] - c.Block.Background[0].Trace(trace)[i] - r.Ln[0].Trace(trace - 20)[i] + c.Block.Background[0].Trace(trace - 20)[i]
			}
		}
		return sum
	}
	kept := contrast(coupled) / contrast(nil)
	if t.Logf("a body three traces wide keeps %.2f of the contrast that it has trace by trace", kept); kept < 0.75 {
		t.Error("want 0.75")
	}
}

func TestUnrelatedTracesAreNotCoupled(t *testing.T) {
	c := independent(64, 40, 300, fullStack(30)).Case()
	if p := planned(t, acoustic, c.Problem, coupled); p.Halo() != 0 || len(p.Warnings()) != 1 {
		t.Errorf("halo %d, warnings %q", p.Halo(), p.Warnings())
	}
}

func TestTilesLeaveNoSeam(t *testing.T) {
	for _, g := range []geology{{crosslines: 130, dip: 0.001, variation: 0.03}, {inlines: 6, crosslines: 36, dip: 0.001, variation: 0.03}} {
		c := noisy(g, 65)
		for _, inv := range []Inversion{acoustic, {Blocky: true}} {
			p := planned(t, inv, c.Problem, coupled)
			whole, edge := invert(t, p, c.Block), g.crosslines/2
			tile := slices.DeleteFunc(upTo(0, len(c.Block.Bins)), func(i int) bool { return i%g.crosslines >= edge+p.Halo() })
			slices.Reverse(tile)
			part := invert(t, p, c.Pick(tile...))
			var seam float64
			for k, i := range tile {
				if i%g.crosslines < edge {
					seam = max(seam, rmsDifference(part.Ln[0].Trace(k), whole.Ln[0].Trace(i)))
				}
			}
			if t.Logf("%+v, %d inlines: a tile's core differs by at most %.1e", inv, max(1, g.inlines), seam); seam > 0.02*windowError(c, whole) {
				t.Error("want under 2% of the inversion's own error")
			}
		}
	}
}

func TestCouplingRespectsHolesAndDeadTraces(t *testing.T) {
	g := geology{inlines: 7, crosslines: 12, dip: 0.001}
	c := noisy(g, 66)
	const lone, dead = 3*12 + 3, 3*12 + 8
	mute(c.Block, 0, dead, model.Span{})
	kept := slices.DeleteFunc(upTo(0, len(c.Block.Bins)), func(i int) bool {
		return slices.Contains([]int{lone - 1, lone + 1, lone - 12, lone + 12}, i)
	})
	v, b := tuned(t, acoustic, c.Problem, coupled), c.Pick(kept...)
	r, alone := invert(t, planned(t, acoustic, c.Problem, v), b), invert(t, planned(t, acoustic, c.Problem, with(v, "lateral", algos.Value{})), b)
	var beside, besideAlone, truth []float32
	for k, i := range kept {
		switch got := r.Ln[0].Trace(k); i {
		case dead:
			if !slices.Equal(got, b.Background[0].Trace(k)) {
				t.Error("the dead trace is not the background")
			}
		case lone:
			if largestDifference(got, alone.Ln[0].Trace(k)) > 1e-5 {
				t.Error("a trace with no neighbours differs from its own inversion")
			}
		case dead - 1, dead + 1, dead - 12, dead + 12, lone - 13, lone - 11, lone + 11, lone + 13:
			beside, besideAlone = append(beside, got[50:250]...), append(besideAlone, alone.Ln[0].Trace(k)[50:250]...)
			truth = append(truth, c.Truth[0].Trace(i)[50:250]...)
		}
	}
	if got := rmsDifference(beside, truth) / rmsDifference(besideAlone, truth); got > 0.9 {
		t.Errorf("beside the holes the error is %.2f of that trace by trace", got)
	}
}

func TestPassageMatchesItsSums(t *testing.T) {
	const correlation, decay, reach = 0.9, 0.6, 60
	weight := func(i int) float64 { return (1 - decay) / (1 + decay) * math.Pow(decay, math.Abs(float64(i))) }
	var want passage
	for i := -reach; i <= reach; i++ {
		want.once += weight(i) * math.Pow(correlation, math.Abs(float64(i)))
		for j := -reach; j <= reach; j++ {
			want.twice += weight(i) * weight(j) * math.Pow(correlation, math.Abs(float64(i-j)))
		}
	}
	if got := pass(correlation, decay, 1); math.Abs(got.once-want.once)+math.Abs(got.twice-want.twice) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}
