package kernel

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -pkg kernel -out avx2_amd64.s -stubs avx2_amd64.go

// useAVX2 chooses the vector loops. GODEBUG=cpu.avx2=off turns them off.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// useAVX512 gives matrices registers twice as wide. Each lane does the same
// sums in the same order as with AVX2, so not a bit of the result changes.
var useAVX512 = cpu.X86.HasAVX512F

// Name says which loops run here, "avx2" or "plain". Their results differ in
// the last bits.
func Name() string {
	if useAVX2 {
		return "avx2"
	}
	return "plain"
}

// vectorPart returns how many of n samples the vector loops take. They work
// eight at a time, and must not be called for none.
func vectorPart(n int) int {
	if useAVX2 {
		return n &^ 7
	}
	return 0
}
