package prepare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/model"
	"invertty/model/segy"
)

// binOrder is the order in which the first input has its bins, which the
// outputs keep. Both lists are nil when that is the survey's own order, which
// also serves gathers that are not sorted by bin.
type binOrder struct{ bins, ranks []int32 }

func newBinOrder(index *segy.Index) binOrder {
	count := len(index.Survey.Bins)
	sorted := true
	for bin := 1; bin < count && sorted; bin++ {
		sorted = index.Trace(bin-1, 0) < index.Trace(bin, 0)
	}
	if sorted || interleaved(index) {
		return binOrder{}
	}
	o := binOrder{make([]int32, count), make([]int32, count)}
	for bin := range o.bins {
		o.bins[bin] = int32(bin)
	}
	slices.SortFunc(o.bins, func(a, b int32) int { return cmp.Compare(index.Trace(int(a), 0), index.Trace(int(b), 0)) })
	for rank, bin := range o.bins {
		o.ranks[bin] = int32(rank)
	}
	return o
}

// interleaved reports whether the traces of some gather lie apart in the file.
func interleaved(index *segy.Index) bool {
	for bin := range index.Survey.Bins {
		fold := index.Fold(bin)
		if apart := index.Trace(bin, fold-1) - index.Trace(bin, 0); max(apart, -apart) >= fold {
			return true
		}
	}
	return false
}

func (o binOrder) bin(rank int) int {
	if o.bins == nil {
		return rank
	}
	return int(o.bins[rank])
}

func (o binOrder) rank(bin int) int {
	if o.ranks == nil {
		return bin
	}
	return int(o.ranks[bin])
}

// cells is a rectangle of the grid, in rows and columns.
type cells struct{ rows, columns model.Span }

func (c cells) grow(by int) cells {
	return cells{model.Span{From: c.rows.From - by, To: c.rows.To + by}, model.Span{From: c.columns.From - by, To: c.columns.To + by}}
}

// binsIn appends to dst the bins within a rectangle, in the survey's order.
func (in *Inputs) binsIn(dst []int, c cells) []int {
	g := in.Grid
	rows, columns := g.Cell(g.Last)
	c.rows, c.columns = c.rows.Intersect(model.Span{To: rows + 1}), c.columns.Intersect(model.Span{To: columns + 1})
	for row := c.rows.From; row < c.rows.To; row++ {
		bin, _ := in.Survey.Index(model.Bin{
			Inline:    int32(int(g.First.Inline) + row*int(g.Step.Inline)),
			Crossline: int32(int(g.First.Crossline) + c.columns.From*int(g.Step.Crossline)),
		})
		for ; bin < len(in.Survey.Bins); bin++ {
			if r, column := g.Cell(in.Survey.Bins[bin]); r != row || !c.columns.Has(column) {
				break
			}
			dst = append(dst, bin)
		}
	}
	return dst
}

// around returns the bins within reach of one, in rows and columns.
func (in *Inputs) around(bin, reach int) []int {
	return in.binsIn(nil, in.bounds([]int{bin}).grow(reach))
}

// bounds returns the least rectangle that holds one or more bins.
func (in *Inputs) bounds(bins []int) cells {
	none := model.Span{From: math.MaxInt}
	c := cells{none, none}
	for _, bin := range bins {
		row, column := in.Grid.Cell(in.Survey.Bins[bin])
		c.rows = model.Span{From: min(c.rows.From, row), To: max(c.rows.To, row+1)}
		c.columns = model.Span{From: min(c.columns.From, column), To: max(c.columns.To, column+1)}
	}
	return c
}

// Patches sample the survey for spectra, noise and lateral correlation.
const (
	patchCount     = 6
	patchReach     = 3  // bins on each side, in 3D
	linePatchReach = 24 // along a line
	patchTries     = 2000
)

// choosePatches picks patches around bins that the golden ratio spreads
// through the survey, which keeps them off any one line of a rectangle.
func (in *Inputs) choosePatches(ctx context.Context) error {
	reach := patchReach
	if in.Grid.IsLine() {
		reach = linePatchReach
	}
	count := len(in.Survey.Bins)
	probed := *in
	if in.converted {
		probed.Axis, probed.Window = in.record, model.Span{To: in.record.N}
	}
	reader, block := probed.feed().newReader(), new(algos.Block)
	seen := map[int]bool{}
	for try := 0; try < patchTries && len(in.patches) < patchCount && len(seen) < count; try++ {
		_, share := math.Modf(0.5 + float64(try)*(math.Phi-1))
		centre := int(share * float64(count))
		if seen[centre] {
			continue
		}
		bins := slices.DeleteFunc(in.around(centre, reach), func(bin int) bool { return seen[bin] })
		if err := reader.read(ctx, block, bins); err != nil {
			return err
		}
		var live []int
		for k, bin := range bins {
			if seen[bin] = true; liveSpan(block, k).Intersect(probed.Window).Len() > 0 {
				live = append(live, bin)
			}
		}
		if live != nil {
			in.patches = append(in.patches, live)
		}
	}
	if in.patches == nil {
		window := in.Axis.Slice(in.Window)
		return fmt.Errorf("%s holds only zeros from %.6g to %.6g ms, in all %d bins tried; check window_ms",
			in.Volumes[0].File.Path, window.Start/ms, window.End()/ms, len(seen))
	}
	return in.dropWildBins(ctx, reader, block)
}

// dropWildBins takes out of the patches the bins that peak far above nearly all
// the others in some channel, as no geology does. One would outweigh the rest in
// every spectrum.
func (in *Inputs) dropWildBins(ctx context.Context, r *reader, block *algos.Block) error {
	const (
		far   = 8
		usual = 0.8 // of the live traces
	)
	bins := slices.Concat(in.patches...)
	if err := r.read(ctx, block, bins); err != nil {
		return err
	}
	var wild []int
	for _, data := range block.Data {
		peaks := make([]float32, len(bins))
		for k := range peaks {
			peaks[k] = max(slices.Max(data.Trace(k)), -slices.Min(data.Trace(k)))
		}
		live := slices.DeleteFunc(slices.Sorted(slices.Values(peaks)), func(peak float32) bool { return peak == 0 })
		for k, peak := range peaks {
			if peak > 0 && peak > far*live[int(usual*float64(len(live)))] && !slices.Contains(wild, bins[k]) {
				wild = append(wild, bins[k])
			}
		}
	}
	if wild == nil || len(wild) == len(bins) {
		return nil
	}
	for i, patch := range in.patches {
		in.patches[i] = slices.DeleteFunc(patch, func(bin int) bool { return slices.Contains(wild, bin) })
	}
	in.patches = slices.DeleteFunc(in.patches, func(patch []int) bool { return len(patch) == 0 })
	in.warnf("%d of the %d bins sampled, such as %s, hold a spike or a burst of noise; nothing is tuned on them, and the result in such bins is not to be trusted",
		len(wild), len(bins), in.Survey.Name(in.Survey.Bins[wild[0]]))
	return nil
}
