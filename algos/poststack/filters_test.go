package poststack

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/earth"
	"invertty/internal/kernel"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

func filters() []*algos.Method {
	return []*algos.Method{Recursive(), BLIMP(), OneStep(), Whitening(), Coloured()}
}

// layeredSurvey is unrelated seeded earths under a 32 Hz Ricker wavelet at S/N
// 10, with a background below 8 Hz and a well in the first.
func layeredSurvey(seed uint64, step float64, count int) earth.Survey {
	s := earth.Survey{
		Axis:   model.Axis{Start: 1, Step: step, N: int(1.2 / step)},
		Stacks: []earth.Stack{{Mode: model.PP, PeakHz: 32}}, SignalToNoise: 10, Seed: seed, HighCut: 8, Wells: []int{0},
	}
	for i := range count {
		s.Earths = append(s.Earths, earth.Random(100*seed+uint64(i), s.Axis))
	}
	return s
}

func tunedPlan(t testing.TB, m *algos.Method, p *algos.Problem, given algos.Values) algos.Plan {
	t.Helper()
	v := m.Defaults(given)
	if _, err := m.Tune(t.Context(), p, v); err != nil {
		t.Fatal(err)
	}
	plan, err := m.Plan(t.Context(), p, v)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func applyPlan(t testing.TB, plan algos.Plan, b *algos.Block, want ...string) *algos.Result {
	t.Helper()
	r := &algos.Result{Want: want}
	if err := plan.NewWorker().Invert(t.Context(), r, b); err != nil {
		t.Fatal(err)
	}
	return r
}

// lnZpBy inverts every trace of a case.
func lnZpBy(t testing.TB, m *algos.Method, c earth.Case, given algos.Values) model.Traces {
	t.Helper()
	return applyPlan(t, tunedPlan(t, m, c.Problem, given), c.Block).Ln[model.Zp]
}

// inBand returns the traces between two frequencies, back to back.
func inBand(traces model.Traces, step, low, high float64) (x []float64) {
	for i := range traces.Len() {
		x = append(x, signal.BandPass(traces.Float64(i), step, low, high)...)
	}
	return x
}

// bandFigures returns the correlation with the truth in 12-55 Hz, and the gain
// and the delay in samples in 20-45 Hz.
func bandFigures(c earth.Case, got model.Traces) (correlation, gain, delay float64) {
	step, truth := c.Problem.Axis.Step, c.Truth[model.Zp]
	correlation = signal.Correlation(inBand(got, step, 12, 55), inBand(truth, step, 12, 55))
	x, y := inBand(truth, step, 20, 45), inBand(got, step, 20, 45)
	var xy, xx, dy, dd float64 // y ≈ gain·(x − delay·x′)
	for j := 1; j < len(x)-1; j++ {
		slope := (x[j+1] - x[j-1]) / 2
		xy, xx, dy, dd = xy+x[j]*y[j], xx+x[j]*x[j], dy+slope*y[j], dd+slope*slope
	}
	return correlation, xy / xx, -dy / dd / (xy / xx)
}

func TestMethodsRecoverLayeredEarthsUntouched(t *testing.T) {
	least := map[string]float64{"model-based": 0.98, "one-step": 0.96, "coloured": 0.92, "blimp": 0.90, "whitening": 0.90, "recursive": 0.88}
	for seed, step := range []float64{0.002, 0.004, 0.001, 0.002} {
		c := layeredSurvey(uint64(seed), step, 8).Case()
		for _, m := range append(filters(), ModelBased()) {
			got := lnZpBy(t, m, c, nil)
			correlation, gain, delay := bandFigures(c, got)
			misfit := c.Misfit(model.Zp, got, 55) / c.Misfit(model.Zp, c.Block.Background[model.Zp], 55)
			report := fmt.Sprintf("%s at %g ms: correlation %.3f, gain %.2f, delay %.3f samples, error %.2f of the background's", m.Name, 1000*step, correlation, gain, delay, misfit)
			t.Log(report)
			if correlation < least[m.Name] || gain < 0.7 || gain > 1.3 || math.Abs(delay) > 0.1 || misfit > 0.7 {
				t.Error(report)
			}
		}
	}
}

func TestFiltersUndoTheWaveletsPhaseAndDelay(t *testing.T) {
	s := layeredSurvey(5, 0.002, 4)
	c := s.Case()
	w := &c.Problem.Channels[0].Wavelet
	var peak float64
	*w, peak = wavelet.Normalize(wavelet.Rotate(*w, 1.2))
	w.Start += 2 * w.Step
	for i := range c.Block.Bins {
		rotated := signal.Rotate(c.Block.Data[0].Float64(i), 1.2)
		c.Block.Data[0].Set(i, append([]float64{0, 0}, rotated[:len(rotated)-2]...))
	}
	kernel.Scale(c.Block.Data[0].Data, float32(1/peak), c.Block.Data[0].Data)
	c.Problem.Wells[0].Block = c.Pick(0)
	for _, m := range filters() {
		if correlation, gain, delay := bandFigures(c, lnZpBy(t, m, c, nil)); correlation < 0.88 || math.Abs(gain-1) > 0.3 || math.Abs(delay) > 0.1 {
			t.Errorf("%s: correlation %.3f, gain %.2f, delay %.2f samples", m.Name, correlation, gain, delay)
		}
	}
}

func TestFiltersPutAStepAtItsOwnTime(t *testing.T) {
	s := layeredSurvey(1, 0.002, 8)
	s.SignalToNoise = 0
	step := avo.Earth{Layers: []rock.Layer{{Vp: 2500, Vs: 1200, Rho: 2}, {Vp: 3000, Vs: 1500, Rho: 2}}, Times: []float64{1.601}}
	s.Earths = append(s.Earths, step)
	c := s.Case()
	for _, m := range filters() {
		ln := lnZpBy(t, m, c, nil).Float64(8)
		above, below := ln[s.Axis.Nearest(1.600)], ln[s.Axis.Nearest(1.602)]
		crossing := 1600 + 2*(math.Log(5000*6000)/2-above)/(below-above)
		if below-above < 0.02 || math.Abs(crossing-1601) > 0.1 {
			t.Errorf("%s: a step of %.3f comes back at %.2f ms, want 1601", m.Name, below-above, crossing)
		}
	}
}

func TestSeismicAloneGivesRelativeImpedance(t *testing.T) {
	s := layeredSurvey(2, 0.002, 16)
	s.HighCut, s.Wells = 0, nil
	c := s.Case()
	var traces [][]float64
	for i := range c.Block.Bins {
		traces = append(traces, c.Block.Data[0].Float64(i))
	}
	c.Problem.Channels[0].Wavelet = wavelet.Statistical(traces, s.Axis.Step, 0)
	for _, m := range []*algos.Method{OneStep(), Whitening(), Recursive()} {
		got := lnZpBy(t, m, c, nil)
		correlation, gain, _ := bandFigures(c, got)
		if mean := signal.Mean(got.Float64(0)); correlation < 0.88 || math.Abs(gain-1) > 0.3 || math.Abs(mean) > 0.01 {
			t.Errorf("%s: correlation %.3f, gain %.2f, mean %.3f", m.Name, correlation, gain, mean)
		}
	}
}

func TestFiltersReturnTheBackgroundWhereThereAreNoData(t *testing.T) {
	c := layeredSurvey(3, 0.004, 4).Case()
	b, n := c.Block, c.Problem.Axis.N
	b.Live[0][1], b.Live[0][2] = model.Span{}, model.Span{From: 80, To: n - 30}
	b.Gaps = []algos.Gap{{Trace: 3, Span: model.Span{From: 100, To: 140}}}
	dead := func(i, j int) bool { return !b.Live[0][i].Has(j) || i == 3 && b.Gaps[0].Has(j) }
	for at := range b.Data[0].Data {
		if dead(at/n, at%n) {
			b.Data[0].Data[at] = 0
		}
	}
	for _, m := range filters() {
		r := applyPlan(t, tunedPlan(t, m, c.Problem, nil), b, "synthetic")
		for at, got := range r.Ln[model.Zp].Data {
			if dead(at/n, at%n) && (got != b.Background[model.Zp].Data[at] || r.Synthetic[0].Data[at] != 0) {
				t.Fatalf("%s: dead sample %d of trace %d is not the background", m.Name, at%n, at/n)
			}
		}
		live := func(traces model.Traces) []float64 { return traces.Float64(2)[80 : n-30] }
		truth := live(c.Truth[model.Zp])
		if got, limit := signal.RMSDifference(live(r.Ln[model.Zp]), truth), signal.RMSDifference(live(b.Background[model.Zp]), truth); !(got < 0.8*limit) {
			t.Errorf("%s: between the mutes the error is %.3f, and the background's %.3f", m.Name, got, limit)
		}
		if fit := signal.Correlation(r.Synthetic[0].Float64(0), b.Data[0].Float64(0)); fit < 0.9 {
			t.Errorf("%s: the synthetic correlates with the data at %.3f", m.Name, fit)
		}
	}
}

func TestATraceDoesNotDependOnItsBlock(t *testing.T) {
	c := layeredSurvey(4, 0.004, kernel.Lanes+6).Case()
	for _, m := range filters() {
		plan := tunedPlan(t, m, c.Problem, nil)
		worker, r := plan.NewWorker(), &algos.Result{Want: m.Outputs}
		invert := func() {
			if err := worker.Invert(t.Context(), r, c.Block); err != nil {
				t.Fatal(err)
			}
		}
		if allocations := testing.AllocsPerRun(2, invert); allocations > 0 {
			t.Errorf("%s allocates %v times for each block", m.Name, allocations)
		}
		alone := applyPlan(t, plan, c.Pick(kernel.Lanes+3), m.Outputs...)
		same := slices.Equal(alone.Ln[model.Zp].Data, r.Ln[model.Zp].Trace(kernel.Lanes+3))
		for name, own := range alone.Own {
			same = same && slices.Equal(own.Data, r.Own[name].Trace(kernel.Lanes+3))
		}
		if !same {
			t.Errorf("%s: a trace inverted alone differs", m.Name)
		}
	}
}

func TestAnyParametersGiveFiniteResultsOrAnError(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		s := layeredSurvey(rapid.Uint64Range(0, 99).Draw(rt, "seed"), 0.004, 1)
		s.Axis.N = rapid.SampledFrom([]int{1, 2, 9, 60}).Draw(rt, "samples")
		c := s.Case()
		m, given := rapid.SampledFrom(filters()).Draw(rt, "method"), algos.Values{}
		for _, p := range m.Params {
			if rapid.Bool().Draw(rt, "set") && p.Kind == algos.Choice {
				given[p.Name] = algos.Value{Choice: rapid.SampledFrom(p.Choices).Draw(rt, p.Name)}
			} else if rapid.Bool().Draw(rt, "set") && p.Kind == algos.Number {
				given[p.Name] = algos.Value{Number: rapid.Float64Range(p.Min, p.Max).Draw(rt, p.Name)}
			}
		}
		v := m.Defaults(given)
		if _, err := m.Tune(t.Context(), c.Problem, v); err != nil {
			return
		}
		if plan, err := m.Plan(t.Context(), c.Problem, v); err == nil && !kernel.Finite(applyPlan(t, plan, c.Block).Ln[model.Zp].Data) {
			rt.Fatalf("%s with %v is not finite", m.Name, v)
		}
	})
}

func TestABackgroundThatFillsTheSeismicBandIsNotCountedTwice(t *testing.T) {
	s := layeredSurvey(1, 0.002, 2)
	s.HighCut = 90
	c := s.Case()
	for _, m := range filters() {
		if _, gain, _ := bandFigures(c, lnZpBy(t, m, c, nil)); math.Abs(gain-1) > 0.3 {
			t.Errorf("%s: gain %.2f", m.Name, gain)
		}
	}
}

func TestALowCutAboveTheSeismicBandIsNamed(t *testing.T) {
	c := layeredSurvey(1, 0.004, 1).Case()
	_, err := Recursive().Plan(t.Context(), c.Problem, algos.Values{"low_cut_hz": {Number: 70}})
	if err == nil || !strings.Contains(err.Error(), "low_cut_hz (70) is above the seismic band of 1") {
		t.Errorf("got %v", err)
	}
}

// levelAt returns the amplitude of the traces' smoothed spectrum at a frequency.
func levelAt(traces model.Traces, step, hz float64) float64 {
	var series [][]float64
	for i := range traces.Len() {
		series = append(series, traces.Float64(i))
	}
	frequencies, amplitude := signal.Spectrum(step, series...)
	return signal.Interp(frequencies, smoothSpectrum(frequencies, amplitude, 2), hz)
}

func BenchmarkFilters(b *testing.B) {
	s := layeredSurvey(1, 0.002, 4*kernel.Lanes)
	s.Axis.N = 1000
	for i := range s.Earths {
		s.Earths[i] = earth.Random(uint64(i), s.Axis)
	}
	s.HighCut = 6
	c := s.Case()
	for _, m := range filters() {
		b.Run(m.Name, func(b *testing.B) {
			worker, r := tunedPlan(b, m, c.Problem, nil).NewWorker(), new(algos.Result)
			for b.Loop() {
				if err := worker.Invert(b.Context(), r, c.Block); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e6/float64(b.N*len(s.Earths)), "µs/trace")
		})
	}
}
