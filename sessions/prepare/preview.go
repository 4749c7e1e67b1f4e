package prepare

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"invertty/model"
)

// Preview inverts some bins, such as a line or a slice, on all processors. It
// returns for each output Output.Fold traces a bin, within the window, with
// exactly the values that the whole volume has there. A bin of -1 is a hole,
// and gives zeros.
func (j *Job) Preview(ctx context.Context, bins []int, outputs []Output) ([]model.Traces, error) {
	return j.preview(ctx, bins, outputs, wholeTiles)
}

// preview couples each bin only to those within reach, which for a few bins is
// much less work than their whole tiles.
func (j *Job) preview(ctx context.Context, bins []int, outputs []Output, reach int) ([]model.Traces, error) {
	places := map[int][]int{} // in bins, by rank
	var distinct []int
	for place, bin := range bins {
		if bin >= 0 {
			rank := j.Inputs.order.rank(bin)
			places[rank], distinct = append(places[rank], place), append(distinct, bin)
		}
	}
	slices.Sort(distinct)
	pieces := j.blocks.piecesFor(slices.Compact(distinct), reach)

	volumes := make([]model.Traces, len(outputs))
	for i, o := range outputs {
		volumes[i] = model.NewTraces(len(bins)*o.Fold, j.Inputs.Window.Len())
	}
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(runtime.GOMAXPROCS(0), len(pieces)) {
		group.Go(func() error {
			w := j.NewWorker(outputs)
			for next := int(taken.Add(1)); next <= len(pieces); next = int(taken.Add(1)) {
				batch, err := w.invert(ctx, pieces[next-1])
				if err != nil {
					return err
				}
				for i, o := range outputs {
					size := o.Fold * volumes[i].Samples
					for k, rank := range batch.Ranks {
						for _, place := range places[rank] {
							copy(volumes[i].Data[place*size:], batch.Volumes[i].Data[k*size:][:size])
						}
					}
				}
			}
			return nil
		})
	}
	return volumes, group.Wait()
}

// AlongWell returns each output along a well's path, within the window:
// Output.Fold traces for each.
func (j *Job) AlongWell(ctx context.Context, well *TiedWell, outputs []Output) ([]model.Traces, error) {
	window := j.Inputs.Window
	c := well.course[window.From:window.To]
	bins := c.bins()
	// Traces beyond twice the halo have too little weight to show in a figure.
	volumes, err := j.preview(ctx, bins, outputs, 2*j.blocks.halo)
	if err != nil {
		return nil, err
	}
	for i, o := range outputs {
		along := model.NewTraces(o.Fold, len(c))
		for sample, bin := range c {
			slot, _ := slices.BinarySearch(bins, bin)
			for channel := range o.Fold {
				along.Trace(channel)[sample] = volumes[i].Trace(slot*o.Fold + channel)[sample]
			}
		}
		volumes[i] = along
	}
	return volumes, nil
}
