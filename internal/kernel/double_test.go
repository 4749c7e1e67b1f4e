package kernel

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestDoubleLoopsAtEveryLength(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		random := seeded()
		for n := range 42 {
			x, y := noise[float64](random, n+1), noise[float64](random, n+1)
			if got, want := Dot64(x[:n], y), floats.Dot(x[:n], y[:n]); math.Abs(got-want) > 1e-13 {
				t.Errorf("the dot product of %d is %g, want %g", n, got, want)
			}
			want := slices.Clone(y)
			floats.AddScaled(want[:n], 0.3, x[:n])
			if AddScaled64(y[:n], 0.3, x); !floats.EqualApprox(y, want, 1e-15) {
				t.Errorf("adding %d gave %v, want %v", n, y, want)
			}
		}
	})
}
