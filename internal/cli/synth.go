package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"invertty/algos/synthetic"
	"invertty/internal/text"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
)

// synthFlags are the settings of synth that are not keys of a session.
type synthFlags struct {
	well, mode, angles, offsets     string
	stack, ppTime, force            bool
	muteDeg, blockM, intervalMs, sn float64
	copies                          int
	seed                            uint64
	out, window                     string
	fluid                           fluidFlags
}

func synthCommand() *cobra.Command {
	var f synthFlags
	var changes edits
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
	}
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
	shape := addKeyFlags(cmd, "wavelet.", "wavelet", "peak_hz", "corners_hz", "length_ms", "phase_deg")
	waveletFile := flags.String("wavelet", "", "wavelet: a `FILE` of times and amplitudes")
	f.fluid.addTo(cmd)
	flags.StringVar(&f.well, "well", "", "the `NAME` of one of the session's wells; by default the first")
	well := addKeyFlags(cmd, "wells.0.", "log file", "checkshots", "deviation", "tops", "kb_m", "water_depth_m", "replacement_velocity")
	changes.addTo(cmd)
	cmd.MarkFlagsMutuallyExclusive("angles", "offsets")
	cmd.MarkFlagsMutuallyExclusive("peak-hz", "corners-hz", "wavelet")
	cmd.MarkFlagsRequiredTogether("fluid", "zone")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		survey, positions, err := f.survey()
		if err != nil {
			return err
		}
		stated, err := shape.apply(&sessions.Session{Version: sessions.Version, Wavelet: sessions.Wavelet{Path: sessions.Table{Path: sessions.Path(*waveletFile)}}})
		if err != nil {
			return err
		}
		s, index, err := f.session(args[0], well, changes)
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
		inputs := []string{args[0], *waveletFile}
		for _, path := range s.Files() {
			inputs = append(inputs, s.Resolve(path))
		}
		return m.write(cmd.OutOrStdout(), inputs)
	}
	return cmd
}

// session returns the session that path is, or one for the logs that it is, and
// which of its wells to model.
func (f *synthFlags) session(path string, well keyFlags, changes edits) (s *sessions.Session, index int, err error) {
	if !strings.EqualFold(filepath.Ext(path), ".json") {
		s = sessions.New(".")
		s.Wells = []sessions.Well{{Name: f.well, Logs: sessions.Path(path)}}
		if s, err = well.apply(s); err != nil {
			return nil, 0, err
		}
		s, err = changes.apply(s)
		return s, 0, err
	}
	for _, key := range well.keys {
		if well.cmd.Flags().Changed(flagName(key)) {
			return nil, 0, usageErrorf("--%s goes with a log file; for a session, use --set wells.N.%s=...", flagName(key), key)
		}
	}
	if s, err = changes.load(path); err != nil {
		return nil, 0, err
	}
	if len(s.Wells) == 0 {
		return nil, 0, fmt.Errorf(`%s has no well to model; add one under "wells"`, path)
	}
	if f.well == "" {
		return s, 0, nil
	}
	wells, err := prepare.New(s, nil).Wells(well.cmd.Context())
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
func (f *synthFlags) survey() (s synthetic.Survey, positions []int, err error) {
	s = synthetic.Survey{Mode: model.Mode(strings.ToLower(f.mode)), Mute: f.muteDeg * math.Pi / 180, Stack: f.stack, PPTime: f.ppTime, Block: f.blockM}
	if !slices.Contains([]model.Mode{model.PP, model.PS, model.SP, model.SS}, s.Mode) {
		return s, nil, usageErrorf("--mode is %s, but it must be pp, ps, sp or ss", text.Quote(f.mode))
	}
	for _, err := range []error{
		checkFlag("max-angle-deg", f.muteDeg, 1, 90), checkFlag("block-m", f.blockM, 0, 200), checkFlag("copies", float64(f.copies), 1, 10000),
		checkOptionalFlag("interval-ms", f.intervalMs, 0.1, 32), checkOptionalFlag("signal-to-noise", f.sn, 0.01, 1e6),
	} {
		if err != nil {
			return s, nil, err
		}
	}
	if f.offsets != "" {
		positions, err = wholeNumbers("offsets", f.offsets, 100000)
		for _, offset := range positions {
			s.Offsets = append(s.Offsets, float64(offset))
		}
		return s, positions, err
	}
	positions, err = wholeNumbers("angles", f.angles, 89)
	for _, angle := range positions {
		s.Angles = append(s.Angles, float64(angle)*math.Pi/180)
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

// wholeNumbers reads "5,15,30" or "0:40:5" as rising numbers from 0 to limit. They
// are whole because a SEG-Y header holds no fractions.
func wholeNumbers(flag, value string, limit int) ([]int, error) {
	const most = 500
	var numbers []int
	for _, word := range strings.Split(strings.ReplaceAll(value, ":", ","), ",") {
		n, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || n < 0 || n > limit {
			return nil, usageErrorf("--%s: %s is not a whole number from 0 to %d", flag, text.Quote(word), limit)
		}
		numbers = append(numbers, n)
	}
	if strings.Contains(value, ":") {
		if strings.Count(value, ":") != 2 || len(numbers) != 3 || numbers[2] == 0 || numbers[1] < numbers[0] {
			return nil, usageErrorf("--%s: a range is FROM:TO:STEP and rises, as in 0:40:5", flag)
		}
		from, to, step := numbers[0], numbers[1], numbers[2]
		for numbers = nil; from <= to; from += step {
			numbers = append(numbers, from)
		}
	}
	if slices.Sort(numbers); len(numbers) > most {
		return nil, usageErrorf("--%s gives %d traces, and the limit is %d", flag, len(numbers), most)
	}
	return slices.Compact(numbers), nil
}
