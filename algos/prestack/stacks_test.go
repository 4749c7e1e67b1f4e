package prestack

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

var stackAxis = model.Axis{Start: 1, Step: 0.002, N: 400}

func ppStacks() []earth.Stack { return earth.Stacks(model.PP, 30, 8, 18, 28, 36) }

func jointStacks(psHz float64) []earth.Stack {
	return append(ppStacks(), earth.Stacks(model.PS, psHz, 8, 18, 28, 36)...)
}

// layered returns a survey of unrelated earths, so that γ differs between traces.
func layered(count int, stacks []earth.Stack, signalToNoise float64) earth.Survey {
	s := earth.Survey{Axis: stackAxis, Stacks: stacks, SignalToNoise: signalToNoise, HighCut: 8, Seed: 1}
	for seed := range count {
		s.Earths = append(s.Earths, earth.Random(uint64(seed), stackAxis))
	}
	return s
}

func planned(t testing.TB, m *algos.Method, p *algos.Problem, given algos.Values) (algos.Plan, algos.Values) {
	t.Helper()
	v := m.Defaults(given)
	if m.Tune != nil {
		if _, err := m.Tune(context.Background(), p, v); err != nil {
			t.Fatal(err)
		}
	}
	plan, err := m.Plan(context.Background(), p, v)
	if err != nil {
		t.Fatal(err)
	}
	return plan, v
}

func inverted(t rapid.TB, plan algos.Plan, b *algos.Block, want ...string) *algos.Result {
	t.Helper()
	r := &algos.Result{Want: want}
	if err := plan.NewWorker().Invert(context.Background(), r, b); err != nil {
		t.Fatal(err)
	}
	return r
}

// contrastError returns the RMS error of a band-limited contrast, over its RMS.
func contrastError(s earth.Survey, got *model.Traces, of func(avo.Interface) float64, fine model.Wavelet) float64 {
	var truth, estimate []float64
	for i, e := range s.Earths {
		amplitudes := make([]float64, len(e.Times))
		for k := range amplitudes {
			amplitudes[k] = of(avo.Interface{Upper: e.Layers[k], Lower: e.Layers[k+1]})
		}
		truth, estimate = append(truth, avo.Trace(s.Axis, e.Times, amplitudes, fine)...), append(estimate, got.Float64(i)...)
	}
	return signal.RMSDifference(estimate, truth) / signal.RMS(truth)
}

func contrast(k int) func(avo.Interface) float64 {
	return func(f avo.Interface) float64 { return f.Contrasts()[k] }
}

func TestJointTwoTermShearContrast(t *testing.T) {
	misfit := func(stacks []earth.Stack, signalToNoise float64) float64 {
		s := layered(12, stacks, signalToNoise)
		s.NoiseInBand = true // which no filter could take out
		c := s.Case()
		plan, _ := planned(t, WeightedStack(), c.Problem, nil)
		return contrastError(s, inverted(t, plan, c.Block, "dj").Own["dj"], contrast(1), earth.Ricker(30, earth.Fine))
	}
	for _, signalToNoise := range []float64{4, 6, 10} {
		alone, joint := misfit(ppStacks(), signalToNoise), misfit(jointStacks(30), signalToNoise)
		t.Logf("S/N %g: dj is off by %.3f from PP alone, and %.3f joint", signalToNoise, alone, joint)
		if joint >= alone || signalToNoise >= 6 && joint > 0.15 {
			t.Errorf("at S/N %g dj is off by %.3f joint, and %.3f from PP alone", signalToNoise, joint, alone)
		}
	}
}

func TestAttributesFromAllFourModes(t *testing.T) {
	s := layered(4, slices.Concat(jointStacks(30), earth.Stacks(model.SP, 30, 6, 14), earth.Stacks(model.SS, 30, 0, 12)), 0)
	// Weak contrasts about a different rock in each trace leave no error of linearisation to hide in.
	for _, e := range s.Earths {
		centre := e.Layers[len(e.Layers)/2].Ln()
		for k, l := range e.Layers {
			ln := l.Ln()
			for p := range ln {
				ln[p] = centre[p] + (ln[p]-centre[p])/50
			}
			e.Layers[k] = rock.FromLn(ln)
		}
	}
	c := s.Case()
	plan, _ := planned(t, WeightedStack(), c.Problem, algos.Values{"terms": {Number: 3}})
	r := inverted(t, plan, c.Block, attributeNames()...)
	lambdaRho := func(l rock.Layer) float64 { return l.Rho * l.Rho * (l.Vp*l.Vp - 2*l.Vs*l.Vs) }
	for name, property := range map[string]func(rock.Layer) float64{
		"di":          func(l rock.Layer) float64 { return l.Vp * l.Rho },
		"dvs":         func(l rock.Layer) float64 { return l.Vs },
		"dq":          func(l rock.Layer) float64 { return l.Vp / l.Vs },
		"drho":        func(l rock.Layer) float64 { return l.Rho },
		"dlambda-rho": lambdaRho,
	} {
		of := func(f avo.Interface) float64 { return math.Log(property(f.Lower) / property(f.Upper)) }
		misfit := contrastError(s, r.Own[name], of, earth.Ricker(30, earth.Fine))
		t.Logf("%s is off by %.3f", name, misfit)
		if misfit > 0.03 {
			t.Errorf("%s is off by %.3f", name, misfit)
		}
	}
}

func TestStacksBeatTheBackground(t *testing.T) {
	whitening := algos.Values{"inversion": {Choice: "whitening"}}
	for _, c := range []struct {
		name   string
		method *algos.Method
		values algos.Values
		stacks []earth.Stack
		wells  []int
	}{
		{"weighted PP", WeightedStack(), nil, ppStacks(), nil},
		{"weighted joint", WeightedStack(), nil, jointStacks(30), nil},
		{"weighted, unlike wavelets", WeightedStack(), nil, jointStacks(22), []int{0}},
		{"weighted, three terms", WeightedStack(), algos.Values{"terms": {Number: 3}}, jointStacks(30), []int{0}},
		{"elastic PP", ElasticImpedance(), nil, ppStacks(), nil},
		{"elastic joint", ElasticImpedance(), nil, jointStacks(22), nil},
		{"elastic whitening", ElasticImpedance(), whitening, ppStacks(), nil},
	} {
		s := layered(8, c.stacks, 6)
		s.Wells = c.wells
		known := s.Case()
		plan, _ := planned(t, c.method, known.Problem, c.values)
		r := inverted(t, plan, known.Block, "synthetic")
		var ratios [3]float64
		for p := range model.Property(3) {
			ratios[p] = known.Misfit(p, r.Ln[p], 55) / known.Misfit(p, known.Block.Background[p], 55)
		}
		far := len(c.stacks) - 1
		data := known.Block.Data[far].Float64(3)
		residual := signal.RMSDifference(data, r.Synthetic[far].Float64(3)) / signal.RMS(data)
		t.Logf("%s: errors over the background's %.2f, residual %.2f", c.name, ratios, residual)
		if ratios[model.Zp] > 0.6 || ratios[model.Zs] > 0.6 || ratios[model.Rho] >= 1 || residual > 0.5 {
			t.Errorf("%s: errors over the background's are %.2f, and the residual is %.2f", c.name, ratios, residual)
		}
	}
}

func TestUnlikeWaveletsAreShapedToOneOfPeakOne(t *testing.T) {
	step := avo.Earth{Layers: []rock.Layer{{Vp: 3000, Vs: 1500, Rho: 2.3}, {Vp: 3120, Vs: 1620, Rho: 2.323}}, Times: []float64{1.4}}
	c := earth.Survey{Axis: stackAxis, Earths: []avo.Earth{step}, Stacks: jointStacks(18), HighCut: 4}.Case()
	plan, _ := planned(t, WeightedStack(), c.Problem, algos.Values{"weighting": {Choice: "equal"}})
	r := inverted(t, plan, c.Block, "di", "dj")
	for k, name := range []string{"di", "dj"} {
		trace, want := r.Own[name].Float64(0), avo.Interface{Upper: step.Layers[0], Lower: step.Layers[1]}.Contrasts()[k]
		if peak := trace[stackAxis.Nearest(1.4)]; peak != slices.Max(trace) || math.Abs(peak/want-1) > 0.02 {
			t.Errorf("%s is %.4f at the interface and peaks at %.4f, want %.4f", name, peak, slices.Max(trace), want)
		}
	}
}

func TestANoisyStackIsFoundAndTrustedLess(t *testing.T) {
	s := layered(8, jointStacks(30), 10)
	c := s.Case()
	c.Block.Data[6] = layered(8, jointStacks(30), 1.5).Case().Block.Data[6]
	misfit := func(weighting string) float64 {
		plan, _ := planned(t, WeightedStack(), c.Problem, algos.Values{"weighting": {Choice: weighting}})
		return contrastError(s, inverted(t, plan, c.Block, "dj").Own["dj"], contrast(1), earth.Ricker(30, earth.Fine))
	}
	if weighted, equal := misfit("noise"), misfit("equal"); weighted > 0.7*equal {
		t.Errorf("dj is off by %.3f with weights for noise, and %.3f without", weighted, equal)
	}
}

// With any pattern of dead samples, a volume's contrasts are those that the
// weights of the remaining rows give at the trace's own γ.
func TestDeadAndMutedRowsAreDropped(t *testing.T) {
	known := layered(4, jointStacks(30), 6).Case()
	plan, _ := planned(t, WeightedStack(), known.Problem, algos.Values{"weighting": {Choice: "equal"}})
	seeded.Check(t, func(t *rapid.T) {
		b := known.Pick(rapid.IntRange(0, 3).Draw(t, "trace"))
		j := rapid.IntRange(1, stackAxis.N-2).Draw(t, "sample")
		gamma := math.Exp(float64(b.Background[1].Data[j] - b.Background[0].Data[j]))
		var inputs []avo.Input
		var amplitudes []float64
		for c, channel := range known.Problem.Channels {
			switch state := rapid.IntRange(0, 5).Draw(t, "state"); {
			case c == 0 || c == 3 || state > 2:
				inputs = append(inputs, avo.Input{Mode: channel.Mode, Row: avo.StackRow(channel.Mode, anglesAt(channel, j), gamma)})
				amplitudes = append(amplitudes, float64(b.Data[c].Data[j]))
			case state == 0:
				b.Live[c][0] = model.Span{}
			case state == 1:
				b.Live[c][0].From = j + 1
			default:
				b.Gaps = append(b.Gaps, algos.Gap{Channel: c, Span: model.Span{From: j, To: j + 1}})
			}
			mute(b.Data[c].Data, b, c, 0)
		}
		r := inverted(t, plan, b, "di", "dj")
		want := avo.Terms{Count: 2, DensityRatio: 0.2}.Weights(inputs).Stack(amplitudes)
		for k, name := range []string{"di", "dj"} {
			if got := float64(r.Own[name].Data[j]); math.Abs(got-want[k]) > 1e-4 {
				t.Errorf("%s = %g, want %g", name, got, want[k])
			}
		}
	})
}

func TestStacksReplayAndTreatEachTraceAlone(t *testing.T) {
	for _, m := range []*algos.Method{WeightedStack(), ElasticImpedance()} {
		c := layered(5, jointStacks(22), 6).Case()
		for channel := range c.Block.Data {
			c.Block.Live[channel][4] = model.Span{}
			clear(c.Block.Data[channel].Trace(4))
		}
		plan, settled := planned(t, m, c.Problem, nil)
		replay, again := planned(t, m, c.Problem, maps.Clone(settled))
		whole, one := inverted(t, plan, c.Block), inverted(t, replay, c.Pick(2))
		for p := range whole.Ln {
			if len(again) != len(settled) || !slices.Equal(whole.Ln[p].Trace(2), one.Ln[p].Data) {
				t.Errorf("%s: property %d of a trace differs when it is replayed alone", m.Name, p)
			}
			if off := signal.RMSDifference(whole.Ln[p].Float64(4), c.Block.Background[p].Float64(4)); !(off < 1e-6) {
				t.Errorf("%s: property %d of a dead trace is %g from the background", m.Name, p, off)
			}
		}
		worker, r := plan.NewWorker(), &algos.Result{Want: []string{"dq", "synthetic"}}
		many := c.Pick(slices.Repeat([]int{0, 1, 2, 3}, 32)...)
		if n := testing.AllocsPerRun(2, func() { _ = worker.Invert(context.Background(), r, many) }); n > 64 {
			t.Errorf("%s allocates %g times for a block of 128 traces", m.Name, n)
		}
	}
}

func TestStacksSayWhatTheDataCannotConstrain(t *testing.T) {
	three := algos.Values{"terms": {Number: 3}}
	for _, c := range []struct {
		method *algos.Method
		values algos.Values
		stacks []earth.Stack
		want   string
	}{
		{WeightedStack(), nil, ppStacks(), "density is not a result"},
		{WeightedStack(), three, jointStacks(30), ""},
		{WeightedStack(), three, earth.Stacks(model.PP, 30, 10, 30), "Three terms need three"},
		{WeightedStack(), three, earth.Stacks(model.PP, 30, 5, 15, 28), "cannot constrain density"},
		{WeightedStack(), nil, earth.Stacks(model.PS, 30, 15, 30), "nothing of P impedance"},
		{WeightedStack(), nil, earth.Stacks(model.PP, 30, 2, 6), "too few or too close"},
		{WeightedStack(), nil, earth.Stacks(model.PP, 30, 20), "too few or too close"},
		{ElasticImpedance(), nil, earth.Stacks(model.PP, 30, 10, 30), "Density needs three"},
		{ElasticImpedance(), nil, earth.Stacks(model.PS, 30, 15, 30), "nothing of P impedance"},
	} {
		known := layered(2, c.stacks, 10).Case()
		plan, _ := planned(t, c.method, known.Problem, c.values)
		warnings := strings.Join(plan.Warnings(), "\n")
		if !strings.Contains(warnings, c.want) || c.want == "" && warnings != "" {
			t.Errorf("%s on %v warns %q, want %q", c.method.Name, c.stacks, warnings, c.want)
		}
		r := inverted(t, plan, known.Block)
		for p := range model.Property(2) {
			if got, before := known.Misfit(p, r.Ln[p], 55), known.Misfit(p, known.Block.Background[p], 55); !(got < 1.05*before) {
				t.Errorf("%s on %v leaves property %d off by %.3f, and the background by %.3f", c.method.Name, c.stacks, p, got, before)
			}
		}
	}
}

func TestWeightedStackNeedsNoBackground(t *testing.T) {
	s := layered(4, ppStacks(), 0)
	s.HighCut = 0
	c := s.Case()
	plan, _ := planned(t, WeightedStack(), c.Problem, nil)
	misfit := contrastError(s, inverted(t, plan, c.Block, "di").Own["di"], contrast(0), earth.Ricker(30, earth.Fine))
	if misfit > 0.05 || !strings.Contains(strings.Join(plan.Warnings(), ""), "assume a Vp/Vs of 2") {
		t.Errorf("di is off by %.3f, with warnings %q", misfit, plan.Warnings())
	}
}

func TestGLIRecoversAStrongInterfaceAlongAHorizon(t *testing.T) {
	f := avo.Interface{Upper: rock.Layer{Vp: 3000, Vs: 1500, Rho: 2.294}, Lower: rock.Layer{Vp: 4000, Vs: 2000, Rho: 2.465}}
	earths := earth.Dipping(avo.Earth{Layers: []rock.Layer{f.Upper, f.Lower}, Times: []float64{1.4}}, 3, 0.0007)
	c := earth.Survey{Axis: stackAxis, Earths: earths, Stacks: jointStacks(24), HighCut: 4}.Case()
	c.Block.Horizons = [][]float32{{1.4, 1.4007, 9}}
	plan, _ := planned(t, GLI(), c.Problem, algos.Values{"solver": {Choice: "marquardt"}})
	r := inverted(t, plan, c.Block, gliOutputs()...)
	for i := range 2 {
		for k, want := range f.Contrasts() {
			if got := float64(r.Own[gliOutputs()[k]].Trace(i)[stackAxis.Nearest(1.4)]); math.Abs(got-want) > 0.005 {
				t.Errorf("trace %d: contrast %d is %.4f, want %.4f", i, k, got, want)
			}
		}
	}
	if got := math.Exp(float64(r.Ln[0].Trace(0)[stackAxis.Nearest(1.41)])); math.Abs(got/(4000*2.465)-1) > 0.01 {
		t.Errorf("the lower layer's Zp is %.0f, want 9860", got)
	}
	if !slices.Equal(r.Ln[0].Trace(2), c.Block.Background[0].Trace(2)) {
		t.Error("a bin whose horizon is off the axis does not keep the background")
	}
}

func BenchmarkWeightedStack(b *testing.B) {
	axis := model.Axis{Start: 1, Step: 0.002, N: 1000}
	c := earth.Survey{Axis: axis, Earths: earth.Dipping(earth.Random(1, axis), 256, 1e-4), Stacks: ppStacks(), SignalToNoise: 6, HighCut: 8}.Case()
	plan, _ := planned(b, WeightedStack(), c.Problem, nil)
	worker, r := plan.NewWorker(), &algos.Result{Want: []string{"di", "dj"}}
	for b.Loop() {
		_ = worker.Invert(context.Background(), r, c.Block)
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(256*b.N), "µs/trace")
}
