package kernel

import (
	"math/rand/v2"
	"testing"
)

// onEachPath runs a test with the plain loops and, where they exist, the vector ones.
func onEachPath[T interface{ Run(string, func(T)) bool }](t T, test func(T)) {
	avx2, avx512 := useAVX2, useAVX512
	defer func() { useAVX2, useAVX512 = avx2, avx512 }()
	useAVX2, useAVX512 = false, false
	t.Run("plain", test)
	if useAVX2 = avx2; avx2 {
		t.Run("avx2", test)
	}
	if useAVX512 = avx512; avx2 && avx512 {
		t.Run("avx512", test)
	}
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func noise[F Float](r *rand.Rand, n int) []F {
	x := make([]F, n)
	for i := range x {
		x[i] = F(r.NormFloat64())
	}
	return x
}

func noiseRows[F Float](r *rand.Rand, n int) []Row[F] {
	rows := make([]Row[F], n)
	copy(Flat(rows), noise[F](r, n*Lanes))
	return rows
}

func wantPanic(t *testing.T, what string, f func()) {
	t.Helper()
	defer func() {
		if recover() == nil {
			t.Errorf("%s did not panic", what)
		}
	}()
	f()
}

// The vector loops check no bounds, so their callers must.
func TestShortSlicesPanic(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		long, short, rows := make([]float32, 16), make([]float32, 8), make([]Row[float32], 8)
		wantPanic(t, "Axpy", func() { Axpy(long, 1, long, short) })
		wantPanic(t, "Exp", func() { Exp(long, short) })
		wantPanic(t, "DecodeIBM", func() { DecodeIBM(long, make([]byte, 63, 64), false) })
		wantPanic(t, "EncodeIEEE", func() { EncodeIEEE(make([]byte, 63, 64), long) })
		wantPanic(t, "ToLanes", func() { ToLanes(rows, 2, long, 8) })
		wantPanic(t, "Mul", func() { NewFIR[float32](9, 0, []float64{1}).Mul(rows, rows) })
	})
}

func TestLoopsDoNotAllocate(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		x, rows := noise[float32](seeded(), 21*Lanes), make([]Row[float64], 21)
		f := NewFactor[float64](21, 0, func(int, int) float64 { return 2 })
		allocations := testing.AllocsPerRun(3, func() {
			ToLanes(rows, 1, x, 21)
			f.Solve(rows)
			FromLanes(x, 21, rows, 1)
			Exp(x[:21], x)
			Log(x[:21], x)
			Dot(x, x)
		})
		if allocations != 0 {
			t.Errorf("%v allocations, want none", allocations)
		}
	})
}
