package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions/prepare"
)

type flattenFlags struct {
	edits
	below, out   string
	depth, force bool
}

func flattenCommand() *cobra.Command {
	var f flattenFlags
	cmd := &cobra.Command{
		Use:   "flatten SESSION.json HORIZON VOLUME",
		Short: "Map a result along a horizon, or write it in time or depth below one",
		Long: `Flatten reads a volume at fixed times or depths below one of the session's horizons.
VOLUME is an output of the session's method, such as vpvs or dj, or the name of a stack,
which is registered first. Depths come from the background's Vp at each bin.

It draws a map: of the values at one distance, or of their mean over a range (their RMS,
for amplitudes and contrasts). --out NAME.csv writes that map, and --out NAME.sgy the
flattened volume, whose "ms" are metres with --depth.`,
		Example: `  invertty flatten session.json "Host shale" vpvs --below 14
  invertty flatten session.json "Host shale" dq --set method.name=weighted-stack --below 0:10:2 --out dq.csv
  invertty flatten session.json Marker ps-mid --depth --below=-50:250:2 --out ps-depth.sgy`,
		Args: cobra.ExactArgs(3),
	}
	look := themeFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return f.run(cmd, look, args) }
	f.addTo(cmd)
	cmd.Flags().StringVar(&f.below, "below", "0", "how far below the horizon, in ms: a number, or `FROM:TO:STEP`")
	cmd.Flags().BoolVar(&f.depth, "depth", false, "--below is in metres")
	cmd.Flags().StringVar(&f.out, "out", "", "write a .csv or a .sgy `FILE` in place of the picture")
	cmd.Flags().BoolVar(&f.force, "force", false, "replace that file")
	return cmd
}

// distances returns --below as it was typed, in ms or metres.
func (f *flattenFlags) distances() (model.Axis, error) {
	const farthest, mostSamples = 20000, 10000
	var v []float64
	for word := range strings.SplitSeq(f.below, ":") {
		number, ok := text.Number(word, '.')
		if !ok || !(math.Abs(number) <= farthest) {
			return model.Axis{}, usageErrorf("--below: %s is not a number within %d of 0", text.Quote(word), farthest)
		}
		v = append(v, number)
	}
	if len(v) == 1 {
		return model.Axis{Start: v[0], Step: 1, N: 1}, nil
	}
	if len(v) != 3 || v[1] < v[0] || !(v[2] > 0 && (v[1]-v[0])/v[2] < mostSamples) {
		return model.Axis{}, usageErrorf("--below: expected a number, or FROM:TO:STEP rising in at most %d steps", mostSamples)
	}
	steps := model.Axis{Start: v[0], Step: v[2], N: mostSamples}
	return steps.Slice(steps.Between(v[0], v[1])), nil
}

// A flattened is a flattening under way.
type flattened struct {
	*prepare.Flattener
	in    *prepare.Inputs
	below model.Axis // as typed
	title string

	samples, outside int // so far
}

func (f *flattenFlags) run(cmd *cobra.Command, look *look, args []string) error {
	ctx, kind := cmd.Context(), strings.ToLower(filepath.Ext(f.out))
	theme, err := look.theme(cmd.OutOrStdout())
	if err != nil {
		return err
	}
	if f.out != "" && !slices.Contains([]string{".csv", ".sgy", ".segy"}, kind) {
		return usageErrorf("--out must end in .csv or .sgy")
	}
	flat, inputs, err := f.prepare(cmd, args)
	if err != nil {
		return err
	}
	switch kind {
	case "":
		values, err := flat.mapValues(ctx)
		if err != nil {
			return err
		}
		fmt.Fprintln(cmd.OutOrStdout(), renderFigure(cmd.OutOrStdout(), theme, flat.picture(values), 32))
	case ".csv":
		err = writeOut(f.out, f.force, inputs, func(w io.Writer) error { return flat.writeMap(ctx, w) })
	default:
		err = writeOut(f.out, f.force, inputs, func(w io.Writer) error { return flat.writeVolume(ctx, w) })
	}
	if err == nil && flat.outside > 0 {
		printWarnings(cmd.ErrOrStderr(), []string{fmt.Sprintf("%d of %d samples lie outside window_ms: a map leaves their bins out, and a volume has zeros there", flat.outside, flat.samples)})
	}
	return err
}

// prepare returns the flattening, and the files that it reads.
func (f *flattenFlags) prepare(cmd *cobra.Command, args []string) (*flattened, []string, error) {
	below, err := f.distances()
	if err != nil {
		return nil, nil, err
	}
	s, err := f.load(args[0])
	if err != nil {
		return nil, nil, err
	}
	job, err := prepare.New(s, nil).Job(cmd.Context())
	if err != nil {
		return nil, nil, err
	}
	how, unit := prepare.Flattening{Horizon: args[1], Volume: args[2], Below: below, InDepth: f.depth}, "m"
	if !f.depth {
		how.Below, unit = thousandths(below), "ms"
	}
	flat := &flattened{in: job.Inputs, below: below, title: text.Safe(fmt.Sprintf("%s, %s %s below %s", args[2], f.below, unit, args[1]))}
	if flat.Flattener, err = job.Flattener(how); err != nil {
		return nil, nil, err
	}
	printWarnings(cmd.ErrOrStderr(), job.Warnings)
	inputs := []string{args[0]}
	for _, path := range s.Files() {
		inputs = append(inputs, s.Resolve(path))
	}
	return flat, inputs, nil
}

func thousandths(a model.Axis) model.Axis {
	return model.Axis{Start: a.Start / 1000, Step: a.Step / 1000, N: a.N}
}

// each visits the flattened trace of every bin, in the survey's order.
func (f *flattened) each(ctx context.Context, visit func(bin int, trace []float32) error) error {
	count := len(f.in.Survey.Bins)
	chunk := max(64, 8<<20/max(f.in.Axis.N*len(f.in.Channels), f.below.N)) // bins whose samples fit in 32 MB
	for first := 0; first < count; first += chunk {
		bins := make([]int, min(chunk, count-first))
		for i := range bins {
			bins[i] = first + i
		}
		traces, err := f.Read(ctx, bins)
		if err != nil {
			return err
		}
		for _, v := range traces.Data {
			if f.samples++; math.IsNaN(float64(v)) {
				f.outside++
			}
		}
		for i, bin := range bins {
			if err := visit(bin, traces.Trace(i)); err != nil {
				return err
			}
		}
	}
	if f.outside == f.samples {
		return errors.New("every sample lies outside window_ms: check the horizon and --below")
	}
	return nil
}

func (f *flattened) writeVolume(ctx context.Context, to io.Writer) error {
	w, err := segy.NewWriter(to, thousandths(f.below), []string{"invertty flatten: " + f.title, "Sample times count from the horizon, in the unit above"})
	if err != nil {
		return err
	}
	survey := f.in.Survey
	return f.each(ctx, func(bin int, trace []float32) error {
		for j, v := range trace {
			if math.IsNaN(float64(v)) {
				trace[j] = 0
			}
		}
		var point model.Point
		if survey.Points != nil {
			point = survey.Points[bin]
		}
		return w.Write(survey.Bins[bin], point, 0, trace)
	})
}
