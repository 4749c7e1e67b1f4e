package segy

import (
	"bytes"
	"encoding/binary"
	"math"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

// rewrite returns a file with the headers of f and the samples in span, made from
// its last trace to its first.
func rewrite(t *testing.T, f *File, span model.Span) []byte {
	t.Helper()
	e, err := NewEncoder(f.Axis.Slice(span), []string{"a copy"}, f)
	if err != nil {
		t.Fatal(err)
	}
	out := make([]byte, e.Position(f.Traces))
	copy(out, e.FileHeader())
	record, samples := make([]byte, f.RecordSize()), make([]float32, span.Len())
	for trace := f.Traces - 1; trace >= 0; trace-- {
		if err := f.ReadRecords(record, trace); err != nil {
			t.Fatal(err)
		}
		f.Decode(samples, record, span.From)
		header := f.Header(record, trace)
		e.Encode(out[e.Position(trace):e.Position(trace+1)], &header, samples)
	}
	return out
}

func TestOutputReopensWithNoSettings(t *testing.T) {
	file := grid(3, 4, 103, 43).with(fields{71: int16(-100), 109: int16(10005), 215: int16(-10), 111: int16(250), 9: int32(77)})
	file.order, file.binary = binary.LittleEndian, fields{3255: int16(2)}
	for i, trace := range file.traces {
		trace.fields[203], trace.fields[207] = int32(45612345+i), int32(1000*i)
	}
	f := mustOpen(t, file.bytes(), Options{Bytes: Bytes{Inline: 103, Crossline: 43, X: 203, Y: 207}})
	g := mustOpen(t, rewrite(t, f, model.Span{From: 2, To: 5}), Options{})

	wantAxis(t, g.Axis, 1008.5, 4, 3)
	if got, want := mustIndex(t, g).Survey, mustIndex(t, f).Survey; !reflect.DeepEqual(got, want) {
		t.Errorf("survey %v, want %v", got, want)
	}
	if got, want := readAll(t, g).Trace(5), readAll(t, f).Trace(5)[2:5]; !slices.Equal(got, want) {
		t.Errorf("samples %v, want %v", got, want)
	}
	if all, _ := g.Fields(0); !slices.Contains(all, Field{"field record", 9, 4, 77}) || !slices.Contains(all, Field{"mute start", 111, 2, 250}) {
		t.Errorf("the input's other fields are lost: %v", all)
	}
}

func TestOutputKeepsAPlainHeader(t *testing.T) {
	file := line(3, 6).with(fields{71: int16(-1000), 109: int16(1800), 115: uint16(6), 117: uint16(4000), 185: int32(math.MaxInt32), 233: []byte("own data")})
	data := file.bytes()
	if out := rewrite(t, mustOpen(t, data, Options{}), model.Span{To: 6}); !bytes.Equal(out[3600:], data[3600:]) {
		t.Error("the records changed")
	}
}

func TestOutputRescalesOtherTimesAndRevivesDeadTraces(t *testing.T) {
	e, err := NewEncoder(model.Axis{Start: 1.0005, Step: 0.001, N: 1}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	var h Header
	fields{29: int16(2), 111: int16(250)}.putIn(h[:], binary.BigEndian)
	got, want := make([]byte, e.RecordSize()), make([]byte, 244)
	e.Encode(got, &h, []float32{1.5})
	fields{29: int16(1), 109: int16(10005), 111: int16(2500), 115: uint16(1), 117: uint16(1000), 215: int16(-10), 241: float32(1.5)}.putIn(want, binary.BigEndian)
	if !bytes.Equal(got, want) {
		t.Errorf("record\n%x, want\n%x", got, want)
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		startMs := float64(rapid.IntRange(-2000, 32000).Draw(t, "start")) / 4
		stepMs := rapid.SampledFrom([]float64{0.0625, 0.5, 2, 4, 40, 100}).Draw(t, "step")
		axis := model.Axis{Start: startMs / 1000, Step: stepMs / 1000, N: rapid.SampledFrom([]int{1, 7, 50, 50, 50, 40000, 70000}).Draw(t, "samples")}
		inline := rapid.Int32Range(0, 2).Draw(t, "inline")
		samples := make([]float32, axis.N)
		copy(samples, rapid.SliceOf(rapid.Float32()).Draw(t, "values"))

		var data bytes.Buffer
		w, err := NewWriter(&data, axis, nil)
		want := &model.Survey{ByCDP: inline == 0}
		for i := int32(0); i < 3 && err == nil; i++ {
			want.Bins = append(want.Bins, model.Bin{Inline: inline, Crossline: 5 + i})
			want.Points = append(want.Points, model.Point{X: 456123.25 + float64(i), Y: -6100000.5})
			err = w.Write(want.Bins[i], want.Points[i], 10*i, samples)
		}
		if err != nil {
			t.Fatal(err)
		}
		f := mustOpen(t, data.Bytes(), Options{})
		wantAxis(t, f.Axis, startMs, stepMs, axis.N)
		if x := mustIndex(t, f); !reflect.DeepEqual(x.Survey, want) || x.Offset(2) != 20 || !slices.Equal(readAll(t, f).Trace(2), samples) {
			t.Fatalf("survey %v with offsets %v, want %v; or the samples differ", x.Survey, x.Offsets(), want)
		}
	})
}

func TestInlineZeroOfACube(t *testing.T) {
	var data bytes.Buffer
	w, err := NewWriter(&data, model.Axis{Step: 0.004, N: 6}, nil)
	for i := 0; i < 6 && err == nil; i++ {
		err = w.Write(model.Bin{Inline: int32(i / 3), Crossline: int32(i % 3)}, model.Point{}, 0, ramp(value(i/3, i%3, 0), 6))
	}
	if err != nil {
		t.Fatal(err)
	}
	wantValues(t, mustOpen(t, data.Bytes(), Options{}), 6)
}

func TestWriterRefusals(t *testing.T) {
	var data bytes.Buffer
	_, err := NewWriter(&data, model.Axis{Start: 9.0001, Step: 0.001, N: 5}, nil)
	wantError(t, err, "9000.1 ms", "whole millisecond")
	_, err = NewWriter(&data, model.Axis{Step: 0.001}, nil)
	wantError(t, err, "0 samples")
	w, err := NewWriter(&data, model.Axis{Step: 0.001, N: 2}, nil)
	if err != nil {
		t.Fatal(err)
	}
	wantError(t, w.Write(model.Bin{}, model.Point{}, 0, []float32{1}), "1 samples")
	wantError(t, w.Write(model.Bin{}, model.Point{X: 3e7}, 0, []float32{1, 2}), "cannot hold")
}

func TestTextIsWrappedAndStaysText(t *testing.T) {
	var data bytes.Buffer
	w, err := NewWriter(&data, model.Axis{Step: 0.004, N: 1}, append([]string{"Brønn 井\x1b[0m", "", strings.Repeat("x", 80)}, make([]string, 50)...))
	if err != nil || w.Write(model.Bin{}, model.Point{}, 0, []float32{0}) != nil {
		t.Fatal(err)
	}
	text := mustOpen(t, data.Bytes(), Options{}).Text
	want := []string{"C 1 Brønn ? [0m", "C 2", "C 3 " + strings.Repeat("x", 76), "C 4 xxxx", "C39 SEG Y REV1", "C40 END TEXTUAL HEADER"}
	if got := slices.Concat(text[:4], text[38:]); !slices.Equal(got, want) {
		t.Errorf("cards %q, want %q", got, want)
	}
}

func TestSegyioOpensTheOutput(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import segyio").Run() != nil {
		t.Skip("needs Debian's python3-segyio")
	}
	f := mustOpen(t, grid(2, 3, 221, 225).with(fields{109: int16(1800)}).bytes(), Options{})
	path := save(t, "out.sgy", rewrite(t, f, model.Span{From: 2, To: 4}))
	got, err := exec.Command(python, "-c", `import segyio, sys
f = segyio.open(sys.argv[1])
print(f.ilines.tolist(), f.xlines.tolist(), f.samples.tolist(), f.iline[2][2].tolist(), bytes(f.text[0][:10]).decode())`, path).CombinedOutput()
	if want := "[1, 2] [1, 2, 3] [1808.0, 1812.0] [20300.5, 20300.75] C 1 a copy\n"; err != nil || string(got) != want {
		t.Errorf("segyio printed %q (%v), want %q", got, err, want)
	}
}
