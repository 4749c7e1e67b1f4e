package bench

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/tui/plot"
)

// A Zoom is the part of an axis that is shown. The zero Zoom shows all of it.
type Zoom struct{ shown figure.Range }

// Within returns the part that is shown of the whole.
func (z Zoom) Within(whole figure.Range) figure.Range {
	if !z.shown.Valid() || z.shown.Len() >= whole.Len() {
		return whole
	}
	start := max(whole.Min, min(z.shown.Min, whole.Max-z.shown.Len()))
	return figure.Range{Min: start, Max: start + z.shown.Len()}
}

// Show shows a length of the axis around a value.
func (z *Zoom) Show(length, centre float64) {
	z.shown = figure.Range{Min: centre - length/2, Max: centre + length/2}
}

// Scale multiplies the length shown, down to least, and keeps one value where
// it is on the screen.
func (z *Zoom) Scale(whole figure.Range, factor, fixed, least float64) {
	r := z.Within(whole)
	factor = max(factor, min(1, least/r.Len()))
	fixed = max(r.Min, min(r.Max, fixed))
	z.shown = figure.Range{Min: fixed - (fixed-r.Min)*factor, Max: fixed + (r.Max-fixed)*factor}
}

// Pan moves what is shown by a share of its length, and returns that distance.
func (z *Zoom) Pan(whole figure.Range, share float64) float64 {
	r := z.Within(whole)
	if r != whole {
		z.Show(r.Len(), (r.Min+r.Max)/2+share*r.Len())
	}
	return share * r.Len()
}

// Follow brings a value back to the middle once it has left the screen. Most
// moves of a cursor thus leave the picture as it is.
func (z *Zoom) Follow(whole figure.Range, v float64) {
	if r := z.Within(whole); !r.Has(v) && whole.Has(v) {
		z.Show(r.Len(), v)
	}
}

// Tracks shows figures whose vertical axis is time in ms, with the shared
// cursor, a read-out, zoom and the mouse. The zero Tracks is ready.
type Tracks struct {
	plot   plot.Plot
	zoom   Zoom
	opened bool
}

// Pane returns the pane that shows f.
func (t *Tracks) Pane(b *Bench, f figure.Figure) Pane {
	whole := f.Y.Range
	if !whole.Valid() {
		whole = f.Fitted().Y.Range
	}
	now := b.Cursor.Time / Ms
	t.zoom.Follow(whole, now)
	f.Y.Range, f.Cursor = t.zoom.Within(whole), new(figure.AtY(now, ""))

	moveTo := func(ms float64) { b.Cursor.Time = max(whole.Min, min(whole.Max, math.Round(ms))) * Ms }
	move := func(rows float64) func() {
		return func() {
			_, row := t.plot.Cell()
			moveTo(now + rows*max(1, row))
		}
	}
	const leastMs = 20
	pane := Picture(&t.plot, f)
	pane.Status = readOut(f, now)
	pane.Actions = []Action{
		{Keys: "up k", Name: "Move the cursor up", Hint: "move", Do: move(-1)},
		{Keys: "down j", Name: "Move the cursor down", Hint: "move", Do: move(1)},
		{Keys: "shift+up K pgup", Name: "Move far up", Do: move(-8)},
		{Keys: "shift+down J pgdown", Name: "Move far down", Do: move(8)},
		{Keys: "+ =", Name: "Zoom in", Hint: "zoom", Do: func() { t.zoom.Scale(whole, 1/math.Sqrt2, now, leastMs) }},
		{Keys: "-", Name: "Zoom out", Hint: "zoom", Do: func() { t.zoom.Scale(whole, math.Sqrt2, now, leastMs) }},
		{Keys: "0", Name: "Show everything", Do: func() { t.zoom = Zoom{} }},
	}
	pane.Mouse = func(m Mouse) {
		switch _, _, ms, ok := t.plot.Locate(m.At); {
		case ok && m.Wheel != 0:
			t.zoom.Scale(whole, math.Pow(1.25, float64(m.Wheel)), ms, leastMs)
			shown := t.zoom.Within(whole)
			moveTo(max(shown.Min+1, min(shown.Max-1, now)))
		case ok:
			moveTo(ms)
		}
	}
	return pane
}

// Wiggles is Pane for a figure of traces. It starts zoomed in on the cursor, far
// enough that a small screen shows each swing. Panels whose range is even
// about 0 share the scale of the largest swing on the screen.
func (t *Tracks) Wiggles(b *Bench, f figure.Figure) Pane {
	const firstMs = 240
	if !t.opened {
		t.zoom.Show(firstMs, b.Cursor.Time/Ms)
		t.opened = true
	}
	t.zoom.Follow(f.Y.Range, b.Cursor.Time/Ms)
	shown, peak := t.zoom.Within(f.Y.Range), 0.0
	isTrace := func(p figure.Panel) bool { return p.X.Range.Valid() && p.X.Range.Min == -p.X.Range.Max }
	for _, p := range f.Panels {
		for _, s := range p.Series {
			for i := range s.Len() {
				if isTrace(p) && shown.Has(s.Y[i]) && math.Abs(s.X[i]) > peak {
					peak = math.Abs(s.X[i])
				}
			}
		}
	}
	f.Panels = slices.Clone(f.Panels)
	for i, p := range f.Panels {
		if isTrace(p) && peak > 0 {
			f.Panels[i].X.Range = figure.Range{Min: -peak, Max: peak}
		}
	}
	return t.Pane(b, f)
}

// A Timed is a picture with time running down, which others line up with.
type Timed interface {
	Times() figure.Range // in ms
	Plot() *plot.Plot
	Sliced() bool // it shows one time, and has no time axis
	// HideCursor leaves the cursor out of the next frame. With a cursor in two
	// panes, each move would send all that lies between them.
	HideCursor()
}

// Beside is Pane for a figure that stands beside a section, and shows the same
// times. The view's own keys zoom both.
func (t *Tracks) Beside(b *Bench, f figure.Figure, section Timed) Pane {
	pane := t.Pane(b, f)
	pane.Actions = slices.DeleteFunc(pane.Actions, func(a Action) bool { return !strings.HasPrefix(a.Name, "Move") })
	pane.Focused = section.HideCursor
	pane.Draw = func(c cells.Canvas, focused bool) {
		if !focused && !section.Sliced() {
			pane.Figure.Cursor = nil
		}
		pane.Figure.Y.Range = section.Times()
		t.plot.DrawBeside(c, *pane.Figure, section.Plot())
	}
	return pane
}

// readOut gives the value of each line at a time.
func readOut(f figure.Figure, ms float64) string {
	parts := []string{fmt.Sprintf("%.6g %s", ms, f.Y.Unit)}
	for _, p := range f.Panels {
		label := p.X.Label + " "
		for _, s := range p.Series {
			n := s.Len()
			if s.Style > figure.Dashed || n == 0 || ms < s.Y[0] || ms > s.Y[n-1] {
				continue
			}
			i := min(sort.SearchFloat64s(s.Y[:n], ms), n-1)
			if i > 0 && ms-s.Y[i-1] < s.Y[i]-ms {
				i--
			}
			parts = append(parts, strings.TrimSpace(label+s.Name)+" "+figure.Number(s.X[i]))
			label = ""
		}
	}
	return strings.Join(parts, "  ")
}
