package kernel

import "math"

// In this file dst sets the length, and may be the same slice as an input.

// Scale sets dst to a·x.
func Scale(dst []float32, a float32, x []float32) {
	x = x[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		scaleAVX2(dst[:n], a, x)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = a * x[i]
	}
}

// Axpy sets dst to a·x + y.
func Axpy(dst []float32, a float32, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		axpyAVX2(dst[:n], a, x, y)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = float32(a*x[i]) + y[i] // the conversion forbids fusing
	}
}

// Mul sets dst to x·y, sample by sample.
func Mul(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		mulAVX2(dst[:n], x, y)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = x[i] * y[i]
	}
}

// MulAdd sets dst to x·y + z, sample by sample.
func MulAdd(dst, x, y, z []float32) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		mulAddAVX2(dst[:n], x, y, z)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = float32(x[i]*y[i]) + z[i]
	}
}

// Clamp sets dst to x held between low and high.
func Clamp(dst, x []float32, low, high float32) {
	x = x[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		clampAVX2(dst[:n], x, low, high)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = min(high, max(low, x[i]))
	}
}

// Dot returns Σ x·y over the length of x, summed in float64.
func Dot(x, y []float32) float64 {
	y = y[:len(x)]
	var sums [8]float64
	n := vectorPart(len(x))
	if n > 0 {
		dotAVX2(&sums, x[:n], y)
	}
	for i := n; i < len(x); i++ {
		sums[i%8] += float64(x[i]) * float64(y[i])
	}
	return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7]
}

// Exp sets dst to eˣ, with x held to [-87, 88] so that it stays finite.
func Exp(dst, x []float32) {
	x = x[:len(dst)]
	if !useAVX2 {
		for i, v := range x {
			dst[i] = float32(math.Exp(float64(min(max(v, -87), 88))))
		}
		return
	}
	// The last few go through the same series, so that they round as the rest do.
	var rest [8]float32
	n := vectorPart(len(dst))
	copy(rest[:], x[n:])
	expAVX2(rest[:], rest[:])
	copy(dst[n:], rest[:])
	if n > 0 {
		expAVX2(dst[:n], x)
	}
}

// Log sets dst to ln x. Zero and less count as 2⁻¹²⁶, so that it stays finite.
func Log(dst, x []float32) {
	x = x[:len(dst)]
	if !useAVX2 {
		for i, v := range x {
			dst[i] = float32(math.Log(float64(min(max(v, 0x1p-126), math.MaxFloat32))))
		}
		return
	}
	var rest [8]float32
	n := vectorPart(len(dst))
	copy(rest[:], x[n:])
	logAVX2(rest[:], rest[:])
	copy(dst[n:], rest[:])
	if n > 0 {
		logAVX2(dst[:n], x)
	}
}

// Finite reports whether x is free of NaN and infinities.
func Finite(x []float32) bool {
	if n := vectorPart(len(x)); n > 0 {
		x = x[skipFinite(x[:n]):]
	}
	const exponent = 0x7f800000
	for _, v := range x {
		if math.Float32bits(v)&exponent == exponent {
			return false
		}
	}
	return true
}
