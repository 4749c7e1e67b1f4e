package slicer

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
	"invertty/sessions/prepare"
)

// gathers writes a 3D file with a hole at inline 12, crossline 22. A sample is
// its inline plus a hundredth of its crossline, plus its offset times a 20 Hz
// cosine. The far offset is muted above 100 ms.
func gathers(t *testing.T, offsets ...int32) *prepare.Volume {
	t.Helper()
	var file bytes.Buffer
	axis := model.Axis{Step: 0.004, N: 100}
	w, err := segy.NewWriter(&file, axis, nil)
	for inline := int32(10); inline <= 14; inline += 2 {
		for crossline := int32(20); crossline <= 23; crossline++ {
			for k, offset := range offsets {
				trace := make([]float32, axis.N)
				for i, time := range axis.Times() {
					if k < len(offsets)-1 || time >= 0.1 {
						trace[i] = float32(float64(inline) + float64(crossline)/100 + float64(offset)*math.Cos(2*math.Pi*20*time))
					}
				}
				if inline != 12 || crossline != 22 {
					err = cmp.Or(err, w.Write(model.Bin{Inline: inline, Crossline: crossline}, model.Point{}, offset, trace))
				}
			}
		}
	}
	dir := t.TempDir()
	err = cmp.Or(err, os.WriteFile(filepath.Join(dir, "g.sgy"), file.Bytes(), 0o600))
	v, errOpen := prepare.New(sessions.New(dir), nil).Volume(t.Context(), "g.sgy", sessions.Reading{})
	if err := cmp.Or(err, errOpen); err != nil {
		t.Fatal(err)
	}
	return v
}

func near(got []float32, want ...float64) bool {
	return slices.EqualFunc(got, want, func(g float32, w float64) bool {
		return math.Abs(float64(g)-w) < 0.005 || g != g && math.IsNaN(w)
	})
}

func TestASectionStacksLiveSamplesAndKeepsHoles(t *testing.T) {
	v := gathers(t, 1, 2, 6)
	stack := Stack{Volume: v, Survey: v.Index.Survey}
	along, other := Rulers(stack.Survey, stack.Survey.Grid(), true)
	bins := Plan{along, other.Only(22)}.Bins(stack.Survey)
	// The cosine is 1 at 0 ms, where the far trace is muted, and at 200 ms.
	for sample, mean := range map[int]float64{0: 1.5, 50: 3} {
		got, err := stack.Section(t.Context(), bins, model.Span{From: sample, To: sample + 1})
		if err != nil || !near(got.Data, 10.22+mean, math.NaN(), 14.22+mean) {
			t.Errorf("sample %d of crossline 22: %v, %v", sample, got.Data, err)
		}
	}
}

func TestASliceIsExactBetweenSamples(t *testing.T) {
	v := gathers(t, 1, 6)
	stack := Stack{Volume: v, Survey: v.Index.Survey, Choose: Nth(0)}
	times := []float64{0.2, 0.2021, 0.3107, 0.5}
	got, err := stack.Slice(t.Context(), []int{0, 1, 2, 3, -1}, func(bin int) float64 { return times[bin] })
	want := []float64{0, 0, 0, math.NaN(), math.NaN()}
	for bin, time := range times[:3] {
		want[bin] = 10.2 + float64(bin)/100 + math.Cos(2*math.Pi*20*time)
	}
	if err != nil || !near(got, want...) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestAGatherShowsEveryTraceInItsPlace(t *testing.T) {
	for _, c := range []struct {
		offsets []int32
		label   string
		want    []float64
	}{
		{[]int32{1, 2, 3, 6}, "angle", []float64{11.2, 12.2, 13.2, math.NaN(), math.NaN(), 16.2}},
		{[]int32{1, 3, 1, 2}, "trace", []float64{11.2, 13.2, 11.2, 12.2}}, // two modes, as in a residual
	} {
		v := gathers(t, c.offsets...)
		panel, err := Gather(v, TracesAt(v, model.Bin{Inline: 10, Crossline: 20}), false, model.Span{From: 50, To: 51})
		if err != nil || panel.X.Label != c.label || !near(panel.Image.Values.Data, c.want...) {
			t.Errorf("%v: by %s, %v, %v", c.offsets, panel.X.Label, panel.Image.Values.Data, err)
		}
	}
}

func TestAPlanIsBoundedAndFindsTheNearestBins(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		step := rapid.Int32Range(1, 50_000).Draw(t, "step")
		survey := new(model.Survey)
		for _, n := range slices.Sorted(slices.Values(rapid.SliceOfNDistinct(rapid.Int32Range(-9000, 9000), 2, 30, rapid.ID).Draw(t, "lines"))) {
			survey.Bins = append(survey.Bins, model.Bin{Inline: 7, Crossline: n * step})
		}
		most := rapid.IntRange(2, 300).Draw(t, "most")
		along, other := Rulers(survey, survey.Grid(), false)
		plan := Plan{along.Within(most), other}
		bins := plan.Bins(survey)
		if len(bins) > most+1 || bins[0] != 0 {
			t.Fatalf("%d places, the first at bin %d", len(bins), bins[0])
		}
		for i, bin := range bins {
			if bin >= 0 && math.Abs(along.Of(survey.Bins[bin])-plan.Along.At(i)) > plan.Along.Step/2 {
				t.Fatalf("crossline %v is shown at %g", survey.Bins[bin], plan.Along.At(i))
			}
		}
	})
}
