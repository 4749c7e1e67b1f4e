package bayes

import (
	"errors"
	"math"
	"slices"

	"invertty/algos/signal"
)

var errNoSignal = errors.New("the sampled traces hold no signal in the window, so the noise cannot be estimated: " +
	"check window_ms, or set method.noise")

// settleFromSeismic settles the free knobs, and the noise if it is missing, by
// the marginal likelihood.
func (t *tuner) settleFromSeismic(p *plan, free []knob) error {
	const source, rounds, noiseSteps = "the marginal likelihood of the sampled traces", 3, 6
	s := p.system(class{})
	probes, worth := p.probes(s)
	cells, levels := p.seismicCells(s, probes, worth), p.levels(probes)
	floor, spectra := whiteFloor(cells, levels), make([]noise, len(levels))
	e := func() *evidence {
		return newEvidence(slices.DeleteFunc(cells, func(c cell) bool { return c.outside }), t.problem.Axis.Step, p.terms, spectra)
	}
	z := make([]float64, len(free))
	if given := t.read(t.problem, t.values).noise; given != nil {
		for c, rms := range given {
			spectra[c].white = rms * rms
		}
		e().fitPrior(&p.prior, free, z)
		t.settlePrior(&p.prior, source)
		return nil
	}
	if slices.Max(levels) == 0 {
		return errNoSignal
	}
	// Noise with the wavelet's spectrum looks like signal on one trace. It shows
	// between channels, where there are more than the data have unknowns, or
	// else between neighbouring traces.
	colourFree := len(levels) > 2
	for c, level := range levels {
		if spectra[c].white = floor[c]; colourFree {
			spectra[c].coloured = 0.02 * level * level
		} else if excess := p.incoherentNoise(c) - floor[c]; excess > floor[c] {
			// Less than that may be the earth's own roughness.
			spectra[c].coloured = excess / p.waves[c].bandShare()
		}
	}
	evidence := e()
	evidence.fitPrior(&p.prior, free, z)
	for range rounds {
		for range noiseSteps {
			evidence.updateNoise(&p.prior, floor, colourFree)
		}
		evidence.fitPrior(&p.prior, free, z)
	}
	t.settleNoise(asWhite(spectra, levels), levels, source)
	if len(free) > 0 {
		t.settlePrior(&p.prior, source)
	}
	return nil
}

// asWhite returns the RMS of the white noise that stands in for each spectrum.
func asWhite(spectra []noise, levels []float64) []float64 {
	// Coloured noise is weak on the wavelet's flanks, which is where the damping
	// acts. This is about its mean between the −30 dB points.
	const flanks = 0.3
	rms := make([]float64, len(spectra))
	for c, n := range spectra {
		if levels[c] > 0 {
			rms[c] = max(leastUntiedNoise*levels[c], math.Sqrt(n.white+flanks*n.coloured))
		}
	}
	fillAbsent(rms)
	return rms
}

// whiteFloor returns the least variance of each channel's white noise: what lies
// above the wavelet's band. Filtered data are clean up there, so it says no more
// than that.
func whiteFloor(cells []cell, levels []float64) []float64 {
	outside := make([][]float64, len(levels))
	for _, c := range cells {
		for s, channel := range c.channels {
			if c.outside {
				outside[channel] = append(outside[channel], c.power[s*len(c.channels)+s])
			}
		}
	}
	floor := make([]float64, len(levels))
	for c, level := range levels {
		floor[c] = max(1e-18, math.Pow(leastTiedNoise*level, 2), signal.Mean(outside[c]))
	}
	return floor
}
