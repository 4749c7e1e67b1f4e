package rock

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Gardner is the power law ρ = A·Vp^B (Gardner, Gardner and Gregory 1974).
type Gardner struct{ A, B float64 }

// GeneralGardner returns the published law.
func GeneralGardner() Gardner { return Gardner{0.31, 0.25} }

// Rho returns the density at a P velocity.
func (g Gardner) Rho(vp float64) float64 { return g.A * math.Pow(vp, g.B) }

// Vp returns the P velocity at which the law gives a P impedance.
func (g Gardner) Vp(zp float64) float64 { return math.Pow(zp/g.A, 1/(1+g.B)) }

// FitGardner fits the law in logarithms, skipping samples that are NaN. Where
// the logs give no law in which density rises with velocity, it returns the
// general one and false.
func FitGardner(vp, rho []float64) (Gardner, bool) {
	fit, ok := fitLine(logarithms(vp), logarithms(rho))
	if !ok || fit.Slope <= 0 {
		return GeneralGardner(), false
	}
	return Gardner{math.Exp(fit.Intercept), fit.Slope}, true
}

// Mudrock is the line Vp = Intercept + Slope·Vs (Castagna, Batzle and Eastwood 1985).
type Mudrock struct{ Intercept, Slope float64 }

// GeneralMudrock returns the published line.
func GeneralMudrock() Mudrock { return Mudrock{1360, 1.16} }

// Vs returns the S velocity at a P velocity. The line gives none for the
// slowest sediments, so Vp/Vs is held between 1.4 and 6.
func (m Mudrock) Vs(vp float64) float64 {
	return max(vp/6, min(vp/1.4, (vp-m.Intercept)/m.Slope))
}

// FitMudrock fits the line for the least error in Vs, skipping samples that
// are NaN. Where the logs give no rising line, it returns the general one and false.
func FitMudrock(vp, vs []float64) (Mudrock, bool) {
	fit, ok := fitLine(vp, vs)
	if !ok || fit.Slope <= 0 {
		return GeneralMudrock(), false
	}
	return Mudrock{-fit.Intercept / fit.Slope, 1 / fit.Slope}, true
}

// GeneralLayer returns the rock with a given P impedance that lies on both the
// general Gardner law and the mudrock line.
func GeneralLayer(zp float64) Layer {
	vp := GeneralGardner().Vp(zp)
	return Layer{vp, GeneralMudrock().Vs(vp), zp / vp}
}

// A Line is y = Intercept + Slope·x.
type Line struct{ Intercept, Slope float64 }

// At returns y at x.
func (l Line) At(x float64) float64 { return l.Intercept + l.Slope*x }

// Trends are ln Zs and ln ρ as lines in ln Zp (Hampson, Russell and Bankhead 2005).
type Trends struct{ Zs, Rho Line }

// GeneralTrends returns the lines that follow GeneralLayer within 10% of the
// impedance whose logarithm is given.
func GeneralTrends(lnZp float64) Trends {
	const reach = 0.1
	below, above := GeneralLayer(math.Exp(lnZp-reach)).Ln(), GeneralLayer(math.Exp(lnZp+reach)).Ln()
	chord := func(i int) Line {
		slope := (above[i] - below[i]) / (2 * reach)
		return Line{below[i] - slope*below[0], slope}
	}
	return Trends{chord(1), chord(2)}
}

// FitTrends fits both lines by least squares, skipping samples that are NaN.
// It returns false when there are too few samples, or ln Zp does not vary.
func FitTrends(lnZp, lnZs, lnRho []float64) (Trends, bool) {
	zs, hasZs := fitLine(lnZp, lnZs)
	rho, hasRho := fitLine(lnZp, lnRho)
	return Trends{zs, rho}, hasZs && hasRho
}

// fewestSamples is the least that a trend is fitted to.
const fewestSamples = 8

func fitLine(x, y []float64) (Line, bool) {
	var xs, ys []float64
	for i := range min(len(x), len(y)) {
		if sum := x[i] + y[i]; !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			xs, ys = append(xs, x[i]), append(ys, y[i])
		}
	}
	if len(xs) < fewestSamples {
		return Line{}, false
	}
	if mean, spread := stat.MeanStdDev(xs, nil); spread <= 1e-6*math.Abs(mean) {
		return Line{}, false
	}
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	return Line{intercept, slope}, true
}

func logarithms(x []float64) []float64 {
	ln := make([]float64, len(x))
	for i, v := range x {
		ln[i] = math.Log(v)
	}
	return ln
}
