package poststack

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/earth"
	"invertty/internal/kernel"
	"invertty/model"
)

func TestRecursiveIsExactOnTrueReflectivity(t *testing.T) {
	impedances := []float64{5000, 6000, 3500, 9000}
	axis := model.Axis{Step: 0.004, N: 80}
	data, start := model.NewTraces(1, axis.N), model.NewTraces(1, axis.N)
	start.Set(0, slices.Repeat([]float64{math.Log(impedances[0])}, axis.N))
	for k := 1; k < len(impedances); k++ {
		data.Data[20*k] = float32((impedances[k] - impedances[k-1]) / (impedances[k] + impedances[k-1]))
	}
	spike := model.Wavelet{Step: axis.Step, Samples: []float64{1}}
	p := &algos.Problem{Axis: axis, HasBackground: true, Channels: []algos.Channel{{Wavelet: spike}}}
	b := &algos.Block{Data: []model.Traces{data}, Live: [][]model.Span{{{To: axis.N}}}, Background: [3]model.Traces{start}}
	for j, ln := range applyPlan(t, tunedPlan(t, Recursive(), p, nil), b).Ln[model.Zp].Data {
		if got := math.Exp(float64(ln)); j%20 != 0 && math.Abs(got/impedances[j/20]-1) > 1e-5 {
			t.Fatalf("sample %d is %.2f, want %.0f", j, got, impedances[j/20])
		}
	}
}

// Ferguson and Margrave, with their figure 6.
func TestBLIMPIsBlindToAmplitudeAndRecursiveIsNot(t *testing.T) {
	c, louder := layeredSurvey(1, 0.002, 4).Case(), layeredSurvey(1, 0.002, 4).Case()
	for _, b := range []*algos.Block{louder.Block, louder.Problem.Wells[0].Block} {
		kernel.Scale(b.Data[0].Data, 3, b.Data[0].Data)
	}
	for _, balance := range []string{"survey", "trace"} {
		v := algos.Values{"balance": {Choice: balance}}
		if change := signal.RMSDifference(lnZpBy(t, BLIMP(), c, v).Float64(2), lnZpBy(t, BLIMP(), louder, v).Float64(2)); change > 1e-5 {
			t.Errorf("blimp, balanced by %s, changes by %g", balance, change)
		}
	}
	_, gain, _ := bandFigures(c, lnZpBy(t, Recursive(), c, nil))
	if _, loud, _ := bandFigures(c, lnZpBy(t, Recursive(), louder, nil)); math.Abs(loud/gain-3) > 0.1 {
		t.Errorf("recursive contrasts grew %.2f times, want 3", loud/gain)
	}
}

func TestBLIMPKeepsABrightTraceUnlessEachIsBalanced(t *testing.T) {
	s := layeredSurvey(1, 0.002, 1)
	s.Earths, s.SignalToNoise = append(s.Earths, s.Earths[0]), 0
	c := s.Case()
	kernel.Scale(c.Block.Data[0].Trace(1), 2, c.Block.Data[0].Trace(1))
	for balance, want := range map[string]float64{"survey": 2, "trace": 1} {
		x := inBand(lnZpBy(t, BLIMP(), c, algos.Values{"balance": {Choice: balance}}), s.Axis.Step, 20, 45)
		if got := signal.RMS(x[s.Axis.N:]) / signal.RMS(x[:s.Axis.N]); math.Abs(got-want) > 0.01 {
			t.Errorf("balanced by %s, the bright trace is %.3f times the other, want %g", balance, got, want)
		}
	}
}

// Ferguson and Margrave, figures 7 to 9: away from the well, dip makes its log
// wrong, and the less that is taken from it the better.
func TestDataGoodTo2HzNeedLessFromTheLog(t *testing.T) {
	errorAway := func(lowest, cut float64) float64 {
		s := layeredSurvey(1, 0.002, 1)
		s.Axis.N, s.HighCut = 1000, cut
		s.Earths = earth.Dipping(earth.Random(1, s.Axis), 2, 0.05)
		c := s.Case()
		corners := [4]float64{lowest / 2, lowest, 70, 90}
		c.Problem.Channels[0].Wavelet = wavelet.Ormsby(corners, s.Axis.Step, 2)
		for i, e := range s.Earths {
			c.Block.Data[0].Set(i, avo.Trace(s.Axis, e.Times, e.AtAngles(model.PP, []float64{0}), wavelet.Ormsby(corners, 5*earth.Fine, 2)))
		}
		c.Problem.Wells[0].Block = c.Pick(0)
		copy(c.Block.Background[model.Zp].Trace(1), c.Block.Background[model.Zp].Trace(0))
		got := lnZpBy(t, BLIMP(), c, algos.Values{"rolloff_hz": {Number: 1}})
		below := func(x model.Traces) []float64 { return signal.LowPass(x.Float64(1), s.Axis.Step, 60) }
		return signal.RMSDifference(below(got), below(c.Truth[model.Zp]))
	}
	broad, narrow, starved := errorAway(2, 2), errorAway(10, 10), errorAway(10, 2)
	t.Logf("error: 2 Hz data and log %.3f, 10 Hz data and log %.3f, 10 Hz data with 2 Hz of log %.3f", broad, narrow, starved)
	if broad > 0.6*narrow || broad > 0.7*starved {
		t.Error("the 2 Hz data should be clearly the best")
	}
}

func TestBLIMPConvertsToVelocity(t *testing.T) {
	s := layeredSurvey(1, 0.002, 1)
	law := rock.Gardner{A: 0.23, B: 0.29}
	for k, l := range s.Earths[0].Layers {
		s.Earths[0].Layers[k].Rho = law.Rho(l.Vp)
	}
	c := s.Case()
	r := applyPlan(t, tunedPlan(t, BLIMP(), c.Problem, nil), c.Block, "vp")
	for j, vp := range r.Own["vp"].Float64(0) {
		if zp := math.Exp(float64(r.Ln[model.Zp].Data[j])); math.Abs(vp*law.Rho(vp)/zp-1) > 1e-3 {
			t.Fatalf("sample %d: Vp %.0f does not give Zp %.0f by the well's law", j, vp, zp)
		}
	}
}

// Priezzhev and Scollard, figure 7.
func TestALighterStabiliserResolvesMoreOfTheWedge(t *testing.T) {
	s := earth.Survey{Axis: model.Axis{Step: 0.002, N: 400}, Stacks: []earth.Stack{{Mode: model.PP, PeakHz: 30}}}
	shale, sand := rock.Layer{Vp: 3000, Vs: 1500, Rho: 2.4}, rock.Layer{Vp: 2600, Vs: 1500, Rho: 2.2}
	for thickness := 0.004; thickness < 0.041; thickness += 0.004 {
		s.Earths = append(s.Earths, avo.Earth{Layers: []rock.Layer{shale, sand, shale}, Times: []float64{0.401, 0.401 + thickness}})
	}
	c := s.Case()
	light, heavy := lnZpBy(t, OneStep(), c, algos.Values{"a": {Number: 0.01}}), lnZpBy(t, OneStep(), c, algos.Values{"a": {Number: 0.1}})
	for i := range s.Earths {
		truth := c.Truth[model.Zp].Float64(i)
		floats.AddConst(-truth[0], truth)
		if l, h := signal.RMSDifference(light.Float64(i), truth), signal.RMSDifference(heavy.Float64(i), truth); l > 0.95*h {
			t.Errorf("%d ms thick: error %.4f with a = 0.01, and %.4f with 0.1", 4*(i+1), l, h)
		}
	}
}

func TestOneStepWithPOf1IsDampedLeastSquares(t *testing.T) {
	s := layeredSurvey(1, 0.004, 1)
	c, n := s.Case(), s.Axis.N
	w, start := c.Problem.Channels[0].Wavelet, c.Block.Background[model.Zp].Float64(0)
	g := mat.NewDense(n, n, nil)
	for j := range n {
		unit := make([]float64, n)
		unit[j] = 1
		g.SetCol(j, signal.Synthetic(unit, w))
	}
	const a = 0.02
	damping := a * math.Pow(wavelet.Gain(w)*math.Sin(math.Pi*32*s.Axis.Step), 2)
	var normal mat.Dense
	var right, update mat.VecDense
	normal.Mul(g.T(), g)
	normal.Add(&normal, mat.NewDiagDense(n, slices.Repeat([]float64{damping}, n)))
	right.MulVec(g.T(), mat.NewVecDense(n, floats.SubTo(make([]float64, n), c.Block.Data[0].Float64(0), signal.Synthetic(start, w))))
	if err := update.SolveVec(&normal, &right); err != nil {
		t.Fatal(err)
	}
	got := lnZpBy(t, OneStep(), c, algos.Values{"a": {Number: a}}).Float64(0)
	floats.Sub(got, start)
	want := update.RawVector().Data[60 : n-60]
	if off := signal.RMSDifference(got[60:n-60], want) / signal.RMS(want); off > 0.005 {
		t.Errorf("away from the ends they differ by %.2f%%", 100*off)
	}
}

func TestOneStepTakesItsStabiliserFromTheWells(t *testing.T) {
	s := layeredSurvey(2, 0.002, 8)
	s.SignalToNoise = 2
	c, v := s.Case(), algos.Values{"spectrum": {Choice: "wells"}}
	fromWells, powerLaw := c.Misfit(model.Zp, lnZpBy(t, OneStep(), c, v), 80), c.Misfit(model.Zp, lnZpBy(t, OneStep(), c, nil), 80)
	if fromWells >= powerLaw {
		t.Errorf("error %.4f with the wells' spectrum, and %.4f with the power law", fromWells, powerLaw)
	}
	c.Problem.Wells = nil
	if _, err := OneStep().Tune(t.Context(), c.Problem, OneStep().Defaults(v)); err == nil {
		t.Error("no error without wells")
	}
}

// Priezzhev and Scollard, figure 6. Each trace has a wavelet of its own.
func TestWhiteningFlattensEachTracesSpectrum(t *testing.T) {
	s := layeredSurvey(3, 0.002, 8)
	s.SignalToNoise = 0
	plan := tunedPlan(t, Whitening(), s.Case().Problem, algos.Values{"a": {Number: 0.001}})
	for _, peak := range []float64{24, 32, 40} {
		s.Stacks[0].PeakHz = peak
		c := s.Case()
		got := *applyPlan(t, plan, c.Block, "reflectivity").Own["reflectivity"]
		tilt := func(x model.Traces) float64 { return levelAt(x, s.Axis.Step, 2*peak) / levelAt(x, s.Axis.Step, peak) }
		if before, after := tilt(c.Block.Data[0]), tilt(got); before > 0.3 || after < 0.75 || after > 1.25 {
			t.Errorf("%g Hz wavelet: an octave up, the level goes from %.2f of the peak's to %.2f", peak, before, after)
		}
		e := s.Earths[0]
		want := avo.Trace(s.Axis, e.Times, e.AtAngles(model.PP, []float64{0}), wavelet.Ormsby([4]float64{5, 12, 2 * peak, 3 * peak}, earth.Fine, 0))
		if after, before := signal.Correlation(got.Float64(0), want), signal.Correlation(c.Block.Data[0].Float64(0), want); after < 0.9 || after <= before {
			t.Errorf("%g Hz wavelet: correlation with broadband reflectivity goes from %.2f to %.2f", peak, before, after)
		}
	}
}

// Lancaster and Whitcombe.
func TestColouredGivesTheSeismicTheLogsSpectrum(t *testing.T) {
	s := layeredSurvey(1, 0.002, 16)
	s.Wells, s.HighCut = []int{0, 1, 2, 3}, 0
	c := s.Case()
	got := lnZpBy(t, Coloured(), c, nil)
	for _, hz := range []float64{18, 25, 35, 50} {
		if ratio := levelAt(got, s.Axis.Step, hz) / levelAt(c.Truth[model.Zp], s.Axis.Step, hz); math.Abs(ratio-1) > 0.2 {
			t.Errorf("at %g Hz the result has %.2f of the earth's amplitude", hz, ratio)
		}
	}
}
