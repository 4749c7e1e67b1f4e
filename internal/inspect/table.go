package inspect

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/model"
	"invertty/model/table"
)

// Table describes a text table.
type Table struct {
	Columns []string  `json:"columns"`
	Wells   []string  `json:"wells,omitempty"`
	Holds   []Holding `json:"holds"`
}

// A Holding is the table read as one kind of thing.
type Holding struct {
	Kind table.Kind `json:"kind"`
	// Of names the well or horizon that was read, where the table has several.
	Of     string  `json:"of,omitempty"`
	Count  int     `json:"count"` // of points, picks or samples
	Ranges []Range `json:"ranges"`
}

// A Range is the extent of a quantity, whose name ends in its unit.
type Range struct {
	Name string  `json:"name"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
}

// add widens a range to take in a value, unless that is NaN.
func (h *Holding) add(name string, value float64) {
	if math.IsNaN(value) {
		return
	}
	value = math.Round(value*1e6)/1e6 + 0 // turns -0 into 0
	if i := slices.IndexFunc(h.Ranges, func(r Range) bool { return r.Name == name }); i >= 0 {
		h.Ranges[i].Min, h.Ranges[i].Max = min(h.Ranges[i].Min, value), max(h.Ranges[i].Max, value)
	} else {
		h.Ranges = append(h.Ranges, Range{name, value, value})
	}
}

func (h *Holding) addPlace(p model.Place) {
	if p.HasBin && p.Bin.Inline == 0 {
		h.add("cdp", float64(p.Bin.Crossline))
	} else if p.HasBin {
		h.add("inline", float64(p.Bin.Inline))
		h.add("crossline", float64(p.Bin.Crossline))
	}
	if p.HasPoint {
		h.add("x_m", p.Point.X)
		h.add("y_m", p.Point.Y)
	}
}

func (f *File) describeTable(t *table.Table, options table.Options) error {
	f.Rows, f.Table = new(t.Rows()), &Table{Columns: t.Headings(), Wells: t.Wells(), Holds: []Holding{}}
	f.Notes = append(f.Notes, t.Notes()...)
	kinds, of := t.Kinds(), options.Well
	if len(kinds) == 0 {
		f.Notes = append(f.Notes, `its headings and values do not say what it holds: a session can name its "columns"`)
	}
	names, option := f.Wells, &options.Well
	if slices.Contains(kinds, table.KindHorizon) {
		names, option = t.Horizons(), &options.Horizon
	}
	if len(names) > 1 {
		of = cmp.Or(of, names[0])
		*option = of
		t = t.With(options)
	}
	var faults []error
	for _, kind := range kinds {
		h := Holding{Kind: kind, Of: of}
		notes, err := h.read(t)
		if err != nil {
			faults = append(faults, err)
			notes = []string{fmt.Sprintf("as %s: %s", kind, strings.TrimPrefix(err.Error(), f.Path+": "))}
		} else {
			f.Holds = append(f.Holds, h)
		}
		f.Notes = appendNew(f.Notes, notes...)
	}
	if len(faults) > 0 && len(f.Holds) == 0 {
		return faults[0]
	}
	if kb := t.KB(); kb != nil {
		f.Notes = append(f.Notes, fmt.Sprintf("it puts the KB of %s at %.1f m", text.Safe(cmp.Or(of, "the well")), *kb))
	}
	return nil
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// read reads the table as the holding's kind, and measures what comes out.
func (h *Holding) read(t *table.Table) ([]string, error) {
	switch h.Kind {
	case table.KindCheckshots:
		return each(h, t.Checkshots, func(shot model.Checkshot) {
			h.add("md_m", shot.MD)
			h.add("tvdss_m", shot.TVDSS)
			h.add("twt_ms", 1000*shot.Time)
		})
	case table.KindTops:
		return each(h, t.Tops, func(top model.Top) { h.add("md_m", top.MD) })
	case table.KindHorizon:
		return each(h, t.Horizon, func(pick model.HorizonPick) {
			h.addPlace(pick.Place)
			h.add("twt_ms", 1000*pick.Time)
		})
	case table.KindVelocities:
		return each(h, t.Velocities, func(f model.VelocityFunction) {
			h.addPlace(f.Place)
			h.Count += len(f.Times) - 1
			for i, time := range f.Times {
				h.add("twt_ms", 1000*time)
				h.add("velocity_m_s", f.Velocities[i])
			}
		})
	case table.KindDeviation:
		return h.readDeviation(t)
	}
	w, notes, err := t.Wavelet()
	for i, amplitude := range w.Samples {
		h.add("time_ms", 1000*w.Axis().At(i))
		h.add("amplitude", amplitude)
	}
	h.Count = len(w.Samples)
	return notes, err
}

func each[T any](h *Holding, read func() ([]T, []string, error), visit func(T)) ([]string, error) {
	items, notes, err := read()
	h.Count = len(items)
	for _, item := range items {
		visit(item)
	}
	return notes, err
}

func (h *Holding) readDeviation(t *table.Table) ([]string, error) {
	d, notes, err := t.Deviation()
	h.Count = len(d.Stations) + len(d.Points)
	for _, s := range d.Stations {
		h.add("md_m", s.MD)
		h.add("inclination_deg", s.Inclination*180/math.Pi)
		h.add("azimuth_deg", s.Azimuth*180/math.Pi)
	}
	for _, p := range d.Points {
		h.add("md_m", p.MD)
		h.add("tvd_m", p.TVD)
		h.addPlace(model.Place{Point: p.Point, HasPoint: true})
	}
	if d.Head != nil {
		notes = append(notes, fmt.Sprintf("it puts the well head at x %.1f, y %.1f m", d.Head.X, d.Head.Y))
	}
	return notes, err
}
