package plot

import (
	"cmp"
	"math"
	"slices"
	"unicode"

	"invertty/internal/cells"
	"invertty/internal/figure"
)

// A layout places a figure's parts:
//
//	unit │ legend            │ unit   top rows
//	tick ┤ data              █ tick   body
//	       ticks                      bottom rows
//	       label
type layout struct {
	figure.Figure
	c         cells.Canvas
	dim       cells.Style
	top, rows int   // the body's first row, and its height
	edges     []int // the column of the rule to the left of each panel, then the body's end
	barOf     int   // the panel whose colours the bar shows, or -1
	labelRow  bool  // the horizontal axis has a row for its name
}

// barWidth holds a gap, the colours and a label such as -0.25.
const barWidth = 7

func newLayout(c cells.Canvas, f figure.Figure) layout {
	l := layout{Figure: f, c: c, dim: c.Ink(figure.Grey), top: 1, barOf: -1}
	gutter, end := 2, c.W
	for _, t := range f.Y.Ticks(tickLimit(c.H)) {
		gutter = max(gutter, len(t.Label))
	}
	if f.Map { // the range may yet be widened
		gutter = max(gutter, len(figure.Number(math.Round(f.Y.Range.Max))))
	}
	gutter = min(gutter, c.W/3)
	if c.W >= 36 {
		l.barOf = slices.IndexFunc(f.Panels, func(p figure.Panel) bool { return p.Image != nil })
	}
	if l.barOf >= 0 {
		end -= barWidth
	}
	var total, sum float64
	for _, p := range f.Panels {
		total += cmp.Or(p.Width, 1)
	}
	l.edges = []int{gutter}
	for _, p := range f.Panels {
		sum += cmp.Or(p.Width, 1)
		l.edges = append(l.edges, gutter+int(math.Round(float64(end-gutter)*sum/total)))
	}
	for i := range f.Panels {
		if entries := l.entries(i); len(entries) > 0 {
			l.top = max(l.top, min(entries[len(entries)-1].row+1, c.H/4))
		}
	}
	l.labelRow = len(f.Panels) == 1 && c.H >= 8 && c.Width(f.Panels[0].X.Title()) > gutter
	if l.rows = c.H - l.top - 1; l.labelRow {
		l.rows--
	}
	return l
}

// tickLimit returns how many ticks suit a vertical axis.
func tickLimit(rows int) int { return max(2, min(rows/2, 3+rows/5)) }

func (l layout) panel(i int) cells.Canvas {
	return l.c.Sub(l.edges[i]+1, l.top, l.edges[i+1]-l.edges[i]-1, l.rows)
}

// yTitle names the vertical axis in the top left corner. Where panels need
// that row, or the axis is time, the unit says enough.
func (l layout) yTitle() string {
	if len(l.Panels) > 1 || l.Y.Down && l.Y.Unit != "" {
		return cmp.Or(l.Y.Unit, l.Y.Label)
	}
	return l.Y.Title()
}

func (l layout) yAxis(a area) {
	gutter := l.edges[0]
	if title := l.yTitle(); len(l.Panels) > 1 || l.c.Width(title) <= gutter {
		l.c.TextRight(gutter, l.top-1, title, l.dim)
	} else {
		l.c.Sub(0, 0, l.edges[1], 1).Text(0, 0, title, l.dim)
	}
	for _, edge := range l.edges[:len(l.Panels)] {
		l.c.Sub(edge, l.top, 1, l.rows).Fill('│', l.dim)
	}
	for _, t := range a.y.Ticks(tickLimit(l.c.H)) {
		if y := a.row(t.Value); y >= 0 && len(t.Label) <= gutter && l.c.At(gutter-1, l.top+y).Rune == ' ' {
			l.c.TextRight(gutter, l.top+y, t.Label, l.dim)
			l.c.Set(gutter, l.top+y, '┤', l.dim)
		}
	}
}

func (l layout) xAxis(i int, a area) {
	left, y := l.edges[i]+1, l.top+l.rows
	ticks := a.x.Ticks(max(2, a.W/6))
	for len(ticks) > 1 && a.W/len(ticks) < len(ticks[len(ticks)-1].Label)+3 {
		fewer := a.x.Ticks(len(ticks) - 1)
		if len(fewer) < 2 {
			break
		}
		ticks = fewer
	}
	for limit := 3; len(ticks) < 2 && limit <= 5; limit++ { // one tick gives no scale
		ticks = a.x.Ticks(limit)
	}
	free := 0
	for _, t := range ticks {
		x := max(0, min(a.column(t.Value)-len(t.Label)/2, a.W-len(t.Label)))
		if x >= free && len(t.Label) <= a.W {
			free = l.c.Text(left+x, y, t.Label, l.dim) - left + 1
		}
	}
	switch title := a.x.Title(); {
	case l.labelRow:
		l.c.Text(left+max(0, a.W-a.Width(title))/2, y+1, title, l.dim)
	case len(l.Panels) == 1 && a.Width(title) <= l.edges[0]:
		l.c.TextRight(l.edges[0], y, title, l.dim)
	}
}

// An entry is a word of a legend, placed from its panel's left edge. It names
// a series, or else the panel.
type entry struct {
	text   string
	series int // or -1
	x, row int
}

// keyWidth holds a sample of a line, and a space.
const keyWidth = 2

func (l layout) entries(i int) []entry {
	var entries []entry
	p, width := l.Panels[i], l.edges[i+1]-l.edges[i]-1
	x, row := 0, 0
	add := func(text string, series, extra int) {
		if text == "" {
			return
		}
		w := l.c.Width(text) + extra
		if x > 0 && x+w > width {
			x, row = 0, row+1
		}
		entries = append(entries, entry{text, series, x, row})
		x += w + 2
	}
	if len(l.Panels) == 1 {
		if over := l.c.Width(l.yTitle()) - l.edges[0]; over > 0 {
			x = over + 1
		}
	} else if title := p.X.Title(); l.c.Width(title) <= width {
		add(title, -1, 0)
	} else {
		add(p.X.Label, -1, 0)
	}
	for k, s := range p.Series {
		if s.Name != "" && p.Image == nil && slices.IndexFunc(p.Series, func(t figure.Series) bool { return t.Name == s.Name }) == k {
			add(s.Name, k, keyWidth)
		}
	}
	return entries
}

func (l layout) legend(i int, a area) {
	c, p := l.c.Sub(l.edges[i]+1, 0, a.W, l.top), l.Panels[i]
	for _, e := range l.entries(i) {
		if e.series < 0 {
			c.Text(e.x, e.row, e.text, cells.Style{})
			continue
		}
		s := p.Series[e.series]
		key := cells.Cell{Rune: '─', Style: c.Ink(s.Colour)}
		switch {
		case s.Style == figure.Band:
			key = bandCell(c.Theme, s.Colour)
		case c.Depth == cells.NoColour && len(p.Series) > 1 && s.Style != figure.Wiggle:
			key.Rune = cmp.Or(symbol(c.Theme, p, e.series), key.Rune)
		case s.Style == figure.Points:
			key.Rune = '•'
		case s.Style == figure.Dashed:
			key.Rune = '╌'
		}
		c.Set(e.x, e.row, key.Rune, key.Style)
		c.Text(e.x+keyWidth, e.row, e.text, c.Ink(s.Colour))
	}
}

// cursor marks a few cells and leaves the picture alone, so that moving it
// sends little down a slow link. Bubble Tea sends all of a row between its first
// and last change, so over an image the marks of one row stay together.
func (l layout) cursor(areas []area) {
	if l.Cursor == nil {
		return
	}
	a, bright := areas[0], l.c.Ink(figure.Yellow).Bolded()
	x, y := a.column(l.Cursor.X), a.row(l.Cursor.Y)
	if y >= 0 && (x < 0 || a.under == nil) {
		for _, edge := range l.edges[:len(areas)] {
			l.c.Set(edge, l.top+y, '▸', bright)
		}
	}
	if x >= 0 && l.c.At(l.edges[0]+1+x, l.top+l.rows).Rune == ' ' {
		l.c.Set(l.edges[0]+1+x, l.top+l.rows, '▴', bright)
	}
	switch {
	case x >= 0 && y >= 0 && a.under == nil:
		bright.Reverse = true
		a.Set(x, y, '+', bright)
	case x >= 0 && y >= 0:
		centre := a.ink(x, y, figure.Ink).Bolded()
		centre.Reverse = true
		a.Set(x, y, '+', centre)
		arm := func(x, y int, r rune) {
			if was := a.At(x, y); was.BG != 0 || a.Depth == cells.NoColour && !unicode.In(was.Rune, unicode.L, unicode.N) { // not over a name
				a.Set(x, y, r, a.ink(x, y, figure.Ink))
			}
		}
		for _, side := range []int{-1, 1} {
			arm(x+side, y, '─')
			arm(x, y+side, '│')
		}
	case x >= 0 && math.IsNaN(l.Cursor.Y):
		for y := range a.H {
			if a.At(x, y).Rune == ' ' {
				a.Set(x, y, '┊', a.ink(x, y, figure.Yellow))
			}
		}
	}
}
