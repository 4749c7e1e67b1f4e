package segy

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"invertty/internal/kernel"
	"invertty/model"
)

// An Encoder makes the bytes of a SEG-Y file of big-endian IEEE floats. It keeps
// no state, so goroutines and processes can each make their own part of one file.
// The file is revision 1, or 2 where the axis needs that.
type Encoder struct {
	head       []byte
	samples    int
	delay      int16
	timeScalar int16
}

// NewEncoder returns an encoder of traces on the given axis. The text header
// holds the lines of text, wrapped, as far as its 38 free cards go. If trace
// headers will come from a file, source is that file; otherwise it is nil.
func NewEncoder(axis model.Axis, text []string, source *File) (*Encoder, error) {
	if axis.N < 1 || axis.N > maxSamples || !usableInterval(axis.Step) {
		return nil, fmt.Errorf("SEG-Y cannot hold %d samples at %s ms: a trace has 1 to %d", axis.N, ms(axis.Step), maxSamples)
	}
	e := &Encoder{head: make([]byte, fileHeaderSize), samples: axis.N}
	var ok bool
	if e.delay, e.timeScalar, ok = encodeStart(axis.Start); !ok {
		return nil, fmt.Errorf("a SEG-Y header cannot hold a start time of %s ms: start the window on a whole millisecond", ms(axis.Start))
	}
	revision, micros := 1, axis.Step*1e6
	if whole := math.Round(micros); math.Abs(micros-whole) < 1e-6 {
		micros = whole
	}
	if axis.N > math.MaxInt16 || micros > math.MaxInt16 || micros != math.Round(micros) {
		revision = 2
		put32(e.head, binLongSamples, int32(axis.N))
		binary.BigEndian.PutUint64(e.head[binLongInterval-1:], math.Float64bits(micros))
		put32(e.head, binOrderMark, orderMark)
	}
	put16(e.head, binInterval, ifShort(int(math.Round(micros))))
	put16(e.head, binSamples, ifShort(axis.N))
	put16(e.head, binFormat, ieeeCode)
	put16(e.head, binUnit, inMetres)
	if source != nil && source.Unit != 1 {
		put16(e.head, binUnit, inFeet)
	}
	put16(e.head, binRevision, revision<<8)
	put16(e.head, binFixedLength, 1)
	putText(e.head, text, revision)
	return e, nil
}

// ifShort returns n if two bytes hold it, and otherwise 0 for "see elsewhere".
func ifShort(n int) int {
	if n > math.MaxUint16 {
		return 0
	}
	return n
}

// encodeStart returns a delay and time scalar that give start exactly. The
// standard's powers of ten come first; the other divisors reach later times.
func encodeStart(start float64) (delay, scalar int16, ok bool) {
	for _, scalar := range []int16{0, -10, -100, -1000, -10000, 10, 100, 1000, -2, -4, -5, -8} {
		delay := unscaled(start*1000, scalar)
		if math.Abs(delay) <= math.MaxInt16 && math.Abs(scaled(delay, scalar)-start*1000) < 1e-6 {
			return int16(delay), scalar, true
		}
	}
	return 0, 0, false
}

func putText(head []byte, text []string, revision int) {
	const prefix = len("C 1 ")
	var lines []string
	for _, line := range text {
		if line == "" {
			lines = append(lines, "")
		}
		for part := range slices.Chunk([]rune(line), cardSize-prefix) {
			lines = append(lines, string(part))
		}
	}
	lines = append(lines, make([]string, cards)...)[:cards]
	lines[cards-2], lines[cards-1] = "SEG Y REV1", "END TEXTUAL HEADER"
	if revision == 2 {
		lines[cards-2] = "SEG-Y_REV2.0"
	}
	for i, line := range lines {
		putCard(head, i, fmt.Sprintf("C%2d %s", i+1, line))
	}
}

// FileHeader returns the bytes that come before the first record.
func (e *Encoder) FileHeader() []byte { return slices.Clone(e.head) }

// RecordSize returns the bytes that one trace takes.
func (e *Encoder) RecordSize() int { return headerSize + 4*e.samples }

// Position returns how many bytes lie before a trace's record.
func (e *Encoder) Position(trace int) int64 {
	return fileHeaderSize + int64(trace)*int64(e.RecordSize())
}

// Encode fills record, which has RecordSize bytes, with a header and one sample
// for each of the axis. The header's sample count, interval and start time become
// the axis's, and a trace marked dead becomes a live one.
func (e *Encoder) Encode(record []byte, header *Header, samples []float32) {
	copy(record, header[:])
	old := bigEndian.view(header[:])
	if scalar := old.int16(timeScalarByte); scaled(1, scalar) != scaled(1, e.timeScalar) {
		// Statics and mutes share the delay's scalar.
		for at := firstTimeByte; at < samplesByte; at += 2 {
			time := unscaled(scaled(float64(old.int16(at)), scalar), e.timeScalar)
			put16(record, at, int(max(math.MinInt16, min(math.MaxInt16, time))))
		}
		put16(record, timeScalarByte, int(e.timeScalar))
	}
	put16(record, delayByte, int(e.delay))
	copy(record[samplesByte-1:], e.head[binSamples-1:][:2])
	copy(record[intervalByte-1:], e.head[binInterval-1:][:2])
	if old.int16(traceKindByte) == deadTrace {
		put16(record, traceKindByte, liveTrace)
	}
	kernel.EncodeIEEE(record[headerSize:], samples[:e.samples])
}
