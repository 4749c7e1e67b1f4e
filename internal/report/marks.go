package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"invertty/internal/figure"
)

// namedInPlace reports whether a series is named beside its line. Horizons
// over a section are, since they all look alike and a legend would not help.
func namedInPlace(p figure.Panel, s figure.Series) bool {
	return p.Image != nil && s.Colour == figure.Ink && s.Style != figure.Points
}

// marks draws a panel's marks and the figure's, which are named in the last panel only.
func (a area) marks(p figure.Panel, last bool) {
	all := slices.Concat(p.Marks, a.Marks)
	var tags []tag
	for i, m := range all {
		if t, shown := a.mark(m, p.Image != nil); shown && (last || i < len(p.Marks)) {
			tags = append(tags, t)
		}
	}
	for _, s := range p.Series {
		if !namedInPlace(p, s) {
			continue
		}
		if runs := a.ClipLinesXY(a.runs(s)...); len(runs) > 0 && len(runs[0]) > 0 {
			tags = append(tags, tag{name: s.Name, colour: s.Colour, at: runs[0][0]})
		}
	}
	var taken []vg.Rectangle
	for _, t := range tags {
		taken = a.tag(t, taken)
	}
}

// A tag is a name, and the place that it belongs beside.
type tag struct {
	name   string
	colour figure.Colour
	at     vg.Point
	level  bool // it names a line across the picture
}

func (a area) mark(m figure.Mark, overImage bool) (t tag, shown bool) {
	line := draw.LineStyle{Color: ink(cmp.Or(m.Colour, figure.Grey)), Width: 0.8, Dashes: []vg.Length{3, 2}}
	if overImage {
		line = draw.LineStyle{Color: ink(m.Colour), Width: 1.1}
	}
	t = tag{name: m.Label, colour: m.Colour, at: a.at(m.X, m.Y), level: math.IsNaN(m.X)}
	var other vg.Point
	switch {
	case math.IsNaN(m.Y):
		t.at.Y, other = a.Max.Y, vg.Point{X: t.at.X, Y: a.Min.Y}
	case math.IsNaN(m.X):
		t.at.X, other = a.Max.X, vg.Point{X: a.Min.X, Y: t.at.Y}
	default:
		a.dotWithin(color.White, 4.4, t.at)
		a.dotWithin(ink(m.Colour), 3.2, t.at)
		return t, a.Contains(t.at)
	}
	if !a.Contains(t.at) {
		return t, false
	}
	a.stroke(line, overImage, []vg.Point{t.at, other})
	return t, true
}

// corners returns the places that a tag of a size may have, the best first. A
// level line's name lies on it, so that it cannot be taken for a neighbour's.
func (a area) corners(t tag, size vg.Point) (corners []vg.Point) {
	const away = 3
	if t.level {
		y := max(a.Min.Y, min(a.Max.Y-size.Y, t.at.Y-size.Y/2))
		for x := a.Max.X - away - size.X; x > a.Min.X; x -= away {
			corners = append(corners, vg.Point{X: x, Y: y})
		}
		return corners
	}
	for _, up := range []vg.Length{away / 2, -away/2 - size.Y, -away - 2*size.Y} {
		corners = append(corners, t.at.Add(vg.Point{X: away, Y: up}), t.at.Add(vg.Point{X: -away - size.X, Y: up}))
	}
	return corners
}

// tag writes a name in the first place that is within the area and not taken,
// or else leaves it out. It returns what is taken then.
func (a area) tag(t tag, taken []vg.Rectangle) []vg.Rectangle {
	const pad = 3
	style := smallLetters()
	style.Color = ink(t.colour)
	name := style.fit(t.name, a.Size().X-4*pad)
	if name == "" {
		return taken
	}
	size := vg.Point{X: style.Width(name) + 2*pad, Y: lineHeight - pad}
	for _, corner := range a.corners(t, size) {
		box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
		overlaps := func(r vg.Rectangle) bool {
			return box.Min.X < r.Max.X && r.Min.X < box.Max.X && box.Min.Y < r.Max.Y && r.Min.Y < box.Max.Y
		}
		if a.Contains(box.Min) && a.Contains(box.Max) && !slices.ContainsFunc(taken, overlaps) {
			a.SetColor(color.NRGBA{255, 255, 255, 225})
			a.Fill(box.Path())
			a.FillText(style.Style, corner.Add(size.Scale(0.5)), name)
			return append(taken, box)
		}
	}
	return taken
}
