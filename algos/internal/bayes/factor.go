package bayes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/internal/kernel"
)

// A factor solves A u = b for the traces of one pattern. A is the matrix for
// the pattern's spans, and E the rows of G, over their noise, for its fringe.
// A trace that has some of the fringe has the matrix A + EᵀE for those rows,
// whose inverse is A⁻¹ − A⁻¹Eᵀ (I + E A⁻¹ Eᵀ)⁻¹ E A⁻¹.
type factor[F kernel.Float] struct {
	*kernel.Factor[F]
	fringe   *kernel.Matrix[F] // E
	reply    *kernel.Matrix[F] // −A⁻¹Eᵀ
	coupling *band             // I + E A⁻¹ Eᵀ
}

// factorize returns the Cholesky factor of Gᵀ N⁻¹ G + penalty for a pattern's spans.
func factorize(s *system, p *pattern, penalty *band) (*band, error) {
	a := newBand(penalty.n, max(s.width(), penalty.width))
	a.add(1, penalty)
	s.addNormal(a, p.live)
	return a, a.cholesky()
}

func newFactor[F kernel.Float](s *system, p *pattern, penalty *band) (*factor[F], error) {
	l, err := factorize(s, p, penalty)
	if err != nil {
		return nil, err
	}
	f := &factor[F]{Factor: kernel.NewFactor[F](l.n, l.width, l.at)}
	if len(p.fringe) == 0 {
		return f, nil
	}
	e := newFringe(s, p, l)
	f.coupling = e.coupling
	f.fringe = kernel.NewMatrix[F](len(p.fringe), l.n, func(k int) (int, []float64) { return e.first[k], e.rows[k] })
	row := make([]float64, len(p.fringe))
	f.reply = kernel.NewMatrix[F](l.n, len(row), func(i int) (int, []float64) {
		for k, reply := range e.replies {
			row[k] = -reply[i]
		}
		return 0, row
	})
	return f, nil
}

// A fringe is the part of a factor for its pattern's fringe, in float64.
type fringe struct {
	first    []int       // column of each row of E
	rows     [][]float64 // of E
	replies  [][]float64 // the columns of A⁻¹Eᵀ
	coupling *band       // I + E A⁻¹ Eᵀ, in full
}

// faint is the share of a reply's peak below which it counts as 0. Replies die
// away from the mute, so this spares the work on the rest of the trace.
const faint = 1e-13

func newFringe(s *system, p *pattern, l *band) *fringe {
	e := &fringe{coupling: newBand(len(p.fringe), len(p.fringe))}
	if len(p.fringe) == 0 {
		return e
	}
	for _, d := range p.fringe {
		first, row := s.row(d.channel, d.sample)
		e.first, e.rows = append(e.first, max(0, first)), append(e.rows, row[max(0, -first):min(len(row), l.n-first)])
	}
	solver, x := kernel.NewFactor[float64](l.n, l.width, l.at), make([]kernel.Row[float64], l.n)
	for from := 0; from < len(e.rows); from += kernel.Lanes {
		rows := e.rows[from:min(len(e.rows), from+kernel.Lanes)]
		clear(x)
		for lane, row := range rows {
			for i, v := range row {
				x[e.first[from+lane]+i][lane] = v
			}
		}
		solver.Solve(x)
		for lane := range rows {
			e.replies = append(e.replies, reply(x, lane))
		}
	}
	for i, row := range e.rows {
		for j, reply := range e.replies[:i+1] {
			e.coupling.values[e.coupling.index(i, j)] = kernel.Dot64(row, reply[e.first[i]:][:len(row)])
		}
		e.coupling.values[e.coupling.index(i, i)]++
	}
	return e
}

// reply returns one lane of x, without its faint values.
func reply(x []kernel.Row[float64], lane int) []float64 {
	values := make([]float64, len(x))
	for i := range x {
		values[i] = x[i][lane]
	}
	least := faint * floats.Norm(values, math.Inf(1))
	for i, v := range values {
		if math.Abs(v) < least {
			values[i] = 0
		}
	}
	return values
}

// A minor is the Cholesky factor of chosen rows and columns of a coupling. It
// keeps the rows that the next choice begins with, which under a top mute is
// all of them.
type minor struct {
	coupling *band
	chosen   []int
	factor   []float64 // the lower triangle, row by row
}

func (m *minor) row(i int) []float64 { return m.factor[i*(i+1)/2:][:i+1] }

// choose makes the factor's leading rows those for chosen, and returns how many
// of them it had already.
func (m *minor) choose(coupling *band, chosen []int) (kept int) {
	for m.coupling == coupling && kept < min(len(chosen), len(m.chosen)) && chosen[kept] == m.chosen[kept] {
		kept++
	}
	if kept == len(chosen) {
		return kept
	}
	m.coupling, m.chosen = coupling, append(m.chosen[:0], chosen...)
	size := len(chosen) * (len(chosen) + 1) / 2
	m.factor = slices.Grow(m.factor[:kept*(kept+1)/2], size)[:size]
	for i := kept; i < len(chosen); i++ {
		row := m.row(i)
		for j := range i {
			row[j] = (coupling.at(chosen[i], chosen[j]) - kernel.Dot64(row[:j], m.row(j)[:j])) / m.row(j)[j]
		}
		// A pivot of I + E A⁻¹ Eᵀ is at least 1, but for rounding.
		row[i] = math.Sqrt(max(1, coupling.at(chosen[i], chosen[i])-kernel.Dot64(row[:i], row[:i])))
	}
	return kept
}

// solve replaces x by the minor's inverse times x.
func (m *minor) solve(x []float64) {
	for i := range x {
		x[i] = (x[i] - kernel.Dot64(m.row(i)[:i], x[:i])) / m.row(i)[i]
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= m.row(i)[i]
		kernel.AddScaled64(x[:i], -x[i], m.row(i)[:i])
	}
}

// fringeOf appends the indices of the fringe that are live in a trace.
func (b batch) fringeOf(dst []int, trace int) []int {
	for k, d := range b.fringe {
		if b.block.Live[d.channel][trace].Has(d.sample) {
			dst = append(dst, k)
		}
	}
	return dst
}
