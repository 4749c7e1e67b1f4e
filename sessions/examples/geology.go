package examples

import (
	"math"
	"math/rand/v2"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/rock"
)

// A bed is one layer of rock at one place.
type bed struct {
	rock.Layer
	formation string
	clay      float64 // a fraction, which the gamma ray log shows
	porosity  float64
	base      float64 // depth below the seismic datum
}

// A column is the beds at one place, from the datum down. The last has no base.
// All columns of a scene have the same beds, though some may have no thickness.
type column []bed

// top returns the depth of the top of bed k.
func (c column) top(k int) float64 {
	if k == 0 {
		return 0
	}
	return c[k-1].base
}

// find returns the first bed of a formation.
func (c column) find(formation string) int {
	return slices.IndexFunc(c, func(b bed) bool { return b.formation == formation })
}

// bedAt returns the bed that holds a depth.
func (c column) bedAt(depth float64) int {
	return slices.IndexFunc(c, func(b bed) bool { return b.base > depth })
}

// cut returns the column with the top of bed k replaced by fill, as far down as
// thickness goes within that bed. The bed's top stays where it was, for picking.
func (c column) cut(k int, fill bed, thickness float64) column {
	fill.base = min(c[k].base, c.top(k)+max(0, thickness))
	eroded := c[k]
	eroded.base = c.top(k)
	return slices.Insert(c, k, eroded, fill)
}

// earth returns the column in PP time.
func (c column) earth() avo.Earth {
	e := avo.Earth{Layers: make([]rock.Layer, len(c)), Times: make([]float64, len(c)-1)}
	t := 0.0
	for k, b := range c {
		e.Layers[k] = b.Layer
		if b.base == c.top(k) {
			e.Layers[k] = e.Layers[k-1] // a bed that has pinched out reflects nothing
		}
		if k < len(e.Times) {
			t += 2 * (b.base - c.top(k)) / b.Vp
			e.Times[k] = t
		}
	}
	return e
}

// timeAt returns the vertical PP time to a depth.
func (c column) timeAt(depth float64) (t float64) {
	for k, b := range c {
		t += 2 * max(0, min(depth, b.base)-c.top(k)) / b.Vp
	}
	return t
}

// strata are a scene's beds before any structure, laid down from the top.
type strata struct {
	beds   column
	sway   []sway // by bed
	random *rand.Rand
}

// A sway says how a bed changes across the survey: by how much of each of four
// smooth patterns its base moves (m) and its velocities change (as a share).
type sway struct{ base, velocity [4]float64 }

func newStrata(seed uint64) *strata { return &strata{random: rand.New(rand.NewPCG(seed, 0))} }

// uniform adds one bed, down to its base.
func (s *strata) uniform(b bed) {
	s.beds, s.sway = append(s.beds, b), append(s.sway, sway{})
}

// overburden adds shale that stiffens steadily from a P velocity to that of last.
func (s *strata) overburden(vp float64, last bed) {
	const steps = 6
	for i := range steps {
		b, share := last, float64(i)/(steps-1)
		b.Vp = vp + share*(last.Vp-vp)
		b.Vs = b.Vp / (last.Vp/last.Vs + 0.3*(1-share))
		b.Rho = last.Rho * math.Pow(b.Vp/last.Vp, 0.25)
		b.base = last.base * float64(i+1) / steps
		s.uniform(b)
	}
}

// interbedded adds beds of about the given thickness that scatter about mean,
// down to its base. Sandier beds have a lower Vp/Vs.
func (s *strata) interbedded(mean bed, thickness, scatter float64) {
	for top := s.beds.top(len(s.beds)); top < mean.base; {
		stiff, sandy := 2*s.random.Float64()-1, 2*s.random.Float64()-1
		b := mean
		b.Vp *= 1 + scatter*stiff
		b.Vs *= 1 + scatter*(1.2*stiff+sandy)
		b.Rho *= 1 + scatter*(0.3*stiff-0.15*sandy)
		b.clay *= 1 - 0.4*sandy
		b.porosity *= 1 + 0.25*sandy - 0.35*stiff
		if b.base = top + thickness*(0.4+0.6*s.random.ExpFloat64()); b.base > mean.base-0.4*thickness {
			b.base = mean.base
		}
		var w sway
		for i := range w.base {
			// Four patterns at their peaks move a base less than half the thinnest bed.
			w.base[i] = 0.045 * thickness * (2*s.random.Float64() - 1)
			w.velocity[i] = 0.15 * scatter * (2*s.random.Float64() - 1)
		}
		s.beds, s.sway, top = append(s.beds, b), append(s.sway, w), b.base
	}
}

// at returns the column at a place, lowered by relief. The overburden takes up
// the relief evenly.
func (s *strata) at(p place, relief float64) column {
	patterns := [4]float64{
		math.Sin(p.crossline / 11), math.Cos(p.inline / 9),
		math.Sin((p.crossline + p.inline) / 17), math.Cos((p.crossline - 2*p.inline) / 23),
	}
	c := append(make(column, 0, len(s.beds)+2), s.beds...)
	overburden := s.beds[slices.IndexFunc(c, func(b bed) bool { return b.formation != c[0].formation })-1].base
	for k := range c {
		c[k].base += relief * min(1, c[k].base/overburden)
		faster := 1.0
		for i, pattern := range patterns {
			c[k].base += pattern * s.sway[k].base[i]
			faster += pattern * s.sway[k].velocity[i]
		}
		c[k].Vp *= faster
		c[k].Vs *= faster
	}
	c[len(c)-1].base = math.Inf(1)
	return c
}

// layer returns a rock from its velocities in m/s and density in g/cm³.
func layer(vp, vs, rho float64) rock.Layer { return rock.Layer{Vp: vp, Vs: vs, Rho: rho} }
