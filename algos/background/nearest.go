package background

import (
	"math"

	"invertty/model"
)

// nearestCount is how many places an interpolation looks at. The furthest only
// sets the reach, so that weights fall smoothly to zero as places drop out.
const nearestCount = 7

// A scatter finds the points nearest to any other, through a grid of buckets.
type scatter struct {
	points        []model.Point
	extent        extent
	side          float64
	columns, rows int
	buckets       [][]int
}

func newScatter(points []model.Point) *scatter {
	s := &scatter{points: points, extent: extentOf(points)}
	s.side = max(1, s.extent.size()/math.Sqrt(float64(len(points))))
	s.columns, s.rows = s.extent.cells(s.side)
	s.buckets = make([][]int, s.columns*s.rows)
	for i, p := range points {
		column, row := s.cell(p)
		s.buckets[row*s.columns+column] = append(s.buckets[row*s.columns+column], i)
	}
	return s
}

// cell returns the bucket nearest to p.
func (s *scatter) cell(p model.Point) (column, row int) {
	return int(max(0, min(float64(s.columns-1), (p.X-s.extent.low.X)/s.side))),
		int(max(0, min(float64(s.rows-1), (p.Y-s.extent.low.Y)/s.side)))
}

// nearest returns the nearest points in order, each with its distance for a
// weight. Where there are too few, the rest are infinitely far.
func (s *scatter) nearest(p model.Point) (found [nearestCount]Share) {
	for i := range found {
		found[i].Weight = math.Inf(1)
	}
	column, row := s.cell(p)
	for ring := 0; ring < max(s.columns, s.rows) && float64(ring-1)*s.side < found[nearestCount-1].Weight; ring++ {
		for r := max(0, row-ring); r <= min(s.rows-1, row+ring); r++ {
			step := 2 * ring // only the two ends of an inner row are on the ring
			if r == row-ring || r == row+ring {
				step = 1
			}
			for c := column - ring; c <= column+ring; c += step {
				if c < 0 || c >= s.columns {
					continue
				}
				for _, i := range s.buckets[r*s.columns+c] {
					insert(&found, Share{i, p.Distance(s.points[i])})
				}
			}
		}
	}
	return found
}

func insert(found *[nearestCount]Share, next Share) {
	for i := range found {
		if next.Weight < found[i].Weight {
			found[i], next = next, found[i]
		}
	}
}

// shares returns weights at p that sum to 1: inverse distances, less that of
// the reach. Squaring them would leave a terrace around each point.
func (s *scatter) shares(p model.Point) [nearestCount]Share {
	found := s.nearest(p)
	reach := found[nearestCount-1].Weight*(1+1e-6) + 1e-2
	var total float64
	for i, f := range found {
		found[i].Weight = max(0, 1/(f.Weight+1e-3)-1/reach)
		total += found[i].Weight
	}
	for i := range found {
		found[i].Weight /= total
	}
	return found
}
