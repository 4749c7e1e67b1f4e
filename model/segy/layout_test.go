package segy

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

var revision2 = []byte{2, 0}

func TestOrdinaryFileHasNoNotes(t *testing.T) {
	f := mustOpen(t, grid(3, 4, 189, 193).bytes(), Options{})
	wantAxis(t, f.Axis, 0, 4, 6)
	wantNote(t, append(f.Notes, wantValues(t, f, 12).Notes...))
}

func TestLongTraces(t *testing.T) {
	f := mustOpen(t, line(2, 40000).bytes(), Options{})
	wantAxis(t, f.Axis, 0, 4, 40000)
	wantValues(t, f, 2)

	long := line(2, 70000)
	long.binary = fields{3501: revision2, 3269: int32(70000)}
	f = mustOpen(t, long.bytes(), Options{})
	wantAxis(t, f.Axis, 0, 4, 70000)
	wantValues(t, f, 2)
	wantNote(t, f.Notes)
}

func TestLittleEndian(t *testing.T) {
	file := grid(2, 3, 189, 193)
	file.order = binary.LittleEndian
	f := mustOpen(t, file.bytes(), Options{})
	wantValues(t, f, 6)
	wantNote(t, f.Notes, "little-endian")
	wantNote(t, mustOpen(t, file.bytes(), Options{ByteOrder: "little"}).Notes)
	wantRefusal(t, file.bytes(), Options{ByteOrder: "big"}, "byte_order is big", "little-endian")

	file.binary = fields{3501: revision2, 3297: int32(0x01020304)}
	wantNote(t, mustOpen(t, file.bytes(), Options{}).Notes)
	file.binary[3297] = []byte{2, 1, 4, 3}
	wantRefusal(t, file.bytes(), Options{}, "swapped in pairs")
}

func TestCutOff(t *testing.T) {
	for _, stamp := range []fields{nil, {115: uint16(50), 117: uint16(4000)}} {
		whole := line(10, 50).with(stamp).bytes()
		cut := whole[:len(whole)-100]
		wantRefusal(t, cut, Options{}, "9 whole traces", "100 bytes are missing", "truncated")
		f := mustOpen(t, cut, Options{Truncated: true})
		wantValues(t, f, 9)
		wantNote(t, f.Doubts, "100 bytes are missing")

		wantRefusal(t, whole[:2000], Options{}, "2000 bytes", "shorter than its headers")
		wantRefusal(t, nil, Options{}, "shorter than its headers")
		wantRefusal(t, whole[:3600], Options{}, "no traces")
		wantRefusal(t, whole[:3900], Options{Truncated: true}, "within its first trace")
	}
}

func TestCutAtTheEndOfATraceShowsInRevision2(t *testing.T) {
	file := line(8, 10)
	file.binary = fields{3501: revision2, 3513: uint64(10)}
	wantRefusal(t, file.bytes(), Options{}, "8 whole traces", "560 bytes are missing")
}

// The cut file is a whole number of the 20-sample traces that a stale field suggests.
func TestCutFileDoesNotFitAnotherLayoutByChance(t *testing.T) {
	whole := line(10, 50).with(fields{115: uint16(20), 117: uint16(4000)}).bytes()
	wantRefusal(t, whole[:3600+13*320], Options{}, "cut off", "9 whole traces")
}

// ofLengths returns a line whose traces have the given numbers of samples.
func ofLengths(lengths ...int) testFile {
	file := line(len(lengths), 1)
	for i, n := range lengths {
		file.traces[i].samples = ramp(value(1, i+1, 0), n)
		file.traces[i].fields[115], file.traces[i].fields[117] = uint16(n), uint16(4000)
	}
	return file
}

func TestTracesOfDifferentLengths(t *testing.T) {
	for _, lengths := range [][]int{
		{50, 50, 50, 50, 61, 61},
		{50, 50, 40, 60, 50, 50}, // the size is that of six equal traces
		{50, 50, 50, 7},
		{7, 50},
	} {
		f := mustOpen(t, ofLengths(lengths...).bytes(), Options{})
		longest := slices.Max(lengths)
		wantAxis(t, f.Axis, 0, 4, longest)
		wantNote(t, f.Notes, "padded with zeros")
		x, traces := mustIndex(t, f), readAll(t, f)
		for i, n := range lengths {
			want := append(ramp(value(1, i+1, 0), n), make([]float32, longest-n)...)
			if got := traces.Trace(x.Trace(i, 0)); !slices.Equal(got, want) {
				t.Errorf("lengths %v: trace %d is %v", lengths, i+1, got)
			}
		}
	}
	data := ofLengths(50, 50, 50, 50, 61, 61, 61).bytes()
	wantRefusal(t, data[:len(data)-8], Options{Truncated: true}, "trace 5 has 61 samples", "trace 1 has 50", "cut off")
}

func TestACountOfTooFewTracesIsNoted(t *testing.T) {
	file := line(3, 6)
	file.binary = fields{3501: revision2, 3513: uint64(2)}
	wantNote(t, mustOpen(t, file.bytes(), Options{}).Notes, "count 2 traces, but 3")
}

func TestBytesLostInTheMiddle(t *testing.T) {
	data := line(20, 50).with(fields{115: uint16(50), 117: uint16(4000)}).bytes()
	data = slices.Delete(data, 3600+7*440+300, 3600+7*440+330)
	wantRefusal(t, data, Options{Truncated: true}, "trace 9 has no header", "damaged")
}

func TestLayouts(t *testing.T) {
	stanzas := []string{"((SEG: Location Data ver 1.0))", "more text"}
	for name, c := range map[string]struct {
		file testFile
		note string
	}{
		"junk in the revision fields": {testFile{binary: fields{
			3501: []byte{0x7a, 0x3c}, 3505: int16(0x4141), 3507: int32(3), 3269: int32(123), 3273: 1000.0, 3513: uint64(77), 3521: uint64(4000), 3529: int32(1),
		}}, "3501-3502"},
		"revision 2 by accident":       {testFile{binary: fields{3501: revision2, 3269: int32(123), 3507: int16(3), 3529: int32(1)}}, "3269-3272"},
		"two extended headers":         {testFile{binary: fields{3505: int16(2)}, blocks: stanzas}, ""},
		"two blank extended headers":   {testFile{binary: fields{3505: int16(2)}, blocks: slices.Repeat([]string{strings.Repeat("\x00", 3200)}, 2)}, ""},
		"a stanza of binary data":      {testFile{binary: fields{3505: int16(2)}, blocks: slices.Repeat([]string{"((Own: data))" + strings.Repeat("\x01", 3200)}, 2)}, ""},
		"headers up to EndText":        {testFile{binary: fields{3505: int16(-1)}, blocks: append(stanzas, "((SEG: EndText))")}, ""},
		"five counted, none there":     {testFile{binary: fields{3505: int16(5)}}, "count 5 extended text headers, but 0"},
		"five counted, two there":      {testFile{binary: fields{3505: int16(5)}, blocks: []string{"one", "two"}}, "count 5 extended text headers, but 2"},
		"none counted, two there":      {testFile{blocks: stanzas}, "count 0 extended text headers, but 2"},
		"no samples in binary header":  {testFile{binary: fields{3221: uint16(0)}}, "3221-3222"},
		"wrong count in binary header": {testFile{binary: fields{3221: uint16(1500)}}, "3221-3222"},
		"extra headers of 2.0":         {testFile{binary: fields{3501: revision2, 3507: int32(2)}, extraHeaders: 2}, ""},
		"extra headers of 2.1":         {testFile{binary: fields{3501: []byte{2, 1}, 3507: int16(1), 3509: int16(9)}, extraHeaders: 1}, ""},
		"a trailer":                    {testFile{binary: fields{3501: revision2, 3529: int32(1)}, trailer: bytes.Repeat([]byte("t"), 3200)}, ""},
		"uncounted trailers":           {testFile{binary: fields{3501: revision2, 3529: int32(-1)}, trailer: bytes.Repeat([]byte("t"), 6400)}, ""},
		"a stated first trace":         {testFile{binary: fields{3501: revision2, 3505: int16(-1), 3521: uint64(10000)}, blocks: []string{"\x01\x02", strings.Repeat("\x01", 3200)}}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			// A text block is 8 records of 400 bytes, so the size fits any count of them.
			c.file.traces = line(50, 40).with(fields{115: uint16(40)}).traces
			f := mustOpen(t, c.file.bytes(), Options{})
			wantAxis(t, f.Axis, 0, 4, 40)
			wantValues(t, f, 50)
			wantNote(t, f.Notes, strings.Fields(c.note)...)
		})
	}
}

func TestNoHeaderCausesALargeAllocation(t *testing.T) {
	file := line(2, 6)
	file.binary = fields{3501: revision2, 3221: uint16(0), 3269: int32(1 << 30), 3507: int32(1 << 30), 3505: int16(32767)}
	wantRefusal(t, file.bytes(), Options{}, "1073741824 samples", "limit")
	file.binary[3269] = int32(0)
	wantRefusal(t, file.bytes(), Options{}, "3221-3222", "115-116")
}

func TestSeismicUnix(t *testing.T) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		for _, samples := range []int{50, 257} {
			file := testFile{order: order}
			for cdp := 1; cdp <= 5; cdp++ {
				// Its own fields from byte 181 are floats, not coordinates and line numbers.
				own := fields{21: int32(cdp), 109: int16(100), 115: uint16(samples), 117: uint16(2000), 181: float32(0.002), 189: float32(cdp)}
				file.traces = append(file.traces, testTrace{own, ramp(value(0, cdp, 0), samples)})
			}
			path := save(t, "line.dat", file.bytes()[3600:])
			f := openPath(t, path, Options{})
			wantAxis(t, f.Axis, 100, 2, samples)
			wantNote(t, f.Notes, "Seismic Unix")
			if x := wantValues(t, f, 5); !x.Survey.ByCDP || x.Survey.Points != nil || !Sniff(path) {
				t.Errorf("%v: survey %+v, sniffed %v", order, x.Survey, Sniff(path))
			}
		}
	}
}

func TestSniff(t *testing.T) {
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(strings.Repeat("\t", 4000))))
	for name, c := range map[string]struct {
		data []byte
		want bool
	}{
		"SEG-Y":         {line(3, 6).bytes(), true},
		"cut SEG-Y":     {line(3, 6).bytes()[:3700], true},
		"empty":         {nil, false},
		"zeros":         {make([]byte, 10000), false},
		"a table":       {bytes.Repeat([]byte("1.5\t2.5\n"), 20000), false},
		"UTF-16 of tab": {wide, false},
	} {
		if got := Sniff(save(t, "file", c.data)); got != c.want {
			t.Errorf("%s: sniffed %v", name, got)
		}
	}
}

func TestOpenNamesTheFile(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing.sgy")
	_, err := Open(missing, Options{})
	if want := missing + ": no such file or directory"; err == nil || err.Error() != want {
		t.Errorf("error %v, want %s", err, want)
	}
	_, err = Open(t.TempDir(), Options{})
	wantError(t, err, "folder")

	path := save(t, "shrinks.sgy", line(10, 6).bytes())
	f := openPath(t, path, Options{})
	if err := os.Truncate(path, f.Position(7)+10); err != nil {
		t.Fatal(err)
	}
	wantError(t, f.ReadRecords(make([]byte, 5*f.RecordSize()), 5), path, "within trace 8")
	wantError(t, f.ReadRecords(make([]byte, 2*f.RecordSize()), 9), path, "10 traces")
}

func TestBadOptions(t *testing.T) {
	data := line(2, 6).bytes()
	for key, options := range map[string]Options{
		"bytes.inline": {Bytes: Bytes{Inline: 238}},
		"bytes.cdp":    {Bytes: Bytes{Inline: 9, CDP: 21}},
		"interval_ms":  {Interval: -1},
		"start_ms":     {Start: new(1e300)},
		"format":       {Format: "float"},
		"byte_order":   {ByteOrder: "middle"},
	} {
		wantRefusal(t, data, options, key)
	}
}

func TestTextHeader(t *testing.T) {
	ascii := []byte(strings.Repeat(" ", 80) + "C 2 \x1b[31mred\x00\x9b" + strings.Repeat(" ", 3000))
	for want, text := range map[string][]byte{
		"C 2  [31mred ›": ascii,
		"C 2 AREA":       append(bytes.Repeat([]byte{0x40}, 80), 0xc3, 0x40, 0xf2, 0x40, 0xc1, 0xd9, 0xc5, 0xc1, 0x27),
	} {
		file := line(2, 6)
		file.text = text
		if got := mustOpen(t, file.bytes(), Options{}).Text; len(got) != 40 || got[0] != "" || got[1] != want {
			t.Errorf("text %q, want %q on card 2", got[:2], want)
		}
	}
}
