package section

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"invertty/internal/figure/slicer"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

const (
	gainStep   = 3 // dB
	leastLines = 4 // that zooming in leaves on the screen
	leastTimes = 8 // samples
)

// cursorActions work while the picture has the focus.
func (s *Section) cursorActions(b *bench.Bench) []bench.Action {
	move := func(right, down float64) func() { return func() { s.move(b, right, down) } }
	return []bench.Action{
		{Keys: "left h", Name: "Move the cursor left", Hint: "move", Do: move(-1, 0)},
		{Keys: "right l", Name: "Move the cursor right", Hint: "move", Do: move(1, 0)},
		{Keys: "up k", Name: "Move the cursor up", Hint: "move", Do: move(0, -1)},
		{Keys: "down j", Name: "Move the cursor down", Hint: "move", Do: move(0, 1)},
		{Keys: "shift+left H", Name: "Pan left", Do: func() { s.pan(b, -1, 0) }},
		{Keys: "shift+right L", Name: "Pan right", Do: func() { s.pan(b, 1, 0) }},
		{Keys: "shift+up K pgup", Name: "Pan up", Do: func() { s.pan(b, 0, -1) }},
		{Keys: "shift+down J pgdown", Name: "Pan down", Do: func() { s.pan(b, 0, 1) }},
	}
}

// Actions returns what can be done to the section from anywhere in its view.
// Call it after Pane.
func (s *Section) Actions(b *bench.Bench) []bench.Action {
	camera, look := s.camera, &s.look
	cutTo := func(keys, name, hint string, c cut) bench.Action {
		return bench.Action{Keys: keys, Name: name, Hint: hint, Do: func() { camera.cut = c }}.Unless(camera.grid.IsLine(), "the seismic is one line")
	}
	turn := func(keys, name, hint string, by float64) bench.Action {
		return bench.Action{Keys: keys, Name: name, Hint: hint, Do: func() { s.turn(b, by) }}.Unless(camera.grid.IsLine(), "the seismic is one line")
	}
	zoom := func(across, down float64) func() {
		return func() { s.zoom(across, down, s.moved.along.Of(b.Cursor.Bin), s.vertical(b)) }
	}
	gain := func(by float64) func() {
		return func() {
			look.gainDB = max(gainField.Min, min(gainField.Max, look.gainDB+by))
			b.Say("gain %g dB", look.gainDB)
		}
	}
	const in, out = 1 / math.Sqrt2, math.Sqrt2
	actions := []bench.Action{
		{Keys: "+ =", Name: "Zoom in", Hint: "zoom", Do: zoom(in, in)},
		{Keys: "-", Name: "Zoom out", Hint: "zoom", Do: zoom(out, out)},
		{Keys: ">", Name: "Stretch the picture vertically", Do: zoom(1, in)},
		{Keys: "<", Name: "Squeeze the picture vertically", Do: zoom(1, out)},
		{Keys: "0", Name: "Show everything, or go back to the first zoom", Do: func() { s.fit(b) }},
		cutTo("i", "Show the inline through the cursor", "cut", inline),
		cutTo("x", "Show the crossline through the cursor", "cut", crossline),
		cutTo("t", "Show the time slice through the cursor", "cut", timeSlice),
		bench.Action{Keys: "T", Name: "Show a slice along the horizon nearest the cursor", Do: func() { s.followHorizon(b) }}.
			Unless(camera.grid.IsLine(), "the seismic is one line").Unless(len(b.Session.Horizons) == 0, "the session has no horizon"),
		turn("[", "Go to the line or slice before", "line", -1),
		turn("]", "Go to the next line or slice", "line", 1),
		turn("{", "Go back ten lines or slices", "", -10),
		turn("}", "Go on ten lines or slices", "", 10),
		{Keys: "g", Name: "Go to a place", Do: func() { s.askForPlace(b) }},
		{Keys: ",", Name: "Lower the gain", Hint: "gain", Do: gain(-gainStep)},
		{Keys: ".", Name: "Raise the gain", Hint: "gain", Do: gain(gainStep)},
		{Keys: "m", Name: "Change the colour map", Do: func() {
			colours := look.mapFor(s.shown.Signed)
			*colours = colours.Next()
			b.Say("colour map %v", *colours)
		}},
		{Keys: "v", Name: "Draw wiggles, or colours again", Do: func() { look.wiggles = !look.wiggles }},
		{Keys: "O", Name: "Hide or show the wells and horizons", Do: func() { camera.bare = !camera.bare }},
	}
	for i := range actions {
		// The cut and the line can change while the last ones are still being read.
		if actions[i].Hint != "cut" {
			actions[i] = actions[i].Unless(s.shown == nil, "there is no picture yet")
		}
	}
	return actions
}

// vertical returns the cursor's place on the vertical axis.
func (s *Section) vertical(b *bench.Bench) float64 {
	if s.shown.cut.isSlice() {
		return s.moved.other.Of(b.Cursor.Bin)
	}
	return b.Cursor.Time / bench.Ms
}

// moveTo puts the cursor on the sample that is nearest to a place in the picture.
func (s *Section) moveTo(b *bench.Bench, x, y float64) {
	s.moved.along.Put(&b.Cursor.Bin, x)
	if c := s.shown; c.cut.isSlice() {
		s.moved.other.Put(&b.Cursor.Bin, y)
	} else {
		b.Cursor.Time = c.Axis.At(c.Axis.Nearest(y * bench.Ms))
	}
}

// move goes by whole cells, or by samples where those are larger.
func (s *Section) move(b *bench.Bench, right, down float64) {
	dx, dy := s.plot.Cell()
	stepY := s.shown.Axis.Step / bench.Ms
	if s.shown.cut.isSlice() {
		stepY, down = s.moved.other.Step, -down
	}
	whole := func(cell, step float64) float64 { return step * max(1, math.Round(cell/step)) }
	s.moveTo(b, s.moved.along.Of(b.Cursor.Bin)+right*whole(dx, s.moved.along.Step), s.vertical(b)+down*whole(dy, stepY))
}

// pan moves the picture and the cursor by a quarter of the screen.
func (s *Section) pan(b *bench.Bench, right, down float64) {
	along, camera := s.moved.along, s.camera
	zoom, whole := &camera.times, s.times()
	if s.shown.cut.isSlice() {
		zoom, whole, down = s.moved.other.zoom, slicer.Extent(s.moved.other.Axis), -down
	}
	x := along.Of(b.Cursor.Bin) + along.zoom.Pan(slicer.Extent(along.Axis), right/4)
	s.moveTo(b, x, s.vertical(b)+zoom.Pan(whole, down/4))
	if shown := camera.times.Within(s.times()); !s.shown.cut.isSlice() {
		camera.centreMs = (shown.Min + shown.Max) / 2
	}
}

// zoom scales each axis about a place.
func (s *Section) zoom(across, down, x, y float64) {
	along, other := s.moved.along, s.moved.other
	along.zoom.Scale(slicer.Extent(along.Axis), across, x, leastLines*along.Step)
	if s.shown.cut.isSlice() {
		other.zoom.Scale(slicer.Extent(other.Axis), down, y, leastLines*other.Step)
		return
	}
	s.camera.zoomed = true
	s.camera.times.Scale(s.times(), down, y, leastTimes*s.shown.Axis.Step/bench.Ms)
}

func (s *Section) fit(b *bench.Bench) {
	c := s.camera
	everything := c.zoomed && c.times.Within(s.times()) == s.times()
	c.inlines, c.crosslines, c.times = bench.Zoom{}, bench.Zoom{}, bench.Zoom{}
	c.zoomed, c.centreMs = !everything, b.Cursor.Time/bench.Ms
}

// turn goes to another line or slice.
func (s *Section) turn(b *bench.Bench, by float64) {
	axis, other := s.shown.Axis, s.moved.other
	switch s.camera.cut {
	case horizonSlice:
		s.camera.belowMs = math.Round(1e3*(s.camera.belowMs+by*axis.Step/bench.Ms)) / 1e3
	case timeSlice:
		b.Cursor.Time = axis.At(axis.Nearest(axis.At(axis.Nearest(b.Cursor.Time)) + by*axis.Step))
	default:
		other.Put(&b.Cursor.Bin, other.Of(b.Cursor.Bin)+by*other.Step)
	}
}

// followHorizon slices through the cursor, parallel to the nearest horizon.
func (s *Section) followHorizon(b *bench.Bench) {
	camera := s.camera
	camera.cut = horizonSlice
	bin, ok := s.shown.survey.Index(b.Cursor.Bin)
	if !ok {
		return
	}
	for i, h := range s.landmarks(b).Horizons {
		if below := math.Round((b.Cursor.Time - float64(h.Times[bin])) / bench.Ms); i == 0 || math.Abs(below) < math.Abs(camera.belowMs) {
			camera.horizon, camera.belowMs = i, below
		}
	}
}

func (s *Section) mouse(b *bench.Bench, m bench.Mouse) {
	switch _, x, y, ok := s.plot.Locate(m.At); {
	case ok && m.Wheel != 0:
		factor := math.Pow(1.25, float64(m.Wheel))
		s.zoom(factor, factor, x, y)
	case ok:
		s.moveTo(b, x, y)
	}
}

func (s *Section) askForPlace(b *bench.Bench) {
	rulers, help := []ruler{s.moved.along}, "The "+s.moved.along.Name+" number"
	if !s.camera.grid.IsLine() {
		rulers, help = []ruler{s.moved.other, s.moved.along}, "The inline and the crossline"
		if s.camera.cut == crossline {
			rulers[0], rulers[1] = rulers[1], rulers[0]
		}
	}
	help += ", and if you like a time in ms."
	axis := s.shown.Axis
	b.Dialog = dialog.Ask("Go to", help, "", func(answer string) error {
		words, cursor := strings.Fields(strings.ReplaceAll(answer, ",", " ")), b.Cursor
		if len(words) < len(rulers) || len(words) > len(rulers)+1 {
			return errors.New(help)
		}
		for i, word := range words {
			x, err := strconv.ParseFloat(word, 64)
			switch {
			case err != nil || math.IsNaN(x):
				return errors.New(help)
			case i < len(rulers):
				rulers[i].Put(&cursor.Bin, x)
			default:
				cursor.Time = axis.At(axis.Nearest(x * bench.Ms))
			}
		}
		b.Cursor = cursor
		return nil
	})
}
