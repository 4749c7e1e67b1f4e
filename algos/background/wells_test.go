package background

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

var window = model.Axis{Start: 1, Step: 0.004, N: 250}

// rectangle returns a survey whose coordinates are turned against its lines.
func rectangle(inlines, crosslines int) *model.Survey {
	s := new(model.Survey)
	for i := range inlines {
		for x := range crosslines {
			s.Bins = append(s.Bins, model.Bin{Inline: int32(100 + i), Crossline: int32(200 + 2*x)})
			s.Points = append(s.Points, pointOf(float64(i), float64(x)))
		}
	}
	return s
}

func pointOf(row, column float64) model.Point {
	return model.Point{X: 435000 + 20*column - 15*row, Y: 6478000 + 15*column + 20*row}
}

// zpAt returns a model's ln Zp at the survey's bin i.
func zpAt(m Model, s *model.Survey, i int) []float64 {
	dst := []model.Traces{model.NewTraces(1, window.N)}
	m.Fill(dst, s.Bins[i:i+1])
	return dst[0].Float64(0)
}

// wellOf returns a well logged throughout an axis, with ln Zp as given.
func wellOf(name string, axis model.Axis, lnZp func(t float64) float64, path ...int) Well {
	w := Well{Name: name, Path: path, Logs: model.TimeLogs{Axis: axis, Logged: model.Span{To: axis.N}}}
	for _, t := range axis.Times() {
		for p := range w.Logs.Ln {
			w.Logs.Ln[p] = append(w.Logs.Ln[p], lnZp(t)-float64(p))
		}
	}
	return w
}

func level(ln float64) func(float64) float64 { return func(float64) float64 { return ln } }

func horizonOf(name string, s *model.Survey, time func(i int) float64) model.Horizon {
	h := model.Horizon{Name: name}
	for i := range s.Bins {
		h.Times = append(h.Times, float32(time(i)))
	}
	return h
}

// Ferguson and Margrave, figure 8: flat layers smear a dipping section.
func TestHorizonsBeatFlatLayers(t *testing.T) {
	for _, s := range []*model.Survey{rectangle(1, 60), rectangle(8, 8)} {
		long := model.Axis{Start: 0.5, Step: window.Step, N: 500}
		base := earth.Random(1, model.Axis{Step: 0.004, N: 800})
		top := func(i int) float64 {
			return 1.15 + s.Points[i].Distance(s.Points[0])/s.Points[len(s.Bins)-1].Distance(s.Points[0])*0.12
		}
		bottom := func(i int) float64 { return top(i) + 0.5 + (top(i)-1.15)*0.6 }
		logsAt := func(i int) model.TimeLogs {
			e := avo.Earth{Layers: base.Layers}
			for _, time := range base.Times {
				e.Times = append(e.Times, signal.Interp([]float64{-9, 1.15, 1.65, 9}, []float64{top(i) - 10.15, top(i), bottom(i), bottom(i) + 7.35}, time))
			}
			return earth.Logs(e, long)
		}
		wells := []Well{{Logs: logsAt(3), Path: []int{3}}, {Logs: logsAt(50), Path: []int{50}}}
		misfit := func(horizons ...model.Horizon) float64 {
			m := FromWells(s, window, wells, horizons, 0, 8)
			var got, want []float64
			for i := range s.Bins {
				got = append(got, zpAt(m, s, i)...)
				want = append(want, signal.LowPass(logsAt(i).Ln[model.Zp], long.Step, 8)[125:][:window.N]...)
			}
			return signal.RMSDifference(got, want)
		}
		flat, one, two := misfit(), misfit(horizonOf("top", s, top)), misfit(horizonOf("top", s, top), horizonOf("base", s, bottom))
		t.Logf("%d bins: error %.4f flat, %.4f with one horizon, %.4f with two", len(s.Bins), flat, one, two)
		if one > 0.8*flat || two > 0.2*flat {
			t.Error("each horizon should cut the error")
		}
	}
}

func TestOneWellGivesItsLowPassedLogEverywhere(t *testing.T) {
	s := rectangle(2, 3)
	slow := func(t float64) float64 { return 8.5 + 0.3*t + 0.1*math.Sin(2*math.Pi*2*t) }
	w := wellOf("A", model.Axis{Step: window.Step, N: 800}, func(t float64) float64 { return slow(t) + 0.1*math.Sin(2*math.Pi*25*t) }, 1)
	m := FromWells(s, window, []Well{w}, nil, 0, 6)
	dst := []model.Traces{model.NewTraces(6, window.N), model.NewTraces(6, window.N), model.NewTraces(6, window.N)}
	m.Fill(dst, s.Bins)
	for p := range dst {
		for at, got := range dst[p].Data {
			if want := slow(window.At(at%window.N)) - float64(p); math.Abs(float64(got)-want) > 2e-4 {
				t.Fatalf("property %d, sample %d: %.4f, want %.4f", p, at, got, want)
			}
		}
	}
	if notes := m.Extended(1, 2); notes != nil {
		t.Errorf("nothing was extended, but: %q", notes)
	}
}

func TestWellsAreWeightedByInverseSquaredDistance(t *testing.T) {
	s := rectangle(1, 31)
	m := FromWells(s, window, []Well{wellOf("A", window, level(8), 0), wellOf("B", window, level(9), 30)}, nil, 0, 6)
	for i, want := range map[int]float64{0: 8, 10: 8.2, 15: 8.5, 30: 9} {
		if got := zpAt(m, s, i)[125]; math.Abs(got-want) > 1e-4 {
			t.Errorf("bin %d: %.4f, want %g", i, got, want)
		}
	}
	distances := make([]float32, 3)
	if m.Distances(distances, []model.Bin{s.Bins[0], s.Bins[10], s.Bins[26]}); !slices.Equal(distances, []float32{0, 250, 100}) {
		t.Errorf("distances %v", distances)
	}
}

func TestADeviatedWellHoldsAlongItsPath(t *testing.T) {
	s, path := rectangle(1, 100), make([]int, window.N)
	for j := range path {
		path[j] = j / 5
	}
	dip := horizonOf("dip", s, func(i int) float64 { return 1.3 + 0.001*float64(i) })
	bed := func(t float64, i int) float64 { return 9 + 0.1*math.Sin(2*math.Pi*2*(t-0.001*float64(i))) }
	deviated := wellOf("A", window, func(t float64) float64 { return bed(t, path[window.Nearest(t)]) }, path...)
	m := FromWells(s, window, []Well{deviated, wellOf("B", window, level(8.5), 70)}, []model.Horizon{dip}, 0, 8)
	for j := 40; j < 220; j += 7 {
		if got, want := zpAt(m, s, path[j])[j], deviated.Logs.Ln[model.Zp][j]; math.Abs(got-want) > 0.005 {
			t.Errorf("sample %d of the path: %.3f, want %.3f", j, got, want)
		}
	}
	// Alone, it predicts the dipping beds far from its path.
	far := zpAt(FromWells(s, window, []Well{deviated}, []model.Horizon{dip}, 0, 8), s, 90)
	for j := 60; j < 220; j += 7 {
		if want := bed(window.At(j), 90); math.Abs(far[j]-want) > 0.005 {
			t.Errorf("sample %d of bin 90: %.3f, want %.3f", j, far[j], want)
		}
	}
}

func TestShortLogsAreExtendedAndItIsSaid(t *testing.T) {
	s := rectangle(1, 20)
	line := func(t float64) float64 { return 8.4 + 0.3*t }
	short := wellOf("short", model.Axis{Start: 1.3, Step: window.Step, N: 101}, line, 0)
	m := FromWells(s, window, []Well{short}, nil, 0, 6)
	for j, got := range zpAt(m, s, 5) {
		if math.Abs(got-line(window.At(j))) > 1e-3 {
			t.Fatalf("sample %d: %.4f, want the trend's %.4f", j, got, line(window.At(j)))
		}
	}
	if notes := m.Extended(1, 1.996); len(notes) != 1 || !strings.Contains(notes[0], `"short" has no logs over 1000-1300 ms and 1700-1996 ms`) {
		t.Errorf("notes %q", notes)
	}

	// A bed that only a deeper well found reaches under the short one.
	bump := func(t float64) float64 { return line(t) + 0.2*math.Exp(-math.Pow((t-1.95)/0.08, 2)) }
	deep := wellOf("deep", model.Axis{Start: 0.8, Step: window.Step, N: 400}, bump, 19)
	if got := zpAt(FromWells(s, window, []Well{short, deep}, nil, 0, 10), s, 0)[window.Nearest(1.95)]; math.Abs(got-bump(1.95)) > 0.04 {
		t.Errorf("under the short well: %.3f, want about %.3f", got, bump(1.95))
	}
}

func TestATrendLevelsOffFarBelowTheLogs(t *testing.T) {
	s := rectangle(1, 1)
	w := wellOf("A", model.Axis{Step: window.Step, N: 101}, func(t float64) float64 { return 8.5 + t }, 0)
	if got := zpAt(FromWells(s, window, []Well{w}, nil, 0, 6), s, 0)[window.N-1]; math.Abs(got-8.9-trendReach) > 1e-3 {
		t.Errorf("1.6 s below a log that ends at 8.9, ln Zp is %.2f", got)
	}
}

func TestOneBedsContrastIsNotTakenForATrend(t *testing.T) {
	s := rectangle(1, 1)
	w := wellOf("A", model.Axis{Start: 1.45, Step: window.Step, N: 26}, func(t float64) float64 { return 9 + math.Copysign(0.2, t-1.5) }, 0)
	if got := zpAt(FromWells(s, window, []Well{w}, nil, 0, 6), s, 0); math.Abs(got[0]-9) > 0.1 || math.Abs(got[window.N-1]-9) > 0.1 {
		t.Errorf("100 ms of log became a trend from %.2f to %.2f", got[0], got[window.N-1])
	}
}

func TestSumMergesByFrequency(t *testing.T) {
	s := rectangle(1, 1)
	detail := func(t float64) float64 { return 0.1 * math.Sin(2*math.Pi*5*t) }
	w := wellOf("A", model.Axis{Step: window.Step, N: 800}, func(t float64) float64 { return 7 + 0.5*t + detail(t) }, 0)
	for j, got := range zpAt(Sum{Constant{9}, FromWells(s, window, []Well{w}, nil, 2, 12)}, s, 0) {
		if want := 9 + detail(window.At(j)); math.Abs(got-want) > 0.01 {
			t.Fatalf("sample %d: %.3f, want %.3f", j, got, want)
		}
	}
}

func TestAnyWellsAndHorizonsStayWithinReachOfTheLogs(t *testing.T) {
	s := rectangle(2, 3)
	seeded.Check(t, func(t *rapid.T) {
		var wells []Well
		for range rapid.IntRange(1, 3).Draw(t, "wells") {
			axis := model.Axis{Start: rapid.Float64Range(0, 3).Draw(t, "top"), Step: window.Step, N: rapid.IntRange(1, 40).Draw(t, "samples")}
			path := rapid.SliceOfN(rapid.IntRange(0, 5), axis.N, axis.N).Draw(t, "path")
			wells = append(wells, wellOf("w", axis, level(rapid.Float64Range(8.5, 9).Draw(t, "ln")), path...))
		}
		horizons := make([]model.Horizon, rapid.IntRange(0, 3).Draw(t, "horizons"))
		for k := range horizons {
			horizons[k].Times = rapid.SliceOfN(rapid.Float32Range(0.8, 2.2), 6, 6).Draw(t, "times")
		}
		Stack(horizons, s)
		m := FromWells(s, window, wells, horizons, 0, 6)
		for i := range s.Bins {
			if got := zpAt(m, s, i); !(slices.Min(got) > 8 && slices.Max(got) < 9.5) {
				t.Fatalf("bin %d runs from %g to %g", i, slices.Min(got), slices.Max(got))
			}
		}
	})
}

func BenchmarkWells(b *testing.B) {
	s, axis := rectangle(16, 16), model.Axis{Step: 0.002, N: 1000}
	wells := []Well{wellOf("A", axis, math.Sqrt, 0), wellOf("B", axis, math.Sin, 99), wellOf("C", axis, math.Cos, 200)}
	horizons := []model.Horizon{horizonOf("dip", s, func(i int) float64 { return 1 + float64(i)/2000 })}
	run := func(m Model) func(*testing.B) {
		return func(b *testing.B) {
			b.ReportAllocs()
			for dst := []model.Traces{model.NewTraces(len(s.Bins), axis.N)}; b.Loop(); {
				m.Fill(dst, s.Bins)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e6/float64(b.N*len(s.Bins)), "µs/trace")
		}
	}
	b.Run("one", run(FromWells(s, axis, wells[:1], nil, 0, 6)))
	b.Run("three and a horizon", run(FromWells(s, axis, wells, horizons, 0, 6)))
}

func TestEachWellIsComparedWithItsNearestNeighbour(t *testing.T) {
	s := rectangle(1, 30)
	wells := []Well{wellOf("A", window, level(8.5), 0), wellOf("B", window, level(8.52), 4), wellOf("C", window, level(8.62), 20)}
	contrasts := FromWells(s, window, wells, nil, 0, 6).Contrasts()
	if len(contrasts) != 3 {
		t.Fatal(contrasts)
	}
	for i, want := range []struct {
		from, to   int
		difference float64
	}{{0, 4, 0.02}, {4, 0, 0.02}, {20, 4, 0.1}} {
		c := contrasts[i]
		if math.Abs(c.Distance-s.Point(want.from).Distance(s.Point(want.to))) > 1e-6 || math.Abs(c.Difference-want.difference) > 1e-3 || math.Abs(c.Overlap-1) > 0.01 {
			t.Errorf("well %d: %+v", i, c)
		}
	}
}
