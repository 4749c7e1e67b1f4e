package kernel

// These two loops build and factor banded matrices, whose rows are short.

// Dot64 returns Σ x·y over the length of x.
func Dot64(x, y []float64) (sum float64) {
	y = y[:len(x)]
	if useAVX2 {
		return dot64AVX2(x, y)
	}
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// AddScaled64 adds a·x to dst, over the length of dst.
func AddScaled64(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	if useAVX2 {
		addScaled64AVX2(dst, a, x)
		return
	}
	for i, v := range x {
		dst[i] += a * v
	}
}
