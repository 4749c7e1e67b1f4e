package qcplot

import (
	"math"

	"invertty/algos/background"
	"invertty/internal/figure"
	"invertty/sessions/prepare"
)

// Velocities shows the picks at one place, the RMS velocity that was fitted to
// them, and its interval velocity with the spread of the trials.
func Velocities(fit background.Fit) figure.Figure {
	times := inMs(fit.Axis.Times())
	f := figure.New("Velocities", figure.Axis{Label: "velocity", Unit: "m/s"}, figure.Time(),
		figure.Series{Name: "P10-P90", X: fit.Low, Upper: fit.High, Y: times, Style: figure.Band, Colour: figure.Orange},
		figure.Series{Name: "RMS", X: fit.RMS, Y: times, Colour: figure.Blue},
		figure.Series{Name: "interval", X: fit.Interval, Y: times, Colour: figure.Orange},
		figure.Series{Name: "picks", X: fit.Picks.Velocities, Y: inMs(fit.Picks.Times), Style: figure.Points, Colour: figure.Ink})
	for i, t := range fit.Picks.Times { // one dot is lost on the line that fits it
		f.Marks = append(f.Marks, figure.Mark{X: fit.Picks.Velocities[i], Y: t / ms})
	}
	return f
}

// Calibration shows the logs' impedance against what the velocities give, and
// the curve that takes one to the other. It returns false if no well calibrates them.
func Calibration(v *prepare.Velocities) (figure.Figure, bool) {
	var fromVelocities, fromLogs []float64
	for _, p := range v.Crossplot {
		fromVelocities, fromLogs = append(fromVelocities, math.Exp(p.Velocity)), append(fromLogs, math.Exp(p.Log))
	}
	f, ok := crossplot(figure.Axis{Label: "Zp from velocities"}, figure.Axis{Label: "logs"}, fromVelocities, fromLogs, []trend{
		{"equal", func(zp float64) float64 { return zp }, true},
		{"curve", func(zp float64) float64 { return math.Exp(v.Calibration.Apply(math.Log(zp))) }, len(v.Calibration) > 0},
	})
	f.Title = "Calibration"
	return f, ok
}
