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
	f := new(Factor[F])
	for _, m := range []*Matrix[F]{&f.forward, &f.back} {
		*m = Matrix[F]{make([]run, 0, n), make([]F, 0, n*(bandwidth+1)), n}
	}
	// Substitution is x[i] = (x[i] - Σ l·x[j]) / l(i, i). Dividing beforehand
	// makes it one weighted sum of rows, x[i] among them.
	weights := make([]float64, 0, bandwidth+1)
	for i := range n {
		first, inverse := max(0, i-bandwidth), 1/l(i, i)
		weights = weights[:0]
		for j := first; j < i; j++ {
			weights = append(weights, -l(i, j)*inverse)
		}
		f.forward.add(i, first, append(weights, inverse))
	}
	for i := n - 1; i >= 0; i-- {
		inverse := 1 / l(i, i)
		weights = append(weights[:0], inverse)
		for j := i + 1; j <= min(n-1, i+bandwidth); j++ {
			weights = append(weights, -l(j, i)*inverse)
		}
		f.back.add(i, i, weights)
	}
	return f
}

// Forward replaces x by L⁻¹ x.
func (f *Factor[F]) Forward(x []Row[F]) { f.forward.apply(x, x, false) }

// Back replaces x by L⁻ᵀ x.
func (f *Factor[F]) Back(x []Row[F]) { f.back.apply(x, x, false) }

// Solve replaces x by A⁻¹ x.
func (f *Factor[F]) Solve(x []Row[F]) {
	f.Forward(x)
	f.Back(x)
}
