package segy

import (
	"math"
	"slices"

	"invertty/model"
)

const headerSize = 240

// Fields of the standard trace header.
const (
	lineSequenceByte = 1
	fileSequenceByte = 5
	cdpByte          = 21
	inGatherByte     = 25
	traceKindByte    = 29
	offsetByte       = 37
	mapScalarByte    = 71
	sourceXByte      = 73
	sourceYByte      = 77
	receiverXByte    = 81
	receiverYByte    = 85
	mapUnitByte      = 89
	firstTimeByte    = 95 // from here to the sample count, the time scalar applies
	delayByte        = 109
	samplesByte      = 115
	intervalByte     = 117
	xByte            = 181
	yByte            = 185
	inlineByte       = 189
	crosslineByte    = 193
	timeScalarByte   = 215
	headerNameByte   = 233
)

// Values of the field at traceKindByte.
const (
	liveTrace = 1
	deadTrace = 2
)

// A Header is a standard trace header, big-endian, as it will be written.
type Header [headerSize]byte

// CDP returns the ensemble number.
func (h *Header) CDP() int32 { return bigEndian.view(h[:]).int32(cdpByte) }

// SetOffset sets the offset or angle, which is 0 in a stack.
func (h *Header) SetOffset(offset int32) { put32(h[:], offsetByte, offset) }

// SetNumberInGather sets the trace's place among those of its bin, counted from 1.
func (h *Header) SetNumberInGather(number int32) { put32(h[:], inGatherByte, number) }

// Header returns the header of a record, which is that of the given trace.
// Whatever was found at other bytes is copied to the standard ones, so that a
// file written with it opens with no settings.
func (f *File) Header(record []byte, trace int) (h Header) {
	copy(h[:], record)
	if f.ByteOrder == littleEndian {
		for _, field := range standardFields {
			slices.Reverse(h[field.at-1:][:field.size])
		}
	}
	if f.unix {
		clear(h[xByte-1:]) // Seismic Unix has fields of its own here
	}
	raw := f.ByteOrder.view(record)
	if bin := f.bin(raw, trace); f.Bytes.Inline == 0 {
		put32(h[:], cdpByte, bin.Crossline)
	} else {
		put32(h[:], inlineByte, bin.Inline)
		put32(h[:], crosslineByte, bin.Crossline)
	}
	h.SetOffset(f.offset(raw))
	if f.Bytes.X != 0 {
		h.setPoint(f.point(raw), raw.int16(f.at.mapScalar))
	}
	return h
}

// setPoint stores a point that is in the file's own unit.
func (h *Header) setPoint(p model.Point, scalar int16) {
	put16(h[:], mapScalarByte, int(scalar))
	put32(h[:], xByte, toInt32(unscaled(p.X, scalar)))
	put32(h[:], yByte, toInt32(unscaled(p.Y, scalar)))
}

// toInt32 returns 0, which means "not given", for what does not fit.
func toInt32(whole float64) int32 {
	if math.MinInt32 <= whole && whole <= math.MaxInt32 {
		return int32(whole)
	}
	return 0
}

// A Field is one number of a trace header, as the file has it.
type Field struct {
	Name       string // as in the standard
	Byte, Size int
	Value      int32
}

// Fields returns every field of a trace's standard header, in order.
func (f *File) Fields(trace int) ([]Field, error) {
	raw, err := f.readHeader(trace)
	if err != nil {
		return nil, f.named(err)
	}
	fields := make([]Field, len(standardFields))
	for i, s := range standardFields {
		fields[i] = Field{Name: s.name, Byte: s.at, Size: s.size}
		switch {
		case s.size == 4:
			fields[i].Value = raw.int32(s.at)
		case s.at == samplesByte || s.at == intervalByte:
			fields[i].Value = int32(raw.uint16(s.at))
		default:
			fields[i].Value = int32(raw.int16(s.at))
		}
	}
	return fields, nil
}
