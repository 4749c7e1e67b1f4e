package bench

import (
	"context"
	"math"
	"slices"

	"invertty/model"
	"invertty/sessions/prepare"
)

// A Cursor is the place that the user is looking at.
type Cursor struct {
	Bin  model.Bin // within the survey's grid, though it may hold no trace
	Time float64   // s
	Well int       // in Session.Wells; it may be out of range

	start *Cursor // where it was first put, for as long as it may be put elsewhere
	grid  model.Grid
}

// Inputs returns the opened seismic, which is ready long before the rest of Prepared.
func (b *Bench) Inputs() State[*prepare.Inputs] {
	return b.inputs.Get(b, struct{}{}, func(ctx context.Context, p *prepare.Project) (*prepare.Inputs, error) { return p.Inputs(ctx) })
}

// PlaceCursor puts the cursor in the middle of a newly opened survey, and then
// at the first well that is tied, unless the user has moved it meanwhile.
func (b *Bench) PlaceCursor() {
	inputs, c := b.Inputs(), &b.Cursor
	if !inputs.Has {
		return
	}
	in := inputs.Value
	if c.grid != in.Grid {
		middle := in.Survey.Bins[len(in.Survey.Bins)/2]
		middle.Crossline = int32((int(in.Grid.First.Crossline) + int(in.Grid.Last.Crossline)) / 2)
		i, _ := in.Survey.Index(middle)
		*c = Cursor{Bin: in.Survey.Bins[min(i, len(in.Survey.Bins)-1)], Time: in.Axis.At((in.Window.From + in.Window.To) / 2), Well: c.Well, grid: in.Grid}
		c.start = new(*c)
	}
	if c.start == nil || c.start.Bin != c.Bin || c.start.Time != c.Time {
		c.start = nil
	} else if wells := b.Landmarks().Wells; len(wells) > 0 {
		c.start = nil
		b.visit(wells[0], true)
	}
}

// Landmarks are the wells and the horizons on a survey.
type Landmarks struct {
	Inputs   *prepare.Inputs
	Wells    []*prepare.TiedWell
	Horizons []model.Horizon
}

// Landmarks returns those that lie on the open survey. They are ready well
// before the rest of Prepared, which also says why any are missing.
func (b *Bench) Landmarks() Landmarks {
	state := b.landmarks.Get(b, struct{}{}, func(ctx context.Context, p *prepare.Project) (l Landmarks, err error) {
		if ties, err := p.Ties(ctx); err == nil {
			l.Wells = ties.Wells
		}
		if horizons, err := p.Horizons(ctx); err == nil {
			l.Horizons = horizons.All
		}
		l.Inputs, err = p.Inputs(ctx)
		return l, err
	})
	if inputs := b.Inputs(); !state.Has || !inputs.Has || state.Value.Inputs.Survey != inputs.Value.Survey {
		return Landmarks{}
	}
	return state.Value
}

// GoToWell makes one of the session's wells the cursor's, and moves there if it is tied.
func (b *Bench) GoToWell(index int) {
	b.Cursor.Well = index
	wells := b.Landmarks().Wells
	if i := slices.IndexFunc(wells, func(w *prepare.TiedWell) bool { return w.Index == index }); i >= 0 {
		b.visit(wells[i], false)
	}
}

// visit moves the cursor to a well. On a first visit, or from a time at which
// the well is not tied, it goes to the strongest event in the middle third of
// the tie, which is a landmark with logs all around it.
func (b *Bench) visit(w *prepare.TiedWell, first bool) {
	in, c := b.Landmarks().Inputs, &b.Cursor
	if tied := w.Tied.Intersect(in.Window); tied.Len() > 0 && (first || !tied.Has(in.Axis.Nearest(c.Time))) {
		c.Time = in.Axis.At((tied.From + tied.To) / 2)
		middle, strongest := w.Match.Axis.Between(in.Axis.At(tied.From+tied.Len()/3), in.Axis.At(tied.To-tied.Len()/3)), 0.0
		for i := middle.From; i < middle.To; i++ {
			if size := math.Abs(w.Match.Seismic[i]); size > strongest {
				c.Time, strongest = w.Match.Axis.At(i), size
			}
		}
	}
	c.Well, c.Bin = w.Index, in.Survey.Bins[w.BinAt(in.Axis.Nearest(c.Time))]
}
