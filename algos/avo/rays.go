package avo

import (
	"math"
	"sort"

	"invertty/algos/rock"
	"invertty/model"
)

// Rays returns, by offset in metres and by interface, the ray parameter of the
// reflection. Shot and receiver are at the top, or for an S wave under water
// on the sea floor. It is NaN for an interface that the mode cannot reach.
func (e Earth) Rays(mode model.Mode, offsets []float64) [][]float64 {
	rays := make([][]float64, len(offsets))
	for i := range rays {
		rays[i] = make([]float64, len(e.Times))
	}
	var f fan
	for k := range e.Times {
		f.descend(mode, e.Layers[k], e.thickness(k))
		if f.live < fanRays*3/4 && f.fastest > 0 {
			// Many rays have turned, so aim a new fan within the rest.
			f = fan{step: 1 / (f.fastest * fanRays), live: fanRays}
			for above := range k + 1 {
				f.descend(mode, e.Layers[above], e.thickness(above))
			}
		}
		for i, offset := range offsets {
			rays[i][k] = f.rayTo(math.Abs(offset))
		}
	}
	return rays
}

// fanRays is enough to find angles up to 60° within 0.02°.
const fanRays = 96

// A fan is rays with evenly spaced ray parameters, followed down together so
// that all depths and offsets cost one pass.
type fan struct {
	step    float64          // between ray parameters
	offset  [fanRays]float64 // of each ray, reflected at the present depth
	live    int              // how many have not turned
	path    float64          // length of the vertical ray
	fastest float64          // velocity on the way
}

func (f *fan) descend(mode model.Mode, l rock.Layer, thickness float64) {
	down, up := legs(mode, l)
	for _, v := range [2]float64{down, up} {
		if v == 0 || thickness <= 0 {
			continue
		}
		f.path += thickness
		f.fastest = max(f.fastest, v)
		for ray := 1; ray < f.live; ray++ {
			sine := float64(ray) * f.step * v
			if sine >= 1 {
				f.live = ray
				break
			}
			f.offset[ray] += thickness * sine / math.Sqrt(1-sine*sine)
		}
	}
}

// rayTo interpolates against the sine of the straight ray's angle, in which
// the ray parameter of a uniform earth is linear.
func (f *fan) rayTo(offset float64) float64 {
	if offset == 0 {
		return 0
	}
	if f.path == 0 {
		return math.NaN()
	}
	straight := func(x float64) float64 { return x / math.Sqrt(x*x+f.path*f.path) }
	far := sort.SearchFloat64s(f.offset[:f.live], offset)
	nearP, nearSine := float64(far-1)*f.step, straight(f.offset[far-1])
	farP, farSine := 1/f.fastest, 1.0
	if far < f.live {
		farP, farSine = float64(far)*f.step, straight(f.offset[far])
	}
	return nearP + (farP-nearP)*(straight(offset)-nearSine)/(farSine-nearSine)
}

// Angles traces a mode through smooth velocities, given at each sample of an
// axis of PP time, and returns its angle by offset and sample, as
// algos.Channel holds them. The first velocities hold up to time zero. Angles
// past mute are NaN.
func Angles(mode model.Mode, axis model.Axis, vp, vs, offsets []float64, mute float64) [][]float64 {
	// Layer i lies between samples i−1 and i.
	e := Earth{Times: axis.Times(), Layers: make([]rock.Layer, axis.N)}
	for i := range e.Layers {
		above := max(0, i-1)
		e.Layers[i] = rock.Layer{Vp: (vp[above] + vp[i]) / 2, Vs: (vs[above] + vs[i]) / 2}
	}
	angles := e.Rays(mode, offsets)
	for _, along := range angles {
		for i, p := range along {
			incident, _ := legs(mode, rock.Layer{Vp: vp[i], Vs: vs[i]})
			if along[i] = math.Asin(p * incident); along[i] > mute {
				along[i] = math.NaN()
			}
		}
	}
	return angles
}
