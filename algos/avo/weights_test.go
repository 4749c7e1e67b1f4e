package avo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"invertty/algos/signal"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

func inputsAt(mode model.Mode, gamma float64, degrees ...float64) (inputs []Input) {
	for _, angle := range degrees {
		row, _ := Linear(mode, angle*degree, gamma)
		inputs = append(inputs, Input{Mode: mode, Row: row})
	}
	return inputs
}

// blackfootGather returns offsets 0 to 2000 m by 40, at a depth of 1500 m,
// with their exact amplitudes.
func blackfootGather(mode model.Mode) (inputs []Input, amplitudes []float64) {
	s := Study{Interface: blackfoot, Spread: floats.Span(make([]float64, 51), 0, 2000), Depth: 1500}
	for _, pick := range s.Picks(mode) {
		amplitudes = append(amplitudes, pick.Amplitude)
	}
	return s.Inputs(mode), amplitudes
}

var twoTerms = Terms{Count: 2, DensityRatio: 0.2}

func TestLarsenTable45(t *testing.T) {
	want := map[string]float64{
		"di": -0.141, "dj": 0.015, "dq": -0.156, "dlambda-rho": -0.783, "dmu-rho": 0.030,
		"dlambda-mu": -0.813, "dpoisson": -0.362, "dkappa-rho": -0.499,
	}
	for _, a := range Attributes(1.16) {
		if value, ok := want[a.Name]; ok {
			near(t, a.Name, a.Row(math.Sqrt(0.308)).Dot([3]float64{-0.141, 0.015, 0}), value, 0.001)
			delete(want, a.Name)
		}
	}
	if len(want) > 0 {
		t.Errorf("missing attributes: %v", want)
	}
}

func TestFluidFactorVanishesOnTheMudrockLine(t *testing.T) {
	attributes := Attributes(1.16)
	fluid := attributes[slices.IndexFunc(attributes, func(a Attribute) bool { return a.Name == "fluid-factor" })]
	wet := Interface{layer(1360+1.16*1400, 1400, 2.4), layer(1360+1.16*1600, 1600, 2.3)}
	near(t, "wet", fluid.Row(wet.Gamma()).Dot(wet.Contrasts()), 0, 2e-4)
	gas := wet.With(LowerVp, 2700)
	if got := fluid.Row(gas.Gamma()).Dot(gas.Contrasts()); got > -0.15 {
		t.Errorf("gas has a fluid factor of %.3f", got)
	}
}

func TestLarsenTable47(t *testing.T) {
	pp := inputsAt(model.PP, 0.556, 6.49, 13.17, 20.06, 26.54, 33.11)
	ps := inputsAt(model.PS, 0.556, 6.62, 13.42, 20.62, 27.57, 32.18)
	check := func(inputs []Input, di, dj []float64) {
		for i, weight := range (Terms{Count: 2}).Weights(inputs).Of {
			near(t, fmt.Sprint("weight in ΔI/I of trace ", i), weight[0], di[i], 0.006)
			near(t, fmt.Sprint("weight in ΔJ/J of trace ", i), weight[1], dj[i], 0.006)
		}
	}
	check(pp, []float64{1.071, 0.849, 0.487, 0.056, -0.423}, []float64{2.536, 1.779, 0.533, -0.972, -2.685})
	check(slices.Concat(pp, ps),
		[]float64{0.365, 0.354, 0.339, 0.327, 0.325, -0.069, -0.133, -0.185, -0.214, -0.223},
		[]float64{0.248, 0.174, 0.052, -0.095, -0.263, -0.223, -0.429, -0.598, -0.693, -0.721})
}

func TestConditionNumbers(t *testing.T) {
	pp, _ := blackfootGather(model.PP)
	ps, _ := blackfootGather(model.PS)
	near(t, "PP alone", twoTerms.Weights(pp).Condition, 40.85, 0.005)
	near(t, "joint", twoTerms.Weights(slices.Concat(pp, ps)).Condition, 3.39, 0.005)
}

func TestJointBeatsPPAloneInNoise(t *testing.T) {
	pp, ppClean := blackfootGather(model.PP)
	ps, psClean := blackfootGather(model.PS)
	alone, joint := twoTerms.Weights(pp), twoTerms.Weights(slices.Concat(pp, ps))
	truth := blackfoot.Contrasts()
	random := rand.New(rand.NewPCG(4, 10))
	for _, ratio := range []float64{4, 6, 8, 10} {
		var aloneError, jointError [2]float64
		for range 300 {
			noisy := slices.Concat(ppClean, psClean)
			AddNoise(noisy[:len(pp)], signal.RMS(ppClean)/ratio, nil, random)
			AddNoise(noisy[len(pp):], signal.RMS(psClean)/ratio, nil, random)
			for k := range 2 {
				aloneError[k] = math.Hypot(aloneError[k], alone.Stack(noisy)[k]-truth[k])
				jointError[k] = math.Hypot(jointError[k], joint.Stack(noisy)[k]-truth[k])
			}
		}
		if jointError[0] >= aloneError[0] || jointError[1] >= aloneError[1] {
			t.Errorf("at S/N %g the joint errors are %.3f, and those of PP alone %.3f", ratio, jointError, aloneError)
		}
	}
}

func TestFiveStacksComeCloseToAllOffsets(t *testing.T) {
	pp, ppData := blackfootGather(model.PP)
	ps, psData := blackfootGather(model.PS)
	all, data := slices.Concat(pp[1:], ps[1:]), slices.Concat(ppData[1:], psData[1:])
	var stacks []Input
	var stacked []float64
	for first := 0; first < len(all); first += 10 {
		stack := Input{Mode: all[first].Mode, Noise: 1 / math.Sqrt(10)}
		for _, in := range all[first : first+10] {
			floats.AddScaled(stack.Row[:], 0.1, in.Row[:])
		}
		stacks, stacked = append(stacks, stack), append(stacked, signal.Mean(data[first:first+10]))
	}
	whole, five := twoTerms.Weights(all), twoTerms.Weights(stacks)
	for k := range 2 {
		near(t, "contrast", five.Stack(stacked)[k], whole.Stack(data)[k], 0.001)
		near(t, "noise gain over that of all offsets", five.NoiseGain[k]/whole.NoiseGain[k], 1, 0.02)
	}
}

func TestThreeTermsRecoverAnyContrastsFromAnyMixOfModes(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		inputs := inputsAt(model.PP, 0.5, 5, 20, 35, 45)
		for _, mode := range rapid.SliceOfN(rapid.SampledFrom(modes), 0, 6).Draw(t, "modes") {
			inputs = append(inputs, inputsAt(mode, 0.5, rapid.Float64Range(0, 25).Draw(t, "angle"))...)
		}
		truth := [3]float64(rapid.SliceOfN(rapid.Float64Range(-0.3, 0.3), 3, 3).Draw(t, "contrasts"))
		amplitudes := make([]float64, len(inputs))
		for i := range inputs {
			inputs[i].Noise = rapid.Float64Range(1, 2).Draw(t, "noise")
			amplitudes[i] = inputs[i].Row.Dot(truth)
		}
		for k, got := range (Terms{Count: 3}).Weights(inputs).Stack(amplitudes) {
			near(t, "contrast", got, truth[k], 1e-9)
		}
	})
}

func TestWhatTheRowsCannotSeeComesOutAsZero(t *testing.T) {
	for _, terms := range []Terms{twoTerms, {Count: 3}} {
		w := terms.Weights(append(inputsAt(model.PP, 0.5, 0), Input{Mode: model.PS}))
		if !math.IsInf(w.Condition, 1) {
			t.Errorf("one trace has a condition number of %g", w.Condition)
		}
		for k, got := range w.Stack([]float64{0.05, 7}) {
			near(t, "contrast", got, Row{0.1, 0, 0}[k], 1e-4)
		}
		if none := terms.Weights([]Input{{Mode: model.PP}}); none.Of[0] != (Row{}) {
			t.Errorf("a dead trace has weights %v", none.Of[0])
		}
	}
}
