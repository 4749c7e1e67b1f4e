package results

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"invertty/internal/kernel"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/section"
)

// The outputs that look like seismic. The data are no output of a job: they are
// its synthetic plus its residual, which is how the inversion saw them.
const (
	data      = "data"
	synthetic = "synthetic"
	residual  = "residual"
)

func isSeismic(output string) bool {
	return output == data || output == synthetic || output == residual
}

// A source is what the section shows.
type source struct {
	output  string // empty for the method's main one
	channel int
	showing showing
	pinned  *sessions.Session
}

func (s source) opener(b *bench.Bench, kept *previews) section.Opener {
	return func(ctx context.Context, p *prepare.Project) (section.Volume, error) {
		job, err := p.Job(ctx)
		if err != nil {
			return section.Volume{}, err
		}
		if !slices.Contains(outputsOf(job), s.output) {
			s.output = job.OutputNames()[0]
		}
		now := s.volume(job, kept)
		if s.showing == present {
			return now, nil
		}
		pinnedJob, err := b.Project(s.pinned).Job(ctx)
		switch {
		case err != nil:
			return now, fmt.Errorf("the pinned result: %w", err)
		case !slices.Contains(outputsOf(pinnedJob), s.output):
			return now, fmt.Errorf("the pinned result, by %s, has no %s", pinnedJob.Method.Name, s.output)
		case !slices.Equal(pinnedJob.Inputs.Survey.Bins, job.Inputs.Survey.Bins):
			return now, errors.New("the pinned result is of another survey")
		}
		then := s.volume(pinnedJob, kept)
		if s.showing == pinned {
			then.Title += " · pinned"
			return then, nil
		}
		return subtract(now, then)
	}
}

func (s source) volume(job *prepare.Job, kept *previews) section.Volume {
	outputs := job.Named(s.output)
	if s.output == data {
		outputs = job.Named(synthetic, residual)
	}
	first, in := outputs[0], job.Inputs
	v := section.Volume{Name: s.output, Unit: first.Unit, Signed: first.Signed, Axis: in.Axis.Slice(in.Window)}
	v.Title = s.output + " · " + job.Method.Name
	channel := min(s.channel, first.Fold-1)
	if first.Fold > 1 {
		v.Title += " · " + in.Channels[channel].Name
	}
	if isSeismic(s.output) {
		v.Name = "amplitude" // one name, so that the three share their colours
	}
	v.Read = func(ctx context.Context, bins []int) (model.Traces, error) {
		return kept.get(preview{job: job, output: s.output, channel: channel, bins: bins}, func() (model.Traces, error) {
			volumes, err := job.Preview(ctx, bins, outputs)
			if err != nil {
				return model.Traces{}, err
			}
			sum := model.NewTraces(len(bins), v.Axis.N)
			for _, volume := range volumes {
				for i := range bins {
					kernel.Axpy(sum.Trace(i), 1, volume.Trace(i*first.Fold+channel), sum.Trace(i))
				}
			}
			return sum, nil
		})
	}
	return v
}

// subtract returns the present volume less the pinned one, at the times that they share.
func subtract(now, then section.Volume) (section.Volume, error) {
	here, there := now.Axis.Between(then.Axis.Start, then.Axis.End()), then.Axis.Between(now.Axis.Start, now.Axis.End())
	if here.Len() == 0 || here.Len() != there.Len() || now.Unit != then.Unit {
		return now, errors.New("the pinned result has other times or units, so there is no difference to take")
	}
	v := section.Volume{Name: "difference", Title: now.Title + " less pinned", Unit: now.Unit, Signed: true, Axis: now.Axis.Slice(here)}
	v.Read = func(ctx context.Context, bins []int) (model.Traces, error) {
		first, errNow := now.Read(ctx, bins)
		second, errThen := then.Read(ctx, bins)
		if err := cmp.Or(errNow, errThen); err != nil {
			return model.Traces{}, err
		}
		difference := model.NewTraces(len(bins), here.Len())
		for i := range bins {
			kernel.Axpy(difference.Trace(i), -1, second.Trace(i)[there.From:there.To], first.Trace(i)[here.From:here.To])
		}
		return difference, nil
	}
	return v, nil
}

// previews keeps the last few inverted lines, so that a flip or an undo is immediate.
type previews struct {
	mu     sync.Mutex
	latest []preview
}

type preview struct {
	job     *prepare.Job
	output  string
	channel int
	bins    []int
	traces  model.Traces
}

// get returns a copy of the traces that p asks for, and inverts them if need be.
func (k *previews) get(p preview, invert func() (model.Traces, error)) (_ model.Traces, err error) {
	const kept = 4
	same := func(q preview) bool {
		return q.job == p.job && q.output == p.output && q.channel == p.channel && slices.Equal(q.bins, p.bins)
	}
	k.mu.Lock()
	if i := slices.IndexFunc(k.latest, same); i >= 0 {
		p.traces = k.latest[i].traces
	}
	k.mu.Unlock()
	if p.traces.Data == nil {
		if p.traces, err = invert(); err != nil {
			return model.Traces{}, err
		}
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.latest = slices.Insert(slices.DeleteFunc(k.latest, same), 0, p)
	k.latest = slices.Delete(k.latest, min(kept, len(k.latest)), len(k.latest))
	return model.Traces{Samples: p.traces.Samples, Data: slices.Clone(p.traces.Data)}, nil
}
