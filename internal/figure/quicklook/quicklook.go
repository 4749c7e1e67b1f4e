// Package quicklook chooses one picture of a data file, with no session.
package quicklook

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"invertty/internal/figure"
	"invertty/internal/inspect"
	"invertty/model/segy"
	"invertty/model/table"
	"invertty/sessions"
)

// Options say what to show of a file. The zero Options leave it all to the file.
type Options struct {
	Reading sessions.Reading // of SEG-Y
	Table   sessions.Table   // its path is not used
	Horizon string           // which of a table's
	Kind    table.Kind       // what to read a table as

	// Where in a volume. A time, in ms, asks for a slice.
	Inline, Crossline *int32
	Time              *float64
	// Stack and Trace, which counts from 1, make a section of gathers.
	Stack bool
	Trace int

	Spectrum, Wiggles bool
	Curves            []string // of logs

	// Window is the times in ms, or the depths, to show. Range is the values
	// that the colours span; without it, Clip percent lie beyond each end.
	Window, Range figure.Range
	Clip          *float64
	Colours       *figure.ColourMap

	// Room is the most wiggles that the picture has room for, and Lines the most
	// lines of a slice, each way.
	Room, Lines int
	// Progress hears of the indexing of a volume. It may be nil.
	Progress func(step string, done, total int)
}

// A Picture is a file's figure.
type Picture struct {
	figure.Figure
	// Warnings say that samples may be wrong, and Notes what was assumed or left out.
	Notes, Warnings []string
}

func (p *Picture) notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

// A Misfit is an option that does not suit the file. Messages call each option
// by its flag in the plot command.
type Misfit struct{ error }

func misfitf(format string, args ...any) error { return Misfit{fmt.Errorf(format, args...)} }

// Draw returns the picture of a file, which is known by its content.
func Draw(ctx context.Context, path string, o Options) (*Picture, error) {
	p := &Picture{}
	draw := p.text
	if segy.Sniff(path) {
		draw = p.seismic
	}
	if err := draw(ctx, path, o); err != nil {
		return nil, err
	}
	if title := filepath.Base(path); p.Title == "" {
		p.Title = title
	} else {
		p.Title = title + " · " + p.Title
	}
	return p, nil
}

func (p *Picture) text(ctx context.Context, path string, o Options) error {
	file, err := inspect.Describe(ctx, path, inspect.Options{Table: o.Table})
	switch {
	case err != nil:
		return err
	case file.Logs == nil && file.Table == nil:
		return fmt.Errorf("%s is a session, not data: name one of its files, or open it with `invertty %[1]s`", path)
	case o.Kind != "" || file.Table != nil && len(file.Holds) > 0 && o.Curves == nil:
		return p.table(path, file, o)
	}
	return p.logs(path, o)
}

// only returns an error if an option is set that a kind of file has no use for.
func (o Options) only(path, kind string, flags ...string) error {
	for _, option := range []struct {
		flag string
		set  bool
	}{
		{"inline", o.Inline != nil}, {"crossline", o.Crossline != nil}, {"time", o.Time != nil}, {"stack", o.Stack}, {"trace", o.Trace > 0},
		{"spectrum", o.Spectrum}, {"wiggles", o.Wiggles}, {"curves", o.Curves != nil}, {"as", o.Kind != ""},
		{"window", o.Window.Valid()}, {"range", o.Range.Valid()}, {"clip", o.Clip != nil}, {"map", o.Colours != nil},
	} {
		if option.set && !slices.Contains(flags, option.flag) {
			return misfitf("--%s does not apply to %s, which is drawn as %s", option.flag, path, kind)
		}
	}
	return nil
}

// paint chooses an image's colours: diverging about zero if it is signed.
func (o Options) paint(m *figure.Image, signed bool) {
	if m.Map = figure.Viridis; signed {
		m.Map = figure.RedBlue
	}
	if o.Colours != nil {
		m.Map = *o.Colours
	}
	if m.Z.Range = o.Range; !o.Range.Valid() {
		m.Z.Range = figure.Spread(m.Values.Data, *cmp.Or(o.Clip, new(1.0)), signed)
	}
}

// window narrows the vertical axis to the window, which must meet the data.
func (p *Picture) window(path string, o Options) error {
	if !o.Window.Valid() {
		return nil
	}
	if all := p.Fitted().Y.Range; o.Window.Max <= all.Min || o.Window.Min >= all.Max {
		return misfitf("--window lies outside %s, whose %s runs from %s to %s", path, p.Y.Title(), figure.Number(all.Min), figure.Number(all.Max))
	}
	p.Y.Range = o.Window
	return nil
}
