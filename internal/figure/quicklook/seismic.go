package quicklook

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/internal/inspect"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

const (
	ms = 1e-3 // s
	// A section has at most so many traces and samples in all, about 64 MB.
	mostTraces  = 4096
	mostSamples = 1 << 24
)

// A volume is a SEG-Y file that is being drawn.
type volume struct {
	slicer.Stack
	*Picture
	o      Options
	grid   model.Grid
	span   model.Span // the window
	fold   int        // in the middle of the survey
	signed bool
}

func (p *Picture) seismic(ctx context.Context, path string, o Options) error {
	if err := o.only(path, "seismic", "inline", "crossline", "time", "stack", "trace", "spectrum", "wiggles", "window", "range", "clip", "map"); err != nil {
		return err
	}
	project := prepare.New(sessions.New(""), nil)
	project.Progress = o.Progress
	file, err := project.Volume(ctx, sessions.Path(path), o.Reading)
	if err != nil {
		return err
	}
	defer file.File.Close()
	p.Notes, p.Warnings = file.Notes, file.Warnings
	survey, axis := file.Index.Survey, file.File.Axis
	v := volume{
		Stack: slicer.Stack{Volume: file, Survey: survey}, Picture: p, o: o,
		grid: survey.Grid(), span: model.Span{To: axis.N}, fold: file.Index.Fold(len(survey.Bins) / 2),
	}
	if v.signed, err = slicer.IsSigned(file.File); err != nil {
		return err
	}
	if o.Window.Valid() {
		if v.span = axis.Between(o.Window.Min*ms, o.Window.Max*ms); v.span.Len() == 0 {
			return v.outside("--window")
		}
	}
	if o.Trace > 0 {
		v.Choose = slicer.Nth(o.Trace - 1)
	}
	if o.Time != nil {
		return v.slice(ctx)
	}
	return v.vertical(ctx)
}

func (v volume) outside(flag string) error {
	axis := slicer.InMs(v.File.Axis)
	return misfitf("%s meets no sample of %s, which runs from %.6g to %.6g ms", flag, v.File.Path, axis.Start, axis.End())
}

// vertical draws what has time running down: a section, a gather or a trace, or their spectrum.
func (v volume) vertical(ctx context.Context) error {
	bin, named, err := v.place()
	if err != nil {
		return err
	}
	ofGathers := v.fold > 1 && !v.o.Stack && v.o.Trace == 0
	var panel figure.Panel
	switch single := named || len(v.Survey.Bins) == 1; {
	case single && (v.o.Stack || v.o.Trace > 0):
		panel, err = v.section(ctx, bin, true)
	case single, ofGathers && v.o.Inline == nil && v.o.Crossline == nil:
		panel, err = v.gather(bin, single)
	default:
		panel, err = v.section(ctx, bin, false)
	}
	if err != nil {
		return err
	}
	image, where := panel.Image, v.Title
	if v.o.Spectrum {
		v.Figure = slicer.Spectrum(image.Values, v.File.Axis.Step, model.Span{To: image.Y.N})
		v.Title = strings.TrimPrefix(fmt.Sprintf("%s · spectrum of %.6g-%.6g ms", where, image.Y.Start, image.Y.End()), " · ")
		return nil
	}
	v.Y, v.Panels = figure.Time(), []figure.Panel{panel}
	image.Waves = v.signed
	v.paint(image)
	if inspect.Property(v.File) == "velocity" {
		v.Y.Label, v.Y.Unit = "time in ms, or depth", ""
	}
	switch {
	case image.X.N == 1:
		trace := figure.Series{X: image.Values.Float64(0), Y: image.Y.Times()}
		if image.Waves {
			trace.Style = figure.Wiggle
		}
		v.Panels[0] = figure.Panel{X: figure.Axis{Label: image.Z.Label, Unit: image.Z.Unit, Range: v.o.Range}, Series: []figure.Series{trace}}
	case v.o.Wiggles:
		v.Figure = slicer.Wiggled(v.Fitted(), v.o.Room)
	}
	return nil
}

// paint names an image's values and colours them.
func (v volume) paint(m *figure.Image) {
	if m.Z.Label, m.Z.Unit = runs.Holds(v.File.Text); m.Z.Label == "" && v.signed {
		m.Z.Label = "amplitude"
	}
	m.Z.Label = cmp.Or(m.Z.Label, inspect.Property(v.File), "value")
	v.o.paint(m, v.signed)
}

// place returns the bin that the options lead to, and whether they name that
// bin alone. What they leave out is taken from the middle of the survey.
func (v volume) place() (bin model.Bin, named bool, err error) {
	bin = v.Survey.Bins[len(v.Survey.Bins)/2]
	if !v.grid.IsLine() { // the middle bin may end its inline
		from, _ := v.Survey.Index(model.Bin{Inline: bin.Inline, Crossline: math.MinInt32})
		to, _ := v.Survey.Index(model.Bin{Inline: bin.Inline, Crossline: math.MaxInt32})
		bin = v.Survey.Bins[(from+to)/2]
	}
	if v.Survey.ByCDP && v.o.Inline != nil {
		return bin, false, misfitf("%s is a line with CDP numbers alone: use --cdp, or say where the inlines are with --inline-byte", v.File.Path)
	}
	crosslines, inlines := slicer.Rulers(v.Survey, v.grid, false)
	named = v.o.Inline != nil || v.o.Crossline != nil
	for _, want := range []struct {
		slicer.Ruler
		line *int32
	}{{inlines, v.o.Inline}, {crosslines, v.o.Crossline}} {
		if want.line == nil {
			named = named && want.N == 1
			continue
		}
		if want.Put(&bin, float64(*want.line)); want.Of(bin) != float64(*want.line) {
			return bin, false, misfitf("%s has no %s %d: they run from %.0f to %.0f in steps of %.0f", v.File.Path, want.Name, *want.line, want.Start, want.End(), want.Step)
		}
	}
	return bin, named, nil
}

func (v volume) gather(bin model.Bin, asked bool) (figure.Panel, error) {
	const steepest = 90
	traces := slicer.TracesAt(v.Volume, bin)
	if v.Title = v.Survey.Name(bin); traces == nil {
		return figure.Panel{}, misfitf("%s has no trace at %s", v.File.Path, v.Title)
	}
	offsets := v.Index.Offsets()
	byOffset := max(-offsets[0], offsets[len(offsets)-1]) > steepest
	panel, err := slicer.Gather(v.Volume, traces, byOffset, v.span)
	if panel.X.Label == "angle" && len(traces) > 1 {
		v.notef("no offset is above %d, so they are shown as angles", steepest)
	}
	if !asked {
		v.notef("this is the middle one of %d gathers: --stack or --trace draws a section", len(v.Survey.Bins))
	}
	return panel, err
}

// section reads the line through a bin, or that bin alone.
func (v volume) section(ctx context.Context, bin model.Bin, alone bool) (panel figure.Panel, err error) {
	ofCrossline := slicer.IsCrossline(v.grid) || !v.grid.IsLine() && v.o.Crossline != nil
	along, other := slicer.Rulers(v.Survey, v.grid, ofCrossline)
	plan := slicer.Plan{Along: along.Within(max(2, min(mostTraces, mostSamples/v.span.Len()))), Other: other.Only(other.Of(bin))}
	switch {
	case alone:
		plan.Along, v.Title = along.Only(along.Of(bin)), v.Survey.Name(bin)
	case ofCrossline:
		v.Title = fmt.Sprint("crossline ", bin.Crossline)
	case !v.Survey.ByCDP:
		v.Title = fmt.Sprint("inline ", bin.Inline)
	}
	v.describe(plan.Along.Step / along.Step)
	image := &figure.Image{X: plan.Along.Axis, Y: slicer.InMs(v.File.Axis.Slice(v.span))}
	if image.Values, err = v.Section(ctx, plan.Bins(v.Survey), v.span); err == nil {
		err = v.checkSome(image.Values.Data)
	}
	return figure.Panel{X: along.Scale(), Image: image}, err
}

// describe says how a picture's traces were chosen.
func (v volume) describe(stride float64) {
	if v.o.Trace > 0 {
		v.Title = strings.TrimPrefix(fmt.Sprintf("%s · trace %d of each gather", v.Title, v.o.Trace), " · ")
	} else if v.fold > 1 {
		v.Title = strings.TrimPrefix(v.Title+" · stacked", " · ")
	}
	if stride > 1 {
		v.notef("one line in %.0f is drawn, so that little is read", stride)
	}
}

func (v volume) checkSome(values []float32) error {
	switch {
	case slices.ContainsFunc(values, func(v float32) bool { return v == v }):
		return nil
	case v.o.Trace > 0:
		return misfitf("no gather of %s has a trace %d there", v.File.Path, v.o.Trace)
	}
	return misfitf("%s has no trace on %s", v.File.Path, v.Title)
}

func (v volume) slice(ctx context.Context) error {
	if err := v.o.only(v.File.Path, "a time slice", "time", "stack", "trace", "range", "clip", "map"); err != nil {
		return err
	}
	axis := v.File.Axis
	if !slicer.Extent(axis).Has(*v.o.Time * ms) {
		return v.outside("--time")
	}
	if v.grid.IsLine() {
		return misfitf("%s is one line, so it has no time slice: --window shows some of its times", v.File.Path)
	}
	along, other := slicer.Rulers(v.Survey, v.grid, false)
	most := v.o.Lines
	if v.o.Trace == 0 { // the reading grows with the fold
		most = max(most/4, int(float64(most)/math.Sqrt(float64(v.fold))))
	}
	plan, time := slicer.Plan{Along: along.Within(most), Other: other.Within(most)}, axis.At(axis.Nearest(*v.o.Time*ms))
	values, err := v.Slice(ctx, plan.Bins(v.Survey), func(int) float64 { return time })
	if err != nil {
		return err
	}
	v.Figure = plan.Map(fmt.Sprintf("%.6g ms", time/ms), values, figure.Axis{})
	v.describe(max(plan.Along.Step/along.Step, plan.Other.Step/other.Step))
	v.paint(v.Panels[0].Image)
	return v.checkSome(values)
}
