package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
)

// Numbers with their thousands set apart, by their decimal mark.
var (
	groupedPoint = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,' \x{a0}\x{202f}’]\d{3})+(\.\d*)?$`)
	groupedComma = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([.' \x{a0}\x{202f}’]\d{3})+(,\d+)?$`)
)

// number reads a cell that has the given decimal mark, and perhaps the other
// between its thousands and a unit after it.
func number(cell string, decimal byte) (float64, bool) {
	cell, _ = cutUnit(cell)
	if value, ok := text.Number(cell, decimal); ok {
		return value, !strings.HasSuffix(cell, ",")
	}
	if digits, negative := cutMinus(cell); negative {
		value, ok := number(digits, decimal)
		return -value, ok
	}
	grouped := groupedPoint
	if decimal == ',' {
		grouped = groupedComma
	}
	if len(cell) < len("1,000") || !grouped.MatchString(cell) {
		return 0, false
	}
	return text.Number(strings.Map(func(r rune) rune {
		if r != rune(decimal) && strings.ContainsRune(".,' \u00a0\u202f’", r) {
			return -1
		}
		return r
	}, cell), decimal)
}

// cutMinus takes off the signs that a spreadsheet's formats use: (88) and 88-.
func cutMinus(cell string) (digits string, negative bool) {
	digits, negative = strings.CutSuffix(cell, "-")
	if !negative && strings.HasPrefix(cell, "(") {
		digits, negative = strings.CutSuffix(cell[1:], ")")
	}
	return digits, negative && digits != "" && !strings.ContainsAny(digits, "-()")
}

func isNumber(cell string) bool {
	if _, ok := number(cell, '.'); ok {
		return true
	}
	_, ok := number(cell, ',')
	return ok
}

// A witness is the first cell of some sort.
type witness struct {
	line int
	cell string
}

func (w *witness) see(line text.Line, cell string) {
	if w.line == 0 {
		*w = witness{line.Number, cell}
	}
}

// findDecimal looks for cells that can be read with only one of the marks.
func (s *Sheet) findDecimal() (byte, error) {
	var point, comma, either, eitherPoint witness
	var cells []string
	for _, line := range s.Rows {
		if point.line > 0 && !strings.Contains(line.Text, ",") {
			continue
		}
		cells = s.layout.split(cells[:0], line.Text)
		for i, cell := range cells[:min(len(cells), s.layout.width())] {
			hasComma := strings.Contains(cell, ",")
			if s.layout.columns[i] == words || !hasComma && (point.line > 0 || !strings.Contains(cell, ".")) {
				continue
			}
			_, byPoint := number(cell, '.')
			_, byComma := number(cell, ',')
			switch {
			case byPoint && byComma && hasComma:
				either.see(line, cell)
			case byPoint && byComma:
				eitherPoint.see(line, cell)
			case byPoint && !byComma:
				point.see(line, cell)
			case byComma && !byPoint:
				comma.see(line, cell)
			}
		}
	}
	switch {
	case point.line > 0 && comma.line > 0:
		return 0, fmt.Errorf("line %d has a decimal point (%s) and line %d a decimal comma (%s): use one of them throughout",
			point.line, point.cell, comma.line, comma.cell)
	case comma.line > 0, either.line > 0 && point.line == 0 && s.layout.separator == ';':
		s.Notes = append(s.Notes, "commas in numbers were read as decimal marks")
		return ',', nil
	case either.line > 0 && point.line == 0:
		return 0, fmt.Errorf(`line %d: the comma in %s may mark decimals or thousands: set "decimal" to "comma" or "point"`, either.line, either.cell)
	case eitherPoint.line > 0 && point.line == 0 && s.layout.separator == ';' && !s.hasPlainThousands():
		// Semicolons come from the places that write 1.500 for fifteen hundred.
		return 0, fmt.Errorf(`line %d: the point in %s may mark decimals or thousands: set "decimal" to "point" or "comma"`, eitherPoint.line, eitherPoint.cell)
	case either.line > 0:
		s.Notes = append(s.Notes, fmt.Sprintf("commas in numbers, as in %s on line %d, were read as marks of thousands", either.cell, either.line))
	}
	return '.', nil
}

var plainThousands = regexp.MustCompile(`(^|;)[\s"]*-?\d{4,}[\s"]*(;|$)`)

// hasPlainThousands reports whether some number shows that thousands are not set apart.
func (s *Sheet) hasPlainThousands() bool {
	return slices.ContainsFunc(s.Rows, func(row text.Line) bool { return plainThousands.MatchString(row.Text) })
}
