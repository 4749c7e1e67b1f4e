package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A Bin is a place in a survey. On a line that has only CDP numbers, Inline is
// 0 and Crossline is the CDP.
type Bin struct{ Inline, Crossline int32 }

// Compare orders bins by inline, then crossline.
func (b Bin) Compare(c Bin) int {
	return cmp.Or(cmp.Compare(b.Inline, c.Inline), cmp.Compare(b.Crossline, c.Crossline))
}

// A Point is a place on the map, in metres east and north.
type Point struct{ X, Y float64 }

// Distance returns the distance to q.
func (p Point) Distance(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// A Survey is the bins that hold traces. It need not be a rectangle.
type Survey struct {
	Bins   []Bin   // in the order of Bin.Compare, each once
	Points []Point // one a bin, or nil when the traces have no coordinates
	ByCDP  bool    // a line whose traces have only CDP numbers
}

// nominalBinSize stands in, in metres, for a survey with no coordinates.
const nominalBinSize = 25

// Index returns the position of b in Bins, and whether it is there.
func (s *Survey) Index(b Bin) (int, bool) {
	return slices.BinarySearchFunc(s.Bins, b, Bin.Compare)
}

// Point returns where bin i lies. Without coordinates it is the line numbers
// times 25 m, which keeps distances in proportion.
func (s *Survey) Point(i int) Point {
	if s.Points != nil {
		return s.Points[i]
	}
	return Point{nominalBinSize * float64(s.Bins[i].Crossline), nominalBinSize * float64(s.Bins[i].Inline)}
}

// Nearest returns the index of the bin nearest to p, and its distance. It
// visits every bin.
func (s *Survey) Nearest(p Point) (index int, distance float64) {
	best := math.Inf(1)
	for i := range s.Bins {
		q := s.Point(i)
		if d := (p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y); d < best {
			index, best = i, d
		}
	}
	return index, math.Sqrt(best)
}

// A Grid is the rectangle of line numbers around a survey.
type Grid struct {
	First, Last Bin
	Step        Bin // the greatest common step of each number, at least 1
}

// Cell returns the row and column of b, counted in steps from First.
func (g Grid) Cell(b Bin) (row, column int) {
	return (int(b.Inline) - int(g.First.Inline)) / int(g.Step.Inline),
		(int(b.Crossline) - int(g.First.Crossline)) / int(g.Step.Crossline)
}

// IsLine reports whether the grid is one bin wide.
func (g Grid) IsLine() bool {
	return g.First.Inline == g.Last.Inline || g.First.Crossline == g.Last.Crossline
}

// Grid returns the rectangle around the bins. It visits every bin.
func (s *Survey) Grid() Grid {
	if len(s.Bins) == 0 {
		return Grid{Step: Bin{1, 1}}
	}
	origin := s.Bins[0]
	g := Grid{First: origin, Last: origin}
	var rows, columns int64
	for _, b := range s.Bins {
		g.Last.Inline = b.Inline
		g.First.Crossline = min(g.First.Crossline, b.Crossline)
		g.Last.Crossline = max(g.Last.Crossline, b.Crossline)
		rows = gcd(rows, int64(b.Inline)-int64(origin.Inline))
		columns = gcd(columns, int64(b.Crossline)-int64(origin.Crossline))
	}
	g.Step = Bin{int32(min(max(rows, 1), math.MaxInt32)), int32(min(max(columns, 1), math.MaxInt32))}
	return g
}

func gcd(a, b int64) int64 {
	for b != 0 && a != 1 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Name returns b as people say it, such as "CDP 159".
func (s *Survey) Name(b Bin) string {
	if s.ByCDP {
		return fmt.Sprintf("CDP %d", b.Crossline)
	}
	return fmt.Sprintf("inline %d, crossline %d", b.Inline, b.Crossline)
}
