package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// margin and farthest are those of package kernel, which this program builds
// and so cannot import.
const margin, farthest = 96, 93

// cells writes the loops that follow beds between traces.
func cells() {
	follow()
	match()
	mapping("capAVX2", "(dst []float32, length float32, x []float32)", func(reg.Register) func(reg.VecVirtual) {
		length := spread("length")
		return func(v reg.VecVirtual) {
			build.VSQRTPS(v, v)
			build.VMAXPS(length, v, v)
			build.VDIVPS(v, length, v)
		}
	})
}

// cubicTable returns the address of the four weights of a cubic as polynomials in
// the fraction: a row for each power, from the highest.
func cubicTable() operand.Mem {
	table := build.GLOBL("cubic", build.RODATA|build.NOPTR)
	for i, c := range []float32{-1. / 6, .5, -.5, 1. / 6, .5, -1, .5, 0, -1. / 3, -.5, 1, -1. / 6, 0, 1, 0, 0} {
		build.DATA(4*i, operand.U32(math.Float32bits(c)))
	}
	return table
}

func follow() {
	const own, other, shift, mixBytes = 0, 4, 8, 12
	table := cubicTable()
	function("followAVX2", "(dst, own, other []float32, mixes *float32)")
	i, mix := counter(), operand.Mem{Base: argument("mixes")}
	dst, x, source := elements("dst", i, 4), elements("own", i, 4), base("other")
	byEights("dst", i, func() {
		position, whole, weights, at := build.XMM(), build.XMM(), build.XMM(), build.GP64()
		build.VBROADCASTSS(mix.Offset(shift), position)
		build.VMAXPS(floats(-farthest), position, position) // a NaN becomes the bound
		build.VMINPS(floats(farthest), position, position)
		build.VADDPS(floats(margin), position, position)
		build.VCVTTSS2SIQ(position, at)
		build.ADDQ(i, at)
		const towardsZero = 3
		build.VROUNDPS(operand.U8(towardsZero), position, whole)
		build.VSUBPS(whole, position, position)
		build.VMOVUPS(table, weights)
		for power := 1; power < 4; power++ {
			build.VFMADD213PS(table.Offset(16*power), position, weights)
		}
		sum, weight := build.YMM(), build.YMM()
		build.VXORPS(sum, sum, sum)
		for k := range 4 {
			build.VPERMILPS(operand.U8(k), weights, whole)
			build.VBROADCASTSS(whole, weight)
			build.VFMADD231PS(operand.Mem{Base: source, Index: at, Scale: 4, Disp: 4 * (k - 1)}, weight, sum)
		}
		build.VBROADCASTSS(mix.Offset(other), weight)
		build.VMULPS(weight, sum, sum)
		build.VBROADCASTSS(mix.Offset(own), weight)
		build.VFMADD231PS(x, weight, sum)
		build.VMOVUPS(sum, dst)
		build.ADDQ(operand.U8(mixBytes), mix.Base)
	})
	finish()
}

func match() {
	function("matchAVX2", "(sums, x, other []float32, lags []int32, stride int)")
	i, lag, stride := counter(), operand.Mem{Base: base("lags")}, argument("stride")
	sums, x, other := elements("sums", i, 4), elements("x", i, 4), base("other")
	byEights("sums", i, func() {
		at, v := build.GP64(), load(x)
		build.MOVLQSX(lag, at)
		build.ADDQ(i, at)
		build.SUBQ(stride, at)
		build.SUBQ(stride, at)
		var products [8]reg.VecVirtual
		for k := range products {
			products[k] = build.YMM()
		}
		for k := range 5 {
			y := load(operand.Mem{Base: other, Index: at, Scale: 4})
			build.VMULPS(y, v, products[k])
			if k == 2 {
				build.VMULPS(y, y, products[6])
			}
			build.ADDQ(stride, at)
		}
		build.VMULPS(v, v, products[5])
		build.VXORPS(products[7], products[7], products[7])
		build.VMOVUPS(sumEach(products), sums)
		build.ADDQ(operand.U8(4), lag.Base)
	})
	finish()
}

// sumEach returns a register whose lane k is the sum of the lanes of v[k].
func sumEach(v [8]reg.VecVirtual) reg.VecVirtual {
	for _, pair := range [][2]int{{0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {4, 6}} {
		build.VHADDPS(v[pair[1]], v[pair[0]], v[pair[0]])
	}
	const lowHalves, highHalves = 0x20, 0x31
	build.VPERM2F128(operand.U8(lowHalves), v[4], v[0], v[1])
	build.VPERM2F128(operand.U8(highHalves), v[4], v[0], v[2])
	build.VADDPS(v[2], v[1], v[1])
	return v[1]
}
