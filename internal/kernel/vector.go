package kernel

import "math"

// In this file dst sets the length, and may be the same slice as an input.

// Scale sets dst to a·x.
func Scale(dst []float32, a float32, x []float32) {
	for i, v := range x[:len(dst)] {
		dst[i] = a * v
	}
}

// Axpy sets dst to a·x + y.
func Axpy(dst []float32, a float32, x, y []float32) {
	y = y[:len(dst)]
	for i, v := range x[:len(dst)] {
		dst[i] = a*v + y[i]
	}
}

// Mul sets dst to x·y, sample by sample.
func Mul(dst, x, y []float32) {
	y = y[:len(dst)]
	for i, v := range x[:len(dst)] {
		dst[i] = v * y[i]
	}
}

// Dot returns Σ x·y over the length of x, summed in float64.
func Dot(x, y []float32) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += float64(v) * float64(y[i])
	}
	return sum
}

// The arguments for which Exp is a finite, normal float32.
const minExp, maxExp = -87, 88

// Exp sets dst to eˣ, with x held to [-87, 88] so that it stays finite.
func Exp(dst, x []float32) {
	for i, v := range x[:len(dst)] {
		dst[i] = float32(math.Exp(float64(min(max(v, minExp), maxExp))))
	}
}

// smallestNormal is the least float32 that has full precision.
const smallestNormal = 0x1p-126

// Log sets dst to ln x. Zero and less count as 2⁻¹²⁶, so that it stays finite.
func Log(dst, x []float32) {
	for i, v := range x[:len(dst)] {
		dst[i] = float32(math.Log(float64(min(max(v, smallestNormal), math.MaxFloat32))))
	}
}

// Finite reports whether x is free of NaN and infinities.
func Finite(x []float32) bool {
	const exponent = 0x7f800000
	for _, v := range x {
		if math.Float32bits(v)&exponent == exponent {
			return false
		}
	}
	return true
}

// IndexZero returns the index of the first zero in x, or len(x).
func IndexZero(x []float32) int {
	for i, v := range x {
		if v == 0 {
			return i
		}
	}
	return len(x)
}
