package results

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/model"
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

func (c checks) times() []float64 {
	return bench.InMs(c.job.Inputs.Axis.Slice(c.job.Inputs.Window)).Times()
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
				if x := c.Sub(0, 0, end-1, c.H).Text(0, y+1, r.name, style); r.blind {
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
			return fitAlong(ctx, p, index, s.channel)
		})
		if !state.Has {
			return bench.Notice(title, state.Lack())
		}
		return w.pane.Beside(b, state.Value, shown)
	}
	times := now.Value.times()
	x := figure.Axis{Label: p.Name, Unit: now.Value.job.Named(p.Name)[0].Unit}
	f := figure.New(fmt.Sprintf("%s · %s", well.Name, well.Kind), x, figure.Time())
	add := func(s figure.Series) {
		if s.X != nil {
			f.Panels[0].Series = append(f.Panels[0].Series, s)
		}
	}
	add(figure.Series{Name: "P10-P90", X: p.Low, Upper: p.High, Y: times, Style: figure.Band, Colour: figure.Orange})
	add(figure.Series{Name: "background", X: p.Background, Y: times, Style: figure.Dashed, Colour: figure.Grey})
	if _, was, ok := then.Value.at(b.Cursor.Well, p.Name); ok && was.Name == p.Name && (was.Error == nil) == (p.Error == nil) {
		add(figure.Series{Name: "pinned", X: was.Result, Y: then.Value.times(), Colour: figure.Green})
	}
	log := figure.Series{Name: "log", X: p.Log, Y: times, Colour: figure.Blue}
	if p.Background == nil { // the result is relative, so the log needs its own scale
		f.Panels = append(f.Panels, figure.Panel{X: figure.Axis{Label: p.Name}, Series: []figure.Series{log}})
	} else {
		add(log)
	}
	add(figure.Series{Name: "result", X: p.Result, Y: times, Colour: figure.Orange})
	return w.pane.Beside(b, f, shown)
}

// fitAlong returns the data, the synthetic and the residual along a well, on one scale.
func fitAlong(ctx context.Context, p *prepare.Project, index, channel int) (figure.Figure, error) {
	job, err := p.Job(ctx)
	if err != nil {
		return figure.Figure{}, err
	}
	i, outputs := slices.IndexFunc(job.Ties.Wells, func(w *prepare.TiedWell) bool { return w.Index == index }), job.Named(synthetic, residual)
	if i < 0 || len(outputs) < 2 {
		return figure.Figure{}, fmt.Errorf("%s makes no synthetic at this well", job.Method.Name)
	}
	var along []model.Traces
	if along, err = job.AlongWell(ctx, job.Ties.Wells[i], outputs); err != nil {
		return figure.Figure{}, err
	}
	channel = min(channel, outputs[0].Fold-1)
	modelled, left := along[0].Float64(channel), along[1].Float64(channel)
	recorded := floats.AddTo(make([]float64, len(left)), modelled, left)
	panel := figure.Wiggles("", checks{job: job}.times(), figure.Auto, recorded, modelled, left)
	for i, name := range []string{data, synthetic, residual} {
		panel.Series[i].Name = name
	}
	return figure.Figure{Title: job.Ties.Wells[i].Name + " · fit", Y: figure.Time(), Panels: []figure.Panel{panel}}, nil
}
