package text

import (
	"iter"
	"strings"
)

// A Line is a line of a file, numbered from 1.
type Line struct {
	Number int
	Text   string
}

// Lines returns the lines of content that are not blank, without their line
// ends. The first line of content has the given number.
func Lines(content string, first int) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		number := first
		for line := range strings.SplitSeq(content, "\n") {
			if strings.TrimSpace(line) != "" && !yield(Line{number, line}) {
				return
			}
			number++
		}
	}
}

// Split appends the cells of line to cells, trimmed and unquoted. A separator
// of ' ' stands for any run of white space. A separator in double quotes is text.
func Split(cells []string, line string, separator byte) []string {
	ends, padding := string(separator), " \t\u00a0"
	switch separator {
	case ' ':
		ends, line = " \t\u00a0", strings.TrimSpace(line)
	case '\t':
		padding = " \u00a0"
	}
	for {
		line = strings.TrimLeft(line, padding)
		if separator == ' ' && line == "" {
			return cells
		}
		quoted, rest := cutQuoted(line)
		end := strings.IndexAny(rest, ends)
		if end < 0 {
			return append(cells, strings.TrimSpace(quoted+rest))
		}
		cells = append(cells, strings.TrimSpace(quoted+rest[:end]))
		if line = rest[end:]; separator != ' ' {
			line = line[1:]
		}
	}
}

// cutQuoted takes a quoted string, in which "" is a quote, off the start of s.
func cutQuoted(s string) (quoted, rest string) {
	if !strings.HasPrefix(s, `"`) {
		return "", s
	}
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if i+1 == len(s) || s[i+1] != '"' {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:]
		}
		i++
	}
	return "", s
}
