package bayes

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/model"
)

// inBand returns all traces end to end, each filtered to a band.
func inBand(traces model.Traces, step, low, high float64) (all []float64) {
	for i := range traces.Len() {
		all = append(all, signal.BandPass(traces.Float64(i), step, low, high)...)
	}
	return all
}

func TestRecoversALayeredEarthAtItsOwnSize(t *testing.T) {
	for _, wells := range [][]int{nil, {0}} {
		s := independent(1, 8, 500, fullStack(32))
		s.SignalToNoise, s.Wells = 10, wells
		c := s.Case()
		r := invert(t, planned(t, acoustic, c.Problem, nil), c.Block)
		correlation := signal.Correlation(inBand(r.Ln[0], s.Axis.Step, 12, 55), inBand(c.Truth[0], s.Axis.Step, 12, 55))
		size := signal.RMS(inBand(r.Ln[0], s.Axis.Step, 20, 45)) / signal.RMS(inBand(c.Truth[0], s.Axis.Step, 20, 45))
		t.Logf("%d wells: correlation %.3f in 12-55 Hz, gain %.3f in 20-45 Hz", len(wells), correlation, size)
		if correlation < 0.98 || math.Abs(size-1) > 0.05 {
			t.Error("want a correlation of 0.98 and a gain within 5% of 1")
		}
	}
}

func TestAStepComesBackAtItsOwnTime(t *testing.T) {
	axis := model.Axis{Start: 0.8, Step: 0.002, N: 200}
	layers := []rock.Layer{{Vp: 2500, Vs: 1200, Rho: 2}, {Vp: 3000, Vs: 1500, Rho: 2}}
	for _, inv := range []Inversion{acoustic, {Blocky: true}} {
		for _, dropped := range []int{0, 1} { // an odd and an even wavelet
			c := earth.Survey{Axis: axis, Earths: []avo.Earth{{Layers: layers, Times: []float64{1.001}}}, Stacks: []earth.Stack{fullStack(30)}}.Case()
			w := &c.Problem.Channels[0].Wavelet
			w.Samples = w.Samples[:len(w.Samples)-dropped]
			steps := signal.Reflectivity(invert(t, planned(t, inv, c.Problem, nil), c.Block).Ln[0].Float64(0))
			i := slices.Index(steps, slices.Max(steps))
			offset := (steps[i+1] - steps[i-1]) / (2 * (2*steps[i] - steps[i+1] - steps[i-1]))
			if at := axis.At(i) + (0.5+offset)*axis.Step; math.Abs(at-1.001) > 2e-5 {
				t.Errorf("%+v, %d taps: the step is at %.5f s, want 1.001", inv, len(w.Samples), at)
			}
		}
	}
}

func TestWithNoBackgroundTheImpedanceIsRelative(t *testing.T) {
	for _, wells := range [][]int{nil, {0}} {
		s := independent(2, 6, 400, fullStack(30))
		s.HighCut, s.Wells = 0, wells
		c := s.Case()
		p := planned(t, acoustic, c.Problem, nil)
		r := invert(t, p, c.Block)
		correlation := signal.Correlation(inBand(r.Ln[0], s.Axis.Step, 12, 55), inBand(c.Truth[0], s.Axis.Step, 12, 55))
		if mean := signal.Mean(r.Ln[0].Float64(0)); correlation < 0.97 || math.Abs(mean) > 0.05 {
			t.Errorf("%d wells: correlation %.3f, mean %.3f", len(wells), correlation, mean)
		}
	}
}

func TestAChangingWaveletBeatsItsMean(t *testing.T) {
	s := independent(3, 6, 600, fullStack(30))
	s.SignalToNoise = 0
	c, peak := s.Case(), func(time float64) float64 { return 45 - 20*(time-1) }
	for i, e := range s.Earths {
		trace := make([]float64, s.Axis.N)
		for k, amplitude := range e.AtAngles(model.PP, []float64{0}) {
			for j, v := range avo.Trace(s.Axis, e.Times[k:k+1], []float64{amplitude}, earth.Ricker(peak(e.Times[k]), earth.Fine)) {
				trace[j] += v
			}
		}
		c.Block.Data[0].Set(i, trace)
	}
	v := algos.Values{"noise": {Numbers: []float64{0.005}}}
	steady := gain(c, model.Zp, invert(t, planned(t, acoustic, c.Problem, v), c.Block), 55)
	for _, time := range []float64{1, 1.3, 1.6, 1.9, 2.2} {
		ch := &c.Problem.Channels[0]
		ch.Varying = append(ch.Varying, algos.TimedWavelet{Time: time, Wavelet: earth.Ricker(peak(time), s.Axis.Step)})
	}
	changing := gain(c, model.Zp, invert(t, planned(t, acoustic, c.Problem, v), c.Block), 55)
	t.Logf("error over the background's: %.2f with one wavelet, %.2f with five", steady, changing)
	if changing > 0.5*steady || changing > 0.3 {
		t.Error("want half the error, and at most 0.3")
	}
}

func TestShearImpedanceFromExactZoeppritz(t *testing.T) {
	for _, coloured := range []bool{false, true} {
		var gains []float64
		for _, stacks := range [][]earth.Stack{angleStacks(), append(angleStacks(), earth.Stacks(model.PS, 22, 8, 18, 28, 36)...)} {
			s := independent(4, 4, 400, stacks...)
			s.NoiseInBand = coloured
			c := s.Case()
			r := invert(t, planned(t, elastic, c.Problem, nil), c.Block)
			gains = append(gains, gain(c, model.Zs, r, 55))
			if density := gain(c, model.Rho, r, 55); density > 0.8 {
				t.Errorf("the error of density is %.2f of the background's", density)
			}
		}
		t.Logf("coloured noise %t: the error of ln Zs is %.2f of the background's from PP, %.2f with P-S", coloured, gains[0], gains[1])
		if gains[0] > 0.45 || gains[1] > 0.30 || gains[1] >= gains[0] {
			t.Error("want 0.45 and 0.30, and less with P-S")
		}
	}
}

// The test of Hampson, Russell and Bankhead (2005).
func TestVpVsDropsInGasSandOnly(t *testing.T) {
	shale, wet := rock.Layer{Vp: 2700, Vs: 1350, Rho: 2.3}, rock.Layer{Vp: 2900, Vs: 1480, Rho: 2.2}
	gas, err := rock.Substitution{Mineral: rock.Quartz(), From: rock.Brine(), To: rock.Gas()}.Layer(wet)
	if err != nil {
		t.Fatal(err)
	}
	s := independent(5, 0, 200, earth.Stacks(model.PP, 30, 5, 12, 19, 26, 33)...)
	s.SignalToNoise = 10
	for _, sand := range []rock.Layer{wet, gas} {
		s.Earths = append(s.Earths, avo.Earth{Layers: []rock.Layer{shale, sand, shale}, Times: []float64{1.19, 1.214}})
	}
	c := s.Case()
	for _, background := range c.Block.Background {
		copy(background.Trace(1), background.Trace(0)) // it knows of no gas
	}
	c.Problem.HighCut = 0
	drop, middle := wet.Vp/wet.Vs-gas.Vp/gas.Vs, s.Axis.Nearest(1.202)
	// The background holds none of the sand's low frequencies, which the wavelet
	// barely has and which conjugate gradients reach last.
	for solver, share := range map[string]float64{"cg": 0.4, "direct": 0.65} {
		r := invert(t, planned(t, elastic, c.Problem, algos.Values{"solver": {Choice: solver}, "iterations": {Number: 20}}), c.Block)
		vpvs := func(trace int) float64 {
			return math.Exp(float64(r.Ln[0].Trace(trace)[middle] - r.Ln[1].Trace(trace)[middle]))
		}
		t.Logf("%s: Vp/Vs is %.2f wet (truly %.2f) and %.2f with gas (truly %.2f)", solver, vpvs(0), wet.Vp/wet.Vs, vpvs(1), gas.Vp/gas.Vs)
		if math.Abs(vpvs(0)-wet.Vp/wet.Vs) > 0.15*drop || vpvs(0)-vpvs(1) < share*drop {
			t.Errorf("want the wet sand unchanged, and %g of the drop in the gas sand", share)
		}
	}
}

func TestSharedCoefficientsCostLittle(t *testing.T) {
	c := geology{crosslines: 24, dip: 0.004, variation: 0.04}.survey(6, 200, angleStacks()...).Case()
	v := tuned(t, elastic, c.Problem, nil)
	p := planned(t, elastic, c.Problem, v)
	shared := invert(t, p, c.Block)
	var differences, contrasts []float32
	for trace := 0; trace < len(c.Block.Bins); trace += 5 {
		own, b := *c.Problem, c.Pick(trace)
		own.Patches = []*algos.Block{b}
		differences = append(differences, float32(rmsDifference(invert(t, planned(t, elastic, &own, v), b).Ln[1].Data, shared.Ln[1].Trace(trace))))
		contrasts = append(contrasts, float32(rmsDifference(b.Background[1].Data, shared.Ln[1].Trace(trace))))
	}
	zero := make([]float32, len(contrasts))
	share := rmsDifference(differences, zero) / rmsDifference(contrasts, zero)
	t.Logf("%d profiles, within %.1f%% of Vs/Vp, change ln Zs by %.1f%% of what the inversion adds", len(p.gammas.profiles), 100*p.gammas.misfit, 100*share)
	if share == 0 || share > 2*p.gammas.misfit {
		t.Error("want a change of at most twice the misfit of Vs/Vp")
	}
}

func TestBlockyBeatsSmoothOnLayers(t *testing.T) {
	for _, stacks := range [][]earth.Stack{{fullStack(30)}, angleStacks()} {
		c, inv := independent(7, 6, 300, stacks...).Case(), Inversion{Elastic: len(stacks) > 1}
		smooth := invert(t, planned(t, inv, c.Problem, nil), c.Block)
		inv.Blocky = true
		blocky := invert(t, planned(t, inv, c.Problem, nil), c.Block)
		for j := range min(2, inv.properties()) {
			before, after := rmsDifference(smooth.Ln[j].Data, c.Truth[j].Data), rmsDifference(blocky.Ln[j].Data, c.Truth[j].Data)
			t.Logf("%d stacks, property %d: error %.4f smooth, %.4f blocky", len(stacks), j, before, after)
			if after > 0.95*before {
				t.Error("want blocky to be 5% better")
			}
		}
	}
}

func TestWarningsNameWhatTheDataCannotConstrain(t *testing.T) {
	for _, c := range []struct {
		stacks []earth.Stack
		want   string
	}{
		{earth.Stacks(model.PP, 30, 5, 15, 28), "angles reach 28°"},
		{earth.Stacks(model.PP, 30, 10, 40), "Two stacks cannot give three terms"},
		{earth.Stacks(model.PS, 30, 10, 25, 40), "No input is PP"},
		{earth.Stacks(model.PP, 30, 2, 4, 6), "variance of Zs about its trend"},
		{earth.Stacks(model.PP, 30, 20), "One stack"},
		{earth.Stacks(model.PP, 30, 10, 22, 36), "variance of density about its trend"},
		{append(earth.Stacks(model.PP, 30, 5, 30, 50), earth.Stacks(model.PS, 30, 15, 50)...), ""},
	} {
		v := algos.Values{"noise": {Numbers: []float64{0.008}}, "prior_std": {Numbers: []float64{0.1, 0.06, 0.02}}}
		got := strings.Join(planned(t, elastic, independent(8, 2, 200, c.stacks...).Case().Problem, v).Warnings(), " ")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", fmt.Sprint(c.stacks), got, c.want)
		}
	}
}
