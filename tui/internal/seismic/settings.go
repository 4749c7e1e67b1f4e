package seismic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"invertty/algos"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
	"invertty/tui/internal/form"
)

func inputKey(input int) string { return fmt.Sprint("seismic.", input) }

// inputRows say what an input is.
func inputRows(b *bench.Bench, input int) []form.Row {
	return form.Keys(b, inputKey(input), "path", "mode", "polarity", "gather", "angles_deg", "offsets_m")
}

// readingRows say how its file is read. What is not set shows what was found in
// the file, if it could be opened.
func readingRows(b *bench.Bench, input int, file *segy.File) []form.Row {
	rows := form.Keys(b, inputKey(input)+".bytes", "inline", "crossline", "cdp", "offset", "x", "y")
	for i := range rows {
		rows[i].Label += " byte"
		rows[i].Field.Help += "; the headers beside the section show each byte"
	}
	rows = append(rows, form.Keys(b, inputKey(input), "interval_ms", "start_ms", "format", "byte_order", "truncated")...)
	if file != nil {
		var found []string
		for _, at := range []int{file.Bytes.Inline, file.Bytes.Crossline, file.Bytes.CDP, file.Bytes.Offset, file.Bytes.X, file.Bytes.Y} {
			found = append(found, strings.TrimPrefix(strconv.Itoa(at), "0"))
		}
		ms := func(t float64) string { return fmt.Sprint(algos.Round(t / bench.Ms)) }
		for i, value := range append(found, ms(file.Axis.Step), ms(file.Axis.Start), string(file.Format), string(file.ByteOrder)) {
			rows[i].Value = cmp.Or(rows[i].Value, value)
		}
	}
	return append([]form.Row{form.Heading("File")}, rows...)
}

// registrationRows bring a converted-wave input to PP time, and say how well.
func (v *view) registrationRows(b *bench.Bench, input int) []form.Row {
	const none = "none"
	key, registration := inputKey(input)+".registration", b.Session.Seismic[input].Registration
	kind := form.Key(b, key+".kind").Named("from")
	kind.Field.Choices = append([]string{none}, kind.Field.Choices...)
	kind.Set = func(value string) error {
		switch {
		case value == none || value == "":
			return b.Set(key, "")
		case value == "constant" && (registration == nil || registration.VpVs == nil):
			return b.Set(key+".kind", value, key+".vpvs", "2")
		}
		return b.Set(key+".kind", value)
	}
	rows := []form.Row{form.Heading("To PP time"), kind}
	if registration == nil {
		rows[1].Value, rows[1].Auto = none, false
		return rows
	}
	switch registration.Kind {
	case "constant", "scan":
		vpvs := form.Key(b, key+".vpvs")
		vpvs.Step = 0.01
		rows = append(rows, vpvs)
	case "velocities":
		rows = append(rows, form.Key(b, key+".picks"))
	case "horizons":
		rows = append(rows, form.Key(b, key+".horizons"))
	}
	rows = append(rows, form.Key(b, inputKey(input)+".shift_ms"), form.Switch("own time", "Show the input as it is in its file", &v.ownTime))
	if g := b.Prepared().Value.Geometry; g != nil && v.stack < len(g.Lags) {
		lag := g.Lags[v.stack]
		rows = append(rows,
			form.Fact("still late", fmt.Sprintf("%.1f ms", lag.ShiftMs), "How late the registered stack still is against PP"),
			form.Fact("coherence", fmt.Sprintf("%.2f", lag.Coherence), "Its correlation with its neighbour, at the best shift and phase"))
	}
	return rows
}

// askToTrack seeds a horizon at the cursor. The name of one that is already
// tracked gives it a further seed, as it needs beyond a fault.
func askToTrack(b *bench.Bench, survey *model.Survey) {
	seed := sessions.Seed{TimeMs: algos.Round(b.Cursor.Time / bench.Ms)}
	if inline, crossline := int(b.Cursor.Bin.Inline), int(b.Cursor.Bin.Crossline); survey.ByCDP {
		seed.CDP = &crossline
	} else {
		seed.Inline, seed.Crossline = &inline, &crossline
	}
	const help = "A name for the horizon. It follows the peak or trough nearest the cursor, on the first stack. " +
		"The name of a tracked horizon adds a seed to it."
	b.Dialog = dialog.Ask("Track a horizon", help, fmt.Sprint("H", len(b.Session.Horizons)+1), func(name string) error {
		name = strings.TrimSpace(name)
		i := slices.IndexFunc(b.Session.Horizons, func(h sessions.Horizon) bool { return h.Name == name })
		if name == "" || i >= 0 && b.Session.Horizons[i].Seed == nil {
			return errors.New("give a name that no horizon from a file has")
		}
		return b.Edit("tracking "+name, func(s *sessions.Session) {
			if i >= 0 {
				s.Horizons[i].MoreSeeds = append(s.Horizons[i].MoreSeeds, seed)
			} else {
				s.Horizons = append(s.Horizons, sessions.Horizon{Name: name, Seed: &seed})
			}
		})
	})
}
