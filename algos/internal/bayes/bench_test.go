package bayes

import (
	"math/rand/v2"
	"slices"
	"syscall"
	"testing"
	"time"

	"invertty/algos"
	"invertty/internal/earth"
	"invertty/model"
)

// cube returns a flat survey of 1000 samples at 2 ms, whose 22 Hz wavelet has 61.
func cube(side int, stacks ...earth.Stack) earth.Case {
	s := geology{inlines: 4, crosslines: 4}.survey(1, 1000, stacks...)
	s.Wells = []int{0}
	c := s.Case()
	var traces []int
	var bins []model.Bin
	for i := range side * side {
		traces, bins = append(traces, i%13), append(bins, model.Bin{Inline: int32(1 + i/side), Crossline: int32(1 + i%side)})
	}
	c.Block = c.Pick(traces...)
	c.Block.Bins, c.Problem.Grid = bins, (&model.Survey{Bins: bins}).Grid()
	return c
}

// processorTime returns the time that this process has run, which other work on
// the machine does not add to.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func BenchmarkInvert(b *testing.B) {
	stack, four := []earth.Stack{fullStack(22)}, earth.Stacks(model.PP, 22, 8, 18, 28, 36)
	for _, c := range []struct {
		name   string
		inv    Inversion
		stacks []earth.Stack
		side   int
		v      algos.Values
		want   []string
		ragged bool
	}{
		{name: "direct", stacks: stack, side: 16},
		{name: "ragged-mutes", stacks: stack, side: 16, ragged: true},
		{name: "p10", stacks: stack, side: 16, want: []string{"zp-p10"}},
		{name: "ragged-p10", stacks: stack, side: 16, want: []string{"zp-p10"}, ragged: true},
		{name: "cg", stacks: stack, side: 16, v: algos.Values{"solver": {Choice: "cg"}}},
		{name: "lateral", stacks: stack, side: 60, v: coupled},
		{name: "blocky", inv: Inversion{Blocky: true}, stacks: stack, side: 16},
		{name: "blocky-lateral", inv: Inversion{Blocky: true}, stacks: stack, side: 16, v: coupled},
		{name: "simultaneous", inv: elastic, stacks: four, side: 16},
	} {
		b.Run(c.name, func(b *testing.B) {
			survey, random := cube(c.side, c.stacks...), rand.New(rand.NewPCG(1, 1))
			for trace := range survey.Block.Bins {
				if c.ragged {
					mute(survey.Block, 0, trace, model.Span{From: 100 + random.IntN(100), To: 1000})
				}
			}
			w, r := planned(b, c.inv, survey.Problem, c.v).NewWorker(), algos.Result{Want: slices.Clone(c.want)}
			run := func() {
				if err := w.Invert(b.Context(), &r, survey.Block); err != nil {
					b.Fatal(err)
				}
			}
			run()
			start := processorTime(b)
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64((processorTime(b)-start).Microseconds())/float64(b.N*c.side*c.side), "cpu-µs/trace")
		})
	}
}

func BenchmarkTuneAndPlan(b *testing.B) {
	for name, inv := range map[string]Inversion{"stack": acoustic, "four-stacks": elastic} {
		c := cube(1, fullStack(22))
		if inv.Elastic {
			c = cube(1, earth.Stacks(model.PP, 22, 8, 18, 28, 36)...)
		}
		untied := *c.Problem
		untied.Wells = nil
		run := func(p *algos.Problem, v algos.Values) func(*testing.B) {
			return func(b *testing.B) {
				start := processorTime(b)
				for b.Loop() {
					invert(b, planned(b, inv, p, v), c.Block)
				}
				b.ReportMetric(float64((processorTime(b)-start).Milliseconds())/float64(b.N), "cpu-ms/op")
			}
		}
		b.Run(name+"/well", run(c.Problem, nil))
		b.Run(name+"/well-and-damping", run(c.Problem, algos.Values{"damping": {Number: 2}}))
		b.Run(name+"/no-well", run(&untied, nil))
	}
}
