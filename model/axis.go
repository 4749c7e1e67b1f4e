package model

import "math"

// An Axis is a regular sampling of time in seconds, or of depth in metres.
type Axis struct {
	Start float64 // the first sample
	Step  float64 // between samples; positive
	N     int
}

// onSample is how near, in samples, a time must be to count as on a sample.
// It absorbs the rounding of times typed in ms.
const onSample = 1e-6

// At returns the time of sample i.
func (a Axis) At(i int) float64 { return a.Start + float64(i)*a.Step }

// End returns the time of the last sample.
func (a Axis) End() float64 { return a.At(a.N - 1) }

// Position returns t in samples from the first, which may lie off the axis.
func (a Axis) Position(t float64) float64 { return (t - a.Start) / a.Step }

// Nearest returns the sample of the axis that is nearest to t.
func (a Axis) Nearest(t float64) int {
	return int(max(0, min(float64(a.N-1), math.Round(a.Position(t)))))
}

// Between returns the samples whose times lie in [from, to].
func (a Axis) Between(from, to float64) Span {
	first := max(0, min(float64(a.N), math.Ceil(a.Position(from)-onSample)))
	end := max(first, min(float64(a.N), math.Floor(a.Position(to)+onSample)+1))
	return Span{int(first), int(end)}
}

// Slice returns the axis of the samples in s, which may reach past its ends.
func (a Axis) Slice(s Span) Axis { return Axis{a.At(s.From), a.Step, s.Len()} }

// Times returns the time of each sample.
func (a Axis) Times() []float64 {
	times := make([]float64, a.N)
	for i := range times {
		times[i] = a.At(i)
	}
	return times
}

// A Span is the samples From, From+1, ..., To-1. The zero Span is empty.
type Span struct{ From, To int }

// Len returns the number of samples.
func (s Span) Len() int { return max(0, s.To-s.From) }

// Has reports whether sample i is in the span.
func (s Span) Has(i int) bool { return s.From <= i && i < s.To }

// Intersect returns the samples that are in both spans.
func (s Span) Intersect(t Span) Span {
	if both := (Span{max(s.From, t.From), min(s.To, t.To)}); both.Len() > 0 {
		return both
	}
	return Span{}
}
