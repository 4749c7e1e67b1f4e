// Package lanes designs filters from their frequency response, and applies them
// to kernel.Lanes traces side by side.
package lanes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// Rows is traces side by side, one row a sample.
type Rows = []kernel.Row[float32]

// AddScaled adds a·x to dst.
func AddScaled(dst Rows, a float32, x Rows) {
	kernel.Axpy(kernel.Flat(dst), a, kernel.Flat(x), kernel.Flat(dst))
}

// longest bounds an operator on each side of its centre, in seconds.
const longest = 2.0

// A Designer draws up filters for traces on one axis. It is a workspace.
type Designer struct {
	Hz   []float64 // closely spaced, from 0 to Nyquist
	axis model.Axis
	fft  *signal.FFT
}

// NewDesigner returns a designer for an axis.
func NewDesigner(axis model.Axis) *Designer {
	fft := signal.NewFFT(int(4 * longest / axis.Step))
	return &Designer{fft.Frequencies(axis.Step), axis, fft}
}

// Nearest returns the index in Hz of a frequency.
func (d *Designer) Nearest(hz float64) int { return min(len(d.Hz)-1, int(math.Round(hz/d.Hz[1]))) }

// Response returns a wavelet's spectrum at each of Hz.
func (d *Designer) Response(w model.Wavelet) []complex128 { return d.fft.Response(w) }

// Operator returns the filter with a given response at each of Hz. It has as
// many taps before its centre as after, and ends where it has died away.
func (d *Designer) Operator(response func(k int, hz float64) complex128) signal.Taps {
	spectrum := make([]complex128, len(d.Hz))
	for k, hz := range d.Hz {
		spectrum[k] = response(k, hz)
	}
	series := d.fft.Inverse(nil, spectrum)
	at := func(lag int) float64 { return series[(lag+len(series))%len(series)] }

	const negligible = 1e-5 // share of the energy
	reach := min(d.axis.N-1, int(longest/d.axis.Step))
	for spare := negligible * floats.Dot(series, series); reach > 0; reach-- {
		if spare -= at(reach)*at(reach) + at(-reach)*at(-reach); spare < 0 {
			break
		}
	}
	taps := signal.Taps{First: -reach}
	for lag := -reach; lag <= reach; lag++ {
		taps.Values = append(taps.Values, at(lag))
	}
	return taps
}

// Convolution returns taps as a filter of traces with n samples.
func Convolution(n int, taps signal.Taps) *kernel.Matrix[float32] {
	reversed := slices.Clone(taps.Values)
	slices.Reverse(reversed)
	return kernel.NewFIR[float32](n, -(taps.First + len(reversed) - 1), reversed)
}

// Interpolation returns the matrix that reads samples on from at each of to,
// linearly.
func Interpolation(to, from model.Axis) *kernel.Matrix[float32] {
	return kernel.NewMatrix[float32](to.N, from.N, func(i int) (int, []float64) {
		whole, fraction := math.Modf(from.Position(to.At(i)))
		return int(whole), []float64{1 - fraction, fraction}
	})
}
