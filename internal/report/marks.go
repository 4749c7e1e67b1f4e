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
			tags = append(tags, tag{s.Name, s.Colour, runs[0][0]})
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
}

func (a area) mark(m figure.Mark, overImage bool) (t tag, shown bool) {
	line := draw.LineStyle{Color: ink(cmp.Or(m.Colour, figure.Grey)), Width: 0.8, Dashes: []vg.Length{3, 2}}
	if overImage {
		line = draw.LineStyle{Color: ink(m.Colour), Width: 1.1}
	}
	t = tag{m.Label, m.Colour, a.at(m.X, m.Y)}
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

// tag writes a name on the first side of its place that is within the area and
// not taken, or else leaves it out. It returns what is taken then.
func (a area) tag(t tag, taken []vg.Rectangle) []vg.Rectangle {
	const pad, away, height = 3, 3, lineHeight - 2
	style := smallLetters()
	style.Color = ink(t.colour)
	name := style.fit(t.name, a.Size().X*3/4)
	if name == "" {
		return taken
	}
	size := vg.Point{X: style.Width(name) + 2*pad, Y: height}
	for _, up := range []vg.Length{away / 2, -away/2 - height, -away - 2*height} {
		for _, right := range []vg.Length{away, -away - size.X} {
			corner := t.at.Add(vg.Point{X: right, Y: up})
			box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			overlaps := func(r vg.Rectangle) bool {
				return box.Min.X < r.Max.X && r.Min.X < box.Max.X && box.Min.Y < r.Max.Y && r.Min.Y < box.Max.Y
			}
			if a.Contains(box.Min) && a.Contains(box.Max) && !slices.ContainsFunc(taken, overlaps) {
				a.SetColor(color.NRGBA{255, 255, 255, 215})
				a.Fill(box.Path())
				a.FillText(style.Style, corner.Add(size.Scale(0.5)), name)
				return append(taken, box)
			}
		}
	}
	return taken
}
