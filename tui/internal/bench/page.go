package bench

import (
	"image"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/tui/plot"
)

// A View is one screen of the workbench.
type View interface {
	Name() string
	// Page says what the view shows now. It is called for every frame, so it
	// must be quick.
	Page(b *Bench) Page
}

// A Page is columns of panes, from left to right. What does not fit is left
// out, from the right and from the bottom, until the user tabs to it.
type Page struct {
	Columns []Column
	// Actions work in every pane, unless the focused one takes the same key.
	Actions []Action
	// Focus is the pane that has the focus until the user moves it, counted down
	// each column in turn.
	Focus int
	// Command is the subcommand that does the view's work on a session, such as
	// "tie". Empty means "run".
	Command string
}

// A Column is panes from top to bottom.
type Column struct {
	Size
	Panes []Pane
}

// A Size says how wide a column is, or how high a pane, with its border.
type Size struct {
	Min int // the least that is of use
	// Grow is its share of the spare room; with 0 it stays at Min, unless
	// nothing else grows.
	Grow int
}

// Sidebar returns a column of the usual width for forms.
func Sidebar(panes ...Pane) Column { return Column{Size{Min: 27, Grow: 1}, panes} }

// Main returns a column that takes a share of the screen. Shares of all the
// main columns should add up to about 10.
func Main(least, share int, panes ...Pane) Column { return Column{Size{least, share}, panes} }

// A Pane is a box on the screen. Only Title and Draw are needed.
type Pane struct {
	Size
	Title string
	Draw  func(c cells.Canvas, focused bool)
	// Note stands in the bottom border, and Status on the status line, while
	// the pane has the focus.
	Note, Status string
	Actions      []Action
	Mouse        func(Mouse)
	// Focused is called before each frame in which the pane has the focus.
	Focused func()
	// Figure is what is exported from the pane.
	Figure *figure.Figure
}

// Sized returns the pane with a least height and a share of the spare rows.
func (p Pane) Sized(least, grow int) Pane {
	p.Size = Size{least, grow}
	return p
}

// A Mouse is a click, a drag or a turn of the wheel, at a cell of the screen.
type Mouse struct {
	At    image.Point
	Wheel int  // -1 up, 1 down, or 0 for the left button
	Drag  bool // the button was already down
}

// An Action is something that the user can do. The help line, the help page,
// the searchable list and the manual are all made from it.
type Action struct {
	Keys string // as Bubble Tea names them, with spaces between; it may be empty
	Name string // a short imperative sentence, with no full stop
	// Hint is a word for the help line, which leaves out actions with none.
	// Neighbours with the same hint share it.
	Hint string
	Do   func()
	// Why says why the action cannot be done now, if it cannot.
	Why string
}

// Unless returns the action, unavailable for the given reason if blocked.
func (a Action) Unless(blocked bool, why string) Action {
	if blocked && a.Why == "" {
		a.Why = why
	}
	return a
}

// Notice returns a pane of one paragraph, such as what a view still needs.
func Notice(title, paragraph string) Pane {
	return Pane{Size: Size{5, 1}, Title: title, Draw: func(c cells.Canvas, _ bool) {
		width := min(c.W-2, 72)
		lines := c.Wrap(paragraph, width)
		if len(lines) == 1 {
			width = c.Width(lines[0])
		}
		c.Sub((c.W-width)/2, max(0, (c.H-len(lines))/3), width, c.H).Paragraph(0, paragraph, cells.Style{})
	}}
}

// Needs returns a page with only a notice.
func Needs(title, paragraph string) Page {
	return Page{Columns: []Column{Main(1, 1, Notice(title, paragraph))}}
}

// Picture returns a pane that shows a figure under its title, drawn on p.
func Picture(p *plot.Plot, f figure.Figure) Pane {
	return Pane{Size: Size{8, 1}, Title: f.Title, Figure: &f, Draw: func(c cells.Canvas, _ bool) { p.Draw(c, f) }}
}

// Following is Picture for a figure that shows a section's times, which are
// only settled as the section is drawn.
func Following(p *plot.Plot, section Timed, fit func(c cells.Canvas) figure.Figure) Pane {
	pane := Picture(p, fit(cells.Canvas{}))
	pane.Draw = func(c cells.Canvas, _ bool) {
		*pane.Figure = fit(c)
		p.DrawBeside(c, *pane.Figure, section.Plot())
	}
	return pane
}
