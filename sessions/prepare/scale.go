package prepare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/model"
	"invertty/sessions"
)

// findScales settles each stack's scale: from the wells, or with none from an
// RMS reflectivity.
func (c *calibrator) findScales(fits []*stackFit) error {
	unscaled := map[model.Mode][]*stackFit{}
	for _, f := range fits {
		if f.given.Scale != nil {
			f.checkScale()
			continue
		}
		var matches []Match
		for _, well := range f.used() {
			matches = append(matches, f.Matches[well])
		}
		if scale := fitScale(matches...); scale > 0 {
			f.given.Scale = new(algos.Round(scale))
			f.notef("the scale is %g, from the wells", *f.given.Scale)
			if f.index != c.ties.Stack && !slices.ContainsFunc(f.used(), c.hasShear) {
				c.warnf("no tied well has a shear log, so the stacks are scaled to the AVO of a predicted one; set their scales if they are already balanced")
			}
		} else {
			unscaled[f.stack.Mode] = append(unscaled[f.stack.Mode], f)
		}
	}
	for _, mode := range [...]model.Mode{model.PP, model.PS, model.SP, model.SS} {
		if err := c.scaleByReflectivity(unscaled[mode]); err != nil {
			return err
		}
	}
	return nil
}

func (c *calibrator) hasShear(well int) bool { return !c.ties.Wells[well].Logs.Predicted[model.Zs] }

// Reflectivity is stated at this sampling. It is taken to be white, so its RMS
// goes as the square root of the step.
const (
	reflectivityStep    = 0.004 // s
	defaultReflectivity = 0.04
)

// scaleByReflectivity gives the stacks of one mode the scale at which they hold
// the stated RMS reflectivity. They share it, which keeps their amplitudes
// against angle.
func (c *calibrator) scaleByReflectivity(fits []*stackFit) error {
	if len(fits) == 0 {
		return nil
	}
	stated := c.p.session.RMSReflectivity
	rms := *cmp.Or(stated, new(defaultReflectivity))
	var recorded, expected float64
	for _, f := range fits {
		data, unit := f.powers()
		recorded, expected = recorded+data, expected+rms*rms*unit
	}
	first := fits[0].stack
	if recorded == 0 || expected == 0 {
		return fmt.Errorf("%s.scale: cannot be worked out, since %s is dead or muted throughout the window; set it, or leave the stack out", first.Key(), first.Name)
	}
	scale := algos.Round(math.Sqrt(recorded / expected))
	for _, f := range fits {
		f.given.Scale = &scale
		f.notef("the scale is %g, from an RMS reflectivity of %g", scale, rms)
	}
	if stated == nil {
		c.warnf("no well gives the scale of the seismic, so the size of every contrast rests on a typical RMS reflectivity of %g; set scale or rms_reflectivity", rms)
	}
	c.settle(func(s *sessions.Session) { s.RMSReflectivity = &rms })
	return nil
}

// powers returns the mean square of the stack, and what it would be with a scale
// and an RMS reflectivity of 1. Both are 0 if it is dead.
func (f *stackFit) powers() (data, unit float64) {
	samples := slices.Concat(f.traces(f.c.in.Window)...)
	if len(samples) == 0 {
		return 0, 0
	}
	return math.Pow(signal.RMS(samples), 2), f.axis.Step / reflectivityStep * floats.Dot(f.Wavelet.Samples, f.Wavelet.Samples) * f.relativePower()
}

// checkScale warns of a given scale that no well can check, and that implies a
// reflectivity which rocks do not have.
func (f *stackFit) checkScale() {
	const least, most = 0.001, 0.25
	data, unit := f.powers()
	if len(f.used()) > 0 || !(unit > 0) {
		return
	}
	if rms := math.Sqrt(data/unit) / *f.given.Scale; rms < least || rms > most {
		f.c.warnf("%s.scale: %g makes the RMS reflectivity of %s %.2g, where %g is typical, so contrasts may be out by as much",
			f.stack.Key(), *f.given.Scale, f.stack.Name, rms, defaultReflectivity)
	}
}

// relativePower returns the mean square reflectivity of the stack over that at
// normal incidence, in typical sands and shales.
func (f *stackFit) relativePower() float64 {
	const gamma = 0.5
	// Against a unit ΔI/I: the contrasts that go with it, and two that do not.
	sources := [...][3]float64{{1, 1.3, 0.2}, {0, 0.6, 0}, {0, 0, 0.2}}
	if !f.p.session.UsesAngles() {
		return 1
	}
	var powers []float64
	for c := f.stack.Channels.From; c < f.stack.Channels.To; c++ {
		channel := algos.Channel{Mode: f.stack.Mode, Angles: f.c.geometry.Angles[c]}
		for _, row := range avo.Rows(channel, slices.Repeat([]float64{gamma}, f.axis.N))[f.window.From:f.window.To] {
			power := 0.0
			for _, contrasts := range sources {
				power += math.Pow(2*row.Dot(contrasts), 2)
			}
			if power > 0 {
				powers = append(powers, power)
			}
		}
	}
	return signal.Mean(powers)
}
