package segy

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"invertty/model"
)

func shuffled(f testFile) testFile {
	f.traces = slices.Clone(f.traces)
	rand.New(rand.NewPCG(5, 6)).Shuffle(len(f.traces), func(i, j int) { f.traces[i], f.traces[j] = f.traces[j], f.traces[i] })
	return f
}

func TestLineNumbersAtOtherBytes(t *testing.T) {
	for _, at := range []pair{{221, 225}, {9, 21}, {5, 21}, {9, 13}, {17, 13}} {
		for _, size := range [][2]int{{2, 2}, {3, 4}, {3, 3000}, {90, 90}} {
			file := grid(size[0], size[1], at.inline, at.crossline)
			for _, file := range []testFile{file, shuffled(file)} {
				f := mustOpen(t, file.bytes(), Options{})
				wantValues(t, f, size[0]*size[1])
				wantNote(t, f.Notes, fmt.Sprintf("inlines are read from byte %d and crosslines from byte %d", at.inline, at.crossline), "bytes.inline")
			}
		}
	}
}

func TestLineNumbersOfGathersAtOtherBytes(t *testing.T) {
	var file testFile
	for i := range 6 * 300 * 20 {
		inline, crossline, offset := 1+i/6000, 1+i/20%300, i%20
		file.traces = append(file.traces, testTrace{fields{9: int32(inline), 21: int32(crossline), 37: int32(offset)}, ramp(value(inline, crossline, offset), 1)})
	}
	wantValues(t, mustOpen(t, file.bytes(), Options{}), 6*300)
}

func TestCoordinatesAtTheBytesOfLineNumbers(t *testing.T) {
	file := grid(3, 4, 9, 21)
	for i, trace := range file.traces {
		trace.fields[189], trace.fields[193] = int32(45612345+i), int32(612345600+i)
	}
	wantValues(t, mustOpen(t, file.bytes(), Options{}), 12)
}

func TestLineNumbersThatAreSetOrDescribed(t *testing.T) {
	file := grid(3, 4, 101, 41)
	f := mustOpen(t, file.bytes(), Options{})
	wantNote(t, f.Notes, "numbered from CDP 1", "bytes.inline")

	f = mustOpen(t, file.bytes(), Options{Bytes: Bytes{Inline: 101, Crossline: 41}})
	wantValues(t, f, 12)
	wantNote(t, f.Notes)

	file.text = fmt.Appendf(nil, "%-80s%-3120s", "C24 Inline number   : bytes 101-104", "C25 Xline number    : bytes 41-44")
	wantValues(t, mustOpen(t, file.bytes(), Options{}), 12)

	file.text, file.binary = nil, fields{3501: []byte{2, 1}, 3505: int16(1)}
	file.blocks = []string{`((SEG:Layout:text/xml)) <segy-layout name="own"> <entry name="iline" byte="101" type="int4"/>
		<entry byte="41" name="xline" type="int4"/> <entry name="offset" byte="9" type="ieee32"/>
		<extension name="OWN"><entry name="cdp_x" byte="101" type="int4"/></extension> </segy-layout>`}
	f = mustOpen(t, file.bytes(), Options{})
	if x := wantValues(t, f, 12); x.Survey.Points != nil {
		t.Error("an extension's entry was read in the standard header")
	}
	wantNote(t, f.Notes, "entry for offset", "ignored")
}

// Shot, channel and sequence numbers must not pass for inlines.
func TestLinesWithOnlyCDPs(t *testing.T) {
	var stack, byShot testFile
	for cdp := 1; cdp <= 1000; cdp++ {
		stack.traces = append(stack.traces, testTrace{
			fields{1: int32(cdp), 5: int32(cdp), 9: int32(100 + cdp/4), 13: int32(1), 17: int32(cdp / 2), 21: int32(cdp), 25: int32(1)}, ramp(value(0, cdp, 0), 2)})
	}
	const shots, channels = 40, 24
	for i := range shots * channels {
		shot, channel := 1+i/channels, 1+i%channels
		cdp := 2*shot + channel
		byShot.traces = append(byShot.traces, testTrace{
			fields{5: int32(i + 1), 9: int32(shot), 13: int32(channel), 17: int32(shot), 21: int32(cdp), 37: int32(channel)}, ramp(value(0, cdp, channel), 2)})
	}
	byCDP := testFile{traces: slices.Clone(byShot.traces)}
	slices.SortStableFunc(byCDP.traces, func(a, b testTrace) int { return int(a.fields[21].(int32) - b.fields[21].(int32)) })

	for bins, files := range map[int][]testFile{1000: {stack, shuffled(stack)}, 2*shots + channels - 2: {byShot, byCDP, shuffled(byShot)}} {
		for _, file := range files {
			f := mustOpen(t, file.bytes(), Options{})
			if x := wantValues(t, f, bins); !x.Survey.ByCDP {
				t.Error("the survey is not by CDP")
			}
			wantNote(t, f.Notes, "2D line", "byte 21")
		}
	}
}

func TestOneGatherWithNoNumbers(t *testing.T) {
	file := testFile{traces: []testTrace{traceAt(0, 0, 10), traceAt(0, 0, 20), traceAt(0, 0, 30)}}
	if x := wantValues(t, mustOpen(t, file.bytes(), Options{}), 1); !slices.Equal(x.Offsets(), []int32{10, 20, 30}) {
		t.Errorf("offsets %v", x.Offsets())
	}
}

func TestCoordinates(t *testing.T) {
	for name, c := range map[string]struct {
		binary, trace fields
		options       Options
		want          model.Point
		note          string
	}{
		"scalar -100": {trace: fields{71: int16(-100), 181: int32(45612345), 185: int32(-250)}, want: model.Point{X: 456123.45, Y: -2.5}},
		"scalar 0":    {trace: fields{181: int32(45612345)}, want: model.Point{X: 45612345}},
		"scalar 10":   {trace: fields{71: int16(10), 181: int32(45612345)}, want: model.Point{X: 456123450}},
		"feet":        {binary: fields{3255: int16(2)}, trace: fields{181: int32(10000)}, want: model.Point{X: 3048}, note: "feet"},
		"source":      {trace: fields{73: int32(10), 77: int32(20)}, want: model.Point{X: 10, Y: 20}, note: "bytes 73 and 77"},
		"midpoint":    {trace: fields{73: int32(10), 77: int32(20), 81: int32(15), 85: int32(40)}, want: model.Point{X: 12.5, Y: 30}, note: "midpoints"},
		"set": {
			trace:   fields{181: int32(1), 201: int32(7), 205: int32(8)},
			options: Options{Bytes: Bytes{X: 201, Y: 205}}, want: model.Point{X: 7, Y: 8},
		},
		"extension 1": {
			binary: fields{3501: revision2, 3507: int16(1)},
			trace:  fields{181: int32(1), 185: int32(2), 240 + 161: 456123.456, 240 + 233: []byte("SEG00001")}, want: model.Point{X: 456123.456, Y: 2},
		},
		"degrees": {trace: fields{89: int16(3), 181: int32(58), 185: int32(2)}, note: "longitude"},
	} {
		t.Run(name, func(t *testing.T) {
			file := line(1, 6).with(c.trace)
			if file.binary = c.binary; name == "extension 1" {
				file.extraHeaders = 1
			}
			f := mustOpen(t, file.bytes(), c.options)
			wantNote(t, f.Notes, strings.Fields(c.note)...)
			got := mustIndex(t, f).Survey.Points
			if (got == nil) != (c.want == model.Point{}) || got != nil && got[0].Distance(c.want) > 1e-6 {
				t.Errorf("points %v, want %v", got, c.want)
			}
		})
	}
}

func TestCoordinatesThatSayNothing(t *testing.T) {
	file := line(3, 6).with(fields{181: int32(456000), 185: int32(6100000)})
	x := mustIndex(t, mustOpen(t, file.bytes(), Options{}))
	if wantNote(t, x.Notes, "same coordinates"); x.Survey.Points != nil {
		t.Errorf("points %v", x.Survey.Points)
	}

	file.traces[1].fields[181] = int32(456025)
	file.traces[2].fields[181], file.traces[2].fields[185] = int32(0), int32(0)
	x = mustIndex(t, mustOpen(t, file.bytes(), Options{}))
	if wantNote(t, x.Notes, "no coordinates"); x.Survey.Points[2] != (model.Point{X: 456025, Y: 6100000}) {
		t.Errorf("points %v", x.Survey.Points)
	}
}

func TestFields(t *testing.T) {
	f := mustOpen(t, line(2, 6).with(fields{71: int16(-100), 115: uint16(40000)}).bytes(), Options{})
	all, err := f.Fields(1)
	if err != nil {
		t.Fatal(err)
	}
	next := 1
	for _, field := range all {
		if field.Byte != next {
			t.Fatalf("%s starts at byte %d, after a field that ends before %d", field.Name, field.Byte, next)
		}
		next += field.Size
	}
	for _, want := range []Field{{"coordinate scalar", 71, 2, -100}, {"samples", 115, 2, 40000}, {"crossline", 193, 4, 2}, {"unassigned", 237, 4, 0}} {
		if !slices.Contains(all, want) {
			t.Errorf("no field %v", want)
		}
	}
	_, err = f.Fields(2)
	wantError(t, err, "2 traces")
}
