package signal

import (
	"math"
	"sort"
	"sync"

	"invertty/model"
)

// Interp returns at x the broken line through the points (xs, ys), held level
// beyond its ends. xs is not empty and never decreases.
func Interp(xs, ys []float64, x float64) float64 {
	i := sort.SearchFloat64s(xs, x)
	switch {
	case i == len(xs):
		return ys[i-1]
	case i == 0 || xs[i] == x:
		return ys[i]
	}
	return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
}

// An Edge says what a series holds beyond its ends.
type Edge int

// Zero suits seismic and wavelets. Hold repeats the end samples, and suits
// logs, impedances and velocities.
const (
	Zero Edge = iota
	Hold
)

// Resample returns x, which is sampled on from, at the samples of to.
func Resample(x []float64, from, to model.Axis, edge Edge) []float64 {
	return Warp(x, from, to.Times(), edge)
}

// Warp returns x, which is sampled on from, at the given times.
func Warp(x []float64, from model.Axis, times []float64, edge Edge) []float64 {
	warped := make([]float64, len(times))
	var weights []float64
	for i := range times {
		var first int
		first, weights = sincWeights(weights, from, times, i, edge)
		for k, w := range weights {
			warped[i] += w * x[first+k]
		}
	}
	return warped
}

// A Resampler reads many traces at one set of times, by sinc interpolation.
// Where the times lie further apart than the samples, it first removes the
// frequencies that would alias. It is safe for concurrent use.
type Resampler struct {
	first   []int
	weights [][]float32
}

// NewResampler returns a resampler from an axis to the given times. A time
// that is NaN reads as 0.
func NewResampler(from model.Axis, times []float64, edge Edge) *Resampler {
	r := &Resampler{make([]int, len(times)), make([][]float32, len(times))}
	var weights []float64
	for i := range times {
		r.first[i], weights = sincWeights(weights, from, times, i, edge)
		r.weights[i] = make([]float32, len(weights))
		for k, w := range weights {
			r.weights[i][k] = float32(w)
		}
	}
	return r
}

// Apply writes one sample of dst for each time. dst must not overlap trace.
func (r *Resampler) Apply(dst, trace []float32) {
	for i, weights := range r.weights {
		samples := trace[r.first[i]:][:len(weights)]
		var sum float32
		for k, w := range weights {
			sum += w * samples[k]
		}
		dst[i] = sum
	}
}

// The interpolator is a sinc under a Kaiser window. It is true to 0.1% up to
// three quarters of Nyquist.
const (
	sincLobes   = 8 // on each side
	kaiserBeta  = 6.2
	sincEntries = 512 // of the table, in each lobe
)

var sincTable = sync.OnceValue(func() []float64 {
	table := make([]float64, sincLobes*sincEntries+2)
	table[0] = 1
	for i := 1; i < sincLobes*sincEntries; i++ {
		u := float64(i) / sincEntries
		window := besselI0(kaiserBeta*math.Sqrt(1-u*u/(sincLobes*sincLobes))) / besselI0(kaiserBeta)
		table[i] = window * math.Sin(math.Pi*u) / (math.Pi * u)
	}
	return table
})

func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-12; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// sincWeights returns the weights, reusing buffer, that give the value at
// times[i] from the samples first, first+1, and so on.
func sincWeights(buffer []float64, from model.Axis, times []float64, i int, edge Edge) (first int, weights []float64) {
	at, last := from.Position(times[i]), from.N-1
	width := max(1, min(spacing(times, i)/from.Step, float64(from.N)))
	reach := sincLobes * width
	switch {
	case math.IsNaN(at) || last < 0:
		return 0, buffer[:0]
	case edge == Hold:
		at = max(-reach, min(at, float64(last)+reach))
	case at <= -reach || at >= float64(last)+reach:
		return 0, buffer[:0]
	}
	const tolerance = 1e-6 // samples
	if k := math.Round(at); width < 1+tolerance && math.Abs(at-k) < tolerance {
		if edge == Zero && (k < 0 || int(k) > last) {
			return 0, buffer[:0]
		}
		return max(0, min(int(k), last)), append(buffer[:0], 1)
	}

	low, high := int(math.Ceil(at-reach)), int(math.Floor(at+reach))
	first = max(0, min(low, last))
	weights = append(buffer[:0], make([]float64, max(0, min(high, last))-first+1)...)
	table, total := sincTable(), 0.0
	for j := low; j <= high; j++ {
		u := math.Abs(float64(j)-at) / width * sincEntries
		entry := int(u)
		w := table[entry] + (u-float64(entry))*(table[entry+1]-table[entry])
		total += w
		if inside := max(0, min(j, last)); inside == j || edge == Hold {
			weights[inside-first] += w
		}
	}
	for k := range weights {
		weights[k] /= total
	}
	return first, weights
}

// spacing returns the distance from times[i] to its nearer neighbour, or 0 if
// it has none.
func spacing(times []float64, i int) float64 {
	nearest := math.Inf(1)
	for _, j := range [...]int{i - 1, i + 1} {
		if j >= 0 && j < len(times) && math.Abs(times[j]-times[i]) < nearest {
			nearest = math.Abs(times[j] - times[i])
		}
	}
	if math.IsInf(nearest, 1) {
		return 0
	}
	return nearest
}
