package seismic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/section"
	"invertty/tui/plot"
)

// binPanes show what lies in the cursor's bin.
type binPanes struct {
	plot, below plot.Plot
	tracks      bench.Tracks
	gathers     bench.Task[place, gather]
	rested      bench.Task[model.Bin, model.Bin]
	pairs       bench.Task[place, figure.Figure]
}

// A place is a bin of an input or of a stack.
type place struct {
	of  int
	bin model.Bin
}

var errHole = errors.New("there is no trace in this bin")

// restTime is longer than the gap between a held key's repeats.
const restTime = 80 * time.Millisecond

// restingBin returns the bin where the cursor last rested. A new bin redraws a
// whole pane, which a slow link could not carry for every step of a held key.
func (p *binPanes) restingBin(b *bench.Bench) model.Bin {
	bin := b.Cursor.Bin
	state := p.rested.Get(b, bin, func(ctx context.Context, _ *prepare.Project) (model.Bin, error) {
		select {
		case <-ctx.Done():
		case <-time.After(restTime):
		}
		return bin, ctx.Err()
	})
	if state.Has {
		return state.Value
	}
	return bin
}

// trace graphs the section's trace at the cursor, over as many of its times as fit.
func (p *binPanes) trace(b *bench.Bench, shown *section.Section) bench.Pane {
	values, axis := shown.TraceAt(p.restingBin(b))
	if values == nil { // the section may have left that bin behind
		values, axis = shown.TraceAt(b.Cursor.Bin)
	}
	if values == nil {
		return bench.Notice("Trace", errHole.Error())
	}
	return bench.Following(&p.plot, shown, func(c cells.Canvas) figure.Figure {
		times := shown.Times()
		if c.W > 0 {
			times = pageOf(times, b.Cursor.Time/bench.Ms, float64(c.W)*max(columnMs, axis.Step/bench.Ms))
		}
		f := figure.New("Trace", figure.Axis{Label: "time", Unit: "ms", Range: times}, figure.Axis{Label: "amplitude"})
		span := axis.Between(times.Min*bench.Ms, times.Max*bench.Ms)
		f.Panels[0].Series = []figure.Series{{X: bench.InMs(axis.Slice(span)).Times(), Y: values[span.From:span.To]}}
		// A point marks the cursor, as moving a line would redraw every row.
		if i := axis.Nearest(b.Cursor.Time); i >= span.From && i < span.To {
			f.Panels[0].Marks = []figure.Mark{{X: axis.At(i) / bench.Ms, Y: values[i], Colour: figure.Yellow}}
		}
		return f
	})
}

// columnMs is the most time that a column of the graph can take and still show each swing.
const columnMs = 4

// pageOf parts a range evenly into pages of at most a length, and returns the one with a value.
func pageOf(r figure.Range, value, most float64) figure.Range {
	if r.Len() <= most {
		return r
	}
	pages := math.Ceil(r.Len() / most)
	length := r.Len() / pages
	start := r.Min + length*max(0, min(pages-1, math.Floor((value-r.Min)/length)))
	return figure.Range{Min: start, Max: start + length}
}

// A gather is a bin's traces, on a regular axis of angle or offset.
type gather struct {
	name  string
	x     figure.Axis
	image figure.Image
}

func readGather(ctx context.Context, p *prepare.Project, at place) (gather, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return gather{}, err
	}
	volume, byOffset := in.Volumes[at.of], p.Session().Seismic[at.of].Gather == "offset"
	traces := slicer.TracesAt(volume, at.bin)
	if traces == nil {
		return gather{}, errHole
	}
	panel, err := slicer.Gather(volume, traces, byOffset, model.Span{To: volume.File.Axis.N})
	return gather{in.Survey.Name(at.bin), panel.X, *panel.Image}, err
}

// gather returns the gather at the cursor, and its amplitudes at the cursor's time.
func (p *binPanes) gather(b *bench.Bench, shown *section.Section, input int) []bench.Pane {
	at := place{input, p.restingBin(b)}
	state := p.gathers.Get(b, at, func(ctx context.Context, p *prepare.Project) (gather, error) { return readGather(ctx, p, at) })
	if !state.Has {
		return []bench.Pane{bench.Notice("Gather", state.Lack())}
	}
	g, now := state.Value, b.Cursor.Time/bench.Ms
	wiggles := shown.Paint(&g.image)
	picture := bench.Following(&p.plot, shown, func(c cells.Canvas) figure.Figure {
		f := figure.Figure{Title: "Gather · " + g.name, Y: figure.Time(), Panels: []figure.Panel{{X: g.x, Image: &g.image}}, Cursor: new(figure.AtY(now, ""))}
		if f.Y.Range = shown.Times(); wiggles {
			return section.Wiggled(f.Fitted(), c.W)
		}
		return f
	})
	picture.Mouse = func(m bench.Mouse) {
		if _, _, ms, ok := p.plot.Locate(m.At); ok && m.Wheel == 0 {
			b.Cursor.Time = g.image.Y.At(g.image.Y.Nearest(ms)) * bench.Ms
		}
	}
	amplitudes := figure.Series{X: g.image.X.Times(), Style: figure.Points}
	for _, x := range amplitudes.X {
		amplitudes.Y = append(amplitudes.Y, g.image.At(x, now))
	}
	f := figure.New(fmt.Sprintf("Amplitude at %.6g ms", now), g.x, figure.Axis{}, amplitudes)
	f.Panels[0].Series = append(f.Panels[0].Series, figure.Series{X: amplitudes.X, Y: make([]float64, len(amplitudes.X)), Style: figure.Dashed, Colour: figure.Grey})
	return []bench.Pane{picture.Sized(16, 3), bench.Picture(&p.below, f)}
}

// registration shows a stack in PP time beside the first stack, at the cursor.
func (p *binPanes) registration(b *bench.Bench, shown *section.Section, stack int) bench.Pane {
	const title = "In PP time"
	at := place{stack, p.restingBin(b)}
	state := p.pairs.Get(b, at, func(ctx context.Context, p *prepare.Project) (figure.Figure, error) {
		f := figure.Figure{Title: title, Y: figure.Time()}
		geometry, err := p.Geometry(ctx)
		if err != nil {
			return f, err
		}
		in, err := p.Inputs(ctx)
		if err != nil {
			return f, err
		}
		bin, ok := in.Survey.Index(at.bin)
		if !ok || stack >= len(in.Stacks) {
			return f, errHole
		}
		for i, s := range []int{0, stack} {
			read, err := geometry.Read(ctx, s, []int{bin})
			if err != nil {
				return f, err
			}
			f.Panels = append(f.Panels, figure.Wiggles(in.Stacks[s].Name, bench.InMs(in.Axis).Times(), figure.Nth(i), read.Float64(0)))
		}
		return f, nil
	})
	if !state.Has {
		return bench.Notice(title, state.Lack())
	}
	return p.tracks.Beside(b, state.Value, shown)
}
