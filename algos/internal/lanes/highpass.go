package lanes

import (
	"gonum.org/v1/gonum/floats"

	"invertty/internal/kernel"
	"invertty/model"
)

// A HighPass takes the linear trend and the low frequencies out of ln Zp. It
// mirrors what the trend leaves about each end, so that the ends do not ring.
// The low frequencies need a long filter but few samples, so they are worked
// out at nodes and interpolated.
type HighPass struct {
	samples, nodes int
	lowPass        *kernel.Matrix[float32] // to the nodes, with its sign changed
	spread         *kernel.Matrix[float32] // back to the samples
}

// HighPass returns the complement of a low-pass filter with the given gain.
func (d *Designer) HighPass(gain func(hz float64) float64) *HighPass {
	taps := d.Operator(func(_ int, hz float64) complex128 { return complex(gain(hz), 0) })
	floats.Scale(-1/floats.Sum(taps.Values), taps.Values)
	edge := d.Hz[1]
	for _, hz := range d.Hz[1:] {
		if gain(hz) > 0.5 {
			edge = hz
		}
	}
	const nodesPerCycle = 24 // interpolation then errs by under 1% at the edge
	n, stride := d.axis.N, max(1, int(1/(nodesPerCycle*edge*d.axis.Step)))
	nodes := model.Axis{Step: float64(stride), N: (n-1)/stride + 2}
	folded := make([]float64, n)
	lowPass := kernel.NewMatrix[float32](nodes.N, n, func(i int) (int, []float64) {
		clear(folded)
		for k, tap := range taps.Values {
			j := (i*stride + taps.First + k + 2*n) % (2 * n)
			folded[min(j, 2*n-1-j)] += tap
		}
		return 0, folded
	})
	return &HighPass{n, nodes.N, lowPass, Interpolation(model.Axis{Step: 1, N: n}, nodes)}
}

// NewAdder returns a function that adds a times the high-passed x to dst, with
// a workspace of its own.
func (h *HighPass) NewAdder() func(dst Rows, a float32, x Rows) {
	rest, low := make(Rows, h.samples), make(Rows, h.nodes)
	return func(dst Rows, a float32, x Rows) {
		detrend(rest, x)
		h.lowPass.Mul(low, rest)
		h.spread.MulAdd(rest, low)
		AddScaled(dst, a, rest)
	}
}

// detrend sets dst to x less its least-squares line.
func detrend(dst, x Rows) {
	n := float32(len(x))
	var mean, slope kernel.Row[float32]
	offset := func(j int) float32 { return float32(j) - (n-1)/2 }
	for j := range x {
		kernel.Axpy(dst[j][:], -1, x[0][:], x[j][:]) // small numbers sum more exactly
		kernel.Axpy(mean[:], 1/n, dst[j][:], mean[:])
		kernel.Axpy(slope[:], 12*offset(j)/max(1, n*(n*n-1)), dst[j][:], slope[:])
	}
	for j := range x {
		kernel.Axpy(dst[j][:], -1, mean[:], dst[j][:])
		kernel.Axpy(dst[j][:], -offset(j), slope[:], dst[j][:])
	}
}
