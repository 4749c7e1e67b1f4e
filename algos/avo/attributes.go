package avo

// A Basis is a choice of three contrasts to write a linear coefficient in.
type Basis string

// The bases. The third contrast of each is Δρ/ρ.
const (
	Impedances Basis = "impedance" // ΔI/I, ΔJ/J
	Velocities Basis = "velocity"  // ΔVp/Vp, ΔVs/Vs
	Lame       Basis = "lame"      // Δ(λρ)/λρ, Δ(μρ)/μρ
)

// In returns the row's factors for the contrasts of another basis.
func (r Row) In(basis Basis, gamma float64) Row {
	switch basis {
	case Velocities:
		return Row{r[0], r[1], r[0] + r[1] + r[2]}
	case Lame:
		return Row{r[0] * (0.5 - gamma*gamma), r[0]*gamma*gamma + r[1]/2, r[2]}
	}
	return r
}

// An Attribute is a contrast that is linear in ΔI/I, ΔJ/J and Δρ/ρ.
type Attribute struct {
	Name string // as an output
	Row  func(gamma float64) Row
}

// Attributes returns the contrasts of Larsen (1999, 2.3.3). The fluid factor
// is the departure from a mudrock line of the given slope. Those that hold λ or
// Poisson's ratio have a pole at γ² = ½, where both are 0.
func Attributes(mudrockSlope float64) []Attribute {
	fixed := func(r Row) func(float64) Row { return func(float64) Row { return r } }
	// modulus is the contrast in (λ + (2 − k)·μ)·ρ = I² − k·J².
	modulus := func(k float64) func(float64) Row {
		return func(g float64) Row {
			scale := 2 / (1 - k*g*g)
			return Row{scale, -scale * k * g * g, 0}
		}
	}
	ofRatio := func(scale float64) Row { return Row{scale, -scale, 0} }
	return []Attribute{
		{"di", fixed(Row{1, 0, 0})},
		{"dj", fixed(Row{0, 1, 0})},
		{"drho", fixed(Row{0, 0, 1})},
		{"dq", fixed(ofRatio(1))},
		{"dvp", fixed(Row{1, 0, -1})},
		{"dvs", fixed(Row{0, 1, -1})},
		{"dlambda-rho", modulus(2)},
		{"dmu-rho", fixed(Row{0, 2, 0})},
		{"dlambda-mu", func(g float64) Row { return ofRatio(2 / (1 - 2*g*g)) }},
		{"dpoisson", func(g float64) Row { return ofRatio(2 * g * g / ((1 - g*g) * (1 - 2*g*g))) }},
		{"dkappa-rho", modulus(4.0 / 3)},
		{"fluid-factor", func(g float64) Row { return Row{1, -mudrockSlope * g, mudrockSlope*g - 1} }},
	}
}
