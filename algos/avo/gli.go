package avo

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// GLI is generalised linear inversion: it fits exact coefficients to the picks
// of one interface, by repeated linear steps in the logarithms of the unknowns
// (Larsen 1999, 2.4).
type GLI struct {
	// Free are the unknowns to fit. Coefficients at given angles depend only on
	// ratios, so at least one velocity must be left out.
	Free []Unknown
	// Bound keeps each unknown within this factor of its start; above 1.
	Bound float64
	// Truncate, when above 0, drops from each step the singular values below
	// that fraction of the largest. At 0 the steps are Levenberg-Marquardt's.
	Truncate float64
}

// A Fit is the result of a GLI.
type Fit struct {
	Interface  Interface
	Misfit     float64 // RMS
	Iterations int
	Converged  bool      // false when it ran out of iterations
	AtBound    []Unknown // that ended on a bound, so the data would take them further
	// Singular holds the singular values at the answer, largest first. Each is
	// the change in the picks for a unit change in a combination of logarithms.
	Singular []float64
	// Spread is, for each of Free, its relative error for picks whose error is 1.
	// It is +Inf for an unknown that the picks do not constrain.
	Spread []float64
}

const (
	maxIterations = 100
	// nearAngle bounds the picks of the first pass. A coefficient has a cusp at
	// its critical angle, which can trap a fit that starts on the wrong side.
	nearAngle = 32 * math.Pi / 180
	// unseen is the fraction of the largest singular value that is rounding.
	unseen = 1e-6
)

// Fit returns the interface nearest to start that fits the picks.
func (g GLI) Fit(start Interface, picks []Pick) (Fit, error) {
	if err := g.check(start, picks); err != nil {
		return Fit{}, err
	}
	s := search{GLI: g, start: start, x: make([]float64, len(g.Free))}
	near := slices.DeleteFunc(slices.Clone(picks), func(p Pick) bool { return slices.Max(p.Angles) > nearAngle })
	if len(near) >= len(g.Free) && len(near) < len(picks) && !slices.ContainsFunc(picks, func(p Pick) bool { return p.Mean }) {
		s.descend(near)
	}
	converged := s.descend(picks)

	fit := Fit{Interface: s.at(s.x), Iterations: s.iterations, Converged: converged}
	fit.Misfit = math.Sqrt(squaredMisfit(fit.Interface, picks) / float64(len(picks)))
	for k, u := range g.Free {
		if s.onBound(k) {
			fit.AtBound = append(fit.AtBound, u)
		}
	}
	fit.Singular, fit.Spread = resolution(s.jacobian(picks))
	return fit, nil
}

func (g GLI) check(start Interface, picks []Pick) error {
	held := slices.ContainsFunc([]Unknown{UpperVp, UpperVs, LowerVp, LowerVs}, func(u Unknown) bool {
		return !slices.Contains(g.Free, u) && start.Value(u) > 0
	})
	switch {
	case len(g.Free) == 0:
		return errors.New("no unknown is free")
	case !held:
		return errors.New("amplitudes at given angles fix only the ratios of velocities: hold one of them")
	case len(picks) < len(g.Free):
		return fmt.Errorf("%d amplitudes cannot fix %d unknowns: add amplitudes, or hold more", len(picks), len(g.Free))
	case !(g.Bound > 1):
		return fmt.Errorf("a bound of %g leaves no room: give a factor above 1", g.Bound)
	}
	for _, u := range g.Free {
		if !(start.Value(u) > 0) {
			return fmt.Errorf("%s starts at %g: hold it, or start it above 0", u, start.Value(u))
		}
	}
	if misfit := squaredMisfit(start, picks); math.IsNaN(misfit) || math.IsInf(misfit, 0) {
		return errors.New("an amplitude or an angle is not a finite number")
	}
	return nil
}

// A search is a fit under way.
type search struct {
	GLI
	start      Interface
	x          []float64 // ln of each free unknown over its start
	iterations int
}

func (s *search) at(x []float64) Interface {
	f := s.start
	for k, u := range s.Free {
		f = f.With(u, s.start.Value(u)*math.Exp(x[k]))
	}
	return f
}

func (s *search) onBound(k int) bool { return math.Abs(s.x[k]) >= math.Log(s.Bound) }

func (s *search) jacobian(picks []Pick) *mat.Dense {
	const h = 1e-6
	jacobian := mat.NewDense(len(picks), len(s.Free), nil)
	f := s.at(s.x)
	for k, u := range s.Free {
		up, down := f.With(u, f.Value(u)*(1+h)), f.With(u, f.Value(u)*(1-h))
		for i, p := range picks {
			jacobian.Set(i, k, (p.Modelled(up)-p.Modelled(down))/(2*h))
		}
	}
	return jacobian
}

// descend steps until the misfit stops falling, and reports whether it did.
func (s *search) descend(picks []Pick) bool {
	misfit := squaredMisfit(s.at(s.x), picks)
	caution := 1e-2
	for range maxIterations {
		step := s.linearise(picks)
		s.iterations++
		for ; ; caution *= 8 {
			if caution > 1e6 {
				return true
			}
			x := step(caution)
			if next := squaredMisfit(s.at(x), picks); next < misfit {
				settled := next > misfit*(1-1e-7) || floats.Distance(x, s.x, 2) < 1e-9
				if s.x, misfit = x, next; settled {
					return true
				}
				break
			}
		}
		caution /= 8
	}
	return false
}

// linearise returns where one step leads, which is the less far the greater the caution.
func (s *search) linearise(picks []Pick) func(caution float64) []float64 {
	jacobian, f := s.jacobian(picks), s.at(s.x)
	residual := mat.NewVecDense(len(picks), nil)
	for i, p := range picks {
		residual.SetVec(i, p.Amplitude-p.Modelled(f))
	}
	scale := make([]float64, len(s.Free)) // of each unknown's step
	for k := range s.Free {
		// Where the picks cannot tell density from velocity, a step changes density
		// a quarter as much, as in Gardner's law.
		if scale[k] = 1; s.Free[k] == DensityRatio {
			scale[k] = 0.5
		}
		if s.onBound(k) && s.x[k]*mat.Dot(jacobian.ColView(k), residual) > 0 {
			scale[k] = 0 // it presses on its bound
		}
	}
	jacobian.Apply(func(_, k int, derivative float64) float64 { return scale[k] * derivative }, jacobian)
	u, singular, v := decompose(jacobian)
	limit := math.Log(s.Bound)
	return func(caution float64) []float64 {
		x := slices.Clone(s.x)
		for j, value := range singular {
			if value <= max(unseen, s.Truncate)*singular[0] {
				break
			}
			gain := value / (value*value + caution*singular[0]*singular[0])
			if s.Truncate > 0 {
				gain = 1 / (value * (1 + caution))
			}
			along := gain * mat.Dot(u.ColView(j), residual)
			for k := range x {
				x[k] += along * scale[k] * v.At(k, j)
			}
		}
		for k := range x {
			x[k] = max(-limit, min(limit, x[k]))
		}
		return x
	}
}

// decompose returns the thin SVD, with no singular values if it fails.
func decompose(a *mat.Dense) (u *mat.Dense, singular []float64, v *mat.Dense) {
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		return nil, nil, nil
	}
	u, v = new(mat.Dense), new(mat.Dense)
	svd.UTo(u)
	svd.VTo(v)
	return u, svd.Values(nil), v
}

func resolution(jacobian *mat.Dense) (singular, spread []float64) {
	_, singular, v := decompose(jacobian)
	spread = make([]float64, jacobian.RawMatrix().Cols)
	for k := range spread {
		for j, value := range singular {
			if share := v.At(k, j); value > unseen*singular[0] {
				spread[k] = math.Hypot(spread[k], share/value)
			} else if math.Abs(share) > 1e-3 {
				spread[k] = math.Inf(1)
			}
		}
	}
	return singular, spread
}
