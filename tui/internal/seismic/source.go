package seismic

import (
	"context"
	"errors"
	"math"
	"slices"

	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/section"
)

// A source is one of the stacks, as it is in its file or brought to PP time.
type source struct {
	stack      int
	registered bool
}

var errGone = errors.New("that input is no longer in the session")

func (s source) open(ctx context.Context, p *prepare.Project) (section.Volume, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return section.Volume{}, err
	}
	if s.stack >= len(in.Stacks) {
		return section.Volume{}, errGone
	}
	stack := in.Stacks[s.stack]
	v := section.Volume{Name: "amplitude", Title: stack.Name, Signed: true}
	if s.registered {
		geometry, err := p.Geometry(ctx)
		v.Title, v.Axis = v.Title+" in PP time", in.Axis
		v.Read = func(ctx context.Context, bins []int) (model.Traces, error) { return geometry.Read(ctx, s.stack, bins) }
		return v, err
	}
	volume := in.Volumes[stack.Input]
	v.Axis = volume.File.Axis
	// Seismic crosses zero. What never does is a property, such as a run's output.
	if probe, err := volume.File.Read([]int{volume.File.Traces / 2}, model.Span{To: v.Axis.N}); err == nil && slices.Min(probe.Data) > 0 {
		v.Name, v.Signed = "value", false
	}
	v.Read = func(ctx context.Context, bins []int) (model.Traces, error) {
		stacked := model.NewTraces(len(bins), v.Axis.N)
		for i, bin := range bins {
			if bin < 0 {
				continue
			}
			traces := tracesAt(volume, in.Survey.Bins[bin])
			if p.Session().Seismic[stack.Input].Gather != "" {
				traces = within(volume, traces, stack.Spread)
			}
			read, err := volume.File.Read(traces, model.Span{To: v.Axis.N})
			if err := errors.Join(err, ctx.Err()); err != nil {
				return stacked, err
			}
			mean(stacked.Trace(i), read)
		}
		return stacked, nil
	}
	return v, nil
}

// tracesAt returns a volume's traces in a bin, by increasing offset.
func tracesAt(v *prepare.Volume, name model.Bin) []int {
	bin, ok := v.Index.Survey.Index(name)
	if !ok {
		return nil
	}
	traces := make([]int, v.Index.Fold(bin))
	for k := range traces {
		traces[k] = v.Index.Trace(bin, k)
	}
	return traces
}

// firstTrace returns the first of them, or -1.
func firstTrace(v *prepare.Volume, name model.Bin) int { return append(tracesAt(v, name), -1)[0] }

// offsetOf returns a trace's angle in degrees, or its offset in metres.
func offsetOf(v *prepare.Volume, trace int, byOffset bool) float64 {
	if byOffset {
		return float64(v.Index.Offset(trace)) * v.File.Unit
	}
	return float64(v.Index.Offset(trace))
}

func within(v *prepare.Volume, traces []int, spread prepare.Spread) []int {
	var kept []int
	for _, trace := range traces {
		if x := math.Abs(offsetOf(v, trace, spread.ByOffset)); spread.From-1e-3 <= x && x <= spread.To+1e-3 {
			kept = append(kept, trace)
		}
	}
	return kept
}

// mean stacks traces, leaving out the muted samples. No traces make a hole.
func mean(dst []float32, traces model.Traces) {
	if traces.Len() == 1 {
		copy(dst, traces.Data)
		return
	}
	for k := range dst {
		var sum, live float32
		for i := k; i < len(traces.Data); i += traces.Samples {
			if traces.Data[i] != 0 {
				sum, live = sum+traces.Data[i], live+1
			}
		}
		if dst[k] = sum / max(1, live); traces.Len() == 0 {
			dst[k] = float32(math.NaN())
		}
	}
}
