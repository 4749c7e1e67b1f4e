package runs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func (s survey) runShards(t *testing.T, dir string, of int, shards ...int) {
	t.Helper()
	for _, shard := range shards {
		check(t, s.run(t, Options{Dir: dir, Shard: Shard{shard, of}}))
	}
}

func mergeError(t *testing.T, dir string) error {
	_, err := Merge(t.Context(), Options{Dir: dir})
	return err
}

func TestMergeNamesEachShardThatIsNotRight(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, dir, foreign := s.reference(t), s.folder("out"), s.folder("foreign")
	wantError(t, mergeError(t, dir), "no shards")
	s.runShards(t, dir, 3, 1)
	s.interrupt(t, Options{Dir: dir, Shard: Shard{3, 3}})
	wantError(t, mergeError(t, dir), "shard 2/3 is missing", "shard 3/3 stopped at 50%")

	other := s.with("method.a=0.5")
	wantError(t, other.run(t, Options{Dir: dir, Shard: Shard{2, 3}}), "different session")
	wantError(t, s.run(t, Options{Dir: dir, Shard: Shard{2, 4}}), "3 shards, not 4")
	other.runShards(t, foreign, 3, 2)
	second := part{folder(dir), 2}
	borrow := func(ext string) {
		check(t, os.WriteFile(second.file(ext), must(os.ReadFile(part{folder(foreign), 2}.file(ext))), 0o666))
	}
	borrow(checkpointExt)
	borrow(piecesExt)
	wantError(t, mergeError(t, dir), "shard 2/3 does not match")

	for says, spoil := range map[string]func(){
		"cut short":      func() { check(t, os.Truncate(second.file(piecesExt), 1000)) },
		"checksum":       func() { flipByte(t, second.file(piecesExt), 5000) },
		"another run.\n": func() { borrow(piecesExt) },
	} {
		s.runShards(t, dir, 3, 2, 3)
		spoil()
		wantError(t, mergeError(t, dir), "shard 2/3", says)
		wantContents(t, dir, map[string]string{workName: "folder"})
	}
	check(t, s.run(t, Options{Dir: dir})) // which does the one that is left, and merges
	wantContents(t, dir, want)
	check(t, mergeError(t, dir))
}

func TestMoreShardsThanBlocksStillMerge(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want := s.reference(t)
	s.runShards(t, s.folder("out"), 8, 8, 7, 6, 5, 4, 3, 2, 1)
	check(t, mergeError(t, s.folder("out")))
	wantContents(t, s.folder("out"), want)
}

func TestAShardIsWrittenByOneProcessAtATime(t *testing.T) {
	s := newSurvey(t, small, quick...)
	dir := s.folder("out")
	s.runShards(t, dir, 3, 1)
	c := must(part{folder(dir), 2}.claim(t.Context()))
	c.gate.release()
	defer c.leave(false)

	wantError(t, s.run(t, Options{Dir: dir, Shard: Shard{2, 3}}), "shard 2", "still writing")
	wantError(t, s.with("method.a=0.5").run(t, Options{Dir: dir, Shard: Shard{3, 3}, Force: true}), "shard 2", "still writing")
	s.runShards(t, dir, 3, 3)
	wantError(t, mergeError(t, dir), "shard 2", "still writing")
	status := must(ReadStatus(t.Context(), dir))
	if status.State != Running || status.Shards[0].State != Finished || status.Shards[1].State != Running {
		t.Errorf("the status is %+v", status)
	}
}

func TestParseShard(t *testing.T) {
	if got := must(ParseShard("2/8")); got != (Shard{2, 8}) {
		t.Errorf("got %v", got)
	}
	for _, bad := range []string{"", "0/8", "9/8", "2", "2/8/1", "-1/-1", "1/99999999"} {
		if _, err := ParseShard(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

// fakeSlurm puts an sbatch on the PATH that logs its arguments, and an squeue
// that prints the file "queue". It returns their folder.
func fakeSlurm(t *testing.T) string {
	bin := t.TempDir()
	for name, body := range map[string]string{
		"sbatch":  `echo "$@" >>"$here/calls"; echo "10$(grep -c . "$here/calls");cluster"`,
		"squeue":  `cat "$here/queue"`,
		"scancel": `echo "$@" >"$here/cancelled"; rm "$here/queue"`,
	} {
		check(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\nhere=$(dirname \"$0\")\n"+body+"\n"), 0o777))
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	return bin
}

func TestSubmitRunsItsScriptsAndResubmitsOnlyWhatIsMissing(t *testing.T) {
	s := newSurvey(t, small, quick...)
	want, bin, ctx := s.reference(t), fakeSlurm(t), t.Context()
	f := folder(s.folder(`it's $(echo a) "run" %j`))
	b := Submission{Program: must(os.Executable()), Shards: 4, Sbatch: []string{"--time=5"}, Options: Options{Dir: string(f), Threads: 2}}
	runJob := func(script, task string) {
		t.Helper()
		t.Setenv(childEnv, "run")
		t.Setenv("SLURM_ARRAY_TASK_ID", task)
		must(slurm(ctx, string(f), "sh", f.work(script)))
	}
	if scripts := must(b.DryRun(ctx, s.Session)); !strings.Contains(scripts, "#SBATCH --array=1-4\n") || exists(string(f)) {
		t.Fatalf("a dry run should print the array and write nothing:\n%s", scripts)
	}
	if jobs := must(b.Submit(ctx, s.Session)); jobs.Array != "101" || jobs.Merge != "102" {
		t.Fatalf("got the jobs %+v", jobs)
	}
	if calls := string(must(os.ReadFile(filepath.Join(bin, "calls")))); !strings.Contains(calls, "--time=5 --dependency=afterok:101 ") {
		t.Errorf("the merge does not wait for the array:\n%s", calls)
	}

	runJob(shardsScript, "2")
	check(t, os.WriteFile(filepath.Join(bin, "queue"), []byte("101_4 PENDING\n101_3 FAILED\n102 PENDING\n"), 0o666))
	if status := must(ReadStatus(ctx, string(f))); status.State != Queued || status.Shards[3].State != Queued || status.Shards[2].State != Stopped {
		t.Errorf("the status is %+v", status)
	}
	_, err := b.Submit(ctx, s.Session)
	wantError(t, err, "still has job 101 and 102")
	check(t, Cancel(ctx, string(f)))
	if got := string(must(os.ReadFile(filepath.Join(bin, "cancelled")))); got != "101 102\n" {
		t.Errorf("scancel was given %q", got)
	}

	b.Shards = 0
	jobs := must(b.Submit(ctx, s.Session))
	if script := string(must(os.ReadFile(f.work(shardsScript)))); !slices.Equal(jobs.Shards, []int{1, 3, 4}) || !strings.Contains(script, "--array=1,3-4\n") {
		t.Fatalf("submitted %v with\n%s", jobs.Shards, script)
	}
	for _, task := range []string{"4", "1", "3"} {
		runJob(shardsScript, task)
	}
	if jobs := must(b.Submit(ctx, s.Session)); jobs.Array != "" || jobs.Merge == "" {
		t.Errorf("with every shard done it submitted %+v", jobs)
	}
	runJob(mergeScript, "")
	wantContents(t, string(f), want)
	if jobs := must(b.Submit(ctx, s.Session)); jobs.Merge != "" {
		t.Errorf("a finished run was submitted again: %+v", jobs)
	}
}
