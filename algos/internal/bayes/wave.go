package bayes

import (
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// A wave is W, the convolution of one channel. Interface i lies halfway between
// samples i and i+1, and its reflection adds column(i)[k] to sample i+first+k.
type wave struct {
	n, first, length int
	columns          [][]float64 // by interface, or one for all
}

// negligible is the share of a wavelet's energy that may be cut from each end.
// The work for a trace grows with the length that is left.
const negligible = 1e-7

// halfStep returns the wavelet's taps without its negligible ends.
func halfStep(w model.Wavelet) signal.Taps {
	taps := signal.HalfStep(w)
	v := taps.Values
	allowed := negligible * kernel.Dot64(v, v)
	for lost := 0.0; len(v) > 1 && lost+v[0]*v[0] <= allowed; v = v[1:] {
		lost += v[0] * v[0]
		taps.First++
	}
	for lost := 0.0; len(v) > 1 && lost+v[len(v)-1]*v[len(v)-1] <= allowed; v = v[:len(v)-1] {
		lost += v[len(v)-1] * v[len(v)-1]
	}
	return signal.Taps{First: taps.First, Values: v}
}

func newWave(c *algos.Channel, axis model.Axis) *wave {
	if len(c.Varying) == 0 {
		taps := halfStep(c.Wavelet)
		return &wave{axis.N, taps.First, len(taps.Values), [][]float64{taps.Values}}
	}
	var taps []signal.Taps
	var times, order []float64
	first, end := math.MaxInt, math.MinInt
	for i, timed := range c.Varying {
		t := halfStep(timed.Wavelet)
		taps, times, order = append(taps, t), append(times, timed.Time), append(order, float64(i))
		first, end = min(first, t.First), max(end, t.First+len(t.Values))
	}
	w := &wave{axis.N, first, end - first, make([][]float64, axis.N)}
	for i := range w.columns {
		w.columns[i] = make([]float64, w.length)
		position := signal.Interp(times, order, axis.At(i)+axis.Step/2)
		for j, t := range taps {
			if share := 1 - math.Abs(position-float64(j)); share > 0 {
				kernel.AddScaled64(w.columns[i][t.First-first:][:len(t.Values)], share, t.Values)
			}
		}
	}
	return w
}

func (w *wave) steady() bool { return len(w.columns) == 1 }

func (w *wave) column(i int) []float64 { return w.columns[min(i, len(w.columns)-1)] }

// row returns what sample t receives from each interface from first on. Some of
// those may lie off the trace.
func (w *wave) row(dst []float64, t int) (first int, weights []float64) {
	first, dst = t-w.first-w.length+1, dst[:0]
	for k := range w.length {
		dst = append(dst, w.column(max(0, first+k))[w.length-1-k])
	}
	return first, dst
}

// overlaps sets dst[lag] to entry (i, i-lag) of WᵀW, summed over the live samples.
func (w *wave) overlaps(dst []float64, i int, live []model.Span) {
	clear(dst)
	top := i + w.first
	for lag := range min(len(dst), i+1) {
		for _, span := range live {
			if s := span.Intersect(model.Span{From: top, To: top + w.length - lag}); s.Len() > 0 {
				dst[lag] += kernel.Dot64(w.column(i)[s.From-top:s.To-top], w.column(i - lag)[s.From-top+lag:s.To-top+lag])
			}
		}
	}
}

// convolutions returns W and its transpose, ready to multiply lanes.
func convolutions[F kernel.Float](w *wave) (forward, adjoint *kernel.Matrix[F]) {
	if w.steady() {
		reversed := slices.Clone(w.columns[0])
		slices.Reverse(reversed)
		return kernel.NewFIR[F](w.n, 1-w.first-w.length, reversed), kernel.NewFIR[F](w.n, w.first, w.columns[0])
	}
	row := make([]float64, w.length)
	return kernel.NewMatrix[F](w.n, w.n, func(t int) (int, []float64) { return w.row(row, t) }),
		kernel.NewMatrix[F](w.n, w.n, func(i int) (int, []float64) { return i + w.first, w.column(i) })
}

// subtract takes W times a reflectivity from a trace.
func (w *wave) subtract(trace, reflectivity []float64) {
	for i, r := range reflectivity {
		top := i + w.first
		if from, to := max(0, top), min(w.n, top+w.length); from < to {
			kernel.AddScaled64(trace[from:to], -r, w.column(i)[from-top:to-top])
		}
	}
}
