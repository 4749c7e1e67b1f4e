package prepare

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"invertty/internal/testing/fieldtest"
)

func tiesOf(t *testing.T, dir string, edits ...string) *Ties {
	t.Helper()
	return succeeds(projectOf(t, dir, drilledSession, edits...).Ties(t.Context()))(t)
}

func TestATieFindsTheShiftAndPhaseOfTheSeismic(t *testing.T) {
	for _, d := range []drilling{{scale: 1, shift: 0.022}, {scale: 1, shift: -0.009, phaseDeg: 70}} {
		ties := tiesOf(t, d.folder(t))
		well := ties.Wells[0]
		within(t, "shift", well.Tie.ShiftMs, d.shift/ms, 0.7)
		within(t, "phase", well.Tie.PhaseDeg, d.phaseDeg, d.phaseDeg/10)
		within(t, "the top of the logs", well.TimeDepth.TimeAt(1000), 1+d.shift, 0.001)
		if well.Tie.Correlation < 0.85 || well.UpsideDown > 0.6 || ties.Warnings != nil {
			t.Errorf("tie %+v, upside down %v, warnings %q", well.Tie, well.UpsideDown, ties.Warnings)
		}
	}
}

func TestATieByHandIsKept(t *testing.T) {
	dir := drilling{scale: 1, shift: 0.022}.folder(t)
	ties := tiesOf(t, dir, "wells.0.tie.shift_ms=-40", "wells.0.tie.phase_deg=0")
	within(t, "the top of the logs", ties.Wells[0].TimeDepth.TimeAt(1000), 0.96, 1e-9)
	if !mentions(ties.Warnings, "poor tie") {
		t.Errorf("warnings %q", ties.Warnings)
	}

	ties = tiesOf(t, dir, `wells.0.tie.anchors=[{"time_ms": 1600, "shift_ms": 30}, {"time_ms": 1200, "shift_ms": 10}]`)
	within(t, "the shift between anchors", ties.Wells[0].Stretch.ShiftAt(1.42), 0.02, 1e-9)
}

func TestReversedPolarityIsUsedAndNamed(t *testing.T) {
	dir := drilling{scale: -1}.folder(t)
	ties := tiesOf(t, dir)
	if ties.Wells[0].Tie.PhaseDeg != 180 || !mentions(ties.Warnings, `polarity to "reversed"`) {
		t.Errorf("tie %+v, warnings %q", ties.Wells[0].Tie, ties.Warnings)
	}
	if ties = tiesOf(t, dir, "wavelet.phase_deg=0"); !mentions(ties.Warnings, "reversed polarity") {
		t.Errorf("with the phase held, warnings %q", ties.Warnings)
	}
	if ties = tiesOf(t, dir, "seismic.0.polarity=reversed"); ties.Wells[0].Tie.PhaseDeg != 0 || ties.Warnings != nil {
		t.Errorf("once it is set, tie %+v, warnings %q", ties.Wells[0].Tie, ties.Warnings)
	}
}

func TestAWellIsPlacedByAnyOfItsKeys(t *testing.T) {
	dir := drilling{scale: 1, changing: true}.folder(t)
	unplaced := []string{"wells.0.inline=", "wells.0.crossline="}
	for name, edits := range map[string][]string{
		"coordinates":   append(unplaced, "wells.0.x=5330", "wells.0.y=9200"),
		"nearby traces": {"wells.0.tie.search_traces=3"},
	} {
		if well := tiesOf(t, dir, edits...).Wells[0]; well.Bin != 12 || well.Tie.Correlation < 0.9 {
			t.Errorf("%s: bin %d, tie %+v", name, well.Bin, well.Tie)
		}
	}
	for want, edits := range map[string][]string{
		"2825 m from the nearest trace": append(unplaced, "wells.0.x=5330", "wells.0.y=12000"),
		"79 bins (about 1975 m)":        {"wells.0.crossline=100"},
	} {
		if ties := tiesOf(t, dir, edits...); len(ties.Wells) != 0 || !mentions(ties.Warnings, want) {
			t.Errorf("%d wells, and no %q in %q", len(ties.Wells), want, ties.Warnings)
		}
	}
}

func TestADeviatedWellIsFollowedThroughTheSeismic(t *testing.T) {
	dir := drilling{scale: 1}.folder(t)
	writeLogs(t, dir, "w.csv", drilledEarth(13), 15)
	writeTable(t, dir, "path.csv", "MD,INC,AZI\n0,0,90\n999,0,90\n1000,15,90\n4000,15,90\n")
	project := projectOf(t, dir, drilledSession, "wells.0.inline=", "wells.0.crossline=", "wells.0.x=5025", "wells.0.y=9175", "wells.0.deviation=path.csv")
	in, well := succeeds(project.Inputs(t.Context()))(t), succeeds(project.Ties(t.Context()))(t).Wells[0]
	if len(well.Stretch) != 1 || well.Tie.Correlation < 0.9 {
		t.Errorf("tie %+v with %d anchors", well.Tie, len(well.Stretch))
	}
	for _, time := range []float64{1.2, 1.5, 1.8} {
		const sin15 = 0.258819
		within(t, "bin", float64(well.course[in.Axis.Nearest(time)]), (well.TimeDepth.MDAt(time)-1000)*sin15/25, 0.55)
	}
}

func TestFaultsInAWellNameTheirKey(t *testing.T) {
	dir := drilling{scale: 1}.folder(t)
	writeTable(t, dir, "gr.csv", "DEPTH,GR\nm,API\n1000,50\n1001,60\n")
	for edit, want := range map[string]string{
		"wells.0.logs=absent.las":         "wells.0.logs",
		"wells.0.logs=gr.csv":             "sonic",
		"wells.0.checkshots=absent.txt":   "wells.0.checkshots",
		"wells.0.crossline=":              "inline and crossline go together",
		"wells.0.tie.window_ms=5000,6000": "wells.0.tie.window_ms",
		"wells.0.tie.moved_bins=3,0":      "wells.0.tie.moved_bins",
		"wavelet.peak_hz=90":              "wavelet.peak_hz",
		"wavelet.corners_hz=5,10,60":      "takes 4 corners",
		"wavelet.length_ms=10":            "wavelet.length_ms",
		"wavelet.kind=file":               "wavelet.path",
		`wells.0.tie.anchors=[{"time_ms": 1200, "shift_ms": 30}, {"time_ms": 1210, "shift_ms": 0}]`: "meet or cross",
	} {
		if _, err := projectOf(t, dir, drilledSession, edit).Wavelets(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", edit, err, want)
		}
	}
}

func TestSettledTiesAndWaveletsReplayExactly(t *testing.T) {
	dir := drilling{scale: 300, shift: 0.011, phaseDeg: 40}.folder(t)
	for _, edit := range []string{"wells.0.tie.search_traces=1", "wavelet.kind=ricker", "wavelet.kind=ormsby", "wavelet.kind=butterworth", "wavelet.windows=3", "wavelet.q=90", "wavelet.minimum_phase=true"} {
		first := projectOf(t, dir, drilledSession, edit, "method.name=recursive")
		again := New(succeeds(first.Settled(t.Context()))(t), nil)
		a, b := succeeds(first.stages(t.Context()))(t), succeeds(again.stages(t.Context()))(t)
		tied, retied := *a.Ties.Wells[0], *b.Ties.Wells[0]
		retied.UpsideDown = tied.UpsideDown // it is searched for within the settled window
		if !reflect.DeepEqual(tied, retied) || !reflect.DeepEqual(a.Wavelets.Stacks, b.Wavelets.Stacks) {
			t.Errorf("%s: the replay differs", edit)
		}
	}
}

// fieldProject returns a session of the public data, whose source has a %q for each file.
func fieldProject(t *testing.T, source string, files ...string) *Project {
	paths := make([]any, len(files))
	for i, file := range files {
		paths[i] = fieldtest.Path(t, "data/"+file)
	}
	return projectOf(t, t.TempDir(), fmt.Sprintf(source, paths...))
}

func TestPenobscotTiesWithDefaults(t *testing.T) {
	p := fieldProject(t, `{"version": 1, "seismic": [{"path": %q}], "window_ms": [1000, 2600],
		"wells": [{"logs": %q, "inline": 1177, "crossline": 1155, "kb_m": 30.2, "water_depth_m": 137.5, "replacement_velocity": 1600}]}`,
		"penobscot/penobscot_xl1155.sgy", "penobscot/L-30.las")
	well := succeeds(p.Ties(t.Context()))(t).Wells[0]
	t.Logf("%+v, upside down %v", well.Tie, well.UpsideDown)
	if well.Tie.Correlation < 0.7 || well.Tie.WindowMs != [2]float64{1000, 2600} || well.UpsideDown > 0.4 || well.Stretch.VelocityChange() > 0.05 {
		t.Error("the tie falls short")
	}
	within(t, "the top of the sonic", succeeds(p.Wells(t.Context()))(t).All[0].TimeDepth.TimeAt(350.7), 0.415, 0.001)
}

func TestVolveWellsTieAlongTheirPicks(t *testing.T) {
	p := fieldProject(t, `{"version": 1, "seismic": [{"path": %[1]q}], "window_ms": [2300, 2800], "wells": [
		{"name": "F-4", "logs": %[2]q, "checkshots": %[4]q, "deviation": %[4]q},
		{"name": "F-15 C", "logs": %[3]q, "checkshots": %[4]q, "deviation": %[4]q}]}`,
		"volve/volve10r12-full-twt-arb.sgy", "volve/15_9-F-4_INPUT.las", "volve/15_9-F-15C_INPUT.las", "volve/Volve_well_picks_modified.csv")
	in, ties := succeeds(p.Inputs(t.Context()))(t), succeeds(p.Ties(t.Context()))(t)
	for i, cdp := range []float64{159, 79} {
		well := ties.Wells[i]
		t.Logf("%s: %+v", well.Name, well.Tie)
		within(t, "CDP", float64(in.Survey.Bins[well.Bin].Crossline), cdp, 3)
		within(t, "correlation", well.Tie.Correlation, 1, 0.2)
	}
}

func TestTheVolveGatherTiesOnFourRanges(t *testing.T) {
	for _, tie := range []string{`{}`, `{"window_ms": [2490, 2750]}`} {
		p := fieldProject(t, `{"version": 1, "window_ms": [2490, 2750], "seismic": [{"path": %q, "gather": "angle",
			"ranges": [{"angles_deg": [3, 11]}, {"angles_deg": [12, 20]}, {"angles_deg": [21, 29]}, {"angles_deg": [30, 38]}]}],
			"wells": [{"logs": %q, "checkshots": %q, "deviation": %q, "kb_m": 25, "tie": `+tie+`}]}`,
			"volve/volve_15_9_19A_gather.sgy", "volve/15_9-19.csv", "volve/volve_checkshot_15_9_19A.txt", "volve/volve_path_15_9-19_A.txt")
		for _, stack := range succeeds(p.Wavelets(t.Context()))(t).Stacks {
			t.Logf("%+v", stack.Ties[0])
			within(t, "correlation", stack.Ties[0].Correlation, 1, 0.15)
		}
	}
}

func TestAMistypedCheckshotIsNamed(t *testing.T) {
	dir := drilling{scale: 1}.folder(t)
	times := succeeds(projectOf(t, dir, drilledSession).Wells(t.Context()))(t).All[0].TimeDepth
	for _, slip := range []float64{0, 0.03} {
		table := "MD,TWT\nm,ms\n"
		for md := 1000.0; md <= 2000; md += 100 {
			time := times.TimeAt(md) + 0.02*(md-1000)/1000
			if md == 1500 {
				time += slip
			}
			table += fmt.Sprintf("%g,%.1f\n", md, time/ms)
		}
		writeTable(t, dir, "shots.csv", table)
		wells := succeeds(projectOf(t, dir, drilledSession, "wells.0.checkshots=shots.csv").Wells(t.Context()))(t)
		if named := mentions(wells.Warnings, "MD 1500 m is +30 ms"); named != (slip > 0) || len(wells.Warnings) > 1 {
			t.Errorf("a slip of %g s: %q", slip, wells.Warnings)
		}
	}
}

func TestAWellIsPlacedByCDPOnAnyLine(t *testing.T) {
	dir := drilling{scale: 1}.folder(t)
	path := filepath.Join(dir, "line.sgy")
	file := succeeds(os.ReadFile(path))(t)
	for trace := range 21 {
		binary.BigEndian.PutUint32(file[3600+trace*(240+4*drilledAxis.N)+20:], uint32(500+trace))
	}
	writeTable(t, dir, "line.sgy", string(file))
	byCDP := []string{"wells.0.inline=", "wells.0.crossline=", "wells.0.cdp=504"}
	if ties := tiesOf(t, dir, byCDP...); len(ties.Wells) != 1 || ties.Wells[0].Bin != 4 {
		t.Errorf("on a line with crosslines: %d wells, %q", len(ties.Wells), ties.Warnings)
	}
	lone := file[:3600+240+4*drilledAxis.N]
	clear(lone[3600 : 3600+100])
	clear(lone[3600+180 : 3600+200])
	writeTable(t, dir, "line.sgy", string(lone))
	if ties := tiesOf(t, dir, byCDP...); len(ties.Wells) != 1 {
		t.Errorf("on one trace with no numbers: %q", ties.Warnings)
	}
}

func TestLogsThatAreCutOffAreRefused(t *testing.T) {
	dir := drilling{scale: 1}.folder(t)
	const whole = "~V\nVERS. 2.0 :\n~W\nSTRT.M 1000 :\nSTOP.M 1009 :\n~C\nDEPT.M :\nDT.US/F :\n~A\n1000 100\n1001 101\n1002 102\n"
	wells := func(content string) (*Wells, error) {
		writeTable(t, dir, "w.las", content)
		return projectOf(t, dir, drilledSession, "wells.0.logs=w.las").Wells(t.Context())
	}
	if _, err := wells(whole[:len(whole)-2]); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("cut within a line: %v", err)
	}
	if short := succeeds(wells(whole))(t); !mentions(short.Notes, "STOP is 1009") {
		t.Errorf("short of its STOP: %q", short.Notes)
	}
}
