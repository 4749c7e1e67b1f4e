package signal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Mean returns the mean of x, or 0 if it is empty.
func Mean(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += v
	}
	return sum / float64(max(1, len(x)))
}

// RMS returns the root mean square of x, or 0 if it is empty.
func RMS(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += v * v
	}
	return math.Sqrt(sum / float64(max(1, len(x))))
}

// RMSDifference returns the RMS of x − y, which have one length.
func RMSDifference(x, y []float64) float64 {
	return RMS(floats.SubTo(make([]float64, len(x)), x, y))
}

// Correlation returns Pearson's coefficient of two series of one length, or 0
// if either is constant.
func Correlation(x, y []float64) float64 {
	meanX, meanY := Mean(x), Mean(y)
	var xy, xx, yy float64
	for i := range x {
		u, v := x[i]-meanX, y[i]-meanY
		xy += u * v
		xx += u * u
		yy += v * v
	}
	if xx == 0 || yy == 0 {
		return 0
	}
	return xy / (math.Sqrt(xx) * math.Sqrt(yy))
}

// Median returns the median of the values of x that are not NaN, or NaN if
// there are none.
func Median(x []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(x), math.IsNaN)
	slices.Sort(sorted)
	return middle(sorted)
}

func middle(sorted []float64) float64 {
	n := len(sorted)
	if n == 0 {
		return math.NaN()
	}
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}
