package las

import (
	"cmp"
	"math"
	"regexp"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/unit"
	"invertty/model"
)

// An item is a header line: NAME.UNIT  value : description.
type item struct{ name, unit, value, description string }

var (
	// dottedName matches the names in "Cond..MS/M" and ".ILM .OHMM".
	dottedName = regexp.MustCompile(`^([^:.]*\.[^:.]*\.|[^:.]*\.)\.\pL|^(\.\w+\s*)\.`)
	// spacedColon is the colon before a description, as against one in 21:30.
	spacedColon = regexp.MustCompile(`\s:|:\s|:$`)
	wellLabel   = regexp.MustCompile(`(?i)^(well([ _]?name)?)?$`)
	wellColumn  = regexp.MustCompile(`(?i)^(well([ _]?name)?|uwi)$`)
)

// parseItem allows dots in the name only of a curve, which has no value that
// they could belong to.
func parseItem(line string, isCurve bool) item {
	line = strings.TrimSpace(line)
	var it item
	colon := strings.LastIndexByte(line, ':')
	if at := spacedColon.FindStringIndex(line); at != nil {
		colon = at[0] + strings.IndexByte(line[at[0]:], ':')
	}
	if colon >= 0 {
		line, it.description = line[:colon], strings.TrimSpace(line[colon+1:])
	}
	dot := strings.IndexByte(line, '.')
	if parts := dottedName.FindStringSubmatch(line); isCurve && parts != nil {
		dot = len(parts[1] + parts[2])
	}
	if dot < 0 {
		return item{name: strings.TrimSpace(line), value: it.description}
	}
	it.name, it.unit = strings.TrimSpace(strings.TrimPrefix(line[:dot], ".")), line[dot+1:]
	if end := strings.IndexAny(it.unit, " \t"); end >= 0 {
		it.unit, it.value = it.unit[:end], strings.TrimSpace(it.unit[end:])
	}
	if _, ok := text.Number(it.unit, '.'); ok && it.value == "" { // NULL.-999.25
		it.unit, it.value = "", it.unit
	}
	if n := len(it.unit); n > 1 && (it.unit[0] == '[' && it.unit[n-1] == ']' || it.unit[0] == '(' && it.unit[n-1] == ')') {
		it.unit = it.unit[1 : n-1]
	}
	return it
}

func readCurves(s section) []model.Curve {
	var curves []model.Curve
	for line := range s.lines() {
		if !strings.ContainsAny(line.Text, ".:") {
			continue // a ruler, or titles for the columns
		}
		it := parseItem(line.Text, true)
		if it.unit == "" && unit.Known(it.value) { // a space after the dot
			it.unit = it.value
		}
		curves = append(curves, model.Curve{Name: it.name, Unit: it.unit, Description: it.description})
	}
	return curves
}

// A header holds the first filled item of each name, in capitals.
type header map[string]item

func readHeader(sections []section) header {
	h := header{}
	for _, s := range sections {
		if !s.isHeader() {
			continue
		}
		for line := range s.lines() {
			it := parseItem(line.Text, false)
			if key := strings.ToUpper(it.name); h[key].value == "" {
				h[key] = it
			}
		}
	}
	return h
}

// number returns an item's value, which LAS 1.2 may put after the colon.
func (h header) number(name string) (float64, bool) {
	if value, ok := text.EitherNumber(h[name].value); ok {
		return value, true
	}
	return text.EitherNumber(h[name].description)
}

func (h header) wellName() string {
	well := h["WELL"]
	version, known := h.number("VERS")
	if !wellLabel.MatchString(well.description) && (known && version < 2 || well.value != "" && wellLabel.MatchString(well.value)) {
		return well.description
	}
	if wellLabel.MatchString(well.value) {
		return h["WN"].value
	}
	return well.value
}

// length returns the first of the named items that has a value, in metres.
// Programs write 0 or the null for a value that they lack. An item with no unit
// takes the one given.
func (r *reader) length(otherwise string, names ...string) (*float64, string) {
	null, _ := r.header.number("NULL")
	for _, name := range names {
		it := r.header[name]
		value, ok := r.header.number(name)
		if digits, suffix, spaced := strings.Cut(it.value, " "); !ok && spaced && unit.Length(suffix) > 0 {
			value, ok = text.EitherNumber(digits)
			it.unit = suffix
		}
		size := unit.Length(cmp.Or(it.unit, otherwise))
		if !ok || value == 0 || value == null || text.IsNull(value) || size == 0 || math.Abs(value) > 1e9 {
			continue
		}
		if it.unit == "" {
			r.note("%s in the header has no unit: taken as %g %s", name, value, text.Safe(otherwise))
		}
		return new(value * size), name
	}
	return nil, ""
}

// readDatums reads the elevations and the well head.
func (r *reader) readDatums() {
	depthUnit := r.header["STRT"].unit
	if i := depthCurve(r.Curves); i >= 0 {
		depthUnit = r.Curves[i].Unit
	}
	r.readKB(depthUnit)
	if r.WaterDepth, _ = r.length(depthUnit, "WD", "WDEP", "WDEPTH", "WATER_DEPTH", "WATERDEPTH", "WDMS"); r.WaterDepth != nil {
		*r.WaterDepth = math.Abs(*r.WaterDepth)
	} else if ground, name := r.length(depthUnit, "EGL", "GL", "GLEL", "ELGL", "GLE"); ground != nil && *ground < 0 {
		r.WaterDepth = new(-*ground)
		r.note("%s is below sea level: taken as a water depth of %.1f m", name, *r.WaterDepth)
	} else {
		r.Ground = ground
	}
	x, _ := r.length("m", "X", "XCOORD", "XWELL", "X_COORD", "XLOC", "EASTING", "SURFACE_X")
	y, _ := r.length("m", "Y", "YCOORD", "YWELL", "Y_COORD", "YLOC", "NORTHING", "SURFACE_Y")
	if x != nil && y != nil {
		r.Head = &model.Point{X: *x, Y: *y}
	}
}

// readKB finds the elevation of the point that depths are measured from.
func (r *reader) readKB(depthUnit string) {
	names := []string{"EREF", "EKB", "KB", "KBEL", "ELKB", "EDF", "DF", "ERT", "RTE"}
	switch strings.ToUpper(cmp.Or(r.header["LMF"].value, r.header["DREF"].value)) {
	case "DF", "DRILL FLOOR":
		names = append([]string{"EDF", "DF"}, names...)
	case "GL", "GROUND LEVEL":
		names = []string{"EREF", "EGL", "GL"}
	}
	if r.KB, _ = r.length(depthUnit, names...); r.KB != nil {
		return
	}
	// The height above the permanent datum will do if that datum's is known.
	above, _ := r.length(depthUnit, "APD", "APDAT")
	datum, _ := r.length(depthUnit, "EPD", "EPDAT")
	switch kind := strings.ToUpper(r.header["PDAT"].value); {
	case above != nil && datum != nil:
		r.KB = new(*above + *datum)
	case above != nil && (kind == "MSL" || strings.Contains(kind, "SEA LEVEL")):
		r.KB = above
	}
}

// checkIndex compares the first curve with what the header says of it.
func (r *reader) checkIndex() {
	index, stated := &r.Curves[0], r.header["STRT"].unit
	if start, _ := r.header.number("STRT"); start != index.Values[0] && !depthName.MatchString(mnemonic(index.Name)) {
		return // the header speaks of another data section
	}
	switch size := unit.Length(stated); {
	case size > 0 && index.Unit == "":
		index.Unit = stated
		r.note("%s has no unit: taken as %s, like STRT", text.Safe(index.Name), text.Safe(stated))
	case size > 0 && unit.Length(index.Unit) > 0 && unit.Length(index.Unit) != size:
		r.note("%s is in %s but STRT is in %s: the curve's unit is used; set units.depth if it is wrong",
			text.Safe(index.Name), text.Safe(index.Unit), text.Safe(stated))
	}
	stop, ok := r.header.number("STOP")
	if n := len(index.Values); ok && n > 1 && !text.IsNull(stop) {
		last := index.Values[n-1]
		if (stop-last)/(last-index.Values[n-2]) > 1.5 {
			r.CutOff = r.unfinished
			r.note("the data end at %g but STOP is %g: the file may be cut short", last, stop)
		}
	}
}
