package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
	"invertty/model"
)

// A reading is one choice of units for checkshots.
type reading struct {
	depth, time float64 // metres and seconds in one of the file's units
	ways        float64 // 2 for one-way times, 1 for two-way
}

// speed converts the file's depth per time to m/s.
func (r reading) speed(raw float64) float64 { return 2 * raw * r.depth / (r.time * r.ways) }

func (r reading) String() string {
	depth := map[float64]string{1: "metres", unit.Foot: "feet"}[r.depth]
	time := map[float64]string{1: "s", 1e-3: "ms"}[r.time]
	ways := map[float64]string{1: "two-way", 2: "one-way"}[r.ways]
	return fmt.Sprintf("%s and %s %s", cmp.Or(depth, "the stated depths"), ways, cmp.Or(time, "times"))
}

// Bounds on the average velocity from the surface, in m/s.
const slowest, fastest = 1400, 6500

// checkshotUnits settles what the file and the options leave open. The readings
// differ in velocity by a factor of 1.6 at least, so a sonic tells them apart.
func (v *view) checkshotUnits(depth role, times []float64) (reading, error) {
	quiet := *v
	quiet.said = nil
	if v.has(tvdss) && !slices.ContainsFunc(v.values(tvdss), math.IsNaN) {
		depth = tvdss // gives true velocities in a deviated well
	}
	raw := quiet.downwards(depth)
	_, last := extremes(raw)
	average := raw[last] / times[last]
	readings, open := v.readings(depth)
	possible := slices.DeleteFunc(slices.Clone(readings), func(r reading) bool {
		return !(slowest <= r.speed(average) && r.speed(average) <= fastest)
	})
	if len(readings) == 1 && slowest/2 <= readings[0].speed(average) && readings[0].speed(average) <= 3*fastest {
		possible = readings // a shallow survey or a level well
	}
	if len(possible) == 0 {
		return reading{}, fmt.Errorf(`as %s, line %d gives an average velocity of %.4g m/s, which no rocks have: check "columns", "depth_unit", "time_unit" and "one_way"`,
			readings[0], v.line(last), readings[0].speed(average))
	}
	for _, r := range possible {
		if ratio := quiet.againstSonic(r, depth, raw, times); 0.78 < ratio && ratio < 1/0.78 {
			if open != "" {
				v.note("read as %s, which gives %.2f times the sonic's velocity", r, ratio)
			}
			return r, nil
		}
	}
	return v.likeliest(possible, readings[0], open, average, quiet.againstSonic(possible[0], depth, raw, times))
}

// likeliest chooses a reading that no sonic has confirmed, unless another is as likely.
func (v *view) likeliest(possible []reading, usual reading, open string, average, ratio float64) (reading, error) {
	best := possible[0]
	var others []string
	for _, r := range possible[1:] {
		others = append(others, fmt.Sprintf("%s (%.0f m/s)", r, r.speed(average)))
	}
	const ordinary = 1800 // m/s; only young sediment and water average less
	if len(others) > 0 && (best.depth != usual.depth || best.ways != usual.ways || !math.IsNaN(ratio) || possible[1].speed(average) > ordinary) {
		if !math.IsNaN(ratio) {
			open += `; none of these fits the sonic, so check "one_way" too`
		}
		return reading{}, fmt.Errorf("the table could be in %s (an average velocity of %.0f m/s) or %s: set %s",
			best, best.speed(average), strings.Join(others, " or "), open)
	}
	switch {
	case len(others) > 0:
		v.note("read as %s, for an average velocity of %.0f m/s; set %s if it is in %s", best, best.speed(average), open, strings.Join(others, " or "))
	case open != "":
		v.note("read as %s: nothing else gives a possible average velocity (%.0f m/s)", best, best.speed(average))
	}
	if !math.IsNaN(ratio) {
		v.note(`as %s, the checkshots give %.2f times the sonic's velocity: check "one_way", "depth_unit" and the sonic's unit`, best, ratio)
	}
	return best, nil
}

// readings returns those that agree with what is stated, the usual ones first,
// and the options that would settle the rest.
func (v *view) readings(depth role) (readings []reading, open string) {
	var keys []string
	choices := func(stated float64, key string, all ...float64) []float64 {
		if stated > 0 {
			return []float64{stated}
		}
		keys = append(keys, key)
		return all
	}
	ways := choices(v.ways(), `"one_way"`, 1, 2)
	depths := choices(v.depthUnit(depth), `"depth_unit"`, 1, unit.Foot)
	times := choices(v.timeUnit(), `"time_unit"`, 1e-3, 1)
	for _, d := range depths {
		for _, w := range ways {
			for _, t := range times {
				readings = append(readings, reading{d, t, w})
			}
		}
	}
	return readings, strings.Join(keys, ", ")
}

// againstSonic returns the checkshots' velocity over the sonic's, where they
// overlap, or NaN if they do not.
func (v *view) againstSonic(r reading, depth role, raw, times []float64) float64 {
	logs := v.options.Logs
	if logs == nil {
		return math.NaN()
	}
	along := v.depths(md, r.depth)
	if !v.has(md) { // near enough, unless the well is far from vertical
		along = v.depths(depth, r.depth)
	}
	var ratios []float64
	for i, from := 1, 0; i < len(times); i++ {
		const shortest = 30 // m; over less, the picks' errors dominate
		if !(along[i]-along[from] >= shortest) {
			continue
		}
		ratios = append(ratios, r.speed((raw[i]-raw[from])/(times[i]-times[from]))/sonicSpeed(logs, along[from], along[i]))
		from = i
	}
	return sheet.Median(ratios)
}

// sonicSpeed returns the sonic's mean velocity between two measured depths, or
// NaN if it covers less than a third of the way.
func sonicSpeed(logs *model.Elastic, top, base float64) float64 {
	var length, seconds float64
	for i := max(1, sort.SearchFloat64s(logs.MD, top)); i < len(logs.Vp) && logs.MD[i] <= base; i++ {
		if step := logs.MD[i] - logs.MD[i-1]; logs.Vp[i] > 0 {
			length, seconds = length+step, seconds+step/logs.Vp[i]
		}
	}
	if length < (base-top)/3 {
		return math.NaN()
	}
	return length / seconds
}
