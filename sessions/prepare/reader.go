package prepare

import (
	"cmp"
	"context"
	"slices"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
	"invertty/model/segy"
)

// A reader fills blocks from a feed. It is a workspace, so each goroutine
// needs its own.
type reader struct {
	feed
	samplers  []sampler       // by stack
	channelOf []map[int32]int // by input and offset header; nil for a stack

	// What the last read found, by trace of the block.
	headers []segy.Header // of each bin's first trace in the first input
	invalid []int         // samples that were NaN or infinite

	wanted  []wantedTrace
	records []byte
	source  []float32 // one whole trace of a file
	trace   []float32 // one trace on the axis
	gaps    []model.Span
	mean    mean
}

// A wantedTrace is a trace of a file and its place in the block.
type wantedTrace struct {
	trace, slot, channel int
	record               int  // its position in reader.records
	header               bool // it gives its bin's header
}

// recordBytes is about how much of a file is held at once. It stays in the
// processor's cache between being read and being decoded.
const recordBytes = 512 << 10

func (f feed) newReader() *reader {
	in := f.in
	r := &reader{feed: f, channelOf: make([]map[int32]int, len(in.Volumes)), trace: make([]float32, in.Axis.N)}
	for stack := range in.Stacks {
		r.samplers = append(r.samplers, f.newSampler(stack))
	}
	for c, channel := range in.Channels {
		input := in.Stacks[channel.Stack].Input
		for _, offset := range channel.offsets {
			if r.channelOf[input] == nil {
				r.channelOf[input] = map[int32]int{}
			}
			r.channelOf[input][offset] = c
		}
	}
	return r
}

// read fills all of a block but its background, reusing its memory.
func (r *reader) read(ctx context.Context, b *algos.Block, bins []int) error {
	in := r.in
	b.Bins, b.Gaps = b.Bins[:0], b.Gaps[:0]
	for _, bin := range bins {
		b.Bins = append(b.Bins, in.Survey.Bins[bin])
	}
	b.Data, b.Live = resize(b.Data, len(in.Channels)), resize(b.Live, len(in.Channels))
	for c := range in.Channels {
		b.Data[c].Resize(len(bins), in.Axis.N)
		b.Live[c] = resize(b.Live[c], len(bins))
		clear(b.Live[c])
	}
	r.headers, r.invalid = resize(r.headers, len(bins)), resize(r.invalid, len(bins))
	clear(r.invalid)

	for input, volume := range in.Volumes {
		for slot := 0; slot < len(bins); {
			if err := ctx.Err(); err != nil {
				return err
			}
			slot = r.want(input, bins, slot)
			if err := r.fetch(volume.File); err != nil {
				return err
			}
			r.decode(b, volume.File, bins)
		}
	}
	for c := range in.Channels {
		for slot, live := range b.Live[c] {
			trace := b.Data[c].Trace(slot)
			clear(trace[:live.From])
			clear(trace[live.To:])
		}
	}
	return nil
}

// want lists an input's traces for the bins from slot on, until they fill the
// buffer, and returns the next slot.
func (r *reader) want(input int, bins []int, slot int) int {
	volume := r.in.Volumes[input]
	index, channels := volume.Index, r.channelOf[input]
	stack := slices.IndexFunc(r.in.Stacks, func(s Stack) bool { return s.Input == input })
	r.wanted = r.wanted[:0]
	for ; slot < len(bins) && len(r.wanted)*volume.File.RecordSize() < recordBytes; slot++ {
		bin, ok := r.in.binIn(volume, bins[slot])
		if !ok {
			continue
		}
		for k := range index.Fold(bin) {
			w := wantedTrace{trace: index.Trace(bin, k), slot: slot, channel: r.in.Stacks[stack].Channels.From, header: input == 0 && k == 0}
			if channels != nil {
				if w.channel, ok = channels[index.Offset(w.trace)]; !ok {
					w.channel = -1
				}
			}
			if w.channel >= 0 || w.header {
				r.wanted = append(r.wanted, w)
			}
		}
	}
	return slot
}

// binIn returns the position in a volume's own survey of one of the survey's bins.
func (in *Inputs) binIn(v *Volume, bin int) (int, bool) {
	if other := v.Index.Survey; bin >= len(other.Bins) || other.Bins[bin] != in.Survey.Bins[bin] {
		return other.Index(in.Survey.Bins[bin])
	}
	return bin, true
}

// fetch reads the wanted records, with one read for each run of neighbours.
func (r *reader) fetch(file *segy.File) error {
	size := file.RecordSize()
	r.records = resize(r.records, len(r.wanted)*size)
	slices.SortFunc(r.wanted, func(a, b wantedTrace) int { return cmp.Compare(a.trace, b.trace) })
	start := 0
	for i := range r.wanted {
		r.wanted[i].record = i
		if i+1 == len(r.wanted) || r.wanted[i+1].trace != r.wanted[i].trace+1 {
			if err := file.ReadRecords(r.records[start*size:(i+1)*size], r.wanted[start].trace); err != nil {
				return err
			}
			start = i + 1
		}
	}
	return nil
}

// decode puts the fetched records in the block. Traces that share a channel
// and a bin are averaged.
func (r *reader) decode(b *algos.Block, file *segy.File, bins []int) {
	place := func(a, b wantedTrace) int {
		return cmp.Or(cmp.Compare(a.slot, b.slot), cmp.Compare(a.channel, b.channel))
	}
	slices.SortStableFunc(r.wanted, place)
	size := file.RecordSize()
	for i, w := range r.wanted {
		record := r.records[w.record*size:][:size]
		if w.header {
			r.headers[w.slot] = file.Header(record, w.trace)
		}
		if w.channel < 0 {
			continue
		}
		dst := b.Data[w.channel].Trace(w.slot)
		first, last := i == 0 || place(r.wanted[i-1], w) != 0, i+1 == len(r.wanted) || place(w, r.wanted[i+1]) != 0
		var live model.Span
		if first && last {
			live = r.sample(dst, file, record, w, bins[w.slot])
		} else {
			if first {
				r.mean.reset(len(dst))
			}
			live = r.sample(r.trace, file, record, w, bins[w.slot])
			if r.mean.add(r.trace, live, r.gaps); !last {
				continue
			}
			live, r.gaps = r.mean.result(dst, r.gaps[:0])
		}
		if gain := r.gains[w.channel]; gain != 1 {
			kernel.Scale(dst, float32(gain), dst)
		}
		if r.reach != nil {
			live = live.Intersect(r.reach[w.channel])
		}
		b.Live[w.channel][w.slot] = live
		for _, gap := range r.gaps {
			if gap = gap.Intersect(live); gap.Len() > 0 {
				clear(dst[gap.From:gap.To])
				b.Gaps = append(b.Gaps, algos.Gap{Channel: w.channel, Trace: w.slot, Span: gap})
			}
		}
	}
}

// sample puts one record on the axis. It returns the live samples, and leaves
// the gaps among them in r.gaps.
func (r *reader) sample(dst []float32, file *segy.File, record []byte, w wantedTrace, bin int) model.Span {
	s := &r.samplers[r.in.Channels[w.channel].Stack]
	decoded, recorded := dst, model.Span{From: -s.first, To: s.source.N - s.first}.Intersect(model.Span{To: len(dst)})
	if s.warps() {
		r.source = resize(r.source, s.source.N)
		decoded, recorded = r.source, model.Span{To: s.source.N}
	}
	r.gaps = r.gaps[:0]
	if recorded.Len() == 0 {
		return model.Span{}
	}
	invalid := file.Decode(decoded[recorded.From:recorded.To], record, s.first+recorded.From)
	live := unmuted(decoded, recorded)
	if invalid > 0 {
		r.invalid[w.slot] += invalid
		r.gaps = zeroRuns(r.gaps, decoded, live)
	} else {
		r.gaps = holes(r.gaps, decoded, live)
	}
	if !s.warps() {
		return live
	}
	s.warp(dst, decoded, bin)
	for i, gap := range r.gaps {
		r.gaps[i] = s.span(gap, 1)
	}
	return s.span(live, 0.5).Intersect(model.Span{To: len(dst)})
}

// resize returns a slice of n elements that reuses the memory of s.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
