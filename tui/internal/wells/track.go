package wells

import (
	"cmp"
	"slices"
	"strings"

	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/model"
	"invertty/tui/internal/form"
)

// An extraTrack shows one more curve of the file beside the elastic logs.
type extraTrack struct {
	chosen string // "" for the gamma ray, where there is one

	// The last track that was made, and what from.
	panel figure.Panel
	well  *well
	curve string
}

// shown returns the index of the curve to show in a well's file, or -1.
func (x *extraTrack) shown(w *well) int {
	return slices.IndexFunc(w.File.Curves, func(c model.Curve) bool {
		name := strings.ToUpper(c.Name)
		return c.Name == x.chosen || x.chosen == "" && (name == "GR" || name == "GRD" || name == "GRC" || name == "SGR")
	})
}

func (x *extraTrack) row(w *well) form.Row {
	names := []string{none}
	for _, c := range w.File.Curves {
		names = append(names, c.Name)
	}
	row := form.Choice("also show", "Another curve of the file, such as GR, to draw beside the logs", names, new(x.shown(w)+1))
	row.Set = func(name string) error {
		x.chosen = cmp.Or(name, none)
		return nil
	}
	return row
}

// beside returns the well's logs with the track before them.
func (x *extraTrack) beside(w *well) figure.Figure {
	f, i := w.logs, x.shown(w)
	if i < 0 {
		return f
	}
	if curve := w.File.Curves[i]; x.well != w || x.curve != curve.Name {
		x.panel, x.well, x.curve = qcplot.CurveTrack(w.Well, w.timeDepth, w.rowDepths, curve), w, curve.Name
	}
	f.Panels = append([]figure.Panel{x.panel}, f.Panels...)
	return f
}
