package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/figure"
	"invertty/internal/slicer"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

// A gallery gathers the sections and the maps of a run's volumes.
type gallery struct {
	*run
	way route
	// paths is, for each stop, its column at each sample of the job's window.
	paths [][]int
	level *level // of the maps; nil for a line
	// ranges keeps the colours of each quantity, so that its sections can be compared.
	ranges         map[string]figure.Range
	sections, maps []*picture
}

// addVolumes shows each volume that still matches its hash.
func (r *run) addVolumes(ctx context.Context) {
	g := gallery{run: r, ranges: map[string]figure.Range{}}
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

const amplitude = "amplitude"

// quantityOf names what an output's values are values of.
func quantityOf(output string) string {
	switch output {
	case "synthetic", "residual":
		return amplitude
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
	image := &figure.Image{X: g.way.x, Y: slicer.InMs(volume.File.Axis), Waves: signed}
	if image.Values, err = stack.Section(ctx, g.way.bins, model.Span{To: image.Y.N}); err != nil {
		return err
	}
	_, image.Z.Unit = runs.Holds(volume.File.Text)
	g.section(title, name, image)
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
	for _, s := range g.way.stops {
		path := make([]int, in.Window.Len())
		for k := range path {
			if bin := s.tied.BinAt(in.Window.From + k); k > 0 && bin == s.tied.BinAt(in.Window.From+k-1) {
				path[k] = path[k-1]
			} else {
				path[k] = g.way.column(bin)
			}
		}
		g.paths = append(g.paths, path)
	}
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
	g.section("seismic · "+in.Stacks[g.job.Ties.Stack].Name, amplitude, image)
}

// section colours an output's image, lays the wells and the horizons over it, and draws it.
func (g *gallery) section(title, output string, m *figure.Image) {
	quantity, caption := quantityOf(output), ""
	if _, known := g.ranges[quantity]; !known {
		g.ranges[quantity] = figure.Spread(m.Values.Data, 0.5, m.Waves)
	} else {
		caption = fmt.Sprintf("On the same colours as the %s above. ", quantity)
	}
	if m.Z.Label, m.Z.Range = quantity, g.ranges[quantity]; m.Waves {
		m.Map = figure.RedBlue
	}
	if output == amplitude {
		caption = "The input, in normal polarity: blue is an increase of impedance."
	}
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
	for i := range g.way.stops {
		logged = g.overlayWell(&panel, i, output) || logged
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

// overlayWell draws a well's path, and along it its log of the output if it has
// one, which it reports.
func (g *gallery) overlayWell(panel *figure.Panel, stop int, output string) (logged bool) {
	s, m := g.way.stops[stop], panel.Image
	if s.tied == nil {
		panel.Marks = append(panel.Marks, figure.AtX(m.X.At(g.way.column(s.bin)), s.name))
		return false
	}
	var log []float64
	for _, well := range g.qc.Wells {
		if p, ok := propertyOf(well, output); ok && well.Well.Index == s.tied.Index && p.Background != nil && m.X.N > 1 {
			log = p.Log
		}
	}
	window, half := g.job.Inputs.Window, max(1, m.X.N/160)
	var sides [2]figure.Series
	for k, column := range g.paths[stop][:min(window.Len(), m.Y.N)] {
		reach := 0.0
		if log != nil && !math.IsNaN(log[k]) {
			reach = (float64(half) + 0.5) * m.X.Step
			for i := max(0, column-half); i <= min(m.X.N-1, column+half); i++ {
				m.Values.Trace(i)[k] = float32(log[k])
			}
		}
		for i, side := range []float64{-reach, reach} {
			sides[i].X, sides[i].Y = append(sides[i].X, m.X.At(column)+side), append(sides[i].Y, m.Y.At(k))
		}
	}
	if sides[1].Name = s.name; s.tied.Blind {
		sides[1].Name += " (blind)"
	}
	if log != nil {
		panel.Series = append(panel.Series, sides[0])
	}
	panel.Series = append(panel.Series, sides[1])
	return log != nil
}
