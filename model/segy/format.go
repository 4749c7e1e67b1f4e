package segy

import (
	"slices"
	"strings"

	"invertty/internal/kernel"
)

// A Format is the way samples are stored: "ibm", "ieee", "ieee64", "int8",
// "int16", "int24", "int32", "int64", or "uint8" to "uint64".
type Format string

const (
	ibm    Format = "ibm"
	ieee   Format = "ieee"
	ieee64 Format = "ieee64"
)

// A codec decodes the samples of one format.
type codec struct {
	format Format
	code   int // in the binary header
	size   int // bytes a sample
}

const (
	ieeeCode       = 5
	fixedPointCode = 4 // obsolete since revision 1
)

var codecs = []codec{
	{ibm, 1, 4}, {ieee, ieeeCode, 4}, {ieee64, 6, 8},
	{"int8", 8, 1}, {"int16", 3, 2}, {"int24", 7, 3}, {"int32", 2, 4}, {"int64", 9, 8},
	{"uint8", 16, 1}, {"uint16", 11, 2}, {"uint24", 15, 3}, {"uint32", 10, 4}, {"uint64", 12, 8},
}

func findCodec(match func(codec) bool) (codec, bool) {
	if i := slices.IndexFunc(codecs, match); i >= 0 {
		return codecs[i], true
	}
	return codec{}, false
}

func codecNamed(f Format) (codec, bool) {
	return findCodec(func(c codec) bool { return c.format == f })
}

func codecNumbered(code int) (codec, bool) {
	return findCodec(func(c codec) bool { return c.code == code })
}

func formatNames() string {
	names := make([]string, len(codecs))
	for i, c := range codecs {
		names[i] = string(c.format)
	}
	return strings.Join(names, ", ")
}

// decode fills dst from the start of src. It may leave NaN or Inf.
func (c codec) decode(dst []float32, src view) {
	switch c.format {
	case ibm:
		kernel.DecodeIBM(dst, src.bytes, src.little)
	case ieee:
		kernel.DecodeIEEE(dst, src.bytes, src.little)
	case "int32":
		kernel.DecodeInt32(dst, src.bytes, src.little)
	case "int16":
		kernel.DecodeInt16(dst, src.bytes, src.little)
	case ieee64:
		for i := range dst {
			dst[i] = float32(src.float64(8*i + 1))
		}
	default:
		c.decodeIntegers(dst, src)
	}
}

func (c codec) decodeIntegers(dst []float32, src view) {
	signed, spare := c.format[0] == 'i', 64-8*c.size
	for i := range dst {
		var bits uint64
		for j, b := range src.bytes[i*c.size : (i+1)*c.size] {
			if src.little {
				bits |= uint64(b) << (8 * j)
			} else {
				bits = bits<<8 | uint64(b)
			}
		}
		if signed {
			dst[i] = float32(int64(bits<<spare) >> spare)
		} else {
			dst[i] = float32(bits)
		}
	}
}

// likelyFloats says which of IBM and IEEE the 4-byte words look like, or ""
// when they do not show it.
//
// An IBM float is normalised so that the first hex digit of its fraction is not
// zero. In an IEEE float those four bits are zero about one time in twelve.
func likelyFloats(words []uint32) Format {
	slices.Sort(words)
	var distinct, unnormalised int
	exponents := map[uint32]bool{} // with the sign
	for _, w := range slices.Compact(words) {
		if w<<1 == 0 {
			continue
		}
		distinct++
		exponents[w>>24] = true
		if w&0x00f00000 == 0 {
			unnormalised++
		}
	}
	switch {
	case unnormalised >= 2 && 50*unnormalised >= distinct:
		return ieee
	case unnormalised == 0 && distinct >= 500 && len(exponents) >= 4:
		return ibm
	}
	return ""
}
