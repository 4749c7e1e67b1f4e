package welltie

import (
	"math"
	"math/cmplx"
	"slices"
)

// A layout is a set of evenly spaced anchors, with the match of every way of
// crossing from each to the next. The best stretch is then a longest path.
type layout struct {
	samples []int // of the trace, one an anchor
	swing   int   // the most lags that one interval may cross
	// match is Σ d·s by interval, lag at its top, and change of lag plus swing,
	// scaled so that its real part is roughly in log odds.
	match [][][]complex128
}

// anchorSpacings are the distances between anchors that are tried, in seconds.
// Closer anchors could put any wiggle on any other.
var anchorSpacings = [...]float64{0.8, 0.4, 0.25}

const mostIntervals = 12

func (s *search) newLayouts() []*layout {
	// The anchors span the window that the best bulk shift leaves.
	lag, most := 0, math.Inf(-1)
	for k, m := range s.byLag {
		if e := s.likelihood(m, cmplx.Rect(1, -cmplx.Phase(m.ds))) - s.shiftCost(s.lags.At(k)); e > most {
			lag, most = k, e
		}
	}
	window, m := s.Compared(s.bulk(s.lags.At(lag))), s.byLag[lag]
	length := float64(window.Len()-1) * s.Axis.Step
	if m.dd*m.energy == 0 || length < anchorSpacings[len(anchorSpacings)-1] {
		return nil
	}

	// The slope of the likelihood against Σ d·s, for a fair tie.
	const fair = 0.7
	gain := s.freedom(m.n) * fair / (1 - fair*fair) / math.Sqrt(m.dd*m.energy/2)
	sums := make([][]complex128, s.lags.N) // running, by lag and sample of the window
	for k := range sums {
		sums[k] = make([]complex128, window.Len()+1)
		for j, d := range s.Trace[window.From:window.To] {
			p, q := s.at(s.fine.Position(s.Axis.At(window.From+j) - s.lags.At(k)))
			sums[k][j+1] = sums[k][j] + complex(gain*d*p, gain*d*q)
		}
	}

	var counts []int
	for _, spacing := range anchorSpacings {
		counts = append(counts, max(1, min(int(math.Round(length/spacing)), mostIntervals, window.Len()-1)))
	}
	var layouts []*layout
	for _, intervals := range slices.Compact(counts) {
		layouts = append(layouts, s.newLayout(sums, window.From, intervals))
	}
	return layouts
}

func (s *search) newLayout(sums [][]complex128, first, intervals int) *layout {
	span := len(sums[0]) - 2
	l := &layout{swing: int(s.MaxStretch * float64(span/intervals) * s.Axis.Step / s.lags.Step * (1 - 1e-9))}
	for k := range intervals + 1 {
		l.samples = append(l.samples, first+k*span/intervals)
	}
	for k := range intervals {
		top, base := l.samples[k]-first, l.samples[k+1]-first
		byLag := make([][]complex128, s.lags.N)
		for lag := range byLag {
			byLag[lag] = make([]complex128, 2*l.swing+1)
			for change := max(-l.swing, -lag); change <= min(l.swing, s.lags.N-1-lag); change++ {
				byLag[lag][change+l.swing] = slantSum(sums, top, base, lag, change)
			}
		}
		l.match = append(l.match, byLag)
	}
	return l
}

// slantSum adds up samples top to base along a line that starts at one lag and
// crosses change more, taking each sample at its nearest lag.
func slantSum(sums [][]complex128, top, base, lag, change int) complex128 {
	steps, direction := change, 1
	if change < 0 {
		steps, direction = -change, -1
	}
	var sum complex128
	from := top
	for j := range steps {
		to := top + (base-top)*(2*j+1)/(2*steps)
		sum += sums[lag][to] - sums[lag][from]
		from, lag = to, lag+direction
	}
	return sum + sums[lag][base] - sums[lag][from]
}

// follow returns the best stretch on the grid of lags, by dynamic programming,
// which no skipped cycle can trap.
func (s *search) follow(l *layout, turn complex128) Stretch {
	score := make([]float64, s.lags.N)
	for lag := range score {
		score[lag] = -s.shiftCost(s.lags.At(lag))
	}
	came := make([][]int, len(l.match))
	for k, match := range l.match {
		unit := s.slopeCost(s.lags.Step / (float64(l.samples[k+1]-l.samples[k]) * s.Axis.Step))
		next := slices.Repeat([]float64{math.Inf(-1)}, s.lags.N)
		came[k] = make([]int, s.lags.N)
		for lag, before := range score {
			for change := max(-l.swing, -lag); change <= min(l.swing, s.lags.N-1-lag); change++ {
				if e := before + real(match[lag][change+l.swing]*turn) - unit*float64(change*change); e > next[lag+change] {
					next[lag+change], came[k][lag+change] = e, lag
				}
			}
		}
		score = next
	}

	stretch, lag := make(Stretch, len(l.samples)), max(0, slices.Index(score, slices.Max(score)))
	for k := len(stretch) - 1; k >= 0; k-- {
		stretch[k] = Anchor{s.Axis.At(l.samples[k]), s.lags.At(lag)}
		if k > 0 {
			lag = came[k-1][lag]
		}
	}
	return stretch
}
