package prepare

import (
	"context"
	"slices"

	"invertty/algos"
	"invertty/model"
)

// A course is a well's way through the seismic: its bin at each sample of
// Inputs.Axis. A vertical well has one bin throughout.
type course []int

// bins returns the bins that the course visits, in the survey's order.
func (c course) bins() []int { return slices.Compact(slices.Sorted(slices.Values(c))) }

// follow returns one trace along the course from traces at c.bins().
func (c course) follow(traces model.Traces) model.Traces {
	bins := c.bins()
	along := model.NewTraces(1, traces.Samples)
	for i := range along.Data {
		slot, _ := slices.BinarySearch(bins, c[i])
		along.Data[i] = traces.Trace(slot)[i]
	}
	return along
}

// readAlong returns a block of one trace: the data along a course, with no
// background. It bears the bin of the course's middle.
func (f feed) readAlong(ctx context.Context, c course) (*algos.Block, error) {
	bins := c.bins()
	all, err := f.read(ctx, bins)
	if err != nil || len(bins) == 1 {
		return all, err
	}
	along := &algos.Block{Bins: []model.Bin{f.in.Survey.Bins[c[len(c)/2]]}}
	var m mean
	for channel, data := range all.Data {
		m.reset(len(c))
		for i, bin := range c {
			slot, _ := slices.BinarySearch(bins, bin)
			m.add(data.Trace(slot), all.Live[channel][slot].Intersect(model.Span{From: i, To: i + 1}), gapsOf(all, channel, slot))
		}
		trace := model.NewTraces(1, len(c))
		live, gaps := m.result(trace.Data, nil)
		along.Data, along.Live = append(along.Data, trace), append(along.Live, []model.Span{live})
		for _, gap := range gaps {
			along.Gaps = append(along.Gaps, algos.Gap{Channel: channel, Span: gap})
		}
	}
	return along, nil
}

// BinAt returns the bin that the well is in at a sample of Inputs.Axis.
func (w *TiedWell) BinAt(sample int) int { return w.course[sample] }
