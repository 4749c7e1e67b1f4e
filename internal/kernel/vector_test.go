package kernel

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
)

func TestArithmeticIsExactAtEveryLength(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		r := seeded()
		for n := range 40 {
			x, y := noise[float32](r, n), noise[float32](r, n)
			scaled, sum, product := make([]float32, n), slices.Clone(y), slices.Clone(x)
			Scale(scaled, 1.7, x)
			Axpy(sum, 1.7, x, sum)
			Mul(product, product, y)
			both, held := make([]float32, n), make([]float32, n)
			MulAdd(both, x, y, scaled)
			Clamp(held, x, -0.2, 0.3)
			dot := 0.0
			for i := range n {
				if both[i] != product[i]+scaled[i] || held[i] != min(0.3, max(-0.2, x[i])) {
					t.Fatalf("sample %d of %d is wrong after MulAdd or Clamp", i, n)
				}
				if scaled[i] != 1.7*x[i] || sum[i] != scaled[i]+y[i] || product[i] != x[i]*y[i] {
					t.Fatalf("sample %d of %d is wrong", i, n)
				}
				dot += float64(x[i]) * float64(y[i])
			}
			if got := Dot(x, y); math.Abs(got-dot) > 1e-13 {
				t.Fatalf("Dot of %d = %g, want %g", n, got, dot)
			}
		}
	})
}

func TestExpAndLogAreGoodToTheLastBits(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		r := seeded()
		x := make([]float32, 20003)
		for i := range x {
			x[i] = float32((174*r.Float64() - 87) * math.Pow(10, -float64(i%4)))
		}
		e, l := make([]float32, len(x)), make([]float32, len(x))
		Exp(e, x)
		Log(l, e)
		for i := range x {
			if want := math.Exp(float64(x[i])); math.Abs(float64(e[i])-want) > 2e-7*want {
				t.Fatalf("Exp(%g) = %g, want %g", x[i], e[i], want)
			}
			if want := math.Log(float64(e[i])); math.Abs(float64(l[i])-want) > 3e-7*math.Abs(want) {
				t.Fatalf("Log(%g) = %g, want %g", e[i], l[i], want)
			}
			var alone [2]float32
			Exp(alone[:1], x[i:])
			Log(alone[1:], e[i:])
			if alone != [2]float32{e[i], l[i]} {
				t.Fatalf("the result for %g depends on its place", x[i])
			}
		}
	})
}

func TestExpAndLogStayFiniteButDoNotHideNaN(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		infinity, got := float32(math.Inf(1)), make([]float32, 6)
		for name, f := range map[string]func(dst, x []float32){"Exp": Exp, "Log": Log} {
			f(got, []float32{-infinity, -1e9, 0, 1e9, infinity, infinity - infinity})
			if !Finite(got[:5]) || !slices.IsSorted(got[:5]) || !math.IsNaN(float64(got[5])) {
				t.Errorf("%s gave %v", name, got)
			}
		}
	})
}

func TestFiniteFindsOneSampleAnywhere(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		x := noise[float32](seeded(), 29)
		if !Finite(x) {
			t.Fatal("found something in clean samples")
		}
		for i, kept := range x {
			for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				if x[i] = float32(bad); Finite(x) {
					t.Errorf("missed %v at %d", bad, i)
				}
			}
			x[i] = kept
		}
	})
}

func TestDecodersReadKnownAndRandomWords(t *testing.T) {
	r := seeded()
	words := []uint32{0x42640000, 0xC276A000, 0x42010000, 0, 0x80000000, 0x7fffffff, 0x7f000000, 0x00100000}
	for range 20001 {
		words = append(words, r.Uint32())
	}
	decoders := []struct {
		name   string
		decode func([]float32, []byte, bool)
		want   func(w uint32) float32
	}{
		{"IEEE", DecodeIEEE, math.Float32frombits},
		{"int32", DecodeInt32, func(w uint32) float32 { return float32(int32(w)) }},
		{"IBM", DecodeIBM, func(w uint32) float32 {
			size := float64(w&0xffffff) / (1 << 24) * math.Pow(16, float64(w>>24&0x7f)-64)
			return float32(math.Copysign(size, float64(int32(w))))
		}},
	}
	onEachPath(t, func(t *testing.T) {
		got := make([]float32, len(words))
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			src, _ := binary.Append(nil, order, words)
			for _, d := range decoders {
				d.decode(got, src, order == binary.LittleEndian)
				for i, w := range words {
					if want := d.want(w); math.Float32bits(got[i]) != math.Float32bits(want) {
						t.Fatalf("%s, %v: %08x gave %g, want %g", d.name, order, w, got[i], want)
					}
				}
			}
			if !slices.Equal(got[:3], []float32{100, -118.625, 1}) {
				t.Errorf("the IBM words gave %v", got[:3])
			}
			src, _ = binary.Append(nil, order, []int16{-32768, -2, 258})
			if DecodeInt16(got[:3], src, order == binary.LittleEndian); !slices.Equal(got[:3], []float32{-32768, -2, 258}) {
				t.Errorf("int16, %v: got %v", order, got[:3])
			}
		}
	})
}

func TestEncodeIEEEIsBigEndian(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		x := noise[float32](seeded(), 21)
		want, _ := binary.Append(nil, binary.BigEndian, x)
		got := make([]byte, len(want))
		if EncodeIEEE(got, x); !slices.Equal(got, want) {
			t.Errorf("got %x, want %x", got, want)
		}
	})
}

func BenchmarkSamples(b *testing.B) {
	x, dst, raw := noise[float32](seeded(), 1000), make([]float32, 1000), make([]byte, 4000)
	for _, loop := range []struct {
		name string
		run  func()
	}{
		{"EncodeIEEE", func() { EncodeIEEE(raw, x) }},
		{"DecodeIBM", func() { DecodeIBM(dst, raw, false) }},
		{"Exp", func() { Exp(dst, x) }},
		{"Log", func() { Log(dst, x) }},
	} {
		b.Run(loop.name, func(b *testing.B) {
			onEachPath(b, func(b *testing.B) {
				b.SetBytes(int64(len(raw)))
				for b.Loop() {
					loop.run()
				}
			})
		})
	}
}
