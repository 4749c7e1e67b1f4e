package wells

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/algos/rock"
	"invertty/algos/synthetic"
	"invertty/algos/welltie"
	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
)

var (
	fluidNames = []string{"brine", "oil", "gas"}
	materials  = []rock.Material{rock.Brine(), rock.Oil(), rock.Gas()}
)

// A substitution models a zone of a well with another fluid. It asks "what if",
// so it leaves the session and the inversion as they are.
type substitution struct {
	scenario
	task   bench.Task[scenario, outcome]
	tracks bench.Tracks
}

// A scenario is all that a substitution depends on.
type scenario struct {
	well      int
	top, base float64 // measured depth
	from, to  int     // in materials
	// The water saturations beside each fluid, and the porosity or 0.
	waterBefore, waterAfter, porosity float64
}

// An outcome is the well before and after.
type outcome struct {
	figure  figure.Figure
	changes []form.Row
}

func newSubstitution() substitution {
	return substitution{scenario: scenario{well: -1, to: slices.Index(fluidNames, "gas"), waterBefore: 0.2, waterAfter: 0.2}}
}

// startAtCursor makes the zone the rock just below the cursor.
func (s *substitution) startAtCursor(b *bench.Bench, w *well) {
	const thickness = 30 // m
	first, last := w.Logs.MD[0], w.Logs.MD[len(w.Logs.MD)-1]
	s.well, s.top = w.index, math.Round(max(first, min(last-thickness, w.timeDepth.MDAt(b.Cursor.Time))))
	s.base = s.top + thickness
}

func sortedTops(w *well) []model.Top {
	return slices.SortedStableFunc(slices.Values(w.Tops), func(a, b model.Top) int { return cmp.Compare(a.MD, b.MD) })
}

func (s *substitution) rows(b *bench.Bench, w *well) []form.Row {
	number := func(label, unit, help string, most, step float64, x *float64) form.Row {
		row := form.Number(label, sessions.Field{Kind: sessions.KindNumber, Unit: unit, Help: help, Max: most}, x)
		row.Step = step
		return row
	}
	water := func(fluid int, x *float64) form.Row {
		if materials[fluid] == rock.Brine() {
			return form.Row{}
		}
		return number(" its water", "", "The water saturation beside that fluid", 1, 0.05, x)
	}
	last := math.Ceil(w.Logs.MD[len(w.Logs.MD)-1])
	return append([]form.Row{
		form.Heading("What if"), s.zoneRow(b, w),
		number("top", "m", "The zone's top, in measured depth; f starts it at the cursor", last, 2, &s.top),
		number("base", "m", "The zone's base, in measured depth", last, 2, &s.base),
		form.Choice("logged with", "The fluid that is in the zone", fluidNames, &s.from),
		water(s.from, &s.waterBefore),
		form.Choice("new fluid", "The fluid to model by Gassmann's equation; the inversion keeps the logs as they are", fluidNames, &s.to),
		water(s.to, &s.waterAfter),
		number("porosity", "", "As a fraction; 0 takes it from the density, for quartz grains", 0.8, 0.01, &s.porosity),
	}, s.state(b).Value.changes...)
}

// zoneRow offers the formations that the logs reach.
func (s *substitution) zoneRow(b *bench.Bench, w *well) form.Row {
	first, last := w.Logs.MD[0], w.Logs.MD[len(w.Logs.MD)-1]
	var names []string
	var zones [][2]float64
	tops := append(sortedTops(w), model.Top{MD: last})
	for i, top := range tops[:len(tops)-1] {
		zone := [2]float64{math.Ceil(10*max(first, top.MD)) / 10, math.Floor(10*min(last, tops[i+1].MD)) / 10}
		if zone[0] < zone[1] && !slices.Contains(names, top.Name) {
			names, zones = append(names, top.Name), append(zones, zone)
		}
	}
	row := form.Choice("zone", "A formation, from its top to the next", names, new(slices.Index(zones, [2]float64{s.top, s.base})))
	if !slices.Contains(zones, [2]float64{s.top, s.base}) {
		row.Value = "by depth"
	}
	row.Set = func(name string) error {
		zone := zones[max(0, slices.Index(names, name))]
		s.top, s.base, b.Cursor.Time = zone[0], zone[1], w.timeDepth.TimeAt(zone[0])
		return nil
	}
	return row
}

func (s *substitution) state(b *bench.Bench) bench.State[outcome] {
	return s.task.Get(b, s.scenario, s.scenario.model)
}

func (s *substitution) pane(b *bench.Bench, w *well) bench.Pane {
	if s.well != w.index {
		s.startAtCursor(b, w)
	}
	state := s.state(b)
	if !state.Has {
		return bench.Notice(w.Name+" · fluids", state.Lack())
	}
	return s.tracks.Wiggles(b, state.Value.figure)
}

func (s scenario) model(ctx context.Context, p *prepare.Project) (outcome, error) {
	switch {
	case s.well >= len(p.Session().Wells):
		return outcome{}, errors.New("the well has left the session")
	case s.top >= s.base:
		return outcome{}, errors.New("the zone's top must be above its base")
	}
	subject, err := p.Subject(ctx, s.well, 0, sessions.Wavelet{})
	if err != nil {
		return outcome{}, err
	}
	changed, skipped, err := subject.Substituted(rock.Substitution{
		Mineral: rock.Quartz(), Porosity: s.porosity,
		From: rock.Mix(rock.Brine(), materials[s.from], s.waterBefore), To: rock.Mix(rock.Brine(), materials[s.to], s.waterAfter),
	}, s.top, s.base)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{figure: s.draw(subject, changed), changes: s.changes(subject.Logs, changed.Logs)}
	if skipped > 0 {
		o.changes = append(o.changes, form.Fact("unchanged", fmt.Sprint(skipped, " samples"), "They fit no dry frame, and keep their fluid: check the porosity and the logged fluid"))
	}
	if subject.PredictedVs {
		o.changes = append(o.changes, form.Fact("shear log", "predicted", "It comes from a trend for brine, so the far angles are only a guide"))
	}
	return o, nil
}

// changes says how the zone's mean properties change.
func (s scenario) changes(before, after model.Elastic) []form.Row {
	change := func(name string, was, is []float64) form.Row {
		var old, now float64
		for i, md := range before.MD {
			if md >= s.top && md <= s.base {
				old, now = old+was[i], now+is[i]
			}
		}
		return form.Fact(name, fmt.Sprintf("%+.1f%%", 100*(now/old-1)), "The change in its mean over the zone")
	}
	return []form.Row{form.Heading("In the zone"), change("Vp", before.Vp, after.Vp), change("Vs", before.Vs, after.Vs), change("density", before.Rho, after.Rho)}
}

// draw shows the angle gather before and after, on one scale, and the logs that made them.
func (s scenario) draw(subject *prepare.Subject, changed synthetic.Well) figure.Figure {
	const degree = math.Pi / 180
	survey := synthetic.Survey{Mode: model.PP, Angles: []float64{0, 18 * degree, 36 * degree}, Wavelet: subject.Wavelet}
	before, after := survey.Reflections(subject.Well), survey.Reflections(changed)
	axis := survey.Axis(before, after)
	if axis.N == 0 { // uniform logs reflect nothing
		axis = subject.Wavelet.Axis()
	}
	times, count := bench.InMs(axis).Times(), len(survey.Angles)
	gathers := figure.Wiggles("", times, figure.Blue, slices.Concat(survey.Traces(before, axis), survey.Traces(after, axis))...)

	td := welltie.TimeDepth{MD: subject.Logs.MD, Time: subject.Times}
	f := figure.Figure{Title: fmt.Sprintf("%s · %s for %s · 0°, 18°, 36°", subject.Name, fluidNames[s.to], fluidNames[s.from]), Y: figure.Time()}
	f.Y.Range, f.Marks = figure.Range{Min: times[0], Max: times[len(times)-1]}, qcplot.Tops(subject.Tops, td)
	for _, md := range []float64{s.top, s.base} {
		f.Marks = append(f.Marks, figure.Mark{X: math.NaN(), Y: td.TimeAt(md) / bench.Ms, Colour: figure.Purple})
	}
	for i := range count {
		gathers.Series[count+i].Colour = figure.Orange
	}
	for i, name := range []string{"as logged", "with " + fluidNames[s.to]} {
		x := figure.Axis{Label: name, Bare: true, Range: figure.Range{Min: float64(i * count), Max: float64((i+1)*count + 1)}}
		f.Panels = append(f.Panels, figure.Panel{X: x, Series: gathers.Series[i*count:][:count], Width: 1.2})
	}
	track := func(x figure.Axis, was, is []float64) figure.Panel {
		return figure.Panel{X: x, Series: []figure.Series{
			{Name: "new", X: welltie.ToAxis(changed.Times, is, axis), Y: times, Colour: figure.Orange},
			{Name: "log", X: welltie.ToAxis(subject.Times, was, axis), Y: times, Colour: figure.Blue},
		}}
	}
	f.Panels = append(f.Panels, track(figure.Axis{Label: "Vp", Unit: "m/s"}, subject.Logs.Vp, changed.Logs.Vp),
		track(figure.Axis{Label: "density", Unit: "g/cm³"}, subject.Logs.Rho, changed.Logs.Rho))
	return f
}
