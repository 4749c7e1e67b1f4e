package kernel

// A Factor is the lower Cholesky factor L of a banded matrix A = L Lᵀ, laid out
// to solve for Lanes right-hand sides at once. It is safe for concurrent use.
// In float32, a solve loses about 1e-7 times the condition number of A.
type Factor[F Float] struct {
	forward, back Matrix[F]
}

// NewFactor copies an n by n factor that has the given number of diagonals
// below its main one. It calls l(i, j) only for i-bandwidth <= j <= i.
func NewFactor[F Float](n, bandwidth int, l func(i, j int) float64) *Factor[F] {
	return &Factor[F]{
		forward: sweep[F](n, bandwidth, 1, l),
		back:    sweep[F](n, bandwidth, -1, func(i, j int) float64 { return l(j, i) }),
	}
}

// sweep returns the substitution for a triangular matrix t, downwards if
// direction is 1 and upwards if it is -1. Each row is x[i] = (x[i] - Σ t·x[j]) / t(i, i).
// Dividing beforehand makes that one weighted sum of rows, x[i] among them.
func sweep[F Float](n, bandwidth, direction int, t func(i, j int) float64) Matrix[F] {
	const multiples = panelRows * (panelRows - 1) / 2
	bandwidth = min(bandwidth, n)
	count := (n + panelRows - 1) / panelRows
	m := Matrix[F]{make([]panel, 0, count), make([]F, 0, count*((bandwidth+panelRows)*panelRows+multiples)), n, n, count}
	row := func(step int) int { return direction*step + (1-direction)/2*(n-1) }
	for done := 0; done < n; done += panelRows {
		oldest, last := max(0, done-bandwidth), min(n, done+panelRows)-1
		p := panel{first: int32(min(row(oldest), row(last))), count: int32(last - oldest + 1), weights: int64(len(m.weights))}
		m.weights = m.weights[:len(m.weights)+int(p.count)*panelRows+multiples]
		weights, within := m.weights[p.weights:], m.weights[len(m.weights)-multiples:]
		for r := range panelRows {
			step := min(done+r, last)
			i := row(step)
			inverse := 1 / t(i, i)
			p.rows[r], weights[(i-int(p.first))*panelRows+r] = int32(i), F(inverse)
			for earlier := max(0, step-bandwidth); earlier < step; earlier++ {
				// The panel's own rows are not stored yet, so their sums stand in.
				if j := row(earlier); earlier < done {
					weights[(j-int(p.first))*panelRows+r] = F(-t(i, j) * inverse)
				} else {
					within[r*(r-1)/2+earlier-done] = F(-t(i, j) * inverse)
				}
			}
		}
		m.panels = append(m.panels, p)
	}
	return m
}

// Forward replaces x by L⁻¹ x.
func (f *Factor[F]) Forward(x []Row[F]) { f.forward.apply(f.forward.panels, x, x, substitute) }

// Back replaces x by L⁻ᵀ x.
func (f *Factor[F]) Back(x []Row[F]) { f.back.apply(f.back.panels, x, x, substitute) }

// Solve replaces x by A⁻¹ x.
func (f *Factor[F]) Solve(x []Row[F]) {
	f.Forward(x)
	f.Back(x)
}
