package report

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"invertty/internal/figure"
)

// hole is the colour of a place with no data, which is in no colour map.
var hole = color.RGBA{0xd9, 0xdf, 0xd6, 0xff}

// shade returns a map's colour, in few enough steps to leave room in the
// picture's palette for the lines. The number is odd, so that 0 has its own.
func shade(m figure.ColourMap, fraction float64) color.RGBA {
	const steps = 129
	if math.IsNaN(fraction) {
		return hole
	}
	return m.At(math.Round(fraction*(steps-1)) / (steps - 1))
}

// pixelsOf returns the pixels of a rectangle. Their rows count from the top.
func (s sheet) pixelsOf(r vg.Rectangle) image.Rectangle {
	count := func(l vg.Length) int { return int(math.Round(float64(l) * density)) }
	height := s.pixels.Rect.Dy()
	return image.Rect(count(r.Min.X), height-count(r.Max.Y), count(r.Max.X), height-count(r.Min.Y))
}

// image fills the area with an image, and returns it as it was drawn.
func (a area) image(m *figure.Image) figure.Raster {
	box := a.pixelsOf(a.Rectangle)
	r := m.Raster(a.x.Range, a.y.Range, box.Dx(), box.Dy())
	for column := range box.Dx() {
		for row, v := range r.Pixels.Trace(column) {
			if !a.y.Down {
				row = box.Dy() - 1 - row
			}
			a.pixels.SetRGBA(box.Min.X+column, box.Min.Y+row, shade(r.Map, r.Z.Fraction(float64(v))))
		}
	}
	return r
}

// colourBar draws the key to a raster's colours, to the right of the area.
func (a area) colourBar(r figure.Raster) {
	bar := a
	bar.y, bar.Min.X = r.Z, snap(a.Max.X+gap*2/3)
	bar.Max.X = snap(bar.Min.X + barWidth)
	box := a.pixelsOf(bar.Rectangle)
	for row := range box.Dy() {
		for x := box.Min.X; x < box.Max.X; x++ {
			a.pixels.SetRGBA(x, box.Max.Y-1-row, shade(r.Map, (float64(row)+0.5)/float64(box.Dy())))
		}
	}
	a.outline(bar.Rectangle)
	ticks := bar.yTicks()
	for _, t := range ticks {
		y := crisp(bar.Canvas.Y(r.Z.Fraction(t.Value)))
		a.StrokeLine2(frameLine, bar.Max.X, y, bar.Max.X+tickSize, y)
		a.write(smallLetters().left(), bar.Max.X+tickSize+3, y, t.Label, barRoom)
	}
	bar.upright(min(a.Max.X+barRoom, bar.Max.X+2*tickSize+widest(ticks)+lineHeight*2/3), r.Z.Title())
}
