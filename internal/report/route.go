package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/sessions/prepare"
)

const (
	ms = 1e-3 // s
	km = 1000 // m
	// mostTraces is the most in a section, which is about one a pixel.
	mostTraces = 1600
)

// A stop is a well on the survey.
type stop struct {
	name string
	bin  int
	tied *prepare.TiedWell // nil without the inputs
}

// A route is the way that every section takes through a survey: a 2D line
// itself, or in 3D a line that passes through each well.
type route struct {
	survey  *model.Survey
	stops   []stop
	name    string
	bins    []int // -1 in holes
	corners []int // the bins at its ends and its bends
	x       model.Axis
	scale   figure.Axis
}

// stops finds the wells: from the job, or else by the places that the record names.
func (r *run) stops(survey *model.Survey) (stops []stop) {
	if r.job != nil {
		for _, w := range r.job.Ties.Wells {
			stops = append(stops, stop{w.Name, w.Bin, w})
		}
		return stops
	}
	wells := r.record.QC.Wells
	for bin := 0; bin < len(survey.Bins) && len(stops) < len(wells); bin++ {
		place := survey.Name(survey.Bins[bin])
		for _, w := range wells {
			if w.Place == place {
				stops = append(stops, stop{name: w.Name, bin: bin})
			}
		}
	}
	return stops
}

func newRoute(survey *model.Survey, stops []stop) route {
	grid := survey.Grid()
	along, other := slicer.Rulers(survey, grid, slicer.IsCrossline(grid))
	way := route{survey: survey, stops: stops}
	if corners := tour(survey, stops); !grid.IsLine() && len(corners) > 1 {
		way.traverse(corners, along, other)
		return way
	}
	through := survey.Bins[len(survey.Bins)/2]
	if len(stops) > 0 {
		through = survey.Bins[stops[0].bin]
	}
	if !grid.IsLine() {
		way.name = fmt.Sprint("inline ", through.Inline)
	}
	plan := slicer.Plan{Along: along.Within(mostTraces), Other: other.Only(other.Of(through))}
	way.bins, way.x, way.scale = plan.Bins(survey), plan.Along.Axis, along.Scale()
	way.corners = way.ends()
	return way
}

// tour returns the wells' bins, each once, in the order of a short path: the
// best of those that start from some well and always go on to the nearest.
func tour(survey *model.Survey, stops []stop) (best []int) {
	var bins []int
	for _, s := range stops {
		if !slices.Contains(bins, s.bin) {
			bins = append(bins, s.bin)
		}
	}
	shortest := math.Inf(1)
	for first := range bins {
		path, length := slices.Clone(bins), 0.0
		path[0], path[first] = path[first], path[0]
		for i := 1; i < len(path); i++ {
			away := func(bin int) float64 { return survey.Point(bin).Distance(survey.Point(path[i-1])) }
			slices.SortStableFunc(path[i:], func(a, b int) int { return cmp.Compare(away(a), away(b)) })
			length += away(path[i])
		}
		if best == nil || length < shortest {
			best, shortest = path, length
		}
	}
	return best
}

// traverse goes straight from bin to bin, and a little beyond the first and the
// last, in even steps of about one bin.
func (way *route) traverse(corners []int, crosslines, inlines slicer.Ruler) {
	survey := way.survey
	var distances, xs, ys []float64
	step := math.Inf(1) // the least distance from one line to the next, along any leg
	for i, corner := range corners {
		bin := survey.Bins[corner]
		distances, xs, ys = append(distances, 0), append(xs, crosslines.Position(crosslines.Of(bin))), append(ys, inlines.Position(inlines.Of(bin)))
		if i > 0 {
			distances[i] = distances[i-1] + max(1, survey.Point(corner).Distance(survey.Point(corners[i-1])))
			step = min(step, (distances[i]-distances[i-1])/max(math.Abs(xs[i]-xs[i-1]), math.Abs(ys[i]-ys[i-1])))
		}
	}
	length := distances[len(corners)-1]
	n := min(int(length/step)+1, mostTraces*4/5)
	margin := max(10, n/8)
	places := model.Axis{Step: length / float64(n), N: n + 1}.Slice(model.Span{From: -margin, To: n + 1 + margin})
	for _, distance := range places.Times() {
		leg := min(max(1, sort.SearchFloat64s(distances, distance)), len(corners)-1)
		share := (distance - distances[leg-1]) / (distances[leg] - distances[leg-1])
		x, y := math.Round(xs[leg-1]+share*(xs[leg]-xs[leg-1])), math.Round(ys[leg-1]+share*(ys[leg]-ys[leg-1]))
		bin, found := survey.Index(model.Bin{Inline: int32(inlines.At(int(y))), Crossline: int32(crosslines.At(int(x)))})
		if !found {
			bin = -1
		}
		way.bins = append(way.bins, bin)
	}
	for i, corner := range corners { // a thinned line would step over a well's own trace
		way.bins[places.Nearest(distances[i])] = corner
	}
	for way.bins[0] < 0 {
		way.bins = way.bins[1:]
	}
	for way.bins[len(way.bins)-1] < 0 {
		way.bins = way.bins[:len(way.bins)-1]
	}
	way.corners = slices.Insert(way.ends(), 1, corners...)
	way.name, way.scale = "through the wells", figure.Axis{Label: "distance", Unit: "km", Bare: survey.Points == nil}
	way.x = model.Axis{Step: places.Step / km, N: len(way.bins)}
	if way.scale.Bare {
		way.scale.Label, way.scale.Unit = "", ""
	}
}

// ends returns the first and the last bin that is no hole.
func (way route) ends() []int {
	bins := slices.DeleteFunc(slices.Clone(way.bins), func(bin int) bool { return bin < 0 })
	return []int{bins[0], bins[len(bins)-1]}
}

// column returns the place in a section that is nearest to a bin.
func (way route) column(bin int) (nearest int) {
	least := math.Inf(1)
	for i, other := range way.bins {
		if other == bin {
			return i
		}
		if other < 0 {
			continue
		}
		if away := way.survey.Point(other).Distance(way.survey.Point(bin)); away < least {
			nearest, least = i, away
		}
	}
	return nearest
}
