package prestack

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/model"
)

const (
	degree = math.Pi / 180
	// densityAngle is about where density starts to show in amplitudes.
	densityAngle = 35 * degree
	// poorCondition is where noise in ΔJ/J passes about 20 times that in ΔI/I.
	poorCondition = 1000
)

// probes returns up to about a hundred samples spread over the window.
func probes(p *algos.Problem) (samples []int) {
	for j := p.Window.From; j < p.Window.To; j += 1 + p.Window.Len()/100 {
		samples = append(samples, j)
	}
	return samples
}

// conditions returns the condition number at each of the probes.
func (g *geometry) conditions(terms avo.Terms) (conditions []float64) {
	for _, j := range probes(g.problem) {
		conditions = append(conditions, terms.Weights(g.inputs(j, nil)).Condition)
	}
	return conditions
}

// separatesThree reports whether three terms can be told apart anywhere in the window.
func (g *geometry) separatesThree() bool {
	return slices.ContainsFunc(g.conditions(avo.Terms{Count: 3}), func(c float64) bool { return !math.IsInf(c, 1) })
}

// widest returns the median over the window of the widest live angle.
func widest(p *algos.Problem) float64 {
	var angles []float64
	for _, j := range probes(p) {
		most := 0.0
		for _, channel := range p.Channels {
			most = slices.Max(append(anglesAt(channel, j), most))
		}
		angles = append(angles, most)
	}
	return signal.Median(angles)
}

func hasPP(p *algos.Problem) bool {
	return slices.ContainsFunc(p.Channels, func(c algos.Channel) bool { return c.Mode == model.PP })
}

// limits says what the channels cannot constrain.
func (g *geometry) limits(density bool) (warnings []string) {
	p := g.problem
	if !p.HasBackground {
		warnings = append(warnings, fmt.Sprintf("With no background the coefficients assume a Vp/Vs of %.3g.", 1/g.gamma[0]))
	}
	if !hasPP(p) {
		warnings = append(warnings, "Without a PP input the data say nothing of P impedance: Zp is the background's and ΔI/I is 0, "+
			"so Vp/Vs, Poisson's ratio, λρ and the fluid factor are not results either.")
	} else if warning := g.shearLimit(); warning != "" {
		warnings = append(warnings, warning)
	}
	if angle := widest(p); density && angle < densityAngle {
		warnings = append(warnings, fmt.Sprintf(
			"The angles reach %.0f°, and below about %.0f° the data cannot constrain density: do not interpret it.", angle/degree, densityAngle/degree))
	}
	if slices.ContainsFunc(p.Channels, func(c algos.Channel) bool { return c.Varying != nil }) {
		warnings = append(warnings, "This method takes one wavelet for each input, so it uses the mean of those that change with time.")
	}
	return warnings
}

// shearLimit says where the angles are too close to tell ΔJ/J from ΔI/I.
func (g *geometry) shearLimit() string {
	samples := probes(g.problem)
	var poor []float64 // times, ms
	for i, condition := range g.conditions(avo.Terms{Count: 2}) {
		if condition > poorCondition {
			poor = append(poor, 1000*g.problem.Axis.At(samples[i]))
		}
	}
	if len(poor) == 0 {
		return ""
	}
	where := fmt.Sprintf("Over %.0f%% of the window, between %.0f and %.0f ms,", 100*float64(len(poor))/float64(len(samples)), poor[0], poor[len(poor)-1])
	if len(poor) == len(samples) {
		where = "Throughout the window"
	}
	return fmt.Sprintf("%s the live angles are too few or too close to tell S impedance from P impedance (condition number above %d): Zs and Vp/Vs are not constrained there.",
		where, poorCondition)
}
