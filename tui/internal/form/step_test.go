package form

import (
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/sessions"
)

func TestStepsLandOnRoundNumbers(t *testing.T) {
	for _, c := range []struct {
		field      sessions.Field
		from, want float64
		steps      int
	}{
		{sessions.Field{Min: 1e-6, Max: 1e3, Log: true}, 0.6816, 0.7, 1},
		{sessions.Field{Min: 1e-6, Max: 1e3, Log: true}, 1, 0.1, -6},
		{sessions.Field{Min: -1000, Max: 1000, Unit: "ms"}, 0.4, -1, -2},
		{sessions.Field{Min: -360, Max: 360, Unit: "°"}, -13, -10, 1},
		{sessions.Field{Min: 300, Max: 7000}, 1600, 1700, 1},
		{sessions.Field{Min: 0.1, Max: 250, Unit: "Hz"}, 6, 0.1, -100},
		{sessions.Field{Min: -1 << 31, Max: 1 << 31, Kind: sessions.KindInteger}, 1_999_999, 2_000_000, 1},
	} {
		if got := (Row{Field: c.field}).Stepped(c.from, c.steps); got != c.want {
			t.Errorf("%d steps from %g: got %g, want %g", c.steps, c.from, got, c.want)
		}
	}
}

func TestEveryParameterStepsBothWaysWithinItsRange(t *testing.T) {
	var fields []sessions.Field
	for _, m := range sessions.Methods() {
		for _, f := range sessions.Parameters(m) {
			if (f.Kind == sessions.KindNumber || f.Kind == sessions.KindInteger) && f.Max < 1e9 {
				fields = append(fields, f)
			}
		}
	}
	seeded.Check(t, func(t *rapid.T) {
		r := Row{Field: rapid.SampledFrom(fields).Draw(t, "field")}
		x := r.Stepped(r.Field.Min, rapid.IntRange(0, 60).Draw(t, "steps"))
		up, down := r.Stepped(x, 1), r.Stepped(x, -1)
		if !(x < up || x == r.Field.Max) || !(down < x || x == r.Field.Min) || up > r.Field.Max || down < r.Field.Min {
			t.Fatalf("%s steps from %g to %g and %g", r.Field.Name, x, down, up)
		}
	})
}
