package avo

import (
	"math"

	"invertty/algos/rock"
	"invertty/model"
)

// An Interface is a flat, welded boundary. Either layer may be a fluid.
type Interface struct{ Upper, Lower rock.Layer }

// Exact returns Zoeppritz's displacement reflection coefficient for the ray
// parameter p in s/m. It is complex past a critical angle, and 0 for a mode
// that a fluid above cannot carry.
//
// These are Aki and Richards' (5.39) multiplied through by both S velocities,
// so that either may be 0.
func (f Interface) Exact(mode model.Mode, p float64) complex128 {
	up, low := f.Upper, f.Lower
	if up.Vs == 0 && mode != model.PP || up == low {
		return 0
	}
	d := 2 * (low.Rho*low.Vs*low.Vs - up.Rho*up.Vs*up.Vs)
	a, b, c := low.Rho-up.Rho-d*p*p, low.Rho-d*p*p, up.Rho+d*p*p
	slowP1, slowP2 := times(1/up.Vp, cosine(p*up.Vp)), times(1/low.Vp, cosine(p*low.Vp))
	cosS1, cosS2 := cosine(p*up.Vs), cosine(p*low.Vs)

	e, eMinus := sumAndDifference(times(b, slowP1), times(c, slowP2))
	if up.Vs == 0 && low.Vs == 0 {
		return ratio(eMinus, e)
	}
	ff, fMinus := sumAndDifference(times(b*low.Vs, cosS1), times(c*up.Vs, cosS2))
	gPlus, g := sumAndDifference(complex(a*low.Vs, 0), times(d, slowP1*cosS2))
	hPlus, h := sumAndDifference(complex(a*up.Vs, 0), times(d, slowP2*cosS1))
	determinant := e*ff + times(p*p, g*h)
	conversion := complex(a*b*low.Vs, 0) + times(c*d, slowP2*cosS2)

	switch mode {
	case model.PS:
		return ratio(times(-2*p*up.Vp, slowP1*conversion), determinant)
	case model.SP:
		return ratio(times(-2*p*up.Vs/up.Vp, cosS1*conversion), determinant)
	case model.SS:
		return ratio(times(p*p, hPlus*g)-fMinus*e, determinant)
	}
	return ratio(eMinus*ff-times(p*p, gPlus*h), determinant)
}

// cosine is imaginary for a wave that is evanescent.
func cosine(sine float64) complex128 {
	square := 1 - sine*sine
	if square < 0 {
		return complex(0, math.Sqrt(-square))
	}
	return complex(math.Sqrt(square), 0)
}

func times(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }

func sumAndDifference(y, z complex128) (sum, difference complex128) { return y + z, y - z }

// ratio is 0 for 0/0, which a wave meets when it grazes an interface that has
// no contrast in its velocity.
func ratio(y, z complex128) complex128 {
	norm := real(z)*real(z) + imag(z)*imag(z)
	if norm == 0 {
		return 0
	}
	return times(1/norm, y*complex(real(z), -imag(z)))
}

// Amplitude returns what a trace in normal polarity records: the real part of
// the exact coefficient, with the sign of Polarity.
func (f Interface) Amplitude(mode model.Mode, p float64) float64 {
	return Polarity(mode) * real(f.Exact(mode, p))
}

// RayParameter returns the ray parameter at which a mode has the given mean
// angle. It is NaN when no ray has, because the angle in the faster layer
// would pass 90°.
func (f Interface) RayParameter(mode model.Mode, angle float64) float64 {
	above, _ := legs(mode, f.Upper)
	below, _ := legs(mode, f.Lower)
	bend := math.Atan(math.Tan(angle) * (below - above) / (below + above))
	if above == 0 || angle+math.Abs(bend) > math.Pi/2 {
		return math.NaN()
	}
	return math.Sin(angle-bend) / above
}

// MeanAngle is the inverse of RayParameter. It is NaN past the critical angle.
func (f Interface) MeanAngle(mode model.Mode, p float64) float64 {
	above, _ := legs(mode, f.Upper)
	below, _ := legs(mode, f.Lower)
	return (math.Asin(p*above) + math.Asin(p*below)) / 2
}

// Gamma returns the mean Vs over the mean Vp.
func (f Interface) Gamma() float64 { return (f.Upper.Vs + f.Lower.Vs) / (f.Upper.Vp + f.Lower.Vp) }

// Contrasts returns ΔI/I, ΔJ/J and Δρ/ρ, each over the mean of the two layers.
func (f Interface) Contrasts() [3]float64 {
	contrast := func(above, below float64) float64 {
		if above == below {
			return 0
		}
		return 2 * (below - above) / (below + above)
	}
	up, low := f.Upper, f.Lower
	return [3]float64{contrast(up.Vp*up.Rho, low.Vp*low.Rho), contrast(up.Vs*up.Rho, low.Vs*low.Rho), contrast(up.Rho, low.Rho)}
}

// legs returns the velocities of a mode's waves going down and coming up.
func legs(mode model.Mode, l rock.Layer) (down, up float64) {
	switch mode {
	case model.PS:
		return l.Vp, l.Vs
	case model.SP:
		return l.Vs, l.Vp
	case model.SS:
		return l.Vs, l.Vs
	}
	return l.Vp, l.Vp
}
