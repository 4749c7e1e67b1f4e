package runs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"invertty/internal/text"
	"invertty/sessions"
)

// A Submission is a run as Slurm jobs: an array with a task for each shard that
// is not done, and a merge that starts when they have all succeeded.
type Submission struct {
	Program string   // the invertty executable, which every node must see
	Shards  int      // 0 keeps the folder's number, or takes the default
	Sbatch  []string // more options for both jobs, such as --partition=big
	// Options gives Dir and Force. Its Threads is each shard's processors, or 0 for Slurm's default.
	Options
}

const defaultShards = 8

// Jobs are the ids that Slurm gave. Array is empty if only the merge was left.
type Jobs struct {
	Array  string `json:"array,omitempty"`
	Merge  string `json:"merge,omitempty"`
	Shards []int  `json:"shards,omitempty"` // the array's tasks
}

// The scripts, in the work folder.
const (
	shardsScript = "shards.sh"
	mergeScript  = "merge.sh"
)

// Submit prepares the session here, once, so that a fault in it shows at once
// and every shard has the same tie, wavelet and tuning. Then it calls sbatch.
// If the folder already holds this run whole, it submits nothing.
func (b Submission) Submit(ctx context.Context, s *sessions.Session) (jobs Jobs, err error) {
	f := folder(b.Dir)
	if _, err := exec.LookPath("sbatch"); err != nil {
		return jobs, errors.New("sbatch is not on the PATH: submit from a machine that has Slurm's commands, or see the scripts with --dry-run")
	}
	if b.Shard.Of, err = b.shardCount(); err != nil {
		return jobs, err
	}
	if queued := f.queue(ctx).jobs; len(queued) > 0 {
		return jobs, fmt.Errorf("the queue still has job %s for %s; wait for it, or stop it with %s", strings.Join(queued, " and "), f, f.command("status --cancel"))
	}
	var missing []int
	record, err := withPlan(ctx, s, b.Options, func(_ context.Context, r *run) (*Record, error) {
		missing = f.missingShards(r.plan)
		return nil, nil
	})
	if record != nil || err != nil {
		return jobs, err
	}
	// The claim has been given up by now, since a job may start at once.
	return b.call(ctx, missing)
}

func (b Submission) shardCount() (int, error) {
	if b.Shards < 0 || b.Shards > maxShards {
		return 0, fmt.Errorf("expected 1 to %d shards, and found %d", maxShards, b.Shards)
	} else if b.Shards > 0 {
		return b.Shards, nil
	}
	if p, _ := readJSON[plan](folder(b.Dir).work(planName)); p != nil && p.Shards > 0 {
		return p.Shards, nil
	}
	return defaultShards, nil
}

// call writes the scripts and gives them to sbatch.
func (b Submission) call(ctx context.Context, missing []int) (Jobs, error) {
	f, jobs := folder(b.Dir), Jobs{Shards: missing}
	dir, err := filepath.Abs(b.Dir)
	if err == nil {
		err = os.MkdirAll(f.path(logsName), 0o777)
	}
	if err == nil {
		err = writeFile(f.work(mergeScript), []byte(b.mergeScript(dir)))
	}
	if err == nil && len(missing) > 0 {
		if err = writeFile(f.work(shardsScript), []byte(b.shardsScript(dir, missing))); err == nil {
			jobs.Array, err = sbatch(ctx, dir, b.arguments(dir, shardsScript, ""))
		}
	}
	if err != nil {
		return jobs, err
	}
	jobs.Merge, err = sbatch(ctx, dir, b.arguments(dir, mergeScript, jobs.Array))
	if err != nil && jobs.Array != "" {
		err = fmt.Errorf("the shards are job %s, but the merge was refused, so run %s after them: %w", jobs.Array, f.command("merge"), err)
	}
	// A quick merge may have finished and removed the work folder by now.
	if saving := writeJSON(f.work(jobsName), jobs); err == nil && exists(f.work(planName)) {
		err = saving
	}
	return jobs, err
}

// DryRun returns the scripts and commands that Submit would use. It writes nothing.
func (b Submission) DryRun(ctx context.Context, s *sessions.Session) (string, error) {
	var err error
	if b.Shard.Of, err = b.shardCount(); err != nil {
		return "", err
	}
	r, err := newRun(s, b.Options)
	if err != nil {
		return "", err
	}
	dir, err := filepath.Abs(b.Dir)
	if err != nil {
		return "", err
	}
	missing := r.folder.missingShards(&plan{Shards: b.Shard.Of})
	if p, _ := readJSON[plan](r.folder.work(planName)); p != nil {
		if err := r.checkPlan(ctx, p); err == nil {
			missing = r.folder.missingShards(p)
		} else if !b.Force {
			return "", err
		}
	}
	show := func(script, name, after string) string {
		command := text.Shell(append([]string{"sbatch"}, b.arguments(dir, name, after)...)...)
		return script + "\n# Submitted with: " + strings.ReplaceAll(command, "\n", "\n# ") + "\n"
	}
	if len(missing) == 0 {
		return show(b.mergeScript(dir), mergeScript, ""), nil
	}
	return show(b.shardsScript(dir, missing), shardsScript, "") + "\n" + show(b.mergeScript(dir), mergeScript, "ARRAY_JOB_ID"), nil
}

// arguments returns sbatch's arguments for a script, which waits for the job after.
func (b Submission) arguments(dir, script, after string) []string {
	args := append([]string{"--parsable"}, b.Sbatch...)
	if after != "" {
		// Without the second, the merge would wait for ever behind a shard that failed.
		args = append(args, "--dependency=afterok:"+after, "--kill-on-invalid-dep=yes")
	}
	return append(args, folder(dir).work(script))
}

// No path goes into an #SBATCH line, where Slurm has its own rules for quotes.
// The jobs start in the run folder, since sbatch is called there.

func (b Submission) shardsScript(dir string, shards []int) string {
	options := []string{"job-name=invertty", "array=" + ranges(shards), "output=" + logsName + "/slurm-%A_%a.log"}
	if b.Threads > 0 {
		options = append(options, fmt.Sprint("cpus-per-task=", b.Threads))
	}
	command := text.Shell(b.Program, "run", folder(dir).work(sessionName), "--out", dir)
	return script(options, fmt.Sprintf(`%s --shard "$SLURM_ARRAY_TASK_ID/%d"`, command, b.Shard.Of))
}

func (b Submission) mergeScript(dir string) string {
	return script([]string{"job-name=invertty-merge", "output=" + logsName + "/slurm-%j.log"}, text.Shell(b.Program, "merge", dir))
}

func script(options []string, command string) string {
	return "#!/bin/sh\n#SBATCH --" + strings.Join(append(options, "nodes=1", "ntasks=1"), "\n#SBATCH --") + "\nexec " + command + "\n"
}

// ranges writes rising numbers as --array takes them, as in 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		part := strconv.Itoa(numbers[0])
		if n > 1 {
			part += "-" + strconv.Itoa(numbers[n-1])
		}
		parts, numbers = append(parts, part), numbers[n:]
	}
	return strings.Join(parts, ",")
}
