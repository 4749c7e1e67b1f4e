package kernel

import (
	"cmp"
	"slices"
	"unsafe"
)

// A Matrix has one run of neighbouring coefficients in each row, as a banded
// matrix or a convolution has. It multiplies Lanes vectors at once, and is
// safe for concurrent use.
type Matrix[F Float] struct {
	panels        []panel
	weights       []F
	rows, columns int
	filled        int // the panels before those that have no weights
}

// panelRows is how many rows of a result are made together. They share each load
// of a source row, which leaves the arithmetic as the limit and not the cache.
const panelRows = 4

// A panel makes some rows of a result from one run of source rows. It has a
// weight for each of its rows and each source row in turn, zero where the row's
// own run does not reach. The vector loops read its fields by their place.
type panel struct {
	rows         [panelRows]int32 // a short panel repeats its last
	first, count int32            // of the source rows
	weights      int64            // where its weights start
}

// A mode is what a panel does with its sums.
type mode int

const (
	set mode = iota
	add
	// substitute adds to each sum a multiple of those before it, then sets. The
	// multiples follow the panel's weights, for rows 1, 2, 2, 3, 3 and 3.
	substitute
)

// A run is one row of a matrix, without its zero ends.
type run[F Float] struct {
	row, first   int
	coefficients []F
}

// trimmed returns the part of a row that is within the columns and not zero.
func trimmed[F Float](row, first int, coefficients []F, columns int) run[F] {
	from, to := max(0, -first), min(len(coefficients), columns-first)
	for from < to && coefficients[from] == 0 {
		from++
	}
	for from < to && coefficients[to-1] == 0 {
		to--
	}
	if from >= to {
		return run[F]{row: row, first: columns} // which sorts last
	}
	return run[F]{row, first + from, coefficients[from:to]}
}

// NewMatrix returns a matrix of the given rows and columns. For each row i in
// turn, row returns the first column of its run and the coefficients, which
// are copied. Coefficients off either edge of the matrix are dropped.
func NewMatrix[F Float](rows, columns int, row func(i int) (first int, coefficients []float64)) *Matrix[F] {
	runs := make([]run[F], rows)
	var copies []F
	for i := range runs {
		first, coefficients := row(i)
		if len(copies) < len(coefficients) {
			copies = make([]F, len(coefficients)*min(rows-i, 64))
		}
		own := copies[:len(coefficients)]
		for k, c := range coefficients {
			own[k] = F(c)
		}
		runs[i], copies = trimmed(i, first, own, columns), copies[len(own):]
	}
	return pack(runs, columns)
}

// NewFIR returns the n by n filter dst[i] = Σ taps[k]·src[i+first+k], where src
// is zero beyond its ends. That is a correlation: to convolve, reverse the taps.
func NewFIR[F Float](n, first int, taps []float64) *Matrix[F] {
	// Every panel's weights are a stretch of the same list.
	m := &Matrix[F]{weights: make([]F, (len(taps)+panelRows-1)*panelRows), rows: n, columns: n}
	for r := range panelRows {
		for k, tap := range taps {
			m.weights[(k+r)*panelRows+r] = F(tap)
		}
	}
	whole := n - n%panelRows
	for i := 0; i < whole; i += panelRows {
		p := panel{rows: [panelRows]int32{int32(i), int32(i + 1), int32(i + 2), int32(i + 3)}}
		if from, to := max(0, i+first), min(n, i+first+len(taps)+panelRows-1); from < to {
			p.first, p.count, p.weights = int32(from), int32(to-from), int64((from-i-first)*panelRows)
		}
		m.panels = append(m.panels, p)
	}
	var rest []run[F]
	for i := whole; i < n; i++ {
		own := make([]F, len(taps))
		for k, tap := range taps {
			own[k] = F(tap)
		}
		rest = append(rest, trimmed(i, i+first, own, n))
	}
	if rest != nil {
		m.addPanel(rest)
	}
	m.filled = len(m.panels)
	return m
}

// pack puts rows that start near each other into panels.
func pack[F Float](runs []run[F], columns int) *Matrix[F] {
	slices.SortStableFunc(runs, func(a, b run[F]) int { return cmp.Compare(a.first, b.first) })
	size := 0
	for group := range slices.Chunk(runs, panelRows) {
		from, to := extent(group)
		size += panelRows * (to - from)
	}
	m := &Matrix[F]{weights: make([]F, 0, size), rows: len(runs), columns: columns}
	for group := range slices.Chunk(runs, panelRows) {
		if m.addPanel(group); len(group[0].coefficients) > 0 {
			m.filled = len(m.panels)
		}
	}
	return m
}

// extent returns the columns that some runs cover.
func extent[F Float](runs []run[F]) (from, to int) {
	for _, r := range runs {
		if end := r.first + len(r.coefficients); end > r.first && to == 0 {
			from, to = r.first, end
		} else if end > r.first {
			from, to = min(from, r.first), max(to, end)
		}
	}
	return from, to
}

// addPanel appends a panel for one to panelRows runs.
func (m *Matrix[F]) addPanel(runs []run[F]) {
	from, to := extent(runs)
	p := panel{first: int32(from), count: int32(to - from), weights: int64(len(m.weights))}
	m.weights = append(m.weights, make([]F, panelRows*(to-from))...)
	weights := m.weights[p.weights:]
	for r := range p.rows {
		own := runs[min(r, len(runs)-1)]
		p.rows[r] = int32(own.row)
		for k, c := range own.coefficients {
			weights[(own.first-from+k)*panelRows+r] = c
		}
	}
	m.panels = append(m.panels, p)
}

// Mul sets dst to m times src. They must not overlap, and src must be finite.
func (m *Matrix[F]) Mul(dst, src []Row[F]) { m.apply(m.panels, dst, src, set) }

// MulAdd adds m times src to dst. They must not overlap, and src must be finite.
func (m *Matrix[F]) MulAdd(dst, src []Row[F]) { m.apply(m.panels[:m.filled], dst, src, add) }

// apply does the panels in order. Each is stored before the next is begun, so
// with dst the same as src it is a recurrence.
func (m *Matrix[F]) apply(panels []panel, dst, src []Row[F], how mode) {
	if len(dst) != m.rows || len(src) != m.columns {
		panic("kernel: the rows do not fit the matrix")
	}
	if !useAVX2 || len(panels) == 0 {
		for _, p := range panels {
			applyPlain(p, dst, src, m.weights[p.weights:], how)
		}
		return
	}
	to, from, weights := unsafe.SliceData(Flat(dst)), unsafe.SliceData(Flat(src)), unsafe.SliceData(m.weights)
	list, n := &panels[0].rows[0], len(panels)
	switch single := isSingle[F](); {
	case single && useAVX512:
		panels32AVX512(as[float32](to), as[float32](from), as[float32](weights), list, n, int(how))
	case single:
		panels32AVX2(as[float32](to), as[float32](from), as[float32](weights), list, n, int(how))
	case useAVX512:
		panels64AVX512(as[float64](to), as[float64](from), as[float64](weights), list, n, int(how))
	default:
		panels64AVX2(as[float64](to), as[float64](from), as[float64](weights), list, n, int(how))
	}
}

// applyPlain does a panel two lanes at a time, whose eight sums fit in registers.
func applyPlain[F Float](p panel, dst, src []Row[F], weights []F, how mode) {
	rows := src[p.first:][:p.count]
	r0, r1, r2, r3 := &dst[p.rows[0]], &dst[p.rows[1]], &dst[p.rows[2]], &dst[p.rows[3]]
	for a := 0; a < Lanes-1; a += 2 {
		b := a + 1
		var a0, a1, a2, a3, b0, b1, b2, b3 F
		if how == add {
			a0, a1, a2, a3, b0, b1, b2, b3 = r0[a], r1[a], r2[a], r3[a], r0[b], r1[b], r2[b], r3[b]
		}
		w := weights
		for k := range rows {
			x, y, c := rows[k][a], rows[k][b], (*[panelRows]F)(w)
			a0, b0 = a0+c[0]*x, b0+c[0]*y
			a1, b1 = a1+c[1]*x, b1+c[1]*y
			a2, b2 = a2+c[2]*x, b2+c[2]*y
			a3, b3 = a3+c[3]*x, b3+c[3]*y
			w = w[panelRows:]
		}
		if how == substitute {
			a1, b1 = a1+w[0]*a0, b1+w[0]*b0
			a2, b2 = a2+w[1]*a0+w[2]*a1, b2+w[1]*b0+w[2]*b1
			a3, b3 = a3+w[3]*a0+w[4]*a1+w[5]*a2, b3+w[3]*b0+w[4]*b1+w[5]*b2
		}
		r0[a], r1[a], r2[a], r3[a], r0[b], r1[b], r2[b], r3[b] = a0, a1, a2, a3, b0, b1, b2, b3
	}
}
