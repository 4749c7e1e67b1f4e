package kernel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestFourierMatchesItsDefinitionAndInverts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, least := range []int{1, 2, 7, 50, 97, 360} {
		f := NewFourier(least)
		n := f.Len()
		if n < least || n%2 != 0 {
			t.Fatalf("NewFourier(%d) has length %d", least, n)
		}
		x, spectrum, series := make([]Row[float32], n), make([]Row[float32], n), make([]float64, n)
		const lane = 37
		for j := range x {
			x[j][lane] = float32(random.NormFloat64())
			series[j] = float64(x[j][lane])
		}
		f.Forward(spectrum, x)
		for k := range n / 2 {
			var want complex128
			for j, v := range series {
				want += cmplx.Rect(v, -2*math.Pi*float64(j)*(float64(k)+0.5)/float64(n))
			}
			if got := complex(float64(spectrum[k][lane]), float64(spectrum[n/2+k][lane])); cmplx.Abs(got-want) > 1e-4 {
				t.Fatalf("length %d: X[%d] = %v, want %v", n, k, got, want)
			}
		}
		f.Inverse(x, spectrum)
		for j, want := range series {
			if got := float64(x[j][lane]); math.Abs(got-want) > 1e-5 {
				t.Fatalf("length %d: sample %d came back as %v, want %v", n, j, got, want)
			}
		}
	}
}
