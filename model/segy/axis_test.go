package segy

import (
	"context"
	"slices"
	"testing"
)

func withIntervals(inBinary, inTraces uint16) []byte {
	file := line(3, 6).with(fields{117: inTraces})
	file.binary = fields{3217: inBinary}
	return file.bytes()
}

func TestInterval(t *testing.T) {
	f := mustOpen(t, withIntervals(40000, 40000), Options{})
	wantAxis(t, f.Axis, 0, 40, 6)
	wantNote(t, f.Notes)

	f = mustOpen(t, withIntervals(0, 2000), Options{})
	wantAxis(t, f.Axis, 0, 2, 6)
	wantNote(t, f.Notes, "binary header has no sample interval", "2 ms")

	for _, data := range [][]byte{withIntervals(65534, 2000), withIntervals(2000, 65534)} {
		f = mustOpen(t, data, Options{})
		wantAxis(t, f.Axis, 0, 2, 6)
		wantValues(t, f, 3)
		wantNote(t, f.Notes, "-2 µs", "positive one")
	}

	wantRefusal(t, withIntervals(0, 0), Options{}, "set interval_ms")
	wantRefusal(t, withIntervals(4000, 2000), Options{}, "4 ms", "2 ms", "set interval_ms")
	for _, data := range [][]byte{withIntervals(0, 0), withIntervals(4000, 2000)} {
		f = mustOpen(t, data, Options{Interval: 0.003})
		wantAxis(t, f.Axis, 0, 3, 6)
		wantValues(t, f, 3)
	}
}

func TestIntervalOfRevision2(t *testing.T) {
	file := line(3, 6).with(fields{117: uint16(62)})
	file.binary = fields{3501: revision2, 3217: uint16(62), 3273: 62.5}
	wantAxis(t, mustOpen(t, file.bytes(), Options{}).Axis, 0, 0.0625, 6)
}

func TestSamplesInPlaceOfHeaders(t *testing.T) {
	file := line(3, 6).with(fields{1: ramp(3.001, 60)})
	file.traces[0].fields = nil
	f := mustOpen(t, file.bytes(), Options{})
	wantAxis(t, f.Axis, 0, 4, 6)
	wantNote(t, f.Notes, "times are ignored")
}

func TestStart(t *testing.T) {
	for want, delay := range map[float64]fields{
		1800:   {109: int16(1800)},
		1000.5: {109: int16(10005), 215: int16(-10)},
		40000:  {109: int16(4000), 215: int16(10)},
		-100:   {109: int16(-100)},
	} {
		wantAxis(t, mustOpen(t, line(3, 6).with(delay).bytes(), Options{}).Axis, want, 4, 6)
	}
	old := line(3, 6).with(fields{109: int16(1800), 215: int16(4711)})
	old.binary = fields{3501: []byte{0, 0}}
	f := mustOpen(t, old.bytes(), Options{})
	wantAxis(t, f.Axis, 1800, 4, 6)
	wantNote(t, f.Notes, "215-216", "ignored")
}

func TestDelaysThatDiffer(t *testing.T) {
	file := line(2, 2)
	file.traces[0].fields[109], file.traces[1].fields[109] = int16(108), int16(100)
	f := mustOpen(t, file.bytes(), Options{})
	wantAxis(t, f.Axis, 100, 4, 4)
	wantNote(t, f.Notes, "trace 2 starts at 100 ms", "trace 1 at 108 ms", "aligned")
	if got, want := readAll(t, f).Data, []float32{0, 0, 10100, 10100.25, 10200, 10200.25, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("samples %v, want %v", got, want)
	}

	file.traces[1].fields[109] = int16(101)
	wantRefusal(t, file.bytes(), Options{}, "trace 2 starts at 101 ms", "108 ms", "start_ms")
	f = mustOpen(t, file.bytes(), Options{Start: new(0.5)})
	wantAxis(t, f.Axis, 500, 4, 2)
	wantValues(t, f, 2)
}

// unprobed returns a trace that Open does not look at.
func unprobed(traces int) int {
	probed := probedTraces(traces)
	trace := traces / 2
	for slices.Contains(probed, trace) {
		trace++
	}
	return trace
}

func TestIndexChecksTheTracesThatOpenPassesOver(t *testing.T) {
	odd := unprobed(2000)
	build := func(oddFields fields) *File {
		file := line(2000, 3)
		testFile{traces: file.traces[odd : odd+1]}.with(oddFields)
		return mustOpen(t, file.bytes(), Options{})
	}
	f := build(fields{109: int16(4)})
	wantNote(t, mustIndex(t, f).Notes, "other times", "aligned")
	if got := readAll(t, f).Trace(odd); got[0] != 0 || got[1] != value(1, odd+1, 0) {
		t.Errorf("the late trace is %v", got)
	}
	_, err := build(fields{109: int16(5)}).Index(context.Background(), nil)
	wantError(t, err, "starts at 5 ms")
	_, err = build(fields{117: uint16(2000)}).Index(context.Background(), nil)
	wantError(t, err, "interval of 2 ms", "4 ms")
}
