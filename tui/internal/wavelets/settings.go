package wavelets

import (
	"fmt"
	"slices"

	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
	"invertty/tui/internal/form"
)

// shared is the key of the wavelet of every stack that has none of its own.
const shared = "wavelet"

// waveletKey returns the key that a stack takes its wavelet from: its own, its
// input's, or the shared one.
func waveletKey(stack prepare.Stack, given func(key string) bool) string {
	for _, key := range []string{stack.Key() + ".wavelet", fmt.Sprintf("seismic.%d.wavelet", stack.Input)} {
		if given(key) {
			return key
		}
	}
	return shared
}

// An editor changes the wavelet of one stack.
type editor struct {
	b      *bench.Bench
	stacks []prepare.Stack
	stack  prepare.Stack
	key    string
}

func editorOf(b *bench.Bench, stacks []prepare.Stack, stack int) editor {
	given := func(key string) bool {
		value, workedOut := b.Value(key)
		return value != "" && !workedOut
	}
	return editor{b, stacks, stacks[stack], waveletKey(stacks[stack], given)}
}

// row returns one setting. What is worked out for a shared wavelet differs by
// stack, so it is this stack's that shows.
func (e editor) row(name string) form.Row {
	row := form.Key(e.b, e.key+"."+name)
	if own := form.Key(e.b, e.stack.Key()+".wavelet."+name); row.Auto && own.Value != "" {
		row.Value = own.Value
	}
	return row
}

// settingsOf lists the keys that only some kinds take.
var settingsOf = map[string][]string{
	"statistical": {"minimum_phase"}, "ricker": {"peak_hz"}, "ormsby": {"corners_hz"}, "butterworth": {"corners_hz", "order"}, "file": {"path"},
}

func (e editor) rows() []form.Row {
	kind := e.row("kind")
	kind.Set, kind.Details = e.setKind, map[string]string{
		"wells": "fitted to the logs and the seismic", "statistical": "from the seismic's spectrum", "ricker": "one peak frequency",
		"ormsby": "four corners", "butterworth": "two corners and an order", "file": "a table of times and amplitudes",
	}
	rows := []form.Row{kind}
	for _, name := range slices.Concat(settingsOf[kind.Value], []string{"phase_deg", "length_ms", "q", "windows"}) {
		rows = append(rows, e.row(name))
	}
	scale := form.Key(e.b, e.stack.Key()+".scale")
	scale.Set = func(value string) error { return e.setOwn("scale", value) }
	if rows = append(rows, scale); len(e.b.Session.Wells) == 0 {
		rows = append(rows, form.Key(e.b, "rms_reflectivity"))
	}
	return rows
}

// setKind changes the kind, and drops the settings of the one before.
func (e editor) setKind(kind string) error {
	set := func(path string) error {
		pairs := []string{e.key + ".kind", kind}
		for _, name := range []string{"minimum_phase", "peak_hz", "corners_hz", "order", "path"} {
			pairs = append(pairs, e.key+"."+name, "")
		}
		return e.b.Set(append(pairs, e.key+".path", path)...)
	}
	if kind != "file" {
		return set("")
	}
	e.b.Dialog = dialog.Pick("A wavelet's times and amplitudes", e.b.Session.Dir, func(path string) { e.b.Fail(set(form.Relative(e.b.Session, path))) })
	return nil
}

// extract estimates the wavelet afresh, with nothing else set.
func (e editor) extract(kind string) {
	if !e.b.Fail(e.b.Set(e.key, ofKind(kind))) {
		e.b.Say("extracted; ! says how")
	}
}

// ownRow parts the stack's settings from those that the stacks share.
func (e editor) ownRow() form.Row {
	row := form.Switch("own settings", "Set this stack's wavelet apart; otherwise a change here goes to every stack", new(e.key == e.stack.Key()+".wavelet"))
	row.Set = func(on string) error {
		if on != "true" {
			return e.setOwn("wavelet", "")
		}
		if settings, workedOut := e.b.Value(e.key); settings != "" && !workedOut {
			return e.setOwn("wavelet", settings)
		}
		return e.setOwn("wavelet", ofKind(e.row("kind").Value))
	}
	return row
}

// setOwn sets a key of the stack itself. The parts of a gather must first be in the session.
func (e editor) setOwn(name, value string) error {
	s, err := e.b.Session.AsGiven()
	if err != nil {
		return err
	}
	if _, given := s.Get(e.stack.Key()); !given && e.stack.Input < len(s.Seismic) {
		input := &s.Seismic[e.stack.Input]
		for _, stack := range e.stacks {
			switch spread := (sessions.Interval{stack.From, stack.To}); {
			case stack.Input != e.stack.Input:
			case stack.ByOffset:
				input.Ranges = append(input.Ranges, sessions.Range{OffsetsM: spread})
			default:
				input.Ranges = append(input.Ranges, sessions.Range{AnglesDeg: spread})
			}
		}
	}
	if s, err = s.Set(e.stack.Key()+"."+name, value); err == nil {
		e.b.Replace(fmt.Sprintf("the %s of %s", name, e.stack.Name), s)
	}
	return err
}
