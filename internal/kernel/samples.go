package kernel

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Each decoder fills dst from the start of src, which is big-endian unless
// little is set.

// DecodeIEEE decodes 4-byte IEEE floats.
func DecodeIEEE(dst []float32, src []byte, little bool) {
	n := vectorPart(len(dst))
	if n > 0 {
		decodeIEEEAVX2(dst[:n], src[:4*n:len(src)], order(little))
	}
	for i := n; i < len(dst); i++ {
		dst[i] = math.Float32frombits(word(src[4*i:], little))
	}
}

// DecodeIBM decodes 4-byte IBM hexadecimal floats, normalised or not. One that
// is too large for a float32 becomes an infinity.
func DecodeIBM(dst []float32, src []byte, little bool) {
	n := vectorPart(len(dst))
	if n > 0 {
		decodeIBMAVX2(dst[:n], src[:4*n:len(src)], order(little))
	}
	for i := n; i < len(dst); i++ {
		w := word(src[4*i:], little)
		// The value is fraction · 2⁻²⁴ · 16^(exponent-64), exact in a float64.
		sign, exponent := uint64(w>>31), uint64(w>>24&0x7f)
		unit := math.Float64frombits(sign<<63 | (4*exponent+1023-280)<<52)
		dst[i] = float32(float64(w&0xffffff) * unit)
	}
}

// DecodeInt32 decodes 4-byte signed integers.
func DecodeInt32(dst []float32, src []byte, little bool) {
	n := vectorPart(len(dst))
	if n > 0 {
		decodeInt32AVX2(dst[:n], src[:4*n:len(src)], order(little))
	}
	for i := n; i < len(dst); i++ {
		dst[i] = float32(int32(word(src[4*i:], little)))
	}
}

// DecodeInt16 decodes 2-byte signed integers.
func DecodeInt16(dst []float32, src []byte, little bool) {
	for i := range dst {
		w := binary.BigEndian.Uint16(src[2*i:])
		if little {
			w = bits.ReverseBytes16(w)
		}
		dst[i] = float32(int16(w))
	}
}

// EncodeIEEE writes src to the start of dst as big-endian IEEE floats.
func EncodeIEEE(dst []byte, src []float32) {
	n := vectorPart(len(src))
	if n > 0 {
		encodeIEEEAVX2(dst[:4*n:len(dst)], src[:n], order(false))
	}
	for i := n; i < len(src); i++ {
		binary.BigEndian.PutUint32(dst[4*i:], math.Float32bits(src[i]))
	}
}

func word(src []byte, little bool) uint32 {
	if little {
		return binary.LittleEndian.Uint32(src)
	}
	return binary.BigEndian.Uint32(src)
}

var (
	keepBytes    = [16]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	reverseBytes = [16]byte{3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12}
)

// order returns the shuffle between four words of a file and of the processor.
func order(little bool) *[16]byte {
	if little {
		return &keepBytes
	}
	return &reverseBytes
}
