package background

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

const (
	// slowest and fastest bound an interval velocity below the weathering, in m/s.
	slowest, fastest = 1000.0, 8500.0
	// profileStep samples a Profile, in seconds. Velocities hold a few Hz at most.
	profileStep = 0.016

	trials      = 100
	jitter      = 0.05 // s
	maxControls = 40
)

// A Profile is the interval velocity at one place, against two-way time.
type Profile struct {
	model.Place
	Axis     model.Axis
	Interval []float64
}

// at returns the velocity at a time, held level beyond the ends.
func (p *Profile) at(t float64) float64 {
	x := max(0, min(p.Axis.Position(t), float64(p.Axis.N-1)))
	i := int(x)
	return p.Interval[i] + (x-float64(i))*(p.Interval[min(i+1, p.Axis.N-1)]-p.Interval[i])
}

func profileAxis(end float64) model.Axis {
	return model.Axis{Step: profileStep, N: int(math.Ceil(end/profileStep)) + 1}
}

// A Fit is the interval velocity that explains the picks at one place.
type Fit struct {
	Profile                          // the median of the trials
	Low, High []float64              // their 10th and 90th percentiles
	RMS       []float64              // of the median
	Picks     model.VelocityFunction // those that were used
}

// FitPicks turns stacking velocities into interval velocities as Wang and
// Morozov do: it fits Vint² as a broken line, 100 times, with the control
// times moved at random by up to 50 ms. Picks that imply an impossible velocity
// are left out, each with a warning that starts with its times.
func FitPicks(f model.VelocityFunction) (fit Fit, warnings []string, err error) {
	if f, warnings, err = screen(f); err != nil {
		return Fit{}, nil, err
	}
	controls := controlTimes(f.Times)
	damping := likeliestDamping(f, controls)
	fit = Fit{Profile: Profile{Place: f.Place, Axis: profileAxis(f.Times[len(f.Times)-1])}, Picks: f}

	squares := make([][trials]float64, fit.Axis.N)
	random := rand.New(rand.NewPCG(2009, 74)) // the same moves at every place keep neighbours alike
	for trial := range trials {
		moved := perturb(controls, random)
		values, _ := newHats(f, moved, damping).solve()
		for j := range squares {
			squares[j][trial] = signal.Interp(moved, values, fit.Axis.At(j))
		}
	}
	var integral, previous float64
	for j := range squares {
		sorted := squares[j][:]
		slices.Sort(sorted)
		median := (sorted[trials/2-1] + sorted[trials/2]) / 2
		fit.Interval = append(fit.Interval, math.Sqrt(median))
		fit.Low = append(fit.Low, math.Sqrt(sorted[trials/10]))
		fit.High = append(fit.High, math.Sqrt(sorted[trials-1-trials/10]))
		mean := median
		if j > 0 {
			integral += (previous + median) / 2
			mean = integral / float64(j)
		}
		fit.RMS, previous = append(fit.RMS, math.Sqrt(mean)), median
	}
	return fit, warnings, nil
}

// controlTimes returns time zero and the picks' times, thinned where they are
// so close that moving them could change their order.
func controlTimes(times []float64) []float64 {
	end := times[len(times)-1]
	spacing := max(2*jitter+0.01, end/maxControls)
	controls := []float64{end}
	for _, t := range slices.Backward(times) {
		if t >= spacing && controls[len(controls)-1]-t >= spacing {
			controls = append(controls, t)
		}
	}
	// One long hat above the first pick would see-saw to fit those below it.
	for t := controls[len(controls)-1] - 2*spacing; t >= spacing; t -= 2 * spacing {
		controls = append(controls, t)
	}
	controls = append(controls, 0)
	slices.Reverse(controls)
	return controls
}

// perturb moves each control time but the first, which is zero.
func perturb(controls []float64, random *rand.Rand) []float64 {
	moved := slices.Clone(controls)
	for i := 1; i < len(moved); i++ {
		moved[i] += min(jitter, controls[i]/2) * (2*random.Float64() - 1)
	}
	return moved
}

// dix returns the squared interval velocity between two RMS velocities.
func dix(t1, v1, t2, v2 float64) float64 { return (v2*v2*t2 - v1*v1*t1) / (t2 - t1) }

// Dix returns the interval velocity above each pick by Dix's formula, or NaN
// where its square is negative. Noise in the picks grows with time over their
// spacing, which is why FitPicks exists.
func Dix(f model.VelocityFunction) []float64 {
	interval := slices.Clone(f.Velocities)
	for j := 1; j < len(interval); j++ {
		interval[j] = math.Sqrt(dix(f.Times[j-1], f.Velocities[j-1], f.Times[j], f.Velocities[j]))
	}
	return interval
}

// screen returns the picks that can be fitted.
func screen(f model.VelocityFunction) (kept model.VelocityFunction, warnings []string, err error) {
	kept.Place = f.Place
	for j, t := range f.Times {
		if v := f.Velocities[j]; !(v >= 200 && v <= fastest) || !(t <= 60) {
			return kept, nil, fmt.Errorf("the pick of %.4g m/s at %.0f ms is no stacking velocity: expected 200 to %.0f m/s within 60 s; check the columns and units", v, 1000*t, fastest)
		}
		if t > 0 && (j == 0 || t > f.Times[j-1]) {
			kept.Times, kept.Velocities = append(kept.Times, t), append(kept.Velocities, f.Velocities[j])
		}
	}
	if len(kept.Times) == 0 {
		return kept, nil, errors.New("there is no pick after time zero")
	}
	for j := 1; j < len(kept.Times); j++ {
		t, v := kept.Times, kept.Velocities
		square, least := dix(t[j-1], v[j-1], t[j], v[j]), min(slowest, 0.8*v[j-1])
		if square >= least*least && square <= fastest*fastest {
			continue
		}
		implied := "an imaginary interval velocity"
		if square > 0 {
			implied = fmt.Sprintf("an impossible interval velocity of %.0f m/s", math.Sqrt(square))
		}
		drop := j
		if offLine(kept, j-1) > offLine(kept, j) {
			drop = j - 1
		}
		warnings = append(warnings, fmt.Sprintf("the picks at %.0f and %.0f ms (%.0f and %.0f m/s) imply %s; the one at %.0f ms was left out",
			1000*t[j-1], 1000*t[j], v[j-1], v[j], implied, 1000*t[drop]))
		kept.Times, kept.Velocities = slices.Delete(t, drop, drop+1), slices.Delete(v, drop, drop+1)
		j = max(0, drop-1)
	}
	return kept, warnings, nil
}

// offLine returns how far pick j lies from the line through the two nearest others.
func offLine(f model.VelocityFunction, j int) float64 {
	t, v := f.Times, f.Velocities
	a, b := j-1, j+1
	switch {
	case len(t) < 3:
		return 0
	case a < 0:
		a = 2
	case b == len(t):
		b = j - 2
	}
	return math.Abs(v[j] - v[a] - (v[b]-v[a])*(t[j]-t[a])/(t[b]-t[a]))
}
