// Package las reads well logs from LAS 1.2, 2.0 and 3.0 files and from CSV,
// writes LAS 2.0, and finds the elastic curves among a file's logs.
package las

import (
	"fmt"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
	"invertty/model"
)

// Read returns the logs in a LAS file, or in a table whose header names its
// curves. Nulls become NaN. Curves of one name become NAME:1, NAME:2 and so on.
func Read(path string) (*model.Logs, error) {
	content, notes, err := text.ReadData(path)
	if err != nil {
		return nil, err
	}
	logs, err := parse(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	logs.Notes = append(notes, logs.Notes...)
	return logs, nil
}

// A HeaderOnly is the error for a LAS file that has no rows.
type HeaderOnly struct {
	Logs  *model.Logs // what the header says; its curves have no values
	found string
}

func (h *HeaderOnly) Error() string { return h.found + ": the file is only a header, or is cut off" }

func (r *reader) headerOnly(curves []model.Curve, found string) error {
	if r.Curves = curves; len(curves) > 0 {
		r.nameCurves()
		r.readDatums()
	}
	return &HeaderOnly{&r.Logs, found}
}

// Sniff reports whether the text of a file is LAS rather than a table.
func Sniff(content string) bool { return isLAS(splitSections(content)) }

// isLAS is not misled by a table whose comments start with ~.
func isLAS(sections []section) bool {
	return slices.ContainsFunc(sections, func(s section) bool { return s.isHeader() || s.isDefinition() || s.is("ASCII") })
}

// A reader gathers the logs of one file.
type reader struct {
	model.Logs
	header     header
	unfinished bool // the last line has no end
}

func (r *reader) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func parse(content string) (*model.Logs, error) {
	r := &reader{unfinished: !strings.HasSuffix(content, "\n")}
	var err error
	if sections := splitSections(content); isLAS(sections) {
		err = r.readLAS(sections)
	} else {
		err = r.readCSV(content)
	}
	if err != nil {
		return nil, err
	}
	r.nameCurves()
	r.clearNulls()
	r.readDatums()
	return &r.Logs, nil
}

func (r *reader) readLAS(sections []section) error {
	r.header = readHeader(sections)
	r.Well = r.header.wellName()
	sets := dataSets(sections)
	if len(sets) == 0 {
		return r.headerOnly(definedCurves(sections), "no data section (~A) was found")
	}
	chosen := bestSet(sets)
	if len(sets) > 1 {
		var others []string
		for i, set := range sets {
			if i != chosen {
				others = append(others, set.data.label())
			}
		}
		r.note("read the data section %s; not read: %s", text.Safe(sets[chosen].data.label()), text.List(others))
	}
	if err := r.readData(sets[chosen]); err != nil {
		return err
	}
	r.checkIndex()
	return nil
}

func (r *reader) readCSV(content string) error {
	s, err := sheet.Parse(content, 0)
	if err != nil {
		return fmt.Errorf("neither LAS, which has sections that start with ~, nor a table of logs: %w", err)
	}
	if !slices.ContainsFunc(s.Columns, func(c sheet.Column) bool { return c.Name != "" }) {
		return fmt.Errorf("no header names the %d columns: add one above line %d, such as DEPTH (m), DT (us/ft), RHOB (g/cm3)",
			len(s.Columns), s.Rows[0].Number)
	}
	r.Notes = s.Notes
	for i, column := range s.Columns {
		if column.Name == "" && column.Numbers+column.Words == 0 {
			continue // a separator at the end of each row
		}
		if _, suffix := column.Suffix(); column.Unit == "" && unit.Time(suffix) == 0 { // DT_S is shear
			column.Unit = suffix
		}
		r.Curves = append(r.Curves, model.Curve{Name: column.Name, Unit: column.Unit, Values: column.Values})
		if wellColumn.MatchString(column.Name) {
			if err := r.readWellColumn(s, i); err != nil {
				return err
			}
		} else if column.Words > 0 {
			r.noteWords(column.Name, column.Words, s.Rows[column.FirstWord].Number, s.Cell(column.FirstWord, i))
		}
	}
	return nil
}

func (r *reader) readWellColumn(s *sheet.Sheet, column int) error {
	r.Well = s.Cell(0, column)
	for row, line := range s.Rows {
		if name := s.Cell(row, column); name != "" && !strings.EqualFold(name, r.Well) {
			return fmt.Errorf("line %d starts the logs of %s, after those of %s: give each well its own file",
				line.Number, text.Quote(name), text.Quote(r.Well))
		}
	}
	return nil
}

func (r *reader) noteWords(curve string, count, line int, first string) {
	r.note("%s: values that are not numbers were left out: %d, from line %d (%s)", text.Safe(curve), count, line, text.Quote(first))
}

// nameCurves gives each curve a name of its own.
func (r *reader) nameCurves() {
	total, seen := map[string]int{}, map[string]int{}
	for i := range r.Curves {
		if r.Curves[i].Name == "" {
			r.Curves[i].Name = "UNKNOWN"
		}
		total[strings.ToUpper(r.Curves[i].Name)]++
	}
	for i := range r.Curves {
		curve := &r.Curves[i]
		key := strings.ToUpper(curve.Name)
		if total[key] == 1 {
			continue
		}
		if seen[key]++; seen[key] == 1 {
			r.note("%d curves are named %[2]s: they are %[2]s:1 to %[2]s:%[1]d here", total[key], text.Safe(curve.Name))
		}
		curve.Name = fmt.Sprintf("%s:%d", curve.Name, seen[key])
	}
}
