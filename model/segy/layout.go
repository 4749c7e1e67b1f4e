package segy

import (
	"errors"
	"fmt"
	"slices"
)

// A layout is one way of dividing a file into records.
type layout struct {
	first        int64 // bytes before the first record
	samples      int
	extraHeaders int
	trailer      int64 // bytes after the last record
}

func (l layout) headersSize() int { return headerSize * (1 + l.extraHeaders) }

// recordSize returns the bytes that a trace takes under l.
func (f *File) recordSize(l layout) int64 { return int64(l.headersSize() + l.samples*f.codec.size) }

// divide returns the number of whole records under l, and the bytes left over.
func (f *File) divide(l layout) (records, rest int64) {
	data := max(0, f.Size-l.first-l.trailer)
	return data / f.recordSize(l), data % f.recordSize(l)
}

// findLayout chooses, of the layouts that the headers suggest, the one that the
// file bears out best. Between equals, the standard's reading wins.
func (f *File) findLayout() error {
	starts, err := f.traceStarts()
	if err != nil {
		return err
	}
	found, best := false, 0
	for _, first := range starts {
		for _, l := range f.layoutsFrom(first) {
			if score := f.support(l); !found || score > best {
				f.layout, found, best = l, true, score
			}
		}
	}
	switch {
	case found:
		if !f.padTraces() {
			f.noteIgnoredFields()
		}
		return nil
	case f.Size == starts[0]:
		return errNoTraces
	case f.Revision == 2 && f.binary.uint32(binLongSamples) > maxSamples:
		return fmt.Errorf("bytes 3269-3272 give %d samples a trace, and the limit is %d", f.binary.uint32(binLongSamples), maxSamples)
	}
	return errors.New("neither the binary header (bytes 3221-3222) nor the first trace (bytes 115-116) gives the samples in a trace: export it again")
}

var errNoTraces = errors.New("it has headers but no traces")

// layoutsFrom lists the layouts worth trying for traces that start at first.
func (f *File) layoutsFrom(first int64) []layout {
	counts := []int{int(f.binary.uint16(binSamples)), int(f.stampAt(first).samples), int(f.binary.int32(binLongSamples))}
	// Revision 2.0 counts the extra headers in four bytes, and 2.1 in two.
	extras := []int{0, int(f.binary.int16(binExtraHeaders)), int(f.binary.int32(binExtraHeaders))}
	trailers := []int{0, int(f.binary.int32(binTrailers))}
	if f.Revision == 2 {
		counts = []int{counts[2], counts[0], counts[1]}
		extras = append(within(extras[1:], 1, maxExtraHeaders), 0)
		trailers = append([]int{f.textTrailers(first)}, trailers...)
	}
	var layouts []layout
	for _, samples := range within(counts, 1, maxSamples) {
		for _, extra := range within(extras, 0, maxExtraHeaders) {
			for _, trailer := range within(trailers, 0, maxTextBlocks) {
				layouts = append(layouts, layout{first, samples, extra, int64(trailer) * textSize})
			}
		}
	}
	return layouts
}

// within returns the values from low to high, each once, in their order.
func within(values []int, low, high int) []int {
	var kept []int
	for _, v := range values {
		if low <= v && v <= high && !slices.Contains(kept, v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// A stamp is the sample count and interval in a trace header. All traces have
// the same, so it shows whether a header is where a layout expects one.
type stamp struct{ samples, interval uint16 }

// stampAt returns the stamp of a header at a position, or zero past the end.
func (f *File) stampAt(position int64) stamp {
	var b [4]byte
	if _, err := f.source.ReadAt(b[:], position+samplesByte-1); err != nil {
		return stamp{}
	}
	v := f.ByteOrder.view(b[:])
	return stamp{v.uint16(1), v.uint16(3)}
}

// support scores a layout. Headers found where it puts them count for more than
// a size that fits, which a file that was cut off can do by chance.
func (f *File) support(l layout) (score int) {
	records, rest := f.divide(l)
	if records > 0 && rest == 0 {
		score++
	}
	if first := f.stampAt(l.first); first != (stamp{}) && records > 1 {
		for _, trace := range []int64{1, records - 1} {
			if f.stampAt(l.first+trace*f.recordSize(l)) == first {
				score++
			}
		}
	}
	return score
}

// noteIgnoredFields names each field that the chosen layout contradicts.
func (f *File) noteIgnoredFields() {
	l := f.layout
	ignored := func(bytes string, value int64, what string) {
		f.notef("bytes %s of the binary header (%d %s) do not fit the file, and are ignored", bytes, value, what)
	}
	blocks := int64(f.binary.int16(binTextBlocks))
	if found := (l.first - fileHeaderSize) / textSize; blocks != found && blocks != -1 {
		f.notef("bytes 3505-3506 of the binary header count %d extended text headers, but %d are there: the count is ignored", blocks, found)
	}
	long := int64(f.binary.int32(binLongSamples))
	if n := int64(f.binary.uint16(binSamples)); n != int64(l.samples) && long != int64(l.samples) {
		ignored("3221-3222", n, "samples")
	}
	if n := int(f.stampAt(l.first).samples); n != 0 && n != l.samples && l.samples <= 0xffff {
		f.notef("bytes 115-116 of the trace headers (%d samples) do not fit the file, which has %d a trace", n, l.samples)
	}
	if f.Revision < 2 {
		return
	}
	if long != 0 && long != int64(l.samples) {
		ignored("3269-3272", long, "samples")
	}
	if n := f.binary.int16(binExtraHeaders); n != 0 && l.extraHeaders == 0 {
		ignored("3507-3508", int64(n), "extra trace headers")
	}
	if n := int64(f.binary.uint64(binFirstTrace)); n != 0 && n != l.first {
		ignored("3521-3528", n, "bytes before the first trace")
	}
	if n := int64(f.binary.int32(binTrailers)); n != -1 && n*textSize != l.trailer {
		ignored("3529-3532", n, "trailers")
	}
}

// countTraces sets Traces, or says why the file does not end with a trace.
func (f *File) countTraces() error {
	if _, counted := f.source.(*padded); counted {
		return nil
	}
	records, rest := f.divide(f.layout)
	size := f.recordSize(f.layout)
	if records > maxTraces {
		return fmt.Errorf("it has %d traces, and the limit is %d: split it", records, maxTraces)
	}
	f.Traces = int(records)
	missing := (size - rest) % size
	if f.Revision == 2 {
		if stated := f.binary.uint64(binTraces); stated > uint64(records) && stated <= maxTraces {
			missing = (int64(stated)-records)*size - rest
		} else if stated != 0 && stated < uint64(records) {
			f.notef("bytes 3513-3520 of the binary header count %d traces, but %d are there: all are read", stated, records)
		}
	}
	switch {
	case records == 0 && rest == 0:
		return errNoTraces
	case records == 0:
		return fmt.Errorf("it is cut off within its first trace, which lacks %d of its %d bytes", size-rest, size)
	case missing == 0:
		return nil
	}
	if err := f.checkEqualLengths(); err != nil && rest != 0 {
		return err
	}
	cut := fmt.Sprintf("it is cut off: after %d whole traces of %d bytes, %d bytes are missing", records, size, missing)
	if !f.options.Truncated {
		return fmt.Errorf("%s. Copy it again, or set truncated to true to use the whole traces", cut)
	}
	f.doubtf("%s; only the whole traces are used", cut)
	return nil
}

// checkEqualLengths tells a file that is merely cut off from one whose records
// are not where its layout puts them.
func (f *File) checkEqualLengths() error {
	at := func(trace int) stamp { return f.stampAt(f.Position(trace)) }
	first := at(0)
	if first == (stamp{}) || at(f.Traces-1) == first && (f.Traces > 1 || at(1) == first || at(1) == stamp{}) {
		return nil
	}
	good, bad := 0, max(1, f.Traces-1)
	for bad-good > 1 {
		if middle := (good + bad) / 2; at(middle) == first {
			good = middle
		} else {
			bad = middle
		}
	}
	if other := at(bad); other.interval == first.interval && other.samples != 0 {
		return fmt.Errorf("trace %d has %d samples and trace 1 has %d: their lengths differ, and do not add up to the size of the file, so it is cut off or damaged", bad+1, other.samples, first.samples)
	}
	return fmt.Errorf("trace %d has no header where traces of %d %s samples would put it (byte %d): the file is damaged there, or format must be set", bad+1, f.layout.samples, f.Format, f.Position(bad)+1)
}
