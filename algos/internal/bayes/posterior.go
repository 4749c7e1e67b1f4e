package bayes

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/internal/kernel"
)

// An errorModel gives the posterior covariance of the unknowns at each sample:
// scale times the diagonal blocks of (Gᵀ N⁻¹ G + scale·Q)⁻¹. Its work is put off
// until an error bar is wanted.
type errorModel struct {
	plan       *plan
	scale      float64    // the damping, less what lateral coupling gains
	left       [3]float64 // of the background's error below its cut
	penalty    func() *band
	prior      func() ([]matrix3, error)
	posteriors cache[string, *posterior]
}

// A posterior is the covariance for the traces of one pattern.
type posterior struct {
	blocks []matrix3 // by sample, before the scale
	*fringe
}

func newErrorModel(p *plan, modes []mode) *errorModel {
	e := &errorModel{plan: p, scale: p.damping, left: p.leftBelowCut(modes)}
	e.penalty = func() *band { return p.penalties.plain }
	if c := p.coupling; c != nil {
		e.scale *= c.gain
		e.penalty = sync.OnceValue(func() *band { return p.penalty(c.gain) })
	}
	e.prior = sync.OnceValues(func() ([]matrix3, error) {
		q := p.precision(p.problem.Axis, p.properties(), 1, 1)
		if err := q.cholesky(); err != nil {
			return nil, err
		}
		return diagonalBlocks(q, p.properties()), nil
	})
	_, e.posteriors.limit = p.cacheLimits(8)
	return e
}

// diagonalBlocks returns the blocks on the diagonal of the inverse of L Lᵀ.
func diagonalBlocks(l *band, terms int) []matrix3 {
	inverse, blocks := l.inverse(), make([]matrix3, l.n/terms)
	for i := range blocks {
		for j := range terms {
			for k := range terms {
				blocks[i][j][k] = inverse.at(i*terms+j, i*terms+k)
			}
		}
	}
	return blocks
}

func (e *errorModel) posterior(p *pattern) (*posterior, error) {
	return e.posteriors.get(p.key, func() (*posterior, error) {
		s := e.plan.system(p.class)
		l, err := factorize(s, p, e.penalty())
		if err != nil {
			return nil, err
		}
		return &posterior{diagonalBlocks(l, s.terms), newFringe(s, p, l)}, nil
	})
}

// A narrower takes a trace's fringe off a posterior. With M Mᵀ the minor of the
// fringe's coupling, each column of A⁻¹Eᵀ M⁻ᵀ takes its own square from the
// covariance, and depends only on the columns before it.
type narrower struct {
	minor   minor
	chosen  []int
	columns [][]float64
	blocks  []matrix3
}

// narrow returns the diagonal blocks for one trace of a batch.
func (n *narrower) narrow(p *posterior, b batch, trace, terms int) []matrix3 {
	n.chosen = b.fringeOf(n.chosen[:0], trace)
	if len(n.chosen) == 0 {
		return p.blocks
	}
	kept := n.minor.choose(p.coupling, n.chosen)
	n.columns = resized(n.columns, len(n.chosen))
	for k := kept; k < len(n.chosen); k++ {
		column, row := append(n.columns[k][:0], p.replies[n.chosen[k]]...), n.minor.row(k)
		for j := range k {
			kernel.AddScaled64(column, -row[j], n.columns[j])
		}
		floats.Scale(1/row[k], column)
		n.columns[k] = column
	}
	n.blocks = append(n.blocks[:0], p.blocks...)
	for _, column := range n.columns {
		for i := range n.blocks {
			z := column[i*terms:][:terms]
			for j, a := range z {
				for k, b := range z {
					n.blocks[i][j][k] -= a * b
				}
			}
		}
	}
	return n.blocks
}

// leftBelowCut returns, for each unknown, the share of an error in the background
// below its cut that the data leave in the result, as an RMS.
func (p *plan) leftBelowCut(modes []mode) (shares [3]float64) {
	step := p.problem.Axis.Step
	for j := range shares {
		var before, after float64
		for _, m := range modes {
			trusted := max(0, 1/p.series(step).inverseSpectrum(2*math.Pi*m.hz*step)-m.power[j])
			before, after = before+trusted, after+trusted/math.Pow(1+m.ratio(j), 2)
		}
		// A property that no well gave has its whole error in the prior.
		if p.cut[j] > 0 && before > 0 {
			shares[j] = math.Sqrt(after / before)
		}
	}
	return shares
}

// drift returns the standard deviation that the background's error below its cut
// adds to each unknown of a trace: none at a well, and the most far from all.
func (p *plan) drift(b *algos.Block, trace int) (drift [3]float64) {
	if b.WellDistance == nil || p.farError == 0 {
		return drift
	}
	for j, left := range p.errors.left {
		drift[j] = left * p.farError / p.std[0] * math.Sqrt(1-math.Exp(-float64(b.WellDistance[trace])/p.wellRange))
	}
	return drift
}
