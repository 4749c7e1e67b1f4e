package section

import (
	"fmt"
	"math"

	"invertty/internal/figure"
	"invertty/model"
	"invertty/tui/internal/bench"
)

// A cut is a way through a volume.
type cut int

const (
	inline cut = iota
	crossline
	timeSlice
	horizonSlice
)

var cutNames = []string{"inline", "crossline", "time slice", "horizon slice"}

func (c cut) isSlice() bool { return c >= timeSlice }

// A Camera is the cut and the zoom. Sections that share one show the same part
// of the earth. The zero Camera is ready.
type Camera struct {
	cut     cut
	horizon int     // of a horizon slice, from the top
	belowMs float64 // how far below it
	bare    bool    // leave out wells and horizons

	inlines, crosslines, times bench.Zoom
	// Until the user zooms in time, as much is shown as the pixels can resolve,
	// around centreMs.
	zoomed   bool
	centreMs float64
	followed bench.Cursor
	grid     model.Grid
}

// A ruler is one of a survey's two directions.
type ruler struct {
	name string
	model.Axis
	zoom *bench.Zoom
	of   func(*model.Bin) *int32
}

func (r ruler) at(b model.Bin) float64 { return float64(*r.of(&b)) }

// put moves a bin to the line that is nearest to a position.
func (r ruler) put(b *model.Bin, position float64) { *r.of(b) = int32(r.At(r.Nearest(position))) }

func (r ruler) shown() figure.Range { return r.zoom.Within(extent(r.Axis)) }

func (r ruler) axis() figure.Axis { return figure.Axis{Label: r.name, Range: r.shown(), Whole: true} }

// extent returns what an axis's samples cover, with half a step at each end.
func extent(a model.Axis) figure.Range {
	return figure.Range{Min: a.Start - a.Step/2, Max: a.End() + a.Step/2}
}

// rulers returns the direction that runs across the screen, and the other.
func (c *Camera) rulers(survey *model.Survey) (along, other ruler) {
	lines := func(first, last, step int32) model.Axis {
		return model.Axis{Start: float64(first), Step: float64(step), N: (int(last)-int(first))/int(max(1, step)) + 1}
	}
	g := c.grid
	along = ruler{"XL", lines(g.First.Crossline, g.Last.Crossline, g.Step.Crossline), &c.crosslines, func(b *model.Bin) *int32 { return &b.Crossline }}
	other = ruler{"IL", lines(g.First.Inline, g.Last.Inline, g.Step.Inline), &c.inlines, func(b *model.Bin) *int32 { return &b.Inline }}
	if survey.ByCDP {
		along.name = "CDP"
	}
	if c.cut == crossline {
		return other, along
	}
	return along, other
}

// aim suits the camera to a survey and its horizons, and keeps the cursor in sight.
func (c *Camera) aim(cursor bench.Cursor, survey *model.Survey, grid model.Grid, times figure.Range) {
	if grid != c.grid {
		*c = Camera{grid: grid, centreMs: cursor.Time / bench.Ms}
	}
	if grid.IsLine() {
		if c.cut = inline; grid.First.Inline != grid.Last.Inline {
			c.cut = crossline
		}
	}
	if cursor == c.followed {
		return
	}
	c.followed = cursor
	along, other := c.rulers(survey)
	for _, r := range []ruler{along, other} {
		r.zoom.Follow(extent(r.Axis), r.at(cursor.Bin))
	}
	now := cursor.Time / bench.Ms
	if !c.times.Within(times).Has(now) {
		c.centreMs = now
	}
	c.times.Follow(times, now)
}

// A plan says which bins a picture needs: the nearest to each place of a grid.
type plan struct {
	cut          cut
	along, other model.Axis // other has one place for a line
}

// The most traces that are read for one picture. A longer line or a larger
// slice is thinned, and read afresh as the user zooms in.
const (
	mostOnLine  = 4096
	mostOnSlice = 112 // each way
)

func (c *Camera) plan(survey *model.Survey, cursor model.Bin) plan {
	along, other := c.rulers(survey)
	if c.cut.isSlice() {
		return plan{timeSlice, along.thinned(mostOnSlice), other.thinned(mostOnSlice)}
	}
	return plan{c.cut, along.thinned(mostOnLine), model.Axis{Start: other.at(cursor), Step: other.Step, N: 1}}
}

func (r ruler) thinned(most int) model.Axis {
	if r.N <= most {
		return r.Axis
	}
	first, last := r.Nearest(r.shown().Min), r.Nearest(r.shown().Max)
	stride := (last-first)/most + 1
	return model.Axis{Start: r.At(first), Step: r.Step * float64(stride), N: int(math.Round(float64(last-first)/float64(stride))) + 1}
}

// bins returns the survey's bin for each place, column by column, or -1 for a hole.
func (p plan) bins(survey *model.Survey) []int {
	bins, misses := make([]int, p.along.N*p.other.N), make([]float64, p.along.N*p.other.N)
	for i := range bins {
		bins[i], misses[i] = -1, math.Inf(1)
	}
	for bin, name := range survey.Bins {
		x, y := float64(name.Crossline), float64(name.Inline)
		if p.cut == crossline {
			x, y = y, x
		}
		x, y = p.along.Position(x), p.other.Position(y)
		column, row := math.Round(x), math.Round(y)
		if column < 0 || column >= float64(p.along.N) || row < 0 || row >= float64(p.other.N) {
			continue
		}
		if i, miss := int(column)*p.other.N+int(row), math.Abs(x-column)+math.Abs(y-row); miss < misses[i] {
			bins[i], misses[i] = bin, miss
		}
	}
	return bins
}

// Place returns a bin as the status line gives it.
func Place(survey *model.Survey, b model.Bin) string {
	if survey.ByCDP {
		return fmt.Sprint("CDP ", b.Crossline)
	}
	return fmt.Sprintf("IL %d  XL %d", b.Inline, b.Crossline)
}
