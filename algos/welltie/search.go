package welltie

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
)

// A search finds the stretch of one pair at any phase. It holds the synthetic
// as a complex trace, whose real part after a turn is the rotated synthetic.
type search struct {
	Pair
	fine      model.Axis
	synthetic []complex128 // on fine, in well time
	bandwidth float64      // Hz: a second of trace holds twice as many independent values

	lags    model.Axis // the shifts that are tried
	byLag   []moments  // over the whole window, for each bulk shift
	layouts []*layout
}

// moments are the sums over a window that give the correlation at any phase,
// of the trace d with the complex synthetic s.
type moments struct {
	n      int
	dd     float64
	ds, ss complex128
	energy float64 // Σ|s|²
}

// correlation returns that of the trace with the synthetic, once that is
// turned by a unit complex number.
func (m moments) correlation(turn complex128) float64 {
	power := m.dd * (m.energy + real(m.ss*turn*turn)) / 2
	if power <= 0 {
		return 0
	}
	return real(m.ds*turn) / math.Sqrt(power)
}

// searchReach is how many times its likely error a shift may be.
const searchReach = 6

func newSearch(p Pair, w model.Wavelet) *search {
	s := &search{Pair: p, bandwidth: bandwidth(w)}
	s.synthesise(w)

	_, high := wavelet.Band(w, 0.5)
	step := 0.1 / max(high, 5)
	half := math.Ceil(min(searchReach*p.ShiftError, 0.5) / step)
	s.lags = model.Axis{Start: -half * step, Step: step, N: 2*int(half) + 1}
	s.byLag = make([]moments, s.lags.N)
	for k := range s.byLag {
		s.byLag[k] = s.moments(s.bulk(s.lags.At(k)))
	}
	if p.ShiftError > 0 && p.MaxStretch > 0 {
		s.layouts = s.newLayouts()
	}
	return s
}

// bandwidth returns the width of the flat spectrum that holds as many
// independent values as the wavelet's.
func bandwidth(w model.Wavelet) float64 {
	hz, amplitude, _ := wavelet.Spectrum(w)
	var power, square float64
	for _, a := range amplitude {
		power += a * a
		square += a * a * a * a
	}
	if square == 0 {
		return 0
	}
	return power * power / square * hz[1]
}

// synthesise makes the complex synthetic, finely enough to be read by linear
// interpolation.
func (s *search) synthesise(w model.Wavelet) {
	const finer = 6
	taps := signal.HalfStep(w)
	margin := max(-taps.First, taps.First+len(taps.Values)) + 1
	axis := s.Logged.Slice(model.Span{From: -margin, To: s.Logged.N + margin})
	trace := make([]float64, axis.N)
	taps.First += margin
	taps.Convolve(trace, s.Reflectivity)

	// Padding the spectrum with zeros samples the trace more finely.
	coarse := signal.NewFFT(axis.N + margin)
	fine := signal.NewFFT(finer * coarse.Len())
	spectrum := make([]complex128, fine.Len()/2+1)
	coarse.Forward(spectrum[:coarse.Len()/2+1], trace)
	s.fine = model.Axis{Start: axis.Start, Step: axis.Step / finer, N: finer * axis.N}
	inPhase := fine.Inverse(nil, spectrum)
	cmplxs.Scale(-1i, spectrum)
	quadrature := fine.Inverse(nil, spectrum)
	s.synthetic = make([]complex128, s.fine.N)
	for i := range s.synthetic {
		s.synthetic[i] = complex(finer*inPhase[i], finer*quadrature[i])
	}
}

// at returns the synthetic at a position on the fine axis.
func (s *search) at(position float64) (re, im float64) {
	i := int(position)
	if position < 0 || i >= len(s.synthetic)-1 {
		return 0, 0
	}
	u, a, b := position-float64(i), s.synthetic[i], s.synthetic[i+1]
	return real(a) + u*(real(b)-real(a)), imag(a) + u*(imag(b)-imag(a))
}

// bulk returns the stretch that is one shift.
func (s *search) bulk(shift float64) Stretch { return Stretch{{s.Axis.At(s.Window.From), shift}} }

func (s *search) moments(stretch Stretch) moments {
	window := s.Compared(stretch)
	var dd, dp, dq, pp, qq, pq float64
	for k, i := 0, window.From; i < window.To; k++ { // the samples above anchor k
		end, slope := window.To, 0.0
		if k < len(stretch) {
			end = min(end, int(math.Ceil(s.Axis.Position(stretch[k].Time))))
			if k > 0 {
				slope = stretch.slope(k)
			}
		}
		t := s.Axis.At(i)
		position, step := s.fine.Position(t-stretch.ShiftAt(t)), (1-slope)*s.Axis.Step/s.fine.Step
		for ; i < end; i, position = i+1, position+step {
			d := s.Trace[i]
			p, q := s.at(position)
			dd, dp, dq = dd+d*d, dp+d*p, dq+d*q
			pp, qq, pq = pp+p*p, qq+q*q, pq+p*q
		}
	}
	return moments{window.Len(), dd, complex(dp, dq), complex(pp-qq, 2*pq), pp + qq}
}

// freedom returns the number of independent values in n samples.
func (s *search) freedom(n int) float64 { return 2 * s.bandwidth * float64(n) * s.Axis.Step }

// likelihood returns the log odds that the turned synthetic explains the
// trace: −(N/2)·ln(1 − r²).
func (s *search) likelihood(m moments, turn complex128) float64 {
	// No wavelet is exact, so this share of the trace is never explained.
	const misfit = 0.02
	r := m.correlation(turn)
	return math.Copysign(s.freedom(m.n)/2*math.Log(1-(1-misfit)*r*r), r)
}

// shiftCost is minus the log of a shift's prior, which has long tails since a
// wrong datum is common.
func (s *search) shiftCost(shift float64) float64 {
	if shift == 0 {
		return 0
	}
	return 2 * math.Log1p(shift*shift/(3*s.ShiftError*s.ShiftError))
}

// slopeCost is minus the log of the prior of a change of velocity.
func (s *search) slopeCost(slope float64) float64 {
	u := slope / (0.4 * s.MaxStretch)
	return u * u / 2
}

// evidence returns the log odds of a stretch, or −Inf if it is out of bounds.
func (s *search) evidence(stretch Stretch, turn complex128) float64 {
	if stretch.VelocityChange() > s.MaxStretch {
		return math.Inf(-1)
	}
	cost := s.shiftCost(stretch[0].Shift)
	for k := 1; k < len(stretch); k++ {
		cost += anchorCost + s.slopeCost(stretch.slope(k))
	}
	return s.likelihood(s.moments(stretch), turn) - cost
}

// best returns the most probable stretch at a phase, and its evidence.
func (s *search) best(phase float64) (Stretch, float64) {
	turn := complex(math.Cos(phase), math.Sin(phase))
	lag, most := 0, math.Inf(-1)
	for k, m := range s.byLag {
		if e := s.likelihood(m, turn) - s.shiftCost(s.lags.At(k)); e > most {
			lag, most = k, e
		}
	}
	best := s.bulk(s.lags.At(lag))
	if s.ShiftError == 0 {
		return best, most
	}
	most = s.polish(best, turn)
	for _, l := range s.layouts {
		stretch := s.follow(l, turn)
		if e := s.polish(stretch, turn); e > most {
			best, most = stretch, e
		}
	}
	return slices.Clip(best), most
}

// polish moves each anchor in turn off the grid of lags to the nearest peak of
// the evidence, which it returns.
func (s *search) polish(stretch Stretch, turn complex128) float64 {
	most := s.evidence(stretch, turn)
	for _, share := range [...]float64{0.5, 0.25, 0.25, 0.125, 0.0625, 0.03125} {
		for k := range stretch {
			from := stretch[k].Shift
			for _, move := range [...]float64{share, -share} {
				stretch[k].Shift = from + move*s.lags.Step
				if e := s.evidence(stretch, turn); e > most {
					most, from = e, stretch[k].Shift
					break
				}
			}
			stretch[k].Shift = from
		}
	}
	return most
}
