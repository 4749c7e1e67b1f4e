package bench

import (
	"context"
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
	} else if wells := b.tiedWells(); len(wells) > 0 {
		c.start = nil
		b.visit(wells[0], true)
	}
}

// tiedWells returns the wells that lie on the open survey.
func (b *Bench) tiedWells() []*prepare.TiedWell {
	p, inputs := b.Prepared().Value, b.Inputs()
	if p.Ties == nil || !inputs.Has || p.Inputs.Survey != inputs.Value.Survey {
		return nil
	}
	return p.Ties.Wells
}

// GoToWell makes one of the session's wells the cursor's, and moves there if it is tied.
func (b *Bench) GoToWell(index int) {
	b.Cursor.Well = index
	wells := b.tiedWells()
	if i := slices.IndexFunc(wells, func(w *prepare.TiedWell) bool { return w.Index == index }); i >= 0 {
		b.visit(wells[i], false)
	}
}

// visit keeps the cursor's time if the well is tied there, unless told to centre it.
func (b *Bench) visit(w *prepare.TiedWell, centre bool) {
	in, c := b.Prepared().Value.Inputs, &b.Cursor
	sample := in.Axis.Nearest(c.Time)
	if tied := w.Tied.Intersect(in.Window); tied.Len() > 0 && (centre || !tied.Has(sample)) {
		sample = (tied.From + tied.To) / 2
		c.Time = in.Axis.At(sample)
	}
	c.Well, c.Bin = w.Index, in.Survey.Bins[w.BinAt(sample)]
}
