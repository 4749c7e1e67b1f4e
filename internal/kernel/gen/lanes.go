package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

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
