package sheet

import (
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
)

// A layout says how lines divide into cells.
type layout struct {
	separator byte // ' ' for any white space
	aligned   bool // runs of tabs or of spaces separate; a single space is text
	// If spaced, a name of several words lies between lead and trail other cells.
	spaced      bool
	lead, trail int
	fixed       []span // the columns, if only its place shows which a value is in

	columns []content
}

// content is what most cells of a column hold.
type content int

const (
	blanks content = iota
	numbers
	words
)

func (l layout) width() int { return len(l.columns) }

var gap = regexp.MustCompile(`[ \t]*\t[ \t]*| {2,}`)

func (l layout) split(cells []string, line string) []string {
	if l.fixed != nil {
		return splitFixed(cells, line, l.fixed)
	}
	if l.aligned {
		return text.Split(cells, gap.ReplaceAllString(strings.TrimSpace(line), "\t"), '\t')
	}
	cells = text.Split(cells, line, l.separator)
	if end := len(cells) - l.trail; l.spaced && end > l.lead+1 {
		cells = slices.Replace(cells, l.lead, end, strings.Join(cells[l.lead:end], " "))
	}
	return cells
}

// fits reports whether each cell is surely in its column. A row may have empty
// cells to spare, or leave off a final remark.
func (l layout) fits(cells []string) bool {
	if len(cells) < l.width() {
		return !slices.Contains(l.columns[len(cells):], numbers)
	}
	return !slices.ContainsFunc(cells[l.width():], func(cell string) bool { return cell != "" })
}

// tally counts the numbers and the words that a line has in the columns of
// numbers. A cell such as 1O0 is neither.
func (l layout) tally(line text.Line) (found, stray int, fits bool) {
	cells := l.split(nil, line.Text)
	for i, cell := range cells[:min(len(cells), l.width())] {
		switch {
		case l.columns[i] != numbers, text.IsBlank(cell):
		case isNumber(cell):
			found++
		case !startsWithDigit(cell):
			stray++
		}
	}
	return found, stray, l.fits(cells)
}

// isData tells a row from a title, a header or a count of rows. It may yet have
// too few cells or too many.
func (l layout) isData(line text.Line) bool {
	found, stray, fits := l.tally(line)
	return stray == 0 && (found > 1 || found == 1 && fits)
}

var total = regexp.MustCompile(`(?i)^"?(total|sum|average|mean)"?[,;\t]`)

func (l layout) isFooter(line text.Line) bool {
	return total.MatchString(line.Text) ||
		!l.isData(line) && !startsWithDigit(strings.TrimSpace(line.Text)) && !slices.Contains(l.columns, words)
}

func startsWithDigit(s string) bool {
	s = strings.TrimLeft(s, `"+-−.`)
	return s != "" && '0' <= s[0] && s[0] <= '9'
}

// findLayout tries the separators on a sample of the lines, surest first.
func findLayout(lines []text.Line, decimal byte) (layout, bool) {
	sample := sampleLines(lines)
	for _, separator := range []byte("\t;|,") {
		l := layout{separator: separator}
		rows := l.numericRows(sample)
		if !l.separates(rows, sample) || separator == ',' && commasAreDecimal(sample, decimal) {
			continue
		}
		if aligned := (layout{separator: ' ', aligned: true}); separator == '\t' && !even(rows) && even(aligned.numericRows(sample)) {
			l = aligned
		}
		return l.withColumns(sample), true
	}
	l := layout{separator: ' '}
	rows := l.numericRows(sample)
	if len(rows) == 0 {
		return l, false
	}
	if fixed := findFixed(lines); fixed != nil {
		return layout{separator: ' ', aligned: true, fixed: fixed}.withColumns(sample), true
	}
	plain := l.withColumns(sample)
	if !slices.Contains(plain.columns, words) {
		return plain, true
	}
	aligned := layout{separator: ' ', aligned: true}
	if rows := aligned.numericRows(sample); even(rows) && aligned.separates(rows, sample) {
		return aligned.withColumns(sample), true
	}
	if l.findSpacedName(rows); l.spaced && !even(rows) {
		return l.withColumns(sample), true
	}
	return plain, true
}

// sampleLines spreads over the file, and passes over settings such as "KB: 25".
func sampleLines(lines []text.Line) []string {
	const most = 400
	var sample, settings []string
	for i := 0; i < len(lines); i += 1 + len(lines)/most {
		if line := lines[i].Text; isSetting(line) {
			settings = append(settings, line)
		} else {
			sample = append(sample, line)
		}
	}
	if !slices.ContainsFunc(sample, hasNumber) {
		return settings
	}
	return sample
}

func isSetting(line string) bool { return strings.Contains(line, ": ") || strings.Contains(line, "=") }

// hasNumber reports whether a line holds a number, whatever its separator.
func hasNumber(line string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\u00a0,;|\"", r) }), isNumber)
}

func (l layout) numericRows(sample []string) [][]string {
	var rows [][]string
	for _, line := range sample {
		if cells := l.split(nil, line); slices.ContainsFunc(cells, isNumber) {
			rows = append(rows, cells)
		}
	}
	return rows
}

// separates reports whether the layout cuts most lines of numbers, and leaves
// few cells that are several numbers.
func (l layout) separates(rows [][]string, sample []string) bool {
	var numeric, cut, lumped int
	for _, line := range sample {
		if hasNumber(line) {
			numeric++
		}
	}
	for _, cells := range rows {
		if len(cells) > 1 {
			cut++
		}
		if l.separator != ';' && slices.ContainsFunc(cells, l.isSeveralNumbers) {
			lumped++
		}
	}
	return cut > 0 && 2*cut >= numeric && 2*lumped < cut
}

func (l layout) isSeveralNumbers(cell string) bool {
	if l.separator == '\t' && isNumber(cell) {
		return false // its thousands are set apart
	}
	parts := strings.FieldsFunc(cell, func(r rune) bool { return r == ' ' || r == '\t' })
	return len(parts) > 1 && isNumber(parts[len(parts)-1]) && isNumber(parts[len(parts)-2])
}

// commasAreDecimal tells "Viking 545,5" from "Sand 2,545": in the second
// kind of file some comma, if only in the header, lies outside a number.
func commasAreDecimal(sample []string, decimal byte) bool {
	var inside, outside, spaced, fractions int
	for _, line := range sample {
		cells := text.Split(nil, line, ' ')
		for _, cell := range cells {
			_, isDecimal := text.Number(cell, ',')
			switch {
			case !strings.Contains(cell, ","):
			case !isDecimal || strings.HasSuffix(cell, ","):
				outside++
			default:
				inside++
				if len(cells) > 1 {
					spaced++
				}
				if strings.Contains(cell, ",00") || strings.HasPrefix(cell, "-0,") {
					fractions++
				}
			}
		}
	}
	return outside == 0 && (decimal == ',' || spaced == inside || fractions > 0)
}

// commonest returns the value that occurs most, and the later of equals, since
// titles come before data.
func commonest(rows [][]string, measure func([]string) int) (value, count int) {
	counts := map[int]int{}
	for _, cells := range rows {
		v := measure(cells)
		if counts[v]++; counts[v] >= count {
			value, count = v, counts[v]
		}
	}
	return value, count
}

func length(cells []string) int { return len(cells) }

// even reports whether the rows have one length, but perhaps for a title.
func even(rows [][]string) bool {
	if len(rows) > 2 {
		rows = rows[1:]
	}
	_, count := commonest(rows, length)
	return count > 0 && count == len(rows)
}

// findSpacedName finds where the one run of words lies among the numbers.
func (l *layout) findSpacedName(rows [][]string) {
	isWord := func(cell string) bool { return !isNumber(cell) }
	l.lead, _ = commonest(rows, func(cells []string) int { return slices.IndexFunc(cells, isWord) })
	l.trail, _ = commonest(rows, func(cells []string) int {
		backwards := slices.Clone(cells)
		slices.Reverse(backwards)
		return slices.IndexFunc(backwards, isWord)
	})
	l.spaced = l.lead >= 0 && l.trail >= 0 && l.lead+l.trail > 0
}

func (l layout) withColumns(sample []string) layout {
	rows := l.numericRows(sample)
	width, _ := commonest(rows, length)
	votes := make([]int, width)
	l.columns = make([]content, width)
	for _, cells := range rows {
		for i, cell := range cells[:min(len(cells), width)] {
			if isNumber(cell) {
				votes[i]++
			} else if !text.IsBlank(cell) {
				votes[i]--
			} else {
				continue
			}
			if l.columns[i] = numbers; votes[i] < 0 {
				l.columns[i] = words
			}
		}
	}
	return l
}
