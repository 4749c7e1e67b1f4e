// Package rock holds the rock physics that inversion leans on: the trends that
// stand in for a missing log, properties derived from impedance, the upscaling
// of logs, and fluid substitution.
//
// Velocities are in m/s, density in g/cm³ and moduli in GPa.
package rock

import (
	"fmt"
	"math"
)

// A Layer is an isotropic elastic medium. A fluid has a Vs of 0.
type Layer struct{ Vp, Vs, Rho float64 }

// gigapascal converts (m/s)²·(g/cm³) to GPa.
const gigapascal = 1e-6

// MaxGamma is the Vs/Vp at which the bulk modulus falls to zero, √3/2.
const MaxGamma = 0.8660254037844386

// FromLn returns the layer with the given ln Zp, ln Zs and ln ρ.
func FromLn(ln [3]float64) Layer {
	return Layer{math.Exp(ln[0] - ln[2]), math.Exp(ln[1] - ln[2]), math.Exp(ln[2])}
}

// Ln returns ln Zp, ln Zs and ln ρ, in the order of model.Property.
func (l Layer) Ln() [3]float64 {
	return [3]float64{math.Log(l.Vp * l.Rho), math.Log(l.Vs * l.Rho), math.Log(l.Rho)}
}

// Check returns an error that says why no material has these properties.
func (l Layer) Check() error {
	switch {
	case !(l.Vp >= 100 && l.Vp <= 15000):
		return fmt.Errorf("a Vp of %g is not between 100 and 15000 m/s", l.Vp)
	case !(l.Rho >= 0.001 && l.Rho <= 10):
		return fmt.Errorf("a density of %g is not between 0.001 and 10 g/cm³", l.Rho)
	case !(l.Vs >= 0 && l.Vs < MaxGamma*l.Vp):
		return fmt.Errorf("a Vs of %g is not between 0 and %.0f m/s, the most that a Vp of %g allows", l.Vs, MaxGamma*l.Vp, l.Vp)
	}
	return nil
}

func (l Layer) shearModulus() float64 { return l.Rho * l.Vs * l.Vs * gigapascal }

func (l Layer) bulkModulus() float64 {
	return l.Rho*l.Vp*l.Vp*gigapascal - 4.0/3*l.shearModulus()
}
