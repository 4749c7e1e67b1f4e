package avo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"invertty/model"
)

// Terms says which contrasts a weighted stack solves for.
type Terms struct {
	// Count is 3, or 2 to leave out Δρ/ρ.
	Count int
	// DensityRatio is Δρ/ρ over ΔI/I, which two terms assume for every mode but
	// PP, whose small density term is dropped. Gardner's law gives 0.2.
	DensityRatio float64
}

// Reduce returns a mode's row in the contrasts that are solved for.
func (t Terms) Reduce(mode model.Mode, r Row) Row {
	switch {
	case t.Count == 3:
		return r
	case mode == model.PP:
		return Row{r[0], r[1], 0}
	}
	return Row{t.DensityRatio * r[2], r[1], 0}
}

// MaxCondition is the condition number past which a Normal is damped. Beyond
// it noise swamps the weakest combination of contrasts.
func (t Terms) MaxCondition() float64 {
	if t.Count == 3 {
		return 1e5
	}
	return 1e4
}

// A Normal is the symmetric matrix AᵀA of some rows, as its elements 00, 01,
// 11, 02, 12 and 22.
type Normal [6]float64

// Add adds a row with a weight, which is one over its noise's variance.
func (n *Normal) Add(r Row, weight float64) {
	for k, product := range (Normal{r[0] * r[0], r[0] * r[1], r[1] * r[1], r[0] * r[2], r[1] * r[2], r[2] * r[2]}) {
		n[k] += weight * product
	}
}

// Solve returns the contrasts whose rows stack to Aᵀd. It is the least-squares
// answer up to about MaxCondition. Past that, the smallest eigenvalue is held
// up by damping, so that what the rows cannot see comes out as 0.
func (t Terms) Solve(n *Normal, stack Row) Row {
	if t.Count == 3 {
		return n.solveThree(stack, t.MaxCondition())
	}
	di, dj := SolveTwo(n[0], n[1], n[2], stack[0], stack[1])
	return Row{di, dj, 0}
}

// SolveTwo is Solve for two terms, on the elements of a Normal and a stack. It
// is for loops over every sample, where copying arrays costs more than the solve.
func SolveTwo(ii, ij, jj, stackI, stackJ float64) (di, dj float64) {
	trace, determinant := ii+jj, ii*jj-ij*ij
	if !(trace > 0) {
		return 0, 0
	}
	if shortfall := trace*trace*(1/Terms{Count: 2}.MaxCondition()) - determinant; shortfall > 0 {
		ii, jj = ii+shortfall/trace, jj+shortfall/trace
		determinant = ii*jj - ij*ij
	}
	scale := 1 / determinant
	return (jj*stackI - ij*stackJ) * scale, (ii*stackJ - ij*stackI) * scale
}

func (n *Normal) solveThree(stack Row, maxCondition float64) Row {
	trace := n[0] + n[2] + n[5]
	if !(trace > 0) {
		return Row{}
	}
	adjugate, determinant := n.adjugate()
	// The determinant over the sum of minors is just under the least eigenvalue.
	least, floor := 0.0, trace/maxCondition
	if minors := adjugate[0] + adjugate[2] + adjugate[5]; minors > floor*trace/4 {
		least = determinant / minors
	}
	if damping := floor - least; damping > 0 {
		damped := Normal{n[0] + damping, n[1], n[2] + damping, n[3], n[4], n[5] + damping}
		adjugate, determinant = damped.adjugate()
	}
	scale := 1 / determinant
	return Row{
		(adjugate[0]*stack[0] + adjugate[1]*stack[1] + adjugate[3]*stack[2]) * scale,
		(adjugate[1]*stack[0] + adjugate[2]*stack[1] + adjugate[4]*stack[2]) * scale,
		(adjugate[3]*stack[0] + adjugate[4]*stack[1] + adjugate[5]*stack[2]) * scale,
	}
}

func (n *Normal) adjugate() (adjugate Normal, determinant float64) {
	adjugate = Normal{
		n[2]*n[5] - n[4]*n[4], n[3]*n[4] - n[1]*n[5], n[0]*n[5] - n[3]*n[3],
		n[1]*n[4] - n[2]*n[3], n[1]*n[3] - n[0]*n[4], n[0]*n[2] - n[1]*n[1],
	}
	return adjugate, n[0]*adjugate[0] + n[1]*adjugate[1] + n[3]*adjugate[3]
}

// condition returns the largest eigenvalue of the first count rows and columns
// over the smallest, or +Inf when they are singular.
func (n *Normal) condition(count int) float64 {
	full := mat.NewSymDense(3, []float64{n[0], n[1], n[3], n[1], n[2], n[4], n[3], n[4], n[5]})
	var eigen mat.EigenSym
	if !eigen.Factorize(full.SliceSym(0, count), false) {
		return math.Inf(1)
	}
	values := eigen.Values(nil)
	if values[0] <= 1e-13*values[count-1] {
		return math.Inf(1)
	}
	return values[count-1] / values[0]
}

// An Input is one trace of a weighted stack, at one time.
type Input struct {
	Mode  model.Mode
	Row   Row     // 0 when it is dead or muted
	Noise float64 // RMS, in any unit that the inputs share; 0 counts as 1
}

func (in Input) variance() float64 {
	if in.Noise == 0 {
		return 1
	}
	return in.Noise * in.Noise
}

// Weights turn amplitudes into contrasts (Larsen 1999, 2.3).
type Weights struct {
	// Of holds, by input, its weight in ΔI/I, ΔJ/J and Δρ/ρ.
	Of []Row
	// Condition is that of AᵀA: +Inf when the inputs cannot separate the terms.
	Condition float64
	// NoiseGain is the RMS noise in each contrast, in the unit of Input.Noise.
	NoiseGain [3]float64
}

// Weights returns the pseudo-inverse of the inputs' rows, each weighted for its noise.
func (t Terms) Weights(inputs []Input) Weights {
	var n Normal
	for _, in := range inputs {
		n.Add(t.Reduce(in.Mode, in.Row), 1/in.variance())
	}
	w := Weights{Of: make([]Row, len(inputs)), Condition: n.condition(t.Count)}
	for i, in := range inputs {
		for k, x := range t.Solve(&n, t.Reduce(in.Mode, in.Row)) {
			w.Of[i][k] = x / in.variance()
			w.NoiseGain[k] = math.Hypot(w.NoiseGain[k], x/math.Sqrt(in.variance()))
		}
	}
	return w
}

// Stack returns ΔI/I, ΔJ/J and Δρ/ρ from an amplitude for each input.
func (w Weights) Stack(amplitudes []float64) (contrasts [3]float64) {
	for i, weight := range w.Of {
		for k := range contrasts {
			contrasts[k] += weight[k] * amplitudes[i]
		}
	}
	return contrasts
}
