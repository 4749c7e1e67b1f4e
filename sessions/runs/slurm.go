package runs

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// slurm runs one of Slurm's commands in a folder, and returns what it printed.
func slurm(ctx context.Context, dir, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stderr = dir, &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.TrimSpace(complaint.String()))
	}
	return string(out), nil
}

// jobID matches sbatch's answer, "123" or "123;cluster". A site's wrapper may
// print more, or the long form.
var jobID = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:;.*| on cluster .*)?$`)

// sbatch submits a script and returns its job id.
func sbatch(ctx context.Context, dir string, args []string) (string, error) {
	out, err := slurm(ctx, dir, "sbatch", args...)
	if err != nil {
		return "", err
	}
	match := jobID.FindStringSubmatch(out)
	if match == nil {
		return "", fmt.Errorf("expected a job id from sbatch, and it printed %q", out)
	}
	return match[1], nil
}

// A queue is what Slurm still holds of a folder's jobs, waiting or running.
type queue struct {
	jobs   []string
	shards map[int]bool
	asked  time.Time
}

// queue asks squeue. That fails for jobs which Slurm has forgotten and where
// there is no Slurm, and either way nothing is known to be queued.
func (f folder) queue(ctx context.Context) queue {
	q := queue{shards: map[int]bool{}, asked: time.Now()}
	jobs, _ := readJSON[Jobs](f.work(jobsName))
	if jobs == nil {
		return q
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	ids := strings.Trim(jobs.Array+","+jobs.Merge, ",")
	out, _ := slurm(ctx, "", "squeue", "--noheader", "--array", "--format=%i %T", "--jobs="+ids)
	for line := range strings.Lines(out) {
		id, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		job, task, _ := strings.Cut(id, "_")
		if job == "" || job != jobs.Array && job != jobs.Merge || slices.Contains(endedStates, state) {
			continue
		}
		if !slices.Contains(q.jobs, job) {
			q.jobs = append(q.jobs, job)
		}
		if shard, err := strconv.Atoi(task); err == nil {
			q.shards[shard] = true
		}
	}
	slices.Sort(q.jobs)
	return q
}

// endedStates are those of jobs that squeue may still list, but that will do no more.
var endedStates = []string{"COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE"}

// queues holds each folder's last queue. Slurm's manual asks that squeue not be
// called in a loop, and the workbench reads a run's status often.
var queues sync.Map

func (f folder) recentQueue(ctx context.Context) queue {
	const freshFor = 10 * time.Second
	if last, ok := queues.Load(f); ok {
		if q := last.(queue); time.Since(q.asked) < freshFor && modified(f.work(jobsName)).Before(q.asked) {
			return q
		}
	}
	q := f.queue(ctx)
	queues.Store(f, q)
	return q
}
