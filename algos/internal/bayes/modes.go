package bayes

import (
	"math"

	"invertty/algos/signal"
)

// A mode is one frequency of the problem, taken as if it did not change with
// time. Modes give quick estimates of what a solve will do.
type mode struct {
	hz     float64
	power  [3]float64 // of each unknown in the prior
	normal matrix3    // Gᵀ N⁻¹ G, with the damped noise
}

// modes returns evenly spaced frequencies from 0 to Nyquist, with each channel
// as it is halfway through the part of the window that it reaches.
func (p *plan) modes() []mode {
	const length = 512
	axis, fft := p.problem.Axis, signal.NewFFT(length)
	var modes []mode
	for _, hz := range fft.Frequencies(axis.Step) {
		modes = append(modes, mode{hz: hz, power: p.spectrum(hz, axis.Step)})
	}
	for channel, c := range p.system(class{}).channels {
		span := p.reach[channel].Intersect(p.problem.Window)
		if span.Len() == 0 {
			continue
		}
		middle := min(axis.N-2, (span.From+span.To)/2)
		row := c.byUnknown[middle]
		for k, f := range c.filter(fft, middle) {
			for i := range p.terms {
				for j := range p.terms {
					modes[k].normal[i][j] += squared(f) * row[i] * row[j] / (p.damping * c.noise * c.noise)
				}
			}
		}
	}
	return modes
}

// posterior returns the covariance of the unknowns in a mode.
func (m mode) posterior() matrix3 {
	for j, power := range m.power {
		m.normal[j][j] += 1 / power
	}
	return m.normal.inverse()
}

// ratio returns the signal-to-noise ratio, in power, of one unknown once the
// others have been allowed for.
func (m mode) ratio(j int) float64 { return max(0, m.power[j]/m.posterior()[j][j]-1) }

// resolved returns the share of one unknown's variance that the data remove.
func resolved(modes []mode, j int) float64 {
	var before, after float64
	for _, m := range modes {
		before += m.power[j]
		after += m.posterior()[j][j]
	}
	return 1 - after/before
}

// conditionNumber estimates that of the matrix whose prior has been multiplied
// by a further scale.
func conditionNumber(modes []mode, terms int, scale float64) float64 {
	least, most := math.Inf(1), 0.0
	for _, m := range modes {
		for j, power := range m.power[:terms] {
			least = min(least, scale/power)
			most = max(most, scale/power+m.normal[j][j])
		}
	}
	return most / least
}

// stepNoise returns the variance that the noise gives to the steps of the first
// unknown, in a solve whose prior has been multiplied by a further scale.
func stepNoise(modes []mode, scale float64) (variance float64) {
	for k, m := range modes {
		for j := range m.power {
			m.power[j] /= scale
		}
		posterior := m.posterior()
		difference := 2 * math.Sin(math.Pi/2*float64(k)/float64(len(modes)-1))
		variance += difference * difference * dot3(m.normal.left(posterior[0]), posterior[0]) / float64(len(modes))
	}
	return variance
}
