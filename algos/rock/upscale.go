package rock

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/interp"

	"invertty/model"
)

// Backus returns the logs as a wave much longer than their layers sees them
// (Backus 1962): over a window of the given length in metres, density is
// averaged as it is and the moduli harmonically. The window is centred on each
// sample whatever its length, and shrinks evenly at the ends and at gaps, which
// stay gaps. Where density is not logged it counts as uniform.
func Backus(logs model.Elastic, length float64) model.Elastic {
	rho := make([]float64, len(logs.MD))
	for i := range rho {
		rho[i] = math.NaN()
	}
	copy(rho, logs.Rho)
	bridge(rho)
	meanRho := runningMean(logs.MD, rho, length)

	velocity := func(v []float64) []float64 {
		if v == nil {
			return nil
		}
		compliance := make([]float64, len(v))
		for i := range v {
			compliance[i] = 1 / (rho[i] * v[i] * v[i])
		}
		mean := runningMean(logs.MD, compliance, length)
		for i := range mean {
			mean[i] = 1 / math.Sqrt(mean[i]*meanRho[i])
		}
		return mean
	}
	return model.Elastic{MD: logs.MD, Vp: velocity(logs.Vp), Vs: velocity(logs.Vs), Rho: runningMean(logs.MD, logs.Rho, length)}
}

// bridge fills the gaps of x linearly and holds its end values. With no value
// at all, x becomes 1.
func bridge(x []float64) {
	var at, values []float64
	for i, v := range x {
		if !math.IsNaN(v) {
			at, values = append(at, float64(i)), append(values, v)
		}
	}
	var line interp.Predictor = interp.Constant(1)
	if len(at) > 1 {
		var fitted interp.PiecewiseLinear
		_ = fitted.Fit(at, values) // at increases strictly, so it cannot fail
		line = fitted
	} else if len(at) == 1 {
		line = interp.Constant(values[0])
	}
	for i, v := range x {
		if math.IsNaN(v) {
			x[i] = line.Predict(float64(i))
		}
	}
}

// runningMean averages each unbroken run of x on its own.
func runningMean(depth, x []float64, length float64) []float64 {
	mean := slices.Clone(x)
	for from := 0; from < len(x); from++ {
		to := from
		for to < len(x) && !math.IsNaN(x[to]) && !math.IsInf(x[to], 0) {
			to++
		}
		if to-from > 2 {
			centredMean(mean[from:to], depth[from:to], x[from:to], length)
		}
		from = to
	}
	return mean
}

// centredMean integrates x as straight lines between its samples, which is
// what keeps a ramp in place on any sampling.
func centredMean(dst, depth, x []float64, length float64) {
	last := len(x) - 1
	area := make([]float64, len(x))
	for i := range last {
		area[i+1] = area[i] + (x[i]+x[i+1])/2*(depth[i+1]-depth[i])
	}
	areaTo := func(z float64) float64 {
		i := min(last, sort.SearchFloat64s(depth, z)) - 1
		if i < 0 {
			return 0
		}
		part := z - depth[i]
		return area[i] + part*(x[i]+(x[i+1]-x[i])*part/(depth[i+1]-depth[i])/2)
	}
	for i, z := range depth {
		if half := min(length/2, z-depth[0], depth[last]-z); half > 0 {
			dst[i] = (areaTo(z+half) - areaTo(z-half)) / (2 * half)
		}
	}
}

// Block replaces the logs with their medians in layers of the given thickness
// in metres, counted from the first sample (Larsen 1999, 3.6). Gaps stay gaps.
func Block(logs model.Elastic, thickness float64) model.Elastic {
	blocked := model.Elastic{MD: logs.MD, Vp: slices.Clone(logs.Vp), Vs: slices.Clone(logs.Vs), Rho: slices.Clone(logs.Rho)}
	if !(thickness > 0) {
		return blocked
	}
	layer := func(i int) float64 { return math.Floor((logs.MD[i]-logs.MD[0])/thickness + 1e-9) }
	for from, to := 0, 0; from < len(logs.MD); from = to {
		for to = from + 1; to < len(logs.MD) && layer(to) == layer(from); {
			to++
		}
		for _, curve := range [][]float64{blocked.Vp, blocked.Vs, blocked.Rho} {
			if curve != nil {
				flatten(curve[from:to])
			}
		}
	}
	return blocked
}

// flatten sets the samples that are not NaN to their median.
func flatten(x []float64) {
	sorted := slices.DeleteFunc(slices.Clone(x), math.IsNaN)
	slices.Sort(sorted)
	for i, v := range x {
		if !math.IsNaN(v) {
			x[i] = (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
		}
	}
}
