// Package wavelets is the Wavelets view: a stack's wavelet and its spectra over
// the seismic's, others to compare it with, and the tie that it gives.
package wavelets

import (
	"context"
	"fmt"
	"slices"

	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/plot"
)

type view struct {
	form  form.Form
	stack int // in Inputs.Stacks

	comparison comparison
	pictures   bench.Task[shown, pictures]
	plots      [3]plot.Plot
	tie        bench.Tracks
}

// New returns the view.
func New() bench.View { return &view{} }

func (v *view) Name() string { return "Wavelets" }

// load returns the stages up to the wavelets, which are ready before the method is.
func load(ctx context.Context, p *prepare.Project) (s prepare.Stages, err error) {
	if s.Wavelets, err = p.Wavelets(ctx); err != nil {
		return s, err
	}
	if s.Inputs, err = p.Inputs(ctx); err != nil {
		return s, err
	}
	if s.Wells, err = p.Wells(ctx); err != nil {
		return s, err
	}
	s.Ties, err = p.Ties(ctx)
	return s, err
}

// pictures is what the view shows of one stack.
type pictures struct {
	stages     prepare.Stages
	stack      int
	candidates []candidate // the one in use first
	figures    [3]figure.Figure
}

func (s shown) draw(ctx context.Context, b *bench.Bench, p *prepare.Project) (pictures, error) {
	stages, err := load(ctx, p)
	if err != nil {
		return pictures{}, err
	}
	s.stack = min(s.stack, len(stages.Inputs.Stacks)-1)
	candidates := s.candidates(ctx, b, p, stages)
	var named []qcplot.Wavelet
	for _, c := range candidates {
		named = append(named, c.Wavelet)
	}
	own := stages.Wavelets.Stacks[s.stack]
	figures := [3]figure.Figure{qcplot.Wavelets(named...), qcplot.Spectra(own, named...), qcplot.Phases(own, named...)}
	figures[0].Title += " · " + stages.Inputs.Stacks[s.stack].Name
	return pictures{stages, s.stack, candidates, figures}, ctx.Err()
}

func (v *view) Page(b *bench.Bench) bench.Page {
	inputs := b.Inputs()
	if !inputs.Has {
		return bench.Needs(v.Name(), inputs.Lack())
	}
	stacks := inputs.Value.Stacks
	v.stack = min(v.stack, len(stacks)-1)
	wanted := shown{v.stack, v.comparison}
	state := v.pictures.Get(b, wanted, func(ctx context.Context, p *prepare.Project) (pictures, error) { return wanted.draw(ctx, b, p) })
	editor := editorOf(b, stacks, v.stack)

	side := bench.Sidebar(v.form.Pane(b, "Wavelet", v.rows(editor, state)...).Sized(10, 1))
	page := bench.Page{Command: "tie", Actions: v.actions(editor, state)}
	if !state.Has {
		page.Columns = []bench.Column{side, bench.Main(44, 11, bench.Notice("Wavelet", state.Lack()))}
		return page
	}
	p, graphs := state.Value, bench.Main(44, 6)
	for i, f := range p.figures {
		graphs.Panes = append(graphs.Panes, bench.Picture(&v.plots[i], f).Sized([]int{12, 9, 8}[i], []int{3, 2, 1}[i]))
	}
	page.Columns = []bench.Column{side, graphs}
	if wells := p.stages.Ties.Wells; len(wells) > 0 {
		w := max(0, slices.IndexFunc(wells, func(w *prepare.TiedWell) bool { return w.Index == b.Cursor.Well }))
		own := p.stages.Wavelets.Stacks[p.stack]
		tie := qcplot.Tie(p.stages.Wells.All[wells[w].Index], wells[w], own.Matches[w], own.Ties[w])
		tie.Panels = tie.Panels[:3] // the traces, without the log
		page.Columns[0].Panes = append(side.Panes, tiesTable(p.candidates, wells[w].Name))
		page.Columns = append(page.Columns, bench.Main(44, 2, v.tie.Wiggles(b, tie)))
	}
	return page
}

func (v *view) rows(e editor, state bench.State[pictures]) []form.Row {
	var names []string
	for _, stack := range e.stacks {
		names = append(names, stack.Name)
	}
	var rows []form.Row
	if len(names) > 1 {
		rows = append(rows, form.Choice("stack", "The stack whose wavelet is shown; c goes to the next", names, &v.stack), e.ownRow())
	}
	rows = append(append(rows, e.rows()...), form.Choice("compare with", "What else is drawn; times needs q or windows, and p pins", comparisons, (*int)(&v.comparison.with)))
	if state.Has {
		rows = append(rows, measures(state.Value.candidates[0].Wavelet.Wavelet)...)
	}
	return rows
}

func (v *view) actions(e editor, state bench.State[pictures]) []bench.Action {
	b := e.b
	return []bench.Action{
		bench.Action{Keys: "c", Name: "Show the next stack", Hint: "stack", Do: func() { v.stack = (v.stack + 1) % len(e.stacks) }}.
			Unless(len(e.stacks) == 1, "there is only one stack"),
		bench.Action{Keys: "x", Name: "Extract the wavelet at the wells", Hint: "extract", Do: func() { e.extract("wells") }}.
			Unless(len(b.Session.Wells) == 0, "the session has no well; X needs none"),
		{Keys: "X", Name: "Extract the wavelet from the seismic's spectrum", Hint: "extract", Do: func() { e.extract("statistical") }},
		bench.Action{Keys: "p", Name: "Pin this wavelet, to compare others with", Hint: "pin", Do: func() {
			pin := state.Value.candidates[0]
			pin.Name = fmt.Sprint("pinned ", state.Value.stages.Wavelets.Stacks[state.Value.stack].Kind)
			v.comparison = comparison{withPinned, &pin}
			b.Say("pinned; change the wavelet to see both")
		}}.Unless(!state.Has, "there is no wavelet yet"),
		{Keys: "d", Name: "Compare with the other kinds, the other stacks, other times or the pinned wavelet", Hint: "compare", Do: func() {
			v.comparison.with = (v.comparison.with + 1) % against(len(comparisons))
		}},
	}
}
