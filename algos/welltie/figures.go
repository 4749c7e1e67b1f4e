package welltie

import (
	"gonum.org/v1/gonum/floats"

	"invertty/algos/signal"
)

// PoorCorrelation is the correlation below which a tie is not to be trusted.
const PoorCorrelation = 0.5

// Scale returns the factor that takes a synthetic to the amplitude of the
// trace, by least squares, or 0 if either is silent. That factor vanishes with
// the correlation, which would blow up every contrast, so a poor tie is scaled
// as if it were only just poor.
func Scale(trace, synthetic []float64) float64 {
	if signal.RMS(synthetic) == 0 {
		return 0
	}
	power := floats.Dot(synthetic, synthetic)
	return max(floats.Dot(trace, synthetic)/power, PoorCorrelation*signal.RMS(trace)/signal.RMS(synthetic))
}

// Predictability returns 1 − residual energy / trace energy for a synthetic
// that is already scaled. Unlike a correlation, it sees a wrong scale.
func Predictability(trace, synthetic []float64) float64 {
	if signal.RMS(trace) == 0 {
		return 0
	}
	ratio := signal.RMSDifference(trace, synthetic) / signal.RMS(trace)
	return 1 - ratio*ratio
}
