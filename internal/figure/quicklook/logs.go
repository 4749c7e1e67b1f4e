package quicklook

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/figure"
	"invertty/internal/text"
	"invertty/model"
	"invertty/model/las"
)

// usualTracks is how many curves are drawn when none are named.
const usualTracks = 5

func (p *Picture) logs(path string, o Options) error {
	if err := o.only(path, "logs", "curves", "window", "clip"); err != nil {
		return err
	}
	logs, err := las.Read(path)
	if err != nil {
		return err
	}
	// A file that cannot be inverted with can still be looked at.
	_, chosen, _, _ := las.Elastic(logs, las.Choice{})
	depth := logs.Curves[max(0, indexOf(logs.Curves, chosen.Curves.Depth))]
	curves := slices.DeleteFunc(slices.Clone(logs.Curves), func(c model.Curve) bool {
		return c.Name == depth.Name || !slices.ContainsFunc(c.Values, isNumber)
	})
	if len(curves) == 0 || !slices.ContainsFunc(depth.Values, isNumber) {
		return fmt.Errorf("%s has no curve of numbers to draw against %s", path, text.Quote(depth.Name))
	}
	p.Title, p.Notes, p.Y = logs.Well, logs.Notes, figure.Axis{Label: depth.Name, Unit: depth.Unit, Down: true}
	wanted := o.Curves
	if wanted == nil {
		wanted = usual(curves, chosen.Curves)
		if left := slices.DeleteFunc(namesOf(curves), func(name string) bool { return slices.Contains(wanted, name) }); len(left) > 0 {
			p.notef("--curves can also draw %s", text.List(left))
		}
	}
	for i, name := range wanted {
		k := indexOf(curves, name)
		if k < 0 {
			return misfitf("%s has no curve %s with numbers in it; it has %s", path, text.Quote(name), text.List(namesOf(curves)))
		}
		p.Panels = append(p.Panels, p.track(curves[k], depth.Values, figure.Nth(i), o))
	}
	return p.window(path, o)
}

func isNumber(v float64) bool { return !math.IsNaN(v) }

func namesOf(curves []model.Curve) (names []string) {
	for _, c := range curves {
		names = append(names, c.Name)
	}
	return names
}

// indexOf finds a curve by its name, in any case if need be, or returns -1.
func indexOf(curves []model.Curve, name string) int {
	if i := slices.Index(namesOf(curves), name); i >= 0 {
		return i
	}
	return slices.IndexFunc(curves, func(c model.Curve) bool { return strings.EqualFold(c.Name, name) })
}

// usual names the gamma ray and the elastic logs; or the first few curves of a
// file that has few, or none of those.
func usual(curves []model.Curve, elastic las.Names) (names []string) {
	all := namesOf(curves)
	if i := slices.IndexFunc(all, func(name string) bool { return strings.HasPrefix(strings.ToUpper(name), "GR") }); i >= 0 {
		names = append(names, all[i])
	}
	for name := range strings.SplitSeq(elastic.Sonic+"+"+elastic.Shear+"+"+elastic.Density, "+") {
		if slices.Contains(all, name) {
			names = append(names, name)
		}
	}
	if len(names) < 2 || len(all) <= usualTracks {
		names = all
	}
	return names[:min(usualTracks, len(names))]
}

// track returns a curve's panel. A resistivity has a logarithmic scale. Unless
// the clip is given, the scale holds all but spikes that would flatten the rest.
func (p *Picture) track(c model.Curve, depths []float64, colour figure.Colour, o Options) figure.Panel {
	x := figure.Axis{Label: c.Name, Unit: c.Unit}
	x.Log = strings.HasPrefix(strings.ToLower(c.Unit), "ohm") && slices.ContainsFunc(c.Values, func(v float64) bool { return v > 0 })
	var shown []float32
	for i, v := range c.Values {
		if isNumber(v) && (!o.Window.Valid() || o.Window.Has(depths[i])) {
			shown = append(shown, float32(v))
		}
	}
	const spikes, flattening = 0.5, 3 // percent of the samples; times the span of the rest
	if o.Clip != nil {
		x.Range = figure.Spread(shown, *o.Clip, false)
	} else if most := figure.Spread(shown, spikes, false); shown != nil && !x.Log {
		if low, high := float64(slices.Min(shown)), float64(slices.Max(shown)); high-low > flattening*most.Len() {
			x.Range = figure.Range{Min: max(low, most.Min-most.Len()/4), Max: min(high, most.Max+most.Len()/4)}
			p.notef("%s has spikes beyond its track: it runs from %s to %s", c.Name, figure.Number(low), figure.Number(high))
		}
	}
	return figure.Panel{X: x, Series: []figure.Series{{X: c.Values, Y: depths, Colour: colour}}}
}
