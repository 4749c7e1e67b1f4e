// Package table shows a few columns of text as a pane, in which a row may be chosen.
package table

import (
	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/tui/internal/bench"
)

// A Row is one line. Its first cell names it, and gives way when room is short.
type Row struct {
	Cells  []string
	Colour figure.Colour
}

// A Table is rows under a heading, each with as many cells.
type Table struct {
	Title   string
	Heading []string
	Rows    []Row
	// Choose, if set, is told of the row that the user goes to from Chosen.
	Choose func(row int)
	Chosen int
}

// Pane returns a pane that is high enough for up to most rows.
func (t Table) Pane(most int) bench.Pane {
	var top, first int // the screen's row that holds the first one shown
	pane := bench.Pane{Size: bench.Size{Min: 3 + min(len(t.Rows), most)}, Title: t.Title, Draw: func(c cells.Canvas, focused bool) {
		top, first = c.Bounds().Min.Y+1, max(0, t.Chosen-c.H+2)
		t.draw(c, first, focused)
	}}
	if t.Choose == nil || len(t.Rows) == 0 {
		return pane
	}
	goTo := func(row int) { t.Choose(max(0, min(row, len(t.Rows)-1))) }
	pane.Actions = []bench.Action{
		{Keys: "up k", Name: "Choose the row above", Do: func() { goTo(t.Chosen - 1) }},
		{Keys: "down j", Name: "Choose the row below", Do: func() { goTo(t.Chosen + 1) }},
	}
	pane.Mouse = func(m bench.Mouse) {
		if row := first + m.At.Y - top; m.Wheel != 0 {
			goTo(t.Chosen + m.Wheel)
		} else if row >= first && row < len(t.Rows) {
			goTo(row)
		}
	}
	return pane
}

func (t Table) draw(c cells.Canvas, first int, focused bool) {
	widths := make([]int, len(t.Heading))
	for i, name := range t.Heading {
		widths[i] = c.Width(name)
		for _, r := range t.Rows {
			widths[i] = max(widths[i], c.Width(r.Cells[i]))
		}
	}
	gap := 1 + min(2, c.W/50)
	line := func(y int, texts []string, style cells.Style) {
		end := c.W
		for i := len(texts) - 1; i > 0; i-- {
			c.TextRight(end, y, texts[i], style)
			end -= widths[i] + gap
		}
		c.Sub(1, y, end-1, 1).Text(0, 0, texts[0], style)
	}
	line(0, t.Heading, c.Ink(figure.Grey))
	for i := first; i < min(len(t.Rows), first+c.H-1); i++ {
		y, style := 1+i-first, c.Ink(t.Rows[i].Colour)
		if t.Choose != nil && i == t.Chosen {
			if style = style.Bolded(); focused {
				style = c.Selected()
				c.Sub(0, y, c.W, 1).Fill(' ', style)
			}
			c.Set(0, y, '▸', style)
		}
		line(y, t.Rows[i].Cells, style)
	}
}
