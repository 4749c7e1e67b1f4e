package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"invertty/internal/figure"
)

const bandOpacity = 0.22

func faint(c figure.Colour, opacity float64) color.Color {
	full := ink(c)
	return color.NRGBA{full.R, full.G, full.B, uint8(255 * opacity)}
}

func pen(s figure.Series) draw.LineStyle {
	line := draw.LineStyle{Color: ink(s.Colour), Width: 1.3}
	switch s.Style {
	case figure.Dashed:
		line.Dashes = []vg.Length{5, 3}
	case figure.Wiggle:
		line.Width = 0.8
	}
	return line
}

// series draws a panel's series, with the bands behind the rest.
func (a area) series(p figure.Panel) {
	for _, s := range p.Series {
		if s.Style == figure.Band {
			a.band(s)
		}
	}
	for _, s := range p.Series {
		switch s.Style {
		case figure.Band:
		case figure.Points:
			a.points(s)
		case figure.Wiggle:
			a.wiggle(s)
		default:
			a.line(s, p.Image != nil)
		}
	}
}

func placed(p vg.Point) bool { return !math.IsNaN(float64(p.X + p.Y)) }

// runs returns the unbroken runs of a series, as places.
func (a area) runs(s figure.Series) (runs [][]vg.Point) {
	broken := true
	for i := range s.Len() {
		p := a.at(s.X[i], s.Y[i])
		if !placed(p) || math.IsInf(s.X[i]+s.Y[i], 0) {
			broken = true
			continue
		}
		if broken {
			runs, broken = append(runs, nil), false
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], p)
	}
	return runs
}

func (a area) line(s figure.Series, overImage bool) {
	line, runs := pen(s), a.runs(s)
	if vg.Length(s.Len()) > 2*max(a.Size().X, a.Size().Y) {
		line.Width = 0.8 // a log at its own sampling would be a blot
	}
	for _, run := range runs {
		if len(run) == 1 {
			a.dotWithin(line.Color, line.Width, run[0])
		}
	}
	a.stroke(line, overImage, a.ClipLinesXY(runs...)...)
}

// stroke draws lines. Over an image they have a pale edge, to show on any colour.
func (a area) stroke(line draw.LineStyle, overImage bool, runs ...[]vg.Point) {
	if overImage {
		edge := line
		edge.Color, edge.Width = color.NRGBA{255, 255, 255, 170}, line.Width+1.4
		a.StrokeLines(edge, runs...)
	}
	a.StrokeLines(line, runs...)
}

// points draws dots, which are smaller and fainter in a crowd.
func (a area) points(s figure.Series) {
	radius, opacity := vg.Length(3), 0.9
	if s.Len() > 60 {
		radius, opacity = 1.8, 0.55
	}
	for _, p := range slices.Concat(a.runs(s)...) {
		a.dotWithin(faint(s.Colour, opacity), radius, p)
	}
}

func (a area) dotWithin(c color.Color, radius vg.Length, p vg.Point) {
	if a.Contains(p) {
		a.dot(c, radius, p)
	}
}

func (a area) dot(c color.Color, radius vg.Length, p vg.Point) {
	a.DrawGlyphNoClip(draw.GlyphStyle{Color: c, Radius: radius, Shape: draw.CircleGlyph{}}, p)
}

// wiggle draws a trace and fills its peaks.
func (a area) wiggle(s figure.Series) {
	peaks := a.Canvas
	peaks.Min.X = max(a.Min.X, a.at(s.Base, 0).X)
	runs := a.runs(s)
	for _, run := range runs {
		back := []vg.Point{{X: peaks.Min.X - 1, Y: run[len(run)-1].Y}, {X: peaks.Min.X - 1, Y: run[0].Y}}
		a.FillPolygon(faint(s.Colour, 0.85), peaks.ClipPolygonXY(slices.Concat(run, back)))
	}
	a.StrokeLines(pen(s), a.ClipLinesXY(runs...)...)
}

// band fills between a series and its upper edge, where both have values.
func (a area) band(s figure.Series) {
	var low, high []vg.Point
	n := min(s.Len(), len(s.Upper))
	for i := range n + 1 {
		if i < n {
			from, to := a.at(s.X[i], s.Y[i]), a.at(s.X[i], s.Upper[i])
			if a.y.Down {
				to = a.at(s.Upper[i], s.Y[i])
			}
			if placed(from) && placed(to) {
				low, high = append(low, from), append(high, to)
				continue
			}
		}
		slices.Reverse(high)
		a.FillPolygon(faint(s.Colour, bandOpacity), a.ClipPolygonXY(append(low, high...)))
		low, high = nil, nil
	}
}
