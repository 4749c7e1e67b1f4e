package segy

import (
	"context"
	"fmt"
	"slices"

	"invertty/model"
)

// A scan gathers the keys of every trace. Consecutive traces of one bin are a
// run and share an entry, so sorted gathers cost little more than a stack.
type scan struct {
	file *File

	// By run.
	bins   []model.Bin
	points []model.Point // of the run's nearest offset; nil with no coordinates
	firsts []uint32      // the run's first trace; nil while each run is one trace

	offsets []int32 // by trace; nil while all are the same
	nearest int32   // the least offset in the current run

	dead, clipped, firstClipped int
}

const (
	scanBytes = 256 << 10 // read at a time, to stay in the processor's cache
	// Past this size it is quicker to read a header alone than to copy its samples.
	seekRecordSize = 8 << 10
	progressTraces = 4096
)

func (f *File) scan(ctx context.Context, progress func(done, total int)) (*scan, error) {
	s := &scan{file: f}
	size := f.RecordSize()
	batch := scanBytes / size
	if size > seekRecordSize {
		size, batch = f.keysSize(), 1
	}
	buffer := make([]byte, batch*size)
	for trace, report := 0, 0; trace < f.Traces; {
		records := buffer[:min(batch, f.Traces-trace)*size]
		if err := f.readAt(records, trace, 0); err != nil {
			return nil, err
		}
		for record := range slices.Chunk(records, size) {
			if err := s.add(f.ByteOrder.view(record), trace); err != nil {
				return nil, err
			}
			trace++
		}
		if trace >= report || trace == f.Traces {
			report = trace + progressTraces
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if progress != nil {
				progress(trace, f.Traces)
			}
		}
	}
	return s, nil
}

func (s *scan) add(header view, trace int) error {
	f := s.file
	if f.isDead(header) {
		s.dead++
	} else if err := f.checkTiming(header, trace); err != nil {
		return err
	} else if shift := f.shift(header); shift < 0 || shift+f.layout.samples > f.Axis.N {
		if s.clipped++; s.clipped == 1 {
			s.firstClipped = trace
		}
	}
	bin, offset := f.bin(header, trace), f.offset(header)
	s.addOffset(offset, trace)
	switch {
	case trace == 0 || bin != s.bins[len(s.bins)-1]:
		s.startRun(bin, trace)
	case s.firsts == nil:
		s.firsts = identity(len(s.bins))
		fallthrough
	default:
		if offset >= s.nearest {
			return nil
		}
	}
	s.nearest = offset
	if s.points != nil {
		p := f.point(header)
		s.points[len(s.points)-1] = model.Point{X: p.X * f.Unit, Y: p.Y * f.Unit}
	}
	return nil
}

func (s *scan) addOffset(offset int32, trace int) {
	if s.offsets == nil && trace > 0 && offset != s.nearest {
		s.offsets = slices.Repeat([]int32{s.nearest}, s.file.Traces)
	}
	if s.offsets != nil {
		s.offsets[trace] = offset
	}
}

func (s *scan) startRun(bin model.Bin, trace int) {
	if runs := len(s.bins); runs == cap(s.bins) {
		// Growing by steps would leave several times the index as garbage, so
		// once the fold is known, make room for the rest of the file at that fold.
		more := min(progressTraces, s.file.Traces-trace)
		if runs > 0 {
			more = min(s.file.Traces-trace, runs/8+int(float64(s.file.Traces-trace)*float64(runs)/float64(trace)))
		}
		s.bins = append(make([]model.Bin, 0, runs+max(1, more)), s.bins...)
		if s.file.Bytes.X != 0 {
			s.points = append(make([]model.Point, 0, cap(s.bins)), s.points...)
		}
	}
	s.bins = append(s.bins, bin)
	if s.points != nil {
		s.points = append(s.points, model.Point{})
	}
	if s.firsts != nil {
		s.firsts = append(s.firsts, uint32(trace))
	}
}

func (s *scan) notes() (notes []string) {
	if s.dead > 0 {
		notes = append(notes, fmt.Sprintf("traces marked dead (bytes 29-30) are read as zeros: there are %d", s.dead))
	}
	if axis := s.file.Axis; s.clipped > 0 {
		notes = append(notes, fmt.Sprintf("trace %d and %d more start at other times than the rest (bytes 109-110): they are aligned, and only %s to %s ms is read; %s",
			s.firstClipped+1, s.clipped-1, ms(axis.Start), ms(axis.End()), setStart))
	}
	return notes
}

func identity(n int) []uint32 {
	numbers := make([]uint32, n, n+1)
	for i := range numbers {
		numbers[i] = uint32(i)
	}
	return numbers
}
