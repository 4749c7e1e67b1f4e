// Package jobs is the Runs view: the user's runs with their progress and QC, to
// reopen, compare, verify, resume or cancel.
package jobs

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"invertty/algos/signal"
	"invertty/internal/figure"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/table"
)

type view struct {
	list    list
	chosen  string // a run's folder
	started string // the bench's RunDir, when it was last chosen
	pinned  *runs.Status

	details   details
	verifying verification
}

// New returns the view.
func New() bench.View { return &view{} }

func (v *view) Name() string { return "Runs" }

// A list is the user's runs. It is read again on a timer only while one of them
// is going and the view is on the screen, so an idle workbench does nothing.
type list struct {
	all              []*runs.Status
	read             time.Time // zero before the first reading
	stale            bool
	reading, waiting bool
}

const (
	pollEvery = time.Second
	// trustedFor is the age at which the user's next key reads the list again.
	trustedFor = 3 * time.Second
)

func isGoing(s *runs.Status) bool { return s.State == runs.Running || s.State == runs.Queued }

func (l *list) update(b *bench.Bench) {
	switch {
	case l.reading:
	case l.stale || time.Since(l.read) > trustedFor:
		l.reading, l.stale = true, false
		bench.Go(b, func(ctx context.Context) ([]*runs.Status, error) { return runs.List(ctx), nil }, func(all []*runs.Status, _ error) {
			l.all, l.read, l.reading = all, time.Now(), false
		})
	case !l.waiting && slices.ContainsFunc(l.all, isGoing):
		l.waiting = true
		b.After(pollEvery, func() { l.waiting, l.stale = false, true })
	}
}

func (v *view) Page(b *bench.Bench) bench.Page {
	if b.RunDir != v.started {
		v.started, v.list.stale = b.RunDir, true
		v.chosen, _ = filepath.Abs(b.RunDir)
	}
	v.list.update(b)
	all := v.list.all
	reread := bench.Action{Keys: "g", Name: "Read the list of runs again", Do: func() { v.list.stale = true }}
	if len(all) == 0 {
		if v.list.read.IsZero() {
			return bench.Needs(v.Name(), "working…")
		}
		page := bench.Needs(v.Name(), "There is no run yet. Press r to invert the whole volume: it goes on if you quit, and is listed here.")
		for _, a := range v.actions(b, new(runs.Status)) {
			a.Why = "there is no run yet"
			page.Actions = append(page.Actions, a)
		}
		page.Actions = append(page.Actions, reread)
		return page
	}
	at := max(0, slices.IndexFunc(all, func(s *runs.Status) bool { return s.Dir == v.chosen }))
	run := all[at]
	if !v.list.reading {
		v.chosen = run.Dir // the order changes as runs go on
	}
	t := table.Table{Title: "Runs", Heading: []string{"folder", "method", "state", "correlation", "updated"}, Chosen: at, Choose: func(row int) { v.chosen = all[row].Dir }}
	for _, s := range all {
		t.Rows = append(t.Rows, v.row(s))
	}
	listed := t.Pane(6)
	listed.Grow, listed.Status = min(1, len(all)/7), run.Dir
	return bench.Page{
		Columns: []bench.Column{bench.Main(44, 1, listed, v.details.pane(b, run, v.pinned, &v.verifying).Sized(8, 3))},
		Actions: append(v.actions(b, run), reread),
	}
}

func (v *view) row(s *runs.Status) table.Row {
	name, method, correlation := filepath.Base(s.Dir), "-", "-"
	if v.pinned != nil && v.pinned.Dir == s.Dir {
		name = "(pinned) " + name
	}
	if s.Record != nil {
		method, correlation = s.Record.Method, meanCorrelation(s.Record.QC)
	}
	colour := map[runs.State]figure.Colour{runs.Running: figure.Green, runs.Queued: figure.Blue, runs.Stopped: figure.Orange, runs.Failed: figure.Red}[s.State]
	return table.Row{Cells: []string{name, method, stateOf(s.State, s.Progress), correlation, s.Updated.Format("Jan _2 15:04")}, Colour: colour}
}

// meanCorrelation sums up the result against the wells' first log: by the blind
// tests if there are any, since wells that fed the result flatter it.
func meanCorrelation(qc prepare.QC) string {
	for _, kind := range []string{"blind", "in-sample"} {
		var all []float64
		for _, w := range slices.Concat(qc.Wells, qc.Blind) {
			if w.Kind == kind && len(w.Properties) > 0 {
				all = append(all, w.Properties[0].BandCorrelation)
			}
		}
		if all != nil {
			return fmt.Sprintf("%s %.2f", kind, signal.Mean(all))
		}
	}
	return "-"
}

func stateOf(state runs.State, p runs.Progress) string {
	if state == runs.Finished || p.Done == 0 {
		return string(state)
	}
	return fmt.Sprintf("%s %d%%", state, int(100*p.Fraction()))
}
