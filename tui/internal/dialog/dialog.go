// Package dialog has the boxes that open over a view: a line to type, a list to
// search, a file picker and a page of text.
package dialog

import (
	"image"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"invertty/internal/cells"
	"invertty/internal/figure"
)

// A Dialog takes every key until it closes.
type Dialog interface {
	// Update handles a key, pasted text or the mouse, and reports whether the
	// dialog stays open. Escape never reaches it.
	Update(msg tea.Msg) (open bool)
	// Draw draws the dialog over the screen.
	Draw(screen cells.Canvas)
}

// open clears a box of the given inner size, near the top of the screen, and
// returns its inside.
func open(screen cells.Canvas, width, height int, title, keys string) cells.Canvas {
	width, height = min(width+4, screen.W), min(height+2, screen.H)
	box := screen.Sub((screen.W-width)/2, (screen.H-height)/3, width, height)
	box.Fill(' ', cells.Style{})
	inside := box.Box(title, keys, screen.Ink(figure.Blue), screen.Ink(figure.Blue).Bolded())
	return inside.Sub(1, 0, inside.W-2, inside.H)
}

// A line is text being typed.
type line struct{ textinput.Model }

func newLine(value string) line {
	l := line{textinput.New()}
	l.Focus()
	l.SetValue(value)
	return l
}

func (l *line) update(msg tea.Msg) { l.Model, _ = l.Model.Update(msg) }

// draw shows the text on the first row of c, scrolled to keep the caret in sight.
func (l *line) draw(c cells.Canvas, style cells.Style) {
	runes := []rune(l.Value() + " ")
	before, after := runes[:l.Position()], runes[l.Position():]
	before = before[max(0, len(before)-c.W):]
	for len(before) > 0 && c.Width(string(before)) > c.W-4 {
		before = before[1:]
	}
	c.Set(0, 0, '›', c.Ink(figure.Blue))
	x := c.Text(2, 0, string(before), style)
	x = c.Text(x, 0, string(after[0]), cells.Style{Reverse: true})
	c.Text(x, 0, string(after[1:]), style)
}

// A Prompt asks for a line of text.
type Prompt struct {
	title, help string
	accept      func(string) error
	line        line
	untouched   bool // so that typing replaces the value
	err         error
}

// Ask returns a prompt that starts with a value. It stays open, showing the
// error, until accept takes the answer.
func Ask(title, help, value string, accept func(answer string) error) *Prompt {
	return &Prompt{title: title, help: help, accept: accept, line: newLine(value), untouched: value != ""}
}

// Update implements Dialog.
func (p *Prompt) Update(msg tea.Msg) bool {
	key, isKey := msg.(tea.KeyPressMsg)
	_, isPaste := msg.(tea.PasteMsg)
	switch {
	case !isKey && !isPaste:
		return true
	case key.Code == tea.KeyEnter:
		p.err = p.accept(p.line.Value())
		p.untouched = true
		return p.err != nil
	case p.untouched && (isPaste || key.Text != ""):
		p.line.Reset()
	}
	p.untouched = false
	p.line.update(msg)
	return true
}

// Draw implements Dialog.
func (p *Prompt) Draw(screen cells.Canvas) {
	const width = 68
	words, style := p.help, screen.Ink(figure.Grey)
	if p.err != nil {
		words, style = p.err.Error(), screen.Ink(figure.Red)
	}
	c := open(screen, width, 1+len(screen.Wrap(words, min(width, screen.W-4))), p.title, "enter accept  esc cancel")
	p.line.draw(c, cells.Style{Reverse: p.untouched})
	c.Paragraph(1, words, style)
}

// A Page is text to read.
type Page struct {
	title  string
	text   string
	scroll int
	rows   int
}

// Show returns a page of text. A line that starts with "# " is a heading,
// and one that starts with "- " an item of a list.
func Show(title, text string) *Page { return &Page{title: title, text: text} }

// Update implements Dialog.
func (p *Page) Update(msg tea.Msg) bool {
	by, moved := motion(msg, p.rows)
	if key, isKey := msg.(tea.KeyPressMsg); isKey && !moved {
		by, moved = map[string]int{"j": 1, "k": -1, "space": p.rows}[key.String()]
		if !moved {
			return false
		}
	}
	p.scroll += by
	return true
}

// Draw implements Dialog.
func (p *Page) Draw(screen cells.Canvas) {
	width := min(100, screen.W-4)
	var lines []string
	for paragraph := range strings.SplitSeq(p.text, "\n") {
		item, listed := strings.CutPrefix(paragraph, "- ")
		if !listed {
			lines = append(lines, screen.Wrap(paragraph, width)...)
			continue
		}
		indent := "- "
		for _, line := range screen.Wrap(item, width-2) {
			lines, indent = append(lines, indent+line), "  "
		}
	}
	keys, widest := "esc close", screen.Width(p.title)+12
	for _, line := range lines {
		widest = max(widest, screen.Width(line))
	}
	if len(lines) > screen.H-2 {
		keys = "↑↓ scroll  " + keys
	}
	c := open(screen, max(widest, 24), len(lines), p.title, keys)
	p.rows, p.scroll = c.H, max(0, min(p.scroll, len(lines)-c.H))
	for y, line := range lines[p.scroll:] {
		if heading, ok := strings.CutPrefix(line, "# "); ok {
			c.Text(0, y, heading, c.Ink(figure.Blue).Bolded())
		} else {
			c.Text(0, y, line, cells.Style{})
		}
	}
}

// motion returns the rows that a key or the wheel moves by, if it is one that moves.
func motion(msg tea.Msg, page int) (rows int, ok bool) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		rows, ok = map[string]int{"up": -1, "ctrl+p": -1, "down": 1, "ctrl+n": 1, "pgup": -page, "pgdown": page}[msg.String()]
	case tea.MouseWheelMsg:
		rows, ok = map[tea.MouseButton]int{tea.MouseWheelUp: -1, tea.MouseWheelDown: 1}[msg.Button]
	}
	return rows, ok
}

// clicked returns the row of an area that a message clicks on, or -1.
func clicked(msg tea.Msg, area image.Rectangle) int {
	if click, ok := msg.(tea.MouseClickMsg); ok && click.Button == tea.MouseLeft && image.Pt(click.X, click.Y).In(area) {
		return click.Y - area.Min.Y
	}
	return -1
}
