package figure

import (
	"image/color"
	"math"

	"github.com/lucasb-eyer/go-colorful"
)

// A Colour names a line's colour, which is then suited to the background.
type Colour int

// The colours of lines.
const (
	Auto Colour = iota // the next of the palette
	Ink                // the colour of text
	Grey
	Blue
	Orange
	Green
	Purple
	Red
	Yellow
)

// Nth returns the colour of the nth series of a figure, counting from 0.
func Nth(n int) Colour { return Blue + Colour(n)%(Yellow-Blue+1) }

// On returns the colour as it is drawn on a dark or a light background.
func (c Colour) On(dark bool) color.RGBA {
	if dark {
		return rgb([...]uint32{0xe4e4e4, 0xe4e4e4, 0x8a8f98, 0x56b4e9, 0xf5a031, 0x3ecf8e, 0xd68fd6, 0xff6b6b, 0xf0e442}[c])
	}
	return rgb([...]uint32{0x1c1c1c, 0x1c1c1c, 0x70757d, 0x0066b0, 0xc85a00, 0x00845c, 0x9c3f9c, 0xc81e1e, 0x8a7500}[c])
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// A ColourMap turns values into colours. Lightness changes steadily along each
// map, or along each half of one that diverges, so none draws an edge that is
// not in the data.
type ColourMap int

// The colour maps.
const (
	Viridis ColourMap = iota // dark blue through green to yellow
	Magma                    // black through red to cream
	Greys                    // white to black, so peaks are black as on paper
	RedBlue                  // diverging: troughs red, zero white, peaks blue
	colourMaps
)

var stops = [colourMaps][]uint32{
	Viridis: {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
	Magma:   {0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf},
	Greys:   {0xffffff, 0x000000},
	RedBlue: {0x7a0a14, 0xc8372d, 0xf09a7c, 0xf6f5f2, 0x85b5dc, 0x2c6cb5, 0x0a2a66},
}

// tables holds each map at 255 levels, an odd number so that 0 has its own.
var tables = func() (tables [colourMaps][255]color.RGBA) {
	for m, stops := range stops {
		for i := range tables[m] {
			at := float64(i*(len(stops)-1)) / float64(len(tables[m])-1)
			k := min(int(at), len(stops)-2)
			from, _ := colorful.MakeColor(rgb(stops[k]))
			to, _ := colorful.MakeColor(rgb(stops[k+1]))
			r, g, b := from.BlendLab(to, at-float64(k)).Clamped().RGB255()
			tables[m][i] = color.RGBA{r, g, b, 255}
		}
	}
	return tables
}()

// At returns the colour a fraction of the way along the map, clipped to its ends.
func (m ColourMap) At(fraction float64) color.RGBA {
	if math.IsNaN(fraction) {
		return color.RGBA{}
	}
	return tables[m][int(max(0, min(1, fraction))*float64(len(tables[m])-1)+0.5)]
}

// Next returns the map after m, going round.
func (m ColourMap) Next() ColourMap { return (m + 1) % colourMaps }

func (m ColourMap) String() string { return [...]string{"viridis", "magma", "greys", "red-blue"}[m] }
