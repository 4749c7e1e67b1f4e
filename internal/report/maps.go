package report

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
)

// A level is the surface that a 3D survey's maps follow: a time, or a time below a horizon.
type level struct {
	horizon     *model.Horizon
	below       float64 // s
	name, about string
}

func (l level) at(bin int) float64 {
	if l.horizon == nil {
		return l.below
	}
	return float64(l.horizon.Times[bin]) + l.below
}

// chooseLevel returns the level along which a section changes most, which is
// where a map has most to show. It keeps near a horizon if there is one, so as
// to stay within a bed. A line has no level.
func (g *gallery) chooseLevel(output string, section *figure.Image) *level {
	if g.way.survey.Grid().IsLine() {
		return nil
	}
	const reach = 40 * ms
	step, n := section.Y.Step*ms, section.Y.N
	var levels []level
	for i := 0; g.job != nil && i < len(g.job.Horizons.All); i++ {
		h := &g.job.Horizons.All[i]
		for k := -math.Floor(reach / step); k <= reach/step; k++ {
			levels = append(levels, level{horizon: h, below: k * step, name: fmt.Sprintf("%s %+.6g ms", h.Name, k*section.Y.Step)})
		}
	}
	best, most := level{}, -1.0
	consider := func(l level) {
		if spread := g.spreadAlong(l, section); spread > most {
			best, most = l, spread
		}
	}
	for _, l := range levels {
		consider(l)
	}
	if most < 0 {
		for k := n / 10; k < n-n/10; k++ {
			consider(level{below: section.Y.At(k) * ms, name: fmt.Sprintf("%.6g ms", section.Y.At(k))})
		}
	}
	best.about = fmt.Sprintf("The maps are at %s, the level at which %s varies most along the sections, whose course is dashed.", best.name, output)
	return &best
}

// spreadAlong returns the variance of a section along a level, or −1 if the level leaves it.
func (g *gallery) spreadAlong(l level, section *figure.Image) float64 {
	var values []float64
	for i, bin := range g.way.bins {
		if bin >= 0 {
			values = append(values, section.At(section.X.At(i), l.at(bin)/ms))
		}
	}
	if variance := stat.PopVariance(values, nil); !math.IsNaN(variance) {
		return variance
	}
	return -1
}

// addMap draws a volume at the gallery's level, with the names and the colour map of its section.
func (g *gallery) addMap(ctx context.Context, output string, volume slicer.Stack, section *figure.Image) error {
	const mostLines = 400
	survey := g.way.survey
	along, other := slicer.Rulers(survey, survey.Grid(), false)
	plan := slicer.Plan{Along: along.Within(mostLines), Other: other.Within(mostLines)}
	values, err := volume.Slice(ctx, plan.Bins(survey), g.level.at)
	if err != nil {
		return err
	}
	z := section.Z
	z.Range = figure.Spread(values, 0.5, section.Waves)
	f := plan.Map(output+" · "+g.level.name, values, z)
	panel := &f.Panels[0]
	panel.Image.Map = section.Map
	course := figure.Series{Style: figure.Dashed}
	for _, bin := range g.way.corners {
		course.X, course.Y = append(course.X, along.Of(survey.Bins[bin])), append(course.Y, other.Of(survey.Bins[bin]))
	}
	panel.Series = []figure.Series{course}
	for _, s := range g.way.stops {
		bin := s.bin
		if s.tied != nil {
			bin = s.tied.BinAt(g.job.Inputs.Axis.Nearest(g.level.at(bin)))
		}
		panel.Marks = append(panel.Marks, figure.Mark{X: along.Of(survey.Bins[bin]), Y: other.Of(survey.Bins[bin]), Label: s.name})
	}
	g.maps = append(g.maps, g.draw(f, 2, 660, ""))
	return nil
}
