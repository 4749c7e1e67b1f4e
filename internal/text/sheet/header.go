package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/unit"
)

var (
	bracketed = regexp.MustCompile(`^(.*?)[\s_]*[(\[]([^()\[\]]*)[)\]]$`)
	numbered  = regexp.MustCompile(`(?i)^(?:(?:column|col|field)\.?\s*(\d+)\s*[:=.)-]?|(\d+)\s*[:=])\s*(\pL.*)$`)
	typed     = regexp.MustCompile(`(?i)^(float|double|int|string|bool|date|continuous|discrete)\s*,\s*`)
	// phrases are names that hold together in a header that only spaces divide.
	phrases = regexp.MustCompile(`(?i)\b((two|one)[ -]way( travel)?( time)?|(measured|(true )?vertical) depth|(well|curve|top|formation|surface|marker|horizon) name|` +
		`utm (north|east)(ing)?|utm [xy]|(rms|stacking|interval|average) velocity|twt picked|tvd ss)\b`)
)

func endsHeader(line string) bool {
	line = strings.TrimRight(line, " \t,;\"")
	return strings.EqualFold(line, "END HEADER") || strings.EqualFold(line, "EOH")
}

// readHeader names the columns from the remarks above the first row.
func (s *Sheet) readHeader(firstRow int) error {
	var above []string
	for _, line := range s.Remarks {
		if line.Number < firstRow {
			above = append(above, strings.ReplaceAll(line.Text, "\u00a0", " "))
		}
	}
	var units []string
	names := listedNames(above)
	if len(names) != s.layout.width() {
		names, units = s.headerRows(above)
	}
	s.Columns = make([]Column, s.layout.width())
	for i, name := range names {
		column := &s.Columns[i]
		column.Name = name
		if parts := bracketed.FindStringSubmatch(name); parts != nil && parts[1] != "" && !isNumber(parts[2]) {
			column.Name, column.Unit = parts[1], parts[2]
		}
		if units == nil || text.IsBlank(units[i]) {
			continue
		}
		under := strings.Trim(units[i], "()[]")
		if differ(column.Unit, under) {
			return fmt.Errorf("the heading %s has the unit %s under it: mend one of them", text.Quote(name), text.Quote(under))
		}
		column.Unit = under
	}
	return nil
}

// listedNames reads a header that has a line for each column: Petrel's, between
// BEGIN HEADER and END HEADER, or lines such as "Column 2: time (ms)".
func listedNames(above []string) []string {
	var names []string
	inside := false
	for _, line := range above {
		line = strings.Trim(line, " \t,;\"")
		switch parts := numbered.FindStringSubmatch(line); {
		case strings.EqualFold(line, "BEGIN HEADER"):
			names, inside = nil, true
		case inside && endsHeader(line):
			return names
		case inside:
			names = append(names, typed.ReplaceAllString(line, ""))
		case parts != nil && parts[1]+parts[2] == strconv.Itoa(len(names)+1):
			names = append(names, parts[3])
		}
	}
	return names
}

// headerRows finds the nearest line above the data that has a name for each
// column, and a row of units under it.
func (s *Sheet) headerRows(above []string) (names, units []string) {
	const reach = 4
	for i := len(above) - 1; i >= max(0, len(above)-reach); i-- {
		cells, fit := s.headerCells(above[i])
		switch {
		case cells == nil:
		case units == nil && i > 0 && slices.ContainsFunc(cells, isUnit):
			units = cells
		case 2*fit > len(cells) || fit > 1:
			return cells, units
		}
	}
	return units, nil
}

// headerCells splits a line into a cell for each column, and counts those that
// are filled. A header is often divided less strictly than its rows.
func (s *Sheet) headerCells(line string) (cells []string, filled int) {
	l := &s.layout
	byGaps := layout{aligned: true}.split(nil, line)
	for _, cells := range [][]string{text.Split(nil, line, l.separator), byGaps, headerWords(line), text.Split(nil, line, ',')} {
		for len(cells) > l.width() && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		filled := 0
		for _, cell := range cells {
			if cell != "" && !isNumber(cell) {
				filled++
			}
		}
		if len(cells) == l.width() && !strings.HasSuffix(cells[0], ":") {
			return cells, filled
		}
	}
	// "Name MD" above "Top A 100": all the names have as many words.
	if cells := headerWords(line); l.separator == ' ' && !l.aligned && !l.spaced && l.joinWords(len(cells)) {
		return cells, len(cells)
	}
	return nil, 0
}

// joinWords makes one column of neighbouring columns of words, if that leaves
// the given number of columns.
func (l *layout) joinWords(width int) bool {
	first := slices.Index(l.columns, words)
	end := first + 1 + l.width() - width
	if first < 0 || width < 2 || end <= first+1 || end > l.width() ||
		slices.ContainsFunc(l.columns[first:end], func(c content) bool { return c != words }) {
		return false
	}
	l.spaced, l.lead, l.trail = true, first, l.width()-end
	l.columns = slices.Delete(l.columns, first+1, end)
	return true
}

// headerWords splits at spaces, but keeps a phrase whole and a unit with its name.
func headerWords(line string) []string {
	const glue = "\x00"
	line = phrases.ReplaceAllStringFunc(line, func(phrase string) string { return strings.ReplaceAll(phrase, " ", glue) })
	var names []string
	attached := true // at most one unit follows a name
	for _, word := range text.Split(nil, line, ' ') {
		word = strings.ReplaceAll(word, glue, " ")
		if !attached && (strings.IndexAny(word, "([") == 0 || isUnit(word)) {
			names[len(names)-1] += " (" + strings.Trim(word, "()[]") + ")"
			attached = true
		} else {
			names, attached = append(names, word), false
		}
	}
	return names
}

// Suffix parts a heading such as TWT_ms or DT_us_ft from the unit that ends it.
func (c *Column) Suffix() (stem, unitName string) {
	parts := strings.FieldsFunc(c.Name, func(r rune) bool { return r == '_' || r == ' ' })
	for count := min(2, len(parts)-1); count > 0; count-- {
		if suffix := strings.Join(parts[len(parts)-count:], "/"); isUnit(suffix) {
			return strings.Join(parts[:len(parts)-count], " "), suffix
		}
	}
	return c.Name, ""
}

func isUnit(s string) bool {
	return unit.Known(s) || slices.Contains([]string{"deg", "degrees", "dega", "°", "rad"}, strings.ToLower(strings.Trim(s, "()[]")))
}

// differ reports whether two units are both known, and not the same.
func differ(a, b string) bool {
	sizes := func(name string) [5]float64 {
		return [5]float64{unit.Length(name), unit.Time(name), unit.Density(name), unit.Velocity(name), unit.Slowness(name)}
	}
	return isUnit(a) && isUnit(b) && sizes(a) != sizes(b)
}
