package prepare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions"
)

const defaultStretch = 5.0 // percent

// prepare checks what the session gives of a well's tie, and pairs the untied
// well with the seismic.
func (t *tier) prepare(ctx context.Context, w *tying) error {
	w.tie.Anchors = slices.Clone(w.tie.Anchors)
	slices.SortStableFunc(w.tie.Anchors, func(a, b sessions.Anchor) int { return cmp.Compare(a.TimeMs, b.TimeMs) })
	for i := 1; i < len(w.tie.Anchors); i++ {
		if a, b := w.tie.Anchors[i-1], w.tie.Anchors[i]; a.TimeMs == b.TimeMs || b.TimeMs+b.ShiftMs <= a.TimeMs+a.ShiftMs {
			return fmt.Errorf("anchors: those at %g and %g ms meet or cross; each must end up later than the one above", a.TimeMs, b.TimeMs)
		}
	}
	axis := t.feed.in.Axis
	if w.window(axis).Len() == 0 {
		return fmt.Errorf("window_ms: %g to %g ms lies outside the data", w.tie.WindowMs[0], w.tie.WindowMs[1])
	}
	if by := w.tie.MovedBins; by != nil {
		c, _ := t.feed.in.courseOf(w.place, w.TimeDepth)
		if _, ok := t.feed.in.moved(c, int(by[0]), int(by[1])); !ok {
			return fmt.Errorf("moved_bins: %v takes the well off the survey", by)
		}
	}
	logs := w.whole(w.TimeDepth, axis)
	below := max(0, (w.tie.WindowMs[0]+w.tie.WindowMs[1])/2*ms-logs.Axis.Start)
	w.pair = welltie.Pair{
		Axis: axis, Logged: logs.Axis, Reflectivity: t.reflectivity(logs),
		ShiftError: math.Hypot(w.timeError, w.driftRate*min(below, logs.Axis.End()-logs.Axis.Start)),
		MaxStretch: sessions.Settle(&w.tie.MaxStretch, defaultStretch) / 100,
	}
	return t.pairWithSeismic(ctx, w)
}

func (t *tier) pairWithSeismic(ctx context.Context, w *tying) error {
	seismic, usable, err := t.read(ctx, w, w.TimeDepth)
	w.pair.Trace, w.pair.Window = seismic, enough(w.pair.Axis, usable.Intersect(w.window(w.pair.Axis)))
	return err
}

func (w *tying) window(axis model.Axis) model.Span {
	return axis.Between(w.tie.WindowMs[0]*ms, w.tie.WindowMs[1]*ms)
}

// courseIn is Inputs.courseOf, moved to the traces that the tie chose.
func (w *tying) courseIn(in *Inputs, td welltie.TimeDepth) (course, model.Span) {
	c, on := in.courseOf(w.place, td)
	if by := w.tie.MovedBins; by != nil {
		if moved, ok := in.moved(c, int(by[0]), int(by[1])); ok {
			return moved, on
		}
	}
	return c, on
}

// read returns the stack along a well, and where it is live and near the well.
func (t *tier) read(ctx context.Context, w *tying, td welltie.TimeDepth) ([]float64, model.Span, error) {
	c, on := w.courseIn(t.feed.in, td)
	block, err := t.feed.readAlong(ctx, c)
	if err != nil {
		return nil, model.Span{}, err
	}
	trace, live := stacked(block, t.stack, 0)
	if t.registered() {
		live = model.Span{}
	}
	return trace, live.Intersect(on), nil
}

// reflectivity returns what logs reflect into the stack. There is no
// background yet, so rays go through the logs themselves.
func (t *tier) reflectivity(logs model.TimeLogs) []float64 {
	const (
		rays = 5
		mute = 45 * degree
	)
	if !t.p.session.UsesAngles() {
		return reflectivity(logs, model.PP, nil)
	}
	spread, angles := make([]float64, rays), make([][]float64, rays)
	for k := range spread {
		spread[k] = t.stack.From + (t.stack.To-t.stack.From)*(float64(k)+0.5)/rays
		angles[k] = slices.Repeat([]float64{spread[k] * degree}, logs.Axis.N)
	}
	if t.stack.ByOffset {
		vp, vs := smoothVelocities(logs)
		angles = avo.Angles(t.stack.Mode, logs.Axis, vp, vs, spread, mute)
	}
	return reflectivity(logs, t.stack.Mode, [][][]float64{angles})
}
