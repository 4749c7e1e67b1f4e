package background

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"invertty/internal/text"
	"invertty/model"
)

// Grid puts a horizon's picks on a survey, and fills each bin that has none
// from a smooth surface through them. Picks may be sparse, coarser or finer
// than the survey, and may reach beyond it. The notes say what was filled.
func Grid(name string, picks []model.HorizonPick, survey *model.Survey) (model.Horizon, []string, error) {
	places := make([]model.Place, len(picks))
	for i, p := range picks {
		places[i] = p.Place
	}
	c, err := newChart(survey, places)
	if err != nil {
		return model.Horizon{}, nil, fmt.Errorf("horizon %s: %w", text.Quote(name), err)
	}
	h := model.Horizon{Name: name, Times: make([]float32, len(survey.Bins))}
	counts := make([]int32, len(survey.Bins))
	points, times := make([]model.Point, len(picks)), make([]float64, len(picks))
	for i, p := range picks {
		points[i], times[i] = c.place(p.Place), p.Time
		if at, ok := survey.Index(c.binOf(p.Place)); ok && c.byBin {
			counts[at]++
			h.Times[at] += (float32(p.Time) - h.Times[at]) / float32(counts[at])
		}
	}
	var holes []int
	for i, n := range counts {
		if n == 0 {
			holes = append(holes, i)
		}
	}
	if len(holes) == 0 {
		return h, nil, nil
	}
	// Dip goes on a little way past the outermost picks, and then levels off.
	covered := extentOf(points)
	covered = covered.grow(covered.size() / 10)
	fitSurface(points, times, covered, func(level func(model.Point) float64) {
		for _, i := range holes {
			h.Times[i] += float32(level(covered.nearest(c.bin(i))))
		}
	})
	note := fmt.Sprintf("horizon %s: %d of %d bins have no pick and were filled from their neighbours", text.Quote(name), len(holes), len(counts))
	if !c.byBin {
		note = fmt.Sprintf("horizon %s: gridded from %d picks by X and Y", text.Quote(name), len(picks))
	}
	return h, []string{note}, nil
}

// Stack sorts horizons from the top down by their mean time. Where one rises
// through the one above, it is held at that one, in place, so that the layer
// pinches out; a warning names the worst bin.
func Stack(horizons []model.Horizon, survey *model.Survey) (warnings []string) {
	slices.SortStableFunc(horizons, func(a, b model.Horizon) int { return cmp.Compare(meanTime(a), meanTime(b)) })
	const tolerance = 0.0005 // s; less is rounding in an export
	for k := 1; k < len(horizons); k++ {
		upper, lower := horizons[k-1], horizons[k]
		count, worst, where := 0, 0.0, 0
		for i, t := range lower.Times {
			rise := float64(upper.Times[i] - t)
			if rise > tolerance {
				count++
			}
			if rise > worst {
				worst, where = rise, i
			}
			lower.Times[i] = max(t, upper.Times[i])
		}
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf(
				"horizons %s and %s cross in %d of %d bins, by up to %.0f ms at %s; the layer between them is pinched out there, so check the picks",
				text.Quote(upper.Name), text.Quote(lower.Name), count, len(lower.Times), math.Ceil(1000*worst-0.01), survey.Name(survey.Bins[where])))
		}
	}
	return warnings
}

func meanTime(h model.Horizon) float64 {
	var sum float64
	for _, t := range h.Times {
		sum += float64(t)
	}
	return sum / float64(len(h.Times))
}
