package prepare

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions"
)

// A placement says where a well lies in the survey.
type placement struct {
	bin  int          // of a well that is read at one bin
	path welltie.Path // on the map, of a well that is followed; otherwise nil
}

// place finds a well on the survey, and says in f what it had to assume.
func (in *Inputs) place(f *Findings, w *Well, at sessions.Position) (placement, error) {
	byNumber := at.Inline != nil && !in.Survey.ByCDP || at.CDP != nil && in.Survey.ByCDP
	followed := w.deviated && in.Survey.Points != nil && len(in.Survey.Bins) > 1
	if followed && w.onMap && !byNumber {
		place := placement{path: w.Path}
		return place, in.checkPath(w, place)
	}
	if at == (sessions.Position{}) && w.onMap && len(in.Survey.Bins) > 1 {
		at.X, at.Y = &w.Path[0].X, &w.Path[0].Y
	}
	bin, err := in.locate(at)
	if err != nil {
		return placement{}, err
	}
	point, name := in.Survey.Point(bin), in.Survey.Name(in.Survey.Bins[bin])
	switch {
	case !w.deviated && !byNumber && at.X != nil && in.Survey.Points != nil:
		f.notef("%s is %.0f m from %s", w.Name, point.Distance(w.Path[0].Point), name)
	case !w.deviated:
	case followed && w.onMap && passes(w.Path, point, in.reach(bin)) && in.checkPath(w, placement{path: w.Path}) == nil:
		return placement{path: w.Path}, nil
	case followed && !w.onMap && !in.Grid.IsLine():
		place := placement{path: slices.Clone(w.Path)}
		for i := range place.path {
			place.path[i].X += point.X
			place.path[i].Y += point.Y
		}
		return place, in.checkPath(w, place)
	case len(in.Survey.Bins) > 1:
		f.notef("%s is deviated, but its path cannot be followed on this survey's map, so all of it is read at %s", w.Name, name)
	}
	return placement{bin: bin}, nil
}

// passes reports whether a path comes within reach of a point on the map.
func passes(path welltie.Path, p model.Point, reach float64) bool {
	const tries = 1000
	for k := range tries + 1 {
		if path.At(path[len(path)-1].MD*float64(k)/tries).Distance(p) <= reach {
			return true
		}
	}
	return false
}

// checkPath returns an error unless some of the logged hole is on the survey.
func (in *Inputs) checkPath(w *Well, place placement) error {
	const tries = 8
	top, base := w.Logs.MD[0], w.Logs.MD[len(w.Logs.MD)-1]
	nearest, least := model.Point{}, math.Inf(1)
	for k := range tries + 1 {
		p := place.path.At(top + (base-top)*float64(k)/tries).Point
		bin, distance := in.Survey.Nearest(p)
		if distance <= in.reach(bin) {
			return nil
		}
		if distance < least {
			nearest, least = p, distance
		}
	}
	_, err := in.locatePoint(nearest)
	return fmt.Errorf("its logged path at %w", err)
}

// courseOf returns a well's bin at each sample of the axis, and the samples
// from the first to the last at which it is on the survey.
func (in *Inputs) courseOf(place placement, td welltie.TimeDepth) (course, model.Span) {
	if place.path == nil {
		return slices.Repeat(course{place.bin}, in.Axis.N), model.Span{To: in.Axis.N}
	}
	points := make([]model.Point, in.Axis.N)
	for i := range points {
		points[i] = place.path.At(td.MDAt(in.Axis.At(i))).Point
	}
	// No point's nearest bin is further from the middle point than this.
	middle := points[len(points)/2]
	centre, radius := in.Survey.Nearest(middle)
	furthest := 0.0
	for _, p := range points {
		furthest = max(furthest, p.Distance(middle))
	}
	var bins []int
	near := model.Survey{}
	for bin, p := range in.Survey.Points {
		if bin == centre || p.Distance(middle) <= radius+2*furthest {
			bins, near.Bins, near.Points = append(bins, bin), append(near.Bins, in.Survey.Bins[bin]), append(near.Points, p)
		}
	}

	c, on, reach := make(course, len(points)), model.Span{From: len(points)}, in.reach(centre)
	for i, p := range points {
		k, distance := near.Nearest(p)
		if c[i] = bins[k]; distance <= reach {
			on = model.Span{From: min(on.From, i), To: i + 1}
		}
	}
	return c, on.Intersect(on)
}

// moved returns the course some rows and columns away, and whether the survey
// has all of those bins.
func (in *Inputs) moved(c course, rows, columns int) (course, bool) {
	moved := make(course, len(c))
	for i, bin := range c {
		b, ok := in.Survey.Bins[bin], false
		b.Inline += int32(rows) * in.Grid.Step.Inline
		b.Crossline += int32(columns) * in.Grid.Step.Crossline
		if moved[i], ok = in.Survey.Index(b); !ok {
			return nil, false
		}
	}
	return moved, true
}
