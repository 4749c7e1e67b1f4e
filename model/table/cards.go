package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
)

var card = regexp.MustCompile(`(?i)^\s*\*?(handvel|vfunc)(?:[\s,;]|$)`)

// readCards reads velocities as processing systems write them: a line with
// HANDVEL or VFUNC and a place, then pairs of time and velocity. It returns one
// row for each pair, or nil if the content is not in that form.
func readCards(content string) (*sheet.Sheet, error) {
	if head := strings.ToUpper(content[:min(len(content), 1<<16)]); !strings.Contains(head, "HANDVEL") && !strings.Contains(head, "VFUNC") {
		return nil, nil
	}
	var d deck
	for line := range text.Lines(content, 1) {
		if err := d.read(line); err != nil {
			return nil, err
		}
	}
	if err := d.endFunction(); err != nil || d.Rows == nil {
		return nil, err
	}
	return &d.Sheet, nil
}

// A deck is the cards read so far.
type deck struct {
	sheet.Sheet
	start   int       // the line of the current function's card; 0 before the first
	place   []float64 // of the current function
	pending []float64 // a time that waits for its velocity
}

var placeHeadings = [][]string{1: {"cdp"}, 2: {"inline", "crossline"}, 4: {"inline", "crossline", "x", "y"}}

func (d *deck) read(line text.Line) error {
	cells := strings.FieldsFunc(line.Text, func(r rune) bool { return strings.ContainsRune(" \t,;", r) })
	isCard := card.MatchString(line.Text)
	if isCard {
		cells = cells[1:]
	}
	var values []float64
	for _, cell := range cells {
		value, ok := text.Number(cell, '.')
		switch {
		case !ok && len(values) == 0: // a title, a comment, or a card such as END
			d.Remarks = append(d.Remarks, line)
			return nil
		case !ok && d.start > 0:
			return fmt.Errorf("line %d: %s is not a number", line.Number, text.Quote(cell))
		}
		values = append(values, value)
	}
	if isCard && len(values) > 0 {
		return d.startFunction(line.Number, values)
	}
	if d.start == 0 {
		return nil
	}
	for _, value := range values {
		if d.pending = append(d.pending, value); len(d.pending) == 2 {
			d.Rows = append(d.Rows, text.Line{Number: line.Number})
			for i, v := range slices.Concat(d.place, d.pending) {
				d.Columns[i].Values = append(d.Columns[i].Values, v)
				d.Columns[i].Numbers++
			}
			d.pending = nil
		}
	}
	return nil
}

func (d *deck) startFunction(line int, place []float64) error {
	if err := d.endFunction(); err != nil {
		return err
	}
	if len(place) >= len(placeHeadings) || placeHeadings[len(place)] == nil || d.start > 0 && len(place) != len(d.place) {
		return fmt.Errorf("line %d has %d numbers after its keyword: expected a CDP, or an inline and a crossline, alike on every card", line, len(place))
	}
	if d.start == 0 {
		for _, heading := range slices.Concat(placeHeadings[len(place)], []string{"time", "vrms"}) {
			d.Columns = append(d.Columns, sheet.Column{Name: heading})
		}
	}
	d.start, d.place = line, place
	return nil
}

func (d *deck) endFunction() error {
	if len(d.pending) > 0 {
		return fmt.Errorf("the function that starts on line %d has a time without a velocity", d.start)
	}
	return nil
}
