package cells

import (
	"charm.land/lipgloss/v2"

	"invertty/internal/figure"
)

// Box draws a border, with a title in its top edge and a note in its bottom
// edge, and returns the inside.
func (c Canvas) Box(title, note string, border, heading Style) Canvas {
	b := lipgloss.RoundedBorder()
	draw := func(x, y, width, height int, part string) { c.Sub(x, y, width, height).Fill([]rune(part)[0], border) }
	draw(0, 0, c.W, 1, b.Top)
	draw(0, c.H-1, c.W, 1, b.Bottom)
	draw(0, 0, 1, c.H, b.Left)
	draw(c.W-1, 0, 1, c.H, b.Right)
	draw(0, 0, 1, 1, b.TopLeft)
	draw(c.W-1, 0, 1, 1, b.TopRight)
	draw(0, c.H-1, 1, 1, b.BottomLeft)
	draw(c.W-1, c.H-1, 1, 1, b.BottomRight)
	if title != "" {
		c.Sub(1, 0, c.W-2, 1).Text(0, 0, " "+title+" ", heading)
	}
	if note != "" {
		c.Sub(1, c.H-1, c.W-2, 1).TextRight(c.W-2, 0, " "+note+" ", c.Ink(figure.Grey))
	}
	return c.Sub(1, 1, c.W-2, c.H-2)
}

// Selected returns the style of the chosen row of a list.
func (t Theme) Selected() Style {
	if tint := t.Tint(figure.Blue); tint != 0 {
		return Style{BG: tint, Bold: true}
	}
	return Style{Reverse: true}
}
