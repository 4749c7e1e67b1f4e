package segy

import (
	"context"
	"fmt"
	"slices"
	"sort"

	"invertty/model"
)

// An Index finds the traces of a file by bin. Bins are numbered by their
// position in Survey.Bins.
//
// Beyond the Survey it takes no memory for a stack in inline order, 4 bytes a
// trace for gathers in that order, and 8 more for a file in any other.
type Index struct {
	Survey *model.Survey
	Notes  []string // what was found in the traces that Open did not see

	path string
	tables
}

// tables are the arrays of an Index. Each is nil where it would say nothing.
type tables struct {
	order    []uint32 // the traces by bin, then offset; nil if that is the file's order
	starts   []uint32 // where each bin starts in that order, and the end; nil in a stack
	binOf    []uint32 // by trace; nil when order is
	offsets  []int32  // by trace; nil if all are the same
	distinct []int32  // the different offsets, increasing
}

// Index reads every trace header, or for a large file the index that an earlier
// call left in the user's cache folder. It reports how many traces are done to
// progress, which may be nil.
func (f *File) Index(ctx context.Context, progress func(done, total int)) (*Index, error) {
	cache := f.cachePath()
	if x := f.loadIndex(cache); x != nil {
		return x, nil
	}
	s, err := f.scan(ctx, progress)
	if err != nil {
		return nil, f.named(err)
	}
	x := s.index()
	x.save(cache)
	return x, nil
}

// Fold returns the number of traces in a bin, which is at least 1.
func (x *Index) Fold(bin int) int {
	if x.starts == nil {
		return 1
	}
	return int(x.starts[bin+1] - x.starts[bin])
}

// Trace returns trace k of a bin, counting from 0 by increasing offset.
func (x *Index) Trace(bin, k int) int {
	position := bin
	if x.starts != nil {
		position = int(x.starts[bin]) + k
	}
	if x.order == nil {
		return position
	}
	return int(x.order[position])
}

// Bin returns the bin that a trace is in.
func (x *Index) Bin(trace int) int {
	switch {
	case x.binOf != nil:
		return int(x.binOf[trace])
	case x.starts != nil:
		return sort.Search(len(x.starts), func(bin int) bool { return int(x.starts[bin]) > trace }) - 1
	}
	return trace
}

// Offset returns the number in a trace's offset field: an angle, or a distance
// that File.Unit converts to metres.
func (x *Index) Offset(trace int) int32 {
	if x.offsets == nil {
		return x.distinct[0]
	}
	return x.offsets[trace]
}

// Offsets returns the different values of Offset, in increasing order.
func (x *Index) Offsets() []int32 { return slices.Clone(x.distinct) }

// CheckStack returns an error that names a bin with two traces, if there is one.
func (x *Index) CheckStack() error {
	if x.starts == nil {
		return nil
	}
	bin := 0
	for x.Fold(bin) == 1 {
		bin++
	}
	a, b := x.Trace(bin, 0), x.Trace(bin, 1)
	advice := "remove one, or set bytes.inline and bytes.crossline (or bytes.cdp) if the bins are misread"
	if x.Offset(a) != x.Offset(b) {
		advice = fmt.Sprintf("their offsets are %d and %d, so set gather to offset or angle if these are gathers", x.Offset(a), x.Offset(b))
	}
	return fmt.Errorf("%s: traces %d and %d are both at %s, but a stack has one trace in each bin: %s",
		x.path, min(a, b)+1, max(a, b)+1, x.Survey.Name(x.Survey.Bins[bin]), advice)
}
