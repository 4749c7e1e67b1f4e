package section

import (
	"math"

	"invertty/internal/figure"
	"invertty/sessions"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
)

// A look is how a section turns values into colours.
type look struct {
	gainDB, clipPercent float64
	signedMap, plainMap figure.ColourMap
	wiggles             bool

	// The range of the colours before gain, and what it was measured on.
	measured figure.Range
	values   *float32
	within   frame
}

// A frame is all that a range of colours depends on, but for the values.
type frame struct {
	name, unit  string
	cut         cut
	times       figure.Range
	clipPercent float64
}

func defaultLook() look {
	return look{clipPercent: 1, signedMap: figure.RedBlue, plainMap: figure.Viridis}
}

func (l *look) mapFor(signed bool) *figure.ColourMap {
	if signed {
		return &l.signedMap
	}
	return &l.plainMap
}

func (l *look) colours(signed bool) figure.ColourMap { return *l.mapFor(signed) }

// colourRange spans the values on the screen. It holds still
// when they change a little, so that two results or two lines can be compared.
func (s *Section) colourRange(m *figure.Image) figure.Range {
	l, c := &s.look, s.shown
	f := frame{c.Name, c.Unit, c.cut, s.camera.times.Within(s.times()), l.clipPercent}
	if first := &m.Values.Data[0]; first != l.values || f != l.within {
		values := m.Values.Data
		if !c.cut.isSlice() {
			values = nil
			span := m.Y.Between(f.times.Min, f.times.Max)
			for i := 0; i < m.X.N; i += m.X.N/200 + 1 {
				values = append(values, m.Values.Trace(i)[span.From:span.To]...)
			}
		}
		r := figure.Spread(values, l.clipPercent, c.Signed)
		if drift := max(math.Abs(r.Min-l.measured.Min), math.Abs(r.Max-l.measured.Max)); f != l.within || drift > r.Len()/4 {
			l.measured = r
		}
		l.values, l.within = first, f
	}
	middle, half := (l.measured.Min+l.measured.Max)/2, l.measured.Len()/2*math.Pow(10, -l.gainDB/20)
	return figure.Range{Min: middle - half, Max: middle + half}
}

// Paint gives another picture of amplitudes, such as a gather, the section's
// colours, gain and clip. It reports whether the user wants wiggles.
func (s *Section) Paint(m *figure.Image) (wiggles bool) {
	half := figure.Spread(m.Values.Data, s.look.clipPercent, true).Max * math.Pow(10, -s.look.gainDB/20)
	m.Map, m.Z.Range = s.look.signedMap, figure.Range{Min: -half, Max: half}
	return s.look.wiggles
}

var (
	gainField = sessions.Field{Unit: "dB", Min: -60, Max: 60, Help: "Narrows the range of the colours, to bring out weak events"}
	clipField = sessions.Field{Unit: "%", Min: 0, Max: 25, Help: "The share of the values that lies beyond each end of the colours"}
	slabField = sessions.Field{Unit: "ms", Min: -5000, Max: 5000, Help: "How far below the horizon the slice lies"}
)

// Rows returns the section's settings, for a form. Call it after Pane.
func (s *Section) Rows(b *bench.Bench) []form.Row {
	camera := s.camera
	var rows []form.Row
	if camera.grid.Step.Inline > 0 && !camera.grid.IsLine() {
		cuts := cutNames[:3+min(1, len(b.Session.Horizons))]
		rows = append(rows, form.Choice("cut", "The way through the volume", cuts, (*int)(&camera.cut)))
	}
	if camera.cut == horizonSlice {
		var names []string
		for _, h := range b.Landmarks().Horizons {
			names = append(names, h.Name)
		}
		rows = append(rows, form.Choice("horizon", "The horizon that the slice follows", names, &camera.horizon), form.Number("below it", slabField, &camera.belowMs))
	}
	gain := form.Number("gain", gainField, &s.look.gainDB)
	gain.Step = gainStep
	return append(rows, gain, form.Number("clip", clipField, &s.look.clipPercent))
}
