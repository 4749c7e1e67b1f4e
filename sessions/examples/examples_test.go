package examples

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"invertty/algos/welltie"
	"invertty/model"
	"invertty/model/las"
	"invertty/model/segy"
	"invertty/model/table"
	"invertty/sessions"
)

// must returns a function that gives the value, or fails the test.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func written(t *testing.T, name string) *sessions.Session {
	t.Helper()
	return must(sessions.Load(must(must(Named(name))(t).Write(t.TempDir()))(t)))(t)
}

// cube is a whole volume, whose traces are in the order of its bins.
type cube struct {
	model.Traces
	axis   model.Axis
	survey *model.Survey
}

func readCube(t *testing.T, path string) cube {
	t.Helper()
	f := must(segy.Open(path, segy.Options{}))(t)
	defer f.Close()
	x := must(f.Index(context.Background(), nil))(t)
	if notes := append(f.Notes, x.Notes...); len(notes) > 0 {
		t.Errorf("%s takes guessing: %q", path, notes)
	}
	all := make([]int, f.Traces)
	for i := range all {
		all[i] = i
	}
	return cube{must(f.Read(all, model.Span{To: f.Axis.N}))(t), f.Axis, x.Survey}
}

func truth(t *testing.T, s *sessions.Session, property string) cube {
	t.Helper()
	return readCube(t, filepath.Join(s.Dir, "true-"+property+".sgy"))
}

// Each well's own files, read as a user's would be, must lead to the rock that the
// true volume has there.
func TestWellsMeetTheTruth(t *testing.T) {
	for _, e := range All() {
		s := written(t, e.Name)
		if err := s.Validate(); err != nil {
			t.Fatal(err)
		}
		zp := truth(t, s, "zp")
		for _, w := range s.Wells {
			logs := must(las.Read(s.Resolve(w.Logs)))(t)
			elastic, _, _, err := las.Elastic(logs, las.Choice{})
			if err != nil {
				t.Fatal(err)
			}
			path, td := pathAndTimes(t, s, w, *logs.Head, elastic)
			inTime := must(welltie.Condition(elastic, welltie.Conditioning{}))(t).InTime(td, zp.axis)
			sum := 0.0
			for i, ln := range inTime.Ln[model.Zp] {
				bin, _ := zp.survey.Nearest(path.At(td.MDAt(zp.axis.At(i))).Point)
				sum += math.Pow(ln-math.Log(float64(zp.Trace(bin)[i])), 2)
			}
			// The beds scatter by about 0.05.
			if misfit := math.Sqrt(sum / float64(zp.axis.N)); misfit > 0.012 || inTime.Logged.Len() != zp.axis.N {
				t.Errorf("%s, %s: ln Zp is %.4f from the truth, logged over %v", e.Name, w.Name, misfit, inTime.Logged)
			}
		}
	}
}

func pathAndTimes(t *testing.T, s *sessions.Session, w sessions.Well, head model.Point, logs model.Elastic) (welltie.Path, welltie.TimeDepth) {
	path := welltie.Vertical(head)
	if w.Deviation.Path != "" {
		survey, _, err := must(table.Read(s.Resolve(w.Deviation.Path), table.Options{}))(t).Deviation()
		if err != nil {
			t.Fatal(err)
		}
		path = must(welltie.MinimumCurvature(survey.Stations, head))(t)
	}
	shots, _, err := must(table.Read(s.Resolve(w.Checkshots.Path), table.Options{}))(t).Checkshots()
	if err != nil {
		t.Fatal(err)
	}
	return path, must(welltie.FromCheckshots(logs, path, *w.KBM, shots))(t).TimeDepth
}

// The top of the limestone is a hard event in both modes, each in its own time.
func TestHorizonsLieOnTheirEvents(t *testing.T) {
	s := written(t, "channel")
	for _, mode := range []model.Mode{model.PP, model.PS} {
		picks, _, err := must(table.Read(filepath.Join(s.Dir, horizonFile("Limestone", mode)), table.Options{}))(t).Horizon()
		stack := readCube(t, filepath.Join(s.Dir, string(mode)+"-mid.sgy"))
		if err != nil || len(picks) != stack.Len() {
			t.Fatalf("%d picks for %d traces, error %v", len(picks), stack.Len(), err)
		}
		var flattened [21]float64
		for bin, pick := range picks {
			for i := range flattened {
				flattened[i] += float64(stack.Trace(bin)[stack.axis.Nearest(pick.Time)+i-10])
			}
		}
		if peak := slices.Index(flattened[:], slices.Max(flattened[:])) - 10; peak < -1 || peak > 1 {
			t.Errorf("%s: the peak is %d samples from the horizon", mode, peak)
		}
	}
}

func TestChannelWellsMeetWhatTheyAreMeantTo(t *testing.T) {
	s := channel()
	for i, want := range []string{"Channel sand", "", "Shale plug", "Channel sand", "Channel sand"} {
		listed := string(tops(s.wells[i].drill(s)))
		for _, fill := range []string{"Channel sand", "Shale plug"} {
			if strings.Contains(listed, fill) != (fill == want) {
				t.Errorf("%s should meet %q, and has\n%s", s.wells[i].name, want, listed)
			}
		}
	}
}

func TestSameBytesWithAnyThreads(t *testing.T) {
	small := channel()
	small.inlines, small.crosslines = 6, 10
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := must(small.files())(t)
	runtime.GOMAXPROCS(5)
	for i, f := range must(small.files())(t) {
		if !bytes.Equal(f.data, one[i].data) {
			t.Errorf("%s differs", f.name)
		}
	}
}

func TestWriteChangesNoFile(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	e := must(Named("wedge"))(t)
	session := must(e.Write(dir))(t)
	must(e.Write(dir))(t) // the same files again are no conflict

	logs := filepath.Join(dir, "w-1.las")
	if os.WriteFile(session, []byte("mine"), 0o666) != nil || os.Remove(logs) != nil {
		t.Fatal("cannot edit the example")
	}
	_, err := e.Write(dir)
	if _, missing := os.Stat(logs); err == nil || !strings.Contains(err.Error(), session) || missing == nil || string(must(os.ReadFile(session))(t)) != "mine" {
		t.Errorf("error %v; something was written", err)
	}
}

func TestBuiltin(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CACHE_HOME", home)
	t.Setenv("TMPDIR", t.TempDir())
	s := must(Builtin())(t)
	near := s.Resolve(s.Seismic[0].Path)
	sound := must(os.ReadFile(near))(t)
	if err := os.WriteFile(near, make([]byte, len(sound)), 0o666); err != nil || !strings.HasPrefix(near, home) {
		t.Fatalf("%s: %v", near, err)
	}
	if again := must(Builtin())(t); again.Dir != s.Dir || !bytes.Equal(must(os.ReadFile(near))(t), sound) {
		t.Error("a damaged cache is not mended")
	}

	t.Setenv("HOME", near) // a file, so that no folder can be made in it
	t.Setenv("XDG_CACHE_HOME", near)
	s = must(Builtin())(t)
	for _, path := range s.Files() {
		must(os.Stat(s.Resolve(path)))(t)
	}
}

func TestUnknownName(t *testing.T) {
	if _, err := Named("wegde"); err == nil || !strings.Contains(err.Error(), `did you mean "wedge"`) {
		t.Errorf("error %v", err)
	}
}

func BenchmarkChannel(b *testing.B) {
	for b.Loop() {
		if _, err := channel().files(); err != nil {
			b.Fatal(err)
		}
	}
}
