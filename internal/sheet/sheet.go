// Package sheet reads text in rows and columns, as people, spreadsheets and
// interpretation programs save it. It finds the separator, the decimal mark and
// the header, and leaves the meaning of the columns to its callers.
package sheet

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/text"
)

// MaxColumns is the most columns, or curves, that a file may have.
const MaxColumns = 10_000

// A Sheet is the rows of a file and the text around them.
type Sheet struct {
	Columns []Column
	Rows    []text.Line
	Remarks []text.Line // titles and comments, without their marks
	Notes   []string    // guesses made in reading

	layout layout
}

// A Column holds one value a row.
type Column struct {
	Name, Unit string    // empty without a header
	Values     []float64 // NaN where the cell is blank or a word

	Numbers, Words int // how many cells are of each sort
	FirstWord      int // the row of the first word
}

// IsText reports whether the column holds names rather than numbers.
func (c *Column) IsText() bool { return c.Words > c.Numbers }

// Cell returns the text of a cell.
func (s *Sheet) Cell(row, column int) string {
	if cells := s.layout.split(nil, s.Rows[row].Text); column < len(cells) {
		return cells[column]
	}
	return ""
}

// Parse reads a sheet. The decimal mark is '.', ',' or 0 to have it found.
func Parse(content string, decimal byte) (*Sheet, error) {
	s := &Sheet{}
	lines := s.setAsideComments(content)
	var ok bool
	if s.layout, ok = findLayout(lines, decimal); !ok {
		return nil, errors.New("no rows of numbers were found")
	}
	if s.layout.width() > MaxColumns {
		return nil, fmt.Errorf("%d columns are more than the limit of %d", s.layout.width(), MaxColumns)
	}
	first := slices.IndexFunc(lines, s.layout.isData)
	if first < 0 {
		return nil, errors.New("no two rows have the same columns")
	}
	for _, line := range lines[:first] {
		s.remark(line)
	}
	s.sortRemarks()
	s.readHeader(lines[first].Number)
	if err := s.findRows(lines[first:], len(content)); err != nil {
		return nil, err
	}
	s.sortRemarks()
	if err := s.readValues(decimal); err != nil {
		return nil, err
	}
	return s, nil
}

// setAsideComments returns the lines that may be data.
func (s *Sheet) setAsideComments(content string) []text.Line {
	var lines []text.Line
	for line := range text.Lines(content, 1) {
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

func (s *Sheet) readValues(decimal byte) error {
	if decimal == 0 {
		var err error
		if decimal, err = s.findDecimal(); err != nil {
			return err
		}
	}
	for i := range s.Columns {
		s.Columns[i].Values = slices.Repeat([]float64{math.NaN()}, len(s.Rows))
	}
	var cells []string
	for row, line := range s.Rows {
		cells = s.layout.split(cells[:0], line.Text)
		for i, cell := range cells[:min(len(cells), len(s.Columns))] {
			column := &s.Columns[i]
			if value, ok := number(cell, decimal); ok {
				column.Values[row] = value
				column.Numbers++
			} else if !text.IsBlank(cell) {
				if column.Words++; column.Words == 1 {
					column.FirstWord = row
				}
			}
		}
	}
	return nil
}
