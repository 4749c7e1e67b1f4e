package bayes

import (
	"context"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/internal/kernel"
	"invertty/model"
)

// A plan is what all traces of a problem share.
type plan struct {
	settings
	problem *algos.Problem
	waves   []*wave
	reach   []model.Span // by channel, the samples that can be modelled
	gammas  *gammas      // nil post-stack

	// The penalties are multiples of Q: for one trace alone, and for the two
	// bands of lateral coupling.
	penalties struct{ plain, smooth, rough *band }
	coupling  *coupling // nil trace by trace
	tracker   tracker   // set up, for workers to copy
	blocks    *blocks   // nil unless blocky
	errors    *errorModel
	newEngine func() engine
}

// Plan does the work that all traces share, from values that Tune has settled.
func (inv Inversion) Plan(_ context.Context, problem *algos.Problem, v algos.Values) (algos.Plan, error) {
	if err := inv.check(problem, v); err != nil {
		return nil, err
	}
	p := newPlan(problem, inv.read(problem, v))
	p.prepare()
	return p, nil
}

// newPlan returns a plan that can model data. It can invert them once it has a
// prior, noise and damping, and has been prepared.
func newPlan(problem *algos.Problem, s settings) *plan {
	p := &plan{settings: s, problem: problem}
	for i := range problem.Channels {
		c := &problem.Channels[i]
		w := newWave(c, problem.Axis)
		p.waves, p.reach = append(p.waves, w), append(p.reach, unmuted(c, enclosed(problem, w)))
	}
	if s.Elastic {
		p.gammas = newGammas(p)
	}
	return p
}

// singleCondition is the largest condition number that is solved in float32.
// The error in ln Z then stays below about 3e-5. Lateral coupling averages that
// of its less damped solve, which may therefore be larger.
const singleCondition, averagedCondition = 2e4, 1e5

func (p *plan) prepare() {
	modes, weakest := p.modes(), 1.0
	p.penalties.plain, p.coupling, p.blocks = p.penalty(1), nil, nil
	if p.couples {
		p.coupling = p.newCoupling(modes)
	}
	if c := p.coupling; c != nil {
		// Neighbours may differ by this share of their energy, and twice what
		// they do on average, before their link weakens.
		const usualDifference = 0.04
		p.penalties.smooth, p.penalties.rough, weakest = p.penalty(c.smooth), p.penalty(c.rough), c.smooth
		p.tracker = newTracker(p.problem)
		p.tracker.noise = float32(p.incoherent * stepNoise(modes, c.rough))
		p.tracker.tolerance = float32(usualDifference + 2*(1-p.continuity))
	}
	if p.Blocky {
		p.blocks = p.newBlocks()
	}
	p.errors = newErrorModel(p, modes)
	if p.iterative || conditionNumber(modes, p.terms, 1) > singleCondition || conditionNumber(modes, p.terms, weakest) > averagedCondition {
		p.newEngine = engines[float64](p, 8)
	} else {
		p.newEngine = engines[float32](p, 4)
	}
}

// penalty returns Q times the damping and a further scale.
func (p *plan) penalty(scale float64) *band {
	return p.precision(p.problem.Axis, p.terms, scale*p.damping, scale*p.damping)
}

// cacheLimits returns how many operators and factors to keep, for numbers of a
// given size in bytes. The factors take up to 24 MB post-stack, and 216 MB for
// three terms, since each is nine times the size.
func (p *plan) cacheLimits(bytesEach int) (operators, factors int) {
	const budget, fewest = 24 << 20, 8
	longest := p.penalties.plain.width / p.terms
	for _, w := range p.waves {
		longest = max(longest, w.length)
	}
	each := bytesEach * p.problem.Axis.N * (2*longest + p.quantum())
	return 2 * mostProfiles, max(fewest, budget/each)
}

// enclosed returns the samples that are fitted. Those near the ends of the axis
// also hold reflections from beyond it, so up to half of each margin is left out.
func enclosed(p *algos.Problem, w *wave) model.Span {
	above, below := max(0, w.first+w.length-1), max(0, -w.first)
	return model.Span{From: min(above, p.Window.From/2), To: p.Axis.N - min(below, (p.Axis.N-p.Window.To)/2)}
}

// unmuted returns the samples of a span from the first to the last at which a
// channel has a ray that is not muted.
func unmuted(c *algos.Channel, span model.Span) model.Span {
	muted := func(i int) bool {
		return c.Angles != nil && !slices.ContainsFunc(c.Angles, func(ray []float64) bool { return !math.IsNaN(ray[i]) })
	}
	for span.Len() > 0 && muted(span.From) {
		span.From++
	}
	for span.Len() > 0 && muted(span.To-1) {
		span.To--
	}
	return span
}

// system returns the forward model for one class of Vs/Vp.
func (p *plan) system(c class) *system {
	n, basis := p.problem.Axis.N, p.basis()
	s := &system{n: n, terms: p.terms, properties: p.properties()}
	for i, channel := range p.problem.Channels {
		r := response{wave: p.waves[i], noise: 1, byProperty: p.coefficients(channel, c), byUnknown: make([][3]float64, n)}
		if p.noise != nil {
			r.noise = p.noise[i]
		}
		for k, row := range r.byProperty {
			r.byUnknown[k] = basis.left(row)
		}
		s.channels = append(s.channels, r)
	}
	return s
}

// coefficients returns a channel's reflectivity for a unit step in the
// logarithm of each property, at the interface below each sample.
func (p *plan) coefficients(channel algos.Channel, c class) [][3]float64 {
	rows := slices.Repeat([][3]float64{{0.5}}, p.problem.Axis.N)
	if p.Elastic {
		for i, row := range avo.Rows(channel, p.gammas.atInterfaces(c)) {
			rows[i] = row
		}
	}
	rows[len(rows)-1] = [3]float64{}
	return rows
}

// typicalZp stands in for the background where a trend needs a level and there
// is none, in (m/s)·(g/cm³).
const typicalZp = 7000

// background returns the background of a block, in spare where it is not the
// block's own. A property that nobody gave follows its trend against Zp.
func (p *plan) background(spare *unknowns, b *algos.Block) *unknowns {
	given := p.problem.Given
	if p.problem.HasBackground && (!p.Elastic || given[model.Zs] && given[model.Rho]) {
		return (*unknowns)(&b.Background)
	}
	spare.resize(p.properties(), len(b.Bins), p.problem.Axis.N)
	trends := [3]rock.Line{{Slope: 1}, {Intercept: p.kc, Slope: p.k}, {Intercept: p.mc, Slope: p.m}}
	for j := range p.properties() {
		dst := spare[j].Data
		switch {
		case !p.problem.HasBackground:
			clear(dst)
			if model.Property(j) == model.Zs {
				shift(dst, float32(trends[j].At(math.Log(typicalZp))-math.Log(typicalZp)))
			}
		case given[j] || model.Property(j) == model.Zp:
			copy(dst, b.Background[j].Data)
		default:
			kernel.Scale(dst, float32(trends[j].Slope), b.Background[model.Zp].Data)
			shift(dst, float32(trends[j].Intercept))
		}
	}
	return spare
}

func shift(x []float32, by float32) {
	for i := range x {
		x[i] += by
	}
}

// NewWorker implements algos.Plan.
func (p *plan) NewWorker() algos.Worker { return p.newWorker() }

// Halo implements algos.Plan.
func (p *plan) Halo() int {
	if p.coupling == nil {
		return 0
	}
	if p.Blocky {
		return max(p.coupling.halo, blockyHalo)
	}
	return p.coupling.halo
}
