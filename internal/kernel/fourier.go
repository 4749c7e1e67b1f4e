package kernel

import "math"

// A Fourier transforms Lanes real series at once, and is safe for concurrent
// use. Its frequencies lie halfway between the usual ones,
//
//	X[k] = Σ x[j]·exp(−2πi·j·(k + ½)/Len),  k < Len/2,
//
// so that 0 and Nyquist need no special case. A product of spectra is a
// convolution whose wrapped part changes sign: pad against it as usual.
//
// The transform is two passes of small dense products (Len = n1·n2), which run
// in Matrix's vector loop and so outrun a scalar FFT despite their extra work.
type Fourier struct {
	orders           [3][]int // the source of each row, before each pass and after the last
	forward, inverse [2]*Matrix[float32]
}

// NewFourier returns a transform of at least n samples.
func NewFourier(n int) *Fourier {
	n1 := 2 * int(math.Ceil(math.Sqrt(float64(max(n, 1))/2)))
	n2 := (max(n, 1) + n1 - 1) / n1
	n = n1 * n2
	f := new(Fourier)
	for i := range f.orders {
		f.orders[i] = make([]int, n)
	}
	// Sample j is j1·n2 + j2, and frequency k is k1 + n1·k2. Real and imaginary
	// parts alternate. A frequency past Nyquist is the conjugate of one below.
	for i := range n {
		f.orders[0][i] = i%n1*n2 + i/n1
		k1, j2, part := i/(2*n2), i%(2*n2)/2, i%2
		f.orders[1][i] = j2*n1 + 2*k1 + part
		k := k1 + n1*j2
		f.orders[2][part*n/2+min(k, n-1-k)] = i
	}
	f.forward[0], f.inverse[0] = blockPair(n, n1, func(_, row, j1 int) float64 {
		return turn(float64(j1)*(float64(row/2)+0.5)/float64(n1), row%2, 0)
	})
	f.forward[1], f.inverse[1] = blockPair(n, 2*n2, func(k1, row, column int) float64 {
		k := k1 + n1*(row/2)
		v := turn(float64(column/2)*(float64(k)+0.5)/float64(n), row%2, column%2)
		if k >= n/2 && row%2 == 1 {
			return -v
		}
		return v
	})
	return f
}

// turn returns an element of the 2 by 2 matrix that multiplies a complex number
// by exp(−2πi·cycles).
func turn(cycles float64, row, column int) float64 {
	return math.Cos(2*math.Pi*cycles + float64(row-column)*math.Pi/2)
}

// blockPair returns an n by n matrix of square diagonal blocks, and its inverse.
// Each block's rows are orthogonal, with a squared length of half its size.
func blockPair(n, size int, element func(block, row, column int) float64) (forward, inverse *Matrix[float32]) {
	run := make([]float64, size)
	forward = NewMatrix[float32](n, n, func(i int) (int, []float64) {
		for k := range run {
			run[k] = element(i/size, i%size, k)
		}
		return i - i%size, run
	})
	inverse = NewMatrix[float32](n, n, func(i int) (int, []float64) {
		for k := range run {
			run[k] = element(i/size, k, i%size) * 2 / float64(size)
		}
		return i - i%size, run
	})
	return forward, inverse
}

// Len returns the padded length, which is even.
func (f *Fourier) Len() int { return len(f.orders[0]) }

// Forward sets dst to the spectrum of x: Len/2 real parts, then Len/2 imaginary
// ones. Both have Len rows, and x is overwritten.
func (f *Fourier) Forward(dst, x []Row[float32]) {
	for pass, order := range f.orders {
		for i, source := range order {
			dst[i] = x[source]
		}
		if pass < len(f.forward) {
			f.forward[pass].Mul(x, dst)
		}
	}
}

// Inverse undoes Forward, and overwrites spectrum.
func (f *Fourier) Inverse(dst, spectrum []Row[float32]) {
	for pass := len(f.orders) - 1; pass >= 0; pass-- {
		for i, source := range f.orders[pass] {
			dst[source] = spectrum[i]
		}
		if pass > 0 {
			f.inverse[pass-1].Mul(spectrum, dst)
		}
	}
}
