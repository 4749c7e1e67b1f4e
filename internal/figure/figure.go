// Package figure describes pictures without drawing them, so that one
// description is drawn into terminal cells, drawn into a PNG, or written as CSV.
//
// A Figure is panels side by side that share a vertical axis. A section is one
// panel with an Image, a well display is several with time running down, and a
// spectrum or a crossplot is one with a few Series. Values are in the units
// that the axes show (ms, not s), and NaN is a gap.
package figure

import (
	"math"
	"slices"

	"invertty/model"
)

// A Figure is one picture.
type Figure struct {
	Title  string
	Y      Axis
	Panels []Panel
	// Marks cross every panel, as formation tops do.
	Marks []Mark
	// Cursor is the place being read out, in the first panel.
	Cursor *Mark
	// Map asks for a unit to be as long across as it is up.
	Map bool
}

// A Panel is what is drawn against one horizontal axis, back to front.
type Panel struct {
	X      Axis
	Image  *Image
	Series []Series
	Marks  []Mark
	// Width is the panel's share of the figure; 0 counts as 1.
	Width float64
}

// New returns a figure of one panel.
func New(title string, x, y Axis, series ...Series) Figure {
	return Figure{Title: title, Y: y, Panels: []Panel{{X: x, Series: series}}}
}

// An Image is values on a regular grid. They must not change once drawn,
// because a drawing may be kept.
type Image struct {
	Values model.Traces // a trace for each sample of X; NaN is a hole
	X, Y   model.Axis   // in the units of the figure's axes
	// Z names the values and gives the range of the colours. Left out, the
	// range spans all but the outliers, evenly about 0 if the map diverges.
	Z   Axis
	Map ColourMap
	// Waves marks values that oscillate along Y, as seismic does. Where pixels
	// are too coarse to show the waves, their RMS amplitude is shown.
	Waves bool
}

// At returns the value nearest to a point, or NaN off the image.
func (m *Image) At(x, y float64) float64 {
	i, j := math.Round(m.X.Position(x)), math.Round(m.Y.Position(y))
	if !(i >= 0 && i < float64(m.X.N) && j >= 0 && j < float64(m.Y.N)) {
		return math.NaN()
	}
	return float64(m.Values.Trace(int(i))[int(j)])
}

// A Style is how a series is drawn.
type Style int

// The styles of series.
const (
	Line   Style = iota
	Dashed       // a trend, or something to compare with
	Points
	Path   // a line that is no function of X, such as an outline
	Wiggle // a line down the figure, filled where X is above Base
	Band   // the area between the values and Upper
)

// A Series is a run of points. Its values are X when the figure's vertical
// axis runs down, and Y otherwise.
type Series struct {
	Name   string // for the legend; series with the same name share an entry
	X, Y   []float64
	Style  Style
	Colour Colour
	Base   float64   // a Wiggle's zero
	Upper  []float64 // a Band's other edge
}

// Len returns the number of points.
func (s Series) Len() int { return min(len(s.X), len(s.Y)) }

// Wiggles returns a panel with the traces side by side at 1, 2, 3, ..., scaled
// together so that the largest swing reaches the next trace.
func Wiggles(name string, times []float64, colour Colour, traces ...[]float64) Panel {
	peak := math.SmallestNonzeroFloat64
	for _, trace := range traces {
		for _, v := range trace {
			if finite(v) {
				peak = max(peak, math.Abs(v))
			}
		}
	}
	panel := Panel{X: Axis{Label: name, Range: Range{0, float64(len(traces) + 1)}, Bare: true}}
	for i, trace := range traces {
		s := Series{X: make([]float64, len(trace)), Y: times, Style: Wiggle, Colour: colour, Base: float64(i + 1)}
		for j, v := range trace {
			s.X[j] = s.Base + v/peak
		}
		panel.Series = append(panel.Series, s)
	}
	return panel
}

// A Mark is a labelled point, or a line across the picture when one of its
// coordinates is NaN.
type Mark struct {
	X, Y   float64
	Label  string
	Colour Colour
}

// AtX returns a vertical line.
func AtX(x float64, label string) Mark { return Mark{X: x, Y: math.NaN(), Label: label} }

// AtY returns a horizontal line.
func AtY(y float64, label string) Mark { return Mark{X: math.NaN(), Y: y, Label: label} }

// Fitted returns a copy in which every axis has a range and every series a
// colour, ready to be drawn.
func (f Figure) Fitted() Figure {
	f.Panels = slices.Clone(f.Panels)
	var ys extent
	for i := range f.Panels {
		p := &f.Panels[i]
		var xs extent
		p.measure(&xs, &ys, f.Y)
		p.X = p.X.fitted(xs, f.Y.Down || p.scattered())
		p.Series = coloured(p.Series, p.Image != nil)
	}
	f.Y = f.Y.fitted(ys, !f.Y.Down)
	return f
}

func (p *Panel) scattered() bool {
	return slices.ContainsFunc(p.Series, func(s Series) bool { return s.Style == Points || s.Style == Path })
}

// measure widens xs and ys to hold the panel. An image sets both by itself.
func (p *Panel) measure(xs, ys *extent, y Axis) {
	if m := p.Image; m != nil {
		xs.add(false, m.X.Start-m.X.Step/2, m.X.End()+m.X.Step/2)
		ys.add(false, m.Y.Start-m.Y.Step/2, m.Y.End()+m.Y.Step/2)
		xs.exact, ys.exact = true, true
		return
	}
	for _, s := range p.Series {
		for i := range s.Len() {
			if finite(s.X[i]) && finite(s.Y[i]) && (!y.Down || !y.Range.Valid() || y.Range.Has(s.Y[i])) {
				xs.add(p.X.Log, s.X[i])
				ys.add(y.Log, s.Y[i])
				if i < len(s.Upper) && y.Down {
					xs.add(p.X.Log, s.Upper[i])
				} else if i < len(s.Upper) {
					ys.add(y.Log, s.Upper[i])
				}
			}
		}
	}
}

// coloured gives each series with no colour the next of the palette, or plain
// ink over an image.
func coloured(series []Series, overImage bool) []Series {
	series = slices.Clone(series)
	for i := range series {
		switch {
		case series[i].Colour != Auto:
		case overImage:
			series[i].Colour = Ink
		default:
			series[i].Colour = Nth(i)
		}
	}
	return series
}

func finite(v float64) bool { return v-v == 0 }
