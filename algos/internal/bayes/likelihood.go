package bayes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/optimize"
)

// evidence is the marginal likelihood of some cells, as a function of the prior
// and the noise.
type evidence struct {
	cells []cell
	step  float64
	terms int
	noise []float64 // by channel

	// For the present noise, each cell's Bᵀ N⁻¹ B and Bᵀ N⁻¹ P N⁻¹ B, where B
	// is its gains and P its power. They are all that the prior meets.
	normal, seen []matrix3
}

func newEvidence(cells []cell, step float64, terms int, noise []float64) *evidence {
	slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Compare(a.hz, b.hz) })
	e := &evidence{cells, step, terms, noise, make([]matrix3, len(cells)), make([]matrix3, len(cells))}
	e.reduce()
	return e
}

// projected returns Bᵀ N⁻¹ times column s of a cell's power.
func (e *evidence) projected(c *cell, s int) (v [3]float64) {
	for t, channel := range c.channels {
		for j, gain := range c.gains[t] {
			v[j] += gain * c.power[s*len(c.channels)+t] / (e.noise[channel] * e.noise[channel])
		}
	}
	return v
}

func (e *evidence) reduce() {
	for i := range e.cells {
		c := &e.cells[i]
		e.normal[i], e.seen[i] = matrix3{}, matrix3{}
		for s, channel := range c.channels {
			projected, variance := e.projected(c, s), e.noise[channel]*e.noise[channel]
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

func dot3(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// updateNoise moves each channel's noise towards the most likely, and no lower
// than its floor: the misfit over the degrees of freedom that the fit leaves
// (MacKay 1992).
func (e *evidence) updateNoise(p *prior, floor []float64) {
	misfit, freedom := make([]float64, len(e.noise)), make([]float64, len(e.noise))
	e.posteriors(p, func(i int, covariance *matrix3, _ float64) {
		c := &e.cells[i]
		for s, channel := range c.channels {
			v := covariance.left(c.gains[s])
			misfit[channel] += c.weight * (c.power[s*len(c.channels)+s] - 2*dot3(v, e.projected(c, s)) + dot3(e.seen[i].left(v), v))
			freedom[channel] += c.weight * (1 - dot3(v, c.gains[s])/(e.noise[channel]*e.noise[channel]))
		}
	})
	for channel := range e.noise {
		if freedom[channel] > 0 {
			e.noise[channel] = max(floor[channel], math.Sqrt(max(0, misfit[channel])/freedom[channel]))
		}
	}
	e.reduce()
}

// A knob is one number of the prior that is fitted. Its value is set from a
// standard normal variable, which says what is usual in rocks: that decides
// where the evidence is silent, and is outweighed where it is not.
type knob struct {
	param string // that holds it fixed
	set   func(p *prior, z float64)
}

// knobs lists what can be fitted. Later knobs may depend on earlier ones.
func knobs(elastic bool) []knob {
	all := []knob{
		{"prior_std", func(p *prior, z float64) { p.std[0] = max(1e-3, min(5, 0.08*math.Exp(1.5*z))) }},
		{"correlation_ms", func(p *prior, z float64) { p.memory = min(0.5, 0.015*math.Exp(0.7*z)) }},
		{"background_error", func(p *prior, z float64) { p.leak = 0.05 + 0.95/(1+5*math.Exp(-z)) }},
	}
	if !elastic {
		return all
	}
	all = append(all,
		knob{"prior_std", func(p *prior, z float64) { p.std[1] = max(1e-4, min(5, p.std[0]*0.6*math.Exp(0.4*z))) }},
		knob{"prior_std", func(p *prior, z float64) { p.std[2] = max(1e-4, min(5, p.std[0]*0.2*math.Exp(0.2*z))) }})
	for i, spread := range [3]float64{0.3, 0.15, 0.15} {
		all = append(all, knob{"prior_correlation", func(p *prior, z float64) { p.correlation[i] = 0.98 * math.Tanh(spread*z) }})
	}
	return all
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
