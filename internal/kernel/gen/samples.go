package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// samples writes the conversions of 4-byte samples. In each, order is the
// shuffle that puts sixteen bytes of the file in the processor's order.
func samples() {
	convert := func(name string, change func(v reg.VecVirtual)) {
		mapping(name, "(dst []float32, x []byte, order *[16]byte)", func(reg.Register) func(reg.VecVirtual) {
			order := shuffle()
			return func(v reg.VecVirtual) {
				build.VPSHUFB(order, v, v)
				change(v)
			}
		})
	}
	convert("decodeIEEEAVX2", func(reg.VecVirtual) {})
	convert("decodeInt32AVX2", func(v reg.VecVirtual) { build.VCVTDQ2PS(v, v) })
	convert("decodeIBMAVX2", fromIBM)

	function("encodeIEEEAVX2", "(dst []byte, x []float32, order *[16]byte)")
	i := counter()
	dst, x, order := elements("dst", i, 4), elements("x", i, 4), shuffle()
	byEights("x", i, func() {
		v := load(x)
		build.VPSHUFB(order, v, v)
		build.VMOVUPS(v, dst)
	})
	finish()
}

func shuffle() reg.VecVirtual {
	order := build.YMM()
	build.VBROADCASTI128(operand.Mem{Base: argument("order")}, order)
	return order
}

// fromIBM converts fraction·2^(4e-280). That power can lie outside a float32,
// so it multiplies twice by its square root, whose biased exponent is 2e-13.
func fromIBM(v reg.VecVirtual) {
	fraction, root := build.YMM(), build.YMM()
	build.VPAND(words(0x00ffffff), v, fraction)
	build.VCVTDQ2PS(fraction, fraction)
	build.VPAND(words(0x7f000000), v, root)
	build.VPSUBD(words(13<<23), root, root)
	build.VPMAXSD(words(0), root, root)
	build.VMULPS(root, fraction, fraction)
	build.VMULPS(root, fraction, fraction)
	build.VPAND(words(0x80000000), v, v)
	build.VPOR(fraction, v, v)
}
