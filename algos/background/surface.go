package background

import (
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

const (
	// surfaceTolerance is the misfit to a pick, in seconds, that ends the fit.
	surfaceTolerance = 5e-5
	// maxLattice bounds the nodes of one level, and so the memory.
	maxLattice = 1 << 21
	maxLevels  = 16
)

// fitSurface fits a smooth surface to scattered values: a plane, then cubic
// B-splines on ever finer lattices, each fitted to what the coarser ones left
// (Lee, Wolberg and Shin 1997). Coarse levels bridge the holes, and fine ones
// honour the picks. The surface is the sum of the levels passed to add, each
// valid within e.
func fitSurface(points []model.Point, values []float64, e extent, add func(level func(model.Point) float64)) {
	rest := slices.Clone(values)
	subtract := func(level func(model.Point) float64) (worst float64) {
		for i, p := range points {
			rest[i] -= level(p)
			worst = max(worst, math.Abs(rest[i]))
		}
		return worst
	}
	plane := fitPlane(points, values)
	add(plane)
	worst, side := subtract(plane), e.size()
	for range maxLevels {
		if side == 0 || worst < surfaceTolerance {
			return
		}
		if columns, rows := e.cells(side); (columns+3)*(rows+3) > maxLattice {
			return
		}
		level := fitLattice(points, rest, e, side)
		worst = subtract(level.at)
		// One pass takes up only part of what a lattice can hold, and what it
		// left to finer ones would show as dimples around sparse picks.
		for range min(7, 100_000/len(points)) {
			more := fitLattice(points, rest, e, side)
			worst = subtract(more.at)
			kernel.Axpy(level.nodes, 1, more.nodes, level.nodes)
		}
		add(level.at)
		side /= 2
	}
}

// fitPlane returns the least-squares plane. It is level across points that lie
// along a line, and goes no further beyond their values than their own range.
func fitPlane(points []model.Point, values []float64) func(model.Point) float64 {
	n := float64(len(points))
	var centre model.Point
	for _, p := range points {
		centre.X, centre.Y = centre.X+p.X/n, centre.Y+p.Y/n
	}
	mean := signal.Mean(values)
	var xx, xy, yy, xv, yv float64
	for i, p := range points {
		x, y, v := p.X-centre.X, p.Y-centre.Y, values[i]-mean
		xx, xy, yy, xv, yv = xx+x*x, xy+x*y, yy+y*y, xv+x*v, yv+y*v
	}
	ridge := 1e-4*(xx+yy) + 1e-12
	xx, yy = xx+ridge, yy+ridge
	east, north := (xv*yy-yv*xy)/(xx*yy-xy*xy), (yv*xx-xv*xy)/(xx*yy-xy*xy)
	low, high := slices.Min(values), slices.Max(values)
	return func(p model.Point) float64 {
		return max(2*low-high, min(2*high-low, mean+east*(p.X-centre.X)+north*(p.Y-centre.Y)))
	}
}

// A lattice is the coefficients of a bicubic B-spline with square cells.
type lattice struct {
	origin  model.Point
	side    float64
	columns int
	nodes   []float32
}

// fitLattice sets each node to the weighted mean of what the points near it
// would each ask of it alone.
func fitLattice(points []model.Point, values []float64, e extent, side float64) *lattice {
	columns, rows := e.cells(side)
	l := &lattice{e.low, side, columns + 3, make([]float32, (columns+3)*(rows+3))}
	weights := make([]float32, len(l.nodes))
	for i, p := range points {
		first, across, along := l.locate(p)
		ask := values[i] / (sumOfSquares(across) * sumOfSquares(along))
		for r, v := range along {
			for c, u := range across {
				node, w := first+r*l.columns+c, u*v
				l.nodes[node] += float32(w * w * w * ask)
				weights[node] += float32(w * w)
			}
		}
	}
	for node, w := range weights {
		if w > 0 {
			l.nodes[node] /= w
		}
	}
	return l
}

func (l *lattice) at(p model.Point) float64 {
	first, across, along := l.locate(p)
	var sum float64
	for r, v := range along {
		for c, u := range across {
			sum += u * v * float64(l.nodes[first+r*l.columns+c])
		}
	}
	return sum
}

// locate returns the first of the 4 × 4 nodes around p, and their weights in X
// and in Y.
func (l *lattice) locate(p model.Point) (first int, across, along [4]float64) {
	x, y := (p.X-l.origin.X)/l.side, (p.Y-l.origin.Y)/l.side
	return int(y)*l.columns + int(x), bspline(x - math.Floor(x)), bspline(y - math.Floor(y))
}

func bspline(t float64) [4]float64 {
	s := 1 - t
	return [4]float64{s * s * s / 6, 2./3 - t*t*(1-t/2), 2./3 - s*s*(1-s/2), t * t * t / 6}
}

func sumOfSquares(w [4]float64) float64 { return w[0]*w[0] + w[1]*w[1] + w[2]*w[2] + w[3]*w[3] }
