package segy

import (
	"io"
	"slices"
)

// A padded is a file whose traces differ in length, seen as one in which zeros
// fill each out to the longest.
type padded struct {
	io.ReaderAt
	starts []int64 // of each record in the file, and the end of the last
	size   int64   // of a record as it is seen
}

func (p *padded) ReadAt(dst []byte, position int64) (n int, err error) {
	if position < p.starts[0] {
		return p.ReaderAt.ReadAt(dst, position)
	}
	trace, skip := int((position-p.starts[0])/p.size), (position-p.starts[0])%p.size
	for ; n < len(dst); trace, skip = trace+1, 0 {
		if trace >= len(p.starts)-1 {
			return n, io.EOF
		}
		part := dst[n:][:min(int64(len(dst)-n), p.size-skip)]
		stored := max(0, min(int64(len(part)), p.starts[trace+1]-p.starts[trace]-skip))
		if stored > 0 {
			if read, err := p.ReaderAt.ReadAt(part[:stored], p.starts[trace]+skip); err != nil {
				return n + read, err
			}
		}
		clear(part[stored:])
		n += len(part)
	}
	return n, nil
}

func (p *padded) Close() error { return closeSource(p.ReaderAt) }

// padTraces reports whether the traces differ in length, and if so has them read
// as of one. The fixed-length flag is too often wrong to go by. The proof is that
// each header's count leads to the next header, and the last to the file's end.
func (f *File) padTraces() bool {
	l := f.layout
	first := f.stampAt(l.first)
	if first.samples == 0 || f.stampsAgree(first) {
		return false
	}
	starts, end := []int64{l.first}, f.Size-l.trailer
	shortest, longest := first.samples, first.samples
	for position := l.first; position != end; {
		s := f.stampAt(position)
		if position > end || s.samples == 0 || s.interval != first.interval || len(starts) > maxTraces {
			return false
		}
		shortest, longest, l.samples = min(shortest, s.samples), max(longest, s.samples), int(s.samples)
		position += f.recordSize(l)
		starts = append(starts, position)
	}
	if shortest == longest {
		return false
	}
	f.layout.samples, f.Traces = int(longest), len(starts)-1
	f.source = &padded{f.source, starts, f.recordSize(f.layout)}
	f.notef("traces have from %d to %d samples (bytes 115-116): the shorter ones are padded with zeros", shortest, longest)
	return true
}

// stampsAgree reports whether traces from all over the file, and a last one that
// is cut short, have the given stamp where the layout puts their headers.
func (f *File) stampsAgree(first stamp) bool {
	records, rest := f.divide(f.layout)
	if rest >= headerSize {
		records++
	}
	return !slices.ContainsFunc(probedTraces(int(records)), func(trace int) bool { return f.stampAt(f.Position(trace)) != first })
}
