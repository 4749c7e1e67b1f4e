package quicklook

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/algos/welltie"
	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/internal/inspect"
	"invertty/internal/text"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions/prepare"
)

// A drawer draws a table as one kind of thing, and has a use for some flags.
type drawer struct {
	draw  func(*Picture, *table.Table, Options) (notes []string, err error)
	flags []string
}

var drawers = map[table.Kind]drawer{
	table.KindCheckshots: {(*Picture).checkshots, []string{"as", "window"}},
	table.KindDeviation:  {(*Picture).deviation, []string{"as", "window"}},
	table.KindTops:       {(*Picture).tops, []string{"as", "window"}},
	table.KindHorizon:    {(*Picture).horizon, []string{"as", "range", "clip", "map"}},
	table.KindVelocities: {(*Picture).velocities, []string{"as", "window", "inline", "crossline"}},
	table.KindWavelet:    {(*Picture).wavelet, []string{"as", "spectrum"}},
}

// table draws a table as what is asked, or as the first thing that it holds.
func (p *Picture) table(path string, file *inspect.File, o Options) error {
	kind, of := o.Kind, o.Table.Options()
	of.Horizon = o.Horizon
	var others []string
	if file.Table != nil {
		for _, h := range file.Holds {
			if kind = cmp.Or(kind, h.Kind); h.Kind != kind {
				others = append(others, string(h.Kind))
			}
		}
	}
	d, known := drawers[kind]
	if !known {
		return misfitf("--as %s: expected checkshots, deviation, tops, horizon, velocities or wavelet", text.Safe(string(kind)))
	}
	if err := o.only(path, string(kind), d.flags...); err != nil {
		return err
	}
	t, err := table.Read(path, of)
	if err != nil {
		return err
	}
	names, name, flag := t.Wells(), &of.Well, "--well"
	if kind == table.KindHorizon {
		names, name, flag = t.Horizons(), &of.Horizon, "--horizon"
	}
	if len(names) > 1 && *name == "" {
		*name = names[0]
		p.notef("%s can also draw %s", flag, text.List(names[1:]))
	}
	if others != nil && o.Kind == "" {
		p.notef("--as can also draw it as %s", strings.Join(others, " or "))
	}
	notes, err := d.draw(p, t.With(of), o)
	if err != nil {
		return err
	}
	p.Notes, p.Title = append(notes, p.Notes...), strings.TrimSpace(*name+" "+cmp.Or(p.Title, string(kind)))
	return p.window(path, o)
}

// dotted returns a line, with its points where they are few enough to tell apart.
func dotted(s figure.Series) []figure.Series {
	const few = 60
	if s.Len() > few {
		return []figure.Series{s}
	}
	return []figure.Series{s, {X: s.X, Y: s.Y, Colour: s.Colour, Style: figure.Points}}
}

// checkshots shows depth against time, and the velocity between each two shots.
func (p *Picture) checkshots(t *table.Table, _ Options) ([]string, error) {
	shots, notes, err := t.Checkshots()
	if err != nil {
		return nil, err
	}
	along := slices.ContainsFunc(shots, func(s model.Checkshot) bool { return math.IsNaN(s.TVDSS) })
	depths, velocities := figure.Series{Colour: figure.Blue}, figure.Series{Colour: figure.Orange}
	for i, s := range shots {
		if depths.X, depths.Y = append(depths.X, s.TVDSS), append(depths.Y, s.Time/ms); along {
			depths.X[i] = s.MD
		}
		if i > 0 {
			v := 2 * (depths.X[i] - depths.X[i-1]) / (s.Time - shots[i-1].Time)
			velocities.X, velocities.Y = append(velocities.X, v, v), append(velocities.Y, depths.Y[i-1], depths.Y[i])
		}
	}
	depth, velocity := figure.Axis{Label: "TVDSS", Unit: "m"}, figure.Axis{Label: "interval velocity", Unit: "m/s"}
	if along {
		depth.Label, velocity.Label = "MD", "along the hole"
	}
	p.Y, p.Panels = figure.Time(), []figure.Panel{{X: depth, Series: dotted(depths)}, {X: velocity, Series: []figure.Series{velocities}}}
	return notes, nil
}

// deviation shows a well's path from the south and from the east.
func (p *Picture) deviation(t *table.Table, _ Options) ([]string, error) {
	survey, notes, err := t.Deviation()
	if err != nil {
		return nil, err
	}
	var path welltie.Path
	var last float64
	if n := len(survey.Stations); n > 0 {
		path, err = welltie.MinimumCurvature(survey.Stations, model.Point{})
		last = survey.Stations[n-1].MD
	} else {
		path, err = welltie.Through(survey.Points)
		last = survey.Points[len(survey.Points)-1].MD
	}
	if err != nil {
		return nil, err
	}
	const steps = 500
	east, north, head := figure.Series{Style: figure.Path, Colour: figure.Blue}, figure.Series{Style: figure.Path, Colour: figure.Orange}, path.At(0)
	for i := range steps + 1 {
		at := path.At(last * float64(i) / steps)
		east.X, north.X, east.Y = append(east.X, at.X-head.X), append(north.X, at.Y-head.Y), append(east.Y, at.TVD)
	}
	north.Y = east.Y
	p.Y = figure.Axis{Label: "TVD", Unit: "m", Down: true}
	p.Panels = []figure.Panel{
		{X: figure.Axis{Label: "east of the head", Unit: "m"}, Series: []figure.Series{east}},
		{X: figure.Axis{Label: "north of the head", Unit: "m"}, Series: []figure.Series{north}},
	}
	return notes, nil
}

func (p *Picture) tops(t *table.Table, _ Options) ([]string, error) {
	tops, notes, err := t.Tops()
	if err != nil {
		return nil, err
	}
	first, last := tops[0].MD, tops[len(tops)-1].MD
	room := max(10, (last-first)/20)
	p.Figure = figure.New("", figure.Axis{Bare: true}, figure.Axis{Label: "MD", Unit: "m", Down: true, Range: figure.Range{Min: first - room, Max: last + room}})
	for _, top := range tops {
		p.Marks = append(p.Marks, figure.AtY(top.MD, top.Name))
	}
	return notes, nil
}

// velocities shows the picks at the place that is asked for, or at a few spread over the file.
func (p *Picture) velocities(t *table.Table, o Options) ([]string, error) {
	const most = 6
	all, notes, err := t.Velocities()
	if err != nil {
		return nil, err
	}
	picked := slices.DeleteFunc(slices.Clone(all), func(f model.VelocityFunction) bool {
		return o.Inline != nil && f.Bin.Inline != *o.Inline || o.Crossline != nil && f.Bin.Crossline != *o.Crossline
	})
	if len(picked) == 0 {
		return nil, misfitf("no velocities were picked there: the places run from %s to %s", nameOf(all[0].Place), nameOf(all[len(all)-1].Place))
	}
	p.Figure = figure.New("", figure.Axis{Label: "RMS velocity", Unit: "m/s"}, figure.Time())
	n := min(most, len(picked))
	for i := range n {
		f := picked[i*(len(picked)-1)/max(1, n-1)]
		s := figure.Series{Name: nameOf(f.Place), X: f.Velocities, Colour: figure.Nth(i)}
		for _, time := range f.Times {
			s.Y = append(s.Y, time/ms)
		}
		p.Panels[0].Series = append(p.Panels[0].Series, dotted(s)...)
	}
	if n < len(picked) {
		p.notef("%d of %d places are drawn: --cdp, or --inline and --crossline, choose others", n, len(picked))
	}
	return notes, nil
}

func nameOf(p model.Place) string {
	switch {
	case p.HasBin:
		return (&model.Survey{ByCDP: p.Bin.Inline == 0}).Name(p.Bin)
	case p.HasPoint:
		return fmt.Sprintf("x %.0f, y %.0f", p.Point.X, p.Point.Y)
	}
	return "everywhere"
}

func (p *Picture) wavelet(t *table.Table, o Options) ([]string, error) {
	w, notes, err := t.Wavelet()
	if err != nil {
		return nil, err
	}
	if p.Figure = qcplot.Wavelets(qcplot.Wavelet{Wavelet: w}); o.Spectrum {
		p.Figure = qcplot.Spectra(prepare.StackWavelet{Wavelet: w}, qcplot.Wavelet{Wavelet: w})
		p.Panels[0].Series = slices.DeleteFunc(p.Panels[0].Series, func(s figure.Series) bool { return s.Len() == 0 })
	}
	p.Title = strings.ToLower(p.Title)
	return notes, nil
}
