package qctable

import (
	"slices"
	"strings"
	"testing"

	"invertty/sessions/prepare"
)

func TestGuessesMergeWhatRepeatsAndKeepWhatIsInDoubt(t *testing.T) {
	qc := prepare.QC{Wells: []prepare.WellCheck{{Name: "A-1"}, {Name: "A-2"}, {Name: "B 3"}}, Fit: []prepare.StackFit{{Stack: "near"}, {Stack: "far"}}}
	got := Guesses([]string{
		"A-1: sonic: DT (us/m, 1208-2308 m), by its name",
		"A-2: sonic: DT (us/m, 1208-2308 m), by its name; curves.sonic can choose DT2",
		"A-1: moved by +9.5 ms", "A-2: moved by -15.0 ms", "B 3: moved by +13.1 ms",
		"A-1 ties at 0.98 over 820-1226 ms (0.67 with the log upside down): shift -0.2 ms, phase 0°",
		"A-2 ties at 0.98: shift -0.2 ms, phase 0°, 4 anchors",
		"near: spans 16-54 Hz at -6 dB", "far: spans 19-47 Hz at -6 dB",
		"B 3: left out 2 rows", "B 3: left out 7 rows",
		"Something new: 1", "Something new: 2",
	}, qc)
	want := []string{
		"A-2: sonic: DT (us/m, 1208-2308 m), by its name; curves.sonic can choose DT2",
		"all 3 wells: moved by -15.0..+13.1 ms",
		"A-2 ties at 0.98: shift -0.2 ms, phase 0°, 4 anchors",
		"near, far: spans 19-47..16-54 Hz at -6 dB",
		"B 3: left out 2 rows", "B 3: left out 7 rows",
		"Something new: 1", "Something new: 2",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestPoolingTakesTheRMSAndNamesTheWorstWell(t *testing.T) {
	check := func(name, kind string, correlation, own, background float64) prepare.WellCheck {
		return prepare.WellCheck{Name: name, Kind: kind, Properties: []prepare.PropertyCheck{
			{Name: "zp", BandCorrelation: correlation, Error: &own, BackgroundError: &background}}}
	}
	got := pooledChecks(prepare.QC{
		Wells: []prepare.WellCheck{check("A", "in-sample", 1, 0.01, 0.1), check("B", "blind", 0.6, 0.07, 0.1)},
		Blind: []prepare.WellCheck{check("A", "blind", 0.8, 0.01, 0.1)},
	}).Rows
	want := []string{"blind\tzp\t0.70\t0.0500\t0.1000\t0.50\t0.70 at B", "in-sample\tzp\t1.00\t0.0100\t0.1000\t0.10\t0.10 at A"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
