package plot

import (
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"

	"invertty/internal/figure"
)

// isGraph reports whether a panel is functions of its horizontal axis.
func isGraph(y figure.Axis, p figure.Panel) bool {
	return !y.Down && p.Image == nil && !slices.ContainsFunc(p.Series, func(s figure.Series) bool {
		return s.Style == figure.Points || s.Style == figure.Path || s.Style == figure.Wiggle || s.Len() < 2 || !slices.IsSorted(s.X)
	})
}

// graph draws lines with asciigraph. That library samples its input and sizes
// itself by it, so it is given one whole row number for each column, and its
// axes are left behind.
func (a area) graph(series []figure.Series) {
	for i, s := range series {
		if s.Style == figure.Band {
			continue
		}
		heights := columns(s.X[:s.Len()], s.Y, a.across, a.W, true)
		for x, v := range heights {
			// Off the panel a line runs along one more row, which is not shown.
			heights[x] = float64(a.H) - max(-1, min(float64(a.H), math.Floor(a.down(v)*(1-1e-9))))
		}
		// A character joins a value to the next, so each is preceded by the last.
		heights = slices.Insert(heights, 0, heights[0])
		drawn := asciigraph.Plot(heights, asciigraph.Height(a.H+1), asciigraph.LowerBound(0),
			asciigraph.UpperBound(float64(a.H+1)), asciigraph.YAxisValueFormatter(func(float64) string { return "" }))
		mark := symbol(a.Theme, figure.Panel{Series: series}, i)
		for y, line := range strings.Split(drawn, "\n") {
			for x, r := range []rune(line[strings.IndexAny(line, "┤┼"):])[1:] {
				switch {
				case r == ' ':
					continue
				case mark != 0:
					r = mark
				case s.Style == figure.Dashed && r == '─':
					r = '╌'
				case s.Style == figure.Dashed && r == '│':
					r = '╎'
				}
				a.Set(x, y-1, r, a.ink(x, y-1, s.Colour))
			}
		}
	}
}

// columns reduces a function to a value for each of n cells, given where each
// of its increasing arguments lies among them. A cell between two points is
// interpolated. One with several takes their mean, or with peaks the one that
// is furthest from the function's median, so that no spike is lost.
func columns(at, values []float64, position func(float64) float64, n int, peaks bool) []float64 {
	reduced, counts := slices.Repeat([]float64{math.NaN()}, n), make([]int, n)
	finite := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v-v != 0 })
	if len(finite) == 0 {
		return reduced
	}
	slices.Sort(finite)
	median := finite[len(finite)/2]
	for i := range at {
		here, v := position(at[i]), values[i]
		if v-v != 0 {
			continue
		}
		if i > 0 {
			before := position(at[i-1])
			for cell := int(max(0, min(float64(n), math.Ceil(before-0.5)))); cell >= 0 && cell < n && float64(cell)+0.5 < here; cell++ {
				if counts[cell] == 0 {
					reduced[cell] = values[i-1] + (v-values[i-1])*(float64(cell)+0.5-before)/(here-before)
				}
			}
		}
		switch cell := cellAt(here, n); {
		case cell < 0:
		case counts[cell] == 0, peaks && math.Abs(v-median) > math.Abs(reduced[cell]-median):
			reduced[cell] = v
			counts[cell]++
		case !peaks:
			counts[cell]++
			reduced[cell] += (v - reduced[cell]) / float64(counts[cell])
		}
	}
	return reduced
}
