// Package seismic is the Seismic view: any input as a section or a slice, with
// a base map, a spectrum, a trace, a gather or the headers beside it.
package seismic

import (
	"cmp"
	"fmt"
	"slices"

	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/internal/section"
)

// What can stand beside the section.
const (
	besideNothing = "nothing"
	besideGather  = "gather"
	besideTrace   = "trace"
	besidePP      = "PP"
	besideHeaders = "headers"
)

type view struct {
	section *section.Section
	form    form.Form
	stack   int  // in Inputs.Stacks
	flipped int  // the stack to flip back to
	ownTime bool // show a registered input as it is in its file
	beside  string

	baseMap  baseMap
	spectrum spectrum
	bin      binPanes
	headers  headers
}

// New returns the view.
func New(camera *section.Camera) bench.View { return &view{section: section.New(camera)} }

func (v *view) Name() string { return "Seismic" }

func (v *view) Page(b *bench.Bench) bench.Page {
	inputs := b.Inputs()
	if !inputs.Has || len(inputs.Value.Volumes) != len(b.Session.Seismic) {
		return v.unopened(b, cmp.Or(inputs.Lack(), "working…"))
	}
	in := inputs.Value
	v.stack = min(v.stack, len(in.Stacks)-1)
	stack := in.Stacks[v.stack]
	source := source{v.stack, b.Session.Seismic[stack.Input].Registration != nil && !v.ownTime}
	picture := v.section.Pane(b, fmt.Sprint(source), source.open)

	choices := besideChoices(b, stack)
	if !slices.Contains(choices, v.beside) {
		v.beside = choices[0]
	}
	overview := steering(picture, v.baseMap.pane(b, in, v.section).Sized(12, 1), v.spectrum.pane(b, in, v.section).Sized(12, 1))
	page := bench.Page{
		Columns: []bench.Column{
			bench.Sidebar(append([]bench.Pane{v.form.Pane(b, "Seismic", v.rows(b, in, choices)...).Sized(10, 3)}, overview...)...),
			bench.Main(44, 11, picture),
		},
		Focus:   sectionPane,
		Actions: append(v.section.Actions(b), v.actions(b, in, choices)...),
	}
	if v.beside != besideNothing {
		page.Columns = append(page.Columns, bench.Main(32, 3, v.besidePanes(b, in, picture)...))
	}
	if v.beside == besideGather && len(in.Survey.Bins) == 1 { // the section is one trace
		page.Columns[1].Size, page.Columns[2].Grow, page.Focus = bench.Size{Min: 16}, 11, besidePane
	}
	return page
}

// The places of two of the panes.
const sectionPane, besidePane = 3, 4

// steering lets the keys that move the section's cursor work in other panes.
func steering(picture bench.Pane, panes ...bench.Pane) []bench.Pane {
	for i := range panes {
		panes[i].Actions, panes[i].Status = picture.Actions, picture.Status
	}
	return panes
}

// unopened is the page while the seismic is being indexed, or cannot be read.
// The settings that might mend it are then at hand.
func (v *view) unopened(b *bench.Bench, why string) bench.Page {
	var names []string
	for _, input := range b.Session.Seismic {
		names = append(names, string(input.Path))
	}
	rows := []form.Row{form.Choice("input", "The input whose settings are shown", names, &v.stack), form.Key(b, "window_ms")}
	rows = slices.Concat(rows, inputRows(b, v.stack), readingRows(b, v.stack, nil))
	return bench.Page{Columns: []bench.Column{
		bench.Sidebar(v.form.Pane(b, "Seismic", rows...)),
		bench.Main(44, 11, bench.Notice("Section", why)),
		bench.Main(32, 2, v.headers.pane(b, v.stack, 0)),
	}}
}

func besideChoices(b *bench.Bench, stack prepare.Stack) []string {
	choices := []string{besideNothing, besideTrace, besideHeaders}
	if b.Session.Seismic[stack.Input].Gather != "" {
		choices = slices.Insert(choices, 0, besideGather)
	}
	if stack.Mode != model.PP {
		choices = append(choices, besidePP)
	}
	return choices
}

func (v *view) besidePanes(b *bench.Bench, in *prepare.Inputs, picture bench.Pane) []bench.Pane {
	switch input := in.Stacks[v.stack].Input; v.beside {
	case besideHeaders:
		return []bench.Pane{v.headers.pane(b, input, max(0, firstTrace(in.Volumes[input], b.Cursor.Bin)))}
	case besideGather:
		return steering(picture, v.bin.gather(b, v.section, input)...)
	case besidePP:
		return []bench.Pane{v.bin.registration(b, v.section, v.stack)}
	}
	return steering(picture, v.bin.trace(b, v.section))
}

func (v *view) rows(b *bench.Bench, in *prepare.Inputs, choices []string) []form.Row {
	var names []string
	for _, stack := range in.Stacks {
		names = append(names, stack.Name)
	}
	stack, beside := in.Stacks[v.stack], slices.Index(choices, v.beside)
	besideRow := form.Choice("beside", "What is shown beside the section", choices, &beside)
	besideRow.Set = func(choice string) error {
		v.beside = choice
		return nil
	}
	rows := append([]form.Row{form.Choice("stack", "The input, or the part of a gather, that is shown", names, &v.stack), besideRow}, v.section.Rows(b)...)
	rows = append(append(rows, form.Heading("Input"), form.Key(b, "window_ms")), inputRows(b, stack.Input)...)
	if stack.Mode != model.PP {
		rows = append(rows, v.registrationRows(b, stack.Input)...)
	}
	return append(rows, readingRows(b, stack.Input, in.Volumes[stack.Input].File)...)
}

func (v *view) actions(b *bench.Bench, in *prepare.Inputs, choices []string) []bench.Action {
	alone := len(in.Stacks) == 1
	return []bench.Action{
		{Keys: "b", Name: "Change what is beside the section", Hint: "beside", Do: func() {
			v.beside = choices[(slices.Index(choices, v.beside)+1)%len(choices)]
			b.Focus[v.Name()] = besidePane
		}},
		bench.Action{Keys: "c", Name: "Show the next stack", Hint: "stack", Do: func() { v.stack = (v.stack + 1) % len(in.Stacks) }}.
			Unless(alone, "there is only one stack"),
		bench.Action{Keys: "f space", Name: "Flip between this stack and the first", Do: func() {
			if v.stack > 0 {
				v.flipped, v.stack = v.stack, 0
			} else {
				v.stack = max(1, v.flipped)
			}
		}}.Unless(alone, "there is only one stack"),
		{Keys: "p", Name: "Track a horizon from the cursor", Hint: "track", Do: func() { askToTrack(b, in.Survey) }},
	}
}
