package bayes

import (
	"fmt"
	"slices"

	"invertty/algos"
	"invertty/algos/rock"
	"invertty/model"
)

// An Inversion is one of the forms that the problem takes. Its methods fill
// the fields of an algos.Method.
type Inversion struct {
	// Elastic solves for S impedance and density as well as P impedance.
	Elastic bool
	// Blocky penalises the size of each step in the properties.
	Blocky bool
}

func number(x float64) *algos.Value { return &algos.Value{Number: x} }

// Params describes the inversion's parameters.
func (inv Inversion) Params() []algos.Param {
	params := []algos.Param{
		{Name: "damping", Min: 1e-4, Max: 1e6, Log: true,
			Help: "multiplies the noise's variance: more keeps the result nearer the background"},
	}
	if inv.Blocky {
		params = append(params,
			algos.Param{Name: "weight", Min: 1e-3, Max: 1e6, Log: true,
				Help: "cost of a unit step in ln Zp, against half the squared misfit over the noise's variance: more gives fewer layers"},
			algos.Param{Name: "iterations", Kind: algos.Integer, Min: 1, Max: 10000, Log: true, Default: number(30),
				Help: "rounds of the search for the layers"})
	} else {
		params = append(params,
			algos.Param{Name: "solver", Kind: algos.Choice, Choices: []string{"direct", "cg"}, Default: &algos.Value{Choice: "direct"},
				Help: "an exact banded solve, or conjugate gradients from the background"},
			algos.Param{Name: "iterations", Kind: algos.Integer, Min: 1, Max: 10000, Log: true, Default: number(50),
				Help: "steps of conjugate gradients, for solver cg"})
	}
	params = append(params, lateralParams()...)
	params = append(params, priorParams()...)
	if !inv.Blocky {
		params = append(params, uncertaintyParams()...)
	}
	if inv.Elastic {
		params = append(params, elasticParams()...)
	}
	return params
}

func lateralParams() []algos.Param {
	return []algos.Param{
		{Name: "lateral", Kind: algos.Switch, Default: &algos.Value{},
			Help: "couple neighbouring traces along the horizons, or else the local dip"},
		{Name: "lateral_correlation", Min: 0, Max: 0.999, Advanced: true,
			Help: "correlation of the earth from one bin to the next, along the beds"},
		{Name: "lateral_noise", Min: 0, Max: 1, Advanced: true,
			Help: "share of the noise's variance that differs from trace to trace, which coupling can remove"},
	}
}

func uncertaintyParams() []algos.Param {
	return []algos.Param{
		{Name: "error_scale", Min: 0.1, Max: 10, Log: true, Advanced: true,
			Help: "multiplies the width of the error bars, to match the errors found at the wells"},
		{Name: "far_error", Min: 0, Max: 10, Advanced: true,
			Help: "error in ln Zp of a background from wells, far from all of them; it widens the error bars"},
		{Name: "well_range_m", Unit: "m", Min: 1, Max: 1e7, Log: true, Advanced: true,
			Help: "distance from a well at which the background has 63% of the variance of far_error"},
		{Name: "seed", Kind: algos.Integer, Min: 0, Max: 1e9, Default: number(1), Advanced: true,
			Help: "chooses the realisation"},
	}
}

func priorParams() []algos.Param {
	return []algos.Param{
		{Name: "noise", Kind: algos.Numbers, Min: 1e-9, Max: 1e3, Log: true, Advanced: true,
			Help: "RMS of white noise as strong as each input's is in its band, in reflectivity; one number serves all"},
		{Name: "prior_std", Kind: algos.Numbers, Min: 1e-4, Max: 10, Log: true, Advanced: true,
			Help: "spread of ln Zp, and pre-stack of ln Zs and ln density about their trends"},
		{Name: "correlation_ms", Unit: "ms", Min: 0, Max: 1000, Log: true, Advanced: true,
			Help: "time over which the prior's correlation falls to 1/e; 0 is uncorrelated"},
		{Name: "background_error", Min: 0.02, Max: 1, Log: true, Advanced: true,
			Help: "share of the earth's variation below the high cut that the background misses; 1 gives it no say"},
	}
}

func elasticParams() []algos.Param {
	return []algos.Param{
		{Name: "terms", Kind: algos.Integer, Min: 2, Max: 3, Default: number(3),
			Help: "3 solves for density; 2 keeps it on its trend"},
		{Name: "trend_k", Min: -10, Max: 10, Advanced: true, Help: "slope of ln Zs against ln Zp"},
		{Name: "trend_kc", Min: -100, Max: 100, Advanced: true, Help: "intercept of ln Zs against ln Zp"},
		{Name: "trend_m", Min: -10, Max: 10, Advanced: true, Help: "slope of ln density against ln Zp"},
		{Name: "trend_mc", Min: -100, Max: 100, Advanced: true, Help: "intercept of ln density against ln Zp"},
		{Name: "prior_correlation", Kind: algos.Numbers, Min: -0.99, Max: 0.99, Advanced: true,
			Help: "of the departures from the trends: Zs with Zp, density with Zp, and density with Zs at a given Zp"},
		{Name: "gamma_tolerance", Min: 1e-4, Max: 1, Log: true, Default: number(0.02), Advanced: true,
			Help: "traces whose background Vs/Vp agrees within this fraction share their coefficients"},
	}
}

// settings are the parameters in the program's units.
type settings struct {
	Inversion
	prior
	terms          int
	iterative      bool
	iterations     int
	damping        float64
	noise          []float64 // by channel
	gammaTolerance float64
	weight         float64 // of the L1 penalty

	couples                bool
	continuity, incoherent float64

	errorScale, farError, wellRange float64
	seed                            uint64
}

// properties returns the number of properties that are modelled.
func (inv Inversion) properties() int {
	if inv.Elastic {
		return 3
	}
	return 1
}

// check returns an error for a list of the wrong length, or a problem that
// cannot be inverted.
func (inv Inversion) check(p *algos.Problem, v algos.Values) error {
	if p.Axis.N < 4 {
		return fmt.Errorf("the window holds %d samples, and an inversion needs at least 4: widen window_ms", p.Axis.N)
	}
	if n := len(v["noise"].Numbers); v.Has("noise") && n != 1 && n != len(p.Channels) {
		return fmt.Errorf("method.noise has %d numbers: give one, or one for each of the %d stacks or angles", n, len(p.Channels))
	}
	if n := len(v["prior_std"].Numbers); v.Has("prior_std") && n != inv.properties() {
		return fmt.Errorf("method.prior_std has %d numbers: give one (Zp) post-stack, and three (Zp, Zs, density) pre-stack", n)
	}
	if n := len(v["prior_correlation"].Numbers); v.Has("prior_correlation") && n != 3 {
		return fmt.Errorf("method.prior_correlation has %d numbers: give three", n)
	}
	for _, c := range p.Channels {
		if !slices.ContainsFunc(c.Wavelet.Samples, func(x float64) bool { return x != 0 }) {
			return fmt.Errorf("the wavelet of %s is all zeros: choose another", c.Name)
		}
	}
	return nil
}

// read returns the settings in v. What v lacks is left at 0.
func (inv Inversion) read(p *algos.Problem, v algos.Values) settings {
	s := settings{
		Inversion:      inv,
		terms:          1,
		iterative:      v["solver"].Choice == "cg",
		iterations:     int(v["iterations"].Number),
		damping:        v["damping"].Number,
		noise:          v["noise"].Numbers,
		gammaTolerance: v["gamma_tolerance"].Number,
		weight:         v["weight"].Number,
		couples:        v["lateral"].Switch,
		continuity:     v["lateral_correlation"].Number,
		incoherent:     v["lateral_noise"].Number,
		errorScale:     v["error_scale"].Number,
		farError:       v["far_error"].Number,
		wellRange:      v["well_range_m"].Number,
		seed:           uint64(v["seed"].Number),
		prior: prior{
			k: v["trend_k"].Number, kc: v["trend_kc"].Number, m: v["trend_m"].Number, mc: v["trend_mc"].Number,
			memory: v["correlation_ms"].Number / 1000, leak: v["background_error"].Number,
		},
	}
	if len(s.noise) == 1 {
		s.noise = slices.Repeat(s.noise, len(p.Channels))
	}
	copy(s.std[:], v["prior_std"].Numbers)
	if inv.Elastic {
		s.terms = int(v["terms"].Number)
		copy(s.correlation[:], v["prior_correlation"].Numbers)
	}
	for j := range inv.properties() {
		if p.HasBackground && (model.Property(j) == model.Zp || p.Given[j]) {
			s.cut[j] = p.HighCut
		}
	}
	return s
}

// Outputs names what the inversion can write.
func (inv Inversion) Outputs() []string {
	outputs := []string{"zp"}
	if inv.Elastic {
		outputs = outputs[:0]
		for _, q := range rock.Quantities() {
			outputs = append(outputs, q.Name)
		}
	}
	outputs = append(outputs, "reflectivity", "background", "synthetic", "residual")
	for _, q := range inv.quantities() {
		outputs = append(outputs, q.p10, q.p90, q.std, q.resolved, q.realisation)
	}
	return outputs
}
