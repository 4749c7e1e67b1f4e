package segy

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"

	"invertty/model"
)

// FuzzOpen leaves out the text header, in which most changes would be wasted. With
// unix set there is none; otherwise it repeats the start of text.
func FuzzOpen(f *testing.F) {
	stamped := fields{115: uint16(6), 117: uint16(4000), 109: int16(8), 181: int32(100)}
	extended := fields{3501: revision2, 3507: int16(1), 3273: 4000.0, 3513: uint64(2)}
	layout := `((SEG:Layout))<segy-layout><entry name="iline" byte="9" type="int4"/><entry name="dt" byte="239" type="int2"/></segy-layout>`
	for _, file := range []testFile{
		grid(2, 2, 189, 193).with(stamped),
		shuffled(grid(2, 2, 9, 21)),
		{traces: []testTrace{traceAt(1, 1, 9), traceAt(1, 2, 5), traceAt(1, 1, 5)}, order: binary.LittleEndian},
		{traces: line(2, 6).with(fields{240 + 233: []byte("SEG00001"), 240 + 161: 5.5}).traces, binary: extended, extraHeaders: 1},
		{traces: line(2, 6).traces, binary: fields{3505: int16(-1)}, blocks: []string{layout + "((SEG: EndText))"}},
		ofLengths(3, 6, 2),
		oneTrace(7, 2, []byte{1, 2, 3, 4, 5, 6}),
	} {
		f.Add("inline byte 9 xline byte 237", file.bytes()[3200:], false)
	}
	f.Add("", line(3, 6).with(stamped).bytes()[3600:], true)

	f.Fuzz(func(t *testing.T, text string, data []byte, unix bool) {
		if !unix {
			data = slices.Concat([]byte(text + strings.Repeat(" ", 3200))[:3200], data)
		}
		file, err := openBytes(data, Options{Truncated: len(data)%2 == 1})
		if err != nil {
			return
		}
		if strings.ContainsFunc(strings.Join(append(file.Text, file.Notes...), ""), unicode.IsControl) {
			t.Errorf("control characters in %q %q", file.Text, file.Notes)
		}
		end := file.Position(file.Traces)
		if p, ok := file.source.(*padded); ok {
			end = p.starts[file.Traces]
		}
		if a := file.Axis; !(a.Step > 0) || a.N < 1 || a.N > maxSamples || math.IsNaN(a.Start) || end > file.Size {
			t.Fatalf("%d traces on %+v", file.Traces, a)
		}
		x, err := file.Index(context.Background(), nil)
		if err != nil {
			return
		}
		checkIndex(t, file, x)
		span := model.Span{From: -1, To: min(file.Axis.N+1, 64)}
		traces, err := file.Read([]int{0, file.Traces - 1}, span)
		if err != nil || slices.ContainsFunc(traces.Data, func(v float32) bool { return v-v != 0 }) {
			t.Fatalf("samples %v, error %v", traces.Data, err)
		}
		if _, err := NewEncoder(file.Axis.Slice(span), nil, file); err == nil {
			copied := mustOpen(t, rewrite(t, file, span), Options{})
			if again := readAll(t, copied); !slices.Equal(again.Trace(0), traces.Trace(0)) {
				t.Fatalf("the copy starts with %v, want %v", again.Trace(0), traces.Trace(0))
			}
		}
	})
}

func checkIndex(t *testing.T, f *File, x *Index) {
	traces := 0
	for bin := range x.Survey.Bins {
		if p := x.Survey.Point(bin); math.IsNaN(p.X - p.X + p.Y - p.Y) {
			t.Fatalf("bin %d lies at %v", bin, p)
		}
		for k := range x.Fold(bin) {
			if traces++; x.Bin(x.Trace(bin, k)) != bin {
				t.Fatalf("trace %d of bin %d is in another", k, bin)
			}
		}
	}
	if traces != f.Traces || (x.CheckStack() == nil) != (traces == len(x.Survey.Bins)) {
		t.Fatalf("%d of %d traces in %d bins; %v", traces, f.Traces, len(x.Survey.Bins), x.CheckStack())
	}
}
