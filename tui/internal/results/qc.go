package results

import (
	"context"
	"strings"

	"invertty/internal/qctable"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

// blindTest finds the QC that a run would print, which inverts again without
// each well. An edit drops the request.
type blindTest struct {
	wanted *sessions.Session
	task   bench.Task[struct{}, *prepare.QC]
}

// show opens the QC once it is ready.
func (t *blindTest) show(b *bench.Bench) {
	if t.wanted != b.Session {
		return
	}
	state := t.task.Get(b, struct{}{}, func(ctx context.Context, p *prepare.Project) (*prepare.QC, error) { return p.QC(ctx, true) })
	if state.Busy || b.Dialog != nil {
		return
	}
	if t.wanted = nil; b.Fail(state.Err) {
		return
	}
	var page strings.Builder
	qctable.Write(&page, *state.Value)
	for _, warning := range state.Value.Warnings {
		page.WriteString("warning: " + warning + "\n")
	}
	for _, note := range state.Value.Notes {
		if strings.HasPrefix(note, "no blind test") {
			page.WriteString(note + "\n")
		}
	}
	b.Dialog = dialog.Show("QC", strings.TrimSpace(page.String()))
}
