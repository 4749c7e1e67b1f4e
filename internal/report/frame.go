package report

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"invertty/internal/figure"
)

// The lengths of a figure's layout, in points.
const (
	margin   vg.Length = 12
	gap      vg.Length = 14 // between panels
	tickSize vg.Length = 4
	barWidth vg.Length = 13
	barRoom  vg.Length = 82 // for a colour bar with its numbers and its name
	tickRoom vg.Length = 36 // the least distance between ticks, up the figure
)

var (
	frameLine = draw.LineStyle{Color: color.Gray{0x55}, Width: 1 / density}
	gridLine  = draw.LineStyle{Color: color.Gray{0xe6}, Width: 1 / density}
)

// An area is where a panel's data go, with the axes that span it.
type area struct {
	sheet
	x, y figure.Axis
}

// at returns the place of a value. One far outside is brought nearer, since
// the arithmetic of clipping would overflow.
func (a area) at(x, y float64) vg.Point {
	const far = 1e4
	across, up := a.x.Fraction(x), a.y.Fraction(y)
	if a.y.Down {
		up = 1 - up
	}
	return vg.Point{X: a.X(max(-far, min(far, across))), Y: a.Canvas.Y(max(-far, min(far, up)))}
}

func (s sheet) draw() {
	top := s.Max.Y - margin
	if s.Title != "" {
		s.write(titleLetters().left(), margin, top-lineHeight/2, s.Title, s.Max.X-2*margin)
		top -= 1.5 * lineHeight
	}
	areas := s.divide(top)
	for i, a := range areas {
		if size := a.Size(); size.X < gap || size.Y < gap {
			continue
		}
		panel := s.Panels[i]
		if panel.Image != nil {
			raster := a.image(panel.Image)
			if s.hasBar(i) {
				a.colourBar(raster)
			}
		} else {
			a.grid()
		}
		a.series(panel)
		a.marks(panel, i == len(areas)-1)
		a.outline(a.Rectangle)
		a.xAxis()
		a.yAxis(i == 0)
		a.legend(legendOf(panel, a.Size().X))
	}
}

// hasBar reports whether a panel has an image whose colours the next does not share.
func (s sheet) hasBar(i int) bool {
	this := s.Panels[i].Image
	if this == nil || i+1 == len(s.Panels) || s.Panels[i+1].Image == nil {
		return this != nil
	}
	next := s.Panels[i+1].Image
	return !this.Z.Range.Valid() || this.Z != next.Z || this.Map != next.Map
}

// divide shares out what lies below top among the panels.
func (s sheet) divide(top vg.Length) []area {
	left := margin + lineHeight + 2*tickSize + 6
	left += widest(s.Figure.Y.Ticks(int(top / tickRoom)))
	free, shares := s.Max.X-left-margin-tickSize+gap, 0.0
	after := make([]vg.Length, len(s.Panels))
	for i, p := range s.Panels {
		if after[i] = gap; s.hasBar(i) {
			after[i] += barRoom
		}
		free, shares = free-after[i], shares+cmp.Or(p.Width, 1)
	}
	areas, rows := make([]area, len(s.Panels)), 0
	for i, p := range s.Panels {
		width := free * vg.Length(cmp.Or(p.Width, 1)/shares)
		areas[i] = area{s, p.X, s.Figure.Y}
		areas[i].Min.X, areas[i].Max.X = snap(left), snap(left+width)
		left, rows = left+width+after[i], max(rows, len(legendOf(p, width)))
	}
	for i := range areas {
		areas[i].Min.Y, areas[i].Max.Y = snap(margin+2*lineHeight+tickSize), snap(top-vg.Length(rows)*lineHeight-2)
	}
	if s.Map && len(areas) == 1 {
		areas[0].equalise()
	}
	return areas
}

// snap moves a place to the nearest edge between pixels.
func snap(l vg.Length) vg.Length { return vg.Length(math.Round(float64(l)*density)) / density }

// crisp moves a place to the centre of a pixel, where a thin line is sharp.
func crisp(l vg.Length) vg.Length { return snap(l-0.5/density) + 0.5/density }

// equalise widens one axis until a unit is as long across as up.
func (a *area) equalise() {
	width, height := float64(a.Size().X), float64(a.Size().Y)
	scale := max(a.x.Range.Len()/width, a.y.Range.Len()/height)
	widen := func(r *figure.Range, length float64) {
		room := (length - r.Len()) / 2
		*r = figure.Range{Min: r.Min - room, Max: r.Max + room}
	}
	widen(&a.x.Range, scale*width)
	widen(&a.y.Range, scale*height)
}

func widest(ticks []figure.Tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, smallLetters().Width(t.Label))
	}
	return width
}

// xTicks returns as many ticks as leave room between their numbers.
func (a area) xTicks() (ticks []figure.Tick) {
	for limit := 14; limit > 1; limit-- {
		ticks = a.x.Ticks(limit)
		if len(ticks) < 2 || a.at(ticks[1].Value, 0).X-a.at(ticks[0].Value, 0).X > widest(ticks)+gap {
			break
		}
	}
	return ticks
}

func (a area) yTicks() []figure.Tick { return a.y.Ticks(max(2, int(a.Size().Y/tickRoom))) }

func (a area) grid() {
	for _, t := range a.xTicks() {
		x := crisp(a.at(t.Value, 0).X)
		a.StrokeLine2(gridLine, x, a.Min.Y, x, a.Max.Y)
	}
	for _, t := range a.yTicks() {
		y := crisp(a.at(0, t.Value).Y)
		a.StrokeLine2(gridLine, a.Min.X, y, a.Max.X, y)
	}
}

func (s sheet) outline(r vg.Rectangle) {
	half := vg.Point{X: frameLine.Width / 2, Y: frameLine.Width / 2}
	s.SetLineStyle(frameLine)
	s.Stroke(vg.Rectangle{Min: r.Min.Sub(half), Max: r.Max.Add(half)}.Path())
}

func (a area) xAxis() {
	small, y := smallLetters(), a.Min.Y-tickSize-lineHeight/2
	ticks := a.xTicks()
	for _, t := range ticks {
		x, half := crisp(a.at(t.Value, 0).X), small.Width(t.Label)/2
		a.StrokeLine2(frameLine, x, a.Min.Y, x, a.Min.Y-tickSize)
		// A number at either end stays clear of the next panel's.
		a.write(small, max(a.Min.X-gap/3+half, min(a.Max.X+gap/3-half, x)), y, t.Label, a.Size().X)
	}
	label, room, middle := labelLetters(), a.Size().X+gap/2, a.Center().X
	if len(ticks) > 0 {
		y -= lineHeight
	}
	if a.x.Unit == "" || label.Width(label.spell(a.x.Title())) <= room {
		a.write(label, middle, y, a.x.Title(), room)
		return
	}
	a.write(small, middle, y+2, a.x.Label, room)
	a.write(small, middle, y-lineHeight+6, "("+a.x.Unit+")", room)
}

func (a area) yAxis(named bool) {
	ticks := a.yTicks()
	for _, t := range ticks {
		y := crisp(a.at(0, t.Value).Y)
		a.StrokeLine2(frameLine, a.Min.X, y, a.Min.X-tickSize, y)
		if named {
			a.write(smallLetters().right(), a.Min.X-tickSize-3, y, t.Label, a.Min.X)
		}
	}
	if named {
		a.upright(margin+lineHeight/2, a.y.Title())
	}
}

// upright writes the name of a vertical axis beside it.
func (a area) upright(x vg.Length, name string) {
	label := labelLetters()
	label.Rotation = math.Pi / 2
	a.write(label, x, a.Center().Y, name, a.Size().Y)
}
