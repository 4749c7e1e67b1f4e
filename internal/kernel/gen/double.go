package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// inSteps runs body and adds step to i, for as long as that many elements of the
// named slice are left.
func inSteps(slice string, i reg.Register, step int, body func()) {
	last := build.Load(build.Param(slice).Len(), build.GP64())
	build.SUBQ(operand.U8(step), last)
	loop, done := fmt.Sprint("by", step), fmt.Sprint("done", step)
	build.CMPQ(i, last)
	build.JGT(operand.LabelRef(done))
	build.Label(loop)
	body()
	build.ADDQ(operand.U8(step), i)
	build.CMPQ(i, last)
	build.JLE(operand.LabelRef(loop))
	build.Label(done)
}

func dot64() {
	function("dot64AVX2", "(x, y []float64) float64")
	i := counter()
	x, y := elements("x", i, 8), elements("y", i, 8)
	sums, rest := []reg.VecVirtual{build.YMM(), build.YMM(), build.YMM(), build.YMM()}, build.XMM()
	for _, sum := range append(sums, rest) {
		build.VXORPD(sum, sum, sum)
	}
	for _, vectors := range []int{4, 1} {
		inSteps("x", i, 4*vectors, func() {
			for k, sum := range sums[:vectors] {
				build.VFMADD231PD(y.Offset(k*vectorBytes), load(x.Offset(k*vectorBytes)), sum)
			}
		})
	}
	v := build.XMM()
	inSteps("x", i, 1, func() {
		build.VMOVSD(x, v)
		build.VFMADD231SD(y, v, rest)
	})
	for _, pair := range [][2]int{{0, 1}, {2, 3}, {0, 2}} {
		build.VADDPD(sums[pair[1]], sums[pair[0]], sums[pair[0]])
	}
	build.VEXTRACTF128(operand.U8(1), sums[0], v)
	build.VADDPD(sums[0].AsX(), v, v)
	build.VHADDPD(v, v, v)
	build.VADDSD(rest, v, v)
	build.VZEROUPPER()
	build.Store(v, build.ReturnIndex(0))
	build.RET()
}

func addScaled64() {
	function("addScaled64AVX2", "(dst []float64, a float64, x []float64)")
	i, a := counter(), build.YMM()
	dst, x := elements("dst", i, 8), elements("x", i, 8)
	build.VBROADCASTSD(build.Load(build.Param("a"), build.XMM()), a)
	inSteps("dst", i, 4, func() {
		v := load(dst)
		build.VFMADD231PD(x, a, v)
		build.VMOVUPD(v, dst)
	})
	inSteps("dst", i, 1, func() {
		v := build.XMM()
		build.VMOVSD(dst, v)
		build.VFMADD231SD(x, a.AsX(), v)
		build.VMOVSD(v, dst)
	})
	finish()
}
