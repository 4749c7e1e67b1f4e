package bayes

import (
	"slices"
	"testing"

	"invertty/algos"
	"invertty/internal/earth"
	"invertty/internal/kernel"
	"invertty/internal/testing/fieldtest"
	"invertty/model"
	"invertty/model/segy"
)

// marmousi returns the post-stack Marmousi line, whose answer is known. Its
// background was smoothed down to about 3 Hz.
func marmousi(t testing.TB) earth.Case {
	var axis model.Axis
	read := func(name string) model.Traces {
		f, err := segy.Open(fieldtest.Path(t, "data/marmousi/"+name+".sgy"), segy.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer f.Close()
		axis = f.Axis
		traces, err := f.Read(upTo(0, f.Traces), model.Span{To: axis.N})
		if err != nil {
			t.Fatal(err)
		}
		return traces
	}
	c := earth.Case{Block: &algos.Block{Data: []model.Traces{read("seismic")}}}
	c.Truth[model.Zp], c.Block.Background[model.Zp] = read("truth"), read("background")
	for _, z := range []model.Traces{c.Truth[model.Zp], c.Block.Background[model.Zp]} {
		kernel.Log(z.Data, z.Data)
	}
	for i := range c.Truth[model.Zp].Len() {
		c.Block.Bins = append(c.Block.Bins, model.Bin{Crossline: int32(i)})
	}
	whole := model.Span{To: axis.N}
	c.Block.Live = [][]model.Span{slices.Repeat([]model.Span{whole}, len(c.Block.Bins))}
	c.Problem = &algos.Problem{
		Axis: axis, Window: whole, HasBackground: true, Given: [3]bool{true}, HighCut: 3,
		Channels: []algos.Channel{{Mode: model.PP, Wavelet: earth.Ricker(20, axis.Step)}},
		Grid:     (&model.Survey{Bins: c.Block.Bins}).Grid(),
	}
	for first := 10; first+16 < len(c.Block.Bins); first += 44 {
		c.Problem.Patches = append(c.Problem.Patches, c.Pick(upTo(first, first+16)...))
	}
	return c
}

func TestMarmousi(t *testing.T) {
	c := marmousi(t)
	for _, variant := range []struct {
		name, param string
		inv         Inversion
		v           algos.Values
		most        float64
	}{
		{"trace by trace", "damping", acoustic, nil, 0.095},
		{"lateral", "damping", acoustic, coupled, 0.070},
		{"blocky", "weight", Inversion{Blocky: true}, nil, 0.095},
		{"blocky and lateral", "weight", Inversion{Blocky: true}, coupled, 0.0565},
	} {
		got, ratio := overBest(t, variant.inv, c, variant.v, variant.param)
		t.Logf("%s: error %.4f, %.2f times that of the best %s", variant.name, got, ratio, variant.param)
		if got > variant.most {
			t.Errorf("want at most %g", variant.most)
		}
	}
}

func TestMarmousiDoesNotDependOnTheStatedCut(t *testing.T) {
	c := marmousi(t)
	for _, c.Problem.HighCut = range []float64{0, 1.5, 8} {
		if got := windowError(c, invert(t, planned(t, acoustic, c.Problem, nil), c.Block)); got > 0.095 {
			t.Errorf("cut %g Hz: error %.4f", c.Problem.HighCut, got)
		}
	}
}
