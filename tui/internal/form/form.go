// Package form shows keys of the session, and a view's own settings, as rows to
// step through, type into or choose from.
package form

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/sessions"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

// A Form remembers which row is selected. The zero Form is ready.
type Form struct {
	selected, top int
	area          image.Rectangle
}

// Selected returns the selected one of the rows, or the zero Row.
func (f *Form) Selected(rows []Row) Row {
	if f.move(rows, 0); f.selected < len(rows) {
		return rows[f.selected]
	}
	return Row{}
}

// move goes by some rows, and then on or back to one that is not a heading.
func (f *Form) move(rows []Row, by int) {
	at := max(0, min(f.selected+by, len(rows)-1))
	way := 1
	if by < 0 {
		way = -1
	}
	for _, step := range []int{way, -way} {
		for i := at; i >= 0 && i < len(rows); i += step {
			if !rows[i].heading {
				f.selected = i
				return
			}
		}
	}
	f.selected = at
}

// Pane returns the pane that shows the rows.
func (f *Form) Pane(b *bench.Bench, title string, rows ...Row) bench.Pane {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.Label == "" })
	row := f.Selected(rows)
	change := func(steps int) func() { return func() { b.Fail(row.step(steps)) } }
	const fixed = "this row is only to be read"
	pane := bench.Pane{
		Size: bench.Size{Min: min(len(rows), 6) + 2, Grow: 1}, Title: title, Note: row.origin(), Status: row.explanation(),
		Draw: func(c cells.Canvas, focused bool) { f.draw(c, rows, focused) },
		Actions: []bench.Action{
			{Keys: "up k", Name: "Select the row above", Do: func() { f.move(rows, -1) }},
			{Keys: "down j", Name: "Select the row below", Do: func() { f.move(rows, 1) }},
			{Keys: "pgup home", Name: "Select the first row", Do: func() { f.move(rows, -len(rows)) }},
			{Keys: "pgdown end", Name: "Select the last row", Do: func() { f.move(rows, len(rows)) }},
			{Keys: "left h", Name: "Decrease the value", Hint: "change", Do: change(-1)},
			{Keys: "right l", Name: "Increase the value", Hint: "change", Do: change(1)},
			{Keys: "shift+left H", Name: "Decrease it by five steps", Do: change(-5)},
			{Keys: "shift+right L", Name: "Increase it by five steps", Do: change(5)},
			bench.Action{Keys: "enter", Name: "Type or choose the value", Hint: "edit", Do: func() { row.Edit(b) }}.
				Unless(row.Set == nil && row.Do == nil, fixed),
			bench.Action{Keys: "backspace delete", Name: "Clear the value, so that it is worked out", Do: func() { b.Fail(row.Set("")) }}.
				Unless(row.Key == "", "only a key of the session can be worked out"),
		},
	}
	if row.Key != "" && !row.Auto {
		pane.Actions[len(pane.Actions)-1].Hint = "auto"
	}
	pane.Mouse = func(m bench.Mouse) {
		switch at := f.top + m.At.Y - f.area.Min.Y; {
		case m.Wheel != 0:
			f.move(rows, m.Wheel)
		case m.Drag || !m.At.In(f.area) || at >= len(rows):
		case at == f.selected:
			row.Edit(b)
		default:
			f.move(rows, at-f.selected)
		}
	}
	return pane
}

func (f *Form) draw(c cells.Canvas, rows []Row, focused bool) {
	f.area = c.Bounds()
	f.top = max(0, min(f.top, f.selected-1, len(rows)-c.H), min(f.selected+2, len(rows))-c.H)
	f.top = min(f.top, f.selected)
	dim := c.Ink(figure.Grey)
	for y, r := range rows[min(f.top, len(rows)):min(len(rows), f.top+c.H)] {
		line := c.Sub(0, y, c.W, 1)
		if r.heading {
			line.Fill('─', dim)
			line.Text(0, 0, " "+r.Label+" ", dim.Bolded())
			continue
		}
		label, value := cells.Style{}, c.Ink(figure.Orange)
		switch {
		case focused && f.top+y == f.selected:
			label, value = c.Selected(), c.Selected()
			line.Fill(' ', label)
			line.Set(0, 0, '▸', label)
		case r.Auto:
			value = dim
		case r.Key == "":
			value = cells.Style{}
		}
		// The value has first call on the room, but leaves the label some.
		shown := r.shown()
		start := max(c.W-c.Width(shown), min(c.Width(r.Label), c.W*2/5)+2)
		line.Sub(1, 0, start-2, 1).Text(0, 0, r.Label, label)
		line.Text(start, 0, shown, value)
	}
	if f.top+c.H < len(rows) && f.top+c.H-1 != f.selected {
		c.Set(0, c.H-1, '↓', dim)
	}
	if f.top > 0 && f.top != f.selected {
		c.Set(0, 0, '↑', dim)
	}
}

// Edit opens the dialog that suits the row, or does what the row does.
func (r Row) Edit(b *bench.Bench) {
	title := cmp.Or(r.Key, r.Label)
	switch kind := r.Field.Kind; {
	case r.Do != nil:
		r.Do()
	case r.Set == nil:
	case kind == sessions.KindSwitch:
		b.Fail(r.step(1))
	case len(r.Field.Choices) > 0:
		var items []dialog.Item
		for _, choice := range r.Field.Choices {
			items = append(items, dialog.Item{Label: choice, Detail: r.Details[choice], Do: func() { b.Fail(r.Set(choice)) }})
		}
		question := r.Field.Help
		if r.Details != nil {
			question = ""
		}
		b.Dialog = dialog.Choose(title, question, items...).At(r.Value)
	case kind == sessions.KindPath || kind == sessions.KindTable:
		b.Dialog = dialog.Pick(title, b.Session.Dir, func(path string) { b.Fail(r.Set(Relative(b.Session, path))) })
	default:
		help := r.Field.Help + ". Takes " + r.Field.Expects()
		if r.Key != "" {
			help += "; leave it empty to have it worked out"
		}
		b.Dialog = dialog.Ask(title, strings.TrimPrefix(help, ". ")+".", r.Value, r.Set)
	}
}
