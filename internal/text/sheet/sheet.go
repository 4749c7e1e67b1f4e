// Package sheet reads text in rows and columns, as people, spreadsheets and
// interpretation programs save it. It finds the separator, the decimal mark and
// the header, and leaves the meaning of the columns to its callers.
package sheet

import (
	"errors"
	"fmt"
	"math"
	"slices"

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

// Median returns the middle of a column's values, less its gaps. It is NaN if
// nothing else is left.
func Median(values []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(sorted) == 0 {
		return math.NaN()
	}
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}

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
	lines := s.setAsideComments(narrow(content))
	var ok bool
	if s.layout, ok = findLayout(lines, decimal); !ok {
		return nil, errors.New("no rows of plain numbers were found")
	}
	if s.layout.width() > MaxColumns {
		return nil, fmt.Errorf("%d columns are more than the limit of %d", s.layout.width(), MaxColumns)
	}
	if s.layout.fixed != nil {
		s.Notes = append(s.Notes, "some cells are blank, so values were put in columns by their place on the line")
	}
	first := s.firstRow(lines)
	if first < 0 {
		return nil, errors.New("no two rows have the same columns")
	}
	for _, line := range lines[:first] {
		s.remark(line)
	}
	s.sortRemarks()
	if err := s.readHeader(lines[first].Number); err != nil {
		return nil, err
	}
	if err := s.findRows(lines[first:], len(content)); err != nil {
		return nil, err
	}
	s.sortRemarks()
	if err := s.readValues(decimal); err != nil {
		return nil, err
	}
	return s, nil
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
	units := make([]cellUnits, len(s.Columns))
	for row, line := range s.Rows {
		cells = s.layout.split(cells[:0], line.Text)
		for i, cell := range cells[:min(len(cells), len(s.Columns))] {
			column := &s.Columns[i]
			if value, ok := number(cell, decimal); ok {
				column.Values[row] = value
				column.Numbers++
				units[i].see(line, s.withUnit(cells, i))
			} else if !text.IsBlank(cell) {
				if column.Words++; column.Words == 1 {
					column.FirstWord = row
				}
			}
		}
	}
	for i := range units {
		if err := units[i].applyTo(&s.Columns[i]); err != nil {
			return err
		}
	}
	return nil
}
