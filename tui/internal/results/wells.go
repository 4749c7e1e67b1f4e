package results

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/section"
)

// wells compares the result with the logs.
type wells struct {
	present bench.Task[struct{}, checks]
	pinned  bench.Task[*sessions.Session, checks]
	traces  bench.Task[[2]int, figure.Figure]
	pane    bench.Tracks
}

// checks are a job's checks at its wells.
type checks struct {
	job *prepare.Job
	all []prepare.WellCheck
}

func check(ctx context.Context, p *prepare.Project, bars bool) (c checks, err error) {
	if c.job, err = p.Job(ctx); err == nil {
		c.all, err = c.job.CheckWells(ctx, bars)
	}
	return c, err
}

// at returns the check of a property at one of the session's wells, or that of
// Zp where the property was not logged.
func (c checks) at(well int, property string) (prepare.WellCheck, prepare.PropertyCheck, bool) {
	i := slices.IndexFunc(c.all, func(w prepare.WellCheck) bool { return w.Well.Index == well })
	if i < 0 || len(c.all[i].Properties) == 0 {
		return prepare.WellCheck{}, prepare.PropertyCheck{}, false
	}
	properties := c.all[i].Properties
	k := slices.IndexFunc(properties, func(p prepare.PropertyCheck) bool { return p.Name == property })
	return c.all[i], properties[max(0, k)], true
}

// propertyOf returns the property that an output such as "zs-p10" is about.
func propertyOf(output string) string {
	property, _, _ := strings.Cut(strings.TrimPrefix(output, "background-"), "-")
	return property
}

func (w *wells) states(b *bench.Bench, s source) (now, then bench.State[checks]) {
	now = w.present.Get(b, struct{}{}, func(ctx context.Context, p *prepare.Project) (checks, error) { return check(ctx, p, true) })
	if s.pinned != nil {
		then = w.pinned.Get(b, s.pinned, func(ctx context.Context, _ *prepare.Project) (checks, error) {
			return check(ctx, b.Project(s.pinned), false)
		})
	}
	return now, then
}

// figures tabulates the fit at each well.
func (w *wells) figures(b *bench.Bench, s source) bench.Pane {
	now, then := w.states(b, s)
	type row struct {
		well  int
		name  string
		check prepare.PropertyCheck
		blind bool
	}
	var rows []row
	for _, c := range now.Value.all {
		if _, p, ok := now.Value.at(c.Well.Index, propertyOf(s.output)); ok {
			rows = append(rows, row{c.Well.Index, c.Name, p, c.Well.Blind})
			if _, was, ok := then.Value.at(c.Well.Index, p.Name); ok && c.Well.Index == b.Cursor.Well {
				rows = append(rows, row{-1, " pinned", was, false})
			}
		}
	}
	if rows == nil {
		return bench.Notice("At the wells", map[bool]string{true: "no well checks this result"}[now.Has]).Sized(4, 0)
	}
	step := func(by int) func() {
		return func() {
			all := now.Value.all
			i := slices.IndexFunc(all, func(c prepare.WellCheck) bool { return c.Well.Index == b.Cursor.Well })
			b.GoToWell(all[max(0, min(i+by, len(all)-1))].Well.Index)
		}
	}
	var top, first int
	return bench.Pane{
		Size: bench.Size{Min: 3 + min(len(rows), 6)}, Title: rows[0].check.Name + " at the wells", Note: "* blind",
		Status: "corr: with the log, 10-50 Hz. error, backg.: RMS in ln below 50 Hz, of result and background",
		Actions: []bench.Action{
			{Keys: "up k", Name: "Go to the well above", Hint: "well", Do: step(-1)},
			{Keys: "down j", Name: "Go to the well below", Hint: "well", Do: step(1)},
		},
		Mouse: func(m bench.Mouse) {
			if i := first + m.At.Y - top; m.Wheel == 0 && i >= first && i < len(rows) && rows[i].well >= 0 {
				b.GoToWell(rows[i].well)
			}
		},
		Draw: func(c cells.Canvas, _ bool) {
			c.TextRight(c.W, 0, "corr error backg", c.Ink(figure.Grey))
			top, first = c.Bounds().Min.Y+1, max(0, slices.IndexFunc(rows, func(r row) bool { return r.well == b.Cursor.Well })-c.H+2)
			for y, r := range rows[min(first, len(rows)):] {
				style := cells.Style{Bold: r.well == b.Cursor.Well}
				numbers := fmt.Sprintf("%5.2f", r.check.BandCorrelation) + "     -     -"
				if e := r.check.Error; e != nil {
					numbers = fmt.Sprintf("%5.2f %.3f %.3f", r.check.BandCorrelation, *e, *r.check.BackgroundError)
					if *e > *r.check.BackgroundError {
						style.FG = c.Ink(figure.Red).FG
					}
				}
				end := c.TextRight(c.W, y+1, numbers, style)
				if x := c.Sub(0, 0, end-1, c.H).Text(0, y+1, tail(c.Theme, r.name, end-1), style); r.blind {
					c.Set(min(x, end-1), y+1, '*', style)
				}
			}
		},
	}
}

// tracks shows the log, the background and the result at the cursor's well; or
// the data, the synthetic and the residual while the section shows one of those.
func (w *wells) tracks(b *bench.Bench, s source, shown *section.Section) bench.Pane {
	const title = "At the well"
	now, then := w.states(b, s)
	if !now.Has {
		return bench.Notice(title, map[bool]string{true: now.Lack()}[now.Err == nil])
	}
	well, p, ok := now.Value.at(b.Cursor.Well, propertyOf(s.output))
	if !ok {
		return bench.Notice(title, "This well has no logs in the window, or the method gives nothing to compare with them. Press w for the next well.")
	}
	if isSeismic(s.output) {
		index := well.Well.Index
		state := w.traces.Get(b, [2]int{index, s.channel}, func(ctx context.Context, p *prepare.Project) (figure.Figure, error) {
			job, err := p.Job(ctx)
			if err != nil {
				return figure.Figure{}, err
			}
			return qcplot.Fit(ctx, job, index, s.channel)
		})
		if !state.Has {
			return bench.Notice(title, state.Lack())
		}
		return w.pane.Beside(b, state.Value, shown)
	}
	var rivals []figure.Series
	if _, was, ok := then.Value.at(b.Cursor.Well, p.Name); ok && was.Name == p.Name && (was.Error == nil) == (p.Error == nil) {
		rivals = append(rivals, qcplot.Rival("pinned", then.Value.job, was))
	}
	return w.pane.Beside(b, qcplot.Result(now.Value.job, well, p, rivals...), shown)
}

// tail shortens a well's name from the front, since the wells of a field differ at the end.
func tail(t cells.Theme, name string, width int) string {
	for rest := []rune(name); t.Width(name) > width && len(rest) > 0; {
		rest = rest[1:]
		name = "…" + string(rest)
	}
	return name
}
