// Package section shows any volume as an inline, a crossline, a time slice or a
// horizon slice, with the wells, the horizons and the cursor laid over it.
package section

import (
	"context"
	"fmt"
	"strings"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/plot"
)

// A Volume is something to cut through.
type Volume struct {
	Title string
	// Name and Unit are those of its values. Volumes that share them keep the
	// same colours when one follows another.
	Name, Unit string
	Signed     bool // it varies about 0
	Axis       model.Axis
	// Read returns a new trace on Axis for each of the survey's bins. A bin of
	// -1 is a hole, whose trace may hold anything.
	Read func(ctx context.Context, bins []int) (model.Traces, error)
}

// An Opener finds a volume, off the interface's goroutine.
type Opener func(ctx context.Context, p *prepare.Project) (Volume, error)

// A Section is one pane that shows volumes.
type Section struct {
	camera *Camera
	look   look
	task   bench.Task[request, *cutting]
	plot   plot.Plot
	slice  keptSlice

	noCursor bool

	// What the last pane showed, for its actions. Without a cutting they do nothing.
	shown *cutting
	moved struct{ along, other ruler }
}

// New returns a section that follows a camera.
func New(camera *Camera) *Section { return &Section{camera: camera, look: defaultLook()} }

type request struct {
	key  string
	plan plan
}

// A cutting is the traces that a plan asked for.
type cutting struct {
	Volume
	plan
	survey *model.Survey
	grid   model.Grid
	bins   []int
	traces model.Traces // NaN in holes
}

func read(ctx context.Context, p *prepare.Project, open Opener, plan plan) (*cutting, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	c := &cutting{plan: plan, survey: in.Survey, grid: in.Grid, bins: plan.Bins(in.Survey)}
	if c.Volume, err = open(ctx, p); err != nil {
		return nil, err
	}
	if c.traces, err = c.Read(ctx, c.bins); err != nil {
		return nil, err
	}
	slicer.MarkHoles(c.traces, c.bins)
	return c, nil
}

// Pane returns the pane that shows a volume. The key must name all that the
// volume depends on, other than the session.
func (s *Section) Pane(b *bench.Bench, key string, open Opener) bench.Pane {
	const title = "Section"
	s.shown, s.noCursor = nil, false
	inputs := b.Inputs()
	if !inputs.Has {
		return bench.Notice(title, inputs.Lack())
	}
	in, camera := inputs.Value, s.camera
	camera.aim(b.Cursor, in.Survey, in.Grid, slicer.Extent(bench.InMs(in.Volumes[0].File.Axis)))
	if camera.cut == horizonSlice && len(b.Session.Horizons) == 0 {
		camera.cut = timeSlice
	}
	plan := camera.plan(in.Survey, b.Cursor.Bin)
	state := s.task.Get(b, request{key, plan}, func(ctx context.Context, p *prepare.Project) (*cutting, error) {
		return read(ctx, p, open, plan)
	})
	if !state.Has {
		return bench.Notice(title, state.Lack())
	}
	if state.Value.cut != plan.cut || state.Value.grid != in.Grid {
		return bench.Notice(title, "working…")
	}
	s.shown = state.Value
	s.moved.along, s.moved.other = camera.rulers(in.Survey)
	f := s.figure(b)
	return bench.Pane{
		Size: bench.Size{Min: 10, Grow: 3}, Title: f.Title, Status: s.readOut(b, f, state.Busy), Figure: &f,
		Actions: s.cursorActions(b), Mouse: func(m bench.Mouse) { s.mouse(b, m) },
		Draw: func(c cells.Canvas, _ bool) { s.draw(c, &f, s.landmarks(b)) },
	}
}

// Traces returns the traces on the screen, NaN in holes, and their times. There
// are none before the first have been read.
func (s *Section) Traces() (model.Traces, model.Axis) {
	if s.shown == nil {
		return model.Traces{}, model.Axis{}
	}
	return s.shown.traces, s.shown.Axis
}

// TraceAt returns the trace on the screen that is nearest to a bin, or nil.
func (s *Section) TraceAt(bin model.Bin) ([]float64, model.Axis) {
	c := s.shown
	if c == nil {
		return nil, model.Axis{}
	}
	i := c.Along.Nearest(s.moved.along.Of(bin))*c.Other.N + c.Other.Nearest(s.moved.other.Of(bin))
	if c.bins[i] < 0 {
		return nil, c.Axis
	}
	return c.traces.Float64(i), c.Axis
}

// Line returns the survey's bins along the line on the screen, -1 in holes. A
// slice has none.
func (s *Section) Line() []int {
	if s.shown == nil || s.shown.cut.isSlice() {
		return nil
	}
	return s.shown.bins
}

// Times returns the times on the screen, in ms. They depend on the pane's size,
// so a pane that follows them should ask as it is drawn.
func (s *Section) Times() figure.Range {
	if s.shown == nil {
		return figure.Range{}
	}
	return s.camera.times.Within(s.times())
}

// Plot returns where the section is drawn.
func (s *Section) Plot() *plot.Plot { return &s.plot }

// Sliced implements bench.Timed.
func (s *Section) Sliced() bool { return s.camera.cut.isSlice() }

// HideCursor implements bench.Timed.
func (s *Section) HideCursor() { s.noCursor = true }

// landmarks returns those that go with the traces on the screen.
func (s *Section) landmarks(b *bench.Bench) bench.Landmarks {
	if l := b.Landmarks(); s.shown != nil && l.Inputs != nil && l.Inputs.Survey == s.shown.survey {
		return l
	}
	return bench.Landmarks{}
}

// times returns all the times that the volume has, in ms.
func (s *Section) times() figure.Range { return slicer.Extent(bench.InMs(s.shown.Axis)) }

func (s *Section) figure(b *bench.Bench) figure.Figure {
	c, along := s.shown, s.moved.along
	image := &figure.Image{Values: c.traces, X: c.Along.Axis, Y: bench.InMs(c.Axis), Waves: c.Signed}
	f := figure.Figure{Y: figure.Time(), Cursor: &figure.Mark{X: along.Of(b.Cursor.Bin), Y: b.Cursor.Time / bench.Ms}}
	f.Y.Range = s.camera.times.Within(s.times())
	where := fmt.Sprintf("%s %.0f", cutNames[c.cut], c.Other.Start)
	if c.cut.isSlice() {
		image.Values, where = s.sliced(b)
		image.Y, image.Waves = c.Other.Axis, false
		f.Y, f.Cursor.Y = s.moved.other.axis(), s.moved.other.Of(b.Cursor.Bin)
	} else if c.survey.ByCDP {
		where = ""
	}
	if c.Along.Step > along.Step || c.Other.Step > s.moved.other.Step {
		where += " (thinned; zoom in for all traces)"
	}
	if f.Title = c.Title; where != "" {
		f.Title += " · " + strings.TrimSpace(where)
	}
	image.Z, image.Map = figure.Axis{Label: c.Name, Unit: c.Unit}, s.look.colours(c.Signed)
	f.Panels = []figure.Panel{{X: along.axis(), Image: image}}
	return f
}

// draw finishes the figure, whose times depend on the room, and draws it.
func (s *Section) draw(c cells.Canvas, f *figure.Figure, l bench.Landmarks) {
	if camera := s.camera; !camera.cut.isSlice() && !camera.zoomed {
		// Five pixels to a period of 25 Hz, or two samples to a pixel if they are coarse.
		pixel, rows := max(8, 2*s.shown.Axis.Step/bench.Ms), max(1, c.H-2)
		if c.Depth > cells.NoColour && c.Glyphs != cells.ASCII {
			rows *= 2
		}
		camera.times.Show(pixel*float64(rows), camera.centreMs)
		f.Y.Range = camera.times.Within(s.times())
	}
	if s.noCursor {
		f.Cursor = nil
	}
	if !s.camera.bare {
		s.overlay(&f.Panels[0], l)
	}
	image := f.Panels[0].Image
	if image.Z.Range = s.colourRange(image); s.look.wiggles && !s.camera.cut.isSlice() {
		*f = Wiggled(*f, c.W)
	}
	s.plot.Draw(c, *f)
}

func (s *Section) readOut(b *bench.Bench, f figure.Figure, stale bool) string {
	c := s.shown
	value := figure.Number(f.Panels[0].Image.At(f.Cursor.X, f.Cursor.Y))
	if stale {
		value = "…"
	}
	return fmt.Sprintf("%s  %.6g ms  %s %s %s", Place(c.survey, b.Cursor.Bin), c.Axis.At(c.Axis.Nearest(b.Cursor.Time))/bench.Ms, c.Name, value, c.Unit)
}

// Wiggled returns a section's figure with as many wiggles as suit a width in cells.
func Wiggled(f figure.Figure, width int) figure.Figure {
	const cellsEach = 4
	return slicer.Wiggled(f, width/cellsEach)
}
