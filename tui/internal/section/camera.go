package section

import (
	"fmt"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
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

// A ruler is one of a survey's two directions, with its zoom.
type ruler struct {
	slicer.Ruler
	zoom *bench.Zoom
}

func (r ruler) shown() figure.Range { return r.zoom.Within(slicer.Extent(r.Axis)) }

func (r ruler) axis() figure.Axis {
	axis := r.Scale()
	axis.Range = r.shown()
	return axis
}

// rulers returns the direction that runs across the screen, and the other.
func (c *Camera) rulers(survey *model.Survey) (along, other ruler) {
	along.zoom, other.zoom = &c.crosslines, &c.inlines
	if c.cut == crossline {
		along, other = other, along
	}
	along.Ruler, other.Ruler = slicer.Rulers(survey, c.grid, c.cut == crossline)
	return along, other
}

// aim suits the camera to a survey and its horizons, and keeps the cursor in sight.
func (c *Camera) aim(cursor bench.Cursor, survey *model.Survey, grid model.Grid, times figure.Range) {
	if grid != c.grid {
		*c = Camera{grid: grid, centreMs: cursor.Time / bench.Ms}
	}
	if grid.IsLine() {
		if c.cut = inline; slicer.IsCrossline(grid) {
			c.cut = crossline
		}
	}
	if cursor == c.followed {
		return
	}
	c.followed = cursor
	along, other := c.rulers(survey)
	for _, r := range []ruler{along, other} {
		r.zoom.Follow(slicer.Extent(r.Axis), r.Of(cursor.Bin))
	}
	now := cursor.Time / bench.Ms
	if !c.times.Within(times).Has(now) {
		c.centreMs = now
	}
	c.times.Follow(times, now)
}

// A plan says which bins a picture needs.
type plan struct {
	cut cut
	slicer.Plan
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
		return plan{timeSlice, slicer.Plan{Along: along.Thinned(mostOnSlice, along.shown()), Other: other.Thinned(mostOnSlice, other.shown())}}
	}
	return plan{c.cut, slicer.Plan{Along: along.Thinned(mostOnLine, along.shown()), Other: other.Only(other.Of(cursor))}}
}

// Place returns a bin as the status line gives it.
func Place(survey *model.Survey, b model.Bin) string {
	if survey.ByCDP {
		return fmt.Sprint("CDP ", b.Crossline)
	}
	return fmt.Sprintf("IL %d  XL %d", b.Inline, b.Crossline)
}
