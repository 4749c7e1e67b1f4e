package cli

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"invertty/algos/synthetic"
	"invertty/internal/text"
	"invertty/sessions"
	"invertty/sessions/prepare"
)

// synthFlags are the settings of synth.
type synthFlags struct {
	well, mode, angles, offsets     string
	stack, ppTime, force            bool
	muteDeg, blockM, intervalMs, sn float64
	copies                          int
	seed                            uint64
	out, window, waveletFile        string
	fluid                           fluidFlags
	shape, logFile                  keyFlags
	changes                         edits
}

func synthCommand() *cobra.Command {
	var f synthFlags
	cmd := &cobra.Command{
		Use:   "synth LOGS | SESSION.json",
		Short: "Model a gather or a stack from a well, and with another fluid",
		Long: `Model the seismic at a well: exact Zoeppritz primaries from its blocked logs, at
given angles or along rays traced to given offsets. It is drawn, or with --out written as
SEG-Y with the angle or offset in byte 37. Samples are reflection coefficients
convolved with a wavelet of peak 1, in normal polarity.

Given a session, the well is tied first, and the interval and wavelet are those of the
seismic unless flags say otherwise. Given a log file, they are 2 ms and a 30 Hz Ricker.

With --fluid, CDP 1 is the well as logged and CDP 2 has the new fluid in --zone, by
Gassmann's equation. --copies repeats each, with its own noise.`,
		Example: `  invertty synth well.las --angles 0:40:5
  invertty synth well.las --mode ps --offsets 0:2000:100 --peak-hz 20 --out ps.sgy
  invertty synth demo/session.json --well Wet-1 --fluid gas --zone "Wet sand"
  invertty synth well.las --angles 25:35:1 --stack --signal-to-noise 4 --copies 20 --out far.sgy`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addTo(cmd)
	return cmd
}

func (f *synthFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.out, "out", "", "write SEG-Y to this `FILE`")
	flags.BoolVar(&f.force, "force", false, "replace that file if it is there")
	flags.StringVar(&f.mode, "mode", "pp", "the waves going down and coming up: pp, ps, sp, ss")
	flags.StringVar(&f.angles, "angles", "0:40:5", "mean angles in whole degrees, as a `LIST` or FROM:TO:STEP")
	flags.StringVar(&f.offsets, "offsets", "", "offsets in whole metres, as a `LIST` or FROM:TO:STEP")
	flags.Float64Var(&f.muteDeg, "max-angle-deg", 45, "mute offsets past this angle")
	flags.BoolVar(&f.stack, "stack", false, "stack the angles or offsets into one trace")
	flags.BoolVar(&f.ppTime, "pp-time", false, "put ps, sp or ss in PP time, not in its own")
	flags.Float64Var(&f.intervalMs, "interval-ms", 0, "the sample interval")
	flags.StringVar(&f.window, "window-ms", "", "the times to keep, as `FROM:TO`; by default all that the logs reach")
	flags.Float64Var(&f.blockM, "block-m", 2, "block the logs by their median over this thickness; 0 keeps every sample")
	flags.Float64Var(&f.sn, "signal-to-noise", 0, "add noise in the wavelet's band, at this `RATIO` of RMS amplitudes")
	flags.Uint64Var(&f.seed, "seed", 1, "the seed of the noise")
	flags.IntVar(&f.copies, "copies", 1, "write each model at this many CDPs")
	f.shape = addKeyFlags(cmd, "wavelet.", "wavelet", "peak_hz", "corners_hz", "length_ms", "phase_deg")
	flags.StringVar(&f.waveletFile, "wavelet", "", "wavelet: a `FILE` of times and amplitudes")
	f.fluid.addTo(cmd)
	flags.StringVar(&f.well, "well", "", "the `NAME` of one of the session's wells; by default the first")
	f.logFile = addKeyFlags(cmd, "wells.0.", "log file", "checkshots", "deviation", "tops", "kb_m", "water_depth_m", "replacement_velocity")
	f.changes.addTo(cmd)
	cmd.MarkFlagsMutuallyExclusive("angles", "offsets")
	cmd.MarkFlagsMutuallyExclusive("peak-hz", "corners-hz", "wavelet")
	cmd.MarkFlagsRequiredTogether("fluid", "zone")
}

func (f *synthFlags) run(cmd *cobra.Command, path string) error {
	survey, positions, err := f.survey()
	if err != nil {
		return err
	}
	stated, err := f.shape.apply(&sessions.Session{Version: sessions.Version, Wavelet: sessions.Wavelet{Path: sessions.Table{Path: sessions.Path(f.waveletFile)}}})
	if err != nil {
		return err
	}
	s, index, err := f.session(cmd, path)
	if err != nil {
		return err
	}
	subject, err := prepare.New(s, nil).Subject(cmd.Context(), index, f.intervalMs/1000, stated.Wavelet)
	if err != nil {
		return err
	}
	survey.Wavelet = subject.Wavelet
	m, err := f.model(subject, survey, positions)
	if err != nil {
		return err
	}
	for _, note := range subject.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", text.Safe(note))
	}
	printWarnings(cmd.ErrOrStderr(), append(subject.Warnings, m.warnings...))
	if f.out == "" {
		return m.draw(cmd.OutOrStdout())
	}
	inputs := []string{path, f.waveletFile}
	for _, file := range s.Files() {
		inputs = append(inputs, s.Resolve(file))
	}
	return m.write(cmd.OutOrStdout(), inputs)
}

// session returns the session that path is, or one for the logs that it is, and
// which of its wells to model.
func (f *synthFlags) session(cmd *cobra.Command, path string) (s *sessions.Session, index int, err error) {
	if !strings.EqualFold(filepath.Ext(path), ".json") {
		s = sessions.New(".")
		s.Wells = []sessions.Well{{Name: f.well, Logs: sessions.Path(path)}}
		if s, err = f.logFile.apply(s); err != nil {
			return nil, 0, err
		}
		s, err = f.changes.apply(s)
		return s, 0, err
	}
	for _, key := range f.logFile.keys {
		if cmd.Flags().Changed(flagName(key)) {
			return nil, 0, usageErrorf("--%s goes with a log file; for a session, use --set wells.N.%s=...", flagName(key), key)
		}
	}
	if s, err = f.changes.load(path); err != nil {
		return nil, 0, err
	}
	if len(s.Wells) == 0 {
		return nil, 0, fmt.Errorf(`%s has no well to model; add one under "wells"`, path)
	}
	if f.well == "" {
		return s, 0, nil
	}
	wells, err := prepare.New(s, nil).Wells(cmd.Context())
	if err != nil {
		return nil, 0, err
	}
	var names []string
	for _, w := range wells.All {
		names = append(names, w.Name)
	}
	if index = slices.Index(names, f.well); index < 0 {
		return nil, 0, usageErrorf("--well: %s has no well %s, only %s", path, text.Quote(f.well), text.List(names))
	}
	return s, index, nil
}

// survey checks the flags, and returns the survey without its wavelet, and its
// angles or offsets as they were typed.
func (f *synthFlags) survey() (s synthetic.Survey, positions []float64, err error) {
	modes, err := parseChoices("--mode", []string{f.mode}, allModes[:])
	if err != nil {
		return s, nil, usageError{err}
	}
	s = synthetic.Survey{Mode: modes[0], Mute: f.muteDeg * math.Pi / 180, Stack: f.stack, PPTime: f.ppTime, Block: f.blockM}
	if err := cmp.Or(
		checkFlag("max-angle-deg", f.muteDeg, 1, 90), checkFlag("block-m", f.blockM, 0, 200), checkFlag("copies", float64(f.copies), 1, 10000),
		checkOptionalFlag("interval-ms", f.intervalMs, 0.1, 32), checkOptionalFlag("signal-to-noise", f.sn, 0.01, 1e6),
	); err != nil {
		return s, nil, err
	}
	if f.offsets != "" {
		s.Offsets, err = wholeSpread("--offsets", f.offsets, 100000)
		return s, s.Offsets, err
	}
	positions, err = wholeSpread("--angles", f.angles, 89)
	for _, angle := range positions {
		s.Angles = append(s.Angles, angle*math.Pi/180)
	}
	return s, positions, err
}

func checkFlag(name string, value, low, high float64) error {
	if !(low <= value && value <= high) {
		return usageErrorf("--%s is %g, but it must lie between %g and %g", name, value, low, high)
	}
	return nil
}

// checkOptionalFlag is checkFlag for one that is 0 when it is not given.
func checkOptionalFlag(name string, value, low, high float64) error {
	if value == 0 {
		return nil
	}
	return checkFlag(name, value, low, high)
}

// wholeSpread is parseSpread for numbers that a SEG-Y header must hold.
func wholeSpread(flag, words string, most float64) ([]float64, error) {
	values, err := parseSpread(flag, words, most)
	if err != nil {
		return nil, usageError{err}
	}
	for _, v := range values {
		if v != math.Round(v) {
			return nil, usageErrorf("%s: %g is not a whole number, as SEG-Y needs", flag, v)
		}
	}
	return slices.Compact(values), nil
}
