package background

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"invertty/sessions"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
	"invertty/tui/internal/form"
)

const key = "background"

// sourceRows say where the model comes from.
func sourceRows(b *bench.Bench) []form.Row {
	kind := form.Key(b, key+".kind").Named("source")
	kind.Field.Help = "Where the frequencies below the seismic's come from"
	kind.Set = func(kind string) error { return setKind(b, kind) }
	kind.Details = map[string]string{
		"wells": "the logs, spread along the horizons", "volumes": "SEG-Y files of impedance and density", "constant": "one value throughout",
		"velocities": "stacking velocities, calibrated at the wells", "none": "for relative impedance",
	}
	rows := []form.Row{kind, form.Key(b, key+".high_cut_hz")}
	switch kind.Value {
	case "constant":
		return append(rows[:1], form.Keys(b, key, "zp", "zs", "rho")...)
	case "volumes":
		for _, row := range form.Keys(b, key, "zp", "zs", "rho") {
			row.Field.Kind = sessions.KindPath
			rows = append(rows, row)
		}
	case "velocities":
		rows = append(rows, form.Key(b, key+".picks"), form.Key(b, key+".volume.path").Named("volume"))
		if b.Session.Background.Volume.Path != "" {
			rows = append(rows, form.Keys(b, key+".volume", "type", "domain", "unit")...)
		}
		rows = append(rows, form.Key(b, key+".merge_hz"), form.Key(b, key+".gardner"), calibrationRow(b))
	case "none":
		return rows[:1]
	}
	return rows
}

// setKind changes the source. A file that it lacks is asked for on the next
// row, and a constant starts from a common rock's.
func setKind(b *bench.Bench, kind string) error {
	const usualZp = 7000
	return b.Edit(key+".kind = "+cmp.Or(kind, "auto"), func(s *sessions.Session) {
		g := &s.Background
		g.Kind = kind
		for _, source := range []*sessions.Source{&g.Zp, &g.Zs, &g.Rho} {
			if kind == "constant" && source.Path != "" || kind == "volumes" && g.Zp.Path == "" {
				*source = sessions.Source{}
			}
		}
		if kind == "constant" {
			g.Zp.Value = cmp.Or(g.Zp.Value, usualZp)
		}
	})
}

func calibrationRow(b *bench.Bench) form.Row {
	value, workedOut := b.Value(key + ".calibration")
	row := form.Switch("calibrate", "Bend the velocities' impedance to the logs'; otherwise it rests on Gardner's law", new(workedOut || value != "[]"))
	row.Set = func(on string) error {
		if on == "true" {
			return b.Set(key+".calibration", "")
		}
		return b.Set(key+".calibration", "[]")
	}
	return row
}

// wellRows switch each well between used and blind.
func wellRows(b *bench.Bench) (rows []form.Row) {
	for i, w := range b.Session.Wells {
		well := fmt.Sprint("wells.", i)
		name, _ := b.Value(well + ".name")
		row := form.Switch(cmp.Or(name, string(w.Logs)), "Use this well; one that is off is blind, and only checks the result", new(!w.Blind))
		row.Set = func(on string) error { return b.Set(well+".blind", strconv.FormatBool(on != "true")) }
		rows = append(rows, row)
	}
	if rows == nil {
		return nil
	}
	return append([]form.Row{form.Heading("Wells")}, rows...)
}

func nameOf(h sessions.Horizon) string { return cmp.Or(h.Name, filepath.Base(string(h.Path.Path))) }

// horizonRows take each horizon out of the session, or put it back.
func (v *view) horizonRows(b *bench.Bench) []form.Row {
	named := func(name string) func(sessions.Horizon) bool {
		return func(h sessions.Horizon) bool { return nameOf(h) == name }
	}
	all := slices.Concat(b.Session.Horizons, v.unused)
	slices.SortStableFunc(all, func(g, h sessions.Horizon) int { return cmp.Compare(nameOf(g), nameOf(h)) })
	rows := []form.Row{form.Heading("Horizons")}
	for _, h := range slices.CompactFunc(all, func(g, h sessions.Horizon) bool { return nameOf(g) == nameOf(h) }) {
		name := nameOf(h)
		row := form.Switch(name, "Spread the wells along this horizon; one that is off is left out of the session", new(slices.ContainsFunc(b.Session.Horizons, named(name))))
		row.Set = func(on string) error {
			v.unused = append(slices.DeleteFunc(v.unused, named(name)), h)
			return b.Edit("the switch of "+name, func(s *sessions.Session) {
				if s.Horizons = slices.DeleteFunc(s.Horizons, named(name)); on == "true" {
					s.Horizons = append(s.Horizons, h)
				}
			})
		}
		rows = append(rows, row)
	}
	return append(rows, form.Button("add a file", "Add a horizon's picks; in the Seismic view, p tracks one", func() {
		b.Dialog = dialog.Pick("A horizon", b.Session.Dir, func(path string) {
			b.Fail(b.Set(fmt.Sprintf("horizons.%d.path", len(b.Session.Horizons)), form.Relative(b.Session, path)))
		})
	}))
}
