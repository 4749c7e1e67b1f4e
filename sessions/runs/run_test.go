package runs

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"invertty/internal/testing/cube"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

func open(t *testing.T, path string) (*segy.File, *segy.Index) {
	file := must(segy.Open(path, segy.Options{}))
	t.Cleanup(func() { file.Close() })
	return file, must(file.Index(t.Context(), nil))
}

func allTraces(file *segy.File, span model.Span) model.Traces {
	numbers := make([]int, file.Traces)
	for i := range numbers {
		numbers[i] = i
	}
	return must(file.Read(numbers, span))
}

func TestOutputsLieTraceForTraceOnTheInput(t *testing.T) {
	c := small
	c.Holes, c.Shuffled, c.Folded = true, true, true
	for _, lateral := range []string{"false", "true"} {
		s := newSurvey(t, c, "window_ms=40,160", "outputs=synthetic,residual", "method.lateral="+lateral)
		s.reference(t)
		input, inputIndex := open(t, s.folder("stack.sgy"))
		synthetic, index := open(t, s.folder("reference/synthetic.sgy"))
		residual, _ := open(t, s.folder("reference/residual.sgy"))
		if a := synthetic.Axis; synthetic.Traces != input.Traces || a.N != 61 || math.Abs(a.Start-0.04) > 1e-9 {
			t.Fatalf("%d traces on %+v, want %d from 40 to 160 ms", synthetic.Traces, a, input.Traces)
		}
		for trace := range input.Traces {
			if index.Bin(trace) != inputIndex.Bin(trace) {
				t.Fatalf("trace %d is at another bin than the input's", trace)
			}
		}
		modelled, rest := allTraces(synthetic, model.Span{To: 61}).Data, allTraces(residual, model.Span{To: 61}).Data
		for i, want := range allTraces(input, model.Span{From: 20, To: 81}).Data {
			if got := modelled[i] + rest[i]; math.Abs(float64(got-want)) > 1e-6 {
				t.Fatalf("lateral %s, trace %d: synthetic and residual add to %g, and the input is %g", lateral, i/61, got, want)
			}
		}
		if text := strings.Join(synthetic.Text, "\n"); !strings.Contains(text, "synthetic, by model-based") || strings.Contains(text, s.Dir) {
			t.Errorf("the text header should say what and how, and name no folder:\n%s", text)
		}
	}
}

func TestPartialStacksGiveAGatherOfSynthetics(t *testing.T) {
	s := newSurvey(t, cube.Cube{Inlines: 6, Crosslines: 7, Samples: 150, Angles: []float64{5, 30}}, "outputs=zs,synthetic,residual")
	s.reference(t)
	stack, _ := open(t, s.folder("reference/zs.sgy"))
	synthetic, index := open(t, s.folder("reference/synthetic.sgy"))
	if stack.Traces != 42 || synthetic.Traces != 84 || !slices.Equal(index.Offsets(), []int32{5, 30}) {
		t.Fatalf("%d and %d traces with angles %v", stack.Traces, synthetic.Traces, index.Offsets())
	}
	residual, _ := open(t, s.folder("reference/residual.sgy"))
	far, _ := open(t, s.folder("stack-30.sgy"))
	whole := model.Span{To: 150}
	modelled, rest := allTraces(synthetic, whole).Trace(83), allTraces(residual, whole).Trace(83)
	for i, want := range allTraces(far, whole).Trace(41) {
		if got := modelled[i] + rest[i]; math.Abs(float64(got-want)) > 1e-5 {
			t.Fatalf("sample %d of the last far trace adds to %g, and the input is %g", i, got, want)
		}
	}
}

func TestRecordHashesTheFilesAndCountsBadSamples(t *testing.T) {
	s := newSurvey(t, small, quick...)
	data := must(os.ReadFile(s.folder("stack.sgy")))
	const record = 240 + 4*100
	clear(data[3600+700*record+240:][:400])
	binary.BigEndian.PutUint32(data[3600+900*record+400:], 0x7fffffff) // beyond any float32
	check(t, os.WriteFile(s.folder("stack.sgy"), data, 0o666))

	files := s.reference(t)
	r := must(Read(s.folder("reference")))
	if r.Inputs[0] != (File{"../stack.sgy", int64(len(data)), hashOf(data)}) || len(files) != 4 {
		t.Errorf("the inputs are %v and the folder holds %v", r.Inputs, files)
	}
	for _, file := range append(r.Outputs, r.Session) {
		if file.SHA256 != files[file.Path] {
			t.Errorf("%s has the wrong hash", file.Path)
		}
	}
	if c := r.Counts; c.Bins != 1120 || c.DeadBins != 1 || c.InvalidSamples != 1 || !strings.Contains(fmt.Sprint(r.Warnings), "1 of 1120 traces are dead") {
		t.Errorf("counted %+v and warned %q", c, r.Warnings)
	}
}

func TestThreadsShardsAndReplaysGiveTheSameBytes(t *testing.T) {
	// The survey is long, so that lateral coupling cuts it into several tiles.
	c := cube.Cube{Inlines: 5, Crosslines: 420, Samples: 100, Holes: true, Folded: true, Muted: true}
	for _, lateral := range []string{"false", "true"} {
		s := newSurvey(t, c, "outputs=zp,zp-p10,synthetic", "method.lateral="+lateral)
		want := s.reference(t)
		check(t, s.run(t, Options{Dir: s.folder("threads"), Threads: 7}))
		wantContents(t, s.folder("threads"), want)

		o, failures := Options{Dir: s.folder("shards"), Threads: 2}, make(chan error)
		for _, shard := range []int{3, 1, 2} {
			go func() { failures <- s.run(t, Options{Dir: o.Dir, Threads: shard, Shard: Shard{shard, 3}}) }()
		}
		for range 3 {
			check(t, <-failures)
		}
		if p := must(readJSON[plan](folder(o.Dir).work(planName))); p.Blocks < 3 {
			t.Fatalf("lateral %s: %d blocks do not test three shards", lateral, p.Blocks)
		}
		must(Merge(t.Context(), o))
		wantContents(t, o.Dir, want)

		settled := must(sessions.Load(s.folder("reference/session.json")))
		must(Run(t.Context(), settled, Options{Dir: s.folder("replay")}))
		want[recordName] = contents(s.folder("replay"))[recordName] // its notes differ, as nothing was worked out
		wantContents(t, s.folder("replay"), want)
	}
}

func TestAFinishedRunIsKeptUnlessForced(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, o := s.reference(t), Options{Dir: s.folder("reference")}
	mend := failFrom(1)
	check(t, s.run(t, o))
	_, err := Run(t.Context(), must(sessions.Load(filepath.Join(o.Dir, sessionName))), o)
	if check(t, err); mend() != 0 {
		t.Error("the same run again wrote to the folder")
	}

	other := s.with("outputs=reflectivity")
	wantError(t, other.run(t, o), "different session", "--force")
	flipByte(t, s.folder("stack.sgy"), 3)
	wantError(t, s.run(t, o), "stack.sgy has changed", "--force")
	flipByte(t, s.folder("stack.sgy"), 3)
	wantContents(t, o.Dir, want)

	check(t, os.Remove(filepath.Join(o.Dir, "zp.sgy")))
	check(t, s.run(t, o))
	wantContents(t, o.Dir, want)

	o.Force = true
	other.interrupt(t, o)
	if got := contents(o.Dir); got["zp.sgy"] != want["zp.sgy"] || got[recordName] != want[recordName] {
		t.Error("the old run was touched before the new one was whole")
	}
	check(t, other.run(t, o))
	if got := contents(o.Dir); len(got) != 3 || got["reflectivity.sgy"] == "" {
		t.Errorf("the folder holds %v, want only the new run", got)
	}
}

func TestFilesThatNoRunMadeAreSafe(t *testing.T) {
	s := newSurvey(t, small, quick...)
	check(t, os.Rename(s.folder("stack.sgy"), s.folder("zp.sgy")))
	s = s.with("seismic.0.path=zp.sgy")
	for _, mine := range []string{"a/session.json", "b/residual.sgy", "c/unfinished/thesis.txt"} {
		check(t, os.MkdirAll(filepath.Dir(s.folder(mine)), 0o777))
		check(t, os.WriteFile(s.folder(mine), []byte("mine"), 0o666))
		defer func() {
			if data, _ := os.ReadFile(s.folder(mine)); !bytes.Equal(data, []byte("mine")) {
				t.Errorf("%s was lost", mine)
			}
		}()
	}
	before := contents(s.Dir)
	wantError(t, s.run(t, Options{Dir: s.Dir, Force: true}), "write over its input", "zp.sgy")
	wantError(t, s.run(t, Options{Dir: s.folder("a"), Force: true}), "session.json is not a run's")
	wantError(t, s.run(t, Options{Dir: s.folder("b")}), "residual.sgy is in the way")
	wantError(t, s.run(t, Options{Dir: s.folder("c"), Force: true}), "was not made by a run")
	wantError(t, s.run(t, Options{Dir: s.path}), "is a file")
	wantContents(t, s.Dir, before)
}

func TestBadInputAndAFullDiskLeaveNoFolder(t *testing.T) {
	s := newSurvey(t, small, quick...)
	o := Options{Dir: s.folder("out")}
	wantError(t, s.with("seismic.0.path=gone.sgy").run(t, o), "gone.sgy does not exist")
	wantError(t, s.with("window_ms=5000,6000").run(t, o), "window")
	wantError(t, s.with("seismic.0.path=well.las").run(t, Options{Dir: o.Dir, Shard: Shard{1, 2}}), "well.las")

	defer func(real func(string) (int64, bool)) { freeSpace = real }(freeSpace)
	freeSpace = func(string) (int64, bool) { return 2e6, true }
	wantError(t, s.run(t, o), "needs 2.5 MB", "2.0 MB free")
	if exists(o.Dir) {
		t.Errorf("it left %v", contents(o.Dir))
	}
}

func TestBlocksAreWrittenWithNoAllocationPerTrace(t *testing.T) {
	s := newSurvey(t, small, "outputs=zp,background,residual")
	m := startMeter(nil)
	defer m.stop()
	w := must(newJob(t.Context(), s.Session, "", m)).newWorker()
	to := &pieces{file: must(os.Create(s.folder("pieces")))}
	defer to.file.Close()
	if n := testing.AllocsPerRun(3, func() { must(w.do(t.Context(), 1, to)) }); n > float64(w.BinsIn(1, 2))/8 {
		t.Errorf("%v allocations for a block of %d traces", n, w.BinsIn(1, 2))
	}
}

func TestDefaultThreadsKeepsWithinSlurmsGrant(t *testing.T) {
	t.Setenv("SLURM_CPUS_ON_NODE", "")
	t.Setenv("SLURM_CPUS_PER_TASK", "")
	all := DefaultThreads()
	for value, want := range map[string]int{"1": 1, "100000": all, "junk": all} {
		if t.Setenv("SLURM_CPUS_PER_TASK", value); DefaultThreads() != want {
			t.Errorf("with a grant of %s: %d threads, want %d", value, DefaultThreads(), want)
		}
	}
}
