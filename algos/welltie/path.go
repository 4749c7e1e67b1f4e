package welltie

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"invertty/model"
)

// A Path is the course of a well, straight between its points and beyond the
// last. It has at least two points, the first at MD 0 or above.
type Path []model.PathPoint

// Vertical returns the path of a vertical well.
func Vertical(head model.Point) Path {
	return Path{{Point: head}, {MD: 1, TVD: 1, Point: head}}
}

// Through returns the path through known points, in any order. A point that
// repeats a depth is left out.
func Through(points []model.PathPoint) (Path, error) {
	// Exports round their depths, so a vertical hole may seem to outrun its length.
	const slack = 1 // m
	path := Path(slices.Clone(points))
	slices.SortStableFunc(path, func(a, b model.PathPoint) int { return cmp.Compare(a.MD, b.MD) })
	path = slices.CompactFunc(path, func(a, b model.PathPoint) bool { return a.MD == b.MD })
	if len(path) > 0 && path[0].MD > 0 {
		path = slices.Insert(path, 0, model.PathPoint{Point: path[0].Point})
	}
	if len(path) < 2 {
		return nil, fmt.Errorf("a path needs a point below the KB, and this has none")
	}
	for i, p := range path[1:] {
		if along, down := p.MD-path[i].MD, math.Abs(p.TVD-path[i].TVD); down > 1.01*along+slack {
			return nil, fmt.Errorf("from MD %.1f to %.1f m the vertical depth changes by %.1f m, more than the hole is long: check the columns and their units",
				path[i].MD, p.MD, down)
		}
	}
	return path, nil
}

// MinimumCurvature returns the path that joins the stations by circular arcs,
// from a well head where the hole is vertical.
func MinimumCurvature(stations []model.Station, head model.Point) (Path, error) {
	const (
		chord     = 10 // m: an arc is kept as chords no longer than this
		mostParts = 100
	)
	path := Path{{Point: head}}
	var from model.Station
	for _, to := range stations {
		length := to.MD - from.MD
		if length < 0 {
			return nil, fmt.Errorf("the station at MD %.1f m follows the one at %.1f m: depths must increase from the KB", to.MD, from.MD)
		}
		a, b := direction(from), direction(to)
		dogleg := 2 * math.Atan2(r3.Norm(r3.Sub(a, b)), r3.Norm(r3.Add(a, b)))
		if dogleg > 0.95*math.Pi {
			return nil, fmt.Errorf("the hole turns right round between MD %.1f and %.1f m: check the inclination and azimuth columns", from.MD, to.MD)
		}
		start, parts := path[len(path)-1], min(math.Ceil(length/chord), mostParts)
		for part := 1.0; part <= parts; part++ {
			move := r3.Scale(length, alongArc(a, b, dogleg, part/parts))
			path = append(path, model.PathPoint{
				MD:    from.MD + length*part/parts,
				TVD:   start.TVD + move.Z,
				Point: model.Point{X: start.X + move.X, Y: start.Y + move.Y},
			})
		}
		from = to
	}
	return Through(path)
}

// direction returns the unit vector along the hole: east, north and down.
func direction(s model.Station) r3.Vec {
	out, down := math.Sincos(s.Inclination)
	east, north := math.Sincos(s.Azimuth)
	return r3.Vec{X: out * east, Y: out * north, Z: down}
}

// alongArc returns the point a share u along the arc of unit length that
// turns by dogleg from direction a to direction b.
func alongArc(a, b r3.Vec, dogleg, u float64) r3.Vec {
	if dogleg < 1e-5 {
		return r3.Scale(u, a)
	}
	norm := dogleg * math.Sin(dogleg)
	return r3.Add(
		r3.Scale((math.Cos((1-u)*dogleg)-math.Cos(dogleg))/norm, a),
		r3.Scale((1-math.Cos(u*dogleg))/norm, b))
}

// At returns the point at a measured depth.
func (p Path) At(md float64) model.PathPoint {
	i := sort.Search(len(p)-2, func(i int) bool { return p[i+1].MD >= md })
	a, b := p[i], p[i+1]
	u := (md - a.MD) / (b.MD - a.MD)
	return model.PathPoint{
		MD:    md,
		TVD:   a.TVD + u*(b.TVD-a.TVD),
		Point: model.Point{X: a.X + u*(b.X-a.X), Y: a.Y + u*(b.Y-a.Y)},
	}
}

// md returns the measured depth at which the hole first reaches a vertical
// depth. Below a hole that ends level or rising, it carries on straight down.
func (p Path) md(tvd float64) float64 {
	for i, b := range p[1:] {
		if a := p[i]; b.TVD > a.TVD && (tvd <= b.TVD || i == len(p)-2) {
			return a.MD + (tvd-a.TVD)*(b.MD-a.MD)/(b.TVD-a.TVD)
		}
	}
	last := p[len(p)-1]
	return last.MD + tvd - last.TVD
}
