package runs

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// wantNoPartialVolume fails if a file has its final name and other bytes than it will end with.
func wantNoPartialVolume(t *testing.T, dir string, final map[string]string) {
	t.Helper()
	got := contents(dir)
	for name, sum := range got {
		if name != workName && sum != final[name] {
			t.Fatalf("%s has its final name too soon", name)
		}
	}
	if delete(got, workName); got[recordName] != "" && len(got) != len(final) {
		t.Fatalf("%s came before the rest: %v", recordName, got)
	}
}

func TestEveryFailedWriteResumesToTheSameBytes(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want := s.reference(t)
	defer func(every time.Duration) { checkpointEvery = every }(checkpointEvery)
	checkpointEvery = time.Hour // so that the changes can be counted
	for n := int64(1); ; n++ {
		o, mend := Options{Dir: s.folder(fmt.Sprint("full-", n)), Threads: 2}, failFrom(n)
		err := s.run(t, o)
		if mend() < n {
			check(t, err)
			if n < 20 {
				t.Fatalf("a whole run made only %d changes", n-1)
			}
			return
		}
		if err != nil && !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("change %d failed, and the error hides why: %v", n, err)
		}
		wantNoPartialVolume(t, o.Dir, want)
		check(t, s.run(t, o))
		wantContents(t, o.Dir, want)
	}
}

// killUntilDone runs a command again and again, killing it at seeded changes to
// the disk, until it gets through. It returns the number of kills.
func killUntilDone(t *testing.T, random *rand.Rand, after func(), args ...string) (kills int) {
	t.Helper()
	for ; ; kills++ {
		cmd := exec.CommandContext(t.Context(), must(os.Executable()), args...)
		cmd.Env = append(os.Environ(), fmt.Sprint(childEnv, "=", 1+random.IntN(20+4*kills)))
		out, err := cmd.CombinedOutput()
		if after(); err == nil {
			return kills
		} else if err.Error() != "signal: killed" {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
}

func TestKilledRunsResumeToTheSameBytes(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, kills := s.reference(t), 0
	for seed := range uint64(6) {
		random, dir := rand.New(rand.NewPCG(seed, 0)), s.folder(fmt.Sprint("killed-", seed))
		after := func() { wantNoPartialVolume(t, dir, want) }
		if seed%2 == 0 {
			kills += killUntilDone(t, random, after, "run", s.path, "--out", dir)
		} else {
			kills += killUntilDone(t, random, after, "run", s.path, "--out", dir, "--shard", "2/2")
			kills += killUntilDone(t, random, after, "run", s.path, "--out", dir, "--shard", "1/2")
			kills += killUntilDone(t, random, after, "merge", dir)
		}
		wantContents(t, dir, want)
	}
	if kills < 12 {
		t.Errorf("only %d kills", kills)
	}
}

func TestAnInterruptedRunDoesOnlyWhatIsLeft(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, notices := s.reference(t), ""
	o := Options{Dir: s.folder("out"), Notice: func(n string) { notices += n }}
	s.interrupt(t, o)
	if status := must(ReadStatus(t.Context(), o.Dir)); status.State != Stopped || status.Progress.Done != 256 || status.Progress.Total != 1120 {
		t.Errorf("the status is %+v, want stopped after one block", status)
	}
	_, err := Verify(t.Context(), o)
	wantError(t, err, "is not finished")
	wantError(t, s.with("method.a=0.5").run(t, o), "unfinished run of a different session")
	wantError(t, s.run(t, Options{Dir: o.Dir, Shard: Shard{1, 2}}), "not split into shards")

	// A mark in the saved block shows that it is not done again.
	partial := folder(o.Dir).work("zp.sgy.part")
	flipByte(t, partial, 1000*640)
	check(t, s.run(t, o))
	flipByte(t, s.folder("out/zp.sgy"), 1000*640)
	if got := contents(o.Dir); got["zp.sgy"] != want["zp.sgy"] || !strings.Contains(notices, "256 of 1120") {
		t.Errorf("it did not go on from the checkpoint; it said %q", notices)
	}
}

func TestLostPartialVolumesAreMadeAgain(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, o := s.reference(t), Options{Dir: s.folder("out")}
	s.interrupt(t, o)
	check(t, os.Remove(folder(o.Dir).work("zp.sgy.part")))
	check(t, s.run(t, o))
	wantContents(t, o.Dir, want)
}

func TestAnInputThatChangesMidwayIsNamed(t *testing.T) {
	s := newSurvey(t, small, quick...)
	input, later := s.folder("stack.sgy"), time.Now().Add(time.Hour)
	want, o := s.reference(t), Options{Dir: s.folder("out"), Shard: Shard{1, 2}}
	check(t, s.run(t, o))

	o.Shard.Number = 2
	check(t, os.Rename(input, input+".moved"))
	wantError(t, s.run(t, o), "stack.sgy does not exist")
	check(t, os.Rename(input+".moved", input))
	flipByte(t, input, 3)
	check(t, os.Chtimes(input, later, later))
	wantError(t, s.run(t, o), "stack.sgy has changed")

	// With its bytes back it is the same input, whatever its time.
	flipByte(t, input, 3)
	check(t, s.run(t, o))
	must(Merge(t.Context(), Options{Dir: o.Dir}))
	wantContents(t, o.Dir, want)

	// A change while blocks are being read keeps them from counting.
	o = Options{Dir: s.folder("during"), Threads: 1}
	defer failFrom(1 << 60)()
	beforeChange = func() error {
		if exists(folder(o.Dir).work("zp.sgy.part")) {
			return os.Chtimes(input, time.Now(), time.Now())
		}
		return nil
	}
	wantError(t, s.run(t, o), "stack.sgy has changed")
	if exists(part{folder(o.Dir), 0}.file(checkpointExt)) {
		t.Error("blocks of a changing input were saved")
	}
}

func TestAnotherBuildDoesNotGoOnWithARun(t *testing.T) {
	s := newSurvey(t, small, quick...)
	o := Options{Dir: s.folder("out")}
	s.interrupt(t, o)
	defer func(real func() Program) { thisProgram = real }(thisProgram)
	thisProgram = func() Program { return Program{"9.9.9", "other", "arm64 plain"} }
	wantError(t, s.run(t, o), "was begun by", "arm64 plain", "--force")
	o.Force = true
	check(t, s.run(t, o))
}

func TestADetachedRunIsFoundCancelledAndResumed(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, o := s.reference(t), Options{Dir: s.folder("out"), Threads: 1}
	ctx, program := t.Context(), must(os.Executable())
	await := func(state State) *Status {
		t.Helper()
		for range 3000 {
			if status, err := ReadStatus(ctx, o.Dir); err == nil && status.State == state && status.Progress.Stage == inverting {
				return status
			}
			time.Sleep(lockRetry)
		}
		t.Fatalf("the run is never %s", state)
		return nil
	}
	t.Setenv(childEnv, "hold")
	check(t, Start(ctx, program, s.Session, o))
	defer Cancel(ctx, o.Dir)
	pid := await(Running).PID
	if group, _ := syscall.Getpgid(pid); group != pid {
		t.Error("the run shares its terminal's process group")
	}
	if latest := List(ctx)[0]; latest.Dir != o.Dir || latest.State != Running {
		t.Errorf("the list starts with %+v", latest)
	}
	wantError(t, s.run(t, Options{Dir: o.Dir, Force: true}), "still writing", fmt.Sprint("process ", pid))
	wantError(t, s.run(t, Options{Dir: o.Dir, Shard: Shard{1, 2}}), "still writing")

	check(t, Cancel(ctx, o.Dir))
	await(Stopped)
	wantError(t, Cancel(ctx, o.Dir), "nothing is running")
	t.Setenv(childEnv, "run")
	check(t, Resume(ctx, program, o))
	await(Finished)
	for tries := 0; exists(folder(o.Dir).work()) && tries < 3000; tries++ {
		time.Sleep(lockRetry) // it is tidying up
	}
	wantContents(t, o.Dir, want)
}

func TestADetachedRunsFailureReachesTheUser(t *testing.T) {
	s := newSurvey(t, small, quick...).with("window_ms=5000,6000")
	o := Options{Dir: s.folder("out")}
	t.Setenv(childEnv, "run")
	// The error comes at once, unless the machine is too busy for Start to wait.
	err := Start(t.Context(), must(os.Executable()), s.Session, o)
	for err == nil {
		if status := must(ReadStatus(t.Context(), o.Dir)); status.State == Failed {
			wantError(t, errors.New(status.Error), "window")
			return
		}
		time.Sleep(lockRetry)
	}
	if wantError(t, err, "window"); exists(o.Dir) {
		t.Errorf("it left %v", contents(o.Dir))
	}
}
