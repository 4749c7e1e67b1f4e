package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

//go:embed scripts/*.py
var scripts embed.FS

// A measure is the cost of doing a job once.
type measure struct {
	wall, cpu float64 // s; a copy has no cpu
	memory    float64 // the most that was resident, in MiB
}

// canRun reports whether a script's modules are installed, and says so if not.
func (b *bench) canRun(ctx context.Context, j *job) bool {
	if j.script != "" && exec.CommandContext(ctx, b.python, "-c", "import "+j.needs).Run() != nil {
		fmt.Fprintf(os.Stderr, "%s is left out: %s cannot import %s\n", j.name, b.python, j.needs)
		return false
	}
	return true
}

// time does a job once, with its inputs in memory and nothing waiting for the disk.
func (b *bench) time(ctx context.Context, j *job) error {
	inputs, err := b.inputs(j.survey)
	if err != nil {
		return err
	}
	// Without its cache folder, each run has to index the survey, as a first run does.
	out, home := filepath.Join(b.dir, "out"), filepath.Join(b.dir, "home")
	if err := errors.Join(os.RemoveAll(out), os.RemoveAll(home), os.Mkdir(out, 0o777), ctx.Err()); err != nil {
		return err
	}
	cmd, err := b.command(ctx, j, inputs, out)
	if err != nil {
		return err
	}
	syscall.Sync()
	var m measure
	began := time.Now()
	if cmd == nil {
		err = copyFiles(inputs, out)
	} else {
		cmd.Env = append(os.Environ(), "XDG_CACHE_HOME="+home, "XDG_STATE_HOME="+home)
		m, err = runCommand(cmd)
	}
	m.wall = time.Since(began).Seconds()
	j.measures = append(j.measures, m)
	fmt.Fprintf(os.Stderr, "%-42s %7.2f s\n", j.name, m.wall)
	return err
}

// inputs returns the paths of a survey's stacks, which it writes the first time.
func (b *bench) inputs(s *survey) (paths []string, err error) {
	if s.session == nil {
		if s.session, err = s.Write(filepath.Join(b.dir, s.name)); err != nil {
			return nil, err
		}
		if err := s.session.Save(filepath.Join(s.session.Dir, "survey.json")); err != nil {
			return nil, err
		}
	}
	for _, input := range s.session.Seismic {
		paths = append(paths, s.session.Resolve(input.Path))
	}
	return paths, nil
}

// command returns the process that does a job, or nil for a copy.
func (b *bench) command(ctx context.Context, j *job, inputs []string, out string) (*exec.Cmd, error) {
	data := j.survey.session.Dir
	switch {
	case j.script == "" && j.args != nil:
		return exec.CommandContext(ctx, b.program, append([]string{"run", filepath.Join(data, "survey.json"), "--out", out}, j.args...)...), nil
	case j.script == "":
		return nil, nil
	}
	script := filepath.Join(b.dir, "scripts", j.script)
	if _, err := os.Stat(script); err != nil {
		if err := os.CopyFS(b.dir, scripts); err != nil {
			return nil, err
		}
	}
	args := append([]string{script, out, filepath.Join(data, "well.las")}, inputs...)
	for _, degrees := range j.survey.Angles {
		args = append(args, fmt.Sprint(degrees))
	}
	return exec.CommandContext(ctx, b.python, append(args, j.args...)...), nil
}

func runCommand(cmd *exec.Cmd) (measure, error) {
	if output, err := cmd.CombinedOutput(); err != nil {
		return measure{}, fmt.Errorf("%w\n%s", err, output)
	}
	state := cmd.ProcessState
	memory := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts in bytes, not KiB
		memory /= 1024
	}
	return measure{cpu: (state.UserTime() + state.SystemTime()).Seconds(), memory: memory}, nil
}

// copyFiles does as `dd bs=1M conv=fsync` does, to each file in turn.
func copyFiles(paths []string, dir string) error {
	buffer := make([]byte, 1<<20)
	for _, path := range paths {
		from, err := os.Open(path)
		if err != nil {
			return err
		}
		defer from.Close()
		to, err := os.Create(filepath.Join(dir, filepath.Base(path)))
		if err != nil {
			return err
		}
		// Hiding the files' types keeps the system from sharing blocks in place of copying.
		_, err = io.CopyBuffer(struct{ io.Writer }{to}, struct{ io.Reader }{from}, buffer)
		if err := errors.Join(err, to.Sync(), to.Close()); err != nil {
			return err
		}
	}
	return nil
}
