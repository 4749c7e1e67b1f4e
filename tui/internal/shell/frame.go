package shell

import (
	"cmp"
	"fmt"
	"image"
	"path/filepath"
	"strings"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/tui/internal/bench"
)

// A button is a part of the frame that does an action when it is clicked.
type button struct {
	area   image.Rectangle
	action bench.Action
}

// The least screen on which the panes are worth drawing.
const leastWidth, leastHeight = 40, 10

// draw returns the frame: the views' names, the panes, what blocks the session
// if anything does, the status line and the help line.
func (s *Shell) draw(next step) string {
	screen := cells.New(s.width, s.height, s.options.Theme)
	s.buttons = s.buttons[:0]
	if s.width < leastWidth || s.height < leastHeight {
		screen.Paragraph(0, fmt.Sprintf("invertty needs %d×%d; q quits", leastWidth, leastHeight), cells.Style{})
	} else {
		top, body := screen.SplitY(1)
		status, help := body.SplitY(body.H - 1)
		body, _ = status.SplitY(status.H - 1)
		if next.blocks {
			lines := min(3, len(screen.Wrap(next.line(), screen.W-2)))
			var banner cells.Canvas
			body, banner = body.SplitY(body.H - lines)
			banner.Sub(1, 0, banner.W-2, lines).Paragraph(0, next.line(), screen.Ink(figure.Yellow).Bolded())
			s.buttons = append(s.buttons, button{banner.Bounds(), next.action()})
		}
		hidden := s.drawPanes(body)
		s.drawTabs(top)
		s.drawStatus(status)
		s.drawHelp(help, next, hidden)
	}
	if s.bench.Dialog != nil {
		s.bench.Dialog.Draw(screen)
	}
	return screen.String()
}

// name returns what the session is called, marked if it has unsaved edits.
func (s *Shell) name() (name, mark string) {
	if s.bench.Unsaved() {
		mark = "*"
	}
	switch {
	case s.bench.Path != "":
		return filepath.Base(s.bench.Path), mark
	case s.example:
		return "example", mark
	}
	return "new", mark
}

func (s *Shell) drawTabs(c cells.Canvas) {
	// Each way of writing the tabs is shorter than the one before.
	labels, width := make([]string, len(s.views)), 0
	for _, format := range []string{" %d %s ", "%d %s ", "%d %.4s ", "%d%.0s "} {
		width = 0
		for i, v := range s.views {
			if labels[i] = fmt.Sprintf(format, i+1, v.Name()); v.Name() == s.bench.View && strings.Contains(format, ".") {
				labels[i] = fmt.Sprintf("%d %s ", i+1, v.Name())
			}
			width += len(labels[i])
		}
		if width+6 <= c.W {
			break
		}
	}
	name, mark := s.name()
	x := 0
	if c.W-width >= c.Width(name)+13 {
		x = c.Text(1, 0, "invertty", c.Ink(figure.Grey)) + 2
	}
	x = min(c.Sub(0, 0, c.W-width-2, 1).Text(x, 0, name, cells.Style{Bold: true}), c.W-width-2)
	c.Text(x, 0, mark, c.Ink(figure.Orange).Bolded())
	x += 2
	for i, label := range labels {
		style := c.Ink(figure.Grey)
		if s.views[i].Name() == s.bench.View {
			style = cells.Style{FG: c.Ink(figure.Blue).FG, Bold: true, Reverse: true}
			if label[0] != ' ' {
				label = strings.TrimSpace(label)
			}
		}
		c.Text(x, 0, label, style)
		s.buttons = append(s.buttons, button{c.Sub(x, 0, len(labels[i]), 1).Bounds(), s.viewAction(i)})
		x += len(labels[i])
	}
}

// drawStatus shows a message, or else the focused pane's status, on the last row
// of c. What needs more rows covers those above, so that nothing moves.
func (s *Shell) drawStatus(c cells.Canvas) {
	focused, _ := s.focused()
	words, style, rows := focused.Status, cells.Style{}, 2
	if m := s.bench.Message; m.Failed {
		words, style, rows = "error: "+m.Text, c.Ink(figure.Red).Bolded(), c.H/2
	} else if m.Text != "" {
		words, style, rows = m.Text, c.Ink(figure.Green), c.H/2
	}
	const cornerWidth = 4
	lines := c.Wrap(words, c.W-2-cornerWidth)
	_, c = c.SplitY(c.H - min(rows, len(lines)))
	c.Fill(' ', cells.Style{})
	end := 0
	for y := range c.H {
		end = c.Text(1, y, lines[y], style)
	}
	s.drawCorner(c.Sub(end+1, c.H-1, c.W-end-2, 1))
}

// drawCorner shows the work in hand, or else that there are warnings, as fully as fits.
func (s *Shell) drawCorner(c cells.Canvas) {
	var long, short string
	colour := figure.Green
	if n := len(s.bench.Prepared().Value.Warnings); s.bench.Busy() && s.beats > 1 {
		short = `|/-\`[s.beats%4:][:1]
		long = cmp.Or(s.bench.Progress(), "working") + " " + short
	} else if n > 0 {
		long, short, colour = fmt.Sprintf("! %d warning%s", n, "s"[:min(1, n-1)]), fmt.Sprint("!", n), figure.Yellow
	}
	if c.Width(long) > c.W {
		long = short
	}
	_, drawn := c.SplitX(c.TextRight(c.W, 0, long, c.Ink(colour)))
	s.buttons = append(s.buttons, button{drawn.Bounds(), bench.Action{Do: s.showNotes}})
}

// A hint is an entry of the help line.
type hint struct {
	keys, word string
	action     bench.Action
}

func hintsOf(actions []bench.Action) []hint {
	var hints []hint
	for _, a := range actions {
		if a.Hint == "" || a.Why != "" {
			continue
		}
		key := keyLabel(strings.Fields(a.Keys)[0])
		if last := len(hints) - 1; last >= 0 && hints[last].word == a.Hint {
			hints[last].keys += key
		} else {
			hints = append(hints, hint{key, a.Hint, a})
		}
	}
	return hints
}

// drawHelp keeps the next step, help and quit on the right, and fills the rest
// with the keys of the pane, the view and the shell, as far as they fit.
func (s *Shell) drawHelp(c cells.Canvas, next step, hidden int) {
	put := func(c cells.Canvas, x int, h hint) int {
		end := c.Text(c.Text(x, 0, h.keys, c.Ink(figure.Blue).Bolded())+1, 0, h.word, c.Ink(figure.Grey))
		s.buttons = append(s.buttons, button{c.Sub(x, 0, end-x, 1).Bounds(), h.action})
		return end + 2
	}
	width := func(h hint) int { return c.Width(h.keys) + 1 + c.Width(h.word) }

	fixed := hintsOf(s.lastActions())
	if next.do != nil && !next.blocks && c.W >= 60 {
		fixed = append([]hint{{"n", "next: " + next.text, next.action()}}, fixed...)
	}
	end := c.W + 1
	for _, h := range fixed {
		end -= width(h) + 2
	}
	for x, i := end, 0; i < len(fixed); i++ {
		x = put(c, x, fixed[i])
	}
	focused, _ := s.focused()
	hints := hintsOf(focused.Actions)
	if hidden > 0 {
		tab := hint{"tab", fmt.Sprint(hidden, " more"), s.tabAction()}
		hints = append(hints[:min(1, len(hints)):min(1, len(hints))], append([]hint{tab}, hints[min(1, len(hints)):]...)...)
	} else if len(s.panes) > 1 {
		hints = append(hints, hint{"tab", "pane", s.tabAction()})
	}
	x := 1
	for _, h := range append(append(hints, hintsOf(s.page.Actions)...), hintsOf(s.sessionActions())...) {
		if x+width(h)+2 <= end {
			x = put(c, x, h)
		}
	}
}

// keyLabel returns a key as the help shows it.
func keyLabel(key string) string {
	return strings.NewReplacer("pgup", "pgup", "pgdown", "pgdown", "left", "←", "right", "→", "up", "↑", "down", "↓", "backspace", "bksp").Replace(key)
}
