package sheet

import (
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

// A fixedColumn is the cells that lie under one another.
type fixedColumn struct {
	span
	first  [3]int  // where its first cell starts, ends and has its decimal mark
	strays [3]bool // whether any other cell differs in that
}

func (p piece) edges() [3]int {
	mark := p.to
	if i := strings.IndexAny(p.text, ".,"); i >= 0 {
		mark = p.from + i
	}
	return [3]int{p.from, p.to, mark}
}

// add widens the column to take in a cell, and reports whether all still line up.
func (c *fixedColumn) add(p piece) bool {
	c.from, c.to = min(c.from, p.from), max(c.to, p.to)
	for i, edge := range p.edges() {
		c.strays[i] = c.strays[i] || edge != c.first[i] && !text.IsBlank(p.text)
	}
	return slices.Contains(c.strays[:], false)
}

// findFixed returns the columns of a table in which some cells are left blank, or
// nil. Only its place shows what a value is, so every row must bear them out: the
// cells of each column line up, and no two columns touch.
func findFixed(lines []text.Line) []span {
	var columns []fixedColumn
	var pieces []piece
	full, fewest, isPadded := "", MaxColumns, false
	rows := func(yield func(string) bool) {
		started := false
		for _, line := range lines {
			pieces = splitPadded(pieces[:0], line.Text)
			isRow := !isSetting(line.Text) && slices.ContainsFunc(pieces, func(p piece) bool { return isNumber(p.text) })
			if started = started || isRow && len(pieces) > 1; started && isRow && !yield(line.Text) {
				return
			}
		}
	}
	most := 0
	for row := range rows {
		if fewest = min(fewest, len(pieces)); len(pieces) > most {
			full, most = row, len(pieces)
		}
		isPadded = isPadded || strings.Contains(strings.TrimSpace(row), "  ")
	}
	if fewest >= most || !isPadded {
		return nil
	}
	var spans []span
	for _, p := range splitPadded(nil, full) {
		columns, spans = append(columns, fixedColumn{span: p.span, first: p.edges()}), append(spans, p.span)
	}
	for row := range rows {
		if strings.ContainsAny(row, "\t\"") || !place(pieces, spans, func(i int, p piece) bool { return columns[i].add(p) }) {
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
