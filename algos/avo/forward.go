package avo

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/rock"
	"invertty/model"
)

// An Earth is flat layers. The first reaches up to time zero, and the last has
// no base. Its reflections are primaries with no loss on the way, as processed
// data are meant to be.
type Earth struct {
	Layers []rock.Layer
	Times  []float64 // PP time of the base of each layer but the last; increasing
}

// thickness returns that of layer k below time zero, in metres.
func (e Earth) thickness(k int) float64 {
	top := 0.0
	if k > 0 {
		top = max(0, e.Times[k-1])
	}
	return max(0, e.Times[k]-top) / 2 * e.Layers[k].Vp
}

// ModeTimes returns the vertical time of each interface in a mode's own time.
func (e Earth) ModeTimes(mode model.Mode) []float64 {
	times := make([]float64, len(e.Times))
	t := 0.0
	for k := range times {
		down, up := legs(mode, e.Layers[k])
		for _, v := range [2]float64{down, up} {
			if v > 0 {
				t += e.thickness(k) / v
			}
		}
		times[k] = t
	}
	return times
}

// AtAngles returns the exact amplitude of each interface in a stack of the
// given mean angles, in normal polarity.
func (e Earth) AtAngles(mode model.Mode, angles []float64) []float64 {
	return e.stack(mode, len(angles), func(f Interface, ray, _ int) float64 {
		return f.RayParameter(mode, angles[ray])
	})
}

// AtRays returns the exact amplitude of each interface in a stack of rays from
// Rays, in normal polarity. A ray is muted where its mean angle passes mute, or
// it is past critical.
func (e Earth) AtRays(mode model.Mode, rays [][]float64, mute float64) []float64 {
	sineOfMute := math.Sin(min(mute, math.Pi/2))
	return e.stack(mode, len(rays), func(f Interface, ray, k int) float64 {
		p := rays[ray][k]
		above, _ := legs(mode, f.Upper)
		below, _ := legs(mode, f.Lower)
		if p*max(above, below) <= sineOfMute || f.MeanAngle(mode, p) <= mute {
			return p
		}
		return math.NaN()
	})
}

// stack averages, at each interface k, the rays whose parameter is not NaN.
func (e Earth) stack(mode model.Mode, rays int, parameter func(f Interface, ray, k int) float64) []float64 {
	amplitudes := make([]float64, len(e.Times))
	for k := range amplitudes {
		f := Interface{e.Layers[k], e.Layers[k+1]}
		sum, live := 0.0, 0.0
		for ray := range rays {
			if p := parameter(f, ray, k); !math.IsNaN(p) {
				sum += f.Amplitude(mode, p)
				live++
			}
		}
		amplitudes[k] = sum / max(1, live)
	}
	return amplitudes
}

// Trace returns the sum of a wavelet placed at each of the exact times. It
// reads between the wavelet's samples linearly, so give it one sampled at
// 0.1 ms or so.
func Trace(axis model.Axis, times, amplitudes []float64, fine model.Wavelet) []float64 {
	trace := make([]float64, axis.N)
	pulse := fine.Axis()
	stride := axis.Step / fine.Step
	for k, t := range times {
		if amplitudes[k] == 0 {
			continue
		}
		span := axis.Between(t+pulse.Start, t+pulse.End())
		position := pulse.Position(axis.At(span.From) - t)
		for i := span.From; i < span.To; i++ {
			if j := int(position); j+1 < pulse.N {
				before := fine.Samples[j]
				trace[i] += amplitudes[k] * (before + (position-float64(j))*(fine.Samples[j+1]-before))
			}
			position += stride
		}
	}
	return trace
}

// AddNoise adds Gaussian noise of the given expected RMS to a trace. The noise
// has the spectrum of colour, a wavelet at the trace's sampling, or is white
// when that is nil.
func AddNoise(trace []float64, rms float64, colour []float64, random *rand.Rand) {
	if len(colour) == 0 {
		colour = []float64{1}
	}
	white := make([]float64, len(trace)+len(colour)-1)
	for i := range white {
		white[i] = random.NormFloat64()
	}
	gain := rms / floats.Norm(colour, 2)
	for i := range trace {
		trace[i] += gain * floats.Dot(colour, white[i:i+len(colour)])
	}
}
