package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes    = 64 // kernel.Lanes
	runBytes = 16 // a kernel.run: row, first, count and weights, as int32

	// flushDenormals is the two bits of MXCSR that make denormal inputs and
	// results zero. A solve decays through them in every mute, and some
	// processors take a hundred times as long over each.
	flushDenormals = 0x8040
)

// A precision is the instructions for one float type.
type precision struct {
	name      string
	size      int
	broadcast func(...operand.Op)
	fma       func(...operand.Op)
}

// sumRuns writes Matrix.apply. Eight registers hold a row of float32, and half
// a row of float64, which therefore takes two passes over the runs.
func sumRuns(p precision) {
	function(fmt.Sprintf("sumRuns%d", 8*p.size), fmt.Sprintf("(dst, src, weights *%s, runs *int32, n int, add bool)", p.name))
	control := build.AllocLocal(8)
	saved, flushing := control, control.Offset(4)
	bits := build.GP32()
	build.VSTMXCSR(saved)
	build.MOVL(saved, bits)
	build.ORL(operand.U32(flushDenormals), bits)
	build.MOVL(bits, flushing)
	build.VLDMXCSR(flushing)

	for lane := 0; lane < lanes; lane += 8 * vectorBytes / p.size {
		pass(p, lane)
	}
	build.VLDMXCSR(saved)
	finish()
}

// pass writes the loop over all runs, for eight registers of lanes from lane on.
func pass(p precision, lane int) {
	dst, src, weights, n := argument("dst"), argument("src"), argument("weights"), argument("n")
	run := operand.Mem{Base: argument("runs")}
	add := build.Load(build.Param("add"), build.GP8())
	field := func(index, scale int, plus reg.Register) reg.Register {
		r := build.GP64()
		build.MOVLQSX(run.Offset(4*index), r)
		build.IMUL3Q(operand.U32(scale), r, r)
		build.ADDQ(plus, r)
		return r
	}

	label := fmt.Sprintf("lane%d_", lane)
	build.Label(label + "row")
	out := operand.Mem{Base: field(0, lanes*p.size, dst), Disp: lane * p.size}
	in := operand.Mem{Base: field(1, lanes*p.size, src), Disp: lane * p.size}
	weight := operand.Mem{Base: field(3, p.size, weights)}
	end := field(2, p.size, weight.Base)
	sums := startSums(label, out, add)
	addTerms(label, p, sums, in, weight, end)
	for k, sum := range sums {
		build.VMOVUPS(sum, out.Offset(k*vectorBytes))
	}
	build.ADDQ(operand.U8(runBytes), run.Base)
	build.DECQ(n)
	build.JNZ(operand.LabelRef(label + "row"))
}

// startSums returns registers that hold the row if add is set, or else zeros.
func startSums(label string, row operand.Mem, add reg.Register) (sums [8]reg.VecVirtual) {
	for k := range sums {
		sums[k] = build.YMM()
		build.VXORPS(sums[k], sums[k], sums[k])
	}
	build.TESTB(add, add)
	build.JZ(operand.LabelRef(label + "started"))
	for k, sum := range sums {
		build.VMOVUPS(row.Offset(k*vectorBytes), sum)
	}
	build.Label(label + "started")
	return sums
}

// addTerms adds one row after another, each times its weight, up to end.
func addTerms(label string, p precision, sums [8]reg.VecVirtual, row, weight operand.Mem, end reg.Register) {
	build.CMPQ(weight.Base, end)
	build.JEQ(operand.LabelRef(label + "summed"))
	build.Label(label + "term")
	w := build.YMM()
	p.broadcast(weight, w)
	for k, sum := range sums {
		p.fma(row.Offset(k*vectorBytes), w, sum)
	}
	build.ADDQ(operand.U32(lanes*p.size), row.Base)
	build.ADDQ(operand.U8(p.size), weight.Base)
	build.CMPQ(weight.Base, end)
	build.JNE(operand.LabelRef(label + "term"))
	build.Label(label + "summed")
}

// transpose writes a loop over n tiles of 8 by 8 float32. Strides are the bytes
// between a tile's rows, and steps the bytes between tiles.
func transpose() {
	function("transposeTiles", "(dst *float32, dstStride, dstStep int, src *float32, srcStride, srcStep, n int)")
	dst, src, n := argument("dst"), argument("src"), argument("n")
	dstStride, srcStride := argument("dstStride"), argument("srcStride")
	dstStep, srcStep := argument("dstStep"), argument("srcStep")

	build.Label("tile")
	at := operand.Mem{Base: build.GP64()}
	build.MOVQ(src, at.Base)
	var rows [8]reg.VecVirtual
	for k := range rows {
		rows[k] = load(at)
		build.ADDQ(srcStride, at.Base)
	}
	build.MOVQ(dst, at.Base)
	for _, column := range columns(rows) {
		build.VMOVUPS(column, at)
		build.ADDQ(dstStride, at.Base)
	}
	build.ADDQ(srcStep, src)
	build.ADDQ(dstStep, dst)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("tile"))
	finish()
}

// columns transposes eight registers: by single values, by pairs, by halves.
func columns(rows [8]reg.VecVirtual) [8]reg.VecVirtual {
	var pairs, fours, eights [8]reg.VecVirtual
	for k := range rows {
		pairs[k], fours[k], eights[k] = build.YMM(), build.YMM(), build.YMM()
	}
	for k := 0; k < 8; k += 2 {
		build.VUNPCKLPS(rows[k+1], rows[k], pairs[k])
		build.VUNPCKHPS(rows[k+1], rows[k], pairs[k+1])
	}
	for k := 0; k < 8; k += 4 {
		for half := range 2 {
			build.VUNPCKLPD(pairs[k+half+2], pairs[k+half], fours[k+2*half])
			build.VUNPCKHPD(pairs[k+half+2], pairs[k+half], fours[k+2*half+1])
		}
	}
	for k := range 4 {
		build.VPERM2F128(operand.U8(0x20), fours[k+4], fours[k], eights[k])
		build.VPERM2F128(operand.U8(0x31), fours[k+4], fours[k], eights[k+4])
	}
	return eights
}

// conversions writes the loops between float32 and float64.
func conversions() {
	function("widenAVX2", "(dst []float64, src []float32)")
	i := counter()
	dst, src := elements("dst", i, 8), elements("src", i, 4)
	byEights("dst", i, func() {
		for half := range 2 {
			v := build.YMM()
			build.VCVTPS2PD(src.Offset(half*vectorBytes/2), v)
			build.VMOVUPS(v, dst.Offset(half*vectorBytes))
		}
	})
	finish()

	function("narrowAVX2", "(dst []float32, src []float64)")
	i = counter()
	dst, src = elements("dst", i, 4), elements("src", i, 8)
	byEights("dst", i, func() {
		for half := range 2 {
			v := build.XMM()
			build.VCVTPD2PSY(src.Offset(half*vectorBytes), v)
			build.VMOVUPS(v, dst.Offset(half*vectorBytes/2))
		}
	})
	finish()
}
