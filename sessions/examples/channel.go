package examples

import (
	"math"

	"invertty/model"
	"invertty/sessions"
)

// channel is a multicomponent survey in the manner of Blackfoot (Larsen 1999,
// chapter 4). Two channels are cut into one shale. Both have a low P impedance,
// but only the one filled with sand has a low Vp/Vs.
func channel() *scene {
	s := newStrata(4)
	s.overburden(2900, bed{layer(3700, 1830, 2.44), "Overburden", 0.6, 0.1, 1250})
	s.interbedded(bed{layer(3850, 1930, 2.49), "Upper beds", 0.55, 0.09, 1560}, 20, 0.06)
	s.uniform(bed{layer(4400, 2330, 2.58), "Marker", 0.25, 0.05, 1590})
	s.interbedded(bed{layer(4000, 2030, 2.52), "Middle beds", 0.6, 0.08, 1720}, 18, 0.05)
	s.uniform(bed{layer(4150, 2090, 2.57), "Cap", 0.75, 0.04, 1745})
	s.uniform(bed{layer(4100, 2070, 2.55), "Host shale", 0.7, 0.05, 1792})
	s.interbedded(bed{layer(4180, 2140, 2.56), "Lower beds", 0.55, 0.07, 1900}, 18, 0.05)
	s.interbedded(bed{layer(4750, 2520, 2.63), "Limestone", 0.15, 0.05, 2350}, 24, 0.05)
	sand := bed{Layer: layer(3780, 2410, 2.34), formation: "Channel sand", clay: 0.06, porosity: 0.19}
	plug := bed{Layer: layer(3640, 1720, 2.46), formation: "Shale plug", clay: 0.95, porosity: 0.03}
	sandy := course{middle: 23, swing: 10, wavelength: 36, phase: 0.3, halfWidth: 5.5, depth: 42}
	shaly := course{middle: 47, swing: 3, wavelength: 50, phase: 2.5, halfWidth: 4, depth: 32}

	stack := func(name string, mode model.Mode, from, to float64) volume {
		if mode == model.PS {
			return volume{name: name, mode: mode, offsets: sessions.Interval{from, to}, peakHz: 21, signalToNoise: 4}
		}
		return volume{name: name, mode: mode, offsets: sessions.Interval{from, to}, peakHz: 33, signalToNoise: 6}
	}
	return &scene{
		title: "channel", inlines: 40, crosslines: 56,
		columnAt: func(p place) column {
			dome := math.Exp(-math.Pow((p.inline-22)/16, 2) - math.Pow((p.crossline-24)/20, 2))
			c := s.at(p, 0.12*(p.crossline-28)-0.08*(p.inline-20)-15*dome+8)
			if thickness := shaly.thickness(p); thickness > 0 {
				return c.cut(c.find("Host shale"), plug, thickness)
			}
			return c.cut(c.find("Host shale"), sand, sandy.thickness(p))
		},
		axes: map[model.Mode]model.Axis{
			model.PP: {Start: 0.82, Step: 0.002, N: 211},
			model.PS: {Start: 1.26, Step: 0.004, N: 171},
		},
		volumes: []volume{
			stack("pp near", model.PP, 0, 600), stack("pp mid", model.PP, 600, 1200), stack("pp far", model.PP, 1200, 1800),
			stack("ps near", model.PS, 200, 700), stack("ps mid", model.PS, 700, 1200), stack("ps far", model.PS, 1200, 1700),
		},
		wells: []well{
			{name: "A-1", head: place{7, 33}, top: 1200, base: 2300},                  // in the sand
			{name: "A-2", head: place{10, 8}, top: 1200, base: 2300},                  // in neither channel
			{name: "A-3", head: place{30, 47}, top: 1200, base: 2300},                 // in the shale plug
			{name: "A-4", head: place{33, 5}, top: 1200, base: 2300, inclination: 20}, // deviated into the sand
			{name: "A-5", head: place{24, 13}, top: 1200, base: 2300, blind: true},    // in the sand
		},
		horizons:   []string{"Marker", "Host shale", "Limestone"},
		velocities: true,
		settings: sessions.Session{
			WindowMs: []float64{850, 1200},
			Method:   sessions.Method{Name: "simultaneous"},
			Outputs:  []string{"zp", "zs", "vpvs", "background"},
		},
	}
}

// A course is a channel that winds across the inlines. Lengths are in bins, and
// its greatest depth in metres.
type course struct{ middle, swing, wavelength, phase, halfWidth, depth float64 }

// thickness returns that of the channel's fill at a place, which is 0 outside it.
func (c course) thickness(p place) float64 {
	rate := 2 * math.Pi / c.wavelength
	// The nearest point of the centre line is within a half width along the inlines.
	nearest := math.Inf(1)
	for step := -1.0; step <= 1; step += 1.0 / 16 {
		along := step * c.halfWidth
		across := p.crossline - c.middle - c.swing*math.Sin(rate*(p.inline+along)+c.phase)
		nearest = min(nearest, along*along+across*across)
	}
	return c.depth * max(0, 1-math.Pow(nearest/(c.halfWidth*c.halfWidth), 1.5))
}
