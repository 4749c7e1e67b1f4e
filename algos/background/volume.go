package background

import (
	"fmt"
	"math"

	"invertty/algos/signal"
	"invertty/model"
)

// A VelocityVolume says what the traces of a velocity volume hold.
type VelocityVolume struct {
	Axis  model.Axis // below the seismic datum
	Depth bool       // the axis is in metres, not two-way seconds
	RMS   bool       // the samples are RMS velocities, not interval ones
}

// Profile turns one trace, in m/s, into interval velocity against time. Samples
// that are not positive hold no data, and a trace of nothing else gives a
// Profile with no samples. Impossible velocities are replaced by their
// neighbours', and the warning names the first.
func (v VelocityVolume) Profile(place model.Place, trace []float32) (p Profile, warning string) {
	var times, slowness []float64 // at the middle of each good interval
	var at, time, rms float64     // the last good sample
	for j, sample := range trace {
		next, velocity := v.Axis.At(j), float64(sample)
		if !(velocity > 0) || next <= at {
			continue
		}
		interval, duration := v.interval(time, rms, next-at, velocity)
		if least := min(slowest, 0.8*velocity); !(interval >= max(200, least) && interval <= fastest) {
			if warning == "" {
				warning = fmt.Sprintf("%.4g m/s at %s implies an impossible interval velocity", velocity, v.name(next))
			}
			continue
		}
		// An interval velocity belongs to its own sample, a difference to the middle.
		centre := time + duration
		if v.RMS {
			centre -= duration / 2
		}
		times, slowness = append(times, centre), append(slowness, 1/interval)
		at, time, rms = next, time+duration, velocity
	}
	if len(times) == 0 {
		return Profile{Place: place}, warning
	}
	p = Profile{Place: place, Axis: profileAxis(time)}
	p.Interval = make([]float64, p.Axis.N)
	const taps = 8 // a mean over each sample's own span, against aliasing
	for j := range p.Interval {
		for k := range taps {
			p.Interval[j] += 1 / signal.Interp(times, slowness, p.Axis.At(j)+profileStep*((float64(k)+0.5)/taps-0.5)) / taps
		}
	}
	return p, warning
}

// interval returns the interval velocity and two-way duration of a step along
// the axis that ends at a sample. Above it, the velocity was previous at time.
func (v VelocityVolume) interval(time, previous, step, sample float64) (velocity, duration float64) {
	switch {
	case !v.Depth && !v.RMS:
		return sample, step
	case !v.Depth:
		return math.Sqrt(dix(time, previous, time+step, sample)), step
	case !v.RMS && previous > 0:
		return sample, step/previous + step/sample
	case !v.RMS:
		return sample, 2 * step / sample
	}
	// Dix's formula with a duration of 2·step/velocity is a quadratic.
	half := (sample*sample - previous*previous) * time / (4 * step)
	velocity = half + math.Hypot(half, sample)
	return velocity, 2 * step / velocity
}

func (v VelocityVolume) name(at float64) string {
	if v.Depth {
		return fmt.Sprintf("%.0f m", at)
	}
	return fmt.Sprintf("%.0f ms", 1000*at)
}
