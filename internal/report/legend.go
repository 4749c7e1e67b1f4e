package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"invertty/internal/figure"
)

// An entry is a series' place in a row of a legend.
type entry struct {
	figure.Series
	left vg.Length
}

const swatch vg.Length = 20

// legendOf lays out a panel's named series in rows of a width, a few at most.
func legendOf(p figure.Panel, width vg.Length) (rows [][]entry) {
	const mostRows = 6
	var names []string
	left := vg.Length(math.Inf(1))
	for _, s := range p.Series {
		if s.Name == "" || slices.Contains(names, s.Name) || namedInPlace(p, s) {
			continue
		}
		names = append(names, s.Name)
		length := swatch + tickSize + smallLetters().Width(smallLetters().fit(s.Name, width))
		if left+length > width {
			rows, left = append(rows, nil), 0
		}
		rows[len(rows)-1], left = append(rows[len(rows)-1], entry{s, left}), left+length+gap
	}
	return rows[:min(mostRows, len(rows))]
}

// legend draws the rows above the area.
func (a area) legend(rows [][]entry) {
	for i, row := range rows {
		y := a.Max.Y + (vg.Length(len(rows)-i)-0.4)*lineHeight
		for _, e := range row {
			x := a.Min.X + e.left
			a.swatch(e.Series, x, y)
			a.write(smallLetters().left(), x+swatch+tickSize, y, e.Name, a.Size().X-e.left-swatch+gap/2)
		}
	}
}

// swatch draws a sample of a series, from x along the height y.
func (a area) swatch(s figure.Series, x, y vg.Length) {
	switch s.Style {
	case figure.Band:
		a.SetColor(faint(s.Colour, bandOpacity))
		a.Fill(vg.Rectangle{Min: vg.Point{X: x, Y: y - 5}, Max: vg.Point{X: x + swatch, Y: y + 5}}.Path())
	case figure.Points:
		a.dot(ink(s.Colour), 3, vg.Point{X: x + swatch*2/3, Y: y})
	default:
		a.StrokeLine2(pen(s), x, y, x+swatch, y)
	}
}
