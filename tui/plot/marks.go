package plot

import (
	"cmp"
	"image"
	"math"
	"slices"

	"invertty/internal/figure"
)

// rules draws the marks that are lines.
func (a area) rules(marks []figure.Mark) {
	for _, m := range marks {
		colour, upright := cmp.Or(m.Colour, figure.Grey), '┊'
		if a.under != nil {
			colour, upright = cmp.Or(m.Colour, figure.Ink), '│'
		}
		if x := a.column(m.X); x >= 0 && math.IsNaN(m.Y) {
			for y := range a.H {
				a.Set(x, y, upright, a.ink(x, y, colour))
			}
		}
		if y := a.row(m.Y); y >= 0 && math.IsNaN(m.X) {
			for x := range a.W {
				a.Set(x, y, '┄', a.ink(x, y, colour))
			}
		}
	}
}

// A labeller writes names where they cover no point and no other name.
type labeller struct {
	area
	taken []image.Rectangle
}

// labels draws the marks that are points, and names each mark, and each line
// over an image, that there is room for.
func (a area) labels(marks []figure.Mark, panel figure.Panel) {
	l := labeller{area: a}
	for _, m := range marks {
		if x, y := a.column(m.X), a.row(m.Y); x >= 0 && y >= 0 {
			a.Set(x, y, '●', a.ink(x, y, cmp.Or(m.Colour, figure.Ink)))
			l.taken = append(l.taken, image.Rect(x, y, x+1, y+1))
		}
	}
	for _, m := range marks {
		switch x, y, width := a.column(m.X), a.row(m.Y), a.Width(m.Label); {
		case x >= 0 && y >= 0:
			middle := max(0, min(x-width/2, a.W-width))
			l.write(m, width, image.Pt(x+1, y), image.Pt(x-width, y), image.Pt(middle, y-1), image.Pt(middle, y+1))
		case x >= 0 && math.IsNaN(m.Y):
			l.write(m, width, image.Pt(x+1, 0), image.Pt(x-width, 0), image.Pt(x+1, 1), image.Pt(x-width, 1))
		case y >= 0 && math.IsNaN(m.X):
			width = min(width, a.W*2/3)
			l.write(m, width, image.Pt(a.W-width, y))
		}
	}
	for _, s := range panel.Series {
		for i := s.Len() - 1; i >= 0 && panel.Image != nil; i-- {
			if x, y, width := a.column(s.X[i]), a.row(s.Y[i]), a.Width(s.Name); x >= 0 && y >= 0 {
				x = max(0, x+1-width)
				l.write(figure.Mark{Label: s.Name, Colour: s.Colour}, width, image.Pt(x, y-1), image.Pt(x, y+1))
				break
			}
		}
	}
}

// write puts a mark's label at the first of the places that is free.
func (l *labeller) write(m figure.Mark, width int, places ...image.Point) {
	for _, at := range places {
		box := image.Rect(at.X, at.Y, at.X+width, at.Y+1)
		if width > 0 && box.In(image.Rect(0, 0, l.W, l.H)) && !slices.ContainsFunc(l.taken, box.Overlaps) {
			l.Sub(at.X, at.Y, width, 1).Text(0, 0, m.Label, l.Ink(m.Colour))
			l.taken = append(l.taken, image.Rect(box.Min.X-1, at.Y, box.Max.X+1, at.Y+1))
			return
		}
	}
}
