// Package results is the Results view: the method and its parameters, any
// output as a section or a slice, and the result against the logs at a well.
package results

import (
	"fmt"
	"slices"

	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/internal/section"
)

type view struct {
	section  *section.Section
	form     form.Form
	output   string
	channel  int // of the data, the synthetic and the residual
	advanced bool

	pinned   *sessions.Session
	showing  showing
	previews previews

	wells wells
	sweep sweep
	blind blindTest
}

// showing is which result the section shows.
type showing int

const (
	present showing = iota
	pinned
	difference
)

// New returns the view.
func New(camera *section.Camera) bench.View { return &view{section: section.New(camera)} }

func (v *view) Name() string { return "Results" }

func (v *view) Page(b *bench.Bench) bench.Page {
	v.blind.show(b)
	outputs := outputsOf(b.Prepared().Value.Job)
	source := source{v.output, v.channel, v.showing, v.pinned}
	if len(outputs) > 0 && !slices.Contains(outputs, v.output) {
		source.output = outputs[0] // v.output returns with a method that has it
	}
	picture := v.section.Pane(b, fmt.Sprintf("%s %d %d %p", source.output, source.channel, source.showing, source.pinned), source.opener(b, &v.previews))
	rows := v.rows(b, outputs, source.output)

	middle := []bench.Pane{picture}
	if v.sweep.key != "" {
		middle = append(middle, v.sweep.pane(b, propertyOf(source.output)))
	}
	page := bench.Page{
		Columns: []bench.Column{
			bench.Sidebar(v.form.Pane(b, "Method", rows...).Sized(10, 1), v.wells.figures(b, source)),
			bench.Main(44, 11, middle...),
		},
		Actions: append(v.actions(b, v.form.Selected(rows), outputs, source.output), v.section.Actions(b)...),
	}
	if len(b.Session.Wells) > 0 {
		page.Columns = append(page.Columns, bench.Main(30, 2, v.wells.tracks(b, source, v.section)))
	}
	return page
}

// outputsOf lists what can be shown of a job, which may be nil.
func outputsOf(job *prepare.Job) []string {
	if job == nil {
		return nil
	}
	names := job.OutputNames()
	if i := slices.Index(names, synthetic); i >= 0 {
		names = slices.Insert(names, i, data)
	}
	return names
}

func (v *view) rows(b *bench.Bench, outputs []string, output string) []form.Row {
	method := form.Key(b, "method.name").Named("method")
	method.Details = map[string]string{}
	for _, m := range sessions.Methods() {
		method.Details[m.Name] = m.Summary
	}
	rows := []form.Row{method}
	if m, err := b.Session.ChosenMethod(); err == nil {
		rows[0].Value, rows[0].Field.Help = m.Name, m.Summary
		for _, p := range m.Params {
			if row := form.Key(b, "method."+p.Name); !p.Advanced || v.advanced || !row.Auto {
				rows = append(rows, row)
			}
		}
	}
	rows = append(rows, form.Key(b, "background.high_cut_hz"), form.Key(b, "window_ms"), form.Key(b, "outputs").Named("to write"),
		form.Switch("all parameters", "Also list the parameters that are seldom set by hand", &v.advanced), form.Heading("Shown"))

	chosen := slices.Index(outputs, output)
	choice := form.Choice("output", "What the section shows", outputs, &chosen)
	choice.Set = func(name string) error {
		v.output = name
		return nil
	}
	rows = append(rows, choice)
	if in := b.Prepared().Value.Inputs; in != nil && len(in.Channels) > 1 && isSeismic(output) {
		var names []string
		for _, c := range in.Channels {
			names = append(names, c.Name)
		}
		rows = append(rows, form.Choice("of", "The stack, angle or offset", names, &v.channel))
	}
	if v.pinned != nil {
		rows = append(rows, form.Choice("result", "The present result, the pinned one, or the first less the second",
			[]string{"present", "pinned", "difference"}, (*int)(&v.showing)))
	}
	return slices.DeleteFunc(append(rows, v.section.Rows(b)...), func(r form.Row) bool { return r.Label == "" })
}

func (v *view) actions(b *bench.Bench, selected form.Row, outputs []string, output string) []bench.Action {
	const noPin, noResult = "press p to pin a result first", "there is no result yet"
	toggle := func(to showing) func() {
		return func() {
			if v.showing == to {
				v.showing = present
			} else {
				v.showing = to
			}
		}
	}
	return []bench.Action{
		bench.Action{Keys: "c", Name: "Show the next output", Hint: "output", Do: func() {
			v.output = outputs[(slices.Index(outputs, output)+1)%len(outputs)]
		}}.Unless(outputs == nil, noResult),
		bench.Action{Keys: "p", Name: "Pin this result, to compare others with", Hint: "pin", Do: func() {
			v.pinned, v.showing = b.Session, present
			b.Say("pinned; change something, then press f to flip or d for the difference")
		}}.Unless(outputs == nil, noResult),
		bench.Action{Keys: "f space", Name: "Flip between this result and the pinned one", Hint: "flip", Do: toggle(pinned)}.Unless(v.pinned == nil, noPin),
		bench.Action{Keys: "d", Name: "Show the difference from the pinned result", Hint: "diff", Do: toggle(difference)}.Unless(v.pinned == nil, noPin),
		bench.Action{Keys: "P", Name: "Drop the pinned result", Do: func() { v.pinned, v.showing = nil, present }}.Unless(v.pinned == nil, noPin),
		v.sweep.action(b, selected, func(pane int) { b.Focus[v.Name()] = pane }),
		bench.Action{Keys: "B", Name: "Test each well blind, and show all the QC", Do: func() { v.blind.wanted = b.Session }}.Unless(outputs == nil, noResult),
	}
}
