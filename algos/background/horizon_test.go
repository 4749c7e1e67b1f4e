package background

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"invertty/algos/avo"
	"invertty/internal/earth"
	"invertty/model"
)

// dome is a surface with 60 ms of relief on a regional dip.
func dome(row, column float64) float64 {
	return 1.5 + 0.001*column - 0.06*math.Exp(-(math.Pow(row-25, 2)+math.Pow(column-30, 2))/500)
}

func TestGridFillsEveryPatternOfPicks(t *testing.T) {
	s, random := rectangle(51, 61), rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name   string
		picked func(row, column int) bool
		within float64 // ms
	}{
		{"every bin", func(_, _ int) bool { return true }, 0.001},
		{"a hole", func(r, c int) bool { return math.Hypot(float64(r-20), float64(c-35)) > 8 }, 1.5},
		{"every fifth line each way", func(r, c int) bool { return r%5 == 0 && c%5 == 0 }, 1},
		{"every tenth inline", func(r, _ int) bool { return r%10 == 0 }, 2},
		{"scattered", func(_, _ int) bool { return random.IntN(20) == 0 }, 4},
	} {
		for _, byBin := range []bool{true, false} {
			var picks []model.HorizonPick
			for i, b := range s.Bins {
				if c.picked(i/61, i%61) {
					place := model.Place{Bin: b, Point: s.Points[i], HasBin: byBin, HasPoint: !byBin}
					picks = append(picks, model.HorizonPick{Place: place, Time: dome(float64(i/61), float64(i%61))})
				}
			}
			h, notes, err := Grid("dome", picks, s)
			if err != nil {
				t.Fatal(err)
			}
			worst := 0.0
			for i, got := range h.Times {
				worst = max(worst, 1000*math.Abs(float64(got)-dome(float64(i/61), float64(i%61))))
			}
			t.Logf("%s, by bin %v: %.2f ms", c.name, byBin, worst)
			if exact := byBin && len(picks) == len(s.Bins); worst > max(c.within, 0.1) || exact != (notes == nil) {
				t.Errorf("%s, by bin %v: off by up to %.2f ms, with notes %q", c.name, byBin, worst, notes)
			}
		}
	}
}

func TestGridJoinsAFewPicksOnALine(t *testing.T) {
	s := rectangle(1, 101)
	pick := func(i int, time float64) model.HorizonPick {
		return model.HorizonPick{Place: model.Place{Bin: s.Bins[i], HasBin: true}, Time: time}
	}
	one, _, _ := Grid("one", []model.HorizonPick{pick(7, 1.2)}, s)
	two, _, _ := Grid("two", []model.HorizonPick{pick(0, 1.2), pick(100, 1.3)}, s)
	for i := range s.Bins {
		if one.Times[i] != 1.2 || math.Abs(float64(two.Times[i])-1.2-0.001*float64(i)) > 1e-4 {
			t.Fatalf("bin %d: %v from one pick, %v from two", i, one.Times[i], two.Times[i])
		}
	}
}

func TestGridRefusesPicksFromElsewhere(t *testing.T) {
	s := rectangle(5, 5)
	for want, place := range map[string]model.Place{
		"inline 900, crossline 100, lie 798 bins outside": {Bin: model.Bin{Inline: 900, Crossline: 100}, HasBin: true},
		"X 1000, Y 2000":    {Point: model.Point{X: 1000, Y: 2000}, HasPoint: true},
		"cannot be matched": {},
	} {
		if _, _, err := Grid("top", []model.HorizonPick{{Place: place, Time: 1}}, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStackOrdersHorizonsAndNamesACrossing(t *testing.T) {
	s := rectangle(1, 4)
	horizons := []model.Horizon{{Name: "base", Times: []float32{1.5, 1.4, 1.18, 1.3}}, {Name: "top", Times: []float32{1.2, 1.2, 1.2, 1.2}}}
	warnings := Stack(horizons, s)
	if len(warnings) != 1 || !strings.Contains(warnings[0], `"top" and "base" cross in 1 of 4 bins, by up to 20 ms at inline 100, crossline 204`) {
		t.Errorf("warnings %q", warnings)
	}
	if !slices.Equal(horizons[1].Times, []float32{1.5, 1.4, 1.2, 1.3}) {
		t.Errorf("the base is at %v", horizons[1].Times)
	}
}

func TestTrackFollowsAnEventOverAFaultAndDeadTraces(t *testing.T) {
	for _, s := range []*model.Survey{rectangle(1, 120), rectangle(12, 40)} {
		columns := int(s.Bins[len(s.Bins)-1].Crossline-200)/2 + 1
		shift := func(i int) float64 {
			throw := 0.024 * float64(3*(i%columns)/(2*columns))
			return 0.03*math.Sin(float64(i%columns)/15) + 0.002*float64(i/columns) + throw
		}
		base := earth.Random(3, window)
		record := earth.Survey{Axis: window, Stacks: []earth.Stack{{Mode: model.PP, PeakHz: 30}}, SignalToNoise: 4}
		for i := range s.Bins {
			record.Earths = append(record.Earths, earth.Dipping(base, 2, shift(i))[1])
		}
		data := record.Case().Block.Data[0]
		clean := avo.Trace(window, base.Times, base.AtAngles(model.PP, []float64{0}), earth.Ricker(30, earth.Fine))
		trough := window.At(slices.Index(clean, slices.Min(clean[80:170])))
		reads := make([]int, len(s.Bins))
		read := func(dst []float32, i int) error {
			reads[i]++
			if copy(dst, data.Trace(i)); i%columns >= 10 && i%columns < 13 {
				clear(dst)
			}
			return nil
		}
		tracked, err := Track(t.Context(), s, window, read, []Seed{{0, trough + 0.003}})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range tracked.Picks {
			i, _ := s.Index(p.Bin)
			if off := p.Time - trough - shift(i); math.Abs(off) > 0.005 {
				t.Errorf("%s is off by %.1f ms", s.Name(p.Bin), 1000*off)
			}
		}
		if tracked.Share < 0.8 || tracked.LeapBins < 3 || slices.Max(reads) > 1 {
			t.Errorf("%.2f of the bins picked, %d leapt, a trace read %d times", tracked.Share, tracked.LeapBins, slices.Max(reads))
		}
	}
}

func TestTrackKeepsToItsEventAcrossAThrowOfAboutAPeriod(t *testing.T) {
	s := rectangle(1, 30)
	for seed := range uint64(6) {
		throw, base := 0.03+0.008*float64(seed), earth.Random(seed, window)
		record := earth.Survey{Axis: window, Stacks: []earth.Stack{{Mode: model.PP, PeakHz: 30}}, SignalToNoise: 4}
		for i := range s.Bins {
			record.Earths = append(record.Earths, earth.Dipping(base, 2, throw*float64(i/15))[1])
		}
		data := record.Case().Block.Data[0]
		peak := window.At(slices.Index(data.Trace(0), slices.Max(data.Trace(0)[80:170])))
		tracked, err := Track(t.Context(), s, window, func(dst []float32, i int) error { copy(dst, data.Trace(i)); return nil }, []Seed{{0, peak}})
		if err != nil {
			t.Fatal(err)
		}
		last := tracked.Picks[len(tracked.Picks)-1]
		if math.Abs(last.Time-peak-throw) > 0.005 || math.Abs(tracked.Throw-throw) > 0.005 || tracked.Fault.Bin != s.Bins[15] {
			t.Errorf("a throw of %g s: the last pick is %.3f s down, after a jump of %.3f s at %v", throw, last.Time-peak, tracked.Throw, tracked.Fault.Bin)
		}
	}
}

func TestASecondSeedCarriesAnEventOverALargeFault(t *testing.T) {
	s := rectangle(6, 20)
	time := func(i int) float64 { return 1.3 + 0.002*float64(i%20) + 0.15*float64(i%20/10) }
	read := func(dst []float32, i int) error {
		trace := avo.Trace(window, []float64{time(i) - 0.15, time(i), time(i) + 0.15}, []float64{0.1, 0.1, 0.1}, earth.Ricker(30, earth.Fine))
		if i%20 == 10 { // the fault zone
			clear(trace)
		}
		copy(dst, single(trace))
		return nil
	}
	tracked, err := Track(t.Context(), s, window, read, []Seed{{2, time(2)}, {77, time(77)}})
	if err != nil || len(tracked.Picks) != 6*19 {
		t.Fatal(tracked, err)
	}
	for _, p := range tracked.Picks {
		if i, _ := s.Index(p.Bin); math.Abs(p.Time-time(i)) > 0.001 {
			t.Errorf("%s: %.3f s, want %.3f", s.Name(p.Bin), p.Time, time(i))
		}
	}
}

func TestTrackSaysWhyItCannot(t *testing.T) {
	s := rectangle(1, 5)
	dead := func([]float32, int) error { return nil }
	for time, want := range map[float64]string{1.5: "crossline 204, 1500 ms, is on no peak or trough", 3: "outside the seismic's 1000-1996 ms"} {
		if _, err := Track(t.Context(), s, window, dead, []Seed{{2, time}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	spike := func(dst []float32, _ int) error { cancel(); dst[125] = 1; return nil }
	if _, err := Track(ctx, s, window, spike, []Seed{{2, 1.5}}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}
