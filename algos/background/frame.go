package background

import (
	"math"

	"invertty/model"
)

// A frame is the stratigraphic time in which wells are compared: the time that
// a bed would have if every horizon were flat, at its mean time at the wells.
// Between two horizons beds are proportional; above the first and below the
// last they are parallel to it.
type frame struct {
	horizons []model.Horizon // from the top down, never crossing
	flat     []float64       // each horizon's time in the frame
	axis     model.Axis      // holds every sample of every trace
}

// newFrame returns the frame for traces on axis, whose samples it shares.
func newFrame(axis model.Axis, horizons []model.Horizon, wells []Well) frame {
	f := frame{horizons: horizons, flat: make([]float64, len(horizons))}
	var up, down float64 // the furthest that flattening moves a sample
	for k, h := range horizons {
		for _, w := range wells {
			f.flat[k] += w.crossing(h) / float64(len(wells))
		}
		if k > 0 { // a layer that is absent at the wells still needs an order
			f.flat[k] = max(f.flat[k], f.flat[k-1]+axis.Step/100)
		}
		for _, t := range h.Times {
			up, down = max(up, float64(t)-f.flat[k]), max(down, f.flat[k]-float64(t))
		}
	}
	margin := func(shift float64) int { return int(math.Ceil(shift/axis.Step)) + 1 }
	f.axis = axis.Slice(model.Span{From: -margin(up), To: axis.N + margin(down)})
	return f
}

// piece describes the layer above horizon k at a bin, where k may be one past
// the last horizon: it ends at time bottom, and in it the frame's time is
// offset + slope·t.
func (f *frame) piece(k, bin int) (bottom, offset, slope float64) {
	n := len(f.horizons)
	if n == 0 {
		return math.Inf(1), 0, 1
	}
	if k == n {
		return math.Inf(1), f.flat[n-1] - float64(f.horizons[n-1].Times[bin]), 1
	}
	bottom, slope = float64(f.horizons[k].Times[bin]), 1
	if k > 0 {
		if thickness := bottom - float64(f.horizons[k-1].Times[bin]); thickness > 0 {
			slope = (f.flat[k] - f.flat[k-1]) / thickness
		}
	}
	return bottom, f.flat[k] - slope*bottom, slope
}

// flatten returns the frame's time for time t at a bin.
func (f *frame) flatten(t float64, bin int) float64 {
	for k := 0; ; k++ {
		if bottom, offset, slope := f.piece(k, bin); t <= bottom {
			return offset + slope*t
		}
	}
}

// unflatten resamples flat, a trace in the frame, to dst on axis at a bin. The
// trace is smooth, so that linear interpolation is enough.
func (f *frame) unflatten(dst, flat []float32, axis model.Axis, bin int) {
	if len(f.horizons) == 0 {
		copy(dst, flat[f.axis.Nearest(axis.Start):])
		return
	}
	for k, j := 0, 0; j < len(dst); k++ {
		bottom, offset, slope := f.piece(k, bin)
		end := axis.Between(axis.Start, bottom).To
		origin := f.axis.Position(offset + slope*axis.Start)
		for ; j < end; j++ {
			x := origin + slope*float64(j)
			i := max(0, min(int(x), len(flat)-2))
			dst[j] = flat[i] + float32(x-float64(i))*(flat[i+1]-flat[i])
		}
	}
}
