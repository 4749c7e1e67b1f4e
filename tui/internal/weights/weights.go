// Package weights is the Weights view: what a spread of PP and converted waves
// can tell about one interface, by its stacking weights, its AVO curves and its
// residual maps. Nothing here changes the session.
package weights

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/algos/avo"
	"invertty/internal/figure"
	"invertty/internal/figure/avoplot"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/internal/table"
	"invertty/tui/plot"
)

type view struct {
	form form.Form
	settings
	// ofStudy weighs the study's traces even where the session has its own.
	ofStudy bool
	layers  layers

	maps             bench.Task[settings, figure.Figure]
	weights          [3]plot.Plot
	curves, residual plot.Plot
	logs             bench.Tracks
}

// New returns the view.
func New() bench.View { return &view{settings: defaults(), layers: layers{thicknessMs: 12}} }

func (v *view) Name() string { return "Weights" }

func (v *view) Page(b *bench.Bench) bench.Page {
	well := wellAt(b)
	place := v.layers.follow(b, well, &v.settings)
	geometry := b.Prepared().Value.Geometry
	hasOwn := geometry != nil && len(geometry.Angles) > 1
	side := bench.Sidebar(v.form.Pane(b, "Weights", v.rows(well != nil, hasOwn)...).Sized(14, 1))
	page := bench.Page{Actions: v.actions(b, well)}
	if err := v.check(); err != nil {
		page.Columns = []bench.Column{side, bench.Main(44, 11, bench.Notice("Weights", err.Error()))}
		return page
	}

	study := v.study()
	spread := spreadOf(study)
	if hasOwn && !v.ofStudy {
		spread = surveySpread(b.Prepared().Value.Stages, b.Cursor.Time)
	}
	side.Panes = append(side.Panes, noiseTable(v.terms(), spread.inputs))
	if well != nil {
		side.Panes = append(side.Panes, v.logs.Pane(b, logsOf(well)).Sized(12, 1))
	}
	weights := bench.Main(44, 5)
	for i, f := range spread.weights(v.terms()) {
		weights.Panes = append(weights.Panes, bench.Picture(&v.weights[i], f).Sized(10, 1))
	}
	curves := avoplot.Curves(study)
	curves.Title, curves.Marks = "AVO · "+place, []figure.Mark{figure.AtY(0, "")}
	page.Columns = []bench.Column{side, weights, bench.Main(44, 5, bench.Picture(&v.curves, curves).Sized(14, 1), v.mapsPane(b))}
	return page
}

// A spread is the traces that are stacked, and their places on an axis.
type spread struct {
	detail string // for a title
	inputs []avo.Input
	axis   figure.Axis
	places []float64
}

func spreadOf(study avo.Study) spread {
	axis, places := avoplot.Spread(study)
	return spread{"", study.Inputs(study.Modes...), axis, slices.Repeat(places, len(study.Modes))}
}

// surveySpread returns the session's own channels at a time.
func surveySpread(stages prepare.Stages, time float64) spread {
	in := stages.Inputs
	sample := in.Axis.Nearest(time)
	axis, places := avoplot.Channels(in, stages.Geometry, sample)
	return spread{detail: fmt.Sprintf(" · survey, %.0f ms", in.Axis.At(sample)/bench.Ms), inputs: stages.Geometry.Inputs(sample), axis: axis, places: places}
}

var contrasts = []string{"ΔI/I", "ΔJ/J", "Δρ/ρ"}

// weights returns a figure for each contrast, with PP alone beside the joint stack.
func (s spread) weights(terms avo.Terms) (figures []figure.Figure) {
	for k, all := range avoplot.Weights(terms, s.inputs, s.axis, s.places).Panels {
		alone, joint := figure.Panel{X: figure.Axis{Label: "PP alone"}}, figure.Panel{X: figure.Axis{Label: "joint"}}
		for _, series := range all.Series {
			if mode, isJoint := strings.CutPrefix(series.Name, "joint "); isJoint {
				series.Name, series.Colour = mode, figure.Nth(len(joint.Series))
				joint.Series = append(joint.Series, series)
			} else {
				series.Name = ""
				alone.Series = append(alone.Series, series)
			}
		}
		f := figure.Figure{
			Title:  fmt.Sprintf("Weights of %s by %s%s", contrasts[k], s.axis.Title(), s.detail),
			Panels: slices.DeleteFunc([]figure.Panel{alone, joint}, func(p figure.Panel) bool { return p.Series == nil }),
			Marks:  []figure.Mark{figure.AtY(0, "")},
		}
		if len(f.Panels) == 1 {
			f.Panels[0].X, f.Panels[0].Series[0].Name = s.axis, cmp.Or(f.Panels[0].Series[0].Name, "PP")
		}
		figures = append(figures, f)
	}
	return figures
}

// noiseTable compares PP alone with all the modes together.
func noiseTable(terms avo.Terms, inputs []avo.Input) bench.Pane {
	t := table.Table{Title: "Noise gain", Heading: []string{"", "PP"}}
	cases := []avo.Weights{terms.Weights(avoplot.PPAlone(inputs))}
	if !slices.Equal(avoplot.PPAlone(inputs), inputs) {
		t.Heading, cases = append(t.Heading, "joint"), append(cases, terms.Weights(inputs))
	}
	add := func(name string, value func(avo.Weights) float64) {
		row := table.Row{Cells: []string{name}}
		for _, w := range cases {
			switch x := value(w); {
			case math.IsInf(w.Condition, 1): // the terms cannot be told apart
				row.Cells = append(row.Cells, "-")
			case x >= 100 && x < 1e6:
				row.Cells = append(row.Cells, fmt.Sprintf("%.0f", x))
			default:
				row.Cells = append(row.Cells, fmt.Sprintf("%.3g", x))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	for k, name := range contrasts[:terms.Count] {
		add(name, func(w avo.Weights) float64 { return w.NoiseGain[k] })
	}
	add("condition", func(w avo.Weights) float64 { return w.Condition })
	pane := t.Pane(len(t.Rows))
	pane.Status = "The noise in each contrast for noise of 1 in each trace; I and J are P and S impedance"
	return pane
}

func (v *view) mapsPane(b *bench.Bench) bench.Pane {
	const reach, size = 0.3, 41
	s := v.settings
	state := v.maps.Get(b, s, func(context.Context, *prepare.Project) (figure.Figure, error) {
		study, x, y := s.study(), avo.Unknowns()[s.across], avo.Unknowns()[s.up]
		if x == y {
			return figure.Figure{}, fmt.Errorf("a map needs two unknowns, and both are %s", x)
		}
		return avoplot.Residuals(s.face, x, y, avoplot.Maps(s.face, study.Picks(study.Modes...), x, y, reach, size)), nil
	})
	if !state.Has {
		return bench.Notice("Residual maps", state.Lack()).Sized(14, 1)
	}
	pane := bench.Picture(&v.residual, state.Value).Sized(14, 1)
	pane.Status = "The smaller the dark patch, the better the data fix both unknowns"
	return pane
}

func (v *view) actions(b *bench.Bench, well *prepare.TiedWell) []bench.Action {
	inputs := b.Inputs()
	move := func(keys, name, hint string, samples float64) bench.Action {
		return bench.Action{Keys: keys, Name: name, Hint: hint, Do: func() {
			axis := inputs.Value.Axis
			b.Cursor.Time, v.layers.typed = axis.At(axis.Nearest(b.Cursor.Time+samples*axis.Step)), false
		}}.Unless(!inputs.Has, "the seismic is not open")
	}
	return []bench.Action{
		move("[", "Go up by a sample", "time", -1), move("]", "Go down by a sample", "time", 1),
		move("{", "Go up by ten samples", "", -10), move("}", "Go down by ten samples", "", 10),
		bench.Action{Keys: "g", Name: "Go to the strongest interface near the cursor", Hint: "strongest", Do: func() { v.layers.seek(b, well) }}.
			Unless(well == nil, "there is no well to take layers from"),
		{Keys: "t", Name: "Solve for two terms, or three", Hint: "terms", Do: func() { v.threeTerms = !v.threeTerms }},
		{Keys: "m", Name: "Add the next converted mode, or go back to PP alone", Hint: "modes", Do: func() {
			v.modes, v.ofStudy = (v.modes+1)%len(modeSets), true
		}},
	}
}
