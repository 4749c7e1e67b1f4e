package section

import (
	"fmt"

	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/tui/internal/bench"
)

// A keptSlice is the last slice that was taken from a cutting.
type keptSlice struct {
	of      *cutting
	horizon *model.Horizon
	time    float64 // s; below the horizon, if there is one
	values  model.Traces
}

// horizon returns the horizon that is being followed, or nil.
func (s *Section) horizon(b *bench.Bench) *model.Horizon {
	all := s.landmarks(b).Horizons
	if s.camera.cut != horizonSlice || len(all) == 0 {
		return nil
	}
	return &all[min(s.camera.horizon, len(all)-1)]
}

// sliced returns the slice at the cursor's time or along the horizon, and its
// name. On a horizon, it keeps the cursor in the slice.
func (s *Section) sliced(b *bench.Bench) (values model.Traces, name string) {
	c, horizon := s.shown, s.horizon(b)
	time := c.Axis.At(c.Axis.Nearest(b.Cursor.Time))
	name = fmt.Sprintf("%.6g ms", time/bench.Ms)
	if horizon != nil {
		time, name = s.camera.belowMs*bench.Ms, fmt.Sprintf("%s %+g ms", horizon.Name, s.camera.belowMs)
		if bin, ok := c.survey.Index(b.Cursor.Bin); ok {
			b.Cursor.Time = float64(horizon.Times[bin]) + time
		}
	}
	if k := &s.slice; k.of != c || k.horizon != horizon || k.time != time {
		*k = keptSlice{c, horizon, time, c.slice(horizon, time)}
	}
	return s.slice.values, name
}

func (c *cutting) slice(horizon *model.Horizon, time float64) model.Traces {
	values := model.NewTraces(c.Along.N, c.Other.N)
	for i, bin := range c.bins {
		switch trace := c.traces.Trace(i); {
		case horizon == nil || bin < 0:
			values.Data[i] = trace[c.Axis.Nearest(time)]
		default:
			values.Data[i] = slicer.Between(trace, c.Axis, float64(horizon.Times[bin])+time)
		}
	}
	return values
}
