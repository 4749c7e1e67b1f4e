package bayes

import (
	"math"

	"invertty/model"
)

// A matrix3 is a 3 by 3 matrix, by row.
type matrix3 [3][3]float64

func (a matrix3) mul(b matrix3) (c matrix3) {
	for i := range 3 {
		for j := range 3 {
			c[i][j] = a[i][0]*b[0][j] + a[i][1]*b[1][j] + a[i][2]*b[2][j]
		}
	}
	return c
}

func (a matrix3) transpose() (t matrix3) {
	for i := range 3 {
		for j := range 3 {
			t[i][j] = a[j][i]
		}
	}
	return t
}

func (a matrix3) determinant() float64 {
	return a[0][0]*(a[1][1]*a[2][2]-a[1][2]*a[2][1]) -
		a[0][1]*(a[1][0]*a[2][2]-a[1][2]*a[2][0]) +
		a[0][2]*(a[1][0]*a[2][1]-a[1][1]*a[2][0])
}

func (a matrix3) inverse() (b matrix3) {
	scale := 1 / a.determinant()
	for i := range 3 {
		for j := range 3 {
			i1, i2, j1, j2 := (i+1)%3, (i+2)%3, (j+1)%3, (j+2)%3
			b[j][i] = (a[i1][j1]*a[i2][j2] - a[i1][j2]*a[i2][j1]) * scale
		}
	}
	return b
}

// left returns the row vector v times the matrix.
func (a matrix3) left(v [3]float64) (w [3]float64) {
	for j := range 3 {
		w[j] = v[0]*a[0][j] + v[1]*a[1][j] + v[2]*a[2][j]
	}
	return w
}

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

// exponential returns the inverse power spectrum of a series of unit variance
// whose correlation falls by the factor a each sample, at an angle per sample.
func exponential(a, angle float64) float64 {
	return (1 + a*a - 2*a*math.Cos(angle)) / (1 - a*a)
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
	return (1/(p.leak*p.leak) - 1) * exponential(math.Exp(-step/p.memory), 2*math.Pi/float64(length))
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
	free := exponential(math.Exp(-step/p.memory), angle)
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

// precision returns Q, the inverse covariance of the interleaved unknowns. The
// exponential correlation makes it tridiagonal in time, and the background's
// observation adds the autocorrelation of the running mean. Each has a weight.
func (p *prior) precision(axis model.Axis, terms int, correlated, observed float64) *band {
	a := math.Exp(-axis.Step / p.memory)
	q := newBand(axis.N*terms, terms*max(1, window(p.cut[0], axis.Step)-1))
	for j := range terms {
		length := window(p.cut[j], axis.Step)
		lags := make([]float64, max(2, length))
		if length > 0 {
			taps, trust := meanTaps(length), observed*p.trust(length, axis.Step)
			for lag := range taps {
				for i, tap := range taps[lag:] {
					lags[lag] += trust * tap * taps[i]
				}
			}
		}
		lags[0] += correlated * (1 + a*a) / (1 - a*a)
		lags[1] -= correlated * a / (1 - a*a)
		for i := range axis.N {
			for lag, value := range lags[:min(len(lags), i+1)] {
				q.values[q.index(i*terms+j, (i-lag)*terms+j)] = value
			}
		}
		// The end samples have one neighbour each.
		for _, i := range []int{j, (axis.N-1)*terms + j} {
			q.values[q.index(i, i)] -= correlated * a * a / (1 - a*a)
		}
	}
	return q
}
