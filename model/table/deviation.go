package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/text/unit"
	"invertty/model"
)

// A Deviation is a well's path, by increasing measured depth. It has Stations
// if the table has angles, and otherwise Points.
type Deviation struct {
	Stations []model.Station
	Points   []model.PathPoint
	Relative bool         // Points are offsets from the well head, not on the map
	Head     *model.Point // nil if the table does not give it
}

// Deviation returns a well's deviation survey or path.
func (t *Table) Deviation() (Deviation, []string, error) {
	return read(t, (*view).oneWell, (*view).deviation)
}

// onMap is the least distance from the origin, in metres, at which the top of
// a well is taken to be in map coordinates rather than offsets.
const onMap = 2000

func (v *view) deviation() (Deviation, error) {
	v.zIs(tvdss)
	if columns := v.unnamed(); len(columns) == 4 && largest(v.column(columns[1])) > 360 {
		v.assume(east, north, tvdss, md) // an OpendTect track
	} else {
		v.assume(md, inclination, azimuth)
	}
	if !v.has(md, inclination, azimuth) && !v.has(md, tvd) && !v.has(md, tvdss) {
		return Deviation{}, v.lacks("measured depth with inclination and azimuth, or with vertical depth", `{"md": 1, "inclination": 2, "azimuth": 3}`)
	}
	if err := cmp.Or(v.require(md), v.checkNumbers(east, north, eastOffset, northOffset)); err != nil {
		return Deviation{}, err
	}
	size, err := v.wellUnit()
	if err != nil {
		return Deviation{}, err
	}
	v.sortBy(md)
	d := Deviation{Head: v.head(size)}
	if v.has(inclination, azimuth) {
		d.Stations, err = v.stations(size)
	} else {
		d.Points, d.Relative, err = v.points(size)
	}
	return d, err
}

func (v *view) mapUnit() float64 {
	return cmp.Or(v.statedUnit(unit.Length, mapRemark, east, north), 1)
}

// head returns the well head from the header, or from a row at the very top.
func (v *view) head(size float64) *model.Point {
	if x, y := v.remarked(eastRemark, 1), v.remarked(northRemark, 1); x != nil && y != nil {
		return &model.Point{X: *x, Y: *y}
	}
	top := model.Point{X: v.values(east)[0] * v.mapUnit(), Y: v.values(north)[0] * v.mapUnit()}
	if math.Abs(v.values(md)[0])*size < 1 && top.Distance(model.Point{}) > onMap {
		return &top
	}
	return nil
}

// angles returns a role's values in degrees.
func (v *view) angles(r role) []float64 {
	if _, unitName := label(v.sheet.Columns[v.roles[r]]); strings.HasPrefix(strings.ToLower(unitName), "rad") {
		return scale(v.values(r), 180/math.Pi)
	}
	return v.values(r)
}

func (v *view) stations(size float64) ([]model.Station, error) {
	if err := cmp.Or(v.require(inclination), v.checkNumbers(azimuth)); err != nil {
		return nil, err
	}
	depths, tilts, bearings := v.depths(md, size), v.angles(inclination), v.angles(azimuth)
	var stations []model.Station
	for i, depth := range depths {
		if tilts[i] == 0 && math.IsNaN(bearings[i]) {
			bearings[i] = 0 // a vertical hole has no azimuth
		}
		switch {
		case tilts[i] < 0 || tilts[i] > 150:
			return nil, fmt.Errorf(`line %d: an inclination of %g° is not between 0 and 150: check "columns"`, v.line(i), tilts[i])
		case !(math.Abs(bearings[i]) <= 360):
			return nil, fmt.Errorf(`line %d: the azimuth is missing, or not between -360 and 360°: mend it, or check "columns"`, v.line(i))
		case i > 0 && depth == depths[i-1] && math.Abs(tilts[i]-tilts[i-1]) > 1:
			return nil, fmt.Errorf(`lines %d and %d give different angles for one depth: remove one, or set columns.well if they are of different wells`, v.line(i-1), v.line(i))
		case i == 0 || depth > depths[i-1]:
			stations = append(stations, model.Station{MD: depth, Inclination: tilts[i] * math.Pi / 180, Azimuth: math.Mod(bearings[i]+360, 360) * math.Pi / 180})
		}
	}
	if heading, _ := label(v.sheet.Columns[v.roles[azimuth]]); strings.HasSuffix(heading, "tn") || strings.Contains(heading, "true") {
		v.note("%s is from true north, and is used as if from grid north", v.heading(azimuth))
	}
	return stations, nil
}

func (v *view) points(size float64) (points []model.PathPoint, relative bool, err error) {
	x, y, across := east, north, v.mapUnit()
	if !v.has(east, north) {
		x, y, across = eastOffset, northOffset, cmp.Or(v.statedUnit(unit.Length, mapRemark, eastOffset), size)
	}
	if !v.has(x, y) {
		v.note("the path has no X and Y: the well is taken to stay below its head")
	} else if err := v.require(x, y); err != nil {
		return nil, false, err
	}
	below, err := v.belowKB(size)
	if err != nil {
		return nil, false, err
	}
	depths, xs, ys := v.depths(md, size), v.values(x), v.values(y)
	for i, depth := range depths {
		p := model.PathPoint{MD: depth, TVD: below[i]}
		if v.has(x, y) {
			p.Point = model.Point{X: xs[i] * across, Y: ys[i] * across}
		}
		const rounding = 2 // m
		if i > 0 && math.Abs(below[i]-below[i-1]) > 1.01*(depth-depths[i-1])+rounding {
			return nil, false, fmt.Errorf(`from line %d to line %d the vertical depth changes by more than the measured depth: mend them, or check "columns"`, v.line(i-1), v.line(i))
		}
		if i == 0 || depth > depths[i-1] {
			points = append(points, p)
		}
	}
	return points, points[0].Distance(model.Point{}) < onMap, nil
}

// belowKB keeps the rows that have a vertical depth, and returns it from KB.
func (v *view) belowKB(size float64) ([]float64, error) {
	if v.has(tvd) && (v.isSet(tvd) || !v.isSet(tvdss)) {
		if err := v.require(tvd); err != nil {
			return nil, err
		}
		return v.depths(tvd, size), nil
	}
	if err := v.require(tvdss); err != nil {
		return nil, err
	}
	kb, below := v.kb(), v.depths(tvdss, size)
	if top := slices.Index(v.values(md), 0); kb == nil && top >= 0 {
		kb = new(-below[top])
	}
	if kb == nil {
		return nil, errors.New("the path's vertical depths are below sea level, and nothing gives the height of KB: set the well's kb_m")
	}
	for i := range below {
		below[i] += *kb
	}
	return below, nil
}
