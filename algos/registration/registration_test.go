package registration

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

var (
	ppAxis = model.Axis{Step: 0.002, N: 800}
	psAxis = model.Axis{Step: 0.004, N: 800}
)

func record(e avo.Earth, mode model.Mode, axis model.Axis, times []float64, degrees, hz float64) []float64 {
	trace := avo.Trace(axis, times, e.AtAngles(mode, []float64{degrees * math.Pi / 180}), earth.Ricker(hz, earth.Fine))
	avo.AddNoise(trace, signal.RMS(trace)/4, nil, rand.New(rand.NewPCG(uint64(degrees), uint64(len(times)))))
	return trace
}

func TestIntegrateFindsEachInterfaceInItsOwnTime(t *testing.T) {
	e := earth.Random(3, ppAxis)
	window := model.Axis{Start: 0.5003, Step: 0.0002, N: 5000}
	for _, mode := range []model.Mode{model.PS, model.SP, model.SS} {
		own := e.ModeTimes(mode)
		for name, times := range map[string][]float64{
			"PP time": Integrate(mode, window, func(pp, _ float64) float64 {
				k, _ := slices.BinarySearch(e.Times, pp)
				return e.Layers[k].Vp / e.Layers[k].Vs
			}),
			"its own time": Integrate(mode, window, func(_, t float64) float64 {
				k, _ := slices.BinarySearch(own, t)
				return e.Layers[k].Vp / e.Layers[k].Vs
			}),
		} {
			for k, pp := range e.Times {
				if got := signal.Interp(window.Times(), times, pp); pp > window.Start && pp < window.End() && math.Abs(got-own[k]) > 5e-4 {
					t.Fatalf("%s from Vp/Vs in %s: %.4f s maps to %.4f, want %.4f", mode, name, pp, got, own[k])
				}
			}
		}
	}
}

func TestThroughHonoursItsPairs(t *testing.T) {
	times := make([]float64, ppAxis.N)
	Through(times, ppAxis, []Pair{{1, 1.6}, {1.2, 1.88}})
	for pp, want := range map[float64]float64{0.5: 0.8, 1: 1.6, 1.1: 1.74, 1.2: 1.88, 1.4: 2.16} {
		if got := times[ppAxis.Nearest(pp)]; math.Abs(got-want) > 1e-9 {
			t.Errorf("%g s maps to %g, want %g", pp, got, want)
		}
	}
	if got := VpVs(model.PS, 0.28/0.2); math.Abs(got-1.8) > 1e-12 {
		t.Errorf("the interval's Vp/Vs is %g, want 1.8", got)
	}
}

func TestThroughRisesWhateverThePicks(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		pp := rapid.SliceOfN(rapid.Float64Range(0, 2), 1, 5).Draw(t, "pp")
		slices.Sort(pp)
		var pairs []Pair
		for _, time := range pp {
			pairs = append(pairs, Pair{max(1e-3, time), rapid.Float64Range(0, 4).Draw(t, "own")})
		}
		times := make([]float64, ppAxis.N)
		Through(times, ppAxis, pairs)
		for j := 1; j < len(times); j++ {
			if !(times[j] > times[j-1]) {
				t.Fatalf("the map goes from %g to %g", times[j-1], times[j])
			}
		}
	})
}

func TestScanFindsVpVsWhateverThePhase(t *testing.T) {
	for seed, vpvs := range []float64{1.7, 2.1, 2.9} {
		e := earth.Random(uint64(seed), ppAxis)
		own := slices.Clone(e.Times)
		floats.Scale((1+vpvs)/2, own)
		pp := Section{ppAxis, [][]float64{record(e, model.PP, ppAxis, e.Times, 10, 30)}}
		ps := Section{psAxis, [][]float64{signal.Rotate(record(e, model.PS, psAxis, own, 25, 18), float64(seed+1))}}
		s := ScanVpVs(model.PS, pp, ps, ppAxis.Between(0.2, 1.5), 0, nil)
		if math.Abs(s.VpVs[s.Best]-vpvs) > 0.015 || s.Rival > 0.7*s.Correlation[s.Best] {
			t.Errorf("found Vp/Vs %.3f at %.2f against %.2f, want %g", s.VpVs[s.Best], s.Correlation[s.Best], s.Rival, vpvs)
		}
	}
}

func TestRefineFollowsAVpVsThatFallsWithDepth(t *testing.T) {
	e := earth.Random(7, ppAxis)
	own, span := e.ModeTimes(model.PS), ppAxis.Between(0.3, 1.5)
	pp := Section{ppAxis, [][]float64{record(e, model.PP, ppAxis, e.Times, 10, 30)}}
	ps := Section{psAxis, [][]float64{signal.Rotate(record(e, model.PS, psAxis, own, 25, 19), 1)}}
	scan := ScanVpVs(model.PS, pp, ps, span, 0, nil)
	stretch := Stretch(model.PS, scan.VpVs[scan.Best])
	pairs, before, after := Refine(pp, ps, span, stretch)

	times := make([]float64, ppAxis.N)
	Through(times, ppAxis, pairs)
	var straight, bent []float64
	for k, time := range e.Times {
		if span.Has(ppAxis.Nearest(time)) {
			straight, bent = append(straight, stretch*time-own[k]), append(bent, signal.Interp(ppAxis.Times(), times, time)-own[k])
		}
	}
	t.Logf("events are off by %.1f ms RMS under one Vp/Vs, and %.1f ms refined; coherence %.2f and %.2f", 1000*signal.RMS(straight), 1000*signal.RMS(bent), before, after)
	if signal.RMS(bent) > signal.RMS(straight)/2 {
		t.Errorf("events are off by %.1f ms under one Vp/Vs, and %.1f ms refined", 1000*signal.RMS(straight), 1000*signal.RMS(bent))
	}
}

func TestMeasureLag(t *testing.T) {
	e := earth.Random(5, ppAxis)
	near := [][]float64{record(e, model.PP, ppAxis, e.Times, 8, 30)}
	for _, want := range []Lag{{}, {Shift: 0.0073}, {Shift: -0.011, Phase: math.Pi}, {Shift: 0.006, Phase: 1.3}} {
		late := slices.Clone(e.Times)
		floats.AddConst(want.Shift, late)
		far := signal.Rotate(record(e, model.PP, ppAxis, late, 20, 26), want.Phase)
		got := MeasureLag(near, [][]float64{far}, ppAxis.Step, 0.03)
		if math.Abs(got.Shift-want.Shift) > 7e-4 || math.Abs(math.Remainder(got.Phase-want.Phase, 2*math.Pi)) > 0.15 || !got.Found {
			t.Errorf("measured %+v, want %+v", got, want)
		}
	}
	for seed := range uint64(10) {
		other := earth.Random(10+seed, ppAxis)
		if got := MeasureLag(near, [][]float64{record(other, model.PP, ppAxis, other.Times, 20, 26)}, ppAxis.Step, 0.03); got.Found {
			t.Errorf("an unrelated trace has the lag %+v", got)
		}
	}
	if got := MeasureLag(near, [][]float64{make([]float64, ppAxis.N)}, ppAxis.Step, 0.03); got != (Lag{}) {
		t.Errorf("a dead trace has the lag %+v", got)
	}
}
