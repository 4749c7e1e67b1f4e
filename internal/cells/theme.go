package cells

import (
	"cmp"
	"image/color"
	"io"
	"strconv"
	"strings"

	"github.com/charmbracelet/colorprofile"

	"invertty/internal/figure"
)

// A Depth is how many colours a terminal has.
type Depth int

// The depths of colour.
const (
	NoColour Depth = iota // bold and reverse only
	Colours16
	Colours256
	TrueColour
)

// A Glyphs is the characters that a terminal can show.
type Glyphs int

// The sets of characters.
const (
	Unicode Glyphs = iota
	Console        // the Linux console: blocks and square boxes, but no braille
	ASCII
)

// A Theme is what a terminal can show. The zero Theme is plain Unicode text.
type Theme struct {
	Depth  Depth
	Glyphs Glyphs
	Light  bool // the background
	// Escapes allows bold and reverse where there is no colour. Without it,
	// NoColour writes no escape code at all, as a pipe needs.
	Escapes bool
}

// Detect works out the theme from the output and from the environment, given
// as KEY=value: TERM, COLORTERM, NO_COLOR, COLORFGBG and the locale.
func Detect(output io.Writer, environ []string) Theme {
	env := map[string]string{}
	for _, pair := range environ {
		key, value, _ := strings.Cut(pair, "=")
		env[key] = value
	}
	profile := colorprofile.Detect(output, environ)
	t := Theme{Escapes: profile > colorprofile.NoTTY}
	if env["NO_COLOR"] == "" {
		t.Depth = map[colorprofile.Profile]Depth{
			colorprofile.ANSI: Colours16, colorprofile.ANSI256: Colours256, colorprofile.TrueColor: TrueColour,
		}[profile]
	}
	// With no locale at all, as in most containers, the terminal is still UTF-8.
	locale := strings.ToLower(cmp.Or(env["LC_ALL"], env["LC_CTYPE"], env["LANG"], "utf8"))
	switch term := env["TERM"]; {
	case !strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8"), term == "dumb", strings.HasPrefix(term, "vt1"), strings.HasPrefix(term, "vt2"):
		t.Glyphs = ASCII
	case term == "linux":
		t.Glyphs = Console
	}
	t.Light = strings.HasSuffix(env["COLORFGBG"], ";15") || strings.HasSuffix(env["COLORFGBG"], ";7")
	return t
}

// A Colour is a colour that a terminal has. The zero Colour is its default.
type Colour uint32

const (
	indexed Colour = 1 << 24
	direct  Colour = 2 << 24
)

// Indexed returns one of the terminal's 256 colours, whose first 16 are the user's own.
func Indexed(i uint8) Colour { return indexed | Colour(i) }

// RGB returns the nearest colour to c. With only 16, whose values the user
// chooses, it is the default colour.
func (t Theme) RGB(c color.RGBA) Colour {
	switch t.Depth {
	case TrueColour:
		return direct | Colour(c.R)<<16 | Colour(c.G)<<8 | Colour(c.B)
	case Colours256:
		return Indexed(nearest256(c))
	}
	return 0
}

// nearest256 chooses between xterm's 6×6×6 cube and its 24 greys.
func nearest256(c color.RGBA) uint8 {
	levels := [6]int{0, 95, 135, 175, 215, 255}
	grey := max(0, min(23, ((int(c.R)+int(c.G)+int(c.B))/3-3)/10))
	var cube, cubeError, greyError int
	for _, v := range [3]int{int(c.R), int(c.G), int(c.B)} {
		k := 0
		for k < 5 && 2*v > levels[k]+levels[k+1] {
			k++
		}
		cube = 6*cube + k
		cubeError += (v - levels[k]) * (v - levels[k])
		greyError += (v - 8 - 10*grey) * (v - 8 - 10*grey)
	}
	// A tint must be faint to pass as grey, or a colour map gets grey stripes.
	if 3*greyError < cubeError {
		return uint8(232 + grey)
	}
	return uint8(16 + cube)
}

// Ink returns the style of text or lines in a named colour.
func (t Theme) Ink(c figure.Colour) Style {
	switch {
	case c <= figure.Ink || t.Depth == NoColour:
		return Style{}
	case t.Depth > Colours16:
		return Style{FG: t.RGB(c.On(!t.Light))}
	case t.Light:
		return Style{FG: Indexed([...]uint8{8, 4, 1, 2, 5, 9, 3}[c-figure.Grey])}
	}
	return Style{FG: Indexed([...]uint8{7, 14, 3, 10, 13, 9, 11}[c-figure.Grey])}
}

// Tint returns a faint background of a named colour, or the default
// background where the terminal has none.
func (t Theme) Tint(c figure.Colour) Colour {
	ink, paper := c.On(!t.Light), 20
	if t.Light {
		paper = 255
	}
	mix := func(v uint8) uint8 { return uint8((int(v) + 3*paper) / 4) }
	return t.RGB(color.RGBA{mix(ink.R), mix(ink.G), mix(ink.B), 255})
}

// appendCode appends the parameters that set the colour: base is 30 for the
// foreground and 40 for the background.
func (c Colour) appendCode(b []byte, base int) []byte {
	number := func(n int) { b = append(strconv.AppendInt(b, int64(n), 10), ';') }
	switch i := int(c & 0xff); {
	case c == 0:
		number(base + 9)
	case c&direct != 0:
		number(base + 8)
		number(2)
		number(int(c >> 16 & 0xff))
		number(int(c >> 8 & 0xff))
		number(i)
	case i < 8:
		number(base + i)
	case i < 16:
		number(base + 60 + i - 8)
	default:
		number(base + 8)
		number(5)
		number(i)
	}
	return b
}
