package kernel

import "unsafe"

// Lanes is how many traces lie side by side: enough to fill the vector registers
// with independent sums, and few enough that a batch stays in the second cache.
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
	// The vector loops take whole tiles of 8 traces by 8 samples.
	wide, long := vectorPart(count), vectorPart(samples)
	if wide > 0 && long > 0 {
		tilesToLanes(dst, step, traces, samples, wide/8)
	}
	for j := range samples {
		row, k := &dst[j*step], 0
		if j < long {
			k = wide
		}
		for ; k < count; k++ {
			row[k] = F(traces[k*samples+j])
		}
		if count < Lanes {
			clear(row[count:])
		}
	}
}

// FromLanes undoes ToLanes, for as many traces as fit in traces.
func FromLanes[F Float](traces []float32, samples int, src []Row[F], step int) {
	count := traceCount(len(src), step, len(traces), samples)
	wide, long := vectorPart(count), vectorPart(samples)
	if wide > 0 && long > 0 {
		tilesFromLanes(traces, samples, src, step, wide/8)
	}
	for k := range count {
		j := 0
		if k < wide {
			j = long
		}
		for ; j < samples; j++ {
			traces[k*samples+j] = float32(src[j*step][k])
		}
	}
}

// singleRow is the size in bytes of a Row of float32.
const singleRow = 4 * Lanes

func tilesToLanes[F Float](dst []Row[F], step int, traces []float32, samples, tiles int) {
	var single [8]Row[float32]
	for j := 0; j+8 <= samples; j += 8 {
		if isSingle[F]() {
			transposeTiles(as[float32](&dst[j*step][0]), step*singleRow, 4*8, &traces[j], 4*samples, 4*8*samples, tiles)
			continue
		}
		transposeTiles(&single[0][0], singleRow, 4*8, &traces[j], 4*samples, 4*8*samples, tiles)
		for k := range single {
			widenAVX2(as[Row[float64]](&dst[(j+k)*step][0])[:8*tiles], single[k][:])
		}
	}
}

func tilesFromLanes[F Float](traces []float32, samples int, src []Row[F], step, tiles int) {
	var single [8]Row[float32]
	for j := 0; j+8 <= samples; j += 8 {
		if isSingle[F]() {
			transposeTiles(&traces[j], 4*samples, 4*8*samples, as[float32](&src[j*step][0]), step*singleRow, 4*8, tiles)
			continue
		}
		for k := range single {
			narrowAVX2(single[k][:8*tiles], as[Row[float64]](&src[(j+k)*step][0])[:])
		}
		transposeTiles(&traces[j], 4*samples, 4*8*samples, &single[0][0], singleRow, 4*8, tiles)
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

// isSingle reports whether F is float32. The compiler folds it.
func isSingle[F Float]() bool { return unsafe.Sizeof(F(0)) == 4 }

// as names the type of what p points to, once isSingle has told it.
func as[T any, F Float](p *F) *T { return (*T)(unsafe.Pointer(p)) }
