package results

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"invertty/internal/figure"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/plot"
)

// A sweep tries one key at several values, and graphs the error at the wells.
type sweep struct {
	key    string // empty when there is no sweep
	axis   figure.Axis
	values []float64

	task bench.Task[string, swept]
	plot plot.Plot
}

// swept holds, for each value, the checks at the wells; none where it failed.
type swept struct {
	values []float64
	checks [][]prepare.WellCheck
}

// The places of the form and of the sweep among the view's panes.
const formPane, sweepPane = 0, 3

func (s *sweep) action(b *bench.Bench, row form.Row, focus func(pane int)) bench.Action {
	a := bench.Action{Keys: "W", Name: "Sweep the selected parameter, or close the sweep", Hint: "sweep"}
	centre, err := strconv.ParseFloat(row.Value, 64)
	sweepable := row.Key != "" && err == nil && (row.Field.Kind == sessions.KindNumber || row.Field.Kind == sessions.KindInteger)
	if s.key != "" && (s.key == row.Key || !sweepable) {
		a.Do = func() {
			s.key = ""
			s.task.Forget()
			focus(formPane)
		}
		return a
	}
	a.Do = func() {
		s.key, s.values = row.Key, nil
		s.axis = figure.Axis{Label: row.Label, Unit: row.Field.Unit, Log: row.Field.Log && centre > 0}
		for steps := -8; steps <= 8; steps += 2 {
			s.values = append(s.values, row.Stepped(centre, steps))
		}
		s.values = slices.Compact(s.values)
		s.axis.Log = s.axis.Log && s.values[0] > 0
		s.task.Forget()
		focus(sweepPane)
	}
	return a.Unless(!sweepable, "select a number in the form first").Unless(len(b.Session.Wells) == 0, "a sweep needs a well to measure the error at")
}

func format(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func try(ctx context.Context, b *bench.Bench, base *sessions.Session, key string, values []float64) (swept, error) {
	result, failure := swept{values, make([][]prepare.WellCheck, len(values))}, error(nil)
	for i, value := range values {
		b.Report("sweeping", i, len(values))
		var c checks
		trial, err := base.Set(key, format(value))
		if err == nil {
			c, err = check(ctx, b.Project(trial), false)
		}
		if ctx.Err() != nil {
			return result, ctx.Err()
		}
		result.checks[i], failure = c.all, cmp.Or(failure, err)
	}
	if !slices.ContainsFunc(result.checks, func(c []prepare.WellCheck) bool { return len(c) > 0 }) {
		return result, cmp.Or(failure, errors.New("no well has logs in the window"))
	}
	return result, nil
}

// misfit is the error of a property, or 1 − correlation where the result is
// relative and has no error.
func misfit(p prepare.PropertyCheck) (value float64, label string) {
	if p.Error == nil {
		return 1 - p.BandCorrelation, "1 − correlation of " + p.Name
	}
	return *p.Error, "error of ln " + p.Name
}

// curves returns the misfit at each well, and last their mean.
func (s swept) curves(property string) (curves []figure.Series, label string) {
	wells := slices.MaxFunc(s.checks, func(a, b []prepare.WellCheck) int { return len(a) - len(b) })
	mean := figure.Series{Name: "mean", X: s.values, Y: make([]float64, len(s.values)), Colour: figure.Ink}
	for _, well := range wells {
		curve := figure.Series{Name: well.Name, X: s.values, Y: slices.Repeat([]float64{math.NaN()}, len(s.values))}
		if well.Well.Blind {
			curve.Name += " (blind)"
		}
		for i, all := range s.checks {
			if _, p, ok := (checks{all: all}).at(well.Well.Index, property); ok {
				curve.Y[i], label = misfit(p)
			}
			mean.Y[i] += curve.Y[i] / float64(len(wells))
		}
		curves = append(curves, curve)
	}
	if len(curves) > 1 {
		curves = append(curves, mean)
	}
	return curves, label
}

func (s *sweep) pane(b *bench.Bench, property string) bench.Pane {
	key, values, title := s.key, s.values, "Sweep of "+s.axis.Label
	state := s.task.Get(b, key, func(ctx context.Context, p *prepare.Project) (swept, error) {
		base, err := p.Session().AsGiven()
		if err != nil {
			return swept{}, err
		}
		return try(ctx, b, base, key, values)
	})
	if !state.Has {
		return bench.Notice(title, state.Lack()).Sized(10, 2)
	}
	curves, label := state.Value.curves(property)
	mean, best := curves[len(curves)-1].Y, 0
	for i, misfit := range mean {
		if misfit < mean[best] || math.IsNaN(mean[best]) {
			best = i
		}
	}
	typed, _ := b.Value(key)
	now, _ := strconv.ParseFloat(typed, 64)
	f := figure.New(title, s.axis, figure.Axis{Label: label}, curves...)
	f.Cursor = new(figure.AtX(now, ""))

	set := func(i int) { b.Fail(b.Set(key, format(values[max(0, min(i, len(values)-1))]))) }
	below, on := slices.BinarySearch(values, now)
	pane := bench.Picture(&s.plot, f).Sized(10, 2)
	pane.Status = fmt.Sprintf("least at %s: %.4f. A well that fed the result flatters it; B tests blind.", figure.Number(values[best]), mean[best])
	pane.Actions = []bench.Action{
		{Keys: "left h", Name: "Take the value to the left", Hint: "try", Do: func() { set(below - 1) }},
		{Keys: "right l", Name: "Take the value to the right", Hint: "try", Do: func() { set(below + map[bool]int{true: 1}[on]) }},
		{Keys: "enter", Name: "Take the value with the least error", Hint: "best", Do: func() { set(best) }},
	}
	return pane
}
