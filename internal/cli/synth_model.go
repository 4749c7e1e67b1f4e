package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"invertty/algos/synthetic"
	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/text"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions/prepare"
)

// modelled is what synth has made, ready to be drawn or written.
type modelled struct {
	*synthFlags
	title     string
	axis      model.Axis
	positions []float64 // the angle or offset of each trace of a case
	cases     []modelledCase
	noise     *synthetic.Noise
	warnings  []string
}

// A modelledCase is the well with one fluid.
type modelledCase struct {
	name, detail string
	traces       [][]float64
}

func (f *synthFlags) model(subject *prepare.Subject, survey synthetic.Survey, positions []float64) (*modelled, error) {
	m := &modelled{synthFlags: f, title: f.describe(subject.Name, positions), positions: positions, cases: []modelledCase{{name: "as logged"}}}
	if f.stack {
		m.positions = []float64{0}
	}
	if subject.PredictedVs && (survey.Mode != model.PP || f.fluid.to != "" || slices.Max(positions) > 0) {
		m.warnings = append(m.warnings, "most of the shear log is predicted from the sonic, so the change with angle shows the trend and not the rock")
	}
	reflections := []synthetic.Reflections{survey.Reflections(subject.Well)}
	if f.fluid.to != "" {
		changed, err := m.substitute(subject)
		if err != nil {
			return nil, err
		}
		reflections = append(reflections, survey.Reflections(changed))
	}
	if m.axis = survey.Axis(reflections...); m.axis.N == 0 {
		return nil, fmt.Errorf("%s gives no reflection: its logs do not change, or lie above the seismic datum", subject.Name)
	}
	if err := m.cutToWindow(); err != nil {
		return nil, err
	}
	for i, r := range reflections {
		m.cases[i].traces = survey.Traces(r, m.axis)
	}
	if !slices.ContainsFunc(slices.Concat(m.cases[0].traces...), func(v float64) bool { return v != 0 }) {
		m.warnings = append(m.warnings, "every sample is zero: the offsets are all muted, or a converted wave was asked for at normal incidence")
	}
	if f.sn > 0 {
		m.noise = new(survey.Noise(m.cases[0].traces, f.sn, f.seed))
	}
	return m, nil
}

func (m *modelled) cutToWindow() error {
	if m.window == "" {
		return nil
	}
	from, to, ok := twoNumbers(m.window, ":")
	if !ok || !(0 <= from && from < to && to <= 30000) {
		return usageErrorf("--window-ms is %s, but it must be FROM:TO, rising and within 0 to 30000", text.Quote(m.window))
	}
	if m.axis.Between(from/1000, to/1000).Len() == 0 {
		return fmt.Errorf("--window-ms %g:%g misses the reflections, which lie from %.0f to %.0f ms", from, to, 1000*m.axis.Start, 1000*m.axis.End())
	}
	record := model.Axis{Step: m.axis.Step, N: math.MaxInt32}
	m.axis = record.Slice(record.Between(from/1000, to/1000))
	return nil
}

// substitute adds the case with the new fluid, and returns its well.
func (m *modelled) substitute(subject *prepare.Subject) (synthetic.Well, error) {
	substitution, err := m.fluid.substitution()
	if err != nil {
		return synthetic.Well{}, err
	}
	top, base, err := m.fluid.interval(subject.Tops, subject.Logs)
	if err != nil {
		return synthetic.Well{}, err
	}
	changed, skipped, err := subject.Substituted(substitution, top, base)
	if skipped > 0 {
		m.warnings = append(m.warnings, fmt.Sprintf("%d samples of the zone fit no dry frame, and keep their fluid: check --porosity, --mineral and --in-place", skipped))
	}
	m.cases = append(m.cases, modelledCase{name: "with " + m.fluid.to, detail: fmt.Sprintf(" for %s from %.1f to %.1f m MD", m.fluid.from, top, base)})
	return changed, err
}

func (f *synthFlags) describe(well string, positions []float64) string {
	kind, spread := "gather", "angles %g to %g°"
	if f.stack {
		kind = "stack"
	}
	if f.offsets != "" {
		spread = "offsets %g to %g m"
	}
	mode := strings.ToUpper(f.mode)
	time := mode
	if f.ppTime {
		time = "PP"
	}
	return fmt.Sprintf("%s: %s %s of "+spread+", in %s time", well, mode, kind, positions[0], positions[len(positions)-1], time)
}

// recorded returns a trace with the next of the noise, if there is any.
func (m *modelled) recorded(trace []float64) []float64 {
	if m.noise == nil {
		return trace
	}
	return m.noise.Added(trace)
}

// draw prints the cases side by side on one scale.
func (m *modelled) draw(w io.Writer) error {
	var traces [][]float64
	var names []string
	for i, c := range m.cases {
		if i > 0 {
			traces = append(traces, nil) // a gap between the cases
		}
		for _, trace := range c.traces {
			traces = append(traces, m.recorded(trace))
		}
		names = append(names, c.name)
	}
	times := model.Axis{Start: 1000 * m.axis.Start, Step: 1000 * m.axis.Step, N: m.axis.N}.Times()
	panel := figure.Wiggles(text.Safe(strings.Join(names, ", then ")), times, figure.Ink, traces...)
	fig := figure.Figure{Title: text.Safe(m.title), Y: figure.Time(), Panels: []figure.Panel{panel}}
	_, err := fmt.Fprintln(w, renderFigure(w, cells.Detect(w, os.Environ()), fig, 40))
	return err
}

// write writes the SEG-Y file, whole or not at all, and says what is in it.
func (m *modelled) write(stdout io.Writer, inputs []string) error {
	about := m.about()
	header := slices.Concat([]string{"invertty synth: exact Zoeppritz primaries, normal polarity"}, about, []string{"CDP at byte 21; angle or offset at byte 37"})
	if err := writeOut(m.out, m.force, inputs, func(w io.Writer) error { return m.writeTraces(w, header) }); err != nil {
		return err
	}
	_, err := fmt.Fprintln(stdout, text.SafeLines(m.out+"\n  "+strings.Join(about, "\n  ")))
	return err
}

// about says what the file holds, in lines.
func (m *modelled) about() []string {
	lines := []string{m.title, fmt.Sprintf("%d samples every %g ms from %.6g ms", m.axis.N, 1000*m.axis.Step, 1000*m.axis.Start)}
	for i, c := range m.cases {
		cdps := fmt.Sprint("CDP ", i+1)
		if m.copies > 1 {
			cdps = fmt.Sprintf("CDPs %d to %d", i*m.copies+1, (i+1)*m.copies)
		}
		lines = append(lines, cdps+": "+c.name+c.detail)
	}
	if m.noise != nil {
		lines = append(lines, fmt.Sprintf("signal to noise %g, seed %d", m.sn, m.seed))
	}
	return lines
}

func (m *modelled) writeTraces(to io.Writer, header []string) error {
	w, err := segy.NewWriter(to, m.axis, header)
	samples := model.NewTraces(1, m.axis.N)
	for cdp := 0; err == nil && cdp < len(m.cases)*m.copies; cdp++ {
		for k := 0; err == nil && k < len(m.positions); k++ {
			samples.Set(0, m.recorded(m.cases[cdp/m.copies].traces[k]))
			err = w.Write(model.Bin{Crossline: int32(cdp + 1)}, model.Point{}, int32(m.positions[k]), samples.Data)
		}
	}
	return err
}
