// Package wells is the Wells view: one well's tie, logs, times, crossplots or
// fluid substitution, beside the settings that shape it.
package wells

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"invertty/algos/welltie"
	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/model/las"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/internal/table"
	"invertty/tui/plot"
)

// A subject is what the view shows of a well.
type subject int

const (
	tie subject = iota
	logs
	times
	crossplots
	fluids
)

var subjects = []string{"tie", "logs", "time-depth", "crossplots", "fluids"}

type view struct {
	form    form.Form
	subject subject
	task    bench.Task[int, *well]

	tie, logs, times bench.Tracks
	plots            [4]plot.Plot
	fluids           substitution
	extra            extraTrack
}

// New returns the view.
func New() bench.View { return &view{fluids: newSubstitution()} }

func (v *view) Name() string { return "Wells" }

// A well is one well with its pictures. It is made from the first stages alone,
// so a change of tie shows without waiting for the method.
type well struct {
	*prepare.Well
	index int
	ties  []*prepare.TiedWell // of every well
	tied  *prepare.TiedWell   // nil if it is not on the seismic
	// untied says why there is no tie; found is the tie with all that was worked out.
	untied    string
	found     sessions.Tie
	timeDepth welltie.TimeDepth
	rowDepths []float64 // the MD of each row of File

	tie, logs, times figure.Figure
	crossplots       []figure.Figure
}

func load(ctx context.Context, p *prepare.Project, index int) (*well, error) {
	all, err := p.Wells(ctx)
	if err != nil {
		return nil, err
	}
	w := &well{Well: all.All[index], index: index, timeDepth: all.All[index].TimeDepth}
	given := p.Session().Wells[index]
	if w.rowDepths, err = las.Depths(w.File, las.Choice{Curves: las.Names(given.Curves), Units: las.Names(given.Units)}); err != nil {
		return nil, err
	}
	if ties, err := p.Ties(ctx); err != nil {
		w.untied = err.Error()
	} else {
		w.ties, w.found = ties.Wells, ties.Fill(p.Session()).Wells[index].Tie
		w.untied = w.Name + " is not on the survey. Check its position, under time-depth; press ! for the distance."
	}
	if i := slices.IndexFunc(w.ties, func(t *prepare.TiedWell) bool { return t.Index == index }); i >= 0 {
		w.tied, w.timeDepth = w.ties[i], w.ties[i].TimeDepth
		w.tie = qcplot.Tie(w.Well, w.tied, w.tied.Match, w.tied.Tie)
	}
	w.logs, w.times, w.crossplots = qcplot.Logs(w.Well, w.timeDepth), qcplot.TimeDepth(w.Well, w.timeDepth), qcplot.Crossplots(w.Well)
	return w, nil
}

func (v *view) Page(b *bench.Bench) bench.Page {
	if len(b.Session.Wells) == 0 {
		return bench.Needs(v.Name(), "This view needs a well. Press a and pick a LAS file.")
	}
	index := max(0, min(b.Cursor.Well, len(b.Session.Wells)-1))
	state := v.task.Get(b, index, func(ctx context.Context, p *prepare.Project) (*well, error) { return load(ctx, p, index) })
	editor := editor{b, index, state.Value}
	page := bench.Page{Command: "tie", Actions: v.actions(editor)}
	if !state.Has {
		page.Columns = []bench.Column{bench.Sidebar(v.form.Pane(b, "Well", v.rows(editor)...)), bench.Main(44, 11, bench.Notice("Well", state.Lack()))}
		return page
	}
	pictures := v.pictures(b, state.Value)
	side := bench.Sidebar(v.form.Pane(b, "Well", v.rows(editor)...).Sized(10, 1), tiesTable(b, state.Value))
	page.Columns = append([]bench.Column{side}, pictures...)
	return page
}

func (v *view) pictures(b *bench.Bench, w *well) []bench.Column {
	alone := func(pane bench.Pane) []bench.Column { return []bench.Column{bench.Main(44, 11, pane)} }
	switch {
	case v.subject == logs:
		return alone(withDepth(b, w, v.logs.Pane(b, v.extra.beside(w))))
	case v.subject == times:
		return alone(v.times.Pane(b, w.times))
	case v.subject == crossplots:
		return v.crossplots(w)
	case v.subject == fluids:
		return alone(withDepth(b, w, v.fluids.pane(b, w)))
	case w.tied == nil:
		return alone(bench.Notice(w.Name+" · tie", w.untied))
	}
	return alone(withDepth(b, w, v.tie.Wiggles(b, w.tie)))
}

// withDepth adds the cursor's depth and formation to a pane of tracks.
func withDepth(b *bench.Bench, w *well, pane bench.Pane) bench.Pane {
	md := w.timeDepth.MDAt(b.Cursor.Time)
	if md < w.Logs.MD[0] || md > w.Logs.MD[len(w.Logs.MD)-1] {
		return pane
	}
	pane.Note = fmt.Sprintf("MD %.0f m · TVDSS %.0f m", md, w.Path.At(md).TVD-w.KB)
	for _, top := range slices.Backward(sortedTops(w)) {
		if top.MD <= md {
			pane.Note += " · " + top.Name
			break
		}
	}
	return pane
}

func (v *view) crossplots(w *well) (columns []bench.Column) {
	if len(w.crossplots) == 0 {
		return []bench.Column{bench.Main(44, 11, bench.Notice("Crossplots", "A crossplot needs a density or a shear log. This well's both come from trends."))}
	}
	for i, f := range w.crossplots {
		if i%2 == 0 {
			columns = append(columns, bench.Main(44, 6))
		}
		columns[i/2].Panes = append(columns[i/2].Panes, bench.Picture(&v.plots[i], f).Sized(14, 1))
	}
	return columns
}

// tiesTable lists how well each well ties.
func tiesTable(b *bench.Bench, w *well) bench.Pane {
	t := table.Table{Title: "Ties", Heading: []string{"", "corr", "ms", "°"}, Chosen: slices.Index(w.ties, w.tied)}
	t.Choose = func(row int) { b.GoToWell(w.ties[row].Index) }
	for _, tied := range w.ties {
		row := table.Row{Cells: []string{tied.Name, "-", "-", "-"}}
		if fit := tied.Tie; tied.Match.Window.Len() > 0 {
			row.Cells = []string{tied.Name, fmt.Sprintf("%.2f", fit.Correlation), fmt.Sprintf("%+.1f", fit.ShiftMs), fmt.Sprintf("%.0f", fit.PhaseDeg)}
		}
		if tied.Blind {
			row.Cells[0] = "*" + tied.Name
		}
		if tied.Tie.Correlation < max(welltie.PoorCorrelation, tied.UpsideDown) {
			row.Colour = figure.Red
		}
		t.Rows = append(t.Rows, row)
	}
	pane := t.Pane(5)
	pane.Note, pane.Status = "* blind", "Each well's correlation with the seismic, its mean shift and its phase"
	return pane
}

func (v *view) actions(e editor) []bench.Action {
	b := e.b
	actions := []bench.Action{{Keys: "c", Name: "Show the tie, the logs, time and depth, crossplots or fluids", Hint: "show", Do: func() {
		v.subject = (v.subject + 1) % subject(len(subjects))
	}}}
	for _, a := range e.tieActions() {
		if v.subject != tie {
			a.Hint = ""
		}
		actions = append(actions, a)
	}
	return append(actions,
		bench.Action{Keys: "b", Name: "Mark the well blind, or use it again", Hint: "blind", Do: func() {
			b.Fail(b.Set(e.key()+".blind", fmt.Sprint(!b.Session.Wells[e.index].Blind)))
		}},
		bench.Action{Keys: "f", Name: "Substitute the fluid below the cursor", Hint: "fluid", Do: func() {
			v.subject = fluids
			v.fluids.startAtCursor(b, e.well)
		}}.Unless(e.well == nil, "the well has not been read"),
		bench.Action{Name: "Take the well out of the session", Do: func() {
			if name := e.name(e.index); !b.Fail(b.Set(e.key(), "")) {
				b.Say("took out %s; u brings it back", name)
			}
		}})
}

// An editor changes one well of the session. Its well is nil until that has
// been read, and for a moment after an edit it is the one from before.
type editor struct {
	b     *bench.Bench
	index int
	well  *well
}

func (e editor) key() string { return fmt.Sprint("wells.", e.index) }

func (e editor) name(index int) string {
	name, _ := e.b.Value(fmt.Sprintf("wells.%d.name", index))
	return cmp.Or(name, string(e.b.Session.Wells[index].Logs))
}
