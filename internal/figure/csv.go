package figure

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"invertty/internal/text"
)

// A Column is one named run of a figure's numbers.
type Column struct {
	Name, Unit string
	Values     []float64 // NaN in gaps
}

// Table returns the figure's series as columns that share their rows. The
// first column is the time, or whatever else the series are functions of, and
// holds every value that any series has there. It returns nil for a figure
// whose series are not functions, such as a crossplot.
func (f Figure) Table() []Column {
	var index Column
	var columns []Column
	var places [][]float64
	for _, p := range f.Panels {
		along, across := p.X, f.Y
		if f.Y.Down {
			along, across = across, along
		}
		index.Name, index.Unit = along.Label, along.Unit
		for _, s := range p.Series {
			at, values := s.X[:s.Len()], s.Y[:s.Len()]
			if f.Y.Down {
				at, values = values, at
			}
			if !increasing(at) {
				return nil
			}
			for _, c := range s.columns(values, across) {
				columns, places = append(columns, c), append(places, at)
			}
			index.Values = append(index.Values, at...)
		}
	}
	if columns == nil {
		return nil
	}
	slices.Sort(index.Values)
	index.Values = slices.Compact(index.Values)
	for i := range columns {
		columns[i].Values = scatter(columns[i].Values, places[i], index.Values)
	}
	return append([]Column{index}, columns...)
}

// columns returns the values of a series: two columns for a band.
func (s Series) columns(values []float64, axis Axis) []Column {
	name := s.Name
	if name == "" {
		name = axis.Label
	}
	switch s.Style {
	case Band:
		return []Column{{name + " low", axis.Unit, values}, {name + " high", axis.Unit, s.Upper}}
	case Wiggle:
		values = slices.Clone(values)
		for i := range values {
			values[i] -= s.Base
		}
		return []Column{{name + " " + Number(s.Base), "scaled", values}}
	}
	return []Column{{name, axis.Unit, values}}
}

func increasing(values []float64) bool {
	for i, v := range values {
		if !finite(v) || i > 0 && v <= values[i-1] {
			return false
		}
	}
	return true
}

// scatter places values, which lie at some of the rows, on all of them.
func scatter(values, at, rows []float64) []float64 {
	placed := slices.Repeat([]float64{math.NaN()}, len(rows))
	for i := range min(len(values), len(at)) {
		row, _ := slices.BinarySearch(rows, at[i])
		placed[row] = values[i]
	}
	return placed
}

// WriteCSV writes the figure's numbers: an image as a column for each trace,
// series as their Table, or else a row for each point. Gaps are empty cells.
func (f Figure) WriteCSV(w io.Writer) error {
	columns := f.Table()
	if i := slices.IndexFunc(f.Panels, func(p Panel) bool { return p.Image != nil }); i >= 0 {
		columns = f.Panels[i].imageColumns(f.Y)
	}
	if columns == nil {
		return csv.NewWriter(w).WriteAll(f.points())
	}
	rows := make([][]string, 1+len(columns[0].Values))
	for _, c := range columns {
		rows[0] = append(rows[0], text.Cell(Axis{Label: c.Name, Unit: c.Unit}.Title()))
		for i, v := range c.Values {
			rows[1+i] = append(rows[1+i], cell(v))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (p Panel) imageColumns(y Axis) []Column {
	columns := []Column{{y.Label, y.Unit, p.Image.Y.Times()}}
	for i, x := range p.Image.X.Times() {
		columns = append(columns, Column{p.X.Label + " " + cell(x), p.Image.Z.Unit, p.Image.Values.Float64(i)})
	}
	return columns
}

func (f Figure) points() [][]string {
	rows := [][]string{{"series", "x", text.Cell(f.Y.Title())}}
	for _, p := range f.Panels {
		rows[0][1] = text.Cell(p.X.Title())
		for _, s := range p.Series {
			for i := range s.Len() {
				rows = append(rows, []string{text.Cell(s.Name), cell(s.X[i]), cell(s.Y[i])})
			}
		}
	}
	return rows
}

// cell keeps nine digits, which is all that a float32 sample has, and hides
// the rounding of times that were converted to ms.
func cell(v float64) string {
	if !finite(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', 9, 64)
}
