package report

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"invertty/internal/figure"
)

// density is the pixels to a point, the unit of every length in a picture.
const density = 1.5

// The least and the greatest side of a picture, in pixels.
const (
	LeastSide = 300
	MostSide  = 8000
)

// Size returns the width and the height in pixels that suit a figure.
func Size(f figure.Figure) image.Point {
	switch {
	case f.Y.Down && len(f.Panels) > 0 && f.Panels[0].Image == nil:
		return image.Pt(min(2400, max(900, 300+330*len(f.Panels))), 1200)
	case f.Map:
		return image.Pt(1350, 1200)
	}
	return image.Pt(1650, 1050)
}

// WritePNG draws a figure on white paper of a size in pixels. The cursor is left out.
func WritePNG(w io.Writer, f figure.Figure, size image.Point) error {
	if min(size.X, size.Y) < LeastSide || max(size.X, size.Y) > MostSide {
		return fmt.Errorf("a picture of %dx%d pixels cannot be drawn: each side must be from %d to %d", size.X, size.Y, LeastSide, MostSide)
	}
	return png.Encode(w, indexed(paint(f, size)))
}

// A sheet is a figure being drawn.
type sheet struct {
	draw.Canvas
	figure.Figure
	pixels *image.RGBA
}

func paint(f figure.Figure, size image.Point) *image.RGBA {
	paper := vgimg.NewWith(vgimg.UseWH(vg.Length(size.X)/density, vg.Length(size.Y)/density), vgimg.UseDPI(int(density*vg.Inch)))
	s := sheet{draw.New(paper), f.Fitted(), paper.Image().(*image.RGBA)}
	s.draw()
	return s.pixels
}

// indexed keeps the inks and the commonest other colours, 256 in all, which
// makes the file a third of the size. Only the fringes of lines and letters change.
func indexed(full *image.RGBA) *image.Paletted {
	const most = 256
	counts := map[color.RGBA]int{}
	eachRun(full, func(_, n int, c color.RGBA) { counts[c] += n })
	for c := figure.Ink; c <= figure.Yellow; c++ {
		counts[c.On(false)] = len(full.Pix)
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	out := image.NewPaletted(full.Rect, nil)
	for _, c := range colours[:min(most, len(colours))] {
		out.Palette = append(out.Palette, c)
	}
	nearest := make(map[color.RGBA]uint8, len(colours))
	for _, c := range colours {
		nearest[c] = uint8(out.Palette.Index(c))
	}
	eachRun(full, func(first, n int, c color.RGBA) {
		index := nearest[c]
		for i := range n {
			out.Pix[first+i] = index
		}
	})
	return out
}

// eachRun visits each run of pixels of one colour, row after row.
func eachRun(m *image.RGBA, visit func(first, n int, c color.RGBA)) {
	at := func(i int) [4]uint8 { return [4]uint8(m.Pix[4*i:]) }
	for first, end := 0, len(m.Pix)/4; first < end; {
		c, n := at(first), 1
		for first+n < end && at(first+n) == c {
			n++
		}
		visit(first, n, color.RGBA{c[0], c[1], c[2], c[3]})
		first += n
	}
}
