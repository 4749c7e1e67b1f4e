package segy

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"invertty/model"
)

func oneTrace(code, count int, samples any) testFile {
	return testFile{binary: fields{3225: int16(code), 3221: uint16(count)}, traces: []testTrace{{fields{189: int32(1)}, samples}}}
}

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		code    int
		samples any
		want    []float32
	}{
		{1, []uint32{0x42640000, 0xC276A000, 0x42010000}, []float32{100, -118.625, 1}},
		{2, []int32{-70000, 1 << 24}, []float32{-70000, 1 << 24}},
		{3, []int16{-32768, 7}, []float32{-32768, 7}},
		{5, []float32{-1.5, 1e-30}, []float32{-1.5, 1e-30}},
		{6, []float64{-1.5, 1e20}, []float32{-1.5, 1e20}},
		{7, [][3]byte{{0xff, 0xfe, 0xfd}, {1, 2, 3}}, []float32{-259, 66051}},
		{8, []int8{-128, 127}, []float32{-128, 127}},
		{9, []int64{-1 << 40, 5}, []float32{-1 << 40, 5}},
		{10, []uint32{1 << 31, 5}, []float32{1 << 31, 5}},
		{11, []uint16{65535, 5}, []float32{65535, 5}},
		{12, []uint64{1 << 63, 5}, []float32{1 << 63, 5}},
		{15, [][3]byte{{0xff, 0xfe, 0xfd}, {1, 2, 3}}, []float32{16776957, 66051}},
		{16, []uint8{255, 5}, []float32{255, 5}},
	} {
		for _, order := range []binary.ByteOrder{binary.BigEndian, binary.LittleEndian} {
			file := oneTrace(c.code, len(c.want), c.samples)
			file.order = order
			if triples, ok := c.samples.([][3]byte); ok && order == binary.LittleEndian {
				for i := range triples {
					slices.Reverse(triples[i][:])
				}
			}
			if got := readAll(t, mustOpen(t, file.bytes(), Options{})).Data; !slices.Equal(got, c.want) {
				t.Errorf("format %d, %v: %v, want %v", c.code, order, got, c.want)
			}
		}
	}
}

func TestUnreadableFormatCodes(t *testing.T) {
	wantRefusal(t, oneTrace(4, 2, []float32{1, 2}).bytes(), Options{}, "fixed-point")
	data := oneTrace(0, 2, []float32{1, 2}).bytes()
	wantRefusal(t, data, Options{}, "3225-3226 is 0", "set format")
	if got := readAll(t, mustOpen(t, data, Options{Format: "ieee"})).Data; !slices.Equal(got, []float32{1, 2}) {
		t.Errorf("with the format set: %v", got)
	}
}

// toIBM truncates, as IBM's machines did.
func toIBM(v float32) uint32 {
	fraction, exponent := math.Abs(float64(v)), uint32(64)
	for ; fraction >= 1; fraction /= 16 {
		exponent++
	}
	for ; fraction < 1.0/16; fraction *= 16 {
		exponent--
	}
	return math.Float32bits(v)&(1<<31) | exponent<<24 | uint32(fraction*(1<<24))
}

func TestFloatsUnderTheWrongCode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, rms := range []float64{1e-3, 1, 5000} {
		floats, words := make([]float32, 1000), make([]uint32, 1000)
		for i := range floats {
			floats[i] = float32(rms * random.NormFloat64())
			words[i] = toIBM(floats[i])
		}
		wantNote(t, mustOpen(t, oneTrace(5, 1000, floats).bytes(), Options{}).Notes)
		wantNote(t, mustOpen(t, oneTrace(1, 1000, words).bytes(), Options{}).Notes)
		wantNote(t, mustOpen(t, oneTrace(5, 1000, words).bytes(), Options{}).Notes, "set format to ibm")
		wantNote(t, mustOpen(t, oneTrace(1, 100, floats[:100]).bytes(), Options{}).Doubts, "set format to ieee")

		f := mustOpen(t, oneTrace(1, 1000, floats).bytes(), Options{Format: "ieee"})
		if wantNote(t, f.Notes); !slices.Equal(readAll(t, f).Data, floats) {
			t.Error("the override does not give the samples")
		}
	}
}

func TestInvalidSamplesAreZeroAndCounted(t *testing.T) {
	inf := float32(math.Inf(1))
	for code, samples := range map[int]any{
		5: []float32{1, float32(math.NaN()), inf, -inf, 2},
		6: []float64{1, math.NaN(), 1e300, -1e300, 2},
		1: []uint32{0x41100000, 0x7fffffff, 0xffffffff, 0x70100000, 0x41200000},
	} {
		data := oneTrace(code, 5, samples).bytes()
		got := make([]float32, 5)
		if n := mustOpen(t, data, Options{}).Decode(got, data[3600:], 0); n != 3 || !slices.Equal(got, []float32{1, 0, 0, 0, 2}) {
			t.Errorf("format %d: %v with %d invalid", code, got, n)
		}
	}
}

func TestDeadMarks(t *testing.T) {
	file := line(3, 6)
	file.traces[1].fields[29], file.traces[1].fields[109] = int16(2), int16(77)
	f := mustOpen(t, file.bytes(), Options{})
	if traces := readAll(t, f); slices.Max(traces.Trace(1)) != 0 || traces.Trace(2)[0] != value(1, 3, 0) {
		t.Errorf("traces %v, want the second zero", traces)
	}
	wantNote(t, mustIndex(t, f).Notes, "marked dead", "1")

	f = mustOpen(t, line(3, 6).with(fields{29: int16(2)}).bytes(), Options{})
	wantValues(t, f, 3)
	wantNote(t, f.Notes, "marks are ignored")
}

func TestReadPadsWithZeros(t *testing.T) {
	f := mustOpen(t, line(3, 2).bytes(), Options{})
	got, err := f.Read([]int{2, -1, 0, 1}, model.Span{From: -1, To: 3})
	want := []float32{0, 10300, 10300.25, 0, 0, 0, 0, 0, 0, 10100, 10100.25, 0, 0, 10200, 10200.25, 0}
	if err != nil || !slices.Equal(got.Data, want) {
		t.Errorf("%v, %v; want %v", got.Data, err, want)
	}
}

func TestNoAllocationPerTrace(t *testing.T) {
	f := openPath(t, save(t, "line.sgy", line(4, 100).bytes()), Options{})
	e, err := NewEncoder(f.Axis, nil, f)
	if err != nil {
		t.Fatal(err)
	}
	record, out, samples := make([]byte, f.RecordSize()), make([]byte, e.RecordSize()), make([]float32, 100)
	if n := testing.AllocsPerRun(10, func() {
		err = f.ReadRecords(record, 2)
		f.Decode(samples, record, 0)
		header := f.Header(record, 2)
		e.Encode(out, &header, samples)
	}); n != 0 || err != nil {
		t.Errorf("%g allocations, error %v", n, err)
	}
}
