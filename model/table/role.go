package table

import (
	"math"
	"regexp"
	"strings"
	"unicode"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
)

// A role is what a column holds.
type role string

const (
	md          role = "md"
	tvd         role = "tvd"
	tvdss       role = "tvdss"
	time        role = "time"
	inclination role = "inclination"
	azimuth     role = "azimuth"
	inline      role = "inline"
	crossline   role = "crossline"
	cdp         role = "cdp"
	east        role = "x"
	north       role = "y"
	velocity    role = "velocity"
	amplitude   role = "amplitude"
	name        role = "name"
	well        role = "well"

	// These are found by heading only.
	eastOffset       role = "dx"
	northOffset      role = "dy"
	vertical         role = "z" // a depth in a well, a time on a horizon
	intervalVelocity role = "interval velocity"
)

var settable = strings.Fields("md tvd tvdss time inclination azimuth inline crossline cdp x y velocity amplitude name well")

// headings match a heading that is squeezed to its letters and digits. A column
// takes the first role that fits, and a role the column that fits it first.
var headings = []struct {
	role    role
	pattern *regexp.Regexp
}{
	{well, whole(`well(bore)?(name|id|identifier)?|wlbname|borehole`)},
	{well, whole(`uwi|uwn|api`)},
	{name, whole(`(top|pick|marker|surface|formation|horizon|unit|zone|fm|strat|lsu)s?(top)?(name)?|name|welltops?`)},
	{tvdss, whole(`.*(tvdss|sstvd|tvdmsl|tvdsubsea|subseatvd|tvdsd|tvdsrd|depthsubsea|depthmsl).*|subsea(depth)?|zss|ss`)},
	{tvd, whole(`(depth|top)?tvd(r?kb|rt|df)?(depth)?|(true)?vert(ical)?depth`)},
	{md, whole(`(depth|top)?md(r?kb|b?rt|df)?(depth|top)?|meas(ured)?depth|ahd|dmea`)},
	{md, whole(`(top)?depth?(r?kb|top)?|top`)},
	{time, whole(`.*(twt|twoway|2way).*`)},
	{time, whole(`.*(owt|oneway|1way).*`)},
	{time, whole(`(travel|vertical)?times?(picked|corr(ected)?|srd|msl)?|t0?(corr)?|tnmo`)},
	{inclination, whole(`inc|incl|inclin(ation)?|dev|devi|deviation|hdev|drift|(hole|drift)angle`)},
	{azimuth, whole(`(azi?m?|azimuth)(gn|grid)|grid(azi?m?|azimuth)`)},
	{azimuth, whole(`(h?azi?m?|azimuth)(tn|true)?|true(azi?m?|azimuth)`)},
	{crossline, whole(`(cross|x)l(ine)?(no|nr|num|number|3d)?|crl|xln`)},
	{inline, whole(`(in|i)l(ine)?(no|nr|num|number|3d)?|iln`)},
	{east, whole(`(utm|cdp|map|world)?x(coord(inate)?|utm|pos)?|(utm)?easting|utme(ast)?`)},
	{north, whole(`(utm|cdp|map|world)?y(coord(inate)?|utm|pos)?|(utm)?northing|utmn(orth)?`)},
	{eastOffset, whole(`dx|xoff(set)?|ew|east(west|offset)?`)},
	{northOffset, whole(`dy|yoff(set)?|ns|north(south|offset)?`)},
	{cdp, whole(`(cdp|cmp)(no|nr|num|number|corr)?`)},
	{cdp, whole(`trace(no|nr|num|number)?|trc`)},
	{velocity, whole(`v(el(ocity)?)?(rms|nmo|stk|stack(ing)?)|(rms|nmo|stack(ing)?)v(el(ocity)?)?`)},
	{velocity, whole(`v|vel|velocity`)},
	{intervalVelocity, whole(`v(el(ocity)?)?int(erval)?|int(erval)?v(el(ocity)?)?`)},
	{amplitude, whole(`amp|ampl|amplitude|wavelet`)},
	{vertical, whole(`z(value)?|elev(ation)?`)},
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// squeeze leaves the letters and digits, in lower case.
func squeeze(s string) string { return strings.Join(words(s), "") }

func words(s string) []string {
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// label returns a heading squeezed and less its unit, and that unit, which may
// be in brackets or be its last word, as in TWT_ms.
func label(column sheet.Column) (heading, unitName string) {
	stem, unitName := column.Suffix()
	parts := words(stem)
	for _, part := range words(column.Unit) { // "Depth (m TVDSS)", "Time (ms, one-way)"
		if !unit.Known(column.Unit) && unit.Known(part) {
			unitName = part
		} else if qualifier.MatchString(part) {
			parts = append(parts, part)
		}
	}
	if unitName == "" {
		unitName = column.Unit
	}
	return strings.Join(parts, ""), unitName
}

var qualifier = whole(`md|tvd|tvdss|ss|msl|subsea|twt|owt|one|two|way|oneway|twoway|grid`)

var almostNumber = whole(`[-+(]?[\d.,]+ ?[-)°'"\pL]{1,4}`)

func (t *Table) findRoles() {
	t.columns = map[role]int{}
	taken := make([]bool, len(t.sheet.Columns))
	labels := make([]string, len(t.sheet.Columns))
	for i, column := range t.sheet.Columns {
		labels[i], _ = label(column)
	}
	for _, h := range headings {
		for i, column := range t.sheet.Columns {
			// Cells such as "1208 m" keep their role, so that the reader refuses them.
			suits := column.Numbers > 0 && !column.IsText() || column.Words > 0 && almostNumber.MatchString(t.sheet.Cell(column.FirstWord, i))
			if h.role == name || h.role == well {
				suits = column.Words > 0 || h.role == well && column.Numbers > 0
			}
			if taken[i] || !suits || !h.pattern.MatchString(labels[i]) {
				continue
			}
			taken[i] = true
			if _, found := t.columns[h.role]; !found {
				t.columns[h.role] = i
			}
		}
	}
}

var declaredNull = regexp.MustCompile(`(?:null|undefined|undef|no ?data|missing)(?: value)?[\s:=,;]+([-+\d.e]+)`)

// clearNulls turns nulls into NaN. A -999 among other negative values, such as
// depths below sea level, is left if it is in order with them.
func (t *Table) clearNulls() {
	declared := math.NaN()
	if parts := declaredNull.FindStringSubmatch(t.titles); parts != nil {
		if value, ok := text.Number(parts[1], '.'); ok && math.Abs(value) > 1 {
			declared = value
		}
	}
	for i := range t.sheet.Columns {
		column := &t.sheet.Columns[i]
		for row, v := range column.Values {
			usual := text.IsNull(v) || v == -99999 || v == -999999 || v == -999.99 || math.Abs(v) > 1e15
			inOrder := 0 < row && row+1 < len(column.Values) && (v-column.Values[row-1])*(column.Values[row+1]-v) > 0 && v > -1e5 && v < 0
			if v == declared || usual && !inOrder {
				column.Values[row] = math.NaN()
				column.Numbers--
			}
		}
	}
}
