package plot

import (
	"image/color"
	"math"

	"github.com/charmbracelet/x/ansi"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/model"
)

// A keptRaster is the last resampling of a panel's image, with what it came from.
type keptRaster struct {
	key    rasterKey
	raster figure.Raster
}

type rasterKey struct {
	first         *float32
	samplesX      model.Axis
	samplesY      model.Axis
	x, y          figure.Range
	z             figure.Axis
	colours       figure.ColourMap
	waves         bool
	columns, rows int
}

// halves reports whether a cell can show two pixels, one above the other.
func halves(t cells.Theme) bool { return t.Depth > cells.NoColour && t.Glyphs != cells.ASCII }

func (k *keptRaster) get(m *figure.Image, a area) figure.Raster {
	key := rasterKey{nil, m.X, m.Y, a.x.Range, a.y.Range, m.Z, m.Map, m.Waves, a.W, a.H}
	if len(m.Values.Data) > 0 {
		key.first = &m.Values.Data[0]
	}
	if halves(a.Theme) {
		key.rows *= 2
	}
	if key != k.key {
		k.key, k.raster = key, m.Raster(key.x, key.y, key.columns, key.rows)
	}
	return k.raster
}

// A palette is a colour map in the steps that a terminal can show.
type palette struct {
	z     figure.Axis
	steps []step
}

type step struct {
	colour cells.Colour
	shade  rune // in place of colour
	light  bool
}

// ladders gives each map in the 16 and in the 256 colours. The nearest colour to
// each step of a map would wander in hue, and draw edges that are not there.
var ladders = map[cells.Depth]map[figure.ColourMap][]uint8{
	cells.Colours16: {
		figure.Viridis: {5, 4, 6, 2, 10, 11},
		figure.Magma:   {0, 4, 5, 1, 3, 11, 15},
		figure.Greys:   {15, 7, 8, 0},
		figure.RedBlue: {1, 9, 7, 12, 4},
	},
	cells.Colours256: {
		figure.Viridis: {53, 54, 24, 25, 30, 31, 36, 37, 42, 77, 113, 149, 185, 226},
		figure.Magma:   {16, 17, 53, 54, 90, 126, 162, 168, 204, 209, 216, 222, 229, 230},
		figure.Greys:   {231, 255, 254, 253, 252, 251, 250, 249, 248, 247, 246, 245, 244, 243, 242, 241, 240, 239, 238, 237, 236, 235, 234, 233, 232},
		figure.RedBlue: {52, 88, 124, 160, 203, 210, 217, 224, 255, 189, 153, 111, 69, 26, 25, 18, 17},
	},
}

func newPalette(t cells.Theme, r figure.Raster) palette {
	p := palette{z: r.Z}
	switch t.Depth {
	case cells.NoColour:
		shades := "·░▒▓█"
		if t.Glyphs == cells.ASCII {
			shades = ".:-=+*#%@"
		}
		for _, shade := range shades {
			p.steps = append(p.steps, step{shade: shade})
		}
	case cells.Colours16, cells.Colours256:
		for _, i := range ladders[t.Depth][r.Map] {
			p.steps = append(p.steps, step{colour: cells.Indexed(i), light: isLight(ansi.IndexedColor(i))})
		}
	default:
		// Few enough steps that neighbours often share one, which saves bytes.
		const steps = 63
		for i := range steps {
			c := r.Map.At(float64(i) / (steps - 1))
			p.steps = append(p.steps, step{colour: t.RGB(c), light: isLight(c)})
		}
	}
	return p
}

func isLight(c color.Color) bool { return color.GrayModel.Convert(c).(color.Gray).Y > 118 }

// of returns the step for a value, and the zero step for a hole.
func (p palette) of(v float32) step {
	fraction := p.z.Fraction(float64(v))
	if math.IsNaN(fraction) {
		return step{}
	}
	return p.steps[min(int(max(0, min(1, fraction))*float64(len(p.steps))), len(p.steps)-1)]
}

// paint shows two values in a cell, or one where they are the same.
func (p palette) paint(c cells.Canvas, x, y int, upper, lower float32) {
	switch top, bottom := p.of(upper), p.of(lower); {
	case top.shade != 0:
		c.Set(x, y, top.shade, cells.Style{})
	case top == bottom || !halves(c.Theme):
		c.Set(x, y, ' ', cells.Style{BG: top.colour})
	case top.colour == 0:
		c.Set(x, y, '▄', cells.Style{FG: bottom.colour})
	default:
		c.Set(x, y, '▀', cells.Style{FG: top.colour, BG: bottom.colour})
	}
}

// image paints a raster, and returns the style of a line over each cell: on
// the cell's mean colour, with plain ink black or white, whichever stands out.
func (a area) image(r figure.Raster, colours palette) func(x, y int, c figure.Colour) cells.Style {
	each := r.Pixels.Samples / a.H
	pair := func(x, y int) (upper, lower float32) {
		column := r.Pixels.Trace(x)
		if a.y.Down {
			return column[each*y], column[each*y+each-1]
		}
		return column[each*(a.H-y)-1], column[each*(a.H-1-y)]
	}
	for y := range a.H {
		for x := range a.W {
			upper, lower := pair(x, y)
			colours.paint(a.Canvas, x, y, upper, lower)
		}
	}
	return func(x, y int, c figure.Colour) cells.Style {
		if x < 0 || x >= a.W || y < 0 || y >= a.H {
			return cells.Style{}
		}
		upper, lower := pair(x, y)
		behind := colours.of((upper + lower) / 2)
		if behind.colour == 0 {
			return a.Ink(c).Bolded()
		}
		theme := a.Theme
		theme.Light = behind.light
		style := cells.Style{FG: theme.Ink(c).FG, BG: behind.colour}
		if style.FG == 0 && behind.light {
			style.FG = cells.Indexed(0)
		} else if style.FG == 0 {
			style.FG = cells.Indexed(15)
		}
		return style
	}
}

// colourBar shows the colours beside the body, with the greatest value at the top.
func (l layout) colourBar(r figure.Raster, colours palette) {
	a := area{Canvas: l.c.Sub(l.c.W-barWidth+1, l.top, barWidth-1, l.rows), y: r.Z}
	for y := range a.H {
		at := func(part float64) float32 { return float32(r.Z.Value(1 - (float64(y)+part)/float64(a.H))) }
		colours.paint(a.Canvas, 0, y, at(0.25), at(0.75))
	}
	for _, t := range r.Z.Ticks(tickLimit(a.H)) {
		if y := a.row(t.Value); y >= 0 && a.At(a.W-1, y).Rune == ' ' {
			a.Sub(1, y, a.W-1, 1).TextRight(a.W-1, 0, t.Label, l.dim)
		}
	}
	// The name goes to the left of the bar, as far as the legend leaves room.
	title, room := r.Z.Title(), barWidth
	if entries := l.entries(len(l.Panels) - 1); len(entries) == 0 {
		room = l.c.W - l.edges[0] - 2 - a.Width(l.yTitle())
	} else if last := entries[len(entries)-1]; last.row < l.top {
		room = max(room, l.c.W-l.edges[len(l.Panels)-1]-last.x-a.Width(last.text)-keyWidth-3)
	}
	if a.Width(title) > room {
		title = r.Z.Label
	}
	l.c.Sub(l.c.W-room, l.top-1, room, 1).TextRight(room, 0, title, l.dim)
}
