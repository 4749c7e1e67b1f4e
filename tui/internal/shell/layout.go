package shell

import (
	"image"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/tui/internal/bench"
)

// A pane is one of the page's, with where it was last drawn.
type pane struct {
	bench.Pane
	column int
	area   image.Rectangle
}

// share divides room among some sizes. Those that do not fit get none, the last
// first, but the one to keep always has its part.
func share(room int, sizes []bench.Size, keep int) []int {
	lengths, need := make([]int, len(sizes)), 0
	for i, size := range sizes {
		lengths[i] = max(size.Min, 3)
		need += lengths[i]
	}
	for i := len(sizes) - 1; i >= 0 && need > room; i-- {
		if i != keep && (i > 0 || keep >= 0) {
			need, lengths[i] = need-lengths[i], 0
		}
	}
	shares, last := 0, -1
	for i, size := range sizes {
		if lengths[i] > 0 {
			shares, last = shares+size.Grow, i
		}
	}
	if last >= 0 && (shares == 0 || need > room) {
		lengths[last] += room - need
		return lengths
	}
	for i, spare := 0, room-need; shares > 0; i++ {
		if lengths[i] > 0 {
			more := spare * sizes[i].Grow / shares
			lengths[i], spare, shares = lengths[i]+more, spare-more, shares-sizes[i].Grow
		}
	}
	return lengths
}

// drawPanes lays out the page, and returns how many panes had no room.
func (s *Shell) drawPanes(c cells.Canvas) (hidden int) {
	focused, at := s.focused()
	if focused.Focused != nil {
		focused.Focused()
	}
	if s.maximised && len(s.panes) > 0 {
		s.drawPane(c, at)
		return len(s.panes) - 1
	}
	var widths []bench.Size
	for _, column := range s.page.Columns {
		widths = append(widths, column.Size)
	}
	first := 0 // the column's first pane
	for i, width := range share(c.W, widths, focused.column) {
		var column cells.Canvas
		column, c = c.SplitX(width)
		var heights []bench.Size
		for _, p := range s.page.Columns[i].Panes {
			heights = append(heights, p.Size)
		}
		keep := -1
		if i == focused.column {
			keep = at - first
		}
		for k, height := range share(column.H, heights, keep) {
			var box cells.Canvas
			if box, column = column.SplitY(height); box.W == 0 || box.H == 0 {
				hidden++
			} else {
				s.drawPane(box, first+k)
			}
		}
		first += len(heights)
	}
	return hidden
}

func (s *Shell) drawPane(c cells.Canvas, i int) {
	p := &s.panes[i]
	_, at := s.focused()
	border, heading, note := c.Ink(figure.Grey), cells.Style{}, ""
	if i == at {
		border, heading, note = c.Ink(figure.Blue).Bolded(), c.Ink(figure.Blue).Bolded(), p.Note
		heading.Reverse = c.Depth == cells.NoColour
	}
	p.area = c.Bounds()
	inside := c.Box(p.Title, note, border, heading)
	s.guard(func() { p.Draw(inside, i == at) })
}
