package bayes

import (
	"math"
	"slices"
	"testing"

	"invertty/algos"
	"invertty/internal/earth"
	"invertty/internal/fieldtest"
	"invertty/internal/kernel"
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

func upTo(from, to int) (indices []int) {
	for i := from; i < to; i++ {
		indices = append(indices, i)
	}
	return indices
}

func rmsDifference(x, y []float32) float64 {
	difference := make([]float32, len(x))
	kernel.Axpy(difference, -1, y, x)
	return math.Sqrt(kernel.Dot(difference, difference) / float64(len(x)))
}
