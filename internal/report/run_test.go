package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/figure"
	"invertty/internal/testing/seeded"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/examples"
	"invertty/sessions/runs"
)

// finished runs an example, with some keys set, and returns its data's folder and the run's.
func finished(t *testing.T, example string, settings ...string) (data, dir string) {
	t.Helper()
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	data = t.TempDir()
	named, err := examples.Named(example)
	if err != nil {
		t.Fatal(err)
	}
	path, err := named.Write(data)
	if err != nil {
		t.Fatal(err)
	}
	s, err := sessions.Load(path)
	for i := 0; err == nil && i < len(settings); i += 2 {
		s, err = s.Set(settings[i], settings[i+1])
	}
	if dir = filepath.Join(data, "run"); err == nil {
		_, err = runs.Run(t.Context(), s, runs.Options{Dir: dir})
	}
	if err != nil {
		t.Fatal(err)
	}
	return data, dir
}

var pictures = regexp.MustCompile(`<img alt="([^"]*)"[^>]* src="data:image/png;base64,[^"]{1000}[^"]*">`)

// pageOf returns a run's page with each picture replaced by its title in brackets.
func pageOf(t *testing.T, dir string) (page string, gaps []string) {
	t.Helper()
	var out strings.Builder
	gaps, err := WriteHTML(t.Context(), &out, dir, nil)
	if err != nil || !strings.HasPrefix(out.String(), Opening) {
		t.Fatalf("no page: %v", err)
	}
	return pictures.ReplaceAllString(out.String(), "[$1]"), gaps
}

func check(t *testing.T, page string, has bool, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(page, part) != has {
			t.Errorf("the page has %q: %v", part, !has)
		}
	}
}

func TestAPageStandsAloneAndKeepsNamesAsText(t *testing.T) {
	_, dir := finished(t, "wedge", "wells.0.name", "<script>x</script>井", "outputs", `["zp","residual"]`)
	record, err := runs.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	page, gaps := pageOf(t, dir)
	if gaps != nil {
		t.Errorf("gaps: %q", gaps)
	}
	zp := record.QC.Wells[0].Properties[0]
	check(t, page, true, "[zp]", "[residual]", "[zp against its background]", "[Amplitude spectrum]", "&lt;script&gt;x&lt;/script&gt;井 · tie",
		"There is no blind test", "Error in zp, in-sample", fmt.Sprintf(">%.1f%%<", 100**zp.Error), fmt.Sprintf("<td>%.4f</td>", *zp.BackgroundError),
		record.Inputs[0].SHA256, record.Outputs[1].SHA256, record.Program.Build, "&#34;window_ms&#34;")
	check(t, page, false, "<script", "<img", "<link", "http:", "https:", "NaN", "zp, blind", "Weights", "Maps")
	if again, _ := pageOf(t, dir); again != page {
		t.Error("a second page differs from the first")
	}
}

func TestAPageSaysWhatHasMovedOrChanged(t *testing.T) {
	data, dir := finished(t, "wedge", "wells.0.name", "W", "outputs", `["zp","residual"]`)
	logs, _ := filepath.Glob(filepath.Join(data, "*.las"))
	if err := errors.Join(os.Remove(logs[0]), os.Truncate(filepath.Join(dir, "residual.sgy"), 5000)); err != nil {
		t.Fatal(err)
	}
	page, gaps := pageOf(t, dir)
	if len(gaps) != 3 {
		t.Errorf("gaps: %q", gaps)
	}
	check(t, page, true, "This report is not complete", ".las is missing or has been moved", "residual.sgy has changed", "[zp]", "<td>in-sample</td>")
	check(t, page, false, "[residual]", "W · tie", "[Wavelet]")
}

func TestAPageOfA3DPrestackRunHasMapsWeightsAndBlindTests(t *testing.T) {
	_, dir := finished(t, "channel", "outputs", `["zp","vpvs","residual"]`, "wells.2.blind", "true", "wells.3.blind", "true")
	page, gaps := pageOf(t, dir)
	if gaps != nil {
		t.Errorf("gaps: %q", gaps)
	}
	check(t, page, true, "[vpvs · through the wells]", "[residual · pp-near · through the wells]", "[vpvs · Host shale &#43;", "[Stacking weights for 2 terms]",
		"Error in zp, blind", "Error in zp, in-sample", "[A-5 · blind]", "[A-1 · in-sample]", "The blind band holds", "[Vs against Vp]")
}

func TestARoutePassesThroughEveryWellWithoutAJump(t *testing.T) {
	survey := new(model.Survey)
	for n := range int32(30 * 40) {
		survey.Bins = append(survey.Bins, model.Bin{Inline: 100 + 2*(n/40), Crossline: 7 + n%40})
	}
	seeded.Check(t, func(t *rapid.T) {
		var stops []stop
		for _, bin := range rapid.SliceOfN(rapid.IntRange(0, len(survey.Bins)-1), 0, 6).Draw(t, "wells") {
			stops = append(stops, stop{bin: bin})
		}
		way := newRoute(survey, stops)
		for _, s := range stops {
			if at := way.bins[way.column(s.bin)]; at != s.bin {
				t.Fatalf("the well at %v is shown at %v", survey.Bins[s.bin], survey.Bins[at])
			}
		}
		for i := 1; i < len(way.bins); i++ {
			if step := survey.Point(way.bins[i]).Distance(survey.Point(way.bins[i-1])); step > 150 {
				t.Fatalf("a step of %g m", step)
			}
		}
	})
}

func TestALogIsShownAtItsWellButNeverCoversTheResult(t *testing.T) {
	_, dir := finished(t, "wedge")
	record, _ := runs.Read(dir)
	r := &run{page: newPage(), dir: dir, record: record}
	r.checks, _ = runs.CheckFiles(t.Context(), dir, record)
	r.reopen(t.Context(), nil)
	in, log := r.job.Inputs, r.qc.Wells[0].Properties[0].Log
	g := gallery{run: r, way: newRoute(in.Survey, r.stops(in.Survey))}
	well, middle := g.way.stops[0], in.Window.Len()/2
	for traces, want := range map[int]float32{4: 0, 40: float32(log[middle])} {
		g.way.bins = nil
		for i := range traces {
			g.way.bins = append(g.way.bins, well.bin-2+i)
		}
		m := &figure.Image{Values: model.NewTraces(traces, len(log)), X: model.Axis{Step: 1, N: traces}, Y: model.Axis{Step: 1, N: len(log)}}
		said := g.overlayWell(&figure.Panel{Image: m}, well, "zp")
		if at, away := m.Values.Trace(2)[middle], m.Values.Trace(0)[middle]; at != want || away != 0 || said != (want != 0) {
			t.Errorf("%d traces: %g at the well and %g away from it, want %g and 0", traces, at, away, want)
		}
	}
}
