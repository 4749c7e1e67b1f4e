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

// A Choice says which curves to use and what their units are. What it leaves
// empty is worked out.
type Choice struct {
	// Curves joined by "+" are spliced: each fills the gaps of those before it.
	// The name "none" does without a shear or density log.
	Curves Names
	Units  Names // in place of the file's
}

// Names holds one name for each curve that an inversion needs.
type Names struct{ Depth, Sonic, Shear, Density string }

// A Question is an error that one of a well's settings would settle.
type Question struct {
	Key     string   // such as "units.sonic"
	Problem string   // what was found
	Answers []string // values that would do, likeliest first
}

// NoSonic is the Problem of logs that are of no use to an inversion as they are.
const NoSonic = "no curve is surely a compressional sonic, by its name, unit, description and range"

func (q *Question) Error() string {
	if len(q.Answers) == 0 {
		return fmt.Sprintf("%s: set the well's %s", q.Problem, q.Key)
	}
	return fmt.Sprintf("%s: set the well's %s (%s)", q.Problem, q.Key, text.List(q.Answers))
}

// A chooser picks the elastic curves from one file.
type chooser struct {
	curves []model.Curve
	md     []float64 // metres, in the file's order
	notes  []string
}

func (c *chooser) note(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

// Elastic returns the velocities and density in logs, by increasing depth. It
// also returns the choice with its curves filled in, and notes that explain it.
// Values that are not positive become gaps; other faults are left to conditioning.
func Elastic(logs *model.Logs, choice Choice) (e model.Elastic, chosen Choice, notes []string, err error) {
	c := &chooser{curves: logs.Curves}
	names, units := &choice.Curves, choice.Units
	if names.Depth, err = c.readDepth(names.Depth, units.Depth); err != nil {
		return model.Elastic{}, choice, nil, err
	}
	found := c.candidates(*names)
	if e.Vp, names.Sonic, err = c.read(sonic, names.Sonic, units.Sonic, found[sonic]); err != nil {
		return model.Elastic{}, choice, nil, err
	}
	if e.Vs, names.Shear, err = c.read(shear, names.Shear, units.Shear, found[shear]); err != nil {
		return model.Elastic{}, choice, nil, err
	}
	if e.Rho, names.Density, err = c.read(density, names.Density, units.Density, found[density]); err != nil {
		return model.Elastic{}, choice, nil, err
	}
	// No rock has Vp/Vs below 2/√3, at which its bulk modulus vanishes.
	if ratio := medianRatio(e.Vp, e.Vs); ratio < 2/math.Sqrt(3) {
		return model.Elastic{}, choice, nil, &Question{Key: "curves.shear", Answers: []string{"none"}, Problem: fmt.Sprintf(
			"%s and %s give Vp/Vs = %.2f, which no rock has: they may be swapped, or in other units",
			text.Safe(names.Sonic), text.Safe(names.Shear), ratio)}
	}
	e.MD = c.md
	e = c.byDepth(e)
	return e, choice, c.notes, nil
}

// find returns the curve that the user has named.
func (c *chooser) find(name, key string) (model.Curve, error) {
	var all, copies []string
	for _, curve := range c.curves {
		if strings.EqualFold(curve.Name, name) {
			return curve, nil
		}
		all = append(all, curve.Name)
		if mnemonic(curve.Name) == strings.ToUpper(name) {
			copies = append(copies, curve.Name)
		}
	}
	if len(copies) > 0 {
		return model.Curve{}, &Question{key, "several curves are named " + text.Quote(name), copies}
	}
	problem := "no curve is named " + text.Quote(name)
	if nearest := text.Nearest(name, all); nearest != "" {
		problem += " (the nearest is " + text.Safe(nearest) + ")"
	}
	return model.Curve{}, &Question{key, problem, all}
}

// parts returns the names that are joined in a choice of curves.
func (c *chooser) parts(joined string) []string {
	if joined == "" {
		return nil
	}
	if _, err := c.find(joined, ""); err == nil {
		return []string{joined}
	}
	return text.Split(nil, joined, '+')
}

func (c *chooser) names() []string {
	names := make([]string, len(c.curves))
	for i, curve := range c.curves {
		names[i] = curve.Name
	}
	return names
}

// deepest is beyond any well's length, in metres.
const deepest = 16_000

func (c *chooser) readDepth(name, override string) (string, error) {
	if name == "" {
		i := depthCurve(c.curves)
		if i < 0 {
			return "", &Question{"curves.depth", "no curve is a measured depth, by its name or unit", c.names()}
		}
		if name = c.curves[i].Name; !depthName.MatchString(mnemonic(name)) {
			c.note("the first curve, %s, was taken as measured depth", text.Safe(name))
		}
	}
	curve, err := c.find(name, "curves.depth")
	if err != nil {
		return "", err
	}
	stated := cmp.Or(override, curve.Unit)
	size, middle := unit.Length(stated), sheet.Median(curve.Values)
	switch {
	case math.IsNaN(middle):
		return "", &Question{"curves.depth", text.Safe(curve.Name) + " holds no numbers", c.names()}
	case size == 0:
		return "", &Question{"units.depth", unitProblem(curve.Name, stated), []string{"m", "ft"}}
	case math.Abs(middle*size) > deepest:
		return "", &Question{"units.depth", fmt.Sprintf("%s is about %g %s, deeper than any well", text.Safe(curve.Name), middle, text.Safe(stated)), []string{"ft", "cm", ".1in"}}
	case middle < 0:
		size = -size
		c.note("%s is negative: its sign was changed", text.Safe(curve.Name))
	}
	c.md = make([]float64, len(curve.Values))
	for i, v := range curve.Values {
		if c.md[i] = v * size; math.Abs(c.md[i]) > deepest {
			c.md[i] = math.NaN()
		}
	}
	return curve.Name, nil
}

// byDepth sorts the rows, and keeps the first value of each log at each depth.
func (c *chooser) byDepth(e model.Elastic) model.Elastic {
	var rows []int
	for i, md := range e.MD {
		if !math.IsNaN(md) {
			rows = append(rows, i)
		}
	}
	down := func(a, b int) int { return cmp.Compare(e.MD[a], e.MD[b]) }
	if up := func(a, b int) int { return down(b, a) }; !slices.IsSortedFunc(rows, down) && !slices.IsSortedFunc(rows, up) {
		c.note("the depths are out of order, and were sorted")
	}
	slices.SortStableFunc(rows, down)
	gather := func(values []float64) []float64 {
		if values == nil {
			return nil
		}
		sorted := make([]float64, 0, len(rows))
		for i, row := range rows {
			if i == 0 || e.MD[row] != e.MD[rows[i-1]] {
				sorted = append(sorted, values[row])
			} else if last := &sorted[len(sorted)-1]; math.IsNaN(*last) {
				*last = values[row]
			}
		}
		return sorted
	}
	sorted := model.Elastic{MD: gather(e.MD), Vp: gather(e.Vp), Vs: gather(e.Vs), Rho: gather(e.Rho)}
	if lost := len(e.MD) - len(sorted.MD); lost > 0 {
		c.note("rows with no depth, or the depth of another row, were left out: %d", lost)
	}
	return sorted
}

// medianRatio returns the median of a/b where both are logged.
func medianRatio(a, b []float64) float64 {
	ratios := make([]float64, min(len(a), len(b)))
	for i := range ratios {
		ratios[i] = a[i] / b[i]
	}
	return sheet.Median(ratios)
}

// Depths returns the measured depth in metres of each row of the file, as
// Elastic reads it, in the file's order.
func Depths(logs *model.Logs, choice Choice) ([]float64, error) {
	c := &chooser{curves: logs.Curves}
	_, err := c.readDepth(choice.Curves.Depth, choice.Units.Depth)
	return c.md, err
}
