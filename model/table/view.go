package table

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
)

// A view is one reading of a table: some of its rows, and a role for each
// column that is used.
type view struct {
	*Table
	rows  []int
	roles map[role]int
	said  []string
}

// read runs a reader on the rows of one well or horizon, and names the file in
// its error.
func read[T any](t *Table, narrow func(*view) error, reader func(*view) (T, error)) (result T, notes []string, err error) {
	v := t.view()
	if narrow != nil {
		err = narrow(v)
	}
	if err == nil {
		result, err = reader(v)
	}
	if err != nil {
		var none T
		return none, nil, fmt.Errorf("%s: %w", t.path, err)
	}
	return result, v.said, nil
}

func (t *Table) view() *view {
	v := &view{Table: t, rows: make([]int, t.Rows()), roles: maps.Clone(t.columns), said: t.Notes()}
	for i := range v.rows {
		v.rows[i] = i
	}
	return v
}

func (v *view) note(format string, args ...any) {
	v.said = append(v.said, fmt.Sprintf(format, args...))
}

// has reports whether each of the roles has a column.
func (v *view) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { _, ok := v.roles[r]; return !ok })
}

// line returns the file's line number of row i of the view.
func (v *view) line(i int) int { return v.sheet.Rows[v.rows[i]].Number }

func (v *view) heading(r role) string {
	if name := v.sheet.Columns[v.roles[r]].Name; name != "" {
		return text.Safe(name)
	}
	return fmt.Sprintf("column %d", v.roles[r]+1)
}

// column returns a copy of a column's values in the view's rows.
func (v *view) column(index int) []float64 {
	values := make([]float64, len(v.rows))
	for i, row := range v.rows {
		values[i] = v.sheet.Columns[index].Values[row]
	}
	return values
}

// values returns the numbers of a role, which are all NaN if it has no column.
func (v *view) values(r role) []float64 {
	if !v.has(r) {
		return slices.Repeat([]float64{math.NaN()}, len(v.rows))
	}
	return v.column(v.roles[r])
}

// checkNumbers refuses a word in any of the roles' columns.
func (v *view) checkNumbers(roles ...role) error {
	for _, r := range roles {
		index, ok := v.roles[r]
		if !ok || v.sheet.Columns[index].Words == 0 {
			continue
		}
		for i, value := range v.column(index) {
			if !math.IsNaN(value) {
				continue
			}
			cell := v.sheet.Cell(v.rows[i], index)
			if _, isNull := text.EitherNumber(cell); !text.IsBlank(cell) && (!isNull || v.options.Decimal != "") {
				return fmt.Errorf("line %d: %s is %s, which is not a plain number", v.line(i), v.heading(r), text.Quote(cell))
			}
		}
	}
	return nil
}

// require keeps the rows that have a number for each role.
func (v *view) require(roles ...role) error {
	if err := v.checkNumbers(roles...); err != nil {
		return err
	}
	for _, r := range roles {
		values, before := v.sheet.Columns[v.roles[r]].Values, len(v.rows)
		if v.rows = slices.DeleteFunc(v.rows, func(row int) bool { return math.IsNaN(values[row]) }); len(v.rows) == 0 {
			return fmt.Errorf("%s has no values", v.heading(r))
		}
		if len(v.rows) < before {
			v.note("rows with no %s were left out: %d of %d", v.heading(r), before-len(v.rows), before)
		}
	}
	return nil
}

// unnamed returns the columns of numbers if none has a known heading.
func (v *view) unnamed() []int {
	var numeric []int
	for r := range v.roles {
		if r != well && r != name && !v.isSet(r) {
			return nil
		}
	}
	used := slices.Collect(maps.Values(v.roles))
	for i, column := range v.sheet.Columns {
		if column.Numbers > 0 && !column.IsText() && !slices.Contains(used, i) {
			numeric = append(numeric, i)
		}
	}
	return numeric
}

// assume gives the roles that lack a column to the unnamed ones, in order, if
// there are as many of those.
func (v *view) assume(roles ...role) bool {
	columns := v.unnamed()
	roles = slices.DeleteFunc(slices.Clone(roles), func(r role) bool { return v.has(r) })
	if len(columns) != len(roles) || len(roles) == 0 {
		return false
	}
	parts := make([]string, len(roles))
	for i, r := range roles {
		v.roles[r] = columns[i]
		parts[i] = fmt.Sprintf("%s as %s", v.heading(r), r)
	}
	v.note(`no known headings: took %s; set "columns" if that is wrong`, strings.Join(parts, ", "))
	return true
}

// lacks is the error for a table without the columns that a reader needs.
func (v *view) lacks(what, example string) error {
	return fmt.Errorf(`cannot tell which columns hold %s, among %s: set "columns", such as %s`, what, text.List(v.Headings()), example)
}

// Remarks that give a unit, such as "Unit in depth: ft" and "times in ms".
var (
	depthRemark = regexp.MustCompile(`\b(?:depths?|md|tvd)\b.*?[^\w/](m|ft|feet|met(?:er|re)s)(?:[^\w/]|$)`)
	timeRemark  = regexp.MustCompile(`\b(?:times?|twt|owt)\b.*?[^\w/](ms|s|msec|sec|seconds|milliseconds)(?:[^\w/]|$)`)
	mapRemark   = regexp.MustCompile(`\b(?:x and y|xy|dx dy|coordinates?)\b.*?[^\w/](m|ft|ftus|feet|met(?:er|re)s)(?:[^\w/]|$)`)
)

// statedUnit returns the size of the unit that the file gives for the first of
// the roles that has one, or 0.
func (v *view) statedUnit(size func(string) float64, remark *regexp.Regexp, roles ...role) float64 {
	for _, r := range roles {
		if index, ok := v.roles[r]; ok {
			if _, unitName := label(v.sheet.Columns[index]); size(unitName) > 0 {
				return size(unitName)
			}
		}
	}
	if parts := remark.FindStringSubmatch(v.titles); parts != nil {
		return size(parts[1])
	}
	return 0
}

// depthUnit returns the unit of a depth in metres, or 0 if nothing says.
func (v *view) depthUnit(r role) float64 {
	return cmp.Or(unit.Length(v.options.DepthUnit), v.statedUnit(unit.Length, depthRemark, r, md, tvd, tvdss))
}

// timeUnit returns the unit of time in seconds, or 0 if nothing says.
func (v *view) timeUnit() float64 {
	return cmp.Or(unit.Time(v.options.TimeUnit), v.statedUnit(unit.Time, timeRemark, time))
}

var (
	oneWay = regexp.MustCompile(`owt|(one|1)[-_ ]?way`)
	twoWay = regexp.MustCompile(`twt|(two|2)[-_ ]?way`)
)

// ways returns 2 for one-way times, 1 for two-way times, or 0 if nothing says.
func (v *view) ways() float64 {
	if v.options.OneWay != nil {
		if *v.options.OneWay {
			return 2
		}
		return 1
	}
	column := v.sheet.Columns[v.roles[time]]
	for _, said := range []string{strings.ToLower(column.Name + " " + column.Unit), v.titles} {
		switch one, two := oneWay.MatchString(said), twoWay.MatchString(said); {
		case one && !two:
			return 2
		case two && !one:
			return 1
		}
	}
	return 0
}

// downwards returns a role's values, with their signs changed if most are negative.
func (v *view) downwards(r role) []float64 {
	values := v.values(r)
	if sheet.Median(values) < 0 {
		scale(values, -1)
		v.note("%s is negative downwards: its sign was changed", v.heading(r))
	}
	return values
}

// seismicTimes returns two-way times in seconds. With no unit, they are in ms
// if they pass the length of any record.
func (v *view) seismicTimes() ([]float64, error) {
	const longestRecord = 20 // s
	times, size := v.downwards(time), v.timeUnit()
	if size == 0 {
		unitName := "s"
		if slices.Max(times) > longestRecord {
			unitName = "ms"
		}
		size = unit.Time(unitName)
		v.note(`times have no unit: taken as %s, by their size; set "time_unit" if that is wrong`, unitName)
	}
	if middle := sheet.Median(times); middle*size > 3*longestRecord || 0 < middle && middle*size < 0.005 {
		return nil, fmt.Errorf(`the times come to about %.3g s: set "time_unit"`, middle*size)
	}
	if v.ways() == 2 {
		size *= 2
		v.note("one-way times were doubled")
	}
	return scale(times, size), nil
}

func scale(values []float64, factor float64) []float64 {
	for i := range values {
		values[i] = values[i]*factor + 0 // turns -0 into 0
	}
	return values
}
