package bayes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/optimize"
)

// noise is the spectrum of one channel's noise: white noise, and noise that has
// the wavelet's own spectrum, as most has after processing.
type noise struct{ white, coloured float64 } // variances; the second at the wavelet's peak

// evidence is the marginal likelihood of some cells, as a function of the prior
// and the noise.
type evidence struct {
	cells []cell
	step  float64
	terms int
	noise []noise // by channel

	// For the present noise, each cell's Bᵀ N⁻¹ B and Bᵀ N⁻¹ P N⁻¹ B, where B
	// is its gains and P its power. They are all that the prior meets.
	normal, seen []matrix3
}

func newEvidence(cells []cell, step float64, terms int, noise []noise) *evidence {
	slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Compare(a.hz, b.hz) })
	e := &evidence{cells, step, terms, noise, make([]matrix3, len(cells)), make([]matrix3, len(cells))}
	e.reduce()
	return e
}

// variance returns the noise of series s in a cell.
func (e *evidence) variance(c *cell, s int) float64 {
	n := e.noise[c.channels[s]]
	if n.coloured == 0 {
		return n.white
	}
	return n.white + n.coloured*c.colours[s]
}

// projected returns Bᵀ N⁻¹ times column s of a cell's power.
func (e *evidence) projected(c *cell, s int) (v [3]float64) {
	for t := range c.channels {
		for j, gain := range c.gains[t] {
			v[j] += gain * c.power[s*len(c.channels)+t] / e.variance(c, t)
		}
	}
	return v
}

func (e *evidence) reduce() {
	for i := range e.cells {
		c := &e.cells[i]
		e.normal[i], e.seen[i] = matrix3{}, matrix3{}
		for s := range c.channels {
			projected, variance := e.projected(c, s), e.variance(c, s)
			for j, gain := range c.gains[s] {
				for k := range 3 {
					e.normal[i][j][k] += gain * c.gains[s][k] / variance
					e.seen[i][j][k] += gain * projected[k] / variance
				}
			}
		}
	}
}

// posteriors calls visit with each cell's posterior covariance of the
// properties, and the factor by which the data shrank its determinant.
func (e *evidence) posteriors(p *prior, visit func(i int, covariance *matrix3, shrinkage float64)) {
	basis := p.basis()
	var covariance matrix3
	for i := range e.cells {
		if i == 0 || e.cells[i].hz != e.cells[i-1].hz {
			power, scaled := p.spectrum(e.cells[i].hz, e.step), matrix3{}
			for k := range 3 {
				for j := range e.terms {
					scaled[k][j] = basis[k][j] * power[j]
				}
			}
			covariance = scaled.mul(basis.transpose())
		}
		gain := covariance.mul(e.normal[i])
		for j := range 3 {
			gain[j][j]++
		}
		posterior := gain.inverse().mul(covariance)
		visit(i, &posterior, gain.determinant())
	}
}

// cost returns the negative logarithm of the likelihood, less what does not
// depend on the prior.
func (e *evidence) cost(p *prior) (sum float64) {
	e.posteriors(p, func(i int, covariance *matrix3, shrinkage float64) {
		explained := 0.0
		for j := range 3 {
			explained += dot3(covariance[j], e.seen[i][j])
		}
		sum += e.cells[i].weight * (math.Log(shrinkage) - explained)
	})
	return sum
}

// updateNoise moves each channel's noise towards the most likely: each part is
// scaled by its share of the misfit over its share of the degrees of freedom
// that the fit leaves (MacKay 1992). The white part stays above its floor, and
// the coloured part stays as it is unless it is free.
func (e *evidence) updateNoise(p *prior, floor []float64, colourFree bool) {
	misfit, freedom := make([]noise, len(e.noise)), make([]noise, len(e.noise))
	e.posteriors(p, func(i int, covariance *matrix3, _ float64) {
		c := &e.cells[i]
		for s, channel := range c.channels {
			v, variance := covariance.left(c.gains[s]), e.variance(c, s)
			left := c.power[s*len(c.channels)+s] - 2*dot3(v, e.projected(c, s)) + dot3(e.seen[i].left(v), v)
			misfit[channel].add(c.weight*max(0, left)/(variance*variance), c.colours[s])
			freedom[channel].add(c.weight*(1-dot3(v, c.gains[s])/variance)/variance, c.colours[s])
		}
	})
	for channel := range e.noise {
		n := &e.noise[channel]
		if freedom[channel].white > 0 {
			n.white = max(floor[channel], n.white*misfit[channel].white/freedom[channel].white)
		}
		if colourFree && freedom[channel].coloured > 0 {
			n.coloured *= misfit[channel].coloured / freedom[channel].coloured
		}
	}
	e.reduce()
}

func (n *noise) add(x, colour float64) {
	n.white += x
	n.coloured += x * colour
}

// A knob is one number of the prior that is fitted. Its value is set from a
// standard normal variable, which says what is usual in rocks: that decides
// where the evidence is silent, and is outweighed where it is not.
type knob struct {
	param string // that holds it fixed
	set   func(p *prior, z float64)
}

// knobs lists what can be fitted. Later knobs may depend on earlier ones.
//
// Seismic alone may not say much about how Zs and density vary. Whatever in it
// is not linear in the contrasts would be put down to them, since they are what
// it constrains least. So there Zs is kept near what is usual, and density at it.
func knobs(elastic, fromLogs bool) []knob {
	all := []knob{
		{"prior_std", func(p *prior, z float64) { p.std[0] = max(1e-3, min(5, 0.08*math.Exp(1.5*z))) }},
		{"correlation_ms", func(p *prior, z float64) { p.memory = max(1e-4, min(0.5, 0.015*math.Exp(0.7*z))) }},
		{"background_error", func(p *prior, z float64) { p.leak = 0.05 + 0.95/(1+5*math.Exp(-z)) }},
	}
	if !elastic {
		return all
	}
	// within returns z times a spread, held softly within a bound for seismic.
	within := func(z, spread, bound float64) float64 {
		if fromLogs {
			bound = 3
		}
		if bound == 0 {
			return 0
		}
		return bound * math.Tanh(spread*z/bound)
	}
	return append(all,
		knob{"prior_std", func(p *prior, z float64) { p.std[1] = max(1e-4, min(5, p.std[0]*0.6*math.Exp(within(z, 0.4, 0.7)))) }},
		knob{"prior_std", func(p *prior, z float64) { p.std[2] = max(1e-4, min(5, p.std[0]*0.2*math.Exp(within(z, 0.4, 0)))) }},
		knob{"prior_correlation", func(p *prior, z float64) { p.correlation[0] = 0.98 * math.Tanh(within(z, 0.3, 0.8)) }},
		knob{"prior_correlation", func(p *prior, z float64) { p.correlation[1] = 0.98 * math.Tanh(within(z, 0.3, 0)) }},
		knob{"prior_correlation", func(p *prior, z float64) { p.correlation[2] = 0.98 * math.Tanh(within(z, 0.3, 0)) }})
}

// fitPrior turns the knobs to the most probable prior. It starts from z, their
// normal variables, and updates it.
func (e *evidence) fitPrior(p *prior, knobs []knob, z []float64) {
	turn := func(z []float64) (cost float64) {
		for i, k := range knobs {
			k.set(p, z[i])
			cost += z[i] * z[i] / 2
		}
		return cost
	}
	if turn(z); len(knobs) == 0 {
		return
	}
	// The cost is scaled to about 1 a cell, so that one tolerance serves.
	weight, offset := 1.0, e.cost(p)
	for _, c := range e.cells {
		weight += c.weight
	}
	cost := func(z []float64) float64 {
		usual := turn(z)
		if sum := (usual + e.cost(p) - offset) / weight; !math.IsNaN(sum) {
			return sum
		}
		return math.Inf(1)
	}
	problem := optimize.Problem{Func: cost, Grad: func(gradient, z []float64) {
		fd.Gradient(gradient, cost, z, &fd.Settings{Formula: fd.Central, Step: 1e-4})
	}}
	// A search that stalls still returns the best point that it reached.
	best, _ := optimize.Minimize(problem, z, &optimize.Settings{GradientThreshold: 0.02 / weight, MajorIterations: 60}, &optimize.BFGS{})
	if best != nil && best.F <= cost(z) {
		copy(z, best.X)
	}
	turn(z)
}
