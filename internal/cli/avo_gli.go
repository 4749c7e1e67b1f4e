package cli

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/internal/figure/avoplot"
	"invertty/internal/qctable"
	"invertty/model"
)

// gliFlags are the avo command's words for its fits and maps.
type gliFlags struct {
	signalToNoise   float64
	seed            uint64
	startOff        float64 // per cent
	hold, pair      []string
	bound, truncate float64
	reach           float64 // per cent
}

func (f *gliFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.signalToNoise, "snr", 0, "add noise to modelled amplitudes, at this signal-to-noise `RATIO`")
	flags.Uint64Var(&f.seed, "seed", 1, "the seed of that noise")
	flags.Float64Var(&f.startOff, "start-off", 10, "start a fit to modelled amplitudes this `PERCENT` from the layers")
	flags.StringSliceVar(&f.hold, "hold", []string{string(avo.UpperVp)}, "the unknowns that a fit holds, of vp1, vs1, vp2, vs2 and rho-ratio")
	flags.Float64Var(&f.bound, "bound", 1.6, "keep each unknown within this `FACTOR` of its start")
	flags.Float64Var(&f.truncate, "truncate", 0, "step by SVD, dropping singular values below this `FRACTION` of the largest; 0 is Levenberg-Marquardt")
	flags.StringSliceVar(&f.pair, "map", []string{string(avo.LowerVp), string(avo.LowerVs)}, "the two unknowns of the map")
	flags.Float64Var(&f.reach, "reach", 25, "map each this `PERCENT` either way")
}

type gliFit struct {
	Name       string                  `json:"name"`
	Start      map[avo.Unknown]float64 `json:"start"`
	Result     map[avo.Unknown]float64 `json:"result"`
	Misfit     float64                 `json:"rms_misfit"`
	Iterations int                     `json:"iterations"`
	Singular   []float64               `json:"singular_values"`
}

type residualMap struct {
	Name    string      `json:"name"`
	X       avo.Unknown `json:"x"`
	Y       avo.Unknown `json:"y"`
	XValues []float64   `json:"x_values"`
	YValues []float64   `json:"y_values"`
	Misfit  [][]float64 `json:"misfit"` // by y, then x
}

// picks returns the typed amplitudes, or else modelled ones with any noise.
func (f *avoFlags) picks(s avo.Study) (picks []avo.Pick, typed bool, err error) {
	if !(f.signalToNoise == 0 || f.signalToNoise >= 0.01) {
		return nil, false, fmt.Errorf("--snr is %g; expected 0.01 or more, or 0 for no noise", f.signalToNoise)
	}
	random := rand.New(rand.NewPCG(f.seed, 0))
	for _, mode := range s.Modes {
		modelled, amplitudes := s.Picks(mode), f.amplitudes[slices.Index(allModes[:], mode)]
		typed = amplitudes != nil
		switch {
		case !typed:
			for _, pick := range modelled {
				amplitudes = append(amplitudes, pick.Amplitude)
			}
			if f.signalToNoise > 0 {
				avo.AddNoise(amplitudes, signal.RMS(amplitudes)/f.signalToNoise, nil, random)
			}
		case len(amplitudes) != len(modelled):
			return nil, false, fmt.Errorf("--%s has %d amplitudes for %d offsets or angles", mode, len(amplitudes), len(modelled))
		case slices.ContainsFunc(amplitudes, func(a float64) bool { return !(math.Abs(a) <= 2) }):
			return nil, false, fmt.Errorf("--%s: amplitudes are reflection coefficients, from −2 to 2; divide seismic ones by their scale", mode)
		}
		for i := range modelled {
			modelled[i].Amplitude = amplitudes[i]
		}
		picks = append(picks, modelled...)
	}
	return picks, typed, nil
}

// gli returns the fit's settings and where it starts.
func (f gliFlags) gli(layers avo.Interface, typed bool) (g avo.GLI, start avo.Interface, err error) {
	held, err := parseChoices("--hold", f.hold, avo.Unknowns())
	switch {
	case err != nil:
		return g, start, err
	case !(math.Abs(f.startOff) <= 50):
		return g, start, fmt.Errorf("--start-off is %g; expected −50 to 50", f.startOff)
	case !(f.truncate >= 0 && f.truncate < 1):
		return g, start, fmt.Errorf("--truncate is %g; expected 0 to 1", f.truncate)
	case !(f.bound > 1 && f.bound <= 10):
		return g, start, fmt.Errorf("--bound is %g; expected a factor above 1, up to 10", f.bound)
	}
	g, start = avo.GLI{Bound: f.bound, Truncate: f.truncate}, layers
	off := f.startOff / 100
	for _, u := range avo.Unknowns() {
		if slices.Contains(held, u) || layers.Value(u) == 0 { // a fluid stays one
			continue
		}
		// Alternate signs, since a common factor would barely change the ratios.
		if g.Free, off = append(g.Free, u), -off; !typed {
			start = start.With(u, layers.Value(u)*(1-off))
		}
	}
	return g, start, nil
}

func unknownsOf(f avo.Interface) map[avo.Unknown]float64 {
	values := map[avo.Unknown]float64{}
	for _, u := range avo.Unknowns() {
		values[u] = f.Value(u)
	}
	return values
}

// addFits fits PP alone and all the picks, and returns the second fit.
func (r *avoReport) addFits(f gliFlags, picks []avo.Pick, typed bool) (avo.Interface, error) {
	g, start, err := f.gli(r.study.Interface, typed)
	if err != nil {
		return start, err
	}
	row := func(name string, layers avo.Interface) string {
		for _, u := range avo.Unknowns() {
			name += fmt.Sprintf("\t%.5g", layers.Value(u))
		}
		return name
	}
	rows, resolution := []string{row("start", start) + "\t\t"}, []string(nil)
	names, sets := []string{"joint"}, [][]avo.Pick{picks}
	if pp := slices.DeleteFunc(slices.Clone(picks), func(p avo.Pick) bool { return p.Mode != model.PP }); len(pp) == len(picks) {
		names[0] = "PP alone"
	} else if len(pp) >= len(g.Free) {
		names, sets = []string{"PP alone", "joint"}, [][]avo.Pick{pp, picks}
	}
	var fit avo.Fit
	for i, name := range names {
		if fit, err = g.Fit(start, sets[i]); err != nil {
			return start, err
		}
		r.Fits = append(r.Fits, gliFit{name, unknownsOf(start), unknownsOf(fit.Interface), fit.Misfit, fit.Iterations, fit.Singular})
		rows = append(rows, fmt.Sprintf("%s\t%.2g\t%d", row(name, fit.Interface), fit.Misfit, fit.Iterations))
		resolution = append(resolution, r.judgeFit(name, g, fit))
	}
	if !typed {
		rows = append(rows, row("the layers", r.study.Interface))
	}
	w := r.section(nil)
	qctable.Print(w, fmt.Sprintf("GLI, holding %s: amplitudes at given angles fix only the ratios of velocities", strings.Join(f.hold, " and ")),
		"\tvp1\tvs1\tvp2\tvs2\trho-ratio\tRMS misfit\tsteps", rows)
	heading := "\tsingular values"
	for _, u := range g.Free {
		heading += "\t" + string(u)
	}
	qctable.Print(w, fmt.Sprintf("Resolution, and each unknown's error if amplitudes are off by %g", amplitudeError), heading, resolution)
	return fit.Interface, nil
}

// amplitudeError is a modest error in a picked reflection coefficient.
const amplitudeError = 0.001

// judgeFit warns of what a fit leaves open, and returns its row of the resolution table.
func (r *avoReport) judgeFit(name string, g avo.GLI, fit avo.Fit) string {
	row := name + "\t" + strings.Trim(fmt.Sprintf("%.2g", fit.Singular), "[]")
	var open []avo.Unknown
	for k, spread := range fit.Spread {
		const useless = 0.25
		if spread*amplitudeError > useless {
			row, open = row+"\tnot fixed", append(open, g.Free[k])
		} else {
			row += fmt.Sprintf("\t%.2g%%", 100*spread*amplitudeError)
		}
	}
	if open != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: these amplitudes cannot fix %v; hold more unknowns, or add wider angles or another mode", name, open))
	}
	if fit.AtBound != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: %v stopped at --bound, and is not a result", name, fit.AtBound))
	}
	if !fit.Converged {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: the fit had not settled after %d steps", name, fit.Iterations))
	}
	return row
}

func (r *avoReport) addMaps(f gliFlags, centre avo.Interface, picks []avo.Pick) error {
	const size = 41
	pair, err := parseChoices("--map", f.pair, avo.Unknowns())
	switch {
	case err != nil:
		return err
	case len(pair) != 2:
		return errors.New("--map takes two different unknowns, as in vs1,vs2")
	case centre.Value(pair[0])*centre.Value(pair[1]) == 0:
		return errors.New("--map: a fluid's Vs of 0 cannot be mapped; choose another unknown")
	case !(f.reach >= 0.1 && f.reach <= 90):
		return fmt.Errorf("--reach is %g; expected 0.1 to 90", f.reach)
	}
	maps := avoplot.Maps(centre, picks, pair[0], pair[1], f.reach/100, size)
	var rows []string
	for _, m := range maps {
		r.Maps = append(r.Maps, residualMap{m.Name, pair[0], pair[1], m.X, m.Y, m.Misfit})
		rows = append(rows, fmt.Sprintf("%s\t%.1f%%\t%.1f%%", m.Name, 100*m.Within(avoplot.Contour/10), 100*m.Within(avoplot.Contour)))
	}
	w := r.section(new(avoplot.Residuals(centre, pair[0], pair[1], maps)))
	qctable.Print(w, "Share of each map within a contour of summed squared misfit", fmt.Sprintf("\t%g\t%g", avoplot.Contour/10, avoplot.Contour), rows)
	return nil
}
