// Gen writes the vector loops of package kernel. Run it with go generate.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectorBytes is the size of an AVX2 register.
const vectorBytes = 32

func main() {
	panels()
	transpose()
	conversions()
	arithmetic()
	exp()
	log()
	scans()
	samples()
	cells()
	dot64()
	addScaled64()
	build.Generate()
}

// function starts a function that keeps none of its pointers.
func function(name, signature string) {
	build.TEXT(name, build.NOSPLIT, "func"+signature)
	build.Pragma("noescape")
}

// finish returns, first clearing the upper halves that would slow SSE code.
func finish() {
	build.VZEROUPPER()
	build.RET()
}

// argument loads an integer or a pointer.
func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// base loads the address of a slice's first element.
func base(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

// elements returns the address of element i of a slice whose elements have the given size.
func elements(name string, i reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: base(name), Index: i, Scale: size}
}

// counter returns a register that holds zero.
func counter() reg.GPVirtual {
	i := build.GP64()
	build.XORQ(i, i)
	return i
}

// byEights runs body for i = 0, 8, ... up to the length of the named slice,
// which is a positive multiple of 8.
func byEights(slice string, i reg.Register, body func()) {
	n := build.Load(build.Param(slice).Len(), build.GP64())
	build.Label("loop")
	body()
	build.ADDQ(operand.U8(8), i)
	build.CMPQ(i, n)
	build.JLT(operand.LabelRef("loop"))
}

// load returns a register that holds the vector at an address.
func load(from operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VMOVUPS(from, v)
	return v
}

// constants holds the vectors already written to the data section.
var constants = map[uint32]operand.Mem{}

// words returns the address of a vector that has w in every lane.
func words(w uint32) operand.Mem {
	if _, ok := constants[w]; !ok {
		constants[w] = build.GLOBL(fmt.Sprintf("x%08x", w), build.RODATA|build.NOPTR)
		for at := 0; at < vectorBytes; at += 8 {
			build.DATA(at, operand.U64(uint64(w)<<32|uint64(w)))
		}
	}
	return constants[w]
}

// floats returns the address of a vector that has x in every lane.
func floats(x float32) operand.Mem { return words(math.Float32bits(x)) }
