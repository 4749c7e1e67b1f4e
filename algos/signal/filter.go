package signal

import (
	"math"
	"slices"
)

// LowPassGain is the response of LowPass at a frequency: that of a
// fourth-order Butterworth filter run forwards and backwards, ½ at the cut.
// A cut of 0 passes nothing.
func LowPassGain(hz, cut float64) float64 {
	if cut <= 0 {
		return 0
	}
	u := hz / cut
	u *= u
	u *= u
	return 1 / (1 + u*u)
}

// LowPass returns x below cut, with zero phase. A straight line passes
// unchanged, to the very ends, and a cut of 0 leaves only that trend.
func LowPass(x []float64, step, cut float64) []float64 {
	low := filterDetrended(x, step, func(hz float64) float64 { return LowPassGain(hz, cut) })
	for i, v := range Trend(x) {
		low[i] += v
	}
	return low
}

// BandPass returns x between low and high, with zero phase and no trend.
func BandPass(x []float64, step, low, high float64) []float64 {
	return filterDetrended(x, step, func(hz float64) float64 {
		return LowPassGain(hz, high) * (1 - LowPassGain(hz, low))
	})
}

// filterDetrended filters x less its trend, mirrored about each end so that
// the ends make no step to ring.
func filterDetrended(x []float64, step float64, gain func(hz float64) float64) []float64 {
	n := len(x)
	mirrored := make([]float64, 3*n)
	for i, trend := range Trend(x) {
		v := x[i] - trend
		mirrored[n-1-i], mirrored[n+i], mirrored[3*n-1-i] = v, v, v
	}
	f := NewFFT(len(mirrored))
	response := make([]complex128, f.Len()/2+1)
	for k, hz := range f.Frequencies(step) {
		response[k] = complex(gain(hz), 0)
	}
	f.Filter(mirrored, mirrored, response)
	return slices.Clone(mirrored[n : 2*n])
}

// Trend returns the least-squares line through x, at each sample.
func Trend(x []float64) []float64 {
	mean, middle := Mean(x), float64(len(x)-1)/2
	var moment, spread float64
	for i, v := range x {
		u := float64(i) - middle
		moment += u * (v - mean)
		spread += u * u
	}
	line := make([]float64, len(x))
	for i := range line {
		line[i] = mean
		if spread > 0 {
			line[i] += moment / spread * (float64(i) - middle)
		}
	}
	return line
}

// Smooth returns x under a Gaussian whose standard deviation is sigma samples.
// At the ends it averages over the samples that exist.
func Smooth(x []float64, sigma float64) []float64 {
	smooth := slices.Clone(x)
	if sigma <= 0 {
		return smooth
	}
	reach := int(min(math.Ceil(3*sigma), float64(len(x))))
	weights := make([]float64, 2*reach+1)
	for k := range weights {
		u := float64(k-reach) / sigma
		weights[k] = math.Exp(-u * u / 2)
	}
	for i := range x {
		var sum, total float64
		for j := max(0, i-reach); j < min(len(x), i+reach+1); j++ {
			sum += weights[j-i+reach] * x[j]
			total += weights[j-i+reach]
		}
		smooth[i] = sum / total
	}
	return smooth
}

// RunningMedian returns the median of the samples within reach of each sample.
// NaNs are left out, and a window that holds nothing else gives NaN.
func RunningMedian(x []float64, reach int) []float64 {
	medians := make([]float64, len(x))
	var window []float64 // sorted
	for i := -reach; i < len(x); i++ {
		if enters := i + reach; enters < len(x) && !math.IsNaN(x[enters]) {
			at, _ := slices.BinarySearch(window, x[enters])
			window = slices.Insert(window, at, x[enters])
		}
		if leaves := i - reach - 1; leaves >= 0 && !math.IsNaN(x[leaves]) {
			at, _ := slices.BinarySearch(window, x[leaves])
			window = slices.Delete(window, at, at+1)
		}
		if i >= 0 {
			medians[i] = middle(window)
		}
	}
	return medians
}
