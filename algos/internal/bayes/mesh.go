package bayes

import (
	"cmp"
	"slices"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
)

// cellSize is how many samples share one dip and one weight.
const cellSize = kernel.Cell

func cellCount(samples int) int { return (samples + cellSize - 1) / cellSize }

// A link joins one cell of a trace to the trace before it in a chain.
type link struct {
	shift  float32 // how many samples later the beds lie in this trace
	weight float32 // 1 where the beds carry on; 0 at a fault or a mute
}

// A mesh says which traces of a block are neighbours, and how their beds join.
type mesh struct {
	cells      int // in a trace
	directions []direction
	spans      []model.Span // by trace: from the first to the last live sample of any channel
}

// A direction holds the runs of adjacent live traces along inlines, or along
// crosslines. A hole or a dead trace ends a run.
type direction struct {
	order  []int
	chains [][]int // parts of order, of two traces or more
	links  []link  // by trace and cell
}

// linksOf returns the links of a trace to the one before it.
func (m *mesh) linksOf(d *direction, trace int) []link { return d.links[trace*m.cells:][:m.cells] }

// dimensions returns the number of directions in which a grid has neighbours.
func dimensions(g model.Grid) int {
	switch {
	case g.First == g.Last:
		return 0
	case g.IsLine():
		return 1
	}
	return 2
}

// connect finds the chains of a block. Their links are left to be measured.
func (m *mesh) connect(p *plan, b *algos.Block) {
	grid := p.problem.Grid
	m.cells, m.spans = cellCount(p.problem.Axis.N), resized(m.spans, len(b.Bins))
	for trace := range b.Bins {
		m.spans[trace] = p.anyLive(b, trace)
	}
	m.directions = resized(m.directions, dimensions(grid))
	for i := range m.directions {
		alongInlines := i == 0 && grid.First.Crossline != grid.Last.Crossline
		place := func(trace int) (line, position int) {
			row, column := grid.Cell(b.Bins[trace])
			if alongInlines {
				return row, column
			}
			return column, row
		}
		m.directions[i].chain(m.spans, place)
		m.directions[i].links = resized(m.directions[i].links, len(b.Bins)*m.cells)
	}
}

func (p *plan) anyLive(b *algos.Block, trace int) (span model.Span) {
	for channel := range p.reach {
		switch live := p.live(b, channel, trace); {
		case span.Len() == 0:
			span = live
		case live.Len() > 0:
			span = model.Span{From: min(span.From, live.From), To: max(span.To, live.To)}
		}
	}
	return span
}

func (d *direction) chain(spans []model.Span, place func(trace int) (line, position int)) {
	d.order, d.chains = d.order[:0], d.chains[:0]
	for trace, span := range spans {
		if span.Len() > 0 {
			d.order = append(d.order, trace)
		}
	}
	slices.SortFunc(d.order, func(a, b int) int {
		lineA, positionA := place(a)
		lineB, positionB := place(b)
		return cmp.Or(cmp.Compare(lineA, lineB), cmp.Compare(positionA, positionB))
	})
	for start, end := 0, 0; start < len(d.order); start = end {
		line, position := place(d.order[start])
		for end = start + 1; end < len(d.order); end++ {
			if l, p := place(d.order[end]); l != line || p != position+end-start {
				break
			}
		}
		if end-start > 1 {
			d.chains = append(d.chains, d.order[start:end])
		}
	}
}

// A padded trace repeats its end samples for kernel.Margin on each side, so that
// it can be read at a shift, in whole cells.
type padded []float32

// resize makes room for n samples, and returns them with their last cell filled out.
func (p *padded) resize(n int) []float32 {
	*p = resized(*p, cellCount(n)*cellSize+2*kernel.Margin)
	return p.body()
}

func (p padded) body() []float32 { return p[kernel.Margin : len(p)-kernel.Margin] }

// extend fills all that lies outside the first n samples with the end ones.
func (p padded) extend(n int) {
	fill(p[:kernel.Margin], p[kernel.Margin])
	fill(p[kernel.Margin+n:], p[kernel.Margin+n-1])
}

func (p *padded) set(trace []float32) {
	copy(p.resize(len(trace)), trace)
	p.extend(len(trace))
}

func fill(x []float32, value float32) {
	for i := range x {
		x[i] = value
	}
}
