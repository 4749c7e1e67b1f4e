package segy

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"invertty/model"
)

// This file builds small files byte by byte. It gives positions as the
// standard's own numbers and uses none of the package's writing.

// fields maps a byte position to an int16, uint16, int32, uint64, float64 or []byte.
type fields map[int]any

type testTrace struct {
	fields  fields // the standard header, and from byte 241 any others
	samples any    // a slice of a fixed-size type
}

type testFile struct {
	order        binary.ByteOrder // big-endian if nil
	text         []byte
	binary       fields // over a revision 1 header for IEEE floats at 4 ms
	blocks       []string
	extraHeaders int
	traces       []testTrace
	trailer      []byte
}

func (f fields) putIn(header []byte, order binary.ByteOrder) {
	for at, value := range f {
		if _, err := binary.Encode(header[at-1:], order, value); err != nil {
			panic(err)
		}
	}
}

func (f testFile) bytes() []byte {
	order := f.order
	if order == nil {
		order = binary.BigEndian
	}
	out := append(bytes.Repeat([]byte{0x40}, 3200), make([]byte, 400)...)
	copy(out, f.text)
	count := 0
	if floats, ok := f.traces[0].samples.([]float32); ok {
		count = len(floats)
	}
	fields{3217: uint16(4000), 3221: uint16(count), 3225: int16(5), 3501: []byte{1, 0}}.putIn(out, order)
	f.binary.putIn(out, order)
	for _, block := range f.blocks {
		out = append(out, (block + strings.Repeat(" ", 3200))[:3200]...)
	}
	for _, trace := range f.traces {
		header := make([]byte, 240*(1+f.extraHeaders))
		trace.fields.putIn(header, order)
		var err error
		if out, err = binary.Append(append(out, header...), order, trace.samples); err != nil {
			panic(err)
		}
	}
	return append(out, f.trailer...)
}

// with sets the same fields in every trace.
func (f testFile) with(each fields) testFile {
	for _, trace := range f.traces {
		for at, value := range each {
			trace.fields[at] = value
		}
	}
	return f
}

// value is the first sample of the trace at a bin and offset; the rest count up.
func value(inline, crossline, offset int) float32 {
	return float32(10000*inline + 100*crossline + offset)
}

func ramp(first float32, n int) []float32 {
	samples := make([]float32, n)
	for i := range samples {
		samples[i] = first + float32(i)/4
	}
	return samples
}

func traceAt(inline, crossline, offset int) testTrace {
	return testTrace{fields{189: int32(inline), 193: int32(crossline), 37: int32(offset)}, ramp(value(inline, crossline, offset), 6)}
}

// grid returns a stack with its line numbers at the given bytes.
func grid(inlines, crosslines, inlineAt, crosslineAt int) testFile {
	var f testFile
	for i := range inlines {
		for j := range crosslines {
			f.traces = append(f.traces, testTrace{fields{inlineAt: int32(i + 1), crosslineAt: int32(j + 1)}, ramp(value(i+1, j+1, 0), 6)})
		}
	}
	return f
}

// line returns a stack of one inline, whose traces have n samples.
func line(traces, n int) testFile {
	f := grid(1, traces, 189, 193)
	for i := range f.traces {
		f.traces[i].samples = ramp(value(1, i+1, 0), n)
	}
	return f
}

func save(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// failer is what both testing and rapid give.
type failer interface {
	Helper()
	Fatal(...any)
	Fatalf(string, ...any)
}

func openBytes(data []byte, options Options) (*File, error) {
	f := &File{Path: "test.sgy", Size: int64(len(data)), source: bytes.NewReader(data), options: options}
	if err := options.check(); err != nil {
		return nil, err
	}
	return f, f.examine()
}

func mustOpen(t failer, data []byte, options Options) *File {
	t.Helper()
	f, err := openBytes(data, options)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func openPath(t testing.TB, path string, options Options) *File {
	t.Helper()
	f, err := Open(path, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func mustIndex(t failer, f *File) *Index {
	t.Helper()
	x, err := f.Index(context.Background(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func readAll(t failer, f *File) model.Traces {
	t.Helper()
	all := make([]int, f.Traces)
	for i := range all {
		all[i] = i
	}
	traces, err := f.Read(all, model.Span{To: f.Axis.N})
	if err != nil {
		t.Fatal(err)
	}
	return traces
}

// wantValues checks that every trace is the one that belongs at its bin and offset.
func wantValues(t failer, f *File, bins int) *Index {
	t.Helper()
	x, traces := mustIndex(t, f), readAll(t, f)
	if len(x.Survey.Bins) != bins {
		t.Fatalf("%d bins, want %d; notes %q", len(x.Survey.Bins), bins, f.Notes)
	}
	seen := 0
	for i, bin := range x.Survey.Bins {
		if i > 0 && x.Survey.Bins[i-1].Compare(bin) >= 0 {
			t.Fatalf("bins out of order: %v", x.Survey.Bins)
		}
		for k := range x.Fold(i) {
			trace := x.Trace(i, k)
			if x.Bin(trace) != i || k > 0 && x.Offset(trace) < x.Offset(x.Trace(i, k-1)) {
				t.Fatalf("trace %d of bin %d: in bin %d, or out of order", k, i, x.Bin(trace))
			}
			want := ramp(value(int(bin.Inline), int(bin.Crossline), int(x.Offset(trace))), f.Axis.N)
			if !slices.Equal(traces.Trace(trace), want) {
				t.Fatalf("bin %v, offset %d holds %v..., want %v...", bin, x.Offset(trace), traces.Trace(trace)[0], want[0])
			}
			seen++
		}
	}
	if seen != f.Traces {
		t.Fatalf("the bins hold %d traces of %d", seen, f.Traces)
	}
	return x
}

func containsAll(s string, parts []string) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(s, part) })
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil || !containsAll(err.Error(), parts) {
		t.Errorf("error %v, want one with %q", err, parts)
	}
}

func wantRefusal(t *testing.T, data []byte, options Options, parts ...string) {
	t.Helper()
	_, err := openBytes(data, options)
	wantError(t, err, parts...)
}

// wantNote checks that one note has all the parts, or with none that there are no notes.
func wantNote(t *testing.T, notes []string, parts ...string) {
	t.Helper()
	if found := slices.ContainsFunc(notes, func(note string) bool { return containsAll(note, parts) }); found != (len(parts) > 0) {
		t.Errorf("notes %q, want %q", notes, parts)
	}
}

func wantAxis(t failer, got model.Axis, startMs, stepMs float64, n int) {
	t.Helper()
	if math.Abs(1000*got.Start-startMs) > 1e-6 || math.Abs(1000*got.Step-stepMs) > 1e-9 || got.N != n {
		t.Fatalf("axis %+v, want %d samples at %g ms from %g ms", got, n, stepMs, startMs)
	}
}
