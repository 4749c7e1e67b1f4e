// Package cells is a grid of terminal cells to draw on, and the theme that
// says what the terminal can show. Drawing is clipped and text is made safe, so
// nothing can overflow a row, move the cursor, or use a character that the
// terminal lacks.
package cells

import (
	"image"
	"strings"
	"unicode/utf8"
)

// A Style is the look of a cell. The zero Style is the terminal's default.
type Style struct {
	FG, BG        Colour
	Bold, Reverse bool
}

// Bolded returns s in bold.
func (s Style) Bolded() Style {
	s.Bold = true
	return s
}

// A Cell is one character on the screen.
type Cell struct {
	Rune rune
	Style
}

// tail fills the cell that the wide character to its left covers.
const tail rune = -1

// A Canvas is a rectangle of a screen, with its own origin at the top left.
// Copies and parts of a canvas draw on the same screen.
type Canvas struct {
	Theme
	W, H int

	cells  []Cell
	stride int
	origin image.Point
}

// New returns a blank screen.
func New(width, height int, theme Theme) Canvas {
	width, height = max(0, width), max(0, height)
	c := Canvas{Theme: theme, W: width, H: height, cells: make([]Cell, width*height), stride: width}
	for i := range c.cells {
		c.cells[i].Rune = ' '
	}
	return c
}

// Sub returns the part of c that starts at x, y, cut to what c holds.
func (c Canvas) Sub(x, y, width, height int) Canvas {
	r := image.Rect(x, y, x+max(0, width), y+max(0, height)).Intersect(image.Rect(0, 0, c.W, c.H))
	c.origin, c.W, c.H = c.origin.Add(r.Min), r.Dx(), r.Dy()
	return c
}

// SplitX returns the first n columns and the rest.
func (c Canvas) SplitX(n int) (left, right Canvas) {
	return c.Sub(0, 0, n, c.H), c.Sub(n, 0, c.W-n, c.H)
}

// SplitY returns the first n rows and the rest.
func (c Canvas) SplitY(n int) (top, bottom Canvas) {
	return c.Sub(0, 0, c.W, n), c.Sub(0, n, c.W, c.H-n)
}

// Bounds returns where c lies on the screen, which is how the mouse counts.
func (c Canvas) Bounds() image.Rectangle {
	return image.Rectangle{c.origin, c.origin.Add(image.Pt(c.W, c.H))}
}

func (c Canvas) has(x, y int) bool { return uint(x) < uint(c.W) && uint(y) < uint(c.H) }

func (c Canvas) index(x, y int) int { return (c.origin.Y+y)*c.stride + c.origin.X + x }

// At returns a cell, or the zero Cell off the canvas.
func (c Canvas) At(x, y int) Cell {
	if !c.has(x, y) {
		return Cell{}
	}
	return c.cells[c.index(x, y)]
}

// Set draws one of the program's own narrow characters, or the nearest that
// the terminal has. Users' text goes through Text.
func (c Canvas) Set(x, y int, r rune, style Style) {
	if !c.has(x, y) {
		return
	}
	if r >= utf8.RuneSelf && c.Glyphs != Unicode {
		r = c.substitute(r)
	}
	// Half of a wide character cannot stay.
	i := c.index(x, y)
	if c.cells[i].Rune == tail {
		c.cells[i-1].Rune = ' '
	}
	if i+1 < len(c.cells) && c.cells[i+1].Rune == tail {
		c.cells[i+1].Rune = ' '
	}
	c.cells[i] = Cell{r, style}
}

// Fill sets every cell.
func (c Canvas) Fill(r rune, style Style) {
	for y := range c.H {
		for x := range c.W {
			c.Set(x, y, r, style)
		}
	}
}

// String returns the canvas as lines of exactly its width.
func (c Canvas) String() string {
	var out strings.Builder
	out.Grow(8 * c.W * c.H)
	var line []byte
	for y := range c.H {
		if y > 0 {
			out.WriteByte('\n')
		}
		line = line[:0]
		var pen Style
		for _, cell := range c.cells[c.index(0, y):][:c.W] {
			if cell.Rune == tail {
				continue
			}
			if cell.Style != pen && (c.Escapes || c.Depth > NoColour) {
				line, pen = pen.appendChange(line, cell.Style), cell.Style
			}
			line = utf8.AppendRune(line, cell.Rune)
		}
		if pen != (Style{}) {
			line = append(line, "\x1b[m"...)
		}
		out.Write(line)
	}
	return out.String()
}

// appendChange appends the escape code that turns s into another style.
func (s Style) appendChange(b []byte, to Style) []byte {
	b = append(b, "\x1b["...)
	if s.Bold && !to.Bold || s.Reverse && !to.Reverse {
		b, s = append(b, "0;"...), Style{}
	}
	if to.Bold && !s.Bold {
		b = append(b, "1;"...)
	}
	if to.Reverse && !s.Reverse {
		b = append(b, "7;"...)
	}
	if to.FG != s.FG {
		b = to.FG.appendCode(b, 30)
	}
	if to.BG != s.BG {
		b = to.BG.appendCode(b, 40)
	}
	b[len(b)-1] = 'm'
	return b
}
