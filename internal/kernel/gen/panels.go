package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror package kernel.
const (
	lanes     = 64
	panelRows = 4

	// The places of a panel's fields, and its size.
	firstAt, countAt, weightsAt, panelBytes = 16, 20, 24, 32

	modeAdd, modeSubstitute = 1, 2
)

// flushDenormals is the two bits of MXCSR that make denormal inputs and results
// zero. A solve decays through them in every mute, and some processors take a
// hundred times as long over each.
const flushDenormals = 0x8040

type instruction = func(...operand.Op)

// A precision is the instructions for one float type.
type precision struct {
	size           int
	broadcast, fma instruction
}

// A width is one kind of vector register. A pass takes as many of them across a
// row as leaves room for the sums of a whole panel.
type width struct {
	name          string
	bytes, across int
	register      func() reg.VecVirtual
	xor           instruction
}

// A panelLoop writes Matrix.apply for one precision and width.
type panelLoop struct {
	precision
	width
	panel operand.Mem
	lane  reg.Register // the pass's place in a row, in bytes
	sums  [panelRows][]reg.VecVirtual
}

func panels() {
	for _, p := range []precision{{4, build.VBROADCASTSS, build.VFMADD231PS}, {8, build.VBROADCASTSD, build.VFMADD231PD}} {
		for _, w := range []width{{"AVX2", 32, 2, build.YMM, build.VXORPS}, {"AVX512", 64, 4, build.ZMM, build.VPXORD}} {
			(&panelLoop{precision: p, width: w}).write()
		}
	}
}

func (l *panelLoop) write() {
	function(fmt.Sprintf("panels%d%s", 8*l.size, l.name), fmt.Sprintf("(dst, src, weights *float%d, panels *int32, n, mode int)", 8*l.size))
	restore := flushing()
	l.panel = operand.Mem{Base: argument("panels")}
	n, mode := argument("n"), argument("mode")

	build.Label("panel")
	l.lane = counter()
	build.Label("pass")
	l.startSums(mode)
	multiples := l.addTerms()
	build.CMPQ(mode, operand.U8(modeSubstitute))
	build.JNE(operand.LabelRef("store"))
	l.substitute(multiples)
	build.Label("store")
	l.eachSum(func(sum reg.VecVirtual, at operand.Mem) { build.VMOVUPS(sum, at) })
	build.ADDQ(operand.U32(l.across*l.bytes), l.lane)
	build.CMPQ(l.lane, operand.U32(lanes*l.size))
	build.JLT(operand.LabelRef("pass"))
	build.ADDQ(operand.U8(panelBytes), l.panel.Base)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("panel"))

	restore()
	finish()
}

// flushing has denormals flushed until the code that restore writes.
func flushing() (restore func()) {
	saved := build.AllocLocal(8)
	changed, bits := saved.Offset(4), build.GP32()
	build.VSTMXCSR(saved)
	build.MOVL(saved, bits)
	build.ORL(operand.U32(flushDenormals), bits)
	build.MOVL(bits, changed)
	build.VLDMXCSR(changed)
	return func() { build.VLDMXCSR(saved) }
}

// row returns the address of this pass in the row of an argument that a field names.
func (l *panelLoop) row(of string, field int) operand.Mem {
	at := build.GP64()
	build.MOVLQSX(l.panel.Offset(field), at)
	build.IMUL3Q(operand.U32(lanes*l.size), at, at)
	build.ADDQ(argument(of), at)
	build.ADDQ(l.lane, at)
	return operand.Mem{Base: at}
}

// eachSum visits each sum with its place in dst.
func (l *panelLoop) eachSum(visit func(sum reg.VecVirtual, at operand.Mem)) {
	for r, sums := range l.sums {
		at := l.row("dst", 4*r)
		for k, sum := range sums {
			visit(sum, at.Offset(k*l.bytes))
		}
	}
}

func (l *panelLoop) startSums(mode reg.Register) {
	for r := range l.sums {
		for range l.across {
			sum := l.register()
			l.xor(sum, sum, sum)
			l.sums[r] = append(l.sums[r], sum)
		}
	}
	build.CMPQ(mode, operand.U8(modeAdd))
	build.JNE(operand.LabelRef("started"))
	l.eachSum(func(sum reg.VecVirtual, at operand.Mem) { build.VMOVUPS(at, sum) })
	build.Label("started")
}

// addTerms adds each source row to the sums, and returns what follows the weights.
func (l *panelLoop) addTerms() operand.Mem {
	source, weight, count := l.row("src", firstAt), operand.Mem{Base: build.GP64()}, build.GP32()
	build.IMUL3Q(operand.U32(l.size), l.panel.Offset(weightsAt), weight.Base)
	build.ADDQ(argument("weights"), weight.Base)
	build.MOVL(l.panel.Offset(countAt), count)
	build.TESTL(count, count)
	build.JZ(operand.LabelRef("summed"))

	build.Label("term")
	x := make([]reg.VecVirtual, l.across)
	for k := range x {
		x[k] = l.register()
		build.VMOVUPS(source.Offset(k*l.bytes), x[k])
	}
	for r := range l.sums {
		l.addMultiple(l.sums[r], weight.Offset(r*l.size), x)
	}
	build.ADDQ(operand.U32(lanes*l.size), source.Base)
	build.ADDQ(operand.U8(panelRows*l.size), weight.Base)
	build.DECL(count)
	build.JNZ(operand.LabelRef("term"))
	build.Label("summed")
	return weight
}

func (l *panelLoop) substitute(multiple operand.Mem) {
	for r := range l.sums {
		for earlier := range r {
			l.addMultiple(l.sums[r], multiple, l.sums[earlier])
			multiple = multiple.Offset(l.size)
		}
	}
}

func (l *panelLoop) addMultiple(sums []reg.VecVirtual, weight operand.Mem, x []reg.VecVirtual) {
	w := l.register()
	l.broadcast(weight, w)
	for k, sum := range sums {
		l.fma(x[k], w, sum)
	}
}
