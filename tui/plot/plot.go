// Package plot draws figures into terminal cells, at an exact size: images in
// half blocks, graphs with asciigraph, and logs, wiggles, crossplots and
// overlays in braille. Each falls back to what a lesser terminal has.
package plot

import (
	"image"
	"math"
	"slices"

	"invertty/internal/cells"
	"invertty/internal/figure"
)

// Render returns a figure under its title, as height lines of width cells.
func Render(f figure.Figure, width, height int, theme cells.Theme) string {
	_, c := render(f, width, height, theme)
	return c.String()
}

func render(f figure.Figure, width, height int, theme cells.Theme) (*Plot, cells.Canvas) {
	p, c := new(Plot), cells.New(width, height, theme)
	body := c
	if f.Title != "" {
		c.Text(0, 0, f.Title, cells.Style{Bold: true})
		_, body = c.SplitY(1)
	}
	p.Draw(body, f)
	return p, c
}

// A Plot is a place where figures are drawn. It remembers the last one, to say
// what lies under the mouse and to save resampling an image that has not moved.
// The zero Plot is ready to use.
type Plot struct {
	areas   []area
	rasters []keptRaster // by panel
}

// An area is the cells that a panel's data fill, with the axes that span them.
type area struct {
	cells.Canvas
	x, y figure.Axis
	// under returns the style of a line over an image; it is nil without one.
	under func(x, y int, c figure.Colour) cells.Style
}

// across and down return a value's distance in cells from the left and the top.
func (a area) across(x float64) float64 { return a.x.Fraction(x) * float64(a.W) }

func (a area) down(y float64) float64 {
	if a.y.Down {
		return a.y.Fraction(y) * float64(a.H)
	}
	return (1 - a.y.Fraction(y)) * float64(a.H)
}

// column and row return the cell that holds a value, or -1.
func (a area) column(x float64) int { return cellAt(a.across(x), a.W) }
func (a area) row(y float64) int    { return cellAt(a.down(y), a.H) }

func cellAt(position float64, n int) int {
	const slack = 1e-6
	if !(position >= -slack && position <= float64(n)+slack) {
		return -1
	}
	return min(int(position), n-1)
}

// ink returns the style of a line in a cell, keeping what lies behind it.
func (a area) ink(x, y int, c figure.Colour) cells.Style {
	if a.under != nil {
		return a.under(x, y, c)
	}
	style := a.Ink(c)
	style.BG = a.At(x, y).BG
	return style
}

// Locate returns the panel and the values at the centre of a cell of the
// screen, or false if the last figure has no data there.
func (p *Plot) Locate(cell image.Point) (panel int, x, y float64, ok bool) {
	for i, a := range p.areas {
		if b := a.Bounds(); cell.In(b) {
			up := (float64(cell.Y-b.Min.Y) + 0.5) / float64(a.H)
			if !a.y.Down {
				up = 1 - up
			}
			return i, a.x.Value((float64(cell.X-b.Min.X) + 0.5) / float64(a.W)), a.y.Value(up), true
		}
	}
	return 0, 0, 0, false
}

// Cell returns how much of each axis a cell of the last figure's first panel
// spans, or zeros if nothing was drawn.
func (p *Plot) Cell() (dx, dy float64) {
	if len(p.areas) == 0 || p.areas[0].W == 0 {
		return 0, 0
	}
	a := p.areas[0]
	return a.x.Range.Len() / float64(a.W), a.y.Range.Len() / float64(a.H)
}

// Draw fills c with the figure and its axes, legend and colour bar. The title
// is left to the caller. A canvas too small to read stays blank.
func (p *Plot) Draw(c cells.Canvas, f figure.Figure) { p.DrawBeside(c, f, new(Plot)) }

// DrawBeside is Draw, but if the other plot shows the same range running down
// the same rows, each row holds the same value in both.
func (p *Plot) DrawBeside(c cells.Canvas, f figure.Figure, other *Plot) {
	p.areas = p.areas[:0]
	if len(f.Panels) == 0 || c.W < 12 || c.H < 4 {
		return
	}
	f = f.Fitted()
	l := newLayout(c, f)
	if len(other.areas) > 0 && other.areas[0].y == f.Y && f.Y.Down {
		if theirs, ours := other.areas[0].Bounds(), l.panel(0).Bounds(); max(ours.Min.Y-theirs.Min.Y, theirs.Max.Y-ours.Max.Y) < theirs.Dy()/4 && ours.Dy() <= theirs.Dy() {
			at := func(row int) float64 { return f.Y.Value(float64(row-theirs.Min.Y) / float64(theirs.Dy())) }
			f.Y.Range = figure.Range{Min: at(ours.Min.Y), Max: at(ours.Max.Y)}
		}
	}
	if len(p.rasters) != len(f.Panels) {
		p.rasters = make([]keptRaster, len(f.Panels))
	}
	for i, panel := range f.Panels {
		a := area{Canvas: l.panel(i), x: panel.X, y: f.Y}
		if a.W > 0 && f.Map && len(f.Panels) == 1 {
			a.equalise()
		}
		p.areas = append(p.areas, a)
		if a.W > 0 {
			p.drawPanel(l, i, a)
		}
	}
	if first := p.areas[0]; first.W > 0 {
		l.yAxis(first)
		l.cursor(p.areas)
	}
}

func (p *Plot) drawPanel(l layout, i int, a area) {
	panel := l.Panels[i]
	if panel.Image != nil {
		raster := p.rasters[i].get(panel.Image, a)
		colours := newPalette(a.Theme, raster)
		a.under = a.image(raster, colours)
		p.areas[i] = a
		if i == l.barOf {
			l.colourBar(raster, colours)
		}
	}
	for _, s := range panel.Series {
		if s.Style == figure.Band {
			a.band(s)
		}
	}
	marks := append(l.Marks[:len(l.Marks):len(l.Marks)], panel.Marks...)
	a.rules(marks)
	if isGraph(l.Y, panel) {
		a.graph(panel.Series)
	} else {
		a.braille(panel.Series)
	}
	if i < len(l.Panels)-1 {
		marks = panel.Marks // a top is named once, in the last panel
	}
	a.labels(marks, panel)
	l.xAxis(i, a)
	l.legend(i, a)
}

// equalise widens one axis until a unit is as long across as up. A cell is
// about twice as tall as it is wide.
func (a *area) equalise() {
	scale := math.Max(a.x.Range.Len()/float64(a.W), a.y.Range.Len()/float64(2*a.H))
	widen := func(r figure.Range, length float64) figure.Range {
		room := (length - r.Len()) / 2
		return figure.Range{Min: r.Min - room, Max: r.Max + room}
	}
	a.x.Range, a.y.Range = widen(a.x.Range, scale*float64(a.W)), widen(a.y.Range, scale*float64(2*a.H))
}

// ShowsRMS reports whether Render has too few rows for an image of waves, and
// so draws their RMS amplitude.
func ShowsRMS(f figure.Figure, width, height int, theme cells.Theme) bool {
	p, _ := render(f, width, height, theme)
	return slices.ContainsFunc(p.rasters, func(k keptRaster) bool { return k.raster.RMS })
}
