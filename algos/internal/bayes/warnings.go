package bayes

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/model"
)

// densityAngle is the angle in degrees that density needs the data to reach.
const densityAngle = 35

// unresolved is the share of an unknown's variance below which the data are
// said not to constrain it.
const unresolved = 0.15

// Warnings implements algos.Plan.
func (p *plan) Warnings() (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	modes := p.modes()
	share := func(property model.Property) float64 { return resolved(modes, int(property)) }
	only := func(property model.Property) string {
		return fmt.Sprintf("under %.0f%%", math.Floor(100*max(0, share(property)))+1)
	}
	if p.Elastic && !slices.ContainsFunc(p.problem.Channels, func(c algos.Channel) bool { return c.Mode == model.PP }) {
		warn("No input is PP, and the other modes do not respond to Zp: Zp, Vp and Vp/Vs only follow Zs along the trend. Add a PP stack.")
	} else if share(model.Zp) < unresolved {
		warn("The data remove %s of the prior's variance in Zp, so the result is mostly the background. Check the tie, the scale and the damping.",
			only(model.Zp))
	}
	if p.couples && p.coupling == nil {
		warn("Lateral coupling has no effect: neighbouring traces share no signal that it could use, or the survey has one bin.")
	}
	if !p.Elastic {
		return warnings
	}
	if len(p.problem.Channels) == 1 {
		warn("One stack cannot tell Zs from Zp: Zs, Vp/Vs and density only follow their trends. Add stacks at other angles.")
		return warnings
	}
	if p.problem.HasBackground && !p.problem.Given[model.Zs] {
		warn("The background has no measured Zs, so the level of Zs and Vp/Vs comes from a trend, whose own error the error bars leave out.")
	}
	if share(model.Zs) < unresolved {
		warn("The data remove %s of the variance of Zs about its trend, so Zs and Vp/Vs mostly follow Zp. They need wider angles, P-S data or less noise.",
			only(model.Zs))
	}
	const onTrend = "it mostly follows Zp along its trend, and is not a result"
	switch widest := p.widestAngle(); {
	case p.terms == 2:
		warn("With two terms, density is not solved for: it follows Zp along its trend.")
	case len(p.problem.Channels) == 2:
		warn("Two stacks cannot give three terms, so density is not constrained: %s.", onTrend)
	case math.Round(widest) < densityAngle:
		warn("The angles reach %.0f°, and density needs about %d° or more: %s.", widest, densityAngle, onTrend)
	case share(model.Rho) < unresolved:
		warn("At this noise the data remove %s of the variance of density about its trend: %s.", only(model.Rho), onTrend)
	}
	return warnings
}

// widestAngle returns the largest angle of any ray in the window, in degrees.
func (p *plan) widestAngle() (degrees float64) {
	for _, c := range p.problem.Channels {
		for _, ray := range c.Angles {
			for _, angle := range ray[p.problem.Window.From:p.problem.Window.To] {
				if angle*180/math.Pi > degrees {
					degrees = angle * 180 / math.Pi
				}
			}
		}
	}
	return degrees
}
