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
	"syscall"
	"time"

	"invertty/sessions"
)

// Start runs a session in a process of its own, which outlives this one and its
// terminal. Program is the invertty executable. ReadStatus then follows the run.
//
// Start watches the run for up to two seconds, until it is inverting, and returns
// the error of one that fails by then. Of o, it uses Dir, Threads, Force and Shard.
func Start(ctx context.Context, program string, s *sessions.Session, o Options) error {
	r, err := newRun(s, o)
	if err != nil {
		return err
	}
	request, err := s.In(r.folder.work()).Encode()
	if err != nil {
		return err
	}
	c, err := part{r.folder, o.Shard.Number}.claim(ctx)
	if err != nil {
		return err
	}
	hadRequest, hadLog := exists(r.folder.work(requestName)), exists(c.log())
	err = writeFile(r.folder.work(requestName), request)
	c.leave(err != nil)
	if err == nil {
		err = launch(ctx, program, r.folder.work(requestName), o)
	}
	if err == nil || ctx.Err() != nil {
		return err
	}
	// The caller has the error, so the folder need not keep it.
	if again, busy := c.claim(ctx); busy == nil {
		if !hadRequest {
			os.Remove(r.folder.work(requestName))
		}
		if !hadLog {
			os.Remove(c.log())
			os.Remove(r.folder.path(logsName))
		}
		again.madeDir = c.madeDir
		again.leave(true)
	}
	return err
}

// Resume goes on with the unfinished run in o.Dir, in the way that Start begins
// one. A run that was split has its missing shards done here, and is merged.
func Resume(ctx context.Context, program string, o Options) error {
	f := folder(o.Dir)
	session, err := f.currentSession()
	if err != nil {
		return err
	}
	if working := f.working(); len(working) > 0 {
		return working[0].busy()
	}
	return launch(ctx, program, session, o)
}

// log returns where a detached process writes what a terminal would have shown.
func (p part) log() string {
	if p.shard == 0 {
		return p.path(logsName, "run.log")
	}
	return p.path(logsName, fmt.Sprintf("shard-%d.log", p.shard))
}

// launch starts `invertty run` in a session of its own, with no terminal.
func launch(ctx context.Context, program, session string, o Options) error {
	p := part{folder(o.Dir), o.Shard.Number}
	args := []string{"run", "--out=" + o.Dir, "--threads=" + strconv.Itoa(o.threads()), "--force=" + strconv.FormatBool(o.Force)}
	if p.shard > 0 {
		args = append(args, fmt.Sprintf("--shard=%d/%d", o.Shard.Number, o.Shard.Of))
	}
	if err := os.MkdirAll(filepath.Dir(p.log()), 0o777); err != nil {
		return err
	}
	log, err := os.OpenFile(p.log(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	defer log.Close()
	cmd := exec.Command(program, append(args, "--", session)...)
	cmd.Stdout, cmd.Stderr = log, log
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("starting the run: %w", err)
	}
	remember(p.folder)
	return p.watch(ctx, cmd)
}

// watch waits until a process that was just started is inverting, has ended, or
// is taking its time to prepare.
func (p part) watch(ctx context.Context, cmd *exec.Cmd) error {
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for patience, ticks := time.After(2*time.Second), time.Tick(2*lockRetry); ; {
		select {
		case err := <-ended:
			if err != nil {
				return p.lastWords(cmd)
			}
			return nil
		case <-ticks:
			if beat := p.heartbeat(); beat != nil && beat.PID == cmd.Process.Pid && beat.Stage == inverting {
				return nil
			}
		case <-patience:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// lastWords returns the error that a process which has ended wrote to its log.
func (p part) lastWords(cmd *exec.Cmd) error {
	const prefix = "\ninvertty: "
	log, _ := os.ReadFile(p.log())
	said := "\n" + string(log)
	if at := strings.LastIndex(said, prefix); at >= 0 && cmd.ProcessState.ExitCode() == 1 {
		return errors.New(strings.TrimSpace(said[at+len(prefix):]))
	}
	return fmt.Errorf("the run ended at once (%s): %s", cmd.ProcessState, strings.TrimSpace(said[max(0, len(said)-400):]))
}

// Cancel stops the processes and Slurm jobs that are working on a folder, and
// waits for those on this machine to save their work. The run can be resumed.
func Cancel(ctx context.Context, dir string) error {
	f := folder(dir)
	jobs := f.queue(ctx).jobs
	if len(jobs) > 0 {
		if _, err := slurm(ctx, "", "scancel", jobs...); err != nil {
			return err
		}
	}
	here, _ := os.Hostname()
	var signalled []part
	for _, p := range f.working() {
		switch beat := p.heartbeat(); {
		case beat != nil && beat.Host == here && beat.PID > 1:
			if err := syscall.Kill(beat.PID, syscall.SIGTERM); err != nil && err != syscall.ESRCH {
				return fmt.Errorf("stopping process %d: %w", beat.PID, err)
			}
			signalled = append(signalled, p)
		case len(jobs) == 0:
			return fmt.Errorf("it cannot be stopped from here: %w", p.busy())
		}
	}
	if len(signalled)+len(jobs) == 0 {
		return fmt.Errorf("nothing is running in %s", dir)
	}
	for _, p := range signalled {
		for isHeld(p.file(lockExt)) && ctx.Err() == nil {
			time.Sleep(lockRetry)
		}
	}
	return ctx.Err()
}
