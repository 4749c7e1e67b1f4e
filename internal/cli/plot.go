package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/figure/quicklook"
	"invertty/internal/report"
	"invertty/internal/text"
	"invertty/model/table"
	"invertty/sessions"
	"invertty/tui/plot"
)

// plotFlags are the plot command's flags that need more than copying.
type plotFlags struct {
	options                quicklook.Options
	inline, crossline      int32
	time, clip             float64
	window, colourRange    []float64
	colours, kind, horizon string
	size, png              string
	force                  bool
}

func plotCommand() *cobra.Command {
	var f plotFlags
	cmd := &cobra.Command{
		Use:   "plot FILE",
		Short: "Draw one picture of a file, in the terminal or as a PNG",
		Long: `Draw one picture of a data file, with no session.

Of SEG-Y it draws the middle inline, the line, or the middle gather. A line number
chooses a section, both numbers a gather or a trace, and a time a slice. Of logs it
draws the gamma ray and the elastic curves. It also draws checkshots, a deviation
survey, tops, a horizon, velocity picks and a wavelet.

The picture goes to standard output, as plain text in a pipe, and notes go to
standard error.`,
		Example: `  invertty plot line.sgy --window 1000,2000
  invertty plot cube.sgy --time 1800 --png slice.png
  invertty plot gathers.sgy --inline 1200 --crossline 340 --wiggles
  invertty plot well.las --curves GR,DT,RHOB`,
		Args: cobra.ExactArgs(1),
	}
	f.addTo(cmd)
	look, reading, tables := themeFlags(cmd), readingFlags(cmd), tableFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		theme, errTheme := look.theme(cmd.OutOrStdout())
		size, errSize := f.pictureSize(cmd.OutOrStdout())
		o, err := f.collect(cmd, reading, tables)
		if err := cmp.Or(errTheme, errSize, err); err != nil {
			return err
		}
		picture, err := f.draw(cmd, args[0], o, size)
		if err != nil {
			return err
		}
		if f.png == "" {
			adviseOnWaves(cmd.ErrOrStderr(), picture, size, theme)
			_, err = fmt.Fprintln(cmd.OutOrStdout(), plot.Render(picture, size.X, size.Y, theme))
			return err
		}
		return writeOut(f.png, f.force || startsWith(f.png, "\x89PNG"), args, func(w io.Writer) error {
			return report.WritePNG(w, picture, cmp.Or(size, report.Size(picture)))
		})
	}
	return cmd
}

func (f *plotFlags) addTo(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	flags.Int32Var(&f.inline, "inline", 0, "the inline with this `NUMBER`")
	flags.Int32Var(&f.crossline, "crossline", 0, "the crossline with this `NUMBER`")
	flags.Int32Var(&f.crossline, "cdp", 0, "on a 2D line, the gather or trace with this `NUMBER`")
	flags.Float64Var(&f.time, "time", 0, "the time slice nearest to `MS`")
	flags.BoolVar(&o.Stack, "stack", false, "a section of the gathers' means")
	flags.IntVar(&o.Trace, "trace", 0, "a section of each gather's trace `N`, counted from 1 in the file's order")
	flags.BoolVar(&o.Spectrum, "spectrum", false, "the amplitude spectrum of those traces, or of a wavelet")
	flags.BoolVar(&o.Wiggles, "wiggles", false, "wiggles in place of colours")
	flags.StringSliceVar(&o.Curves, "curves", nil, "the logs with these `NAMES`")
	flags.StringVar(&f.kind, "as", "", "read a table as this `KIND`: checkshots, deviation, tops, horizon, velocities or wavelet")
	flags.StringVar(&f.horizon, "horizon", "", "the `NAME` of the horizon, in a table of several")
	flags.Float64SliceVar(&f.window, "window", nil, "the times in ms, or the depths, as `FROM,TO`")
	flags.StringVar(&f.colours, "map", "", "the colour `MAP`: "+strings.Join(mapNames(), ", ")+" (default red-blue for amplitudes, else viridis)")
	flags.Float64Var(&f.clip, "clip", 1, "the `PERCENT` of values beyond each end of the colours, or if given of a log's track")
	flags.Float64SliceVar(&f.colourRange, "range", nil, "the values that the colours span, as `FROM,TO`")
	flags.StringVar(&f.size, "size", "", "the `WIDTHxHEIGHT`, in cells or a PNG's pixels (default the terminal's, or what suits the picture)")
	flags.StringVar(&f.png, "png", "", "write a PNG `FILE` in place of printing")
	flags.BoolVar(&f.force, "force", false, "let --png replace a file that is not a PNG")
	for _, pair := range [][]string{{"crossline", "cdp"}, {"stack", "trace"}, {"clip", "range"}, {"spectrum", "wiggles"}} {
		cmd.MarkFlagsMutuallyExclusive(pair...)
	}
}

func mapNames() []string {
	names := []string{figure.Viridis.String()}
	for m := figure.Viridis.Next(); m != figure.Viridis; m = m.Next() {
		names = append(names, m.String())
	}
	return names
}

// collect checks the flags and returns them as options.
func (f *plotFlags) collect(cmd *cobra.Command, reading func() (sessions.Reading, error), tables func() (sessions.Table, error)) (quicklook.Options, error) {
	o, given := f.options, cmd.Flags().Changed
	var errs [4]error
	o.Reading, errs[0] = reading()
	o.Table, errs[1] = tables()
	o.Window, errs[2] = rangeOf("window", f.window)
	o.Range, errs[3] = rangeOf("range", f.colourRange)
	o.Kind, o.Horizon = table.Kind(f.kind), f.horizon
	if given("inline") {
		o.Inline = &f.inline
	}
	if given("crossline") || given("cdp") {
		o.Crossline = &f.crossline
	}
	if given("time") {
		o.Time = &f.time
	}
	if given("clip") {
		o.Clip = &f.clip
	}
	colours := slices.Index(mapNames(), f.colours)
	switch {
	case !(f.clip >= 0 && f.clip < 50):
		return o, usageErrorf("--clip %g: expected a percentage from 0 to below 50", f.clip)
	case given("trace") && o.Trace < 1:
		return o, usageErrorf("--trace %d: traces count from 1", o.Trace)
	case colours >= 0:
		o.Colours = new(figure.ColourMap(colours))
	case given("map"):
		return o, usageErrorf("--map %s: expected %s", f.colours, strings.Join(mapNames(), ", "))
	}
	return o, cmp.Or(errs[:]...)
}

func rangeOf(flag string, ends []float64) (r figure.Range, err error) {
	if len(ends) == 2 {
		r = figure.Range{Min: ends[0], Max: ends[1]}
	}
	if ends != nil && !r.Valid() {
		err = usageErrorf("--%s: expected two numbers, the lesser first, as in 1000,2000", flag)
	}
	return r, err
}

// pictureSize returns the size in cells; or that of a PNG in pixels, which is
// zero if the picture is to choose.
func (f *plotFlags) pictureSize(to io.Writer) (image.Point, error) {
	least, most, unit := image.Pt(20, 8), 1000, "cells"
	if f.png != "" {
		least, most, unit = image.Pt(report.LeastSide, report.LeastSide), report.MostSide, "pixels"
	}
	if f.size == "" && f.png != "" {
		return image.Point{}, nil
	} else if f.size == "" {
		size := cmp.Or(terminalSize(to), image.Pt(100, 42))
		return image.Pt(max(least.X, size.X), max(least.Y, size.Y-2)), nil // leaves room for the prompt
	}
	across, down, _ := strings.Cut(strings.ToLower(f.size), "x")
	width, _ := strconv.Atoi(across)
	height, _ := strconv.Atoi(down)
	if width < least.X || height < least.Y || max(width, height) > most {
		return image.Point{}, usageErrorf("--size %s: expected WIDTHxHEIGHT in %s, from %dx%d to %[5]dx%[5]d", f.size, unit, least.X, least.Y, most)
	}
	return image.Pt(width, height), nil
}

// draw returns the file's picture, and prints its notes.
func (f *plotFlags) draw(cmd *cobra.Command, path string, o quicklook.Options, size image.Point) (figure.Figure, error) {
	if o.Room, o.Lines = size.X/4, 2*max(size.X, 2*size.Y); f.png != "" {
		o.Room, o.Lines = cmp.Or(size.X, 1600)/16, 500
	}
	o.Lines = min(o.Lines, 500)
	display := newProgressDisplay(cmd.ErrOrStderr())
	o.Progress = display.step
	picture, err := quicklook.Draw(cmd.Context(), path, o)
	if display.clear(); errors.As(err, new(quicklook.Misfit)) {
		err = usageError{err}
	}
	if err != nil {
		return figure.Figure{}, err
	}
	printWarnings(cmd.ErrOrStderr(), picture.Warnings)
	for _, note := range picture.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", text.Safe(note))
	}
	return picture.Figure, nil
}

// adviseOnWaves says so when there are too few rows to show a section's waves.
func adviseOnWaves(to io.Writer, f figure.Figure, size image.Point, theme cells.Theme) {
	if plot.ShowsRMS(f, size.X, size.Y, theme) {
		fmt.Fprintln(to, "note: the rows are too few for the waves, so their RMS amplitude is drawn: narrow --window, or use --png")
	}
}
