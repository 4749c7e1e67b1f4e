package figure

import (
	"math"
	"strconv"
	"strings"
)

// A Range is the values from Min to Max. The zero Range asks for one that fits.
type Range struct{ Min, Max float64 }

// Valid reports whether the range has a finite, positive length.
func (r Range) Valid() bool { return r.Max > r.Min && finite(r.Max-r.Min) }

// Len returns Max − Min.
func (r Range) Len() float64 { return r.Max - r.Min }

// Has reports whether v is in the range.
func (r Range) Has(v float64) bool { return r.Min <= v && v <= r.Max }

// An Axis says what a direction of a figure measures.
type Axis struct {
	Label, Unit string
	Range       Range
	Down        bool // a vertical axis that grows downwards, as time and depth do
	Log         bool
	Whole       bool // ticks only at whole numbers, as for line numbers
	Bare        bool // no ticks
}

// Time returns the usual vertical axis: two-way time in ms, running down.
func Time() Axis { return Axis{Label: "time", Unit: "ms", Down: true} }

// Title returns the label and the unit, as in "time (ms)".
func (a Axis) Title() string {
	if a.Label == "" || a.Unit == "" {
		return a.Label + a.Unit
	}
	return a.Label + " (" + a.Unit + ")"
}

// Fraction returns how far v lies from Min towards Max.
func (a Axis) Fraction(v float64) float64 {
	if a.Log {
		return math.Log(v/a.Range.Min) / math.Log(a.Range.Max/a.Range.Min)
	}
	return (v - a.Range.Min) / a.Range.Len()
}

// Value is the inverse of Fraction.
func (a Axis) Value(fraction float64) float64 {
	if a.Log {
		return a.Range.Min * math.Pow(a.Range.Max/a.Range.Min, fraction)
	}
	return a.Range.Min + fraction*a.Range.Len()
}

// An extent gathers the least and the greatest of some values.
type extent struct {
	Range
	seen, exact bool
}

func (e *extent) add(positive bool, values ...float64) {
	const limit = 1e300 // keeps the length of a range finite
	for _, v := range values {
		switch {
		case !(math.Abs(v) < limit), positive && v <= 1/limit:
		case e.seen:
			e.Range = Range{min(e.Min, v), max(e.Max, v)}
		default:
			e.Range, e.seen = Range{v, v}, true
		}
	}
}

// fitted fills in a missing range, with a little room at each end if padded.
func (a Axis) fitted(e extent, padded bool) Axis {
	if a.Range.Valid() && (!a.Log || a.Range.Min > 0) {
		return a
	}
	if !e.seen {
		e.Range = Range{1, 1}
	}
	a.Range = e.Range
	size := max(math.Abs(e.Min), math.Abs(e.Max))
	switch flat := e.Len() <= 1e-12*size; {
	case size < 1e-300:
		a.Range = Range{-1, 1}
	case flat:
		a.Range = Range{e.Min - size/10, e.Max + size/10}
	case padded && !e.exact:
		a.Range = Range{a.Value(-0.03), a.Value(1.03)}
	}
	return a
}

// A Tick is a round value on an axis.
type Tick struct {
	Value float64
	Label string
}

// Ticks returns at most limit round values within the range.
func (a Axis) Ticks(limit int) []Tick {
	if a.Bare || limit < 1 || !a.Range.Valid() {
		return nil
	}
	if a.Log && a.Range.Min > 0 && a.Range.Max >= 10*a.Range.Min {
		return a.decades(limit)
	}
	least := a.Range.Len() / float64(limit+1)
	if a.Whole {
		least = max(least, 1)
	}
	for power := math.Pow(10, math.Floor(math.Log10(least))); power > 0 && finite(power); power *= 10 {
		for _, step := range []float64{power, 2 * power, 5 * power} {
			first, last := math.Ceil(a.Range.Min/step-1e-9), math.Floor(a.Range.Max/step+1e-9)
			if step < least || last-first >= float64(limit) {
				continue
			}
			var ticks []Tick
			for i := range int(last-first) + 1 {
				v := (first + float64(i)) * step
				ticks = append(ticks, Tick{v, a.label(v, step)})
			}
			return ticks
		}
	}
	return nil
}

func (a Axis) decades(limit int) []Tick {
	first, last := int(math.Ceil(math.Log10(a.Range.Min)-1e-9)), int(math.Floor(math.Log10(a.Range.Max)+1e-9))
	var ticks []Tick
	for k := first; k <= last; k += (last-first)/limit + 1 {
		ticks = append(ticks, Tick{math.Pow10(k), Number(math.Pow10(k))})
	}
	return ticks
}

// label writes a tick with just the digits that tell it from its neighbours.
func (a Axis) label(v, step float64) string {
	size := max(math.Abs(a.Range.Min), math.Abs(a.Range.Max))
	decimals := func(step float64) int { return max(0, int(-math.Floor(math.Log10(step)+1e-9))) }
	switch {
	case v == 0:
		return "0"
	case a.Whole:
		return strconv.FormatFloat(v, 'f', 0, 64)
	case size >= 1e9 || size < 1e-3:
		return exponent(v, decimals(step/size)+1)
	case size >= 1e6 && step >= 1e5:
		return strconv.FormatFloat(v/1e6, 'f', decimals(step/1e6), 64) + "M"
	case size >= 1e4 && step >= 1e3:
		return strconv.FormatFloat(v/1e3, 'f', 0, 64) + "k"
	}
	return strconv.FormatFloat(v, 'f', decimals(step), 64)
}

// Number writes v for reading out: whole from a thousand to ten million, and
// otherwise with at most four significant digits. NaN is a dash.
func Number(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return "-"
	case v == 0:
		return "0"
	case size >= 1e7 || size < 1e-3:
		return exponent(v, 3)
	case size >= 1e3:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}

// exponent writes v as in 2.5e-7, with at most the given significant digits.
func exponent(v float64, digits int) string {
	mantissa, power, ok := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	if !ok {
		return mantissa
	}
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	n, _ := strconv.Atoi(power)
	return mantissa + "e" + strconv.Itoa(n)
}
