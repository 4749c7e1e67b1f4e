package background

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"invertty/algos/signal"
	"invertty/model"
)

// hats is one least-squares problem of Wang and Morozov: Vint² is a broken
// line through values m at the control times, held level after the last, and
// its running mean must match the picks' V².
//
// With a control time for each pick the plain fit is as noisy as Dix's formula,
// so m is damped towards a straight line, whose slope is one more unknown.
// Unknowns are in units of the last pick's V², and misfits are relative.
type hats struct {
	controls []float64
	unit     float64
	floor    float64   // the least m
	design   mat.Dense // a row for each pick, then for each pair of controls, then for the slope
	picks    int
}

func newHats(f model.VelocityFunction, controls []float64, damping float64) *hats {
	last := f.Velocities[len(f.Velocities)-1]
	floor := min(slowest, 0.8*slices.Min(f.Velocities)) / last
	h := &hats{controls: controls, unit: last * last, floor: floor * floor, picks: len(f.Times)}
	n := len(controls)
	h.design.ReuseAs(h.picks+n, n+1)
	for j, t := range f.Times {
		h.meanOfHats(h.design.RawRowView(j), t, h.unit/(f.Velocities[j]*f.Velocities[j]))
	}
	for i := range n - 1 {
		span, v := controls[i+1]-controls[i], signal.Interp(f.Times, f.Velocities, controls[i+1])
		weight := math.Sqrt(damping/span) * h.unit / (v * v)
		row := h.design.RawRowView(h.picks + i)
		row[i], row[i+1], row[n] = -weight, weight, -weight*span
	}
	h.design.Set(h.picks+n-1, n, 0.1*math.Sqrt(damping)) // so that one pick gives a constant
	return h
}

// meanOfHats sets row[i] to scale·ψᵢ(t), the mean of hat i from 0 to t.
func (h *hats) meanOfHats(row []float64, t, scale float64) {
	last := len(h.controls) - 1
	for i := 0; i < last && h.controls[i] < t; i++ {
		span := h.controls[i+1] - h.controls[i]
		covered := min(span, t-h.controls[i])
		rising := covered * covered / (2 * span)
		row[i] += scale * (covered - rising) / t
		row[i+1] += scale * rising / t
	}
	row[last] += scale * max(0, t-h.controls[last]) / t
}

// solve returns Vint² at the control times, and the restricted negative log
// likelihood of the picks, but for its term in the damping.
func (h *hats) solve() (squares []float64, cost float64) {
	rows, unknowns := h.design.Dims()
	data := mat.NewVecDense(rows, nil)
	for j := range h.picks {
		data.SetVec(j, 1)
	}
	var normal mat.SymDense
	var right, m, misfit mat.VecDense
	var factor mat.Cholesky
	normal.SymOuterK(1, h.design.T())
	right.MulVec(h.design.T(), data)

	// Pin the lowest value under the floor to it, until none is left.
	const pin = 1e4
	for range unknowns {
		if !factor.Factorize(&normal) || factor.SolveVecTo(&m, &right) != nil {
			return slices.Repeat([]float64{h.unit}, len(h.controls)), math.Inf(1)
		}
		values := m.RawVector().Data[:len(h.controls)]
		i := floats.MinIdx(values)
		if values[i] > 0.99*h.floor {
			break
		}
		normal.SetSym(i, i, normal.At(i, i)+pin)
		right.SetVec(i, right.AtVec(i)+pin*h.floor)
	}
	for i := range h.controls {
		squares = append(squares, h.unit*max(h.floor, m.AtVec(i)))
	}
	misfit.MulVec(&h.design, &m)
	misfit.SubVec(&misfit, data)
	return squares, float64(h.picks-1)*math.Log(mat.Dot(&misfit, &misfit)+1e-12) + factor.LogDet()
}

// likeliestDamping returns the damping under which the picks are most probable.
// The range tried runs from picks good to 0.25%, since picks that were
// smoothed only seem better, to picks good to 5%.
func likeliestDamping(f model.VelocityFunction, controls []float64) float64 {
	best, least := 1e-4, math.Inf(1)
	if len(f.Times) < 5 { // too few to tell noise from geology
		return best
	}
	for damping := 1e-4; damping < 0.05; damping *= 2 {
		_, cost := newHats(f, controls, damping).solve()
		if cost -= float64(len(controls)) * math.Log(damping); cost < least {
			best, least = damping, cost
		}
	}
	return best
}
