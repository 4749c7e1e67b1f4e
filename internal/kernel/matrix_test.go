package kernel

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestTransposesPutEverySampleInItsPlace(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		checkTransposes[float32](t)
		checkTransposes[float64](t)
	})
}

func checkTransposes[F Float](t *testing.T) {
	r := seeded()
	for range 200 {
		count, samples, step := r.IntN(Lanes+1), 1+r.IntN(40), 1+r.IntN(3)
		traces, rows := noise[float32](r, count*samples), noiseRows[F](r, (samples-1)*step+1)
		want := slices.Clone(rows)
		for j := range samples {
			want[j*step] = Row[F]{}
			for k := range count {
				want[j*step][k] = F(traces[k*samples+j])
			}
		}
		ToLanes(rows, step, traces, samples)
		back := make([]float32, len(traces))
		FromLanes(back, samples, rows, step)
		if !slices.Equal(rows, want) || !slices.Equal(back, traces) {
			t.Fatalf("%d traces of %d samples, step %d: a sample is out of place", count, samples, step)
		}
	}
}

func dense[F Float](rows []Row[F]) *mat.Dense {
	m := mat.NewDense(len(rows), Lanes, nil)
	m.Apply(func(i, j int, _ float64) float64 { return float64(rows[i][j]) }, m)
	return m
}

// checkNear holds float32 to 3e-6 of the size of the answer, so that the two
// paths agree to 1e-5.
func checkNear[F Float](t *testing.T, what string, got []Row[F], want *mat.Dense) {
	t.Helper()
	tolerance := 1e-13
	if isSingle[F]() {
		tolerance = 3e-6
	}
	var difference mat.Dense
	difference.Sub(dense(got), want)
	if e, size := difference.Norm(2), want.Norm(2); !(e <= tolerance*size) {
		t.Fatalf("%s in %T: error %g in %g", what, F(0), e, size)
	}
}

func TestProductsMatchDenseMatrices(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		checkProducts[float32](t)
		checkProducts[float64](t)
	})
}

func checkProducts[F Float](t *testing.T) {
	r := seeded()
	place := func(a *mat.Dense, i, first int, coefficients []float64) {
		for k, c := range coefficients {
			if j := first + k; 0 <= j && j < a.RawMatrix().Cols {
				a.Set(i, j, c)
			}
		}
	}
	for range 50 {
		rows, columns := 1+r.IntN(40), 1+r.IntN(40)
		a := mat.NewDense(rows, columns, nil)
		m := NewMatrix[F](rows, columns, func(i int) (int, []float64) {
			first, coefficients := r.IntN(60)-15, append(noise[float64](r, r.IntN(20)), 0)
			place(a, i, first, coefficients)
			return first, coefficients
		})
		src, dst := noiseRows[F](r, columns), noiseRows[F](r, rows)
		var want mat.Dense
		want.Mul(a, dense(src))
		m.Mul(dst, src)
		checkNear(t, "Mul", dst, &want)
		want.Scale(2, &want)
		m.MulAdd(dst, src)
		checkNear(t, "MulAdd", dst, &want)

		first, taps := r.IntN(30)-20, noise[float64](r, 1+r.IntN(30))
		a, dst = mat.NewDense(columns, columns, nil), noiseRows[F](r, columns)
		for i := range columns {
			place(a, i, i+first, taps)
		}
		want.Reset()
		want.Mul(a, dense(src))
		NewFIR[F](columns, first, taps).Mul(dst, src)
		checkNear(t, "the filter", dst, &want)
	}
}

// decaying is the factor of a well-conditioned matrix.
func decaying(i, j int) float64 {
	return math.Cos(float64(i*(i-j))) * math.Pow(0.4, float64(i-j)) * (2 + math.Sin(float64(j)))
}

func TestSolveRecoversTheAnswer(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		checkSolve[float32](t)
		checkSolve[float64](t)
	})
}

func checkSolve[F Float](t *testing.T) {
	r := seeded()
	for range 30 {
		n, bandwidth := 1+r.IntN(80), r.IntN(30)
		l := mat.NewDense(n, n, nil)
		for i := range n {
			for j := max(0, i-bandwidth); j <= i; j++ {
				l.Set(i, j, decaying(i, j))
			}
		}
		answer := dense(noiseRows[F](r, n))
		var b mat.Dense
		b.Product(l, l.T(), answer)
		x := make([]Row[F], n)
		for i, v := range b.RawMatrix().Data {
			Flat(x)[i] = F(v)
		}
		NewFactor[F](n, bandwidth, l.At).Solve(x)
		checkNear(t, "Solve", x, answer)
	}
}

func TestEveryLaneGivesTheSameBits(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		x := make([]Row[float32], 50)
		for i, v := range noise[float32](seeded(), len(x)) {
			copy(x[i][:], slices.Repeat([]float32{v}, Lanes))
		}
		NewFactor[float32](len(x), 9, decaying).Solve(x)
		for i, row := range x {
			if len(slices.Compact(row[:])) != 1 {
				t.Fatalf("the lanes of row %d differ", i)
			}
		}
	})
}

// Shards may run on nodes with either kind of register, and must agree.
func TestAVX512GivesTheBitsOfAVX2(t *testing.T) {
	if !useAVX2 || !useAVX512 {
		t.Skip("this processor lacks one of them")
	}
	defer func() { useAVX512 = true }()
	if !sameOnBoth[float32]() || !sameOnBoth[float64]() {
		t.Error("the results differ")
	}
}

func sameOnBoth[F Float]() bool {
	var results [2][]Row[F]
	for i := range results {
		useAVX512 = i == 1
		x := noiseRows[F](seeded(), 101)
		NewFactor[F](len(x), 17, decaying).Solve(x)
		results[i] = slices.Clone(x)
		NewFIR[F](len(x), -4, noise[float64](seeded(), 9)).MulAdd(results[i], x)
	}
	return slices.Equal(results[0], results[1])
}

func TestSweepsFlushDenormalsAndRestoreTheMode(t *testing.T) {
	if !useAVX2 {
		t.Skip("only the vector loops flush")
	}
	x := make([]Row[float32], 200)
	x[0][0] = 1
	NewFactor[float32](len(x), 1, func(i, j int) float64 { return 1 - 1.5*float64(i-j) }).Forward(x)
	if x[126][0] != 0x1p-126 || x[127][0] != 0 {
		t.Errorf("halving gave %g then %g, want the least normal number then 0", x[126][0], x[127][0])
	}
	if x[126][0]/2 == 0 {
		t.Error("denormals are still flushed after the sweep")
	}
}

func benchmarkSolve[F Float](b *testing.B) {
	const n, bandwidth = 1000, 60
	f, rhs := NewFactor[F](n, bandwidth, decaying), noiseRows[F](seeded(), n)
	x := make([]Row[F], n)
	for b.Loop() {
		copy(x, rhs)
		f.Solve(x)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*Lanes), "ns/trace")
}

func BenchmarkSolve32(b *testing.B) { onEachPath(b, benchmarkSolve[float32]) }
func BenchmarkSolve64(b *testing.B) { onEachPath(b, benchmarkSolve[float64]) }

func BenchmarkTransposes(b *testing.B) {
	onEachPath(b, func(b *testing.B) {
		traces, rows := noise[float32](seeded(), 1000*Lanes), make([]Row[float32], 1000)
		b.SetBytes(int64(4 * len(traces)))
		for b.Loop() {
			ToLanes(rows, 1, traces, len(rows))
			FromLanes(traces, len(rows), rows, 1)
		}
	})
}
