package avo

import (
	"math"

	"invertty/algos"
	"invertty/model"
)

// A Row holds the factors of ΔI/I, ΔJ/J and Δρ/ρ in a linear reflection
// coefficient, where I is P impedance and J is S impedance.
type Row [3]float64

// Dot returns the coefficient for the given contrasts.
func (r Row) Dot(contrasts [3]float64) float64 {
	return r[0]*contrasts[0] + r[1]*contrasts[1] + r[2]*contrasts[2]
}

// Linear returns the first-order coefficient of a mode at its mean angle. It
// returns false where there is none: for a NaN angle, at grazing incidence,
// and for an S wave past the angle at which P turns critical.
func Linear(mode model.Mode, angle, gamma float64) (Row, bool) {
	sinP := math.Sin(angle)
	sinS := gamma * sinP
	if mode == model.SP || mode == model.SS {
		sinP, sinS = sinP/gamma, sinP
	}
	if !(math.Abs(sinP) < 1 && math.Abs(sinS) < 1) {
		return Row{}, false
	}
	sin2S := sinS * sinS
	switch mode {
	case model.SS:
		return Row{0, 4*sin2S - 0.5/(1-sin2S), -0.5 * (1 + 4*sin2S - 1/(1-sin2S))}, true
	case model.PS, model.SP:
		cosP, cosS := math.Sqrt(1-sinP*sinP), math.Sqrt(1-sin2S)
		shear := 2*sin2S - 2*gamma*cosP*cosS
		factor := sinP / cosS
		if mode == model.SP {
			factor = sinS / cosP
		}
		return Row{0, factor * shear, -factor / 2 * (1 + shear)}, true
	}
	tan2P := sinP * sinP / (1 - sinP*sinP)
	return Row{(1 + tan2P) / 2, -4 * sin2S, 2*sin2S - tan2P/2}, true
}

// Polarity returns the factor that takes a mode from the signs of Aki and
// Richards to normal polarity, in which an increase of S impedance is a
// positive PS, SP or SS sample at near offsets.
func Polarity(mode model.Mode) float64 {
	if mode == model.PS || mode == model.SP || mode == model.SS {
		return -1
	}
	return 1
}

// StackRow returns the row, in normal polarity, of the mean of rays at the
// given angles. Muted rays (NaN) are left out, as a stack leaves them out; with
// none left the row is 0.
func StackRow(mode model.Mode, angles []float64, gamma float64) Row {
	var sum Row
	live := 0.0
	for _, angle := range angles {
		if row, ok := Linear(mode, angle, gamma); ok {
			sum = Row{sum[0] + row[0], sum[1] + row[1], sum[2] + row[2]}
			live++
		}
	}
	if live == 0 {
		return Row{}
	}
	scale := Polarity(mode) / live
	return Row{scale * sum[0], scale * sum[1], scale * sum[2]}
}

// Rows returns a channel's StackRow at each sample, given γ there. A channel
// with no angles is at normal incidence.
func Rows(channel algos.Channel, gamma []float64) []Row {
	rows := make([]Row, len(gamma))
	angles := make([]float64, max(1, len(channel.Angles)))
	for i := range rows {
		for ray, along := range channel.Angles {
			angles[ray] = along[i]
		}
		rows[i] = StackRow(channel.Mode, angles, gamma[i])
	}
	return rows
}
