package cells

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"

	"invertty/internal/text"
)

// spelled writes out the symbols of the trade for a terminal that lacks them.
var spelled = strings.NewReplacer(
	"°", " deg", "³", "3", "²", "2", "µ", "u", "μ", "mu", "λ", "lambda", "ρ", "rho", "θ", "theta", "φ", "phi",
	"σ", "sigma", "γ", "gamma", "Δ", "d", "±", "+-", "≤", "<=", "≥", ">=", "…", "...", "←→", "<>", "↑↓", "^v",
)

// plain gives an ASCII stand-in for each character that the program draws.
var plain = func() map[rune]rune {
	m := map[rune]rune{}
	for r, like := range map[rune]string{
		'-': "─╌┄–—−╴╶", '|': "│┆┊╎▏", '+': "┌┐└┘├┤┬┴┼", '.': "╭╮·", '\'': "╰╯‘’", '"': "“”", '#': "█▀▄▓", ':': "░▒", '=': "━",
		'<': "←◂‹", '>': "→▸›", '^': "↑▴", 'v': "↓▾", '*': "•●∗", 'o': "○", 'x': "×✗", '!': "⚠", 'y': "✓",
	} {
		for _, from := range like {
			m[from] = r
		}
	}
	return m
}()

// console gives stand-ins from code page 437, which the console's font holds.
var console = func() map[rune]rune {
	m := map[rune]rune{'╭': '┌', '╮': '┐', '╰': '└', '╯': '┘', '╴': '─', '╶': '─'}
	for _, r := range "─│┌┐└┘├┤┬┴┼█▀▄░▒▓·←→↑↓" {
		m[r] = r
	}
	return m
}()

func (t Theme) substitute(r rune) rune {
	if like, ok := console[r]; ok && t.Glyphs == Console {
		return like
	}
	if like, ok := plain[r]; ok {
		return like
	}
	if base, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r))); base < utf8.RuneSelf {
		return base // a letter, less its accent
	}
	return '?'
}

// runes returns s as the terminal will show it, a rune for each cell.
// Characters that join their neighbours are dropped, because terminals
// disagree on the width of the result.
func (t Theme) runes(s string) []rune {
	s = norm.NFC.String(text.Safe(s))
	if t.Glyphs != Unicode {
		s = spelled.Replace(s)
	}
	runes := make([]rune, 0, len(s))
	for _, r := range s {
		switch {
		case r < utf8.RuneSelf:
			runes = append(runes, r)
		case unicode.In(r, unicode.M, unicode.Cf, joiners):
		case t.Glyphs != Unicode:
			runes = append(runes, t.substitute(r))
		default:
			switch ansi.StringWidth(string(r)) {
			case 1:
				runes = append(runes, r)
			case 2:
				runes = append(runes, r, tail)
			}
		}
	}
	return runes
}

// joiners are the letters and symbols that merge with a neighbour: Thai and Lao
// "am", a Malayalam prefix, Hangul parts, kana voicing marks, flags and skin tones.
var joiners = &unicode.RangeTable{
	R16: []unicode.Range16{{0x0d4e, 0x0d4e, 1}, {0x0e33, 0x0eb3, 0x80}, {0x1100, 0x11ff, 1}, {0xa960, 0xa97f, 1}, {0xd7b0, 0xd7ff, 1}, {0xff9e, 0xff9f, 1}},
	R32: []unicode.Range32{{0x11000, 0x11fff, 1}, {0x1f1e6, 0x1f1ff, 1}, {0x1f3fb, 0x1f3ff, 1}},
}

// Width returns the cells that s takes.
func (t Theme) Width(s string) int { return len(t.runes(s)) }

// Text draws one line of any text from x, y, and returns the column after it.
// What does not fit ends in an ellipsis.
func (c Canvas) Text(x, y int, s string, style Style) int {
	runes := c.runes(s)
	if room := max(0, c.W-x); len(runes) > room {
		ellipsis := c.runes("…")
		keep := max(0, room-len(ellipsis))
		if runes[keep] == tail {
			runes[keep-1] = ' '
		}
		runes = append(runes[:keep], ellipsis...)[:room]
	}
	for i, r := range runes {
		if r == tail || i+1 < len(runes) && runes[i+1] == tail && x+i < 0 {
			r = ' '
		}
		c.Set(x+i, y, r, style)
		if runes[i] == tail && c.has(x+i-1, y) {
			c.cells[c.index(x+i, y)].Rune = tail
		}
	}
	return x + len(runes)
}

// TextRight draws text that ends just before column x, and returns where it starts.
func (c Canvas) TextRight(x, y int, s string, style Style) int {
	start := max(0, x-c.Width(s))
	c.Sub(0, 0, x, c.H).Text(start, y, s, style)
	return start
}

// Wrap breaks text into lines of at most width cells, at spaces where it can.
func (t Theme) Wrap(s string, width int) []string {
	var lines []string
	width = max(2, width)
	for paragraph := range strings.SplitSeq(s, "\n") {
		runes := t.runes(paragraph)
		for len(runes) > width {
			end := width
			for end > 0 && runes[end] != ' ' {
				end--
			}
			next := end + 1
			if end == 0 {
				if end = width; runes[end] == tail {
					end--
				}
				next = end
			}
			lines, runes = append(lines, join(runes[:end])), runes[next:]
		}
		lines = append(lines, join(runes))
	}
	return lines
}

func join(runes []rune) string {
	var b strings.Builder
	for _, r := range runes {
		if r != tail {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Paragraph draws wrapped text from row y, and returns the row after it.
func (c Canvas) Paragraph(y int, s string, style Style) int {
	for _, line := range c.Wrap(s, c.W) {
		c.Text(0, y, line, style)
		y++
	}
	return y
}
