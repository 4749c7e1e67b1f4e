// Package table reads checkshots, deviation surveys, tops, horizons, velocity
// picks and wavelets from text tables.
//
// Columns are found by their headings, or without a header by their values.
// Each reader returns notes on what it assumed, and Options overrides it all.
// Messages name the options by their keys in a session.
package table

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
	"invertty/model"
)

// Options says how to read a table. What it leaves empty is worked out.
type Options struct {
	Well    string // whose rows to take, where the file holds several wells
	Horizon string // likewise for horizons

	// Columns gives a heading, or a number from 1, for any of: md, tvd, tvdss,
	// time, inclination, azimuth, inline, crossline, cdp, x, y, velocity,
	// amplitude, name and well.
	Columns map[string]string

	DepthUnit, TimeUnit string
	OneWay              *bool
	Decimal             string // "point" or "comma"

	// What is known of the well from elsewhere.
	KB   *float64       // metres above the datum, to go between TVD and TVDSS
	Logs *model.Elastic // to check units, and one-way against two-way time
}

// A Table is a file that has been split into columns.
type Table struct {
	path    string
	options Options
	sheet   *sheet.Sheet
	notes   []string
	columns map[role]int // by the options or by heading
	titles  string       // the remarks above the data, in lower case
}

// Read reads a table. Its methods then take from it what the caller needs.
func Read(path string, options Options) (*Table, error) {
	content, notes, err := text.ReadData(path)
	if err != nil {
		return nil, err
	}
	t, err := parse(content, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	t.path, t.notes = path, append(notes, t.notes...)
	return t, nil
}

func parse(content string, options Options) (*Table, error) {
	decimal, ok := map[string]byte{"": 0, "point": '.', "comma": ','}[options.Decimal]
	switch {
	case !ok:
		return nil, fmt.Errorf(`"decimal" is %s: expected "point" or "comma"`, text.Quote(options.Decimal))
	case options.DepthUnit != "" && unit.Length(options.DepthUnit) == 0:
		return nil, fmt.Errorf(`"depth_unit" is %s: expected "m" or "ft"`, text.Quote(options.DepthUnit))
	case options.TimeUnit != "" && unit.Time(options.TimeUnit) == 0:
		return nil, fmt.Errorf(`"time_unit" is %s: expected "ms" or "s"`, text.Quote(options.TimeUnit))
	}
	s, err := readCards(content)
	if s == nil && err == nil {
		s, err = sheet.Parse(content, decimal)
	}
	if err != nil {
		return nil, err
	}
	t := &Table{options: options, sheet: s, notes: s.Notes}
	var titles []string
	for _, remark := range s.Remarks {
		if remark.Number < s.Rows[0].Number {
			titles = append(titles, strings.ToLower(remark.Text))
		}
	}
	t.titles = strings.Join(titles, "\n")
	t.clearNulls()
	t.findRoles()
	if err := t.applyColumns(); err != nil {
		return nil, err
	}
	return t, nil
}

// With returns the table for another well or horizon. Of the options, those
// that shaped the columns (Columns and Decimal) stay as they were.
func (t *Table) With(options Options) *Table {
	other := *t
	other.options = options
	other.options.Columns, other.options.Decimal = t.options.Columns, t.options.Decimal
	return &other
}

// applyColumns puts the user's columns in place of those found by heading.
func (t *Table) applyColumns() error {
	for _, key := range slices.Sorted(maps.Keys(t.options.Columns)) {
		wanted := t.options.Columns[key]
		if wanted == "" {
			continue
		}
		if !slices.Contains(settable, key) {
			return fmt.Errorf(`"columns" has no key %s: it takes %s`, text.Quote(key), strings.Join(settable, ", "))
		}
		column := t.findColumn(wanted)
		if column < 0 {
			return fmt.Errorf("columns.%s is %s, but the columns are %s", key, text.Quote(wanted), text.List(t.Headings()))
		}
		maps.DeleteFunc(t.columns, func(r role, c int) bool { return c == column && !t.isSet(r) })
		t.columns[role(key)] = column
	}
	return nil
}

func (t *Table) isSet(r role) bool { return t.options.Columns[string(r)] != "" }

func (t *Table) findColumn(wanted string) int {
	if number, err := strconv.Atoi(wanted); err == nil && 1 <= number && number <= len(t.sheet.Columns) {
		return number - 1
	}
	for i, column := range t.sheet.Columns {
		if column.Name != "" && squeeze(column.Name+column.Unit) == squeeze(wanted) {
			return i
		}
	}
	return slices.IndexFunc(t.sheet.Columns, func(c sheet.Column) bool { return c.Name != "" && squeeze(c.Name) == squeeze(wanted) })
}

// Headings returns each column's heading and unit, or its number from 1.
func (t *Table) Headings() []string {
	headings := make([]string, len(t.sheet.Columns))
	for i, column := range t.sheet.Columns {
		switch {
		case column.Name == "":
			headings[i] = strconv.Itoa(i + 1)
		case column.Unit == "":
			headings[i] = column.Name
		default:
			headings[i] = fmt.Sprintf("%s (%s)", column.Name, column.Unit)
		}
	}
	return headings
}

// Rows returns the number of rows of data.
func (t *Table) Rows() int { return len(t.sheet.Rows) }

// Notes returns what was assumed in splitting the file into columns. The notes
// of each reader start with these.
func (t *Table) Notes() []string { return slices.Clone(t.notes) }
