package bayes

import (
	"errors"
	"math"
	"slices"

	"invertty/internal/kernel"
)

// A band holds the lower triangle of a banded matrix, row by row: a symmetric
// matrix, or its Cholesky factor.
type band struct {
	n, width int // width is the number of diagonals below the main one
	values   []float64
}

func newBand(n, width int) *band {
	width = min(width, n-1)
	return &band{n, width, make([]float64, n*(width+1))}
}

// index returns where entry (i, j) is kept, for i-width <= j <= i.
func (b *band) index(i, j int) int { return i*b.width + b.width + j }

// at returns entry (i, j) of the symmetric matrix, which must be in the band.
func (b *band) at(i, j int) float64 { return b.values[b.index(max(i, j), min(i, j))] }

// row returns columns from to to-1 of row i.
func (b *band) row(i, from, to int) []float64 { return b.values[b.index(i, from):b.index(i, to)] }

// first returns the first column of row i.
func (b *band) first(i int) int { return max(0, i-b.width) }

// add adds weight times c, which is no wider.
func (b *band) add(weight float64, c *band) {
	for i := range b.n {
		kernel.AddScaled64(b.row(i, c.first(i), i+1), weight, c.row(i, c.first(i), i+1))
	}
}

var errSingular = errors.New("the inversion's equations are singular: raise damping or noise, or lower prior_std")

// cholesky replaces the matrix by its lower Cholesky factor.
func (b *band) cholesky() error {
	// It goes by columns, since the sums for one column do not wait for each other.
	for j := range b.n {
		upper := b.row(j, b.first(j), j)
		pivot := b.at(j, j) - kernel.Dot64(upper, upper)
		if !(pivot > 0) || math.IsInf(pivot, 0) {
			return errSingular
		}
		b.values[b.index(j, j)] = math.Sqrt(pivot)
		scale := 1 / math.Sqrt(pivot)
		for i := j + 1; i <= min(b.n-1, j+b.width); i++ {
			row := b.row(i, b.first(i), j+1)
			last := len(row) - 1
			row[last] = (row[last] - kernel.Dot64(row[:last], upper[len(upper)-last:])) * scale
		}
	}
	return nil
}

// inverse returns, for a Cholesky factor, the entries of the matrix's inverse
// that lie in the band. They follow from each other, bottom row first, without
// the rest of the inverse (Takahashi's recurrence).
func (b *band) inverse() *band {
	z := newBand(b.n, b.width)
	columns, products := make([]float64, b.width), make([]float64, b.width)
	for i := b.n - 1; i >= 0; i-- {
		below := min(b.width, b.n-1-i)
		column, product := columns[:below], products[:below]
		for k := range below {
			column[k] = b.at(i+1+k, i)
			row := z.row(i+1+k, i+1, i+2+k)
			product[k] = kernel.Dot64(row, column[:k+1])
			kernel.AddScaled64(product[:k], column[k], row[:k])
		}
		scale := 1 / b.at(i, i)
		for k, sum := range product {
			z.values[z.index(i+1+k, i)] = -sum * scale
		}
		z.values[z.index(i, i)] = scale * scale * (1 + kernel.Dot64(column, product))
	}
	return z
}

// symmetric returns the whole symmetric matrix, ready to multiply lanes.
func symmetric[F kernel.Float](b *band) *kernel.Matrix[F] {
	var row []float64
	return kernel.NewMatrix[F](b.n, b.n, func(i int) (int, []float64) {
		row = slices.Grow(row[:0], 2*b.width+1)
		for j := b.first(i); j <= min(b.n-1, i+b.width); j++ {
			row = append(row, b.at(i, j))
		}
		return b.first(i), row
	})
}
