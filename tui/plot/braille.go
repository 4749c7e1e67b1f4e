package plot

import (
	"math"
	"math/bits"

	"invertty/internal/cells"
	"invertty/internal/figure"
)

// dots is an area at two dots across and four down to a cell. A cell has one
// colour, which is that of the last series to touch it.
type dots struct {
	area
	patterns []uint8
	owners   []int
	series   int // being drawn
}

// dotBits are the bits of a braille character, by row and column.
var dotBits = [4][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// fewPoints is the most points that are drawn large, a cell each.
const fewPoints = 48

// braille draws every series but the bands.
func (a area) braille(series []figure.Series) {
	if len(series) == 0 {
		return
	}
	d := dots{area: a, patterns: make([]uint8, a.W*a.H), owners: make([]int, a.W*a.H)}
	for i, s := range series {
		d.series = i
		d.draw(s)
	}
	panel := figure.Panel{Series: series}
	symbols := make([]rune, len(series))
	for i := range series {
		symbols[i] = symbol(a.Theme, panel, i)
	}
	for i, pattern := range d.patterns {
		if pattern == 0 {
			continue
		}
		x, y, s := i%a.W, i/a.W, series[d.owners[i]]
		r := 0x2800 + rune(pattern)
		if symbols[d.owners[i]] != 0 {
			r = symbols[d.owners[i]]
		} else if s.Style == figure.Points && s.Len() <= fewPoints {
			r = '•'
		} else if a.Glyphs != cells.Unicode {
			r = stroke(pattern, s.Style)
		}
		a.Set(x, y, r, a.ink(x, y, s.Colour))
	}
}

// symbol returns the character that tells a series from the others where
// there is no colour, or 0 if it is drawn as usual, as the first always is.
func symbol(t cells.Theme, p figure.Panel, series int) rune {
	if t.Depth > cells.NoColour || p.Series[series].Name == "" {
		return 0
	}
	symbols, seen := []rune("*o+x#%"), map[string]bool{}
	for _, s := range p.Series {
		if s.Name == p.Series[series].Name {
			break
		}
		if s.Name != "" && s.Style != figure.Band && s.Style != figure.Dashed {
			seen[s.Name] = true
		}
	}
	switch {
	case p.Series[series].Style == figure.Dashed:
		return '·'
	case len(seen) == 0:
		return 0
	}
	return symbols[(len(seen)-1)%len(symbols)]
}

// stroke returns the ASCII character that looks most like a pattern of dots.
func stroke(pattern uint8, style figure.Style) rune {
	const left, top, bottom = 0x47, 0x1b, 0xe4
	count := func(mask uint8) int { return bits.OnesCount8(pattern & mask) }
	falling, rising := count(left&top|^uint8(left)&bottom), count(left&bottom|^uint8(left)&top)
	switch {
	case count(0xff) >= 6:
		return '#'
	case style == figure.Points && count(0xff) > 2:
		return '*'
	case style == figure.Points, pattern&0x3f == 0:
		return '.'
	case pattern&0xf6 == 0:
		return '\''
	case count(top) == 0 || count(bottom) == 0:
		return '-'
	case count(left) == 0 || count(^uint8(left)) == 0 || falling == rising:
		return '|'
	case falling > rising:
		return '\\'
	}
	return '/'
}

func (d *dots) draw(s figure.Series) {
	if s.Style == figure.Band {
		return
	}
	x0, y0 := math.NaN(), math.NaN()
	for i := range s.Len() {
		x1, y1 := 2*d.across(s.X[i]), 4*d.down(s.Y[i])
		if s.Style == figure.Points || math.IsNaN(x0+y0) {
			x0, y0 = x1, y1
		}
		d.line(x0, y0, x1, y1, s)
		x0, y0 = x1, y1
	}
}

// line joins two places, given in dots. Every point is visited however many
// share a cell, so no spike is lost.
func (d *dots) line(x0, y0, x1, y1 float64, s figure.Series) {
	dx, dy := x1-x0, y1-y0
	from, to := clip(x0, dx, float64(2*d.W), 0, 1)
	from, to = clip(y0, dy, float64(4*d.H), from, to)
	if !(from <= to) {
		return
	}
	steps := int(min(max(math.Abs(dx), math.Abs(dy))*(to-from), float64(2*d.W+4*d.H))) + 1
	base := max(0, int(min(2*d.across(s.Base), float64(2*d.W))))
	for k := range steps + 1 {
		t := from + (to-from)*float64(k)/float64(steps)
		x, y := min(int(x0+t*dx), 2*d.W-1), min(int(y0+t*dy), 4*d.H-1)
		if along := x; s.Style == figure.Dashed {
			if d.y.Down {
				along = y
			}
			if along%2 == 1 {
				continue
			}
		}
		d.set(x, y)
		for fill := base; s.Style == figure.Wiggle && fill < x; fill++ {
			d.set(fill, y)
		}
	}
}

// clip narrows [from, to] to the t for which start + t·change is in [0, size].
// It returns an empty interval, or NaN, if there are none.
func clip(start, change, size, from, to float64) (float64, float64) {
	const slack = 1e-6
	if change == 0 {
		if start >= -slack && start <= size+slack {
			return from, to
		}
		return 1, 0
	}
	enter, leave := (-slack-start)/change, (size+slack-start)/change
	return max(from, min(enter, leave)), min(to, max(enter, leave))
}

func (d *dots) set(x, y int) {
	if x >= 0 && y >= 0 {
		i := y/4*d.W + x/2
		d.patterns[i] |= dotBits[y%4][x%2]
		d.owners[i] = d.series
	}
}

func bandCell(t cells.Theme, c figure.Colour) cells.Cell {
	if tint := t.Tint(c); tint != 0 {
		return cells.Cell{Rune: ' ', Style: cells.Style{BG: tint}}
	}
	return cells.Cell{Rune: '░', Style: t.Ink(c)}
}

// band shades, in each row or column, the cells between the band's edges.
func (a area) band(s figure.Series) {
	at, lower, along, across, length, width := s.X, s.Y, a.across, a.down, a.W, a.H
	if a.y.Down {
		at, lower, along, across, length, width = s.Y, s.X, a.down, a.across, a.H, a.W
	}
	n := min(s.Len(), len(s.Upper))
	lows, highs := columns(at[:n], lower, along, length, false), columns(at[:n], s.Upper, along, length, false)
	shade := bandCell(a.Theme, s.Colour)
	for i := range length {
		from, to := across(lows[i]), across(highs[i])
		for j := range width {
			if x, y := i, j; float64(j+1) > min(from, to) && float64(j) <= max(from, to) {
				if a.y.Down {
					x, y = j, i
				}
				a.Set(x, y, shade.Rune, shade.Style)
			}
		}
	}
}
