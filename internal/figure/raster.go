package figure

import (
	"math"
	"slices"

	"invertty/model"
)

// A Raster is part of an image at the resolution of a display.
type Raster struct {
	Pixels model.Traces // a trace for each column, from the least Y; NaN is blank
	Z      Axis         // with its range filled in
	Map    ColourMap
	// RMS is true when waves were too fine to show, and the pixels hold their
	// RMS amplitude.
	RMS bool
}

// shownPower is the share of its power that a picture of waves must keep.
// With less, what is left is mostly the low-frequency fringe of the spectrum.
const shownPower = 0.2

// Raster resamples the part of the image within x and y. Each pixel is a
// weighted mean of the samples around it, so fine layers blur and never turn
// into false coarse ones. Holes have no weight and stay holes.
func (m *Image) Raster(x, y Range, columns, rows int) Raster {
	across, down := tents(m.X, x, columns), tents(m.Y, y, rows)
	mean, square := m.reduce(across, down)
	r := Raster{Pixels: mean, Z: m.Z, Map: m.Map}
	if !r.Z.Range.Valid() {
		r.Z.Range = Spread(m.Values.Data, 1, m.Waves || m.Map == RedBlue)
	}
	if !m.Waves || y.Len()/float64(rows) <= m.Y.Step {
		return r
	}
	var kept, whole float64
	for i, v := range mean.Data {
		if v == v {
			kept += float64(v) * float64(v)
			whole += float64(square.Data[i]) * float64(square.Data[i])
		}
	}
	if kept < shownPower*whole {
		r.Pixels, r.RMS = square, true
		r.Z.Label, r.Z.Range = "RMS", Range{0, 0.75 * max(-r.Z.Range.Min, r.Z.Range.Max)}
		if r.Map == RedBlue {
			r.Map = Magma
		}
	} else if whole > 0 {
		// Averaging weakens the waves, so the colours follow them down.
		gain := math.Sqrt(kept / whole)
		r.Z.Range = Range{gain * r.Z.Range.Min, gain * r.Z.Range.Max}
	}
	return r
}

// A tent is the weights that one pixel gives to the samples from first on.
type tent struct {
	first   int
	weights []float32
}

// tents returns triangular weights that reach a pixel or a sample to each
// side, whichever is more. A pixel whose centre is off the samples has none.
func tents(samples model.Axis, r Range, pixels int) []tent {
	all := make([]tent, pixels)
	pixel := r.Len() / float64(pixels)
	reach := max(1, pixel/samples.Step)
	for i := range all {
		centre := samples.Position(r.Min + (float64(i)+0.5)*pixel)
		if !(centre >= -0.5 && centre <= float64(samples.N)-0.5) {
			continue
		}
		first, last := max(0, math.Ceil(centre-reach)), min(float64(samples.N-1), math.Floor(centre+reach))
		t := tent{first: int(first)}
		var sum float32
		for k := first; k <= last; k++ {
			w := float32(1 - math.Abs(k-centre)/reach)
			t.weights, sum = append(t.weights, w), sum+w
		}
		for k := range t.weights {
			t.weights[k] /= sum
		}
		all[i] = t
	}
	return all
}

// moments are weighted sums of 1, of values and of their squares.
type moments struct{ weight, sum, squares float64 }

// reduce returns the weighted mean and RMS under each pixel. A pixel is blank
// where most of its weight falls on holes.
func (m *Image) reduce(across, down []tent) (mean, rms model.Traces) {
	mean, rms = model.NewTraces(len(across), len(down)), model.NewTraces(len(across), len(down))
	columns := make([][]moments, m.X.N) // each trace reduced along Y, when first needed
	pixels := make([]moments, len(down))
	for i, t := range across {
		clear(pixels)
		for k, w := range t.weights {
			if columns[t.first+k] == nil {
				columns[t.first+k] = reduceTrace(m.Values.Trace(t.first+k), down)
			}
			for j, c := range columns[t.first+k] {
				p, w := &pixels[j], float64(w)
				p.weight, p.sum, p.squares = p.weight+w*c.weight, p.sum+w*c.sum, p.squares+w*c.squares
			}
		}
		for j, p := range pixels {
			if p.weight < 0.5 {
				p.weight = math.NaN()
			}
			mean.Trace(i)[j], rms.Trace(i)[j] = float32(p.sum/p.weight), float32(math.Sqrt(p.squares/p.weight))
		}
	}
	return mean, rms
}

func reduceTrace(trace []float32, down []tent) []moments {
	reduced := make([]moments, len(down))
	for j, t := range down {
		var p moments
		for k, v := range trace[t.first:][:len(t.weights)] {
			if v-v == 0 {
				w, v := float64(t.weights[k]), float64(v)
				p.weight, p.sum, p.squares = p.weight+w, p.sum+w*v, p.squares+w*v*v
			}
		}
		reduced[j] = p
	}
	return reduced
}

// Spread returns the range of the values, less the given percentage at each
// end. If even, the range is symmetric about 0 and exact zeros, which are
// mutes, do not count. Large inputs are sampled.
func Spread(values []float32, percent float64, even bool) Range {
	const enough = 4000
	// Multiples of the golden ratio cover the values evenly, and never fall
	// into step with the length of a trace.
	var sample []float64
	for i := range min(len(values), enough) {
		if len(values) > enough {
			_, fraction := math.Modf(float64(i) * math.Phi)
			i = int(fraction * float64(len(values)))
		}
		switch v := float64(values[i]); {
		case !finite(v), even && v == 0:
		case even:
			sample = append(sample, math.Abs(v))
		default:
			sample = append(sample, v)
		}
	}
	if len(sample) == 0 {
		return Range{-1, 1}
	}
	slices.Sort(sample)
	cut := min(int(percent/100*float64(len(sample))), (len(sample)-1)/2)
	e := extent{Range: Range{sample[cut], sample[len(sample)-1-cut]}, seen: true}
	if even {
		e.Min = -e.Max
	} else if e.Len() == 0 {
		e.Range = Range{sample[0], sample[len(sample)-1]}
	}
	return Axis{}.fitted(e, false).Range
}
