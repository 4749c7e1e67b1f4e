package kernel

import (
	"math"
	"testing"
)

func TestFollowReadsACubicExactly(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		curve := func(i float64) float64 { x := i / 100; return 1 + x - x*x + x*x*x/2 }
		mixes := []Mix{{0, 1, 0}, {0.5, 2, 0.25}, {-1, 1, -7.6}, {1, -1, 48}, {0, 1, 1e9}, {0, 1, float32(math.NaN())}}
		held := []float64{0, 0.25, -7.6, 48, farthest, -farthest}
		own, other := make([]float32, Cell*len(mixes)), make([]float32, Cell*len(mixes)+2*Margin)
		for i := range other {
			other[i], own[i%len(own)] = float32(curve(float64(i-Margin))), float32(i%len(own))/10
		}
		Follow(own, own, other, mixes)
		for i, got := range own {
			m := mixes[i/Cell]
			if want := float64(m.Own)*float64(i)/10 + float64(m.Other)*curve(float64(i)+held[i/Cell]); !(math.Abs(float64(got)-want) < 1e-5) {
				t.Fatalf("sample %d is %g, want %g", i, got, want)
			}
		}
	})
}

func TestMatchSumsEachCell(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		const stride = 3
		random, lags := seeded(), []int32{0, -90, 90, 5}
		sums, x, other := make([]float32, Cell*len(lags)), make([]float32, Cell*len(lags)), make([]float32, Cell*len(lags)+2*Margin)
		for i := range other {
			other[i], x[i%len(x)] = random.Float32(), random.Float32()
		}
		Match(sums, x, other, lags, stride)
		for cell, lag := range lags {
			own := x[cell*Cell:][:Cell]
			at := func(k int) []float32 { return other[Margin+cell*Cell+int(lag)+k*stride:][:Cell] }
			for k, want := range []float64{Dot(own, at(-2)), Dot(own, at(-1)), Dot(own, at(0)), Dot(own, at(1)), Dot(own, at(2)), Dot(own, own), Dot(at(0), at(0)), 0} {
				if got := sums[cell*Cell+k]; math.Abs(float64(got)-want) > 1e-5 {
					t.Errorf("cell %d, sum %d is %g, want %g", cell, k, got, want)
				}
			}
		}
	})
}

func TestCap(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		x := []float32{0, 1, 4, 16, 64, 0, 1, 4, 16, 64}
		Cap(x, x, 2)
		for i, got := range x {
			if want := []float32{1, 1, 1, 0.5, 0.25}[i%5]; got != want {
				t.Errorf("sample %d is %g, want %g", i, got, want)
			}
		}
	})
}
