package bayes

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos"
	"invertty/internal/earth"
	"invertty/internal/kernel"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

func drawSpan(t *rapid.T, n int) model.Span {
	if rapid.Bool().Draw(t, "whole") {
		return model.Span{To: n}
	}
	from := rapid.IntRange(0, n).Draw(t, "from")
	return model.Span{From: from, To: rapid.IntRange(from, n).Draw(t, "to")}.Intersect(model.Span{To: n})
}

// Whatever the size, mutes and settings, every output is finite, and a trace
// that is solved alone has the same bits in any block.
func TestAnyBlockGivesFiniteAndRepeatableTraces(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		inv := Inversion{Elastic: rapid.IntRange(0, 3).Draw(rt, "elastic") == 3, Blocky: rapid.Bool().Draw(rt, "blocky")}
		stacks := []earth.Stack{fullStack(70)}
		if inv.Elastic {
			stacks = earth.Stacks(model.PP, 70, 10, 30)
		}
		n, count := rapid.IntRange(4, 70).Draw(rt, "samples"), rapid.IntRange(1, 6).Draw(rt, "traces")
		s := geology{crosslines: count}.survey(rapid.Uint64Range(0, 99).Draw(rt, "seed"), n, stacks...)
		s.HighCut, s.Wells = rapid.SampledFrom([]float64{0, 2, 30}).Draw(rt, "cut"), upTo(0, rapid.IntRange(0, 1).Draw(rt, "wells"))
		c := s.Case()
		for channel := range stacks {
			for trace := 1; trace < count; trace++ {
				mute(c.Block, channel, trace, drawSpan(rt, n))
			}
		}
		v := algos.Values{"lateral": {Switch: rapid.Bool().Draw(rt, "lateral")}, "iterations": {Number: 3}}
		v["solver"] = algos.Value{Choice: rapid.SampledFrom([]string{"direct", "cg"}).Draw(rt, "solver")}
		if damping := rapid.SampledFrom([]float64{0, 1e-4, 1e6}).Draw(rt, "damping"); damping > 0 {
			v["damping"] = algos.Value{Number: damping}
		}
		if !slices.ContainsFunc(c.Block.Data[0].Trace(0), func(x float32) bool { return x != 0 }) {
			v["noise"] = algos.Value{Numbers: []float64{0.01}} // one layer fills so short a trace
		}
		p := planned(t, inv, c.Problem, v)
		w, whole, part := p.NewWorker(), algos.Result{Want: inv.Outputs()}, algos.Result{Want: inv.Outputs()}
		picked := rapid.Permutation(upTo(0, count)).Draw(rt, "order")[:(count+1)/2]
		if err := errors.Join(w.Invert(t.Context(), &whole, c.Block), w.Invert(t.Context(), &part, c.Pick(picked...))); err != nil {
			rt.Fatal(err)
		}
		parts := volumes(&part, inv)
		for j, volume := range volumes(&whole, inv) {
			if !kernel.Finite(volume.Data) {
				rt.Fatalf("output %d is not finite", j)
			}
			for k, trace := range picked {
				if p.Halo() == 0 && !slices.Equal(parts[j].Trace(k), volume.Trace(trace)) {
					rt.Fatalf("output %d of trace %d depends on its block", j, trace)
				}
			}
		}
	})
}

func volumes(r *algos.Result, inv Inversion) []model.Traces {
	all := slices.Concat(r.Ln[:inv.properties()], r.Synthetic)
	for _, name := range inv.Outputs() {
		if own := r.Own[name]; own != nil {
			all = append(all, *own)
		}
	}
	return all
}

func TestSinglePrecisionDoesNotShow(t *testing.T) {
	c := independent(70, 4, 400, fullStack(30)).Case()
	v, singles := tuned(t, acoustic, c.Problem, nil), 0
	for damping := 10.0; damping >= 1e-4; damping /= 2 {
		p := planned(t, acoustic, c.Problem, with(v, "damping", algos.Value{Number: damping}))
		if _, single := p.newEngine().(*lanes[float32]); single {
			got := invert(t, p, c.Block)
			p.newEngine = engines[float64](p, 8)
			if d := largestDifference(got.Ln[0].Data, invert(t, p, c.Block).Ln[0].Data); d > 3e-5 {
				t.Errorf("damping %g: float32 is off by %.1e", damping, d)
			}
			singles++
		}
	}
	if singles < 4 || singles > 14 {
		t.Errorf("%d of 17 dampings were solved in float32", singles)
	}
}

func TestAWorkerAllocatesNothingPerTrace(t *testing.T) {
	c := geology{crosslines: 200}.survey(71, 100, fullStack(40)).Case()
	for trace := range c.Block.Bins {
		mute(c.Block, 0, trace, model.Span{From: 1 + trace%30, To: 100})
	}
	for _, v := range []algos.Values{nil, coupled} {
		w, r := planned(t, acoustic, c.Problem, v).NewWorker(), algos.Result{Want: acoustic.Outputs()}
		allocations := func(b *algos.Block) float64 {
			return testing.AllocsPerRun(2, func() { _ = w.Invert(t.Context(), &r, b) })
		}
		if many, few := allocations(c.Block), allocations(c.Pick(upTo(0, 100)...)); many > few+20 { // a few for each batch
			t.Errorf("%v: %g allocations for 200 traces, and %g for 100", v, many, few)
		}
	}
}

func TestCancelling(t *testing.T) {
	c := independent(72, 2, 100, fullStack(30)).Case()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := planned(t, acoustic, c.Problem, nil).NewWorker().Invert(ctx, new(algos.Result), c.Block); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCacheDropsTheLeastRecentlyUsed(t *testing.T) {
	c, built := cache[rune, int]{limit: 2}, ""
	for _, key := range "abacab" {
		_, _ = c.get(key, func() (int, error) { built += string(key); return 0, nil })
	}
	if built != "abcb" || len(c.entries) != 2 {
		t.Errorf("built %q and kept %d", built, len(c.entries))
	}
}
