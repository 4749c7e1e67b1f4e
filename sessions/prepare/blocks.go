package prepare

import (
	"cmp"
	"math"
	"slices"

	"invertty/internal/kernel"
	"invertty/model"
)

// blocks cuts a survey into fixed pieces of work. The cuts depend on the job
// alone, never on threads or shards, so neither can change a result.
type blocks struct {
	in *Inputs
	// Trace by trace, a block is size bins in the first input's order.
	size int
	// With a halo, a block is a square of side bins, inverted with its halo.
	side, halo int
	tiles      []tile // in the order of their first output trace
}

// A tile is the square at a row and column of squares.
type tile struct {
	row, column int
	first       int // the least rank of its bins
	bins        int
}

const (
	// blockSamples is about how many samples a block holds, trace by trace:
	// few enough to stay in the processor's cache.
	blockSamples = 256 << 10
	// tileSamples bounds the samples of a post-stack tile with its halo, and so the
	// memory that a thread needs: about 22 bytes each. With several channels a tile
	// may hold up to three times as many, or it would be mostly halo.
	tileSamples = 2400e3
	// lineTile is the most bins in a tile of a 2D line.
	lineTile = 2048
)

func (j *Job) cutBlocks() blocks {
	in := j.Inputs
	b := blocks{in: in, halo: j.plan.Halo()}
	perBin := in.Axis.N * len(in.Channels)
	if b.halo == 0 {
		b.size = kernel.Lanes * max(1, min(4, blockSamples/(kernel.Lanes*perBin)))
		return b
	}
	across := tileSamples * min(3, len(in.Channels)) / perBin
	if !in.Grid.IsLine() {
		across = int(math.Sqrt(float64(across)))
	}
	b.side = min(lineTile, max(across-2*b.halo, 2*b.halo))
	// The longer way is cut evenly: a sliver would cost a whole halo.
	length := max(in.Grid.Cell(in.Grid.Last)) + 1
	across = (length + b.side - 1) / b.side
	b.side = (length + across - 1) / across
	numbers := map[tile]int{}
	for bin := range in.Survey.Bins {
		place, rank := b.tileOf(bin), in.order.rank(bin)
		n, seen := numbers[place]
		if !seen {
			n, numbers[place] = len(b.tiles), len(b.tiles)
			b.tiles = append(b.tiles, tile{row: place.row, column: place.column, first: rank})
		}
		b.tiles[n].first = min(b.tiles[n].first, rank)
		b.tiles[n].bins++
	}
	slices.SortFunc(b.tiles, func(a, b tile) int { return cmp.Compare(a.first, b.first) })
	return b
}

// tileOf returns the row and column of the tile that holds a bin.
func (b blocks) tileOf(bin int) tile {
	row, column := b.in.Grid.Cell(b.in.Survey.Bins[bin])
	return tile{row: row / b.side, column: column / b.side}
}

func (b blocks) core(t tile) cells {
	return cells{
		model.Span{From: t.row * b.side, To: (t.row + 1) * b.side},
		model.Span{From: t.column * b.side, To: (t.column + 1) * b.side},
	}
}

// Blocks returns the number of blocks in the whole volume.
func (j *Job) Blocks() int {
	if b := j.blocks; b.halo == 0 {
		return (len(b.in.Survey.Bins) + b.size - 1) / b.size
	}
	return len(j.blocks.tiles)
}

// FirstRank returns the least rank that a block, or any later one, writes. A
// bin's rank is its place in an output, which keeps the first input's order.
// For the block after the last, it is the number of bins.
func (j *Job) FirstRank(block int) int {
	switch b := j.blocks; {
	case block >= j.Blocks():
		return len(b.in.Survey.Bins)
	case b.halo == 0:
		return block * b.size
	default:
		return b.tiles[block].first
	}
}

// BinsIn returns how many bins the blocks from, ..., to-1 write.
func (j *Job) BinsIn(from, to int) (bins int) {
	if j.blocks.halo == 0 {
		return j.FirstRank(to) - j.FirstRank(from)
	}
	for _, t := range j.blocks.tiles[from:to] {
		bins += t.bins
	}
	return bins
}

// A piece is the bins to invert together, and those of them that are kept.
type piece struct {
	bins []int
	keep []int // positions in bins
}

// load makes p a block of the whole volume, with its kept bins in rising rank.
func (p *piece) load(b blocks, block int) {
	p.bins, p.keep = p.bins[:0], p.keep[:0]
	if b.halo == 0 {
		for rank := block * b.size; rank < min((block+1)*b.size, len(b.in.Survey.Bins)); rank++ {
			p.keep, p.bins = append(p.keep, len(p.bins)), append(p.bins, b.in.order.bin(rank))
		}
		return
	}
	t := b.tiles[block]
	p.bins = b.in.binsIn(p.bins, b.core(t).grow(b.halo))
	for slot, bin := range p.bins {
		if own := b.tileOf(bin); own.row == t.row && own.column == t.column {
			p.keep = append(p.keep, slot)
		}
	}
	slices.SortFunc(p.keep, func(x, y int) int { return cmp.Compare(b.in.order.rank(p.bins[x]), b.in.order.rank(p.bins[y])) })
}

// wholeTiles is a reach that leaves out none of a tile.
const wholeTiles = math.MaxInt32

// piecesFor returns the work that gives some bins, which are in the survey's
// order, each once. With a halo, it takes the part of their tiles that is within
// reach of them; with all of that they are exactly as the whole volume has them.
func (b blocks) piecesFor(bins []int, reach int) []piece {
	var pieces []piece
	if b.halo == 0 {
		for chunk := range slices.Chunk(bins, 2*kernel.Lanes) {
			p := piece{bins: chunk, keep: make([]int, len(chunk))}
			for slot := range p.keep {
				p.keep[slot] = slot
			}
			pieces = append(pieces, p)
		}
		return pieces
	}
	var tiles []tile
	wanted := map[tile][]int{}
	for _, bin := range bins {
		t := b.tileOf(bin)
		if wanted[t] == nil {
			tiles = append(tiles, t)
		}
		wanted[t] = append(wanted[t], bin)
	}
	for _, t := range tiles {
		all, near := b.core(t).grow(b.halo), b.in.bounds(wanted[t]).grow(reach)
		p := piece{bins: b.in.binsIn(nil, cells{all.rows.Intersect(near.rows), all.columns.Intersect(near.columns)})}
		for _, bin := range wanted[t] {
			slot, _ := slices.BinarySearch(p.bins, bin)
			p.keep = append(p.keep, slot)
		}
		pieces = append(pieces, p)
	}
	return pieces
}
