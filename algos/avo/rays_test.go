package avo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

// buried returns the earth that has an interface at a depth.
func buried(f Interface, depth float64) Earth {
	return Earth{Layers: []rock.Layer{f.Upper, f.Lower}, Times: []float64{2 * depth / f.Upper.Vp}}
}

func TestAnglesInAUniformLayer(t *testing.T) {
	axis := model.Axis{Start: 0.5, Step: 0.1, N: 16}
	vp, vs := slices.Repeat([]float64{2000}, axis.N), slices.Repeat([]float64{1000}, axis.N)
	for _, c := range []struct {
		mode                model.Mode
		depth, offset, want float64
	}{
		{model.PP, 2000, 4000, 45}, {model.PS, 2000, 4000, 57}, {model.SS, 2000, -4000, 45},
		{model.PP, 1500, 2000, 34}, {model.PS, 1500, 2000, 44},
	} {
		angles := Angles(c.mode, axis, vp, vs, []float64{c.offset}, 60*degree)[0]
		near(t, string(c.mode), angles[axis.Nearest(c.depth/1000)]/degree, c.want, 0.5)
		if !math.IsNaN(angles[0]) {
			t.Errorf("%s at 500 m has an angle of %.1f°, past the mute", c.mode, angles[0]/degree)
		}
	}
}

func TestRaysMatchShootingOneRay(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		mode := rapid.SampledFrom(modes).Draw(t, "mode")
		var e Earth
		fastest := 0.0
		for k := range rapid.IntRange(1, 12).Draw(t, "layers") {
			e.Layers, e.Times = append(e.Layers, solid(t, "layer")), append(e.Times, 0.2*float64(k+1))
			down, up := legs(mode, e.Layers[k])
			fastest = max(fastest, down, up)
		}
		steepest := rapid.Float64Range(0, 60).Draw(t, "angle") * degree
		offset := 0.0
		for _, l := range e.Layers {
			down, up := legs(mode, l)
			for _, v := range []float64{down, up} {
				offset += 0.1 * l.Vp * math.Tan(math.Asin(math.Sin(steepest)*v/fastest))
			}
		}
		p := e.Rays(mode, []float64{offset})[0][len(e.Times)-1]
		near(t, "angle in the fastest layer", math.Asin(p*fastest)/degree, steepest/degree, 0.02)
	})
}

func TestRowsAverageTheRaysThatAreNotMuted(t *testing.T) {
	nan := math.NaN()
	channel := algos.Channel{Mode: model.PS, Angles: [][]float64{{nan, 0.3, 0.3}, {nan, nan, 0.5}}}
	rows := Rows(channel, []float64{0.5, 0.5, 0.5})
	nearer, _ := Linear(model.PS, 0.3, 0.5)
	farther, _ := Linear(model.PS, 0.5, 0.5)
	for i, want := range []float64{0, -nearer[1], -(nearer[1] + farther[1]) / 2} {
		near(t, "factor of ΔJ/J", rows[i][1], want, 1e-15)
	}
	if row := Rows(algos.Channel{Mode: model.PP}, []float64{0.5})[0]; row != (Row{0.5, 0, 0}) {
		t.Errorf("a post-stack row is %v", row)
	}
}

func TestModelledTraceHasEachEventAtItsOwnTime(t *testing.T) {
	e := buried(hard, 1501.5)
	times := e.ModeTimes(model.PS)
	near(t, "PS time", times[0], 1501.5/3000+1501.5/1500, 1e-12)

	triangle := model.Wavelet{Start: -0.01, Step: 0.01, Samples: []float64{0, 1, 0}}
	rays := e.Rays(model.PP, []float64{0, 9000})
	trace := Trace(model.Axis{Start: 0.998, Step: 0.002, N: 4}, e.Times, e.AtRays(model.PP, rays, 40*degree), triangle)
	r := (4000*2.465 - 3000*2.294) / (4000*2.465 + 3000*2.294) // the far ray is muted
	for i, height := range []float64{0.7, 0.9, 0.9, 0.7} {
		near(t, "sample", trace[i], r*height, 1e-9)
	}
}

func TestNoiseHasTheStatedLevel(t *testing.T) {
	for _, colour := range [][]float64{nil, {-1, 3, -1}} {
		trace := make([]float64, 20000)
		AddNoise(trace, 0.2, colour, rand.New(rand.NewPCG(1, 2)))
		near(t, "RMS", signal.RMS(trace), 0.2, 0.005)
	}
}
