package bayes

import (
	"slices"

	"invertty/model"
)

// A system is the forward model G for one profile of Vs/Vp: for each channel,
// differences of the unknowns, weighted into a reflectivity, then convolved.
type system struct {
	n          int // samples
	terms      int // unknowns a sample
	properties int // of the background: 1 or 3
	channels   []response
}

// A response is one channel's part of a system.
type response struct {
	*wave
	noise float64
	// The reflectivity at each interface for a unit step in each property,
	// and in each unknown. The last sample has no interface below it, and has 0.
	byProperty, byUnknown [][3]float64
}

// width returns the number of diagonals below the main one in GᵀG.
func (s *system) width() int {
	longest := 0
	for _, c := range s.channels {
		longest = max(longest, c.length)
	}
	return (longest+1)*s.terms - 1
}

// addNormal adds Gᵀ N⁻¹ G to a, for the samples of each channel that are live.
func (s *system) addNormal(a *band, live [][]model.Span) {
	p := s.terms
	// steps holds one interface's rows of the matrix for the steps of the
	// unknowns, for the interfaces from reach above it down to itself.
	reach := s.width()/p - 1
	steps := make([]float64, p*p*(reach+1))
	overlaps := make([][]float64, len(s.channels))
	for i := range s.n - 1 {
		clear(steps)
		for c := range s.channels {
			channel := &s.channels[c]
			if overlaps[c] == nil {
				overlaps[c] = make([]float64, channel.length)
			}
			if !channel.repeats(i, live[c]) {
				channel.overlaps(overlaps[c], i, live[c])
			}
			channel.addSteps(steps, overlaps[c], i, p)
		}
		for j := range p {
			addDifferenced(a, steps[j*p*(reach+1):][:p*(reach+1)], i, j, p)
		}
	}
}

// repeats reports whether interface i has the overlaps of the one above it:
// both wavelets lie wholly in one live span.
func (c *response) repeats(i int, live []model.Span) bool {
	return c.steady() && i >= c.length && slices.ContainsFunc(live, func(s model.Span) bool {
		return s.Has(i-1+c.first) && s.Has(i+c.first+c.length-1)
	})
}

// addSteps adds the channel's part to the rows of interface i. Each of the p
// rows ends with the p columns of interface i itself.
func (c *response) addSteps(steps, overlaps []float64, i, p int) {
	length := len(steps) / p
	for j := range p {
		weight := c.byUnknown[i][j] / (c.noise * c.noise)
		if weight == 0 {
			continue
		}
		row := steps[j*length:][:length]
		for lag, overlap := range overlaps[:min(len(overlaps), i+1)] {
			above, cells := &c.byUnknown[i-lag], row[length-(lag+1)*p:][:p]
			for k := range cells {
				cells[k] += weight * overlap * above[k]
			}
		}
	}
}

// addDifferenced adds to a what row j of interface i becomes when each step is
// written as the sample below it less the sample above.
func addDifferenced(a *band, steps []float64, i, j, p int) {
	upper, lower := i*p+j, (i+1)*p+j
	first := (i+1)*p - len(steps)
	for column := max(0, first); column < i*p; column++ {
		v := steps[column-first]
		a.values[a.index(lower, column+p)] += v
		a.values[a.index(lower, column)] -= v
		a.values[a.index(upper, column)] += v
		// The mirror image of this entry adds to the same sample's own block.
		switch next := column + p; {
		case next == upper:
			a.values[a.index(upper, upper)] -= 2 * v
		default:
			a.values[a.index(max(upper, next), min(upper, next))] -= v
		}
	}
	for k, v := range steps[len(steps)-p:] {
		a.values[a.index(lower, i*p+k)] -= v
		if k <= j {
			a.values[a.index(upper, i*p+k)] += v
			a.values[a.index(lower, (i+1)*p+k)] += v
		}
	}
}

// row returns one row of G divided by the noise: what sample t of a channel
// receives from each interleaved unknown from first on.
func (s *system) row(channel, t int) (first int, weights []float64) {
	c, p := &s.channels[channel], s.terms
	top, taps := c.row(nil, t)
	weights = make([]float64, (len(taps)+1)*p)
	for k, tap := range taps {
		if i := top + k; i >= 0 && i < s.n {
			for j := range p {
				weights[k*p+j] -= tap * c.byUnknown[i][j] / c.noise
				weights[(k+1)*p+j] += tap * c.byUnknown[i][j] / c.noise
			}
		}
	}
	return top * p, weights
}
