package text

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe returns s as one line that a terminal shows and does not obey. Control
// codes, the marks that reorder text, and bytes that are not UTF-8 are spelled
// out, as in \x1b. A tab becomes a space.
func Safe(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, isCommand) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == '\t':
			out.WriteByte(' ')
		case size == 1 && (r == utf8.RuneError || isCommand(r)):
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case isCommand(r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
		s = s[size:]
	}
	return out.String()
}

// SafeLines is Safe for text whose line breaks are meant.
func SafeLines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Safe(line)
	}
	return strings.Join(lines, "\n")
}

func isCommand(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Cell returns s for a CSV cell that a spreadsheet will not run as a formula.
// Quoting is left to encoding/csv.
func Cell(s string) string {
	s = Safe(s)
	if _, isNumber := Number(s, '.'); !isNumber && strings.IndexAny(strings.TrimSpace(s), "=+-@") == 0 {
		return "'" + s
	}
	return s
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Shell returns words as a command line in which a shell expands nothing.
func Shell(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// Quote returns s in quotes for a message, cut short if it is long.
func Quote(s string) string {
	const most = 60
	if utf8.RuneCountInString(s) > most {
		s = fmt.Sprintf("%.*s...", most, s)
	}
	return `"` + Safe(s) + `"`
}
