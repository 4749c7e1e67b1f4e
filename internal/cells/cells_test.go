package cells

import (
	"io"
	"slices"
	"strings"
	"testing"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
)

func TestText(t *testing.T) {
	for _, c := range []struct {
		glyphs     Glyphs
		text, want string
	}{
		{Unicode, "井一号", "井一号    "},
		{Unicode, "井一号井一号", "井一号井 …"},
		{Unicode, "\x1b[2Jab", `\x1b[2Jab `},
		{Unicode, "Sle\u0301ipner", "Sléipner  "},
		{ASCII, "Åsgard 井", "Asgard ?  "},
		{ASCII, "30° g/cm³ and more", "30 deg ..."},
		{Console, "╭─▀⣿", "┌─▀?      "},
	} {
		screen := New(10, 1, Theme{Glyphs: c.glyphs})
		if screen.Text(0, 0, c.text, Style{}); screen.String() != c.want {
			t.Errorf("%q: got %q, want %q", c.text, screen.String(), c.want)
		}
	}
}

func TestOverlappingTextNeverChangesARowsWidth(t *testing.T) {
	words := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.SampledFrom([]rune("井号a \u0301\u200d👩🏽🇳🇴"))))
	seeded.Check(t, func(t *rapid.T) {
		screen := New(12, 2, Theme{})
		at := rapid.IntRange(-3, 14)
		for range 5 {
			part := screen.Sub(at.Draw(t, "left"), 0, at.Draw(t, "width"), 2)
			part.Text(at.Draw(t, "x"), rapid.IntRange(0, 1).Draw(t, "y"), words.Draw(t, "text"), Style{})
		}
		for row := range strings.SplitSeq(screen.String(), "\n") {
			if ansi.StringWidth(row) != 12 || ansi.StringWidthWc(row) != 12 {
				t.Fatalf("%q is not 12 wide", row)
			}
		}
	})
}

// The escape codes are read back by the parser that Bubble Tea draws with.
func TestStylesSurviveTheEscapeCodes(t *testing.T) {
	colour := rapid.SampledFrom([]Colour{0, Indexed(3), Indexed(12), Indexed(200), direct | 0x102030})
	seeded.Check(t, func(t *rapid.T) {
		screen := New(6, 1, Theme{Depth: TrueColour})
		for x := range screen.W {
			screen.Set(x, 0, 'x', Style{colour.Draw(t, "fg"), colour.Draw(t, "bg"), rapid.Bool().Draw(t, "bold"), rapid.Bool().Draw(t, "reverse")})
		}
		parsed := uv.NewScreenBuffer(6, 1)
		uv.NewStyledString(screen.String()).Draw(parsed, parsed.Bounds())
		colourOf := func(c ansi.Color) Colour {
			switch c := c.(type) {
			case nil:
				return 0
			case ansi.BasicColor:
				return Indexed(uint8(c))
			case ansi.IndexedColor:
				return Indexed(uint8(c))
			}
			r, g, b, _ := c.RGBA()
			return direct | Colour(r>>8<<16|g>>8<<8|b>>8)
		}
		for x := range screen.W {
			s := parsed.CellAt(x, 0).Style
			if got := (Style{colourOf(s.Fg), colourOf(s.Bg), s.Attrs&uv.AttrBold != 0, s.Attrs&uv.AttrReverse != 0}); got != screen.At(x, 0).Style {
				t.Fatalf("cell %d of %q: got %v", x, screen.String(), got)
			}
		}
	})
}

func TestWrap(t *testing.T) {
	if got, want := (Theme{}).Wrap("one two three\n井一号井", 7), []string{"one two", "three", "井一号", "井"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDetect(t *testing.T) {
	for environ, want := range map[string]Theme{
		"TERM=xterm-256color COLORTERM=truecolor": {Depth: TrueColour, Escapes: true},
		"TERM=tmux-256color LANG=en_GB.UTF-8":     {Depth: Colours256, Escapes: true},
		"TERM=screen":                             {Depth: Colours256, Escapes: true},
		"TERM=linux":                              {Depth: Colours16, Glyphs: Console, Escapes: true},
		"TERM=xterm-256color NO_COLOR=please":     {Escapes: true},
		"TERM=xterm LANG=C COLORFGBG=0;15":        {Depth: Colours16, Glyphs: ASCII, Light: true, Escapes: true},
		"TERM=dumb":                               {Glyphs: ASCII},
	} {
		if got := Detect(io.Discard, append(strings.Fields(environ), "TTY_FORCE=1")); got != want {
			t.Errorf("%s: got %+v, want %+v", environ, got, want)
		}
	}
	if got := Detect(io.Discard, []string{"TERM=xterm-256color", "COLORTERM=truecolor"}); got != (Theme{}) {
		t.Errorf("in a pipe: got %+v", got)
	}
}
