package welltie

import (
	"math"

	"invertty/algos/signal"
)

// An Anchor says that what lies at Time on the seismic lay Shift earlier in the
// well before the tie. A positive shift moves the synthetic later.
type Anchor struct{ Time, Shift float64 }

// A Stretch is a shift that is straight between anchors and level beyond them.
// Both Time and Time − Shift increase from one anchor to the next. One anchor
// is a bulk shift, and none leaves the well as it is.
type Stretch []Anchor

// ShiftAt returns the shift at a seismic time.
func (s Stretch) ShiftAt(time float64) float64 {
	if len(s) == 0 {
		return 0
	}
	if time <= s[0].Time {
		return s[0].Shift
	}
	for i, b := range s[1:] {
		if a := s[i]; time < b.Time {
			return a.Shift + (b.Shift-a.Shift)*(time-a.Time)/(b.Time-a.Time)
		}
	}
	return s[len(s)-1].Shift
}

// Apply returns td in seismic time.
func (s Stretch) Apply(td TimeDepth) TimeDepth {
	return TimeDepth{td.MD, s.move(td.Time...)}
}

// move returns the seismic times of the given well times.
func (s Stretch) move(times ...float64) []float64 {
	from, shifts := make([]float64, max(1, len(s))), make([]float64, max(1, len(s)))
	for i, a := range s {
		from[i], shifts[i] = a.Time-a.Shift, a.Shift
	}
	moved := make([]float64, len(times))
	for i, t := range times {
		moved[i] = t + signal.Interp(from, shifts, t)
	}
	return moved
}

// VelocityChange returns the largest share by which the stretch changes an
// interval velocity, up or down.
func (s Stretch) VelocityChange() float64 {
	largest := 0.0
	for i := 1; i < len(s); i++ {
		largest = max(largest, math.Abs(s.slope(i)))
	}
	return largest
}

// slope returns the share by which the interval above anchor i is slowed.
func (s Stretch) slope(i int) float64 {
	return (s[i].Shift - s[i-1].Shift) / (s[i].Time - s[i-1].Time)
}
