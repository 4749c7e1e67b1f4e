package bayes

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/model"
)

// A prior is how the earth is expected to depart from the background.
type prior struct {
	// The trends: ln Zs = k·ln Zp + kc + ΔLs, and ln ρ = m·ln Zp + mc + ΔLd.
	k, kc, m, mc float64
	// std is of ln Zp, ΔLs and ΔLd. Post-stack, the last two are 0.
	std [3]float64
	// correlation is of ΔLs with ln Zp, of ΔLd with ln Zp, and of ΔLd with ΔLs
	// at a given ln Zp. Any three values within ±1 make a valid covariance.
	correlation [3]float64
	// memory is the time in seconds over which the correlation falls to 1/e.
	memory float64
	// cut is, by component, the frequency below which the background observes
	// it, or 0; leak is the fraction of the variation there that it misses.
	cut  [3]float64
	leak float64
}

// basis returns T, which turns the unknowns into ln Zp, ln Zs and ln ρ.
func (p *prior) basis() matrix3 {
	r, rest := p.correlation, [3]float64{}
	for i := range r {
		rest[i] = math.Sqrt(1 - r[i]*r[i])
	}
	trends := matrix3{{1, 0, 0}, {p.k, 1, 0}, {p.m, 0, 1}}
	return trends.mul(matrix3{
		{p.std[0], 0, 0},
		{p.std[1] * r[0], p.std[1] * rest[0], 0},
		{p.std[2] * r[1], p.std[2] * rest[1] * r[2], p.std[2] * rest[1] * rest[2]},
	})
}

// A series is the mean over each sample of an earth whose correlation falls
// exponentially in time, scaled to unit variance. That is how a log is put in
// time; point samples would have far more power near Nyquist, and error bars that
// are too wide. Then y[i] − a·y[i−1] is correlated with its neighbours alone.
type series struct {
	a                   float64
	variance, neighbour float64 // of y[i] − a·y[i−1], and its covariance at one lag
}

func (p *prior) series(step float64) series {
	x := min(1e9, step/p.memory)
	a, lost := math.Exp(-x), math.Expm1(-x)
	next := lost * lost / (2 * (x + lost)) // the correlation of adjacent samples
	return series{a, 1 + a*a - 2*a*next, next - a}
}

// inverseSpectrum returns 1 over the series' power at an angle per sample.
func (s series) inverseSpectrum(angle float64) float64 {
	return (1 + s.a*s.a - 2*s.a*math.Cos(angle)) / (s.variance + 2*s.neighbour*math.Cos(angle))
}

// usualStep returns the RMS step from one sample to the next.
func (s series) usualStep() float64 { return math.Sqrt(2 * (1 - s.a - s.neighbour)) }

// recall is how many earlier samples predict one. Their weights fall by more
// than 3.7 times each, so the rest are lost in rounding.
const recall = 14

// precision returns the inverse covariance of n samples: the sum of the squares
// of each sample's error of prediction, over that error's variance.
func (s series) precision(n int) *band {
	q := newBand(n, recall)
	weights, variance := [recall + 1]float64{1}, 1.0 // of the error, by lag
	for i := range n {
		if i > 0 {
			carried := s.neighbour / variance
			for lag := recall; lag > 0; lag-- {
				weights[lag] = -carried * weights[lag-1]
			}
			weights[1] -= s.a
			variance = s.variance - carried*s.neighbour
		}
		for near, w := range weights[:min(i, recall)+1] {
			for far := near; far <= min(i, recall); far++ {
				q.values[q.index(i-near, i-far)] += w * weights[far] / variance
			}
		}
	}
	return q
}

// longestWindow bounds, in samples, the running mean that the background
// observes, since the matrix is that wide.
const longestWindow = 160

// window returns the length in samples of the running mean that the background
// observes: one period of its cut. It is 0 if there is no observation.
func window(cut, step float64) int {
	if cut <= 0 {
		return 0
	}
	return int(max(2, min(longestWindow, math.Round(1/(cut*step)))))
}

// trust returns the weight of the background's observation of a running mean.
func (p *prior) trust(length int, step float64) float64 {
	return (1/(p.leak*p.leak) - 1) * p.series(step).inverseSpectrum(2*math.Pi/float64(length))
}

// meanTaps returns the weights of the running mean: half a period of a sine.
func meanTaps(length int) []float64 {
	taps, scale := make([]float64, length), math.Sin(math.Pi/float64(2*length))
	for i := range taps {
		taps[i] = scale * math.Sin(math.Pi*(float64(i)+0.5)/float64(length))
	}
	return taps
}

// meanGain returns the amplitude response of meanTaps at an angle per sample.
func meanGain(length int, angle float64) float64 {
	n := float64(length)
	dirichlet := func(x float64) float64 {
		if math.Abs(x) < 1e-9 {
			return n
		}
		return math.Sin(n*x/2) / math.Sin(x/2)
	}
	return math.Sin(math.Pi/(2*n)) * (dirichlet(angle-math.Pi/n) + dirichlet(angle+math.Pi/n)) / 2
}

// spectrum returns the expected power of each unknown at a frequency, in units
// in which white noise of unit variance has 1.
func (p *prior) spectrum(hz, step float64) (power [3]float64) {
	angle := 2 * math.Pi * hz * step
	free := p.series(step).inverseSpectrum(angle)
	for j, cut := range p.cut {
		switch length := window(cut, step); {
		case j > 0 && cut == p.cut[0]:
			power[j] = power[0]
		case length > 0:
			gain := meanGain(length, angle)
			power[j] = 1 / (free + p.trust(length, step)*gain*gain)
		default:
			power[j] = 1 / free
		}
	}
	return power
}

// precision returns Q, the inverse covariance of the interleaved unknowns: that
// of the series, plus the autocorrelation of the running mean that the background
// observes. Each has a weight.
func (p *prior) precision(axis model.Axis, terms int, correlated, observed float64) *band {
	free := p.series(axis.Step).precision(axis.N)
	q := newBand(axis.N*terms, terms*max(recall, window(p.cut[0], axis.Step)-1))
	for j := range terms {
		length := window(p.cut[j], axis.Step)
		lags := make([]float64, max(recall+1, length))
		if length > 0 {
			taps, trust := meanTaps(length), observed*p.trust(length, axis.Step)
			for lag := range taps {
				lags[lag] = trust * floats.Dot(taps[lag:], taps[:length-lag])
			}
		}
		for i := range axis.N {
			diagonal := q.index(i*terms+j, i*terms+j)
			for lag, value := range lags[:min(len(lags), i+1)] {
				q.values[diagonal-lag*terms] = value
			}
			for lag := range min(recall, i) + 1 {
				q.values[diagonal-lag*terms] += correlated * free.at(i, i-lag)
			}
		}
	}
	return q
}
