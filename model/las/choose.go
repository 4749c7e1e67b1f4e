package las

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/internal/text/sheet"
	"invertty/internal/text/unit"
	"invertty/model"
)

// A measure says how a quantity is logged.
type measure struct {
	key       string
	low, high float64 // bounds on the median of a whole log
	unit      string  // of the bounds
	usual     []string
}

var waveUnits = []string{"us/ft", "us/m", "m/s", "ft/s", "km/s"}

var measures = map[quantity]measure{
	sonic:   {"sonic", 1400, 7000, "m/s", waveUnits},
	shear:   {"shear", 150, 4300, "m/s", waveUnits},
	density: {"density", 1.1, 3.5, "g/cm³", []string{"g/cm3", "kg/m3"}},
}

// convert returns values in m/s or g/cm³, or nil if the unit is not one of q's.
func convert(q quantity, values []float64, unitName string) []float64 {
	scale, slowness := unit.Density(unitName), 0.0
	if q != density {
		scale, slowness = unit.Velocity(unitName), unit.Slowness(unitName)
	}
	if scale+slowness == 0 {
		return nil
	}
	converted := make([]float64, len(values))
	for i, v := range values {
		if converted[i] = v * scale; slowness > 0 {
			converted[i] = 1 / (v * slowness)
		}
		if !(converted[i] > 0) || math.IsInf(converted[i], 0) {
			converted[i] = math.NaN()
		}
	}
	return converted
}

func plausible(q quantity, converted []float64) bool {
	middle := sheet.Median(converted)
	return measures[q].low <= middle && middle <= measures[q].high
}

// A candidate is a curve that may be some quantity.
type candidate struct {
	model.Curve
	how   evidence
	count int // of its values
}

// candidates returns the curves that may be each quantity, likeliest first.
// Those that the user has chosen for one are no candidates for another.
func (c *chooser) candidates(chosen Names) map[quantity][]candidate {
	taken := slices.Concat(c.parts(chosen.Sonic), c.parts(chosen.Shear), c.parts(chosen.Density))
	found := map[quantity][]candidate{}
	for _, curve := range c.curves {
		q, how := identify(curve)
		if q == other || slices.ContainsFunc(taken, func(name string) bool { return strings.EqualFold(name, curve.Name) }) {
			continue
		}
		count := 0
		for i, v := range curve.Values {
			if v > 0 && !math.IsNaN(c.md[i]) {
				count++
			}
		}
		if count > 0 && (q != density || how > byDescription || plausible(q, convert(q, curve.Values, curve.Unit))) {
			found[q] = append(found[q], candidate{curve, how, count})
		}
	}
	for _, list := range found {
		slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Or(int(b.how-a.how), b.count-a.count) })
	}
	c.sortWaves(found, chosen)
	return found
}

// sortWaves tells compressional from shear by speed, where labels do not.
func (c *chooser) sortWaves(found map[quantity][]candidate, chosen Names) {
	const (
		leastRatio = 1.35 // of Vp to Vs in rocks
		mostRatio  = 6
		// A lone curve that is slower than this, in m/s, is as likely to be shear.
		surelySonic = 2200
	)
	velocity := func(curve model.Curve) []float64 { return convert(sonic, curve.Values, curve.Unit) }
	waves := found[someWave]
	var vp []float64
	switch {
	case chosen.Sonic != "":
		curve, _ := c.find(c.parts(chosen.Sonic)[0], "") // a wrong name is reported when it is read
		vp = velocity(curve)
	case len(found[sonic]) > 0:
		vp = velocity(found[sonic][0].Curve)
	default:
		for _, wave := range waves {
			v := velocity(wave.Curve)
			if !plausible(sonic, v) {
				continue
			}
			if vp == nil || medianRatio(v, vp) > leastRatio || sheet.Median(v) > leastRatio*sheet.Median(vp) {
				vp, found[sonic] = v, []candidate{wave}
			}
		}
	}
	for _, wave := range waves {
		if ratio := medianRatio(vp, velocity(wave.Curve)); leastRatio < ratio && ratio < mostRatio {
			found[shear] = append(found[shear], wave)
		}
	}
	if len(found[sonic]) == 0 || !slices.ContainsFunc(waves, func(w candidate) bool { return w.Name == found[sonic][0].Name }) {
		return
	}
	ratio := math.NaN()
	if len(found[shear]) > 0 {
		ratio = medianRatio(vp, velocity(found[shear][0].Curve))
	}
	if ratio <= leastRatio || math.IsNaN(ratio) && found[sonic][0].how == byUnit && sheet.Median(vp) < surelySonic {
		found[sonic] = nil
	}
}

// read returns a quantity from the named curves, or else from the likeliest.
func (c *chooser) read(q quantity, joined, override string, found []candidate) ([]float64, string, error) {
	key := measures[q].key
	if strings.EqualFold(joined, "none") || joined == "" && len(found) == 0 {
		if q == sonic {
			return nil, "", &Question{"curves.sonic", NoSonic, c.names()}
		}
		return nil, joined, nil
	}
	if joined == "" {
		if err := c.choose(key, found); err != nil {
			return nil, "", err
		}
		joined = found[0].Name
	}
	var spliced []float64
	for _, name := range c.parts(joined) {
		values, err := c.readCurve(q, name, override)
		if err != nil {
			return nil, "", err
		}
		for i, v := range spliced {
			if !math.IsNaN(v) {
				values[i] = v
			}
		}
		spliced = values
	}
	return spliced, joined, nil
}

// choose explains the choice of the first candidate. Between curves of one
// name there is nothing to go by.
func (c *chooser) choose(key string, found []candidate) error {
	best := found[0]
	var copies, ranges, others []string
	for _, rival := range found {
		sameName := mnemonic(rival.Name) == mnemonic(best.Name)
		sameValues := slices.EqualFunc(rival.Values, best.Values, func(a, b float64) bool { return cmp.Compare(a, b) == 0 })
		if rival.Name == best.Name || sameName && !sameValues {
			copies, ranges = append(copies, rival.Name), append(ranges, c.describe(rival.Curve))
		} else {
			others = append(others, c.describe(rival.Curve))
		}
	}
	if len(copies) > 1 {
		return &Question{"curves." + key, fmt.Sprintf("%s could each be the %s; choose one, or splice them", text.List(ranges), key),
			append(copies, strings.Join(copies, "+"))}
	}
	reason := [...]string{"its unit and range", "its description and unit", "its name", "its name"}[best.how]
	note := fmt.Sprintf("%s: %s, by %s", key, c.describe(best.Curve), reason)
	if len(others) > 0 {
		note += fmt.Sprintf("; curves.%s can choose %s", key, text.List(others))
	}
	c.note("%s", note)
	return nil
}

// describe gives a curve's name, unit and range of depth.
func (c *chooser) describe(curve model.Curve) string {
	top, base := math.Inf(1), math.Inf(-1)
	for i, v := range curve.Values {
		if v > 0 && !math.IsNaN(c.md[i]) {
			top, base = min(top, c.md[i]), max(base, c.md[i])
		}
	}
	return text.Safe(fmt.Sprintf("%s (%s, %.0f-%.0f m)", curve.Name, cmp.Or(curve.Unit, "no unit"), top, base))
}

// readCurve converts one curve, and queries a unit that its values belie.
func (c *chooser) readCurve(q quantity, name, override string) ([]float64, error) {
	m := measures[q]
	curve, err := c.find(name, "curves."+m.key)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(curve.Values, func(v float64) bool { return v > 0 }) {
		return nil, &Question{"curves." + m.key, text.Safe(curve.Name) + " has no positive values", c.names()}
	}
	if label, _ := identify(curve); q == sonic && label == shear {
		c.note("%s is used as the sonic, as curves.sonic asks, but it is labelled as shear", text.Safe(curve.Name))
	}
	stated := cmp.Or(override, curve.Unit)
	values := convert(q, curve.Values, stated)
	if plausible(q, values) {
		return values, nil
	}
	fitting := slices.DeleteFunc(slices.Clone(m.usual), func(u string) bool { return !plausible(q, convert(q, curve.Values, u)) })
	problem := fmt.Sprintf("%s, and its median is %.5g", unitProblem(curve.Name, stated), sheet.Median(curve.Values))
	if values != nil {
		problem = fmt.Sprintf("%s in %s has a median of %.5g %s, where rocks have %g to %g",
			text.Safe(curve.Name), text.Safe(stated), sheet.Median(values), m.unit, m.low, m.high)
	}
	if len(fitting) == 0 {
		return nil, &Question{"curves." + m.key, problem + "; no usual unit suits it", c.names()}
	}
	return nil, &Question{"units." + m.key, problem, fitting}
}

func unitProblem(curve, stated string) string {
	if stated == "" {
		return text.Safe(curve) + " has no unit"
	}
	return fmt.Sprintf("%s has the unit %s, which is not known for it", text.Safe(curve), text.Quote(stated))
}
