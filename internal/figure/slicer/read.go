package slicer

import (
	"context"
	"errors"
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
	"invertty/sessions/prepare"
)

var hole = float32(math.NaN())

// MarkHoles fills with NaN each trace that was read from -1.
func MarkHoles(traces model.Traces, from []int) {
	for i := range from {
		if from[i] < 0 {
			trace := traces.Trace(i)
			for k := range trace {
				trace[k] = hole
			}
		}
	}
}

// TracesAt returns a volume's traces in a bin, by increasing offset.
func TracesAt(v *prepare.Volume, name model.Bin) []int {
	bin, ok := v.Index.Survey.Index(name)
	if !ok {
		return nil
	}
	traces := make([]int, v.Index.Fold(bin))
	for k := range traces {
		traces[k] = v.Index.Trace(bin, k)
	}
	return traces
}

// A Stack is a file seen as one trace a bin: the mean of some of its traces there.
type Stack struct {
	*prepare.Volume
	// Survey is the one whose bins are asked for, which need not be the file's.
	Survey *model.Survey
	// Choose returns those of a bin's traces that count. If nil, all do.
	Choose func(traces []int) []int
}

// Nth returns a Choose for one trace of each gather, counted from 0 in the file's order.
func Nth(n int) func([]int) []int {
	return func(traces []int) []int {
		slices.Sort(traces)
		return traces[min(n, len(traces)):min(n+1, len(traces))]
	}
}

// Section returns some samples of the trace at each bin. A bin of -1, or one
// with no trace, is a hole of NaN.
func (s Stack) Section(ctx context.Context, bins []int, span model.Span) (model.Traces, error) {
	section := model.NewTraces(len(bins), span.Len())
	for i, bin := range bins {
		if err := errors.Join(s.read(section.Trace(i), bin, span), ctx.Err()); err != nil {
			return model.Traces{}, err
		}
	}
	return section, nil
}

// Slice returns the value at each bin's time, in seconds. It keeps no trace.
func (s Stack) Slice(ctx context.Context, bins []int, time func(bin int) float64) ([]float32, error) {
	const reach = 16 // samples, more than Between looks to each side
	axis := s.File.Axis
	values, part := slices.Repeat([]float32{hole}, len(bins)), make([]float32, 2*reach+1)
	for i, bin := range bins {
		if bin < 0 {
			continue
		}
		t := time(bin)
		span := model.Span{From: max(0, axis.Nearest(t)-reach), To: min(axis.N, axis.Nearest(t)+reach+1)}
		if err := errors.Join(s.read(part[:span.Len()], bin, span), ctx.Err()); err != nil {
			return nil, err
		}
		values[i] = Between(part[:span.Len()], axis.Slice(span), t)
	}
	return values, nil
}

// read stacks a bin's traces, leaving out the muted samples.
func (s Stack) read(dst []float32, bin int, span model.Span) error {
	var chosen []int
	if bin >= 0 {
		chosen = TracesAt(s.Volume, s.Survey.Bins[bin])
	}
	if s.Choose != nil {
		chosen = s.Choose(chosen)
	}
	clear(dst)
	live := make([]float32, len(dst))
	for some := range slices.Chunk(chosen, mostInGather) {
		traces, err := s.File.Read(some, span)
		if err != nil {
			return err
		}
		for i := range some {
			for k, v := range traces.Trace(i) {
				if v != 0 {
					dst[k], live[k] = dst[k]+v, live[k]+1
				}
			}
		}
	}
	for k := range dst {
		if dst[k] /= max(1, live[k]); len(chosen) == 0 {
			dst[k] = hole
		}
	}
	return nil
}

// Between returns a trace's value at any time, or NaN off its ends. A straight
// line between samples would print a horizon's contours on its slice.
func Between(trace []float32, axis model.Axis, time float64) float32 {
	if nearest := axis.Nearest(time); math.Abs(axis.Position(time)-float64(nearest)) < 1e-6 {
		return trace[nearest]
	}
	if !(time >= axis.Start && time <= axis.End()) {
		return hole
	}
	var value [1]float32
	signal.NewResampler(axis, []float64{time}, signal.Hold).Apply(value[:], trace)
	return value[0]
}
