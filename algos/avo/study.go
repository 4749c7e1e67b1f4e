package avo

import (
	"math"

	"invertty/algos/rock"
	"invertty/model"
)

// A Study is one interface and the traces that record it.
type Study struct {
	Interface Interface
	Modes     []model.Mode
	// Spread is the traces of each mode: offsets in metres, with the upper layer
	// reaching from the surface to Depth; or angles of incidence if Depth is 0.
	Spread []float64
	Depth  float64
}

// Picks returns the exact amplitude of each trace of some modes, mode by mode.
func (s Study) Picks(modes ...model.Mode) (picks []Pick) {
	f := s.Interface
	for _, mode := range modes {
		angles := s.Spread
		if s.Depth > 0 {
			angles = nil
			incident, _ := legs(mode, f.Upper)
			e := Earth{Layers: []rock.Layer{f.Upper}, Times: []float64{2 * s.Depth / f.Upper.Vp}}
			for _, p := range e.Rays(mode, s.Spread) {
				angles = append(angles, math.Asin(min(1, p[0]*incident)))
			}
		}
		for _, angle := range angles {
			pick := Pick{Mode: mode, Angles: []float64{angle}}
			pick.Amplitude = pick.Modelled(f)
			picks = append(picks, pick)
		}
	}
	return picks
}

// Inputs returns the same traces as a weighted stack sees them. One that is
// past a critical angle has no linear coefficient, and counts as muted.
func (s Study) Inputs(modes ...model.Mode) (inputs []Input) {
	f := s.Interface
	for _, pick := range s.Picks(modes...) {
		in := Input{Mode: pick.Mode}
		if p := f.Incident(pick.Mode, pick.Angles[0]); p*max(f.Upper.Vp, f.Lower.Vp) < 1 {
			in.Row = StackRow(pick.Mode, []float64{f.MeanAngle(pick.Mode, p)}, f.Gamma())
		}
		inputs = append(inputs, in)
	}
	return inputs
}
