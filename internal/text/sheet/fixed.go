package sheet

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"invertty/internal/text"
)

// A span is the characters of a line, from and up to, that a cell or a column takes.
type span struct{ from, to int }

// A piece is a filled cell of a line that is padded with spaces.
type piece struct {
	span
	text string
}

// splitPadded appends the pieces of a line. Two spaces end a piece, and so does
// one among numbers.
func splitPadded(pieces []piece, line string) []piece {
	for at := 0; ; {
		rest := strings.TrimLeft(line, " ")
		if rest == "" {
			return pieces
		}
		at += len(line) - len(rest)
		cell, _, _ := strings.Cut(rest, "  ")
		cell = strings.TrimRight(cell, " ")
		line = rest[len(cell):]
		parts := []string{cell}
		if strings.Contains(cell, " ") {
			if words := strings.Split(cell, " "); !slices.ContainsFunc(words, func(w string) bool { return !isNumber(w) }) {
				parts = words
			}
		}
		for _, part := range parts {
			end := at + utf8.RuneCountInString(part)
			pieces, at = append(pieces, piece{span{at, end}, part}), end+1
		}
		at--
	}
}

// edges returns where a cell starts, ends and has its decimal mark.
func (p piece) edges() [3]int {
	mark := p.to
	if i := strings.IndexAny(p.text, ".,"); i >= 0 {
		mark = p.from + i
	}
	return [3]int{p.from, p.to, mark}
}

// A fixedColumn is the cells that lie under one another.
type fixedColumn struct {
	span
	first  *[3]int // the edges of its first cell
	strays [3]bool // whether any other cell differs in each
}

// add widens the column to take in a cell, and reports whether all still line up.
func (c *fixedColumn) add(p piece) bool {
	c.from, c.to = min(c.from, p.from), max(c.to, p.to)
	if text.IsBlank(p.text) {
		return true
	}
	if c.first == nil {
		c.first = new(p.edges())
	}
	for i, edge := range p.edges() {
		c.strays[i] = c.strays[i] || edge != c.first[i]
	}
	return slices.Contains(c.strays[:], false)
}

// paddedRows returns the pieces of each line that holds a number.
func paddedRows(lines []text.Line) iter.Seq2[int, []piece] {
	return func(yield func(int, []piece) bool) {
		var pieces []piece
		started := false // a lone number above the rest counts the rows
		for i, line := range lines {
			pieces = splitPadded(pieces[:0], line.Text)
			isRow := !isSetting(line.Text) && slices.ContainsFunc(pieces, func(p piece) bool { return isNumber(p.text) })
			if started = started || isRow && len(pieces) > 1; started && isRow && !yield(i, pieces) {
				return
			}
		}
	}
}

// findFixed returns the columns of a table in which some cells are left blank, or
// nil. They are those of its header, or else of its fullest row.
func findFixed(lines []text.Line) []span {
	var fullest []piece
	first, fewest, isPadded := len(lines), MaxColumns, false
	for i, pieces := range paddedRows(lines) {
		if first, fewest = min(first, i), min(fewest, len(pieces)); len(pieces) > len(fullest) {
			fullest = slices.Clone(pieces)
		}
		isPadded = isPadded || strings.Contains(strings.TrimSpace(lines[i].Text), "  ")
	}
	if !isPadded {
		return nil
	}
	if header := paddedHeader(lines[:first]); len(header) > len(fullest) {
		if spans := columnsUnder(header, lines); spans != nil {
			return spans
		}
	}
	if fewest < len(fullest) {
		return columnsUnder(fullest, lines)
	}
	return nil
}

// paddedHeader returns the pieces of the last line, or of the one before a row of units.
func paddedHeader(above []text.Line) []piece {
	for _, line := range slices.Backward(above[max(0, len(above)-2):]) {
		if pieces := splitPadded(nil, line.Text); !slices.ContainsFunc(pieces, func(p piece) bool { return isUnit(p.text) }) {
			return pieces
		}
	}
	return nil
}

// columnsUnder returns a column for each piece of a pattern, or nil. Only its place
// shows what a value is, so every row must bear them out: the cells of each column
// line up, and no two columns touch.
func columnsUnder(pattern []piece, lines []text.Line) []span {
	columns, spans := make([]fixedColumn, len(pattern)), make([]span, len(pattern))
	for i, p := range pattern {
		columns[i].span, spans[i] = p.span, p.span
	}
	for row, pieces := range paddedRows(lines) {
		if strings.ContainsAny(lines[row].Text, "\t\"") || !place(pieces, spans, func(i int, p piece) bool { return columns[i].add(p) }) {
			return nil
		}
	}
	for i, c := range columns {
		if spans[i] = c.span; i > 0 && c.from <= spans[i-1].to {
			return nil
		}
	}
	return spans
}

// place gives each piece to the column that it overlaps. It reports whether each
// had one, and one of its own.
func place(pieces []piece, columns []span, put func(column int, p piece) bool) bool {
	i := 0
	for _, p := range pieces {
		for i < len(columns) && columns[i].to <= p.from {
			i++
		}
		if i == len(columns) || p.to <= columns[i].from || i+1 < len(columns) && p.to > columns[i+1].from || !put(i, p) {
			return false
		}
		i++
	}
	return true
}

// splitFixed appends a cell for each column, or the whole of a line that does not
// keep to them, such as a title.
func splitFixed(cells []string, line string, columns []span) []string {
	start := len(cells)
	cells = append(cells, make([]string, len(columns))...)
	if !place(splitPadded(nil, line), columns, func(i int, p piece) bool { cells[start+i] = p.text; return true }) {
		return append(cells[:start], line)
	}
	return cells
}
