package welltie

import (
	"math"

	"invertty/algos/signal"
	"invertty/model"
)

// InTime returns the logs on a time axis, without the detail that it cannot
// hold. Sampling the logs instead would alias thin beds into false reflections.
func (l *Logs) InTime(td TimeDepth, axis model.Axis) model.TimeLogs {
	times := make([]float64, len(l.MD))
	for i, md := range l.MD {
		times[i] = td.TimeAt(md)
	}
	out := model.TimeLogs{Axis: axis, Logged: axis.Between(times[0], times[len(times)-1])}
	values := make([]float64, len(times))
	for p := range out.Ln {
		for i := range values {
			values[i] = math.Log([...]float64{model.Zp: l.Vp[i], model.Zs: l.Vs[i], model.Rho: 1}[p] * l.Rho[i])
		}
		out.Ln[p] = ToAxis(times, values, axis)
	}
	out.Predicted[model.Zs] = mostly(l.PredictedVs, times, axis)
	out.Predicted[model.Rho] = mostly(l.PredictedRho, times, axis)
	return out
}

// mostly reports whether over half of the samples on the axis are marked, or
// over half of all of them if none is on it.
func mostly(marked []bool, times []float64, axis model.Axis) bool {
	var onAxis, all int
	for i, t := range times {
		vote := -1
		if marked[i] {
			vote = 1
		}
		all += vote
		if axis.Start <= t && t <= axis.End() {
			onAxis += vote
		}
	}
	return onAxis > 0 || onAxis == 0 && all > 0
}

// ToAxis returns on an axis, free of aliasing, a curve whose samples lie at
// times that never decrease. Beyond its ends it holds the mean of the last
// step, since a log's very last sample is seldom to be trusted.
func ToAxis(times, values []float64, axis model.Axis) []float64 {
	const (
		finer  = 8  // cells to a step, each holding the curve's exact mean
		margin = 10 // steps, for the reach of the resampler
	)
	first, last := times[0], times[len(times)-1]
	end := min(axis.Step, last-first)
	if end <= 0 {
		return signal.Resample([]float64{signal.Mean(values)}, model.Axis{Step: axis.Step, N: 1}, axis, signal.Hold)
	}
	area := make([]float64, len(times))
	for i := 1; i < len(times); i++ {
		area[i] = area[i-1] + (times[i]-times[i-1])*(values[i]+values[i-1])/2
	}
	above := signal.Interp(times, area, first+end) / end
	below := (area[len(area)-1] - signal.Interp(times, area, last-end)) / end

	cell, i := axis.Step/finer, 1
	areaTo := func(t float64) float64 { // t never decreases from call to call
		if t <= first {
			return (t - first) * above
		}
		if t >= last {
			return area[len(area)-1] + (t-last)*below
		}
		for times[i] < t {
			i++
		}
		part := t - times[i-1]
		return area[i-1] + part*(values[i-1]+(values[i]-values[i-1])*part/(times[i]-times[i-1])/2)
	}
	fine := model.Axis{Start: axis.At(-margin), Step: cell, N: finer * (axis.N + 2*margin)}
	means := make([]float64, fine.N)
	before := areaTo(fine.Start - cell/2)
	for k := range means {
		after := areaTo(fine.At(k) + cell/2)
		means[k], before = (after-before)/cell, after
	}
	return signal.Resample(means, fine, axis, signal.Hold)
}
