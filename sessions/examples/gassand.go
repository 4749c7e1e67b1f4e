package examples

import (
	"math"

	"invertty/algos/rock"
	"invertty/model"
	"invertty/sessions"
)

// gasSand is the test of Hampson, Russell and Bankhead (2005): one sand, with gas
// and with brine. The wet sand has the Vp/Vs of the shales around it.
func gasSand() *scene {
	const crest, contact, relief = 50, 1548, 75
	wet := bed{layer(2780, 1340, 2.21), "Wet sand", 0.08, 0.27, 1540}
	s := newStrata(2)
	s.overburden(1900, bed{layer(2550, 1130, 2.22), "Overburden", 0.6, 0.14, 1050})
	s.interbedded(bed{layer(2620, 1180, 2.25), "Upper beds", 0.55, 0.13, 1340}, 12, 0.06)
	s.uniform(bed{layer(3050, 1500, 2.35), "Marker", 0.25, 0.09, 1362})
	s.interbedded(bed{layer(2760, 1290, 2.30), "Middle beds", 0.6, 0.11, 1470}, 12, 0.06)
	s.uniform(bed{layer(2820, 1330, 2.34), "Seal", 0.85, 0.04, 1500})
	s.uniform(wet)
	s.interbedded(bed{layer(2950, 1420, 2.35), "Lower beds", 0.6, 0.1, 1660}, 12, 0.06)
	s.interbedded(bed{layer(3300, 1660, 2.41), "Basal beds", 0.35, 0.09, 2050}, 12, 0.06)

	gas := wet
	gas.formation = "Gas sand"
	fill := rock.Substitution{Mineral: rock.Quartz(), From: rock.Brine(), To: rock.Mix(rock.Brine(), rock.Gas(), 0.2), Porosity: wet.porosity}
	var err error
	if gas.Layer, err = fill.Layer(wet.Layer); err != nil {
		panic(err) // the numbers above are wrong
	}

	return &scene{
		title: "gas-sand", inlines: 1, crosslines: 101,
		columnAt: func(p place) column {
			c := s.at(p, relief*(1-math.Exp(-math.Pow((p.crossline-crest)/28, 2))))
			k := c.find(wet.formation)
			return c.cut(k, gas, contact-c.top(k))
		},
		axes:    map[model.Mode]model.Axis{model.PP: {Start: 1.05, Step: 0.002, N: 251}},
		volumes: []volume{{name: "gathers", mode: model.PP, angles: []float64{3, 7, 11, 15, 19, 23, 27, 31, 35, 39}, peakHz: 30, signalToNoise: 6}},
		wells: []well{
			{name: "Wet-1", head: place{1, 12}, top: 1000, base: 2020},
			{name: "Gas-1", head: place{1, 42}, top: 1000, base: 2000},
			{name: "Wet-2", head: place{1, 88}, top: 1000, base: 2020},
			{name: "Gas-2", head: place{1, 58}, top: 1000, base: 2000, blind: true},
		},
		horizons: []string{"Marker", "Basal beds"},
		settings: sessions.Session{
			WindowMs: []float64{1100, 1500},
			Method:   sessions.Method{Name: "simultaneous"},
			Outputs:  []string{"zp", "zs", "vpvs", "background"},
		},
	}
}
