package seismic

import (
	"context"
	"errors"
	"math"
	"slices"

	"invertty/internal/figure/slicer"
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
	file := slicer.Stack{Volume: in.Volumes[stack.Input], Survey: in.Survey}
	if p.Session().Seismic[stack.Input].Gather != "" {
		file.Choose = func(traces []int) []int {
			return slices.DeleteFunc(traces, func(trace int) bool {
				x := math.Abs(slicer.Offset(file.Volume, trace, stack.ByOffset))
				return x < stack.From-1e-3 || x > stack.To+1e-3
			})
		}
	}
	v.Axis = file.File.Axis
	// Seismic varies about zero. What does not is a property, such as a run's output.
	if signed, err := slicer.IsSigned(file.File); err == nil && !signed {
		v.Name, v.Signed = "value", false
	}
	v.Read = func(ctx context.Context, bins []int) (model.Traces, error) {
		return file.Section(ctx, bins, model.Span{To: v.Axis.N})
	}
	return v, nil
}

// firstTrace returns the first of a volume's traces in a bin, or -1.
func firstTrace(v *prepare.Volume, name model.Bin) int {
	return append(slicer.TracesAt(v, name), -1)[0]
}
