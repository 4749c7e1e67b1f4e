package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
	"invertty/internal/text/wellname"
	"invertty/model"
)

var wellRemark = regexp.MustCompile(`(?i)^"?well(?:[ _]?name)?(?:\s*[:=]|\s)[\s,;"]*([^\t,;"]+)`)

// remarkedWell returns the name in a remark such as "WELL NAME: F-12".
func remarkedWell(remark string) string {
	parts := wellRemark.FindStringSubmatch(strings.TrimSpace(remark))
	if parts == nil || aboutWell.MatchString(parts[1]) {
		return ""
	}
	return strings.TrimSpace(parts[1])
}

// aboutWell matches what follows "well" in a remark that is not its name.
var aboutWell = regexp.MustCompile(`(?i):|^(name|head|trace|path|tops?|picks|data|datum|type|survey|deviation|checkshots?|markers?|logs?|md|depth)\b`)

// rowNames returns each row's cell in a column. A blank cell repeats the one
// above it.
func (t *Table) rowNames(column int) []string {
	names := make([]string, t.Rows())
	for row := range names {
		if names[row] = t.sheet.Cell(row, column); names[row] == "" && row > 0 {
			names[row] = names[row-1]
		}
	}
	return names
}

// rowWells returns each row's well, from a column or from the remarks above it.
func (t *Table) rowWells() []string {
	if column, ok := t.columns[well]; ok {
		return t.rowNames(column)
	}
	names := make([]string, t.Rows())
	current, remarks := "", t.sheet.Remarks
	for row, line := range t.sheet.Rows {
		for ; len(remarks) > 0 && remarks[0].Number < line.Number; remarks = remarks[1:] {
			current = cmp.Or(remarkedWell(remarks[0].Text), current)
		}
		names[row] = current
	}
	return names
}

// distinct returns each name once, in order of appearance.
func distinct(names []string) []string {
	var found []string
	seen := map[string]bool{"": true}
	for _, name := range names {
		if key := strings.ToUpper(name); !seen[key] {
			seen[key], found = true, append(found, name)
		}
	}
	return found
}

// Wells returns the wells that the table names.
func (t *Table) Wells() []string { return distinct(t.rowWells()) }

// keep narrows the view to the rows that have a name.
func (v *view) keep(names []string, name string) {
	v.rows = slices.DeleteFunc(v.rows, func(row int) bool { return !strings.EqualFold(names[row], name) })
}

// oneWell narrows the view to the well that the options name.
func (v *view) oneWell() error {
	names, wanted := v.rowWells(), v.options.Well
	wells := distinct(names)
	matches := wellname.Match(wanted, wells)
	switch {
	case len(wells) == 1 && wanted != "" && len(matches) == 0:
		v.note("the table names its well %s, not %s", text.Quote(wells[0]), text.Quote(wanted))
	case len(wells) <= 1:
	case len(matches) == 1:
		v.keep(names, matches[0])
		v.note("took the %d rows of %s, of %d wells", len(v.rows), text.Safe(matches[0]), len(wells))
	case len(matches) > 1:
		return fmt.Errorf(`%s could be any of %s: set "well"`, text.Quote(wanted), text.List(matches))
	case wanted == "":
		return fmt.Errorf(`the table holds %d wells: set "well" to one of %s`, len(wells), text.List(wells))
	default:
		return fmt.Errorf(`the table has no well %s: set "well" to one of %s%s`, text.Quote(wanted), text.List(wells), text.Suggest(wanted, wells))
	}
	return nil
}

// A length in a remark, as in "WELL DATUM (KB, from MSL): 54.9 (m)".
const remarkedLength = `[^:=\n\d]*[:= ][\s,;"]*(-?\d+(?:[.,]\d+)?)[ \t]*\(?(m|ft|feet|ftus)?\b`

var (
	kbRemark    = regexp.MustCompile(`(?m)^"?(?:well datum|well kb|r?kb|ekb|kelly bushing|datum elevation)\b` + remarkedLength)
	eastRemark  = regexp.MustCompile(`(?m)^"?(?:well ?head|surface) (?:x|ew|easting)\b` + remarkedLength)
	northRemark = regexp.MustCompile(`(?m)^"?(?:well ?head|surface) (?:y|ns|northing)\b` + remarkedLength)
)

// remarked returns a length from the header of a table of one well, in metres.
func (v *view) remarked(pattern *regexp.Regexp, otherwise float64) *float64 {
	parts := pattern.FindStringSubmatch(v.titles)
	if parts == nil || len(v.Wells()) > 1 {
		return nil
	}
	value, ok := text.EitherNumber(parts[1])
	if !ok || text.IsNull(value) {
		return nil
	}
	return new(value * cmp.Or(unit.Length(parts[2]), otherwise, 1))
}

// KB returns the height in metres of the well's depth datum, if the table gives
// it: in its header, or as the difference between its two vertical depths.
func (t *Table) KB() *float64 {
	v := t.view()
	if v.oneWell() != nil {
		return nil
	}
	v.zIs(tvdss)
	return v.ownKB()
}

func (v *view) ownKB() *float64 {
	if kb := v.remarked(kbRemark, v.depthUnit(md)); kb != nil {
		return kb
	}
	quiet := *v
	quiet.said = nil
	below, heights := quiet.depths(tvdss, 1), quiet.depths(tvd, 1)
	if !v.has(tvd) && len(v.rows) > 1 { // the top of a well is vertical
		heights = quiet.depths(md, 1)[:2]
	}
	for i := range heights {
		heights[i] -= below[i]
	}
	kb := sheet.Median(heights)
	agree := len(slices.DeleteFunc(slices.Clone(heights), func(h float64) bool { return !(math.Abs(h-kb) < 0.5) }))
	if 2*agree <= len(heights) {
		return nil
	}
	return new(math.Round(kb*1000) / 1000)
}

// kb returns the caller's KB, or else the table's.
func (v *view) kb() *float64 {
	if v.options.KB != nil {
		return v.options.KB
	}
	return v.ownKB()
}

// zIs gives a column headed Z the meaning that it has in this kind of table.
func (v *view) zIs(r role) {
	if v.has(vertical) && !v.has(r) {
		v.roles[r] = v.roles[vertical]
	}
}

// depths returns a depth in metres, positive downwards. The unit is the stated
// one, or else the one given.
func (v *view) depths(r role, otherwise float64) []float64 {
	values := v.values(r)
	// On land a well may lie mostly above sea level, so the sign of most values
	// says less than the way that they run.
	if first, last := extremes(v.values(md)); r == tvdss && first != last && !math.IsNaN(values[first]+values[last]) {
		if values[last] < values[first] {
			scale(values, -1)
			v.note("%s is negative downwards: its sign was changed", v.heading(r))
		}
	} else {
		values = v.downwards(r)
	}
	return scale(values, cmp.Or(v.depthUnit(r), otherwise))
}

// extremes returns where the magnitudes are least and greatest.
func extremes(values []float64) (least, greatest int) {
	for i, value := range values {
		if math.Abs(value) < math.Abs(values[least]) || math.IsNaN(values[least]) {
			least = i
		}
		if math.Abs(value) > math.Abs(values[greatest]) || math.IsNaN(values[greatest]) {
			greatest = i
		}
	}
	return least, greatest
}

// wellUnit returns the unit of measured depths. With none stated it is the
// metre, unless the well would then be far deeper than its logs or any well.
func (v *view) wellUnit() (float64, error) {
	if size := v.depthUnit(md); size > 0 {
		return size, nil
	}
	const longest = 12_500 // m
	depths := v.values(md)
	_, deepest := extremes(depths)
	bottom, logged := math.Abs(depths[deepest]), bottomOf(v.options.Logs)
	if bottom > longest || bottom > 2.5*logged {
		return 0, fmt.Errorf(`depths have no unit, and reach %g, which looks too deep for metres in this well: set "depth_unit" to "ft" or "m"`, bottom)
	}
	v.note(`depths have no unit: taken as metres; set "depth_unit" if they are feet`)
	return 1, nil
}

func bottomOf(logs *model.Elastic) float64 {
	if logs == nil || len(logs.MD) == 0 {
		return math.Inf(1)
	}
	return logs.MD[len(logs.MD)-1]
}

// sortBy puts the rows in order of a role's values, taken downwards.
func (v *view) sortBy(r role) {
	values, sign := v.sheet.Columns[v.roles[r]].Values, math.Copysign(1, sheet.Median(v.values(r)))
	slices.SortStableFunc(v.rows, func(a, b int) int { return cmp.Compare(sign*values[a], sign*values[b]) })
}
