package jobs

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"invertty/sessions"
	"invertty/sessions/runs"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

func (v *view) actions(b *bench.Bench, run *runs.Status) []bench.Action {
	const unprepared = "this run has not prepared its session"
	name := filepath.Base(run.Dir)
	// change does something to the run in the background, and then looks at it again.
	change := func(doing, done string, work func(ctx context.Context) error) func() {
		return func() {
			b.Say("%s %s", doing, name)
			bench.Go(b, func(ctx context.Context) (struct{}, error) { return struct{}{}, work(ctx) }, func(_ struct{}, err error) {
				if v.list.stale = true; !b.Fail(err) {
					b.Say("%s %s", done, name)
				}
			})
		}
	}
	program := b.Program
	cancel := change("stopping", "stopped", func(ctx context.Context) error { return runs.Cancel(ctx, run.Dir) })
	return []bench.Action{
		bench.Action{Keys: "v", Name: "Verify the run, by its hashes and by making it again", Hint: "verify", Do: func() { v.verifying.start(b, run.Dir) }}.
			Unless(run.State != runs.Finished, "only a finished run can be verified").Unless(v.verifying.stop != nil, "a run is being verified; x stops that"),
		bench.Action{Keys: "R", Name: "Resume the run", Hint: "resume", Do: change("resuming", "resumed", func(ctx context.Context) error {
			return runs.Resume(context.WithoutCancel(ctx), program, runs.Options{Dir: run.Dir})
		})}.Unless(isGoing(run) || run.State == runs.Finished, "the run is "+string(run.State)),
		bench.Action{Keys: "x", Name: "Cancel the run, or its verification", Hint: "cancel", Do: func() {
			if !isGoing(run) {
				v.verifying.stop()
				return
			}
			b.Dialog = dialog.Choose("Cancel "+name, "What it has done is kept, and R resumes it.",
				dialog.Item{Label: "stop it", Do: cancel}, dialog.Item{Label: "let it run", Do: func() {}})
		}}.Unless(!isGoing(run) && v.verifying.stop == nil, "the run is "+string(run.State)),
		bench.Action{Keys: "enter", Name: "Reopen the run's session", Hint: "reopen", Do: func() { reopen(b, run.Dir) }}.Unless(run.Record == nil, unprepared),
		bench.Action{Keys: "p", Name: "Pin the run, to compare others with, or let it go", Hint: "compare", Do: func() {
			if v.pinned != nil && v.pinned.Dir == run.Dir {
				v.pinned = nil
				return
			}
			v.pinned = run
			b.Say("pinned; choose another run to see how it differs")
		}}.Unless(run.Record == nil, unprepared),
	}
}

// reopen makes a run's session the workbench's, in one step of undo.
func reopen(b *bench.Bench, dir string) {
	bench.Go(b, func(context.Context) (*sessions.Session, error) { return sessions.Load(runs.SessionPath(dir)) }, func(s *sessions.Session, err error) {
		if b.Fail(err) {
			return
		}
		if firstInput(s) != firstInput(b.Session) {
			b.Path = "" // saving must not put another survey in the open session's file
		}
		b.Replace("reopening "+filepath.Base(dir), s)
		b.View = "Results"
		b.Say("reopened %s as it was run; u goes back", filepath.Base(dir))
	})
}

func firstInput(s *sessions.Session) (path string) {
	if len(s.Seismic) > 0 {
		path, _ = filepath.Abs(s.Resolve(s.Seismic[0].Path))
	}
	return path
}

// A verification checks one run in the background, and keeps what it found.
type verification struct {
	dir    string
	stop   func() // nil unless it is going
	report string
}

func (v *verification) start(b *bench.Bench, dir string) {
	stopped, stop := context.WithCancel(context.Background())
	v.dir, v.stop, v.report = dir, stop, "verifying…"
	bench.Go(b, func(ctx context.Context) ([]runs.Check, error) {
		defer context.AfterFunc(ctx, stop)()
		return runs.Verify(stopped, runs.Options{Dir: dir, Progress: func(p runs.Progress) { b.Report("verifying", p.Done, p.Total) }})
	}, func(checks []runs.Check, err error) {
		var lines []string
		switch {
		case err != nil && stopped.Err() != nil:
			lines, checks = []string{"stopped before the end"}, nil
		case b.Fail(err):
			lines = []string{failed + err.Error()}
		default:
			lines = []string{filepath.Base(dir) + " is verified"}
			b.Say("%s", lines[0])
		}
		for _, c := range checks {
			verdict := "  ok: "
			if !c.OK {
				verdict = failed
			}
			lines = append(lines, fmt.Sprintf("%s%s %s %s", verdict, c.Kind, c.Path, c.Finding))
		}
		stop()
		v.stop, v.report = nil, strings.Join(lines, "\n")
	})
}
