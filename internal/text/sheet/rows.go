package sheet

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
)

// narrow turns the full-width digits, signs and brackets of East Asian
// keyboards into plain ones.
func narrow(content string) string {
	if !strings.Contains(content, "\xef\xbc") {
		return content
	}
	return strings.Map(func(r rune) rune {
		if '０' <= r && r <= '９' || strings.ContainsRune("．－＋（）［］", r) {
			return r - '０' + '0'
		}
		return r
	}, content)
}

var openQuote = regexp.MustCompile(`(^|[,;\t])"[^"]*$`)

// records returns the lines, but joins those that a spreadsheet has broken
// within a quoted cell.
func records(content string) iter.Seq[text.Line] {
	const most = 4 // lines in a cell; a quote that stays open longer is text
	return func(yield func(text.Line) bool) {
		var held []text.Line
		for line := range text.Lines(content, 1) {
			odd := strings.Count(line.Text, `"`)%2 == 1
			switch held = append(held, line); {
			case len(held) > 1 && odd:
				for _, part := range held[1:] {
					held[0].Text += " " + part.Text
				}
				held = held[:1]
			case len(held) == 1 && odd && openQuote.MatchString(line.Text), 1 < len(held) && len(held) < most:
				continue
			}
			if slices.ContainsFunc(held, func(l text.Line) bool { return !yield(l) }) {
				return
			}
			held = held[:0]
		}
		for _, line := range held {
			if !yield(line) {
				return
			}
		}
	}
}

// setAsideComments returns the lines that may be data.
func (s *Sheet) setAsideComments(content string) []text.Line {
	var lines []text.Line
	for line := range records(content) {
		start := strings.TrimLeft(line.Text, " \t\"")
		switch {
		case strings.Trim(start, " \t\",;|=-_+:") == "": // an empty row or a ruler
		case strings.IndexByte("#!%~", start[0]) >= 0 && !strings.HasPrefix(start, "#N/A"), strings.HasPrefix(start, "//"):
			s.remark(line)
		case endsHeader(start):
			for _, above := range append(lines, line) {
				s.remark(above)
			}
			lines = nil
		default:
			lines = append(lines, line)
		}
	}
	return lines
}

func (s *Sheet) remark(line text.Line) {
	line.Text = strings.TrimLeft(line.Text, " #!%~/")
	if strings.Trim(line.Text, " \t\",;|=-_+:#*") != "" {
		s.Remarks = append(s.Remarks, line)
	}
}

func (s *Sheet) sortRemarks() {
	slices.SortFunc(s.Remarks, func(a, b text.Line) int { return a.Number - b.Number })
}

// firstRow returns where the data start, or -1. A line of both numbers and words
// just above them may be a setting, or a faulty row that must not pass for one.
func (s *Sheet) firstRow(lines []text.Line) int {
	first := slices.IndexFunc(lines, s.layout.isData)
	for ; first > 0; first-- {
		found, stray, fits := s.layout.tally(lines[first-1])
		if !fits || found == 0 {
			break
		}
		if found > stray {
			continue
		}
		if first > 1 {
			if above, headings, fits := s.layout.tally(lines[first-2]); fits && above == 0 && headings == found+stray {
				return first - 1
			}
		}
		s.Notes = append(s.Notes, fmt.Sprintf("line %d (%s) was taken for a title, not a row", lines[first-1].Number, text.Quote(lines[first-1].Text)))
		break
	}
	return first
}

// findRows keeps the lines that are rows, and refuses one whose cells could
// fall in the wrong columns.
func (s *Sheet) findRows(lines []text.Line, size int) error {
	last := len(lines) - 1
	for last > 0 && s.layout.isFooter(lines[last]) {
		last--
	}
	var cells []string
	var skipped []text.Line
	s.Rows = lines[:0]
	for i, line := range lines {
		cells = s.layout.split(cells[:0], line.Text)
		switch {
		case i > last, !slices.ContainsFunc(cells, isNumber), startsBlock(line.Text) && !s.layout.isData(line):
			skipped = append(skipped, line)
			s.remark(line)
		case !s.layout.fits(cells):
			return fmt.Errorf("line %d has %d values where the other rows have %d: mend the line, and put quotes round a name that holds the separator",
				line.Number, len(cells), s.layout.width())
		default:
			s.Rows = append(s.Rows, line)
		}
	}
	if len(s.Rows) == 0 || len(s.Rows)*len(s.Columns) > 4*size {
		return errors.New("most rows are far shorter than the header")
	}
	if len(skipped) > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("lines that are not data were skipped: %d, from line %d (%s)",
			len(skipped), skipped[0].Number, text.Quote(strings.TrimSpace(skipped[0].Text))))
	}
	return nil
}

// startsBlock reports whether a line may be the title of another well's rows.
func startsBlock(line string) bool {
	line = strings.TrimSpace(line)
	return len(line) > 4 && strings.EqualFold(line[:4], "well")
}
