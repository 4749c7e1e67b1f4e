package bayes

import (
	"invertty/internal/kernel"
)

// An operator is a system made ready to multiply lanes of traces.
type operator[F kernel.Float] struct {
	*system
	steps []channelSteps[F]
}

// channelSteps are the matrices of one channel.
type channelSteps[F kernel.Float] struct {
	convolve, correlate *kernel.Matrix[F]
	// These make a reflectivity: from the unknowns, from the properties, and
	// its negative from the properties.
	fromUnknowns, fromProperties, lessProperties *kernel.Matrix[F]
	// toUnknowns is the transpose of fromUnknowns, over the noise's variance.
	toUnknowns *kernel.Matrix[F]
}

func newOperator[F kernel.Float](s *system) *operator[F] {
	op := &operator[F]{s, make([]channelSteps[F], len(s.channels))}
	for i, c := range s.channels {
		m := &op.steps[i]
		m.convolve, m.correlate = convolutions[F](c.wave)
		m.fromUnknowns = difference[F](c.byUnknown, s.terms, 1)
		m.fromProperties = difference[F](c.byProperty, s.properties, 1)
		m.lessProperties = difference[F](c.byProperty, s.properties, -1)
		m.toUnknowns = differenceAdjoint[F](c.byUnknown, s.terms, 1/(c.noise*c.noise))
	}
	return op
}

// difference returns the matrix that weights the steps of p interleaved series
// into one reflectivity.
func difference[F kernel.Float](weights [][3]float64, p int, scale float64) *kernel.Matrix[F] {
	row := make([]float64, 2*p)
	return kernel.NewMatrix[F](len(weights), len(weights)*p, func(i int) (int, []float64) {
		for j, w := range weights[i][:p] {
			row[j], row[p+j] = -scale*w, scale*w
		}
		return i * p, row
	})
}

func differenceAdjoint[F kernel.Float](weights [][3]float64, p int, scale float64) *kernel.Matrix[F] {
	row := make([]float64, 2)
	return kernel.NewMatrix[F](len(weights)*p, len(weights), func(r int) (int, []float64) {
		i, j := r/p, r%p
		row[0], row[1] = scale*weights[max(0, i-1)][j], -scale*weights[i][j]
		return i - 1, row
	})
}
