package poststack

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// Whitening is OneStep with |W| taken from each trace's own smoothed spectrum
// (Priezzhev and Scollard 2012, equation 6). Its reflectivity output is their
// whitening deconvolution (5). The session's wavelet gives only the phase, the
// peak frequency and the gain.
//
// M stays at 1 above the peak frequency. Were it to go on falling, noise there
// would pass for wavelet and be raised to the level of the signal.
func Whitening() *algos.Method {
	return &algos.Method{
		Name:    "whitening",
		Summary: "one-step with each trace's own spectrum for a wavelet; its reflectivity is a deconvolution",
		Params: append(stabiliserParams(), algos.Param{
			Name: "smoothing_hz", Unit: "Hz", Min: 1, Max: 50, Log: true, Default: &algos.Value{Number: 5},
			Help: "width of the spectrum's smoothing; too little whitens the geology away",
		}),
		Outputs: filterOutputs(),
		Tune: func(ctx context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
			return settleStabiliser(ctx, p, v, planWhitening)
		},
		Plan: func(_ context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
			return planWhitening(p, newDesign(p), v)
		},
	}
}

// A whitener holds what all traces share. A smoothed spectrum needs few
// frequencies, so each trace's operator is worked out at nodes and interpolated.
type whitener struct {
	fourier          *kernel.Fourier
	smooth, spread   *kernel.Matrix[float32] // to the nodes, and back
	damping          []float32               // a·M at each node
	energy           float32                 // Σ|W|² over the nodes
	toLn, toReflects []complex64             // the rest of each operator
}

func planWhitening(p *algos.Problem, d *design, v algos.Values) (algos.Plan, error) {
	m, err := stabiliser(p, d, v)
	if err != nil {
		return nil, err
	}
	const tail = 0.4 // s of padding, in which the operator dies away
	w := &whitener{fourier: kernel.NewFourier(p.Axis.N + int(tail/p.Axis.Step))}
	spacing := 1 / (float64(w.fourier.Len()) * p.Axis.Step)
	bins := model.Axis{Start: spacing / 2, Step: spacing, N: w.fourier.Len() / 2}
	width := max(v["smoothing_hz"].Number, spacing)
	nodes := model.Axis{Start: bins.Start, Step: max(spacing, min(width, d.peak/5)/3)}
	nodes.N = int(nodes.Position(bins.End())) + 2
	w.smooth, w.spread = gaussianMean(nodes, bins, width), lanes.Interpolation(bins, nodes)

	for _, hz := range nodes.Times() {
		w.damping = append(w.damping, float32(v["a"].Number*max(1, m(min(hz, bins.End())))))
		w.energy += float32(math.Pow(cmplx.Abs(d.response[d.Nearest(hz)]), 2))
	}
	for _, hz := range bins.Times() {
		deconvolve := d.dephase[d.Nearest(hz)] / complex(d.gain, 0)
		lacking := 1 - signal.LowPassGain(hz, p.HighCut)
		w.toReflects = append(w.toReflects, complex64(deconvolve))
		w.toLn = append(w.toLn, complex64(deconvolve*complex(0, -lacking/d.halfDifference(hz))))
	}
	return newFilterPlan(p, w.newFilter), nil
}

// gaussianMean returns the matrix that averages samples on from about each of to.
func gaussianMean(to, from model.Axis, deviation float64) *kernel.Matrix[float32] {
	return kernel.NewMatrix[float32](to.N, from.N, func(i int) (int, []float64) {
		span := from.Between(to.At(i)-3*deviation, to.At(i)+3*deviation)
		weights := from.Slice(span).Times()
		for k, at := range weights {
			weights[k] = math.Exp(-math.Pow((at-to.At(i))/deviation, 2) / 2)
		}
		floats.Scale(1/floats.Sum(weights), weights)
		return span.From, weights
	})
}

func (w *whitener) newFilter() filter {
	n := w.fourier.Len()
	series, spectrum, spare, nodes := make(lanes.Rows, n), make(lanes.Rows, n), make(lanes.Rows, n), make(lanes.Rows, len(w.damping))
	return func(b *batch) {
		clear(series[copy(series, b.data):])
		w.fourier.Forward(spectrum, series)
		kernel.Mul(kernel.Flat(spare), kernel.Flat(spectrum), kernel.Flat(spectrum))
		power := spare[:n/2]
		lanes.AddScaled(power, 1, spare[n/2:])
		w.smooth.Mul(nodes, power)
		w.gains(nodes)
		w.spread.Mul(power, nodes)
		for _, part := range [2]lanes.Rows{spectrum[:n/2], spectrum[n/2:]} {
			kernel.Mul(kernel.Flat(part), kernel.Flat(part), kernel.Flat(power))
		}
		if out := b.result.Output("reflectivity", b.block.Data[0].Len(), len(b.data)); out != nil {
			multiply(spare, spectrum, w.toReflects)
			w.fourier.Inverse(series, spare)
			b.mute(series[:len(b.data)])
			kernel.FromLanes(b.part(*out), len(b.data), series, 1)
		}
		multiply(spare, spectrum, w.toLn)
		w.fourier.Inverse(series, spare)
		copy(b.update, series)
	}
}

// gains turns each trace's smoothed power into |W|/(|W|² + a·M). |W| gets the
// energy of the session's wavelet, which is steadier than matching the peaks.
func (w *whitener) gains(nodes lanes.Rows) {
	var total kernel.Row[float32]
	for i := range nodes {
		kernel.Axpy(total[:], 1/w.energy, nodes[i][:], total[:])
	}
	for i, damping := range w.damping {
		for lane, power := range &nodes[i] {
			if total[lane] > 0 {
				power /= total[lane]
				nodes[i][lane] = float32(math.Sqrt(float64(power))) / (power + damping)
			}
		}
	}
}

// multiply sets dst to a spectrum times a response.
func multiply(dst, spectrum lanes.Rows, response []complex64) {
	for k, h := range response {
		re, im := spectrum[k][:], spectrum[len(response)+k][:]
		toRe, toIm := dst[k][:], dst[len(response)+k][:]
		kernel.Scale(toRe, real(h), re)
		kernel.Axpy(toRe, -imag(h), im, toRe)
		kernel.Scale(toIm, real(h), im)
		kernel.Axpy(toIm, imag(h), re, toIm)
	}
}
