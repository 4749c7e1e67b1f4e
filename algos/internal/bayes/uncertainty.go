package bayes

import (
	"context"
	"math"
	"math/rand/v2"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
)

// A quantity is a product of powers of Zp, Zs and ρ. Its logarithm is Gaussian.
type quantity struct {
	powers [3]float64
	// The names of its outputs.
	p10, p90, std, resolved, realisation string
}

func newQuantity(name string, powers [3]float64) quantity {
	return quantity{powers, name + "-p10", name + "-p90", name + "-std", name + "-resolved", name + "-realisation"}
}

var allQuantities = []quantity{
	newQuantity("zp", [3]float64{1, 0, 0}),
	newQuantity("zs", [3]float64{0, 1, 0}),
	newQuantity("rho", [3]float64{0, 0, 1}),
	newQuantity("vp", [3]float64{1, 0, -1}),
	newQuantity("vs", [3]float64{0, 1, -1}),
	newQuantity("vpvs", [3]float64{1, -1, 0}),
}

// quantities returns those that have error bars. A blocky answer is not Gaussian.
func (inv Inversion) quantities() []quantity {
	switch {
	case inv.Blocky:
		return nil
	case inv.Elastic:
		return allQuantities
	}
	return allQuantities[:1]
}

// decile is how many standard deviations P90 lies above the median.
const decile = 1.2815515655446004

// bars is the workspace of the error bars.
type bars struct {
	narrower
	wanted     []wantedBars
	ln, spread []float32
	source     rand.PCG
	random     *rand.Rand
}

// wantedBars are the outputs of one quantity, each nil unless it is wanted.
type wantedBars struct {
	*quantity
	weights                      [3]float64 // of the unknowns in its logarithm
	low, high, deviation, shared *model.Traces
}

// addUncertainty fills the wanted error bars and realisations, given r.Ln.
func (w *worker) addUncertainty(ctx context.Context, r *algos.Result, b *algos.Block) error {
	count, n, quantities := len(b.Bins), w.problem.Axis.N, w.quantities()
	w.bars.wanted = w.bars.wanted[:0]
	draw := false
	for i := range quantities {
		q := &quantities[i]
		if draw = draw || r.Wants(q.realisation); r.Wants(q.p10, q.p90, q.std, q.resolved) {
			w.bars.wanted = append(w.bars.wanted, wantedBars{q, w.basis().left(q.powers),
				r.Output(q.p10, count, n), r.Output(q.p90, count, n), r.Output(q.std, count, n), r.Output(q.resolved, count, n)})
		}
	}
	if len(w.bars.wanted) > 0 {
		if err := each(ctx, w.batches, func(b batch) error { return w.addBars(b, (*unknowns)(&r.Ln)) }); err != nil {
			return err
		}
	}
	if draw {
		return w.addRealisations(ctx, r, b)
	}
	return nil
}

func (w *worker) addBars(b batch, ln *unknowns) error {
	prior, err := w.errors.prior()
	if err != nil {
		return err
	}
	posterior, err := w.errors.posterior(b.pattern)
	if err != nil {
		return err
	}
	n := w.problem.Axis.N
	w.bars.ln, w.bars.spread = resized(w.bars.ln, n), resized(w.bars.spread, n)
	for _, trace := range b.traces {
		blocks, drift := w.bars.narrow(posterior, b, trace, w.terms), w.drift(b.block, trace)
		for _, q := range w.bars.wanted {
			for i := range blocks {
				_, after, far := w.variances(q.weights, &prior[i], &blocks[i], drift)
				w.bars.spread[i] = float32(math.Sqrt(w.errorScale*w.errorScale*max(0, after) + far))
				if q.shared != nil {
					before, after, far := w.variances(q.ownWeights(), &prior[i], &blocks[i], drift)
					q.shared.Trace(trace)[i] = float32(max(0, before-after) / (before + far))
				}
			}
			w.logarithm(w.bars.ln, q.powers, ln, trace)
			q.fill(trace, w.bars.ln, w.bars.spread)
		}
	}
	return nil
}

// variances returns those of a weighted sum of the unknowns at one sample:
// before the data, after them, and from the background's drift away from wells.
func (w *worker) variances(weights [3]float64, prior, posterior *matrix3, drift [3]float64) (before, after, far float64) {
	for j, weight := range weights[:w.properties()] {
		before += weight * weight * prior[j][j]
		far += weight * weight * drift[j] * drift[j]
		if j < w.terms {
			after += w.errors.scale * weight * dot3(posterior[j], weights)
		} else {
			after += weight * weight * prior[j][j] // it is not solved for
		}
	}
	return before, after, far
}

// ownWeights returns the part of a quantity whose resolution is reported. For
// Zs and density that is their own unknown: their trends would otherwise lend
// them Zp's resolution, even from data that say nothing of them.
func (q wantedBars) ownWeights() [3]float64 {
	if q.powers == [3]float64{0, 1, 0} || q.powers == [3]float64{0, 0, 1} {
		return q.powers
	}
	return q.weights
}

// logarithm sets dst to one trace of the logarithm of a product of powers.
func (w *worker) logarithm(dst []float32, powers [3]float64, ln *unknowns, trace int) {
	clear(dst)
	for j, power := range powers {
		if power != 0 {
			kernel.Axpy(dst, float32(power), ln[j].Trace(trace), dst)
		}
	}
}

// fill writes one trace of the bars, from the logarithm and its spread.
func (q wantedBars) fill(trace int, ln, spread []float32) {
	for i, bound := range [2]*model.Traces{q.low, q.high} {
		if bound != nil {
			dst := bound.Trace(trace)
			kernel.Axpy(dst, decile*float32(2*i-1), spread, ln)
			kernel.Exp(dst, dst)
		}
	}
	if q.deviation != nil {
		dst := q.deviation.Trace(trace)
		kernel.Exp(dst, ln)
		for i, s := range spread {
			// A lognormal's deviation over its median is √(e^2v − e^v) for v = s².
			v := s * s
			dst[i] *= s * (1 + v*(3.0/4+v*29/96))
		}
	}
}

// addRealisations fills the wanted quantities of one draw from the posterior.
func (w *worker) addRealisations(ctx context.Context, r *algos.Result, b *algos.Block) error {
	count, n, u := len(b.Bins), w.problem.Axis.N, &w.scratch
	u.resize(w.terms, count, n)
	normals := func(trace int) *rand.Rand { return w.normals(b.Bins[trace], 0) }
	if err := each(ctx, w.batches, func(b batch) error { return w.engine.draw(b, w.errors.penalty(), u, normals) }); err != nil {
		return err
	}
	for j := range w.terms {
		kernel.Scale(u[j].Data, float32(w.errorScale*math.Sqrt(w.errors.scale)), u[j].Data)
		for trace, bin := range b.Bins {
			if drift := w.drift(b, trace)[j]; drift > 0 {
				addSlowNoise(u[j].Trace(trace), drift, w.problem.HighCut*w.problem.Axis.Step, w.normals(bin, 1+j))
			}
		}
	}
	w.expand(u, (*unknowns)(&r.Ln))
	for _, q := range w.quantities() {
		if out := r.Output(q.realisation, count, n); out != nil {
			for trace := range count {
				w.logarithm(out.Trace(trace), q.powers, u, trace)
			}
			kernel.Exp(out.Data, out.Data)
		}
	}
	return nil
}

// normals returns one of a bin's streams of random numbers, which depends on
// nothing but the bin and the seed.
func (w *worker) normals(bin model.Bin, stream int) *rand.Rand {
	if w.bars.random == nil {
		w.bars.random = rand.New(&w.bars.source)
	}
	// Seeds that differ in a few bits start alike, so they are stirred first.
	w.bars.source.Seed(w.seed<<2|uint64(stream), uint64(uint32(bin.Inline))<<32|uint64(uint32(bin.Crossline)))
	w.bars.source.Seed(w.bars.source.Uint64(), w.bars.source.Uint64())
	return w.bars.random
}

// addSlowNoise adds noise of a given deviation that lies below a cut, in cycles a
// sample: white noise through two equal first-order filters.
func addSlowNoise(x []float32, deviation, cut float64, random *rand.Rand) {
	a := math.Exp(-2 * math.Pi * max(cut, 1/float64(len(x))))
	scale := deviation * math.Sqrt(math.Pow(1-a*a, 3)/(1+a*a))
	var once, twice float64
	for i := -int(6 / (1 - a)); i < len(x); i++ {
		once = a*once + random.NormFloat64()
		if twice = a*twice + once; i >= 0 {
			x[i] += float32(scale * twice)
		}
	}
}
