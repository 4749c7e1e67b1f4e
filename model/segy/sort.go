package segy

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"invertty/model"
)

// index sorts what the scan gathered, and uses up its arrays.
func (s *scan) index() *Index {
	x := &Index{
		Survey: &model.Survey{Bins: s.bins, Points: s.points, ByCDP: s.file.Bytes.Inline == 0},
		Notes:  s.notes(),
		path:   s.file.Path,
		tables: tables{offsets: s.offsets, distinct: s.distinctOffsets()},
	}
	if s.firsts != nil {
		s.firsts = append(s.firsts, uint32(s.file.Traces))
		x.starts = s.firsts
	}
	if !s.sorted() {
		s.sortInto(x)
	}
	x.mendPoints()
	return x
}

func (s *scan) distinctOffsets() []int32 {
	if s.offsets == nil {
		return []int32{s.nearest}
	}
	seen := map[int32]struct{}{}
	for _, offset := range s.offsets {
		seen[offset] = struct{}{}
	}
	return slices.Sorted(maps.Keys(seen))
}

// run returns the traces of a run, once firsts has its closing entry.
func (s *scan) run(i uint32) (first, end uint32) {
	if s.firsts == nil {
		return i, i + 1
	}
	return s.firsts[i], s.firsts[i+1]
}

// sorted reports whether the file is in order of bin, then offset.
func (s *scan) sorted() bool {
	if !slices.IsSortedFunc(s.bins, model.Bin.Compare) {
		return false
	}
	for i := 0; s.offsets != nil && i < len(s.bins); i++ {
		if first, end := s.run(uint32(i)); !slices.IsSorted(s.offsets[first:end]) {
			return false
		}
	}
	return true
}

// sortInto builds the tables of a file in any order.
func (s *scan) sortInto(x *Index) {
	runs := identity(len(s.bins))
	slices.SortFunc(runs, func(a, b uint32) int { return cmp.Or(s.bins[a].Compare(s.bins[b]), cmp.Compare(a, b)) })
	bins := 1
	for i := 1; i < len(runs); i++ {
		if s.bins[runs[i]] != s.bins[runs[i-1]] {
			bins++
		}
	}
	x.Survey.Bins = make([]model.Bin, 0, bins)
	if s.points != nil {
		x.Survey.Points = make([]model.Point, 0, bins)
	}
	x.order, x.binOf = make([]uint32, 0, s.file.Traces), make([]uint32, s.file.Traces)
	x.starts = nil
	if bins < s.file.Traces {
		x.starts = make([]uint32, 1, bins+1)
	}
	for len(runs) > 0 {
		n := 1
		for n < len(runs) && s.bins[runs[n]] == s.bins[runs[0]] {
			n++
		}
		s.addBin(x, runs[:n])
		runs = runs[n:]
	}
}

// addBin appends the bin that is made of the given runs. It lies where its least
// offset does, which holds in whatever order the traces come.
func (s *scan) addBin(x *Index, runs []uint32) {
	start, nearestRun, nearest := len(x.order), runs[0], int32(0)
	for _, run := range runs {
		for trace, end := s.run(run); trace < end; trace++ {
			if offset := x.Offset(int(trace)); len(x.order) == start || offset < nearest {
				nearestRun, nearest = run, offset
			}
			x.order = append(x.order, trace)
			x.binOf[trace] = uint32(len(x.Survey.Bins))
		}
	}
	if x.offsets != nil {
		slices.SortStableFunc(x.order[start:], func(a, b uint32) int { return cmp.Compare(x.offsets[a], x.offsets[b]) })
	}
	x.Survey.Bins = append(x.Survey.Bins, s.bins[nearestRun])
	if s.points != nil {
		x.Survey.Points = append(x.Survey.Points, s.points[nearestRun])
	}
	if x.starts != nil {
		x.starts = append(x.starts, uint32(len(x.order)))
	}
}

// mendPoints drops coordinates that are the same everywhere, and fills in those
// left at zero, as they often are in traces that only pad a survey.
func (x *Index) mendPoints() {
	const farFromOrigin = 50e3 // m; nearer than this, zero may be a real place
	points := x.Survey.Points
	if len(points) < 2 {
		return
	}
	if !slices.ContainsFunc(points, func(p model.Point) bool { return p != points[0] }) {
		x.Survey.Points = nil
		x.Notes = append(x.Notes, "every bin has the same coordinates, so they are not used; set bytes.x and bytes.y if the real ones are elsewhere")
		return
	}
	var origin, last model.Point
	if slices.ContainsFunc(points, func(p model.Point) bool { return p != origin && p.X*p.X+p.Y*p.Y < farFromOrigin*farFromOrigin }) {
		return
	}
	last = points[slices.IndexFunc(points, func(p model.Point) bool { return p != origin })]
	missing := 0
	for i, p := range points {
		if p == origin {
			points[i] = last
			missing++
		}
		last = points[i]
	}
	if missing > 0 {
		x.Notes = append(x.Notes, fmt.Sprintf("bins with no coordinates take those of the last bin that has them: there are %d", missing))
	}
}
