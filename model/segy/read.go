package segy

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"invertty/internal/kernel"
	"invertty/model"
)

// RecordSize returns the bytes that one trace takes in the file.
func (f *File) RecordSize() int { return int(f.recordSize(f.layout)) }

// Position returns how many bytes lie before a trace's record.
func (f *File) Position(trace int) int64 {
	return f.layout.first + int64(trace)*f.recordSize(f.layout)
}

// ReadRecords fills records, whose length is a multiple of RecordSize, with
// consecutive traces from first on. It is one read, and allocates nothing.
func (f *File) ReadRecords(records []byte, first int) error {
	if end := first + len(records)/f.RecordSize(); first < 0 || end > f.Traces {
		return f.named(fmt.Errorf("it has %d traces, so traces %d to %d cannot be read", f.Traces, first+1, end))
	}
	if err := f.readAt(records, first, 0); err != nil {
		return f.named(err)
	}
	return nil
}

// Decode fills dst with a record's samples, from sample from of the file's Axis
// on. Times that the trace does not reach, and all of a trace marked dead, are
// zero. So is any sample that is NaN or infinite, and Decode returns their number.
func (f *File) Decode(dst []float32, record []byte, from int) (invalid int) {
	header := f.ByteOrder.view(record)
	from -= f.shift(header)
	have := model.Span{From: from, To: from + len(dst)}.Intersect(model.Span{To: f.layout.samples})
	if have.Len() == 0 || f.isDead(header) {
		clear(dst)
		return 0
	}
	clear(dst[:have.From-from])
	clear(dst[have.To-from:])
	dst = dst[have.From-from : have.To-from]
	f.codec.decode(dst, f.ByteOrder.view(record[f.layout.headersSize()+have.From*f.codec.size:]))
	if kernel.Finite(dst) {
		return 0
	}
	for i, v := range dst {
		if !(-math.MaxFloat32 <= v && v <= math.MaxFloat32) {
			dst[i] = 0
			invalid++
		}
	}
	return invalid
}

// Read returns the samples in span of each of the given traces, as Decode has
// them. A trace number of -1 stands for a hole, and gives zeros.
func (f *File) Read(traces []int, span model.Span) (model.Traces, error) {
	const runBytes = 1 << 20
	out, size := model.NewTraces(len(traces), span.Len()), f.RecordSize()
	var records []byte
	for i := 0; i < len(traces); {
		if traces[i] == -1 {
			i++
			continue
		}
		run := 1
		for i+run < len(traces) && traces[i+run] == traces[i]+run && run*size < runBytes {
			run++
		}
		records = slices.Grow(records[:0], run*size)[:run*size]
		if err := f.ReadRecords(records, traces[i]); err != nil {
			return model.Traces{}, err
		}
		for record := range slices.Chunk(records, size) {
			f.Decode(out.Trace(i), record, span.From)
			i++
		}
	}
	return out, nil
}

func (f *File) isDead(header view) bool {
	return f.honoursDead && header.int16(traceKindByte) == deadTrace
}

// findDeadMarks believes the marks of dead traces unless every trace has one.
func (f *File) findDeadMarks(p probe) {
	f.honoursDead = slices.ContainsFunc(p, func(h probed) bool { return h.int16(traceKindByte) != deadTrace })
	if !f.honoursDead {
		f.notef("every trace is marked dead (bytes 29-30), so the marks are ignored")
	}
}

// keysSize returns how much of a record holds all the keys: the standard header
// and extension 1, which comes first of any others.
func (f *File) keysSize() int { return min(f.layout.headersSize(), 2*headerSize) }

func (f *File) readHeader(trace int) (view, error) {
	if trace < 0 || trace >= f.Traces {
		return view{}, fmt.Errorf("it has %d traces, so trace %d cannot be read", f.Traces, trace+1)
	}
	header := f.ByteOrder.view(make([]byte, f.keysSize()))
	return header, f.readAt(header.bytes, trace, 0)
}

// readAt fills dst from skip bytes into a trace's record.
func (f *File) readAt(dst []byte, trace, skip int) error {
	n, err := f.source.ReadAt(dst, f.Position(trace)+int64(skip))
	if err == nil {
		return nil
	}
	trace += (skip + n) / f.RecordSize()
	if errors.Is(err, io.EOF) {
		return fmt.Errorf("it now ends within trace %d: it has been cut since it was opened", trace+1)
	}
	return fmt.Errorf("reading trace %d: %w", trace+1, err)
}
