// Benchmark times whole runs, file to file, beside a synced copy of their inputs
// and, where they are installed, beside PyLops and a NumPy script. It prints the
// tables of docs/performance.md. Run it from the checkout:
//
//	go run ./internal/cmd/benchmark
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"syscall"
)

// A bench is the settings of one benchmark, and where it works.
type bench struct {
	dir     string
	program string
	python  string
	side    int // of a cube, in bins
	repeats int
	slow    bool
	only    *regexp.Regexp
}

func main() {
	var b bench
	flag.StringVar(&b.dir, "dir", os.TempDir(), "a `folder` on the disk to measure; it needs 7 GB")
	flag.StringVar(&b.program, "program", "", "the invertty `executable` (default: build the checkout)")
	flag.StringVar(&b.python, "python", "python3", "the `interpreter` that has segyio, NumPy and PyLops")
	flag.IntVar(&b.side, "side", 200, "the `bins` along each side of the cube")
	flag.IntVar(&b.repeats, "repeats", 5, "how many `times` to run each quick job")
	flag.BoolVar(&b.slow, "slow", false, "also time PyLops on the whole of the four stacks, which takes minutes")
	only := flag.String("only", "", "time only the jobs that match this `pattern`")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	if b.only, err = regexp.Compile(*only); err == nil {
		err = b.run(ctx)
	}
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context) (err error) {
	if b.side < 8 || b.repeats < 1 {
		return fmt.Errorf("expected a side of 8 or more and at least one repeat")
	}
	if b.dir, err = os.MkdirTemp(b.dir, "invertty-benchmark-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if b.dir, err = filepath.Abs(b.dir); err != nil {
		return err
	}
	if b.program == "" {
		b.program = filepath.Join(b.dir, "invertty")
		if out, err := exec.CommandContext(ctx, "go", "build", "-o", b.program, "invertty").CombinedOutput(); err != nil {
			return fmt.Errorf("building invertty: %w\n%s", err, out)
		}
	}
	jobs, targets := b.jobs()
	jobs = slices.DeleteFunc(jobs, func(j *job) bool {
		return j.slow && !b.slow || !b.only.MatchString(j.name) || !b.canRun(ctx, j)
	})
	// Taking turns spreads any drift of the machine over all the jobs.
	for round := range b.repeats {
		for _, j := range jobs {
			if j.repeats > 0 && round >= j.repeats {
				continue
			}
			if err := b.time(ctx, j); err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
		}
	}
	b.print(os.Stdout, jobs, targets)
	return nil
}
