package cli

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/figure/avoplot"
	"invertty/internal/qctable"
	"invertty/model"
)

// An avoReport is all that the avo command found.
type avoReport struct {
	Attributes map[string]float64 `json:"attributes,omitempty"`
	Traces     []avoTrace         `json:"traces"`
	Stacks     []avoStack         `json:"stacks,omitempty"`
	Fits       []gliFit           `json:"gli,omitempty"`
	Maps       []residualMap      `json:"maps,omitempty"`
	Warnings   []string           `json:"warnings"`

	study    avo.Study
	sections []avoSection
}

// An avoSection is one part of the report, for the terminal.
type avoSection struct {
	picture *figure.Figure
	tables  bytes.Buffer
}

type avoTrace struct {
	Mode         model.Mode `json:"mode"`
	OffsetM      *float64   `json:"offset_m,omitempty"`
	IncidenceDeg float64    `json:"incidence_deg"`
	Exact        float64    `json:"exact"` // its real part
	Magnitude    float64    `json:"magnitude"`
	// Linear, and its Factors in the chosen basis, are absent past a critical angle.
	Linear  *float64 `json:"linear,omitempty"`
	Factors *avo.Row `json:"factors,omitempty"`
}

type avoStack struct {
	Name      string     `json:"name"`
	Condition *float64   `json:"condition"` // null when the terms cannot be separated
	NoiseGain [3]float64 `json:"noise_gain"`
	Contrasts [3]float64 `json:"contrasts"`
	Weights   []avo.Row  `json:"weights"` // of each trace
}

func (f *avoFlags) report(parts []string) (*avoReport, error) {
	study, err := f.study()
	if err != nil {
		return nil, err
	}
	basis, err := parseChoices("--basis", []string{f.basis}, []avo.Basis{avo.Impedances, avo.Velocities, avo.Lame})
	if err != nil {
		return nil, err
	}
	picks, typed, err := f.picks(study)
	if err != nil {
		return nil, err
	}
	r := &avoReport{study: study, Warnings: []string{}}
	r.addTraces(basis[0])
	if slices.Contains(parts, "curves") {
		r.addCurves(basis[0])
	}
	if slices.Contains(parts, "weights") {
		r.addWeights(f.terms, picks)
	}
	centre := study.Interface
	if slices.Contains(parts, "gli") || typed && slices.Contains(parts, "map") {
		fitted, err := r.addFits(f.gliFlags, picks, typed)
		if err != nil {
			return nil, err
		}
		if typed {
			centre = fitted
		}
	}
	if slices.Contains(parts, "map") {
		err = r.addMaps(f.gliFlags, centre, picks)
	}
	return r, err
}

// section starts a part of the report, and returns where its tables go.
func (r *avoReport) section(picture *figure.Figure) io.Writer {
	r.sections = append(r.sections, avoSection{picture: picture})
	return &r.sections[len(r.sections)-1].tables
}

func (r *avoReport) print(w io.Writer, theme cells.Theme) error {
	const pictureHeight = 18
	for _, s := range r.sections {
		if s.picture != nil {
			fmt.Fprintf(w, "%s\n\n", renderFigure(w, theme, *s.picture, pictureHeight))
		}
		if _, err := s.tables.WriteTo(w); err != nil {
			return err
		}
	}
	return nil
}

func (r *avoReport) addTraces(basis avo.Basis) {
	s, f := r.study, r.study.Interface
	inputs := s.Inputs(s.Modes...)
	for i, pick := range s.Picks(s.Modes...) {
		angle, row := pick.Angles[0], inputs[i].Row
		trace := avoTrace{
			Mode: pick.Mode, IncidenceDeg: angle / radiansInDegree, Exact: pick.Amplitude + 0,
			Magnitude: cmplx.Abs(f.Exact(pick.Mode, f.Incident(pick.Mode, angle))),
		}
		if s.Depth > 0 {
			trace.OffsetM = &s.Spread[i%len(s.Spread)]
		}
		if row != (avo.Row{}) || angle == 0 {
			trace.Linear, trace.Factors = new(row.Dot(f.Contrasts())), new(row.In(basis, f.Gamma()))
		}
		r.Traces = append(r.Traces, trace)
	}
}

func (r *avoReport) addCurves(basis avo.Basis) {
	const shown = 5 // intervals of each mode's traces, in the table
	w := r.section(new(avoplot.Curves(r.study)))
	_, places := avoplot.Spread(r.study)
	var rows []string
	for i, t := range r.Traces {
		if k := i % len(places); k%max(1, (len(places)-1)/shown) != 0 && k != len(places)-1 {
			continue
		}
		offset, linear := "", "past critical\t\t\t"
		if t.OffsetM != nil {
			offset = fmt.Sprintf("%g m", *t.OffsetM)
		}
		if t.Linear != nil {
			linear = fmt.Sprintf("%+.4f\t%+.4f\t%+.4f\t%+.4f", *t.Linear+0, t.Factors[0]+0, t.Factors[1]+0, t.Factors[2]+0)
		}
		rows = append(rows, fmt.Sprintf("%s\t%s\t%.1f deg\t%+.4f\t%s", t.Mode, offset, t.IncidenceDeg, t.Exact, linear))
	}
	contrasts := map[avo.Basis]string{avo.Impedances: "di\tdj", avo.Velocities: "dvp\tdvs", avo.Lame: "dlambda-rho\tdmu-rho"}[basis]
	qctable.Print(w, "Coefficients, and the factor of each contrast in the linear one", "mode\toffset\tincidence\texact\tlinear\t"+contrasts+"\tdrho", rows)

	rows, r.Attributes = nil, map[string]float64{}
	f := r.study.Interface
	for _, a := range avo.Attributes(rock.GeneralMudrock().Slope) {
		if value := a.Row(f.Gamma()).Dot(f.Contrasts()); !math.IsNaN(value) && !math.IsInf(value, 0) {
			r.Attributes[a.Name], rows = value, append(rows, fmt.Sprintf("%s\t%+.4f", a.Name, value))
		}
	}
	qctable.Print(w, fmt.Sprintf("Attributes, at a Vs/Vp of %.3f", f.Gamma()), "name\tvalue", rows)
}

func (r *avoReport) addWeights(terms avo.Terms, picks []avo.Pick) {
	s := r.study
	inputs := s.Inputs(s.Modes...)
	axis, places := avoplot.Spread(s)
	// Each contrast's weights get a picture and a scale of their own.
	all := avoplot.Weights(terms, inputs, axis, slices.Repeat(places, len(s.Modes)))
	var w io.Writer
	for _, panel := range all.Panels {
		w = r.section(&figure.Figure{Title: all.Title, Y: all.Y, Panels: []figure.Panel{panel}})
	}
	amplitudes := make([]float64, len(picks))
	for i, pick := range picks {
		amplitudes[i] = pick.Amplitude
	}
	columns := func(x [3]float64, format string) (row string) {
		for _, v := range x[:terms.Count] {
			row += "\t" + fmt.Sprintf(format, v)
		}
		return row
	}
	var rows []string
	add := func(name string, inputs []avo.Input) {
		weights := terms.Weights(inputs)
		stack := avoStack{Name: name, NoiseGain: weights.NoiseGain, Contrasts: weights.Stack(amplitudes), Weights: weights.Of}
		if !math.IsInf(weights.Condition, 1) {
			stack.Condition = &weights.Condition
		}
		if weights.Condition > terms.MaxCondition() {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s: these traces cannot separate %d terms, so the weights are damped and the contrasts are not a result", name, terms.Count))
		}
		r.Stacks = append(r.Stacks, stack)
		rows = append(rows, fmt.Sprintf("%s\t%.4g%s%s", name, weights.Condition, columns(stack.Contrasts, "%+.4f"), columns(stack.NoiseGain, "%.3g")))
	}
	if slices.Contains(s.Modes, model.PP) {
		add("PP alone", avoplot.PPAlone(inputs))
	} else {
		r.Warnings = append(r.Warnings, "without PP the traces say nothing of P impedance")
	}
	if !slices.Equal(s.Modes, []model.Mode{model.PP}) {
		add("joint", inputs)
	}
	heading := "stack\tcondition\tdi\tdj\tnoise gain, di\tdj"
	if terms.Count == 3 {
		heading = "stack\tcondition\tdi\tdj\tdrho\tnoise gain, di\tdj\tdrho"
	}
	qctable.Print(w, "Weighted stacks of the amplitudes", heading, append(rows, "the layers\t"+columns(s.Interface.Contrasts(), "%+.4f")))
}
