package bayes

import (
	"errors"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"invertty/algos"
	"invertty/internal/earth"
	"invertty/model"
)

// overBest returns the error with the tuned values, and that over the least
// error found by scaling one of them.
func overBest(t *testing.T, inv Inversion, c earth.Case, v algos.Values, name string) (untuned, ratio float64) {
	v = tuned(t, inv, c.Problem, v)
	var errs []float64
	for _, factor := range []float64{1, 1.0 / 9, 1.0 / 3, 3, 9} {
		changed := with(v, name, algos.Value{Number: factor * v[name].Number})
		errs = append(errs, windowError(c, invert(t, planned(t, inv, c.Problem, changed), c.Block)))
	}
	return errs[0], errs[0] / slices.Min(errs)
}

func TestDefaultsAreNearTheirBestTuning(t *testing.T) {
	variants := []struct {
		name, param string
		inv         Inversion
		v           algos.Values
		worst       float64
	}{
		{name: "trace by trace", param: "damping"},
		{name: "lateral", param: "damping", v: coupled},
		{name: "blocky", param: "weight", inv: Inversion{Blocky: true}},
		{name: "blocky and lateral", param: "weight", inv: Inversion{Blocky: true}, v: coupled},
	}
	for i, setting := range []struct {
		peakHz, signalToNoise, highCut float64
		coloured                       bool
		wells                          []int
	}{
		{15, 2, 4, false, nil}, {25, 10, 8, false, nil}, {45, 4, 6, false, nil}, {30, 2, 8, true, nil},
		{20, 8, 3, true, nil}, {35, 3, 6, false, []int{20}}, {25, 4, 8, true, []int{20}},
	} {
		s := geology{crosslines: 48, dip: 0.0005 * float64(i-3), fold: 0.01, variation: 0.03}.survey(uint64(10+i), 360, fullStack(setting.peakHz))
		s.SignalToNoise, s.HighCut, s.NoiseInBand, s.Wells = setting.signalToNoise, setting.highCut, setting.coloured, setting.wells
		c := withMargins(s.Case())
		for k := range variants {
			variant := &variants[k]
			_, ratio := overBest(t, variant.inv, c, variant.v, variant.param)
			if variant.worst = max(variant.worst, ratio); ratio > 1.15 {
				t.Errorf("%+v, %s: the error is %.2f times the best", setting, variant.name, ratio)
			}
		}
	}
	for _, variant := range variants {
		t.Logf("%s: at worst %.3f times the error of the best %s", variant.name, variant.worst, variant.param)
	}
}

func TestTheLikelihoodFindsTheNoise(t *testing.T) {
	for _, signalToNoise := range []float64{1, 3, 8} {
		s := independent(9, 12, 400, fullStack(30))
		s.SignalToNoise = 0
		clean := s.Case()
		s.SignalToNoise = signalToNoise
		c := s.Case()
		want := rmsDifference(c.Block.Data[0].Data, clean.Block.Data[0].Data)
		if got := tuned(t, acoustic, c.Problem, nil)["noise"].Numbers[0]; math.Abs(got/want-1) > 0.12 {
			t.Errorf("S/N %g: noise %.4f, want %.4f", signalToNoise, got, want)
		}
	}
}

func TestTheScanDampsMoreWhenTheNoiseIsUnderstated(t *testing.T) {
	s := independent(10, 3, 500, fullStack(30))
	s.SignalToNoise, s.Wells = 2, []int{0, 1}
	c := s.Case()
	honest := tuned(t, acoustic, c.Problem, nil)
	understated := tuned(t, acoustic, c.Problem, algos.Values{"noise": {Numbers: []float64{honest["noise"].Numbers[0] / 4}}})
	if ratio := understated["damping"].Number / honest["damping"].Number; ratio < 8 || ratio > 20 {
		t.Errorf("a sixteenth of the variance raised the damping %.1f times", ratio)
	}
}

func TestSettledValuesAreCompleteAndReplay(t *testing.T) {
	for _, inv := range []Inversion{acoustic, elastic, {Elastic: true, Blocky: true}} {
		stacks := []earth.Stack{fullStack(40)}
		if inv.Elastic {
			stacks = earth.Stacks(model.PP, 40, 10, 30)
		}
		s := geology{crosslines: 8}.survey(11, 120, stacks...)
		s.Wells = []int{3}
		c := s.Case()
		c.Problem.FromWells = true
		v := tuned(t, inv, c.Problem, with(coupled, "correlation_ms", algos.Value{Number: 7}))
		for _, param := range inv.Params() {
			numbers := v[param.Name].Numbers
			if param.Kind == algos.Number || param.Kind == algos.Integer {
				numbers = []float64{v[param.Name].Number}
			}
			if !v.Has(param.Name) || slices.ContainsFunc(numbers, func(x float64) bool { return !(param.Min <= x && x <= param.Max) }) {
				t.Errorf("%+v: %s is missing or out of range: %v", inv, param.Name, numbers)
			}
		}
		again := maps.Clone(v)
		if _, err := inv.Tune(t.Context(), c.Problem, again); err != nil || !reflect.DeepEqual(again, v) || v["correlation_ms"].Number != 7 {
			t.Errorf("%+v: tuning changed values that were set (%v)", inv, err)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(earth.Case, algos.Values){
		"method.noise has 2":     func(_ earth.Case, v algos.Values) { v["noise"] = algos.Value{Numbers: []float64{1, 2}} },
		"method.prior_std has 3": func(_ earth.Case, v algos.Values) { v["prior_std"] = algos.Value{Numbers: []float64{1, 1, 1}} },
		"all zeros":              func(c earth.Case, _ algos.Values) { clear(c.Problem.Channels[0].Wavelet.Samples) },
		"at least 4":             func(c earth.Case, _ algos.Values) { c.Problem.Axis.N = 3 },
		"no signal":              func(c earth.Case, _ algos.Values) { clear(c.Block.Live[0]) },
	} {
		c, v := independent(12, 2, 100, fullStack(30)).Case(), algos.Values{}
		spoil(c, v)
		if _, err := acoustic.Tune(t.Context(), c.Problem, v); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestDescend(t *testing.T) {
	for bottom, want := range map[float64]float64{0.3: 0.3, -1.6: -1.6, 3.5: 3.5, 9: 5, -7: -3} {
		if got, _ := descend(-3, 5, func(i int) (float64, error) { return math.Pow(float64(i)-bottom, 2), nil }); math.Abs(got-want) > 1e-12 {
			t.Errorf("a parabola at %g gave %g, want %g", bottom, got, want)
		}
	}
	if _, err := descend(-3, 5, func(int) (float64, error) { return 0, errSingular }); !errors.Is(err, errSingular) {
		t.Errorf("got %v", err)
	}
}
