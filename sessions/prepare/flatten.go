package prepare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/internal/text"
	"invertty/model"
)

// A Flattening reads a volume at fixed distances below a horizon (Larsen 1999, 4.3).
type Flattening struct {
	Horizon string // its name
	// Volume names an output with one trace a bin, or a stack, which is read in PP time.
	Volume string
	// Below is the distances, negative above the horizon: seconds, or metres if
	// InDepth. Depths come from the background's Vp at each bin.
	Below   model.Axis
	InDepth bool
}

// A Flattener makes the traces of one Flattening.
type Flattener struct {
	Output // what it reads

	job     *Job
	how     Flattening
	horizon model.Horizon
	stack   int // or −1 for an output
}

// Flattener checks a flattening against the job.
func (j *Job) Flattener(how Flattening) (*Flattener, error) {
	h, err := j.Horizons.find(how.Horizon)
	if err != nil {
		return nil, err
	}
	if how.InDepth && !j.posed.problem.HasBackground {
		return nil, errors.New("depths need a background for their velocities: add a well, or set background.kind")
	}
	f := &Flattener{job: j, how: how, horizon: j.Horizons.All[h], stack: -1}
	var names []string
	for _, o := range j.Named(j.OutputNames()...) {
		if o.Fold > 1 {
			continue
		}
		if names = append(names, o.Name); o.Name == how.Volume {
			f.Output = o
			return f, nil
		}
	}
	var stacks []string
	for _, stack := range j.Inputs.Stacks {
		stacks = append(stacks, stack.Name)
	}
	if f.stack = slices.Index(stacks, how.Volume); f.stack < 0 {
		return nil, fmt.Errorf("%s is neither an output of %s (%s) nor a stack (%s)%s", text.Quote(how.Volume), j.Method.Name,
			text.List(names), text.List(stacks), text.Suggest(how.Volume, slices.Concat(names, stacks)))
	}
	f.Output = Output{Name: how.Volume, Signed: true, Fold: 1}
	return f, nil
}

// Read returns a trace for each of the survey's bins that is given. A sample
// that lies outside the window is NaN.
func (f *Flattener) Read(ctx context.Context, bins []int) (model.Traces, error) {
	in := f.job.Inputs
	flat := model.NewTraces(len(bins), f.how.Below.N)
	source, axis, err := f.source(ctx, bins)
	if err != nil {
		return flat, err
	}
	var ln [3]model.Traces
	if f.how.InDepth {
		if ln, err = f.job.Background.Read(ctx, bins); err != nil {
			return flat, err
		}
	}
	window, clock := in.Axis.Slice(in.Window), in.Axis.Times()
	for i, bin := range bins {
		times, top := f.how.Below.Times(), float64(f.horizon.Times[bin])
		if f.how.InDepth {
			depths := depthsOf(in.Axis, ln[model.Zp].Trace(i), ln[model.Rho].Trace(i))
			top = signal.Interp(clock, depths, top)
			for k, below := range times {
				times[k] = timeAtDepth(depths, clock, top+below)
			}
		} else {
			for k := range times {
				times[k] += top
			}
		}
		trace := signal.Warp(source.Float64(i), axis, times, signal.Hold)
		onAxis := in.Axis.Between(float64(f.horizon.Times[bin])-in.Axis.Step, float64(f.horizon.Times[bin])+in.Axis.Step).Len() > 0
		for k, t := range times {
			if at := window.Position(t); !(at > -0.5 && at < float64(window.N)-0.5) || f.how.InDepth && !onAxis {
				trace[k] = math.NaN()
			}
		}
		flat.Set(i, trace)
	}
	return flat, nil
}

func (f *Flattener) source(ctx context.Context, bins []int) (model.Traces, model.Axis, error) {
	in := f.job.Inputs
	if f.stack >= 0 {
		traces, err := f.job.Geometry.Read(ctx, f.stack, bins)
		return traces, in.Axis, err
	}
	volumes, err := f.job.Preview(ctx, bins, []Output{f.Output})
	if err != nil {
		return model.Traces{}, model.Axis{}, err
	}
	return volumes[0], in.Axis.Slice(in.Window), nil
}

// depthsOf returns the metres from the first sample of a background to each.
func depthsOf(axis model.Axis, lnZp, lnRho []float32) []float64 {
	depths := make([]float64, axis.N)
	for j := 1; j < axis.N; j++ {
		vp := math.Exp(float64(lnZp[j-1]+lnZp[j]-lnRho[j-1]-lnRho[j]) / 2)
		depths[j] = depths[j-1] + vp*axis.Step/2
	}
	return depths
}

// timeAtDepth is NaN beyond the depths.
func timeAtDepth(depths, times []float64, depth float64) float64 {
	if depth < 0 || depth > depths[len(depths)-1] {
		return math.NaN()
	}
	return signal.Interp(depths, times, depth)
}
