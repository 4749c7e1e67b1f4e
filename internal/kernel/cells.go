package kernel

import "math"

// Cell is how many samples share one shift, in the loops that follow beds from
// one trace to the next. They read a shifted trace that has Margin more samples
// at each end.
const (
	Cell   = 8
	Margin = 96
)

// A Mix makes one cell from the same cell of one trace and a shifted cell of another.
type Mix struct {
	Own, Other float32 // the weights of the two
	Shift      float32 // samples later in the other; held within the margin
}

// farthest is the largest shift at which a cubic stays within the margin.
const farthest = Margin - 3

// Cubic returns the weights of four samples in a row, for a point at the
// fraction f between the middle two.
func Cubic(f float32) (w0, w1, w2, w3 float32) {
	inner, outer := (f+1)*(f-2)*0.5, f*(f-1)*(1.0/6)
	return -outer * (f - 2), inner * (f - 1), -inner * f, outer * (f + 1)
}

// Follow sets each cell of dst to its mix of own and other, which has margins
// and is read between its samples by a cubic. dst may be own.
func Follow(dst, own, other []float32, mixes []Mix) {
	n := Cell * len(mixes)
	dst, own, other = dst[:n], own[:n], other[:n+2*Margin]
	if useAVX2 && n > 0 {
		followAVX2(dst, own, other, &mixes[0].Own)
		return
	}
	for cell, m := range mixes {
		position := float32(Margin - farthest)
		if m.Shift > -farthest {
			position = Margin + min(m.Shift, farthest)
		}
		whole, at := int(position), cell*Cell
		w0, w1, w2, w3 := Cubic(position - float32(whole))
		x := (*[Cell + 3]float32)(other[at+whole-1:])
		for i, y := range own[at:][:Cell] {
			dst[at+i] = m.Own*y + m.Other*(w0*x[i]+w1*x[i+1]+w2*x[i+2]+w3*x[i+3])
		}
	}
}

// Match writes eight sums over each cell of x to the same cell of sums: its
// products with other at five lags, the two energies, and 0. The lags are the
// cell's own lag plus −2 to 2 strides, and must stay within other's margins.
func Match(sums, x, other []float32, lags []int32, stride int) {
	n := Cell * len(lags)
	sums, x, other = sums[:n], x[:n], other[:n+2*Margin]
	for _, lag := range lags {
		if stride < 0 || max(int(lag), -int(lag))+2*stride > Margin {
			panic("kernel: a lag reaches past the margin")
		}
	}
	if useAVX2 && n > 0 {
		matchAVX2(sums, x, other[Margin:], lags, stride)
		return
	}
	for cell, lag := range lags {
		at := cell*Cell + Margin + int(lag)
		var s [Cell]float32
		for i, v := range x[cell*Cell:][:Cell] {
			for k := range 5 {
				s[k] += v * other[at+i+(k-2)*stride]
			}
			s[5] += v * v
			s[6] += other[at+i] * other[at+i]
		}
		copy(sums[cell*Cell:], s[:])
	}
}

// Cap sets dst to the factor that cuts a vector to a length, given its squared
// length: 1 if it is no longer than that already.
func Cap(dst, squared []float32, length float32) {
	squared = squared[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		capAVX2(dst[:n], length, squared)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = length / max(length, float32(math.Sqrt(float64(squared[i]))))
	}
}
