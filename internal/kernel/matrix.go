package kernel

import "unsafe"

// A Matrix has one run of neighbouring coefficients in each row, as a banded
// matrix or a convolution has. It multiplies Lanes vectors at once, and is
// safe for concurrent use.
type Matrix[F Float] struct {
	runs    []run
	weights []F
	columns int
}

// A run makes one row of a result: a weighted sum of neighbouring source rows.
// The vector loops read its fields by their place.
type run struct {
	row          int32 // of the result
	first, count int32 // of the source rows
	weights      int32 // where its weights start
}

// NewMatrix returns a matrix of the given rows and columns. For each row i in
// turn, row returns the first column of its run and the coefficients, which
// are copied. Coefficients off either edge of the matrix are dropped.
func NewMatrix[F Float](rows, columns int, row func(i int) (first int, coefficients []float64)) *Matrix[F] {
	m := &Matrix[F]{runs: make([]run, 0, rows), columns: columns}
	for i := range rows {
		first, coefficients := row(i)
		m.add(i, first, coefficients)
	}
	return m
}

// add appends the run of one row, less its zero ends.
func (m *Matrix[F]) add(row, first int, coefficients []float64) {
	from, to := max(0, -first), min(len(coefficients), m.columns-first)
	for from < to && coefficients[from] == 0 {
		from++
	}
	for from < to && coefficients[to-1] == 0 {
		to--
	}
	if from >= to {
		m.runs = append(m.runs, run{row: int32(row)})
		return
	}
	m.runs = append(m.runs, run{int32(row), int32(first + from), int32(to - from), int32(len(m.weights))})
	for _, c := range coefficients[from:to] {
		m.weights = append(m.weights, F(c))
	}
}

// NewFIR returns the n by n filter dst[i] = Σ taps[k]·src[i+first+k], where src
// is zero beyond its ends. That is a correlation: to convolve, reverse the taps.
func NewFIR[F Float](n, first int, taps []float64) *Matrix[F] {
	m := &Matrix[F]{runs: make([]run, n), weights: make([]F, len(taps)), columns: n}
	for k, tap := range taps {
		m.weights[k] = F(tap)
	}
	for i := range m.runs {
		m.runs[i].row = int32(i)
		if from, to := max(0, i+first), min(n, i+first+len(taps)); from < to {
			m.runs[i] = run{int32(i), int32(from), int32(to - from), int32(from - i - first)}
		}
	}
	return m
}

// Mul sets dst to m times src. They must not overlap.
func (m *Matrix[F]) Mul(dst, src []Row[F]) { m.apply(dst, src, false) }

// MulAdd adds m times src to dst. They must not overlap.
func (m *Matrix[F]) MulAdd(dst, src []Row[F]) { m.apply(dst, src, true) }

// apply makes the rows of dst in the order of the runs. Each is stored before
// the next is begun, so with dst the same as src it is a recurrence.
func (m *Matrix[F]) apply(dst, src []Row[F], add bool) {
	if len(dst) != len(m.runs) || len(src) != m.columns {
		panic("kernel: the rows do not fit the matrix")
	}
	if !useAVX2 || len(dst) == 0 {
		m.applyPlain(dst, src, add)
		return
	}
	to, from, weights := unsafe.SliceData(Flat(dst)), unsafe.SliceData(Flat(src)), unsafe.SliceData(m.weights)
	if isSingle[F]() {
		sumRuns32(as[float32](to), as[float32](from), as[float32](weights), &m.runs[0].row, len(dst), add)
		return
	}
	sumRuns64(as[float64](to), as[float64](from), as[float64](weights), &m.runs[0].row, len(dst), add)
}

func (m *Matrix[F]) applyPlain(dst, src []Row[F], add bool) {
	for _, r := range m.runs {
		weights, rows := m.weights[r.weights:][:r.count], src[r.first:][:r.count]
		for lane := 0; lane < Lanes; lane += 8 {
			sum := (*[8]F)(dst[r.row][lane:])
			var s0, s1, s2, s3, s4, s5, s6, s7 F
			if add {
				s0, s1, s2, s3, s4, s5, s6, s7 = sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
			}
			for k, w := range weights {
				x := (*[8]F)(rows[k][lane:])
				s0, s1, s2, s3 = s0+w*x[0], s1+w*x[1], s2+w*x[2], s3+w*x[3]
				s4, s5, s6, s7 = s4+w*x[4], s5+w*x[5], s6+w*x[6], s7+w*x[7]
			}
			*sum = [8]F{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}
