package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ln 2 in two parts. The first has so few bits that its product with any
// exponent is exact.
const (
	ln2High = 355.0 / 512
	ln2Low  = math.Ln2 - ln2High
)

// mapping writes a function that sets dst from x, eight samples at a time.
// setUp runs before the loop, and returns what to do to each vector.
func mapping(name, signature string, setUp func(i reg.Register) func(v reg.VecVirtual)) {
	function(name, signature)
	i := counter()
	dst, x := elements("dst", i, 4), elements("x", i, 4)
	change := setUp(i)
	byEights("dst", i, func() {
		v := load(x)
		change(v)
		build.VMOVUPS(v, dst)
	})
	finish()
}

// spread returns a register that has the named float32 in every lane.
func spread(name string) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTSS(build.Load(build.Param(name), build.XMM()), v)
	return v
}

// arithmetic writes loops that round as plain Go does, and so do not fuse.
func arithmetic() {
	mapping("scaleAVX2", "(dst []float32, a float32, x []float32)", func(reg.Register) func(reg.VecVirtual) {
		a := spread("a")
		return func(v reg.VecVirtual) { build.VMULPS(a, v, v) }
	})
	mapping("axpyAVX2", "(dst []float32, a float32, x, y []float32)", func(i reg.Register) func(reg.VecVirtual) {
		a, y := spread("a"), elements("y", i, 4)
		return func(v reg.VecVirtual) {
			build.VMULPS(a, v, v)
			build.VADDPS(y, v, v)
		}
	})
	mapping("mulAVX2", "(dst, x, y []float32)", func(i reg.Register) func(reg.VecVirtual) {
		y := elements("y", i, 4)
		return func(v reg.VecVirtual) { build.VMULPS(y, v, v) }
	})
	mapping("mulAddAVX2", "(dst, x, y, z []float32)", func(i reg.Register) func(reg.VecVirtual) {
		y, z := elements("y", i, 4), elements("z", i, 4)
		return func(v reg.VecVirtual) {
			build.VMULPS(y, v, v)
			build.VADDPS(z, v, v)
		}
	})
	mapping("clampAVX2", "(dst, x []float32, low, high float32)", func(reg.Register) func(reg.VecVirtual) {
		low, high := spread("low"), spread("high")
		return func(v reg.VecVirtual) { // in this order of operands a NaN passes through
			build.VMAXPS(v, low, v)
			build.VMINPS(v, high, v)
		}
	})
}

// polynomial returns a register that holds Σ c[k]·x^k.
func polynomial(x reg.VecVirtual, c ...float32) reg.VecVirtual {
	sum := load(floats(c[len(c)-1]))
	for k := len(c) - 2; k >= 0; k-- {
		build.VFMADD213PS(floats(c[k]), x, sum)
	}
	return sum
}

// clamp holds v to [low, high]. A NaN stays one, as it does with Go's min and max.
func clamp(v reg.VecVirtual, low, high float32) {
	build.VMAXPS(v, load(floats(low)), v)
	build.VMINPS(v, load(floats(high)), v)
}

// exp writes eˣ = 2ⁿ·eʳ with |r| ≤ ½ ln 2, where the Taylor series to r⁷ is
// good to 1e-8.
func exp() {
	mapping("expAVX2", "(dst, x []float32)", func(reg.Register) func(reg.VecVirtual) {
		return func(v reg.VecVirtual) {
			clamp(v, -87, 88)
			n, power := build.YMM(), build.YMM()
			build.VMULPS(floats(math.Log2E), v, n)
			build.VCVTPS2DQ(n, power)
			build.VCVTDQ2PS(power, n)
			build.VFNMADD231PS(floats(ln2High), n, v)
			build.VFNMADD231PS(floats(ln2Low), n, v)
			series := polynomial(v, 1, 1, 1./2, 1./6, 1./24, 1./120, 1./720, 1./5040)
			build.VPSLLD(operand.U8(23), power, power)
			build.VPADDD(floats(1), power, power)
			build.VMULPS(power, series, v)
		}
	})
}

// log writes ln x = n ln 2 + 2 artanh s, where x = 2ⁿ·m, √½ ≤ m < √2 and
// s = (m-1)/(m+1). As |s| < 0.18, the series to s⁹ is good to 1e-8.
func log() {
	mapping("logAVX2", "(dst, x []float32)", func(reg.Register) func(reg.VecVirtual) {
		return func(v reg.VecVirtual) {
			clamp(v, 0x1p-126, math.MaxFloat32)
			n, m, s, square, nan := build.YMM(), build.YMM(), build.YMM(), build.YMM(), build.YMM()
			build.VSUBPS(v, v, nan) // zero, unless x is NaN
			build.VPSUBD(floats(math.Sqrt2/2), v, n)
			build.VPSRAD(operand.U8(23), n, n)
			build.VPSLLD(operand.U8(23), n, m)
			build.VPSUBD(m, v, m)
			build.VCVTDQ2PS(n, n)
			build.VSUBPS(floats(1), m, s)
			build.VADDPS(floats(1), m, m)
			build.VDIVPS(m, s, s)
			build.VMULPS(s, s, square)
			build.VFMADD213PS(nan, polynomial(square, 2, 2./3, 2./5, 2./7, 2./9), s)
			build.VFMADD231PS(floats(ln2Low), n, s)
			build.VFMADD231PS(floats(ln2High), n, s)
			build.VMOVAPS(s, v)
		}
	})
}

// scans writes the loops that reduce a slice to a number.
func scans() {
	const exponent = 0x7f800000
	skip("skipFinite", func(v reg.VecVirtual) {
		build.VPAND(words(exponent), v, v)
		build.VPCMPEQD(words(exponent), v, v)
	})

	function("dotAVX2", "(sums *[8]float64, x, y []float32)")
	i := counter()
	x, y := elements("x", i, 4), elements("y", i, 4)
	out := operand.Mem{Base: argument("sums")}
	sums := []reg.VecVirtual{load(out), load(out.Offset(vectorBytes))}
	byEights("x", i, func() {
		for half, sum := range sums {
			a, b := build.YMM(), build.YMM()
			build.VCVTPS2PD(x.Offset(half*vectorBytes/2), a)
			build.VCVTPS2PD(y.Offset(half*vectorBytes/2), b)
			build.VFMADD231PD(a, b, sum)
		}
	})
	for half, sum := range sums {
		build.VMOVUPS(sum, out.Offset(half*vectorBytes))
	}
	finish()
}

// skip writes a function that returns the start of the first eight samples in
// which mark sets a lane, or else the length.
func skip(name string, mark func(v reg.VecVirtual)) {
	function(name, "(x []float32) int")
	i := counter()
	x := elements("x", i, 4)
	byEights("x", i, func() {
		v := load(x)
		mark(v)
		build.VTESTPS(v, v)
		build.JNZ(operand.LabelRef("found"))
	})
	build.Label("found")
	build.Store(i, build.ReturnIndex(0))
	finish()
}
