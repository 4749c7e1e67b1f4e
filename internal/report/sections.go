package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

// A gallery gathers the sections and the maps of a run's volumes.
type gallery struct {
	*run
	way   route
	level *level // of the maps; nil for a line
	// ranges keeps the colours of each quantity, so that its sections can be compared.
	ranges         map[string]scale
	sections, maps []*picture
}

// A scale is the range of a quantity's colours, and the section that set it.
type scale struct {
	figure.Range
	setBy string
}

// addVolumes shows each volume that still matches its hash.
func (r *run) addVolumes(ctx context.Context) {
	g := gallery{run: r, ranges: map[string]scale{}}
	outputs := slices.Clone(r.record.Outputs)
	// A result sets the colours of its background and its bounds, and a synthetic those of its residual.
	slices.SortStableFunc(outputs, func(a, b runs.File) int { return cmp.Compare(rankOf(outputName(a)), rankOf(outputName(b))) })
	for _, output := range outputs {
		if !r.holds(output) {
			continue
		}
		if err := g.show(ctx, output); err != nil {
			r.gapf("%s cannot be shown: %v.", output.Path, err)
		}
	}
	if g.sections != nil {
		r.add("Sections", block{Pictures: g.sections})
	}
	if g.maps != nil {
		r.add("Maps", block{Text: g.level.about, Pictures: g.maps})
	}
}

// The sections that are no output.
const (
	seismic = "seismic"
	change  = "change"
)

var captions = map[string]string{
	seismic: "The input, in normal polarity: under a zero-phase wavelet, blue is an increase of impedance.",
	change:  "What the seismic added to the background: blue is harder rock, and red softer.",
}

// quantityOf names what an output's values are values of.
func quantityOf(output string) string {
	switch output {
	case seismic, "synthetic", "residual":
		return "amplitude"
	case "background":
		return "zp"
	}
	for _, suffix := range []string{"-p10", "-p90", "-realisation"} {
		output = strings.TrimSuffix(output, suffix)
	}
	return strings.TrimPrefix(output, "background-")
}

func rankOf(output string) int {
	if quantityOf(output) == output {
		return 0
	}
	return 2 + slices.Index([]string{"synthetic", "residual"}, output)
}

func (g *gallery) show(ctx context.Context, output runs.File) error {
	volume, err := prepare.New(sessions.New(g.dir), nil).Volume(ctx, sessions.Path(output.Path), sessions.Reading{})
	if err != nil {
		return err
	}
	defer volume.File.Close()
	if g.way.survey == nil {
		g.begin(ctx, volume)
	}
	signed, err := slicer.IsSigned(volume.File)
	if err != nil {
		return err
	}
	name, stack := outputName(output), slicer.Stack{Volume: volume, Survey: g.way.survey}
	title := name
	if fold := volume.Index.Fold(0); fold > 1 {
		channel, label := 0, "trace 1 of each gather"
		if g.job != nil {
			channels := g.job.Inputs.Stacks[g.job.Ties.Stack].Channels
			channel = (channels.From + channels.To) / 2
			label = g.job.Inputs.Channels[channel].Name
		}
		stack.Choose, title = slicer.Nth(channel), name+" · "+label
	}
	if g.job != nil && volume.File.Axis.N != g.job.Inputs.Window.Len() {
		return errors.New("it does not have the samples that its session now gives")
	}
	image := &figure.Image{X: g.way.x, Y: slicer.InMs(volume.File.Axis), Waves: signed}
	if image.Values, err = stack.Section(ctx, g.way.bins, model.Span{To: image.Y.N}); err != nil {
		return err
	}
	_, image.Z.Unit = runs.Holds(volume.File.Text)
	g.section(title, name, image)
	if name == "zp" && g.job != nil {
		if err := g.addChange(ctx, image); err != nil {
			return err
		}
	}
	if g.level == nil {
		g.level = g.chooseLevel(name, image)
	}
	if g.level == nil || rankOf(name) > 0 {
		return nil
	}
	return g.addMap(ctx, name, stack, image)
}

// begin lays the route through the first volume's survey, and shows the seismic along it.
func (g *gallery) begin(ctx context.Context, first *prepare.Volume) {
	if g.job == nil {
		g.way = newRoute(first.Index.Survey, g.stops(first.Index.Survey))
		return
	}
	in := g.job.Inputs
	g.way = newRoute(in.Survey, g.stops(in.Survey))
	read, err := g.job.Geometry.Read(ctx, g.job.Ties.Stack, g.way.bins)
	if err != nil {
		g.gapf("The seismic cannot be shown: %v.", err)
		return
	}
	slicer.MarkHoles(read, g.way.bins)
	image := &figure.Image{Values: model.NewTraces(len(g.way.bins), in.Window.Len()), X: g.way.x, Y: slicer.InMs(in.Axis.Slice(in.Window)), Waves: true}
	for i := range g.way.bins {
		copy(image.Values.Trace(i), read.Trace(i)[in.Window.From:])
	}
	g.section("input · "+in.Stacks[g.job.Ties.Stack].Name, seismic, image)
}

// addChange shows Zp against its background, if it has one. Over a long window
// the trend takes up the colours of Zp itself, and hides the beds.
func (g *gallery) addChange(ctx context.Context, zp *figure.Image) error {
	var bins []int // the holes hold NaN whatever they are divided by
	for _, bin := range g.way.bins {
		bins = append(bins, max(0, bin))
	}
	ln, err := g.job.Background.Read(ctx, bins)
	if err != nil || len(ln[model.Zp].Data) == 0 {
		return err
	}
	percent := &figure.Image{Values: model.NewTraces(zp.X.N, zp.Y.N), X: zp.X, Y: zp.Y, Z: figure.Axis{Unit: "%"}, Waves: true}
	for i := range bins {
		for k, background := range ln[model.Zp].Trace(i)[g.job.Inputs.Window.From:][:zp.Y.N] {
			percent.Values.Trace(i)[k] = 100 * (zp.Values.Trace(i)[k]/float32(math.Exp(float64(background))) - 1)
		}
	}
	g.section("zp against its background", change, percent)
	return nil
}

// section colours an output's image, lays the wells and the horizons over it, and draws it.
func (g *gallery) section(title, output string, m *figure.Image) {
	if m.X.N == 1 { // a survey of one bin
		trace := figure.Series{X: m.Values.Float64(0), Y: m.Y.Times()}
		f := figure.New(title, figure.Axis{Label: quantityOf(output), Unit: m.Z.Unit}, figure.Time(), trace)
		g.sections = append(g.sections, g.draw(f, 3, 840, ""))
		return
	}
	quantity, caption := quantityOf(output), ""
	if earlier, known := g.ranges[quantity]; known {
		caption = fmt.Sprintf("On the same colours as the %s section. ", earlier.setBy)
	} else {
		g.ranges[quantity] = scale{figure.Spread(m.Values.Data, 0.5, m.Waves), output}
	}
	if m.Z.Label, m.Z.Range = quantity, g.ranges[quantity].Range; m.Waves {
		m.Map = figure.RedBlue
	}
	caption += captions[output]
	shown := *m
	shown.Values.Data = slices.Clone(m.Values.Data)
	panel := figure.Panel{X: g.way.scale, Image: &shown}
	if g.job != nil {
		for _, h := range g.job.Horizons.All {
			line := slicer.Horizon(h, g.way.bins, g.way.x)
			line.Style = figure.Dashed
			panel.Series = append(panel.Series, line)
		}
	}
	logged := false
	for _, s := range g.way.stops {
		logged = g.overlayWell(&panel, s, output) || logged
	}
	if logged {
		caption += "Between its two lines each well shows its own log, on the same colours."
	}
	if g.way.name != "" {
		title += " · " + g.way.name
	}
	f := figure.Figure{Title: title, Y: figure.Time(), Panels: []figure.Panel{panel}}
	g.sections = append(g.sections, g.draw(f, 1, max(600, min(900, 2*m.Y.N)), caption))
}
