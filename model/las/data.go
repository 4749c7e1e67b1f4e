package las

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/model"
)

// columns collects the values of a data section.
type columns struct {
	separator byte
	values    [][]float64
	words     []words // by column
	commas    bool    // some number had a decimal comma
	fused     int     // the first line on which numbers ran together
}

// words counts the cells of a column that are not numbers.
type words struct {
	count, line int
	first       string
}

func (r *reader) readData(set dataSet) error {
	var opening []string
	for line := range set.data.lines() {
		if opening = append(opening, line.Text); len(opening) == 20 {
			break
		}
	}
	if len(opening) == 0 {
		return r.headerOnly(set.curves, fmt.Sprintf("the data section %s has no rows", text.Safe(set.data.label())))
	}
	c := &columns{separator: findSeparator(opening, len(set.curves), r.header["DLM"].value)}
	width, wrapped := r.rowWidth(c, opening, len(set.curves))
	if most := max(width, len(set.curves)); most > sheet.MaxColumns {
		return fmt.Errorf("%d curves are more than the limit of %d", most, sheet.MaxColumns)
	}
	if len(set.curves) > 2*width+10 {
		return fmt.Errorf("%d curves are defined, but the rows of %s have only %d values", len(set.curves), text.Safe(set.data.label()), width)
	}
	c.values, c.words = make([][]float64, width), make([]words, width)
	read := c.readRows
	if wrapped {
		read = c.readWrapped
	}
	if err := read(set.data); err != nil {
		return err
	}
	r.Curves = r.matchCurves(set, width)
	r.fillCurves(c)
	return nil
}

// findSeparator returns the separator that gives a value for each curve, or
// failing that the most numbers. Of equals it is the declared one.
func findSeparator(lines []string, curves int, declared string) byte {
	separators := []byte(" ,\t;")
	switch strings.ToUpper(declared) {
	case "COMMA":
		separators = []byte(", \t;")
	case "TAB":
		separators = []byte("\t ,;")
	}
	best, most := separators[0], 0
	for _, separator := range separators {
		score := 0
		for _, line := range lines {
			cells, numbers, lumps := text.Split(nil, line, separator), 0, 0
			for _, cell := range cells {
				if _, ok := text.EitherNumber(cell); ok {
					numbers++
				} else if lumped.MatchString(cell) {
					lumps++
				}
			}
			if score += numbers - lumps; len(cells) == curves && numbers > 0 && lumps == 0 {
				score += curves
			}
		}
		if score > most {
			best, most = separator, score
		}
	}
	return best
}

var (
	// lumped matches a cell that a wrong separator has left with another in it.
	lumped = regexp.MustCompile(`^[-+.\d]*[\s,;][-+.\d\s,;]*$`)
	// signed matches numbers that only a minus sign divides, as in 81.5-999.25.
	signed     = regexp.MustCompile(`^[-+]?\d*[.,]\d+([eE][-+]?\d+)?(-\d*[.,]?\d+([eE][-+]?\d+)?)+$`)
	signedPart = regexp.MustCompile(`[-+]?[\d.,]+([eE][-+]?\d+)?`)
	// fused matches two numbers that nothing divides, as in 7.020101130.188.
	fused = regexp.MustCompile(`^-?\d+\.\d{3,}\.\d+$`)
	// overflow matches what Fortran prints for two numbers that are too wide.
	overflow = regexp.MustCompile(`^\*{14,}$`)
)

// split returns the cells of a line. If they are fewer than wanted, it parts
// numbers that have outgrown their fixed widths.
func (c *columns) split(cells []string, line text.Line, wanted int) []string {
	cells = text.Split(cells[:0], line.Text, c.separator)
	if n := len(cells); n > 1 && n != wanted && cells[n-1] == "" {
		cells = cells[:n-1] // a separator ends the line
	}
	if len(cells) > wanted && strings.Contains(line.Text, "'") {
		return text.Split(cells[:0], strings.ReplaceAll(line.Text, "'", `"`), c.separator)
	}
	if len(cells) >= wanted {
		return cells
	}
	parted := make([]string, 0, len(cells)+1)
	for _, cell := range cells {
		switch {
		case strings.LastIndexByte(cell, '-') > 0 && signed.MatchString(cell):
			parted = append(parted, signedPart.FindAllString(cell, -1)...)
		case strings.Count(cell, ".") == 2 && fused.MatchString(cell), len(cells) == wanted-1 && overflow.MatchString(cell):
			parted = append(parted, cell, cell) // neither can be read
		default:
			parted = append(parted, cell)
			continue
		}
		if c.fused == 0 {
			c.fused = line.Number
		}
	}
	return parted
}

// rowWidth returns how many values a depth step has, and whether they are
// spread over several lines.
func (r *reader) rowWidth(c *columns, opening []string, curves int) (width int, wrapped bool) {
	counts := make([]int, len(opening))
	for i, line := range opening {
		counts[i] = len(c.split(nil, text.Line{Text: line}, curves))
	}
	declared := strings.HasPrefix(strings.ToUpper(r.header["WRAP"].value), "Y")
	switch {
	case curves > 0 && declared && counts[0] < curves:
		return curves, true
	case slices.Contains(counts, curves):
		return curves, false
	case curves > 0 && counts[0] == 1 && slices.Max(counts) > 1:
		r.note("the data are wrapped, though WRAP does not say so")
		return curves, true
	}
	return counts[0], false
}

func (c *columns) readRows(data section) error {
	var cells []string
	for line := range data.lines() {
		if cells = c.split(cells, line, len(c.values)); len(cells) != len(c.values) {
			if strings.Trim(line.Text, " \t,;") == "" {
				continue
			}
			return fmt.Errorf("line %d has %d values where %d are expected: mend the line, with the null for a missing value, or remove it",
				line.Number, len(cells), len(c.values))
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			c.add(0, cells, line.Number)
		}
	}
	if len(c.values[0]) == 0 {
		return fmt.Errorf("the data section %s has no rows", text.Safe(data.label()))
	}
	return nil
}

func (c *columns) add(first int, cells []string, line int) {
	for i, cell := range cells {
		value, ok := text.EitherNumber(cell)
		if !ok {
			value = math.NaN()
			if w := &c.words[first+i]; cell != "" {
				if w.count++; w.count == 1 {
					w.line, w.first = line, cell
				}
			}
		}
		c.commas = c.commas || ok && strings.IndexByte(cell, ',') >= 0
		c.values[first+i] = append(c.values[first+i], value)
	}
}

// matchCurves returns the curves of the columns, followed by any that have none.
func (r *reader) matchCurves(set dataSet, width int) []model.Curve {
	curves := slices.Clone(set.curves)
	if len(curves) == width {
		return curves
	}
	titles := strings.Fields(set.data.title[len(set.data.word()):])
	isTitle := func(c model.Curve) bool { return slices.Contains(titles, c.Name) }
	if len(titles) == width && (len(curves) == 0 || slices.ContainsFunc(curves[1:], isTitle)) {
		r.note("%d curves are defined for %d columns: the names on line %d say which is which", len(curves), width, set.data.line)
		return inOrderOf(titles, curves)
	}
	r.note("%d curves are defined for %d columns: they were paired from the left, so check that each curve has its own values", len(curves), width)
	return append(curves, make([]model.Curve, max(0, width-len(curves)))...)
}

// inOrderOf returns a curve for each title, and then the remaining curves.
func inOrderOf(titles []string, curves []model.Curve) []model.Curve {
	var ordered []model.Curve
	for i, title := range titles {
		at := slices.IndexFunc(curves, func(c model.Curve) bool { return strings.EqualFold(c.Name, title) })
		if i == 0 && len(curves) > 0 {
			at = 0 // the index is DEPT in one place and DEPTH in the other
		}
		if at < 0 {
			ordered = append(ordered, model.Curve{Name: title})
			continue
		}
		ordered = append(ordered, curves[at])
		curves = slices.Delete(curves, at, at+1)
	}
	return append(ordered, curves...)
}

func (r *reader) fillCurves(c *columns) {
	var absent []float64 // shared, so that a header cannot ask for memory
	if len(r.Curves) > len(c.values) {
		absent = slices.Repeat([]float64{math.NaN()}, len(c.values[0]))
	}
	for i := range r.Curves {
		if i >= len(c.values) {
			r.Curves[i].Values = absent
			continue
		}
		r.Curves[i].Values = c.values[i]
		if w := c.words[i]; w.count > 0 {
			r.noteWords(r.Curves[i].Name, w.count, w.line, w.first)
		}
	}
	if c.commas {
		r.note("commas in numbers were read as decimal marks")
	}
	if c.fused > 0 {
		r.note("numbers that run together were parted, from line %d", c.fused)
	}
}
