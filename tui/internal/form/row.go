package form

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"invertty/internal/figure"
	"invertty/sessions"
	"invertty/tui/internal/bench"
)

// A Row is one line of a form. A form leaves out the zero Row.
type Row struct {
	Label string
	Key   string // in the session, or empty for a setting of the view
	// Field gives the kind, unit, range and help. With Choices, the value is
	// picked from a list whatever the kind.
	Field   sessions.Field
	Details map[string]string // a few words on each choice
	Value   string            // as it would be typed
	Auto    bool              // worked out or a default, not set
	Step    float64           // of a number; 0 chooses one
	Set     func(value string) error
	Do      func() // in place of editing

	heading bool
}

// Key returns the row of one key of the session, or the zero Row if the session
// has no such key.
func Key(b *bench.Bench, key string) Row {
	field, err := b.Session.Field(key)
	if err != nil {
		return Row{}
	}
	r := Row{Label: label(field), Key: key, Field: field, Set: func(value string) error { return b.Set(key, value) }}
	at := key
	if field.Kind == sessions.KindTable {
		at += ".path"
	}
	r.Value, r.Auto = b.Value(at)
	if r.Value == "" && field.Default != "auto" {
		r.Value = strings.Trim(field.Default, `"`)
	}
	if k := field.Kind; k == sessions.KindNumbers || k == sessions.KindInterval || k == sessions.KindTexts {
		if r.Value != "[]" {
			r.Value = strings.NewReplacer("[", "", "]", "", `"`, "").Replace(r.Value)
		}
	}
	return r
}

// Keys returns the rows of the named keys below an object. With no names it
// returns all of them, less the advanced ones, objects and lists.
func Keys(b *bench.Bench, object string, names ...string) []Row {
	if field, err := b.Session.Field(object); err == nil && names == nil {
		for _, f := range field.Fields {
			if !f.Advanced && f.Kind != sessions.KindObject && f.Kind != sessions.KindList {
				names = append(names, f.Name)
			}
		}
	}
	rows := make([]Row, len(names))
	for i, name := range names {
		rows[i] = Key(b, object+"."+name)
	}
	return rows
}

// label turns "high_cut_hz" into "high cut".
func label(f sessions.Field) string {
	name := f.Name
	for _, unit := range []string{"_hz", "_ms", "_m", "_deg", "_percent"} {
		name = strings.TrimSuffix(name, unit)
	}
	return strings.ReplaceAll(name, "_", " ")
}

// Named returns the row under another label.
func (r Row) Named(label string) Row {
	if r.Label != "" {
		r.Label = label
	}
	return r
}

// Heading returns a row that parts groups of rows.
func Heading(label string) Row { return Row{Label: label, heading: true} }

// Fact returns a row that is only read.
func Fact(label, value, help string) Row {
	return Row{Label: label, Value: value, Field: sessions.Field{Kind: sessions.KindText, Help: help}}
}

// Button returns a row that does something.
func Button(label, help string, do func()) Row {
	r := Fact(label, "›", help)
	r.Do = do
	return r
}

// Choice returns a row that picks one of the names, and keeps *chosen among them.
func Choice(label, help string, names []string, chosen *int) Row {
	if len(names) == 0 {
		return Row{}
	}
	*chosen = max(0, min(*chosen, len(names)-1))
	return Row{
		Label: label, Value: names[*chosen], Field: sessions.Field{Kind: sessions.KindChoice, Help: help, Choices: names},
		Set: func(name string) error {
			*chosen = max(0, slices.Index(names, name))
			return nil
		},
	}
}

// Switch returns a row that turns a setting on and off.
func Switch(label, help string, on *bool) Row {
	return Row{
		Label: label, Value: strconv.FormatBool(*on), Field: sessions.Field{Kind: sessions.KindSwitch, Help: help},
		Set: func(value string) error {
			*on = value == "true"
			return nil
		},
	}
}

// Number returns a row for a number that field bounds and describes.
func Number(label string, field sessions.Field, x *float64) Row {
	return Row{Label: label, Value: format(*x), Field: field, Set: func(value string) error {
		typed, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
		if err != nil || !(typed >= field.Min && typed <= field.Max) || field.Kind == sessions.KindInteger && typed != math.Round(typed) {
			return fmt.Errorf("%s: expected %s", label, field.Expects())
		}
		*x = typed
		return nil
	}}
}

// Relative returns a file's path as the session should hold it: from the
// session's folder if it lies within it.
func Relative(s *sessions.Session, path string) string {
	dir, _ := filepath.Abs(s.Dir)
	if relative, err := filepath.Rel(dir, path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}

// shown returns the value as the form shows it. A tilde marks one that was
// worked out, where there may be no colour to say so.
func (r Row) shown() string {
	value := r.Value
	x, err := strconv.ParseFloat(value, 64)
	switch kind := r.Field.Kind; {
	case kind == sessions.KindSwitch:
		value = map[bool]string{true: "on", false: "off"}[value == "true"]
	case value == "" && r.Key != "":
		return "-"
	case kind == sessions.KindPath, kind == sessions.KindTable, kind == sessions.KindSource && err != nil:
		return filepath.Base(value)
	case kind == sessions.KindList:
		value = strconv.Itoa(strings.Count(value, "{"))
	case kind == sessions.KindNumber && err == nil && r.Auto:
		value = figure.Number(x)
	}
	if unit := r.Field.Unit; unit == "°" || unit == "%" {
		value += unit
	} else if unit != "" && len(unit) <= 4 {
		value += " " + unit
	}
	if r.Auto {
		return "~" + value
	}
	return value
}

// origin says where the value came from.
func (r Row) origin() string {
	switch {
	case r.Key == "":
		return ""
	case !r.Auto:
		return "set"
	case r.Value == "":
		return "not set"
	case r.Field.Default != "" && r.Field.Default != "auto":
		return "~ default"
	}
	return "~ worked out"
}

// explanation is the row's line of help, with its unit and range.
func (r Row) explanation() string {
	f, bounds := r.Field, r.Field.Unit
	if f.Min < f.Max && f.Max < 1e6 {
		bounds = strings.TrimSpace(fmt.Sprintf("%g to %g %s", f.Min, f.Max, f.Unit))
	}
	if bounds != "" {
		bounds = " (" + bounds + ")"
	}
	if f.Help == "" {
		return ""
	}
	return r.Label + bounds + ": " + f.Help
}
