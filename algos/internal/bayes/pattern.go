package bayes

import (
	"cmp"
	"encoding/binary"
	"slices"

	"invertty/algos"
	"invertty/model"
)

// A pattern says which samples a factor is built for. Mutes often differ on
// every trace, and a factor costs as much as a thousand solves. So a pattern's
// spans are a trace's own, shrunk to multiples of a quantum, and the few live
// samples that this leaves out, its fringe, are put back by an exact update.
type pattern struct {
	key    string
	class  class
	live   [][]model.Span // by channel
	fringe []datum        // that a trace may have, the nearest to the spans first
}

// A datum is one sample of one channel.
type datum struct{ channel, sample int }

// A group is the traces of a block that share a pattern.
type group struct {
	*pattern
	traces []int
}

// quantum returns the step of a pattern's spans, in samples.
func (p *plan) quantum() int { return max(4, min(32, 128/len(p.reach))) }

// live returns the samples of one trace and channel that can be modelled.
func (p *plan) live(b *algos.Block, channel, trace int) model.Span {
	return b.Live[channel][trace].Intersect(p.reach[channel])
}

// shrink returns the largest span within live whose ends are a whole number of
// quanta from those of reach, or live itself if that would leave nothing.
func shrink(live, reach model.Span, quantum int) (span model.Span, shrunk bool) {
	up := func(n int) int { return (n + quantum - 1) / quantum * quantum }
	span = model.Span{From: reach.From + up(live.From-reach.From), To: reach.To - up(reach.To-live.To)}
	if live.Len() == 0 || span.Len() == 0 {
		return live, false
	}
	return span, true
}

// A sorter divides blocks into groups, and reuses its memory.
type sorter struct {
	plan   *plan
	index  map[string]int
	key    []byte
	groups []group
	gaps   map[int][]algos.Gap // by trace
}

// sort returns the groups of b, in the order of their first traces.
func (s *sorter) sort(b *algos.Block, classes []class) []group {
	if s.index == nil {
		s.index, s.gaps = map[string]int{}, map[int][]algos.Gap{}
	}
	clear(s.index)
	clear(s.gaps)
	for _, gap := range b.Gaps {
		s.gaps[gap.Trace] = append(s.gaps[gap.Trace], gap)
	}
	s.groups = s.groups[:0]
	for trace := range b.Bins {
		s.describe(b, trace, classes[trace])
		i, ok := s.index[string(s.key)]
		if !ok {
			i = len(s.groups)
			s.groups = slices.Grow(s.groups, 1)[:i+1]
			s.groups[i] = group{s.pattern(b, trace, classes[trace]), s.groups[i].traces[:0]}
			s.index[s.groups[i].key] = i
		}
		s.groups[i].traces = append(s.groups[i].traces, trace)
	}
	return s.groups
}

// span returns one channel's span in a trace's pattern, and whether it may have
// a fringe. A trace with gaps has a pattern of its own, so it needs none.
func (s *sorter) span(b *algos.Block, channel, trace int) (model.Span, bool) {
	live := s.plan.live(b, channel, trace)
	if len(b.Gaps) > 0 && len(s.gaps[trace]) > 0 {
		return live, false
	}
	return shrink(live, s.plan.reach[channel], s.plan.quantum())
}

// describe sets key to bytes that are the same for traces of one pattern.
func (s *sorter) describe(b *algos.Block, trace int, c class) {
	s.key = s.key[:0]
	put := func(values ...int) {
		for _, v := range values {
			s.key = binary.AppendVarint(s.key, int64(v))
		}
	}
	put(c.profile, c.level)
	for channel := range s.plan.reach {
		span, fringed := s.span(b, channel, trace)
		if put(span.From, span.To); fringed {
			put(-1)
		}
	}
	for _, gap := range s.gaps[trace] {
		put(gap.Channel, gap.From, gap.To)
	}
}

func (s *sorter) pattern(b *algos.Block, trace int, c class) *pattern {
	p := &pattern{key: string(s.key), class: c, live: make([][]model.Span, len(s.plan.reach))}
	var fringed []int
	for channel := range p.live {
		span, ok := s.span(b, channel, trace)
		p.live[channel] = without(span, channel, s.gaps[trace])
		if ok {
			fringed = append(fringed, channel)
		}
	}
	for away := 1; away < s.plan.quantum(); away++ {
		for _, channel := range fringed {
			span := p.live[channel][0]
			for _, sample := range [2]int{span.From - away, span.To - 1 + away} {
				if s.plan.reach[channel].Has(sample) {
					p.fringe = append(p.fringe, datum{channel, sample})
				}
			}
		}
	}
	return p
}

// without returns the parts of span that are in none of the channel's gaps.
func without(span model.Span, channel int, gaps []algos.Gap) []model.Span {
	var parts []model.Span
	for _, gap := range slices.SortedFunc(slices.Values(gaps), func(a, b algos.Gap) int { return cmp.Compare(a.From, b.From) }) {
		if gap.Channel == channel && gap.Intersect(span).Len() > 0 {
			parts = append(parts, model.Span{From: span.From, To: max(span.From, gap.From)})
			span.From = min(span.To, gap.To)
		}
	}
	return append(parts, span)
}
