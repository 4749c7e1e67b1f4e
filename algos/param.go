package algos

import (
	"slices"
	"strconv"
)

// A Kind is the type of a parameter.
type Kind int

// The kinds of parameter.
const (
	Number Kind = iota
	Integer
	Switch
	Choice
	Numbers // a list
)

// A Param describes one parameter of a method.
type Param struct {
	Name string // its key in the session, with any unit as a suffix: "low_cut_hz"
	Kind Kind
	Unit string // as people type it: ms, Hz, degrees
	Help string // one line

	Min, Max float64  // of a number, or of each in a list
	Log      bool     // it steps and sweeps by ratio
	Choices  []string // of a Choice

	// Default is nil when Tune works the value out.
	Default *Value
	// Advanced keeps a parameter out of the short form: it is there so that a
	// run replays, and is seldom set by hand.
	Advanced bool
}

// A Value is a parameter's value, in the field that its Kind names. An Integer
// is held in Number.
type Value struct {
	Number  float64
	Switch  bool
	Choice  string
	Numbers []float64
}

// Values holds a method's parameters by name.
type Values map[string]Value

// Has reports whether the parameter has a value yet.
func (v Values) Has(name string) bool {
	_, ok := v[name]
	return ok
}

// Settle stores a worked-out value, unless the parameter already has one, and
// returns the value that holds. Numbers are rounded with Round.
func (v Values) Settle(name string, value Value) Value {
	if !v.Has(name) {
		value.Number = Round(value.Number)
		value.Numbers = slices.Clone(value.Numbers)
		for i, x := range value.Numbers {
			value.Numbers[i] = Round(x)
		}
		v[name] = value
	}
	return v[name]
}

// Round keeps six significant digits. Every worked-out number is rounded
// before it is used, so that the short number in a saved session is exactly
// the one that made the result.
func Round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return rounded
}

// Defaults returns a copy of v with each fixed default filled in.
func (m *Method) Defaults(v Values) Values {
	filled := Values{}
	for _, p := range m.Params {
		if value, ok := v[p.Name]; ok {
			filled[p.Name] = value
		} else if p.Default != nil {
			filled[p.Name] = *p.Default
		}
	}
	return filled
}
