package background

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/model"
)

// A chart puts a survey's bins and a file's places on one plane: by line
// numbers where both have the same kind, and otherwise by X and Y.
type chart struct {
	survey *model.Survey
	byBin  bool
	grid   model.Grid
	cdps   bool   // the places have only CDP numbers
	extent extent // of the survey
}

// newChart chooses how places are matched to the survey, and refuses places
// that lie wholly elsewhere.
func newChart(survey *model.Survey, places []model.Place) (*chart, error) {
	if len(places) == 0 {
		return nil, errors.New("there are no picks")
	}
	all := func(is func(model.Place) bool) bool {
		return !slices.ContainsFunc(places, func(p model.Place) bool { return !is(p) })
	}
	byCDP := all(func(p model.Place) bool { return p.Bin.Inline == 0 })
	hasBins := all(func(p model.Place) bool { return p.HasBin }) && (byCDP || !survey.ByCDP)
	hasPoints := all(func(p model.Place) bool { return p.HasPoint }) && survey.Points != nil

	err := errors.New("its places cannot be matched to the seismic: both need inline and crossline, or both CDP, or both X and Y")
	for _, byBin := range []bool{true, false} {
		if byBin && !hasBins || !byBin && !hasPoints {
			continue
		}
		c := &chart{survey: survey, byBin: byBin, grid: survey.Grid(), cdps: byCDP, extent: nowhere}
		for i := range survey.Bins {
			c.extent = c.extent.with(c.bin(i))
		}
		if err = c.checkOverlap(places); err == nil {
			return c, nil
		}
	}
	return nil, err
}

// checkOverlap refuses places that are further from the survey than it is wide.
func (c *chart) checkOverlap(places []model.Place) error {
	covered := nowhere
	for _, p := range places {
		covered = covered.with(c.place(p))
	}
	reach, unit, first := 500.0, "m", fmt.Sprintf("X %.0f, Y %.0f", places[0].Point.X, places[0].Point.Y)
	if c.byBin {
		reach, unit, first = 20, "bins", (&model.Survey{ByCDP: c.cdps}).Name(places[0].Bin)
	}
	if gap := c.extent.gap(covered); gap > max(reach, c.extent.size()/4) {
		return fmt.Errorf("its places, the first at %s, lie %.0f %s outside the seismic, which starts at %s; check its columns and units",
			first, gap, unit, c.survey.Name(c.survey.Bins[0]))
	}
	return nil
}

// bin returns where the survey's bin i lies.
func (c *chart) bin(i int) model.Point {
	if c.byBin {
		return c.cell(c.survey.Bins[i])
	}
	return c.survey.Point(i)
}

func (c *chart) place(p model.Place) model.Point {
	if c.byBin {
		return c.cell(c.binOf(p))
	}
	return p.Point
}

// binOf returns a place's bin. On a single line that has inlines and
// crosslines, a CDP stands for the number that changes along it.
func (c *chart) binOf(p model.Place) model.Bin {
	switch first, last := c.grid.First, c.grid.Last; {
	case c.cdps && first.Inline == last.Inline:
		return model.Bin{Inline: first.Inline, Crossline: p.Bin.Crossline}
	case c.cdps && first.Crossline == last.Crossline:
		return model.Bin{Inline: p.Bin.Crossline, Crossline: first.Crossline}
	}
	return p.Bin
}

func (c *chart) cell(b model.Bin) model.Point {
	return model.Point{X: float64(b.Crossline) / float64(c.grid.Step.Crossline), Y: float64(b.Inline) / float64(c.grid.Step.Inline)}
}

// An extent is the rectangle around some points.
type extent struct{ low, high model.Point }

// nowhere is the extent of no points.
var nowhere = extent{model.Point{X: math.Inf(1), Y: math.Inf(1)}, model.Point{X: math.Inf(-1), Y: math.Inf(-1)}}

func extentOf(points []model.Point) extent {
	e := nowhere
	for _, p := range points {
		e = e.with(p)
	}
	return e
}

func (e extent) with(p model.Point) extent {
	return extent{
		model.Point{X: min(e.low.X, p.X), Y: min(e.low.Y, p.Y)},
		model.Point{X: max(e.high.X, p.X), Y: max(e.high.Y, p.Y)},
	}
}

func (e extent) union(f extent) extent { return e.with(f.low).with(f.high) }

func (e extent) grow(by float64) extent {
	return extent{model.Point{X: e.low.X - by, Y: e.low.Y - by}, model.Point{X: e.high.X + by, Y: e.high.Y + by}}
}

// nearest returns the point of the extent that is nearest to p.
func (e extent) nearest(p model.Point) model.Point {
	return model.Point{X: max(e.low.X, min(e.high.X, p.X)), Y: max(e.low.Y, min(e.high.Y, p.Y))}
}

// size returns the longer side.
func (e extent) size() float64 { return max(e.high.X-e.low.X, e.high.Y-e.low.Y) }

// gap returns the distance to f, which is 0 where they overlap.
func (e extent) gap(f extent) float64 {
	return math.Hypot(max(0, e.low.X-f.high.X, f.low.X-e.high.X), max(0, e.low.Y-f.high.Y, f.low.Y-e.high.Y))
}

// cells returns how many square cells of a side cover the extent each way.
func (e extent) cells(side float64) (columns, rows int) {
	return int((e.high.X-e.low.X)/side) + 1, int((e.high.Y-e.low.Y)/side) + 1
}
