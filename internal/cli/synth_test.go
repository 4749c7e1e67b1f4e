package cli

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"invertty/algos/signal"
	"invertty/model"
	"invertty/model/segy"
)

// synthIn runs a command in a folder that holds the gas-sand example.
func synthIn(t *testing.T) func(wantStatus int, words ...string) string {
	t.Chdir(t.TempDir())
	run := func(wantStatus int, words ...string) string {
		t.Helper()
		var out bytes.Buffer
		if status := Main(words, &out, &out); status != wantStatus {
			t.Fatalf("%q: status %d, want %d\n%s", words, status, wantStatus, &out)
		}
		return out.String()
	}
	run(0, "example", "gas-sand", ".")
	return run
}

// gatherAt returns the traces of a bin between two times, by offset.
func gatherAt(t *testing.T, path string, bin int, from, to float64) (traces [][]float64, offsets []int32) {
	t.Helper()
	f, err := segy.Open(path, segy.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	x, err := f.Index(context.Background(), nil)
	if err != nil {
		t.Fatal(err)
	}
	for k := range x.Fold(bin) {
		trace, err := f.Read([]int{x.Trace(bin, k)}, model.Span{From: f.Axis.Nearest(from), To: f.Axis.Nearest(to)})
		if err != nil {
			t.Fatal(err)
		}
		traces = append(traces, trace.Float64(0))
	}
	return traces, x.Offsets()
}

// The example's gathers come from its beds, and synth has only the noisy logs and
// the checkshots.
func TestSynthMatchesTheRecordedGather(t *testing.T) {
	run := synthIn(t)
	run(0, "synth", "gas-1.las", "--checkshots", "gas-1-checkshots.csv", "--angles", "3:39:4", "--out", "logs.sgy")
	run(0, "synth", "session.json", "--well", "Gas-1", "--angles", "3:39:4", "--out", "session.sgy")
	recorded, angles := gatherAt(t, "gathers.sgy", 41, 1.1, 1.5)
	for _, path := range []string{"logs.sgy", "session.sgy"} {
		made, got := gatherAt(t, path, 0, 1.1, 1.5)
		if !slices.Equal(got, angles) {
			t.Fatalf("%s: angles %v, want %v", path, got, angles)
		}
		a, b := slices.Concat(made...), slices.Concat(recorded...)
		if c, gain := signal.Correlation(a, b), signal.RMS(b)/signal.RMS(a); c < 0.95 || math.Abs(gain/20000-1) > 0.1 {
			t.Errorf("%s: correlation %.3f at a gain of %.0f; the example's is 20000", path, c, gain)
		}
	}
}

func TestSynthSubstitutesFluid(t *testing.T) {
	run := synthIn(t)
	out := run(0, "synth", "wet-1.las", "--tops", "wet-1-tops.csv", "--checkshots", "wet-1-checkshots.csv",
		"--fluid", "gas", "--zone", "wet sand", "--angles", "30", "--out", "gas.sgy")
	if !strings.Contains(out, "CDP 2: with gas for brine") {
		t.Errorf("it says\n%s", out)
	}
	wetAbove, _ := gatherAt(t, "gas.sgy", 0, 1.1, 1.28)
	gasAbove, _ := gatherAt(t, "gas.sgy", 1, 1.1, 1.28)
	wet, _ := gatherAt(t, "gas.sgy", 0, 1.33, 1.36)
	gas, _ := gatherAt(t, "gas.sgy", 1, 1.33, 1.36)
	if signal.RMSDifference(wetAbove[0], gasAbove[0]) > 1e-5 || slices.Min(gas[0]) > slices.Min(wet[0])-0.1 {
		t.Errorf("the top of the sand reflects %.3f wet and %.3f with gas, or what is above has changed", slices.Min(wet[0]), slices.Min(gas[0]))
	}
}

func TestSynthNoiseFollowsItsSeed(t *testing.T) {
	run := synthIn(t)
	var files [][]byte
	for _, seed := range []string{"1", "1", "2"} {
		run(0, "synth", "wet-1.las", "--mode", "ps", "--offsets", "200:1000:200", "--stack", "--copies", "3",
			"--signal-to-noise", "4", "--seed", seed, "--out", "noisy.sgy", "--force")
		data, err := os.ReadFile("noisy.sgy")
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, data[3600:])
	}
	if !bytes.Equal(files[0], files[1]) || bytes.Equal(files[0], files[2]) {
		t.Error("the noise does not follow the seed")
	}
}

func TestSynthDrawsPlainlyInAPipe(t *testing.T) {
	out := synthIn(t)(0, "synth", "wet-1.las", "--corners-hz", "5,10,50,60", "--phase-deg", "90", "--window-ms", "1200:1400")
	if !strings.Contains(out, "Wet-1: PP gather") || !strings.Contains(out, "1300") || strings.Contains(out, "\x1b") {
		t.Errorf("it prints\n%s", out)
	}
}

func TestSynthRefusals(t *testing.T) {
	run := synthIn(t)
	for _, c := range []struct {
		status      int
		flags, want string
	}{
		{2, "--angles 0:90:5", "0 to 89"},
		{2, "--angles 2.5", "whole number"},
		{2, "--offsets 0:100000:1", "at most 500"},
		{2, "--mode qq", "pp ps"},
		{2, "--signal-to-noise NaN", "between"},
		{2, "--fluid gas", "zone"},
		{2, "--fluid tar --zone 1500:1600", "gas, oil, brine"},
		{2, "--fluid gas --zone Sand", "no tops"},
		{1, "--fluid gas --zone 10:20", "outside the logs"},
		{1, "--window-ms 10:20", "misses the reflections"},
		{1, "--peak-hz 200", "aliases"},
		{1, "--out gathers.sgy", "--force"},
		{1, "--out wet-1.las --force", "is an input"},
		{1, "--out " + filepath.Join("absent", "a.sgy"), "cannot be written"},
	} {
		if out := run(c.status, append([]string{"synth", "wet-1.las"}, strings.Fields(c.flags)...)...); !strings.Contains(out, c.want) {
			t.Errorf("%s: want %q in\n%s", c.flags, c.want, out)
		}
	}
	if out := run(2, "synth", "session.json", "--well", "Dry-1"); !strings.Contains(out, "Wet-1") {
		t.Errorf("the wells are not listed in\n%s", out)
	}
}
