package background

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// LowPass returns a function that filters traces on axis in place, as
// signal.LowPass would, but fast enough for a volume. It is safe for concurrent use.
func LowPass(axis model.Axis, cut float64) func(model.Traces) {
	high := lanes.NewDesigner(axis).HighPass(func(hz float64) float64 { return signal.LowPassGain(hz, cut) })
	type workspace struct {
		rows    lanes.Rows
		addHigh func(dst lanes.Rows, a float32, x lanes.Rows)
	}
	workspaces := sync.Pool{New: func() any { return &workspace{make(lanes.Rows, axis.N), high.NewAdder()} }}
	return func(traces model.Traces) {
		w := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		for part := range slices.Chunk(traces.Data, kernel.Lanes*axis.N) {
			kernel.ToLanes(w.rows, 1, part, axis.N)
			w.addHigh(w.rows, -1, w.rows)
			kernel.FromLanes(part, axis.N, w.rows, 1)
		}
	}
}

// HighCut estimates the frequency up to which traces of ln Zp hold the earth's
// variation. Reflectivity is roughly white, so this is where theirs last has
// half of its greatest amplitude. It is 0 for constants and bare trends.
func HighCut(step float64, traces [][]float64) float64 {
	const least = 0.004 // RMS about the trend; the earth's is ten times this or more
	var reflectivity [][]float64
	var variance float64
	for _, trace := range traces {
		rest := floats.SubTo(make([]float64, len(trace)), trace, signal.Trend(trace))
		variance += floats.Dot(rest, rest) / float64(len(rest)*len(traces))
		reflectivity = append(reflectivity, signal.Reflectivity(rest)[:len(rest)-1])
	}
	if math.Sqrt(variance) < least {
		return 0
	}
	hz, amplitude := signal.Spectrum(step, reflectivity...)
	amplitude = signal.Smooth(amplitude, 0.5/hz[1])
	k := len(hz) - 1
	for half := floats.Max(amplitude) / 2; amplitude[k] < half; {
		k--
	}
	return hz[k]
}
