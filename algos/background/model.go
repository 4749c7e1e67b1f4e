package background

import (
	"slices"
	"sync"

	"invertty/internal/kernel"
	"invertty/model"
)

// A Model gives the background at any bin of one survey, on one time axis. It
// is safe for concurrent use.
type Model interface {
	// Fill stores the logarithm of model.Property p in dst[p], which already
	// has a trace for each bin. A caller that needs only Zp passes one element.
	// A trace does not depend on the other bins.
	Fill(dst []model.Traces, bins []model.Bin)
}

// Constant is the same ln Zp, ln Zs and ln ρ everywhere.
type Constant [3]float64

// Fill implements Model.
func (c Constant) Fill(dst []model.Traces, _ []model.Bin) {
	for p, traces := range dst {
		for i := range traces.Data {
			traces.Data[i] = float32(c[p])
		}
	}
}

// Sum is the sum of two models that hold different frequencies.
type Sum struct{ Low, High Model }

// Fill implements Model.
func (s Sum) Fill(dst []model.Traces, bins []model.Bin) {
	s.Low.Fill(dst, bins)
	high := make([]model.Traces, len(dst))
	for p := range high {
		buffer := borrow(len(dst[p].Data))
		defer buffers.Put(buffer)
		high[p] = model.Traces{Samples: dst[p].Samples, Data: *buffer}
	}
	s.High.Fill(high, bins)
	for p := range dst {
		kernel.Axpy(dst[p].Data, 1, high[p].Data, dst[p].Data)
	}
}

// buffers lends scratch memory to concurrent calls of Fill.
var buffers = sync.Pool{New: func() any { return new([]float32) }}

// borrow returns n arbitrary samples, to be put back in buffers.
func borrow(n int) *[]float32 {
	buffer := buffers.Get().(*[]float32)
	*buffer = slices.Grow((*buffer)[:0], n)[:n]
	return buffer
}

// indexOf returns the position of b in the survey, or that of a neighbour if
// the survey lacks it.
func indexOf(survey *model.Survey, b model.Bin) int {
	i, _ := survey.Index(b)
	return min(i, len(survey.Bins)-1)
}

func single(x []float64) []float32 {
	y := make([]float32, len(x))
	for i, v := range x {
		y[i] = float32(v)
	}
	return y
}
