package wells

import (
	"fmt"
	"slices"
	"strconv"

	"invertty/sessions"
	"invertty/tui/internal/form"
)

// rows returns the settings of what is shown; or all of them while the well
// cannot be read or placed, since any might be at fault.
func (v *view) rows(e editor) []form.Row {
	names := make([]string, len(e.b.Session.Wells))
	for i := range names {
		names[i] = e.name(i)
	}
	choice := form.Choice("well", "The well that is shown; w goes to the next", names, new(e.index))
	choice.Set = func(name string) error {
		e.b.GoToWell(max(0, slices.Index(names, name)))
		return nil
	}
	rows := []form.Row{choice, form.Choice("show", "What is shown of it; c goes to the next", subjects, (*int)(&v.subject)), form.Key(e.b, e.key()+".blind")}
	switch {
	case e.well == nil, e.well.tied == nil && v.subject == tie:
		return slices.Concat(rows, e.placeRows(), e.logRows(), e.tieRows())
	case v.subject == tie:
		return append(rows, e.tieRows()...)
	case v.subject == times:
		return append(rows, e.placeRows()...)
	case v.subject == logs:
		rows = append(rows, v.extra.row(e.well))
	case v.subject == fluids:
		return append(rows, v.fluids.rows(e.b, e.well)...)
	}
	return append(rows, e.logRows()...)
}

func (e editor) logRows() []form.Row {
	curves, units := form.Keys(e.b, e.key()+".curves", "sonic", "shear", "density", "depth"), form.Keys(e.b, e.key()+".units", "sonic", "shear", "density", "depth")
	if e.well != nil {
		var names []string
		details := map[string]string{none: "predict it from a trend"}
		for _, c := range e.well.File.Curves {
			names, details[c.Name] = append(names, c.Name), fmt.Sprintf("%-8s %s", c.Unit, c.Description)
		}
		for i, row := range curves {
			curves[i].Field.Choices, curves[i].Details = names, details
			if row.Label == "shear" || row.Label == "density" {
				curves[i].Field.Choices = append(slices.Clone(names), none)
			}
			curves[i].Field.Help += "; to splice curves, press E and type A+B"
		}
	}
	return slices.Concat([]form.Row{form.Heading("Curves"), form.Key(e.b, e.key()+".logs").Named("file")}, curves,
		[]form.Row{form.Heading("Conditioning")}, form.Keys(e.b, e.key()+".conditioning"), []form.Row{form.Heading("Units")}, units)
}

// none is the curve that stands for no curve.
const none = "none"

func (e editor) placeRows() []form.Row {
	position := []string{"inline", "crossline", "cdp", "x", "y"}
	rows := form.Keys(e.b, e.key(), position...)
	for i := range rows {
		rows[i].Set = func(value string) error { return e.place(position, position[i], value) }
	}
	return slices.Concat([]form.Row{form.Heading("Position")}, rows,
		[]form.Row{form.Heading("Datums")}, form.Keys(e.b, e.key(), "kb_m", "water_depth_m"),
		[]form.Row{form.Key(e.b, e.key()+".replacement_velocity").Named("replacement"), form.Heading("Files")}, form.Keys(e.b, e.key(), "checkshots", "deviation", "tops", "name"))
}

// place sets one number of the position. A position is given in one way, and
// whole, so the other ways are cleared and a missing partner is the cursor's.
func (e editor) place(position []string, name, value string) error {
	b, pairs := e.b, []string{e.key() + "." + name, value}
	partner := map[string]string{"inline": "crossline", "crossline": "inline", "x": "y", "y": "x"}[name]
	atCursor := map[string]float64{"inline": float64(b.Cursor.Bin.Inline), "crossline": float64(b.Cursor.Bin.Crossline)}
	if in := b.Inputs(); in.Has {
		if bin, ok := in.Value.Survey.Index(b.Cursor.Bin); ok {
			atCursor["x"], atCursor["y"] = in.Value.Survey.Point(bin).X, in.Value.Survey.Point(bin).Y
		}
	}
	for _, other := range position {
		key, kept := e.key()+"."+other, ""
		if other == partner && value != "" {
			if kept, _ = b.Value(key); kept == "" {
				kept = strconv.FormatFloat(atCursor[other], 'f', -1, 64)
			}
		}
		if other != name {
			pairs = append(pairs, key, kept)
		}
	}
	return b.Set(pairs...)
}

func (e editor) tieRows() []form.Row {
	key := e.key() + ".tie"
	shift, phase, anchors := form.Key(e.b, key+".shift_ms"), form.Key(e.b, key+".phase_deg"), form.Key(e.b, key+".anchors")
	shift.Step = 1
	shift.Field.Help = "Bulk shift, positive for later; Ties shows the mean shift, anchors included"
	shift.Set, phase.Set = e.byHand(shift), e.byHand(phase)
	anchors.Field.Help = "p puts one at the cursor, < and > move the nearest, and x removes it"
	rows := slices.Concat([]form.Row{form.Heading("Tie"), shift, phase, anchors}, form.Keys(e.b, key, "window_ms", "max_stretch_percent", "search_traces"),
		[]form.Row{form.Button("tie again", "Drop the shift, the phase and the anchors, and search for them", e.tieAutomatically)})
	if e.well == nil || e.well.tied == nil || e.well.tied.Match.Window.Len() == 0 {
		return rows
	}
	t := e.well.tied
	return append(rows,
		form.Fact("upside down", fmt.Sprintf("%.2f", t.UpsideDown), "The correlation of the log turned over and tied as freely: what chance can do"),
		form.Fact("predictability", fmt.Sprintf("%.2f", t.Tie.Predictability), "The share of the trace's energy that the synthetic explains"),
		form.Fact("stretch", fmt.Sprintf("%.1f%%", 100*t.Stretch.VelocityChange()), "The most that the anchors change an interval velocity"))
}

// byHand returns a setter for a row of the tie that holds the rest of the tie still.
func (e editor) byHand(row form.Row) func(string) error {
	return func(value string) error {
		typed, err := e.b.Session.Set(row.Key, value)
		if err != nil || value == "" || !e.isTied() {
			return row.Set(value)
		}
		return e.editTie(row.Key+" = "+value, func(t *sessions.Tie) {
			if given := typed.Wells[e.index].Tie; row.Field.Name == "shift_ms" {
				t.ShiftMs = given.ShiftMs
			} else {
				t.PhaseDeg = given.PhaseDeg
			}
		})
	}
}
