package bayes

import "math"

// A coupling ties each trace to its neighbours along the beds.
//
// The prior's correlation falls by a factor from each bin to the next. The exact
// answer then damps each lateral wavenumber by its own amount: little where the
// earth is strong, at long wavelengths, and much at short ones. Two bands of
// wavenumbers come close to that, and can follow any dip around any hole:
//
//	u = rough + S(smooth − rough),
//
// where rough and smooth are the trace solved with more and with less damping,
// and S is an exponential mean along the beds.
type coupling struct {
	decay         float64 // of S's weights from one bin to the next
	smooth, rough float64 // multiply the damping
	// gain is the factor on the noise's variance at which one trace alone
	// would have the same error.
	gain float64
	halo int
}

// The slowest decay and the halo, on a line and in a volume. What lies beyond the
// halo has under 1% of the weight, and a volume gathers its traces from less far.
var (
	slowestDecay = [3]float64{1: 0.87, 2: 0.5}
	halos        = [3]int{1: 32, 2: 6}
)

// roughest bounds the damping of short wavelengths, to spare the narrow bodies
// that a few patches do not show.
const roughest = 16

// A passage is what S does to a lateral spectrum of unit variance: the mean
// over it of S's response, and of its square.
type passage struct{ once, twice float64 }

// pass returns the passage of a field whose correlation falls by a factor each
// bin, through a mean whose weights fall by decay, in each dimension.
func pass(correlation, decay float64, dimensions int) passage {
	centre, r := (1-decay)/(1+decay), correlation*decay
	// Sums over all lags of the correlation times the mean's weights, and
	// times their autocorrelation, centre²·decay^k·(k + (1+decay²)/(1−decay²)).
	once := centre * (1 + r) / (1 - r)
	twice := centre * centre * ((1+decay*decay)/(1-decay*decay)*(1+r)/(1-r) + 2*r/((1-r)*(1-r)))
	return passage{math.Pow(once, float64(dimensions)), math.Pow(twice, float64(dimensions))}
}

// power returns the variance of the field after a + b·S.
func (p passage) power(a, b float64) float64 { return a*a + 2*a*b*p.once + b*b*p.twice }

// A share is part of the prior's variance, and its signal-to-noise ratio in power.
type share struct{ variance, ratio float64 }

// shares gathers the modes' unknowns by the octave of their ratio.
func (p *plan) shares(modes []mode) []share {
	const octaves, lowest = 32, -14
	basis, shares := p.basis().transpose(), make([]share, octaves)
	for i := range shares {
		shares[i].ratio = math.Exp2(float64(lowest + i))
	}
	for _, m := range modes {
		for j := range p.terms {
			octave := max(0, min(octaves-1, math.Round(math.Log2(m.ratio(j)))-lowest))
			shares[int(octave)].variance += m.power[j] * dot3(basis[j], basis[j])
		}
	}
	return shares
}

// expectedError returns the variance of a coupling's error. The share incoherent
// of the noise differs on every trace, and the rest is as continuous as the earth.
func (c coupling) expectedError(shares []share, earth, white passage, incoherent float64) (sum float64) {
	for _, s := range shares {
		rough := s.ratio / (s.ratio + c.rough)
		added := s.ratio/(s.ratio+c.smooth) - rough
		noise := incoherent*white.power(rough, added) + (1-incoherent)*earth.power(rough, added)
		sum += s.variance * (earth.power(1-rough, -added) + noise/s.ratio)
	}
	return sum
}

// newCoupling returns the coupling with the least expected error, or nil if none
// is better than solving each trace alone.
func (p *plan) newCoupling(modes []mode) *coupling {
	const decays, dampingRatio, worthwhile = 8, 1.4, 0.999
	dims, shares := dimensions(p.problem.Grid), p.shares(modes)
	alone := func(gain float64) (sum float64) {
		for _, s := range shares {
			sum += s.variance / (1 + s.ratio/gain)
		}
		return sum
	}
	var best *coupling
	least := worthwhile * alone(1)
	for i := 1; i <= decays && dims > 0; i++ {
		decay := slowestDecay[dims] * math.Sqrt(float64(i)/decays)
		earth, white := pass(p.continuity, decay, dims), pass(0, decay, dims)
		// The damping falls no further than the mean lowers white noise.
		for smooth := 1.0; smooth > white.twice; smooth /= dampingRatio {
			for rough := 1.0; rough <= roughest; rough *= 2 {
				c := coupling{decay: decay, smooth: smooth, rough: rough, gain: 1, halo: halos[dims]}
				if e := c.expectedError(shares, earth, white, p.incoherent); e < least {
					best, least = new(c), e
				}
			}
		}
	}
	for best != nil && best.gain > 1e-3 && alone(best.gain) > least {
		best.gain *= 0.95
	}
	return best
}
