package weights

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/model"
	"invertty/sessions"
	"invertty/tui/internal/form"
)

const degree = math.Pi / 180

var modeSets = []string{"pp", "pp+ps", "pp+ps+ss", "pp+ps+sp+ss"}

// settings describe a study.
type settings struct {
	face  avo.Interface
	depth float64 // m

	modes      int // in modeSets
	threeTerms bool
	byOffset   bool
	// The first and last traces, in degrees and in metres, and how many there are.
	angles, offsets [2]float64
	traces          float64

	across, up int // in avo.Unknowns
}

// defaults returns shale over a gas sand, for a session with no well.
func defaults() settings {
	return settings{
		face:  avo.Interface{Upper: rock.Layer{Vp: 3000, Vs: 1400, Rho: 2.4}, Lower: rock.Layer{Vp: 2750, Vs: 1650, Rho: 2.15}},
		depth: 2000, modes: 1, angles: [2]float64{0, 40}, offsets: [2]float64{0, 2500}, traces: 21,
		across: slices.Index(avo.Unknowns(), avo.LowerVp), up: slices.Index(avo.Unknowns(), avo.LowerVs),
	}
}

func (s *settings) ends() *[2]float64 {
	if s.byOffset {
		return &s.offsets
	}
	return &s.angles
}

func (s settings) check() error {
	if err := s.face.Upper.Check(); err != nil {
		return fmt.Errorf("the upper layer: %w", err)
	}
	if err := s.face.Lower.Check(); err != nil {
		return fmt.Errorf("the lower layer: %w", err)
	}
	if ends := s.ends(); ends[0] >= ends[1] {
		return fmt.Errorf("the far trace, at %g, must lie beyond the near one, at %g", ends[1], ends[0])
	}
	return nil
}

func (s settings) study() avo.Study {
	study, ends, unit := avo.Study{Interface: s.face}, s.ends(), degree
	if s.byOffset {
		study.Depth, unit = s.depth, 1
	}
	study.Spread = model.Axis{Start: ends[0] * unit, Step: (ends[1] - ends[0]) * unit / (s.traces - 1), N: int(s.traces)}.Times()
	for mode := range strings.SplitSeq(modeSets[s.modes], "+") {
		study.Modes = append(study.Modes, model.Mode(mode))
	}
	return study
}

func (s settings) terms() avo.Terms {
	const gardner = 0.2 // Δρ/ρ over ΔI/I
	if s.threeTerms {
		return avo.Terms{Count: 3}
	}
	return avo.Terms{Count: 2, DensityRatio: gardner}
}

func number(label, unit, help string, least, most, step float64, x *float64) form.Row {
	row := form.Number(label, sessions.Field{Kind: sessions.KindNumber, Unit: unit, Help: help, Min: least, Max: most}, x)
	row.Step = step
	return row
}

// either returns a row that picks one of two names: the second if *second.
func either(label, help, no, yes string, second *bool) form.Row {
	row := form.Choice(label, help, []string{no, yes}, new(0))
	if *second {
		row.Value = yes
	}
	row.Set = func(name string) error {
		*second = name == yes
		return nil
	}
	return row
}

// turningOn returns the rows, each of which also turns a setting on when it changes.
func turningOn(setting *bool, rows ...form.Row) []form.Row {
	for i, row := range rows {
		rows[i].Set = func(value string) error {
			*setting = true
			return row.Set(value)
		}
	}
	return rows
}

func (v *view) rows(hasWell, hasOwn bool) []form.Row {
	rows := []form.Row{either("terms", "Solve for P and S impedance, or for density too", "2", "3", &v.threeTerms)}
	if hasOwn {
		rows = append(rows, either("weigh", "The session's own stacks in its smooth model, or the traces of the study below", "survey", "study", &v.ofStudy))
	}
	unit, most, step := "°", 89.0, 5.0
	if v.byOffset {
		unit, most, step = "m", 2e4, 100
	}
	traces := number("traces", "", "How many traces each mode has", 2, 200, 1, &v.traces)
	traces.Field.Kind = sessions.KindInteger
	study := turningOn(&v.ofStudy,
		form.Choice("modes", "The waves that are recorded", modeSets, &v.modes),
		either("against", "Angle of incidence, or offset with straight rays through the upper layer", "angle", "offset", &v.byOffset),
		number("near", unit, "The first trace", 0, most, step, &v.ends()[0]), number("far", unit, "The last trace", 0, most, step, &v.ends()[1]), traces)

	var unknowns []string
	for _, u := range avo.Unknowns() {
		unknowns = append(unknowns, string(u))
	}
	const mapped = "An unknown of the residual maps; 1 is the upper layer and 2 the lower"
	return slices.Concat(rows, []form.Row{form.Heading("Study")}, study, v.layers.rows(hasWell, &v.settings),
		[]form.Row{form.Heading("Residual maps"), form.Choice("across", mapped, unknowns, &v.across), form.Choice("up", mapped, unknowns, &v.up)})
}
