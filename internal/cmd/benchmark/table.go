package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"

	"invertty/algos/signal"
	"invertty/internal/kernel"
)

// column returns one figure of each time that a job was done.
func (j *job) column(figure func(measure) float64) []float64 {
	values := make([]float64, len(j.measures))
	for i, m := range j.measures {
		values[i] = figure(m)
	}
	return values
}

func (j *job) walls() []float64 { return j.column(func(m measure) float64 { return m.wall }) }

// over returns the ratio of two jobs' median times, if both were timed.
func (j *job) over(base *job) (ratio float64, ok bool) {
	if base == nil || len(j.measures) == 0 || len(base.measures) == 0 {
		return 0, false
	}
	return signal.Median(j.walls()) / signal.Median(base.walls()), true
}

// print writes the results as Markdown.
func (b *bench) print(w io.Writer, jobs []*job, targets []target) {
	fmt.Fprintf(w, "%d traces of %d samples. %s, %d cores, %s loops, %s, %s.\n\n",
		b.side*b.side, samples, processor(), runtime.NumCPU(), kernel.Name(), runtime.GOOS, runtime.Version())
	fmt.Fprintln(w, "| job | median, s | range, s | runs | times the copy | CPU, s | memory, MiB |\n|---|--:|--:|--:|--:|--:|--:|")
	for _, j := range jobs {
		walls, copies, cost := j.walls(), "", " |"
		if ratio, ok := j.over(j.copy); ok {
			copies = fmt.Sprintf("%.1f", ratio)
		}
		if j.measures[0].cpu > 0 {
			cpu, memory := j.column(func(m measure) float64 { return m.cpu }), j.column(func(m measure) float64 { return m.memory })
			cost = fmt.Sprintf("%.2f | %.0f", signal.Median(cpu), slices.Max(memory))
		}
		fmt.Fprintf(w, "| %s | %.2f | %.2f-%.2f | %d | %s | %s |\n", j.name, signal.Median(walls), slices.Min(walls), slices.Max(walls), len(walls), copies, cost)
	}
	fmt.Fprintln(w, "\n| ratio of times | measured | target |\n|---|--:|---|")
	for _, t := range targets {
		if ratio, ok := t.job.over(t.base); ok {
			fmt.Fprintf(w, "| %s | %.2f | %s |\n", t.name, ratio, t.verdict(ratio))
		}
	}
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return runtime.GOARCH
}

// verdict gives the target in words, and says whether a ratio meets it.
func (t target) verdict(ratio float64) string {
	goal, met := fmt.Sprint("at least ", t.least), ratio >= t.least
	if t.most > 0 {
		goal, met = fmt.Sprint("at most ", t.most), ratio <= t.most
	}
	switch {
	case t.least == 0 && t.most == 0:
		return "none"
	case met:
		return goal + ": met"
	}
	return goal + ": **missed**"
}
