package quicklook

import (
	"math"
	"slices"

	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/model/table"
)

// horizon shows picks as a map, or as a line where they lie on one.
func (p *Picture) horizon(t *table.Table, o Options) ([]string, error) {
	picks, notes, err := t.Horizon()
	if err != nil {
		return nil, err
	}
	cell := 0.0
	if !picks[0].HasBin {
		cell = binByPlace(picks)
	}
	slices.SortStableFunc(picks, func(a, b model.HorizonPick) int { return a.Bin.Compare(b.Bin) })
	picks = slices.CompactFunc(picks, func(a, b model.HorizonPick) bool { return a.Bin == b.Bin })
	survey := &model.Survey{ByCDP: cell == 0 && picks[0].Bin.Inline == 0 && picks[len(picks)-1].Bin.Inline == 0}
	times := make([]float64, len(picks))
	for i, pick := range picks {
		survey.Bins, times[i] = append(survey.Bins, pick.Bin), pick.Time/ms
	}
	p.Figure = slicer.Surface("", survey, times, figure.Time(), o.Lines)
	image := p.Panels[0].Image
	if image == nil {
		if cell > 0 {
			p.Panels[0].X = figure.Axis{Label: "along the line", Bare: true}
		}
		return notes, nil
	}
	if o.paint(image, false); cell > 0 {
		inKm := func(a model.Axis) model.Axis {
			return model.Axis{Start: a.Start * cell / km, Step: a.Step * cell / km, N: a.N}
		}
		image.X, image.Y, p.Map = inKm(image.X), inKm(image.Y), true
		p.Panels[0].X, p.Y = figure.Axis{Label: "east", Unit: "km"}, figure.Axis{Label: "north", Unit: "km"}
	}
	return notes, nil
}

const km = 1000 // m

// binByPlace puts picks that have only coordinates in square bins, large enough
// that few are empty, and returns their side in metres.
func binByPlace(picks []model.HorizonPick) (side float64) {
	low, high := picks[0].Point, picks[0].Point
	for _, pick := range picks {
		low = model.Point{X: min(low.X, pick.Point.X), Y: min(low.Y, pick.Point.Y)}
		high = model.Point{X: max(high.X, pick.Point.X), Y: max(high.Y, pick.Point.Y)}
	}
	n := float64(len(picks))
	side = max(1, 1.5*math.Sqrt((high.X-low.X)*(high.Y-low.Y)/n), 1.5*low.Distance(high)/n)
	for i, pick := range picks {
		picks[i].Bin = model.Bin{Inline: int32(math.Round(pick.Point.Y / side)), Crossline: int32(math.Round(pick.Point.X / side))}
	}
	return side
}
