package segy

import (
	"encoding/binary"
	"math"
)

// A ByteOrder is "big" or "little".
type ByteOrder string

const (
	bigEndian    ByteOrder = "big"
	littleEndian ByteOrder = "little"
)

// A view reads the numbers of a header by their byte positions.
type view struct {
	bytes  []byte
	little bool
}

func (o ByteOrder) view(b []byte) view { return view{b, o == littleEndian} }

func (v view) uint16(at int) uint16 {
	if v.little {
		return binary.LittleEndian.Uint16(v.bytes[at-1:])
	}
	return binary.BigEndian.Uint16(v.bytes[at-1:])
}

func (v view) uint32(at int) uint32 {
	if v.little {
		return binary.LittleEndian.Uint32(v.bytes[at-1:])
	}
	return binary.BigEndian.Uint32(v.bytes[at-1:])
}

func (v view) uint64(at int) uint64 {
	if v.little {
		return binary.LittleEndian.Uint64(v.bytes[at-1:])
	}
	return binary.BigEndian.Uint64(v.bytes[at-1:])
}

func (v view) int16(at int) int16     { return int16(v.uint16(at)) }
func (v view) int32(at int) int32     { return int32(v.uint32(at)) }
func (v view) float64(at int) float64 { return math.Float64frombits(v.uint64(at)) }

// Whatever is written is big-endian.

func put16(b []byte, at, value int)       { binary.BigEndian.PutUint16(b[at-1:], uint16(value)) }
func put32(b []byte, at int, value int32) { binary.BigEndian.PutUint32(b[at-1:], uint32(value)) }

// scaled applies one of the standard's scalars: a positive one multiplies, a
// negative one divides, and zero does nothing.
func scaled(value float64, scalar int16) float64 {
	switch {
	case scalar > 0:
		return value * float64(scalar)
	case scalar < 0:
		return value / -float64(scalar)
	}
	return value
}

// unscaled returns the whole number that stands for value under scalar.
func unscaled(value float64, scalar int16) float64 { return math.Round(value / scaled(1, scalar)) }
