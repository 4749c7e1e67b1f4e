package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/internal/text"
	"invertty/model"
)

// avoFlags are the words of the avo command, as they were typed.
type avoFlags struct {
	upper, lower    []float64
	depth           float64
	offsets, angles string
	modes           []string
	amplitudes      [4][]float64 // typed, for each of allModes

	terms avo.Terms
	basis string
	gliFlags
	look   *look
	asJSON bool
}

var allModes = [4]model.Mode{model.PP, model.PS, model.SP, model.SS}

const radiansInDegree = math.Pi / 180

func avoCommand() *cobra.Command {
	var f avoFlags
	parts := []string{"curves", "weights", "gli", "map"}
	cmd := &cobra.Command{
		Use:   "avo [curves] [weights] [gli] [map]",
		Short: "Study one interface: coefficients, weights, condition numbers, GLI and residual maps",
		Long: `Study one interface. With no part named, all four are shown.

  curves   exact and linear reflection coefficients, and the interface's attributes
  weights  least-squares stacking weights, condition numbers and noise gain, PP alone beside joint
  gli      a non-linear fit of the layers to amplitudes, modelled or typed
  map      the misfit over two of the five unknowns, PP alone beside joint

Amplitudes are in normal polarity: PS, SP and SS have the opposite sign to Aki and Richards'.
The default interface is the Blackfoot channel of Larsen (1999).`,
		Example: `  invertty avo curves --upper 2400,950,2.25 --lower 2650,1550,2.05 --angles 0:45:1
  invertty avo gli map --upper 3000,1500,2.294 --lower 4000,2000,2.465 --depth 2000 --offsets 0:4000:100
  invertty avo gli --angles 10,20,30 --pp=-0.073,-0.084,-0.103 --ps 0.010,0.018,0.021 --hold vp1,vs1`,
		ValidArgs: parts,
		Args:      cobra.OnlyValidArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = parts
			}
			theme, err := f.look.theme(cmd.OutOrStdout())
			if err != nil {
				return err
			}
			report, err := f.report(args)
			if err != nil {
				return usageError{err}
			}
			printWarnings(cmd.ErrOrStderr(), report.Warnings)
			if f.asJSON {
				return printJSON(cmd.OutOrStdout(), report)
			}
			return report.print(cmd.OutOrStdout(), theme)
		},
	}
	flags := cmd.Flags()
	flags.Float64SliceVar(&f.upper, "upper", []float64{4200, 2120, 2.58}, "the upper layer: `VP,VS,RHO` in m/s and g/cm³")
	flags.Float64SliceVar(&f.lower, "lower", []float64{3800, 2320, 2.48}, "the lower layer: `VP,VS,RHO`")
	flags.Lookup("upper").DefValue, flags.Lookup("lower").DefValue = "4200,2120,2.58", "3800,2320,2.48"
	flags.Float64Var(&f.depth, "depth", 1500, "the depth of the interface, in `METRES`")
	flags.StringVar(&f.offsets, "offsets", "0:2000:40", "the offsets in metres: `FROM:TO:STEP`, or a list")
	flags.StringVar(&f.angles, "angles", "", "angles of incidence in degrees, in place of offsets: `FROM:TO:STEP`, or a list")
	flags.StringSliceVar(&f.modes, "modes", []string{"pp", "ps"}, "any of pp, ps, sp and ss")
	for i, mode := range allModes {
		flags.Float64SliceVar(&f.amplitudes[i], string(mode), nil, fmt.Sprintf("measured %s `AMPLITUDES`, one for each offset or angle; the layers are then the start", strings.ToUpper(string(mode))))
		flags.Lookup(string(mode)).DefValue = ""
		cmd.MarkFlagsMutuallyExclusive("modes", string(mode))
	}
	flags.IntVar(&f.terms.Count, "terms", 2, "the contrasts that weights solve for: 2, or 3 with density")
	flags.Float64Var(&f.terms.DensityRatio, "density-ratio", 0.2, "the contrast in density over that in Zp, for two terms")
	flags.StringVar(&f.basis, "basis", string(avo.Impedances), "the contrasts of the linear coefficients: impedance, velocity or lame")
	f.gliFlags.addTo(cmd)
	f.look = themeFlags(cmd)
	flags.BoolVar(&f.asJSON, "json", false, "print every number as JSON, and no pictures")
	cmd.MarkFlagsMutuallyExclusive("angles", "offsets")
	cmd.MarkFlagsMutuallyExclusive("angles", "depth")
	return cmd
}

// study returns the interface and its traces.
func (f *avoFlags) study() (s avo.Study, err error) {
	if s.Interface.Upper, err = parseLayer("--upper", f.upper); err != nil {
		return s, err
	}
	if s.Interface.Lower, err = parseLayer("--lower", f.lower); err != nil {
		return s, err
	}
	if s.Modes, err = f.chosenModes(); err != nil {
		return s, err
	}
	if s.Interface.Upper.Vs == 0 && slices.ContainsFunc(s.Modes, func(m model.Mode) bool { return m != model.PP }) {
		return s, fmt.Errorf("the upper layer is a fluid, which carries no S wave: give --modes pp")
	}
	switch {
	case f.terms.Count != 2 && f.terms.Count != 3:
		return s, fmt.Errorf("--terms is %d; expected 2 or 3", f.terms.Count)
	case !(math.Abs(f.terms.DensityRatio) <= 1):
		return s, fmt.Errorf("--density-ratio is %g; expected −1 to 1", f.terms.DensityRatio)
	case f.angles != "":
		s.Spread, err = parseSpread("--angles", f.angles, 89)
		for i := range s.Spread {
			s.Spread[i] *= radiansInDegree
		}
		return s, err
	case !(f.depth >= 1 && f.depth <= 1e5):
		return s, fmt.Errorf("--depth is %g; expected 1 to 100000 m", f.depth)
	}
	s.Depth = f.depth
	s.Spread, err = parseSpread("--offsets", f.offsets, 1e5)
	return s, err
}

// chosenModes returns the modes that have typed amplitudes, or else those named.
func (f *avoFlags) chosenModes() (modes []model.Mode, err error) {
	for i, mode := range allModes {
		if f.amplitudes[i] != nil {
			modes = append(modes, mode)
		}
	}
	if modes != nil {
		return modes, nil
	}
	named, err := parseChoices("--modes", f.modes, allModes[:])
	if err == nil && named == nil {
		err = fmt.Errorf("--modes names none")
	}
	return named, err
}

// parseChoices returns the choices that some words name, each once.
func parseChoices[T ~string](flag string, words []string, choices []T) (chosen []T, err error) {
	for _, word := range words {
		choice := T(strings.ToLower(word))
		if !slices.Contains(choices, choice) {
			return nil, fmt.Errorf("%s: %s is not one of %v", flag, text.Quote(word), choices)
		}
		if !slices.Contains(chosen, choice) {
			chosen = append(chosen, choice)
		}
	}
	return chosen, nil
}

func parseLayer(flag string, values []float64) (rock.Layer, error) {
	if len(values) != 3 {
		return rock.Layer{}, fmt.Errorf("%s has %d numbers; expected Vp, Vs and density, as in 3000,1500,2.3", flag, len(values))
	}
	l := rock.Layer{Vp: values[0], Vs: values[1], Rho: values[2]}
	if err := l.Check(); err != nil {
		return l, fmt.Errorf("%s: %w", flag, err)
	}
	return l, nil
}

// parseSpread reads FROM:TO:STEP, or a rising list, of values from 0 to most.
func parseSpread(flag, words string, most float64) (values []float64, err error) {
	const mostTraces = 500
	for _, word := range strings.FieldsFunc(words, func(r rune) bool { return r == ':' || r == ',' }) {
		value, ok := text.Number(strings.TrimSpace(word), '.')
		if !ok || !(value >= 0 && value <= most) {
			return nil, fmt.Errorf("%s: %s is not a number from 0 to %g", flag, text.Quote(word), most)
		}
		values = append(values, value)
	}
	if strings.Contains(words, ":") {
		if len(values) != 3 || values[1] < values[0] || !((values[1]-values[0])/values[2] < mostTraces) {
			return nil, fmt.Errorf("%s: expected FROM:TO:STEP, rising in at most %d steps", flag, mostTraces)
		}
		steps := model.Axis{Start: values[0], Step: values[2], N: mostTraces}
		values = steps.Slice(steps.Between(values[0], values[1])).Times()
	}
	if len(values) == 0 || len(values) > mostTraces || !slices.IsSorted(values) {
		return nil, fmt.Errorf("%s: expected from 1 to %d rising numbers", flag, mostTraces)
	}
	return values, nil
}
