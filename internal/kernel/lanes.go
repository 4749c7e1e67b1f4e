package kernel

import "unsafe"

// Lanes is how many traces lie side by side. Eight AVX2 registers of float32
// are enough independent sums to keep two FMA units of latency four busy.
const Lanes = 64

// Float is the precision of a computation. Double costs twice as much.
type Float interface{ float32 | float64 }

// A Row is one sample of Lanes traces.
type Row[F Float] [Lanes]F

// Flat returns rows as one slice that shares their memory.
func Flat[F Float](rows []Row[F]) []F {
	return unsafe.Slice((*F)(unsafe.Pointer(unsafe.SliceData(rows))), len(rows)*Lanes)
}

// ToLanes transposes up to Lanes traces, which lie back to back with the given
// number of samples each, so that sample j of trace k is dst[j*step][k]. A step
// above 1 interleaves several unknowns. Lanes without a trace get zeros.
func ToLanes[F Float](dst []Row[F], step int, traces []float32, samples int) {
	count := traceCount(len(dst), step, len(traces), samples)
	for j := range samples {
		row := &dst[j*step]
		for k := range count {
			row[k] = F(traces[k*samples+j])
		}
		clear(row[count:])
	}
}

// FromLanes undoes ToLanes, for as many traces as fit in traces.
func FromLanes[F Float](traces []float32, samples int, src []Row[F], step int) {
	count := traceCount(len(src), step, len(traces), samples)
	for j := range samples {
		for k, v := range src[j*step][:count] {
			traces[k*samples+j] = float32(v)
		}
	}
}

// traceCount checks the shapes of a transpose and returns its number of traces.
func traceCount(rows, step, values, samples int) int {
	if samples == 0 {
		return 0
	}
	if step < 1 || (samples-1)*step >= rows || values%samples != 0 || values > Lanes*samples {
		panic("kernel: the traces do not fit the rows")
	}
	return values / samples
}
