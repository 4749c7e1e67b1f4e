package seismic

import (
	"context"
	"slices"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/section"
	"invertty/tui/plot"
)

// A baseMap shows where the survey, the line, the wells and the cursor lie.
type baseMap struct {
	plot    plot.Plot
	outline bench.Task[*model.Survey, figure.Series]
}

const km = 1000 // m

// outlineOf returns a line itself, or the ends of a survey's inlines, joined up.
func outlineOf(survey *model.Survey, isLine bool) figure.Series {
	var firsts, lasts []int
	for i, bin := range survey.Bins {
		if isLine || i == 0 || bin.Inline != survey.Bins[i-1].Inline {
			firsts = append(firsts, i)
		}
		if !isLine && (i == len(survey.Bins)-1 || bin.Inline != survey.Bins[i+1].Inline) {
			lasts = append(lasts, i)
		}
	}
	if slices.Reverse(lasts); !isLine {
		lasts = append(lasts, 0)
	}
	return through(survey, append(firsts, lasts...), figure.Grey)
}

func through(survey *model.Survey, bins []int, colour figure.Colour) figure.Series {
	s := figure.Series{Style: figure.Path, Colour: colour}
	for _, bin := range bins {
		if bin >= 0 {
			p := survey.Point(bin)
			s.X, s.Y = append(s.X, p.X/km), append(s.Y, p.Y/km)
		}
	}
	return s
}

func (m *baseMap) pane(b *bench.Bench, in *prepare.Inputs, shown *section.Section) bench.Pane {
	survey := in.Survey
	outline := m.outline.Get(b, survey, func(context.Context, *prepare.Project) (figure.Series, error) {
		return outlineOf(survey, in.Grid.IsLine()), nil
	})
	f := figure.New("Map", figure.Axis{Label: "east", Unit: "km"}, figure.Axis{Label: "north", Unit: "km"},
		outline.Value, through(survey, shown.Line(), figure.Blue))
	if f.Map = true; survey.Points == nil {
		f.Title, f.Y, f.Panels[0].X = "Map, by line numbers", figure.Axis{Bare: true}, figure.Axis{Bare: true}
	}
	at := func(bin int, label string) figure.Mark {
		return figure.Mark{X: survey.Point(bin).X / km, Y: survey.Point(bin).Y / km, Label: label, Colour: figure.Orange}
	}
	for _, w := range b.Landmarks().Wells {
		f.Marks = append(f.Marks, at(w.Bin, w.Name))
	}
	pane := bench.Picture(&m.plot, f)
	pane.Focused = shown.HideCursor
	pane.Draw = func(c cells.Canvas, focused bool) {
		if bin, ok := survey.Index(b.Cursor.Bin); ok && focused {
			f.Cursor = new(at(bin, ""))
		}
		m.plot.Draw(c, f)
	}
	pane.Mouse = func(mouse bench.Mouse) {
		if _, x, y, ok := m.plot.Locate(mouse.At); ok && mouse.Wheel == 0 {
			bin, _ := survey.Nearest(model.Point{X: x * km, Y: y * km})
			b.Cursor.Bin = survey.Bins[bin]
		}
	}
	return pane
}

// A spectrum shows the amplitude spectrum of the section's traces, within the
// window that is inverted.
type spectrum struct {
	plot plot.Plot
	task bench.Task[*float32, figure.Figure]
}

func (s *spectrum) pane(b *bench.Bench, in *prepare.Inputs, shown *section.Section) bench.Pane {
	const title = "Spectrum"
	traces, axis := shown.Traces()
	if len(traces.Data) == 0 {
		return bench.Notice(title, "")
	}
	state := s.task.Get(b, &traces.Data[0], func(context.Context, *prepare.Project) (figure.Figure, error) {
		return slicer.Spectrum(traces, axis.Step, axis.Between(in.Axis.At(in.Window.From), in.Axis.At(in.Window.To-1))), nil
	})
	if !state.Has {
		return bench.Notice(title, state.Lack())
	}
	return bench.Picture(&s.plot, state.Value)
}
