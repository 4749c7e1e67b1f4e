package segy

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"invertty/internal/testing/fieldtest"
	"invertty/model"
)

func TestFilesOfSegyio(t *testing.T) {
	data, err := os.ReadFile(fieldtest.Path(t, "data/formats/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var files map[string]struct {
		Traces, Samples int
		Interval        float64 `json:"interval_ms"`
		Start           float64 `json:"start_ms"`
		Min, Max        float32
	}
	if err := json.Unmarshal(data, &files); err != nil {
		t.Fatal(err)
	}
	checked := 0
	for name, want := range files {
		if !strings.HasPrefix(name, "segy/") {
			continue
		}
		checked++
		t.Run(name, func(t *testing.T) {
			f := openPath(t, fieldtest.Path(t, "data/formats/"+name), Options{})
			wantAxis(t, f.Axis, want.Start, want.Interval, want.Samples)
			if samples := readAll(t, f).Data; f.Traces != want.Traces || slices.Min(samples) != want.Min || slices.Max(samples) != want.Max {
				t.Errorf("%d traces from %v to %v, want %+v", f.Traces, slices.Min(samples), slices.Max(samples), want)
			}
		})
	}
	if checked == 0 {
		t.Error("no SEG-Y file is listed")
	}
}

func TestRealSurveys(t *testing.T) {
	for name, want := range map[string]struct {
		traces, bins, samples int
		startMs, stepMs       float64
		first, last           model.Bin
		point                 model.Point // of the first bin
		notes                 int
	}{
		"penobscot/penobscot_xl1155.sgy": {
			601, 601, 1501, 0, 4, model.Bin{Inline: 1000, Crossline: 1155}, model.Bin{Inline: 1600, Crossline: 1155}, model.Point{X: 735416.5, Y: 4891905.2}, 0},
		"volve/volve10r12-full-twt-arb.sgy": {
			225, 225, 850, 4, 4, model.Bin{Crossline: 1}, model.Bin{Crossline: 225}, model.Point{X: 434245.37, Y: 6478564.17}, 1},
		"volve/volve_15_9_19A_gather.sgy": {
			41, 1, 699, 0, 4, model.Bin{}, model.Bin{}, model.Point{X: 431964.76, Y: 6348565.55}, 1},
		"volve/volve10-migvel-depth-sub3d.sgy": {
			936, 936, 226, 0, 20, model.Bin{Inline: 10087, Crossline: 2148}, model.Bin{Inline: 10155, Crossline: 2352}, model.Point{X: 436415.70, Y: 6477404.61}, 0},
		"marmousi/seismic.sgy": {
			267, 267, 550, 0, 4, model.Bin{Inline: 1, Crossline: 1}, model.Bin{Inline: 1, Crossline: 267}, model.Point{X: 25, Y: 25}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			f := openPath(t, fieldtest.Path(t, "data/"+name), Options{})
			wantAxis(t, f.Axis, want.startMs, want.stepMs, want.samples)
			x := mustIndex(t, f)
			bins := x.Survey.Bins
			if f.Traces != want.traces || len(bins) != want.bins || bins[0] != want.first || bins[len(bins)-1] != want.last ||
				x.Survey.Point(0).Distance(want.point) > 1e-6 || len(f.Notes)+len(x.Notes) != want.notes {
				t.Errorf("%d traces in %d bins from %v at %v to %v, notes %q %q", f.Traces, len(bins), bins[0], x.Survey.Point(0), bins[len(bins)-1], f.Notes, x.Notes)
			}
		})
	}
}
