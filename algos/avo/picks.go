package avo

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/model"
)

// An Unknown is one of the five numbers that an interface's coefficients depend on.
type Unknown string

// The unknowns.
const (
	UpperVp      Unknown = "vp1"
	UpperVs      Unknown = "vs1"
	LowerVp      Unknown = "vp2"
	LowerVs      Unknown = "vs2"
	DensityRatio Unknown = "rho-ratio" // lower over upper
)

// Unknowns returns all five.
func Unknowns() []Unknown { return []Unknown{UpperVp, UpperVs, LowerVp, LowerVs, DensityRatio} }

// Value returns one unknown.
func (f Interface) Value(u Unknown) float64 {
	if u == DensityRatio {
		return f.Lower.Rho / f.Upper.Rho
	}
	return *f.velocity(u)
}

// With returns the interface with one unknown changed. The upper density stays.
func (f Interface) With(u Unknown, value float64) Interface {
	if u == DensityRatio {
		f.Lower.Rho = value * f.Upper.Rho
	} else {
		*f.velocity(u) = value
	}
	return f
}

func (f *Interface) velocity(u Unknown) *float64 {
	switch u {
	case UpperVs:
		return &f.Upper.Vs
	case LowerVp:
		return &f.Lower.Vp
	case LowerVs:
		return &f.Lower.Vs
	}
	return &f.Upper.Vp
}

// Incident returns the ray parameter of a mode that arrives at an angle in the
// upper layer. It is 0 for an S wave in a fluid, which has no reflection.
func (f Interface) Incident(mode model.Mode, angle float64) float64 {
	down, _ := legs(mode, f.Upper)
	if down == 0 {
		return 0
	}
	return math.Sin(angle) / down
}

// A Pick is an amplitude of one interface, in normal polarity.
type Pick struct {
	Mode model.Mode
	// Angles are those of the rays that the pick averages, at least one. They
	// are angles of incidence in the upper layer, unless Mean is set.
	Angles    []float64
	Mean      bool
	Amplitude float64
}

// Modelled returns the amplitude that an interface gives for the pick's rays.
func (p Pick) Modelled(f Interface) float64 {
	sum := 0.0
	for _, angle := range p.Angles {
		ray := math.NaN()
		if p.Mean {
			ray = f.RayParameter(p.Mode, angle)
		}
		if math.IsNaN(ray) {
			ray = f.Incident(p.Mode, angle)
		}
		sum += f.Amplitude(p.Mode, ray)
	}
	return sum / float64(len(p.Angles))
}

func squaredMisfit(f Interface, picks []Pick) float64 {
	sum := 0.0
	for _, p := range picks {
		residual := p.Amplitude - p.Modelled(f)
		sum += residual * residual
	}
	return sum
}

// A ResidualMap is the sum of squared misfits over two unknowns, with the
// others held (Larsen 1999, 2.79 and 2.80). Small closed contours mean that the
// picks fix the pair.
type ResidualMap struct {
	X, Y   []float64   // the values of each unknown
	Misfit [][]float64 // by Y, then X
}

// MapResiduals maps two unknowns within a fraction reach of their values in
// centre, on a grid of at least 2 by 2.
func MapResiduals(centre Interface, picks []Pick, x, y Unknown, reach float64, columns, rows int) ResidualMap {
	around := func(u Unknown, count int) []float64 {
		return floats.Span(make([]float64, max(2, count)), centre.Value(u)*(1-reach), centre.Value(u)*(1+reach))
	}
	m := ResidualMap{X: around(x, columns), Y: around(y, rows)}
	for _, yValue := range m.Y {
		row := make([]float64, len(m.X))
		for i, xValue := range m.X {
			row[i] = squaredMisfit(centre.With(x, xValue).With(y, yValue), picks)
		}
		m.Misfit = append(m.Misfit, row)
	}
	return m
}

// Within returns the fraction of the map that lies inside a contour.
func (m ResidualMap) Within(level float64) float64 {
	inside := 0
	for _, row := range m.Misfit {
		inside += floats.Count(func(misfit float64) bool { return misfit <= level }, row)
	}
	return float64(inside) / float64(len(m.X)*len(m.Y))
}
