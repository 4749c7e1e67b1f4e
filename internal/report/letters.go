package report

import (
	"fmt"
	"image/color"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"invertty/internal/figure"
	"invertty/internal/text"
)

var (
	regular = font.Font{Typeface: "regular"}
	bold    = font.Font{Typeface: "bold"}
	fonts   = sync.OnceValue(func() *font.Cache {
		return font.NewCache(font.Collection{face(regular, liberationsansregular.TTF), face(bold, liberationsansbold.TTF)})
	})
)

func face(name font.Font, file []byte) font.Face {
	parsed, err := opentype.Parse(file)
	if err != nil {
		panic(err) // the file is part of the program
	}
	return font.Face{Font: name, Face: parsed}
}

// lineHeight is the room that a line of any lettering but a title takes.
const lineHeight vg.Length = 16

// A lettering is a way to write text, centred on its place unless aligned.
type lettering struct{ plottext.Style }

func letters(f font.Font, size vg.Length, c color.Color) lettering {
	return lettering{plottext.Style{
		Color: c, Font: font.From(f, size), Handler: plottext.Plain{Fonts: fonts()},
		XAlign: plottext.XCenter, YAlign: plottext.YCenter,
	}}
}

func titleLetters() lettering { return letters(bold, 15, ink(figure.Ink)) }
func labelLetters() lettering { return letters(regular, 12.5, ink(figure.Ink)) }
func smallLetters() lettering { return letters(regular, 11.5, color.Gray{0x40}) }

func ink(c figure.Colour) color.RGBA { return c.On(false) }

func (l lettering) left() lettering  { l.XAlign = plottext.XLeft; return l }
func (l lettering) right() lettering { l.XAlign = plottext.XRight; return l }

// spell returns s as one line of characters that the font has. Any other is
// given by its number, so that two names in another script can be told apart.
func (l lettering) spell(s string) string {
	glyphs := fonts().Lookup(l.Font, l.Font.Size).Face
	var out strings.Builder
	for _, r := range text.Safe(s) {
		if index, err := glyphs.GlyphIndex(nil, r); err != nil || index == 0 {
			fmt.Fprintf(&out, "[%04X]", r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// fit spells s, and cuts it short if it is wider than room.
func (l lettering) fit(s string, room vg.Length) string {
	const longest = 400 // characters, more than any picture has room for
	s = fmt.Sprintf("%.*s", longest, l.spell(s))
	for kept := []rune(s); len(kept) > 0 && l.Width(s) > room; {
		kept = kept[:len(kept)-1-len(kept)/20]
		s = string(kept) + "…"
	}
	return s
}

// write puts s at a place, within room.
func (s sheet) write(l lettering, x, y vg.Length, words string, room vg.Length) {
	s.FillText(l.Style, vg.Point{X: x, Y: y}, l.fit(words, room))
}
