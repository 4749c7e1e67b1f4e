package examples

import (
	"invertty/model"
	"invertty/sessions"
)

// wedge is the classic test of resolution: a soft sand that thins from 60 m to
// nothing, through its tuning thickness of about 18 m.
func wedge() *scene {
	const crosslines, pinchOut, thickest = 121, 15, 60
	s := newStrata(1)
	s.overburden(2000, bed{layer(2750, 1250, 2.25), "Overburden", 0.6, 0.12, 850})
	s.interbedded(bed{layer(2850, 1330, 2.29), "Upper beds", 0.55, 0.11, 1150}, 13, 0.07)
	s.uniform(bed{layer(3350, 1700, 2.40), "Marker", 0.25, 0.08, 1175})
	s.interbedded(bed{layer(3000, 1430, 2.34), "Middle beds", 0.6, 0.1, 1260}, 13, 0.06)
	s.uniform(bed{layer(3080, 1470, 2.37), "Shale", 0.8, 0.05, 1335})
	s.interbedded(bed{layer(3150, 1550, 2.37), "Lower beds", 0.55, 0.1, 1430}, 13, 0.06)
	s.interbedded(bed{layer(3550, 1820, 2.44), "Basal beds", 0.35, 0.08, 1800}, 13, 0.07)
	sand := bed{Layer: layer(2720, 1560, 2.17), formation: "Wedge sand", clay: 0.08, porosity: 0.28}

	return &scene{
		title: "wedge", inlines: 1, crosslines: crosslines,
		columnAt: func(p place) column {
			c := s.at(p, 0.15*(p.crossline-60))
			return c.cut(c.find("Shale"), sand, thickest*(p.crossline-pinchOut)/(crosslines-pinchOut))
		},
		axes:     map[model.Mode]model.Axis{model.PP: {Start: 0.75, Step: 0.002, N: 251}},
		volumes:  []volume{{name: "seismic", mode: model.PP, peakHz: 30, signalToNoise: 8}},
		wells:    []well{{name: "W-1", head: place{1, 70}, top: 800, base: 1750}},
		horizons: []string{"Marker", "Basal beds"},
		settings: sessions.Session{
			WindowMs: []float64{800, 1200},
			Method:   sessions.Method{Name: "model-based"},
			Outputs:  []string{"zp", "background", "synthetic", "residual"},
		},
	}
}
