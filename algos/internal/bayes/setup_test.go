package bayes

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/internal/earth"
	"invertty/internal/kernel"
	"invertty/model"
)

var (
	acoustic = Inversion{}
	elastic  = Inversion{Elastic: true}
)

// numbers returns values that are all plain numbers.
func numbers(pairs map[string]float64) algos.Values {
	v := algos.Values{}
	for name, x := range pairs {
		v[name] = algos.Value{Number: x}
	}
	return v
}

// with returns a copy of v with one value changed.
func with(v algos.Values, name string, value algos.Value) algos.Values {
	changed := algos.Values{}
	maps.Copy(changed, v)
	changed[name] = value
	return changed
}

// tuned returns v with the defaults and all that Tune works out.
func tuned(t testing.TB, inv Inversion, p *algos.Problem, v algos.Values) algos.Values {
	t.Helper()
	v = (&algos.Method{Params: inv.Params()}).Defaults(v)
	if _, err := inv.Tune(t.Context(), p, v); err != nil {
		t.Fatal(err)
	}
	return v
}

func planned(t testing.TB, inv Inversion, p *algos.Problem, v algos.Values) *plan {
	t.Helper()
	made, err := inv.Plan(t.Context(), p, tuned(t, inv, p, v))
	if err != nil {
		t.Fatal(err)
	}
	return made.(*plan)
}

func invert(t testing.TB, p *plan, b *algos.Block, want ...string) *algos.Result {
	t.Helper()
	r := &algos.Result{Want: want}
	if err := p.NewWorker().Invert(t.Context(), r, b); err != nil {
		t.Fatal(err)
	}
	return r
}

// independent returns a survey in which each bin has an earth of its own.
func independent(seed uint64, count, samples int, stacks ...earth.Stack) earth.Survey {
	axis := model.Axis{Start: 1, Step: 0.002, N: samples}
	earths := make([]avo.Earth, count)
	for i := range earths {
		earths[i] = earth.Random(1000*seed+uint64(i), axis)
	}
	return earth.Survey{Axis: axis, Earths: earths, Stacks: stacks, SignalToNoise: 6, HighCut: 8, Seed: seed}
}

func fullStack(peakHz float64) earth.Stack { return earth.Stack{Mode: model.PP, PeakHz: peakHz} }

func angleStacks() []earth.Stack { return earth.Stacks(model.PP, 30, 8, 18, 28, 36) }

// gain returns the error of a property below a frequency, over the background's.
func gain(c earth.Case, p model.Property, r *algos.Result, belowHz float64) float64 {
	return c.Misfit(p, r.Ln[p], belowHz) / c.Misfit(p, c.Block.Background[p], belowHz)
}

func largestDifference(x, y []float32) (largest float64) {
	for i := range x {
		largest = math.Max(largest, math.Abs(float64(x[i])-float64(y[i])))
	}
	return largest
}

// mute keeps only a span of one trace.
func mute(b *algos.Block, channel, trace int, live model.Span) {
	samples := b.Data[channel].Trace(trace)
	clear(samples[:live.From])
	clear(samples[live.To:])
	b.Live[channel] = slices.Clone(b.Live[channel])
	b.Live[channel][trace] = live
}

// A geology moves the interfaces of one earth, and changes its rocks, across a survey.
type geology struct {
	inlines, crosslines int
	dip, fold, throw    float64 // s a crossline; the height of a fold; of a fault at the middle crossline
	variation           float64 // of each layer's ln Vp from place to place
}

// offset returns how much later a bed lies in a bin than in the first earth.
func (g geology) offset(inline, crossline int, time float64) float64 {
	offset := g.dip*float64(crossline) + g.fold*(time-0.8)*math.Sin(float64(crossline+inline)/12)
	if crossline >= g.crosslines/2 {
		offset += g.throw
	}
	return offset
}

func (g geology) survey(seed uint64, samples int, stacks ...earth.Stack) earth.Survey {
	s := independent(seed, 0, samples, stacks...)
	s.Crosslines = g.crosslines
	first := earth.Random(seed, s.Axis.Slice(model.Span{From: -200, To: samples + 100}))
	for bin := range max(1, g.inlines) * g.crosslines {
		inline, crossline := bin/g.crosslines, bin%g.crosslines
		e := avo.Earth{Layers: slices.Clone(first.Layers), Times: slices.Clone(first.Times)}
		random := rand.New(rand.NewPCG(seed, 1))
		for k, time := range e.Times {
			e.Times[k] += g.offset(inline, crossline, time)
			phase := 2*math.Pi*random.Float64() + (random.NormFloat64()*float64(inline)+random.NormFloat64()*float64(crossline))/10
			change := math.Exp(g.variation * math.Sqrt2 * math.Sin(phase))
			e.Layers[k].Vp, e.Layers[k].Vs = change*e.Layers[k].Vp, change*e.Layers[k].Vs
		}
		s.Earths = append(s.Earths, e)
	}
	return s
}

var coupled = algos.Values{"lateral": {Switch: true}}

// withMargins keeps the window clear of the reflections from beyond the axis.
func withMargins(c earth.Case) earth.Case {
	const margin = 50
	c.Problem.Window = model.Span{From: margin, To: c.Problem.Axis.N - margin}
	return c
}

func rmsDifference(x, y []float32) float64 {
	difference := make([]float32, len(x))
	kernel.Axpy(difference, -1, y, x)
	return math.Sqrt(kernel.Dot(difference, difference) / float64(len(x)))
}

// windowError returns the RMS error of ln Zp within the window, on the given
// traces or else on all.
func windowError(c earth.Case, r *algos.Result, traces ...int) float64 {
	if traces == nil {
		traces = upTo(0, len(c.Block.Bins))
	}
	var found, truth []float32
	for _, i := range traces {
		found = append(found, r.Ln[0].Trace(i)[c.Problem.Window.From:c.Problem.Window.To]...)
		truth = append(truth, c.Truth[0].Trace(i)[c.Problem.Window.From:c.Problem.Window.To]...)
	}
	return rmsDifference(found, truth)
}

func upTo(from, to int) (indices []int) {
	for i := from; i < to; i++ {
		indices = append(indices, i)
	}
	return indices
}

// poisson returns a survey's earths with beds of any thickness, however thin, of
// a given mean in seconds.
func poisson(s earth.Survey, mean float64) []avo.Earth {
	random, earths := rand.New(rand.NewPCG(s.Seed, 2)), make([]avo.Earth, len(s.Earths))
	for i, from := range s.Earths {
		e := &earths[i]
		for time := s.Axis.Start; time < s.Axis.End(); {
			time += mean * random.ExpFloat64()
			e.Times = append(e.Times, time)
		}
		for range len(e.Times) + 1 {
			e.Layers = append(e.Layers, from.Layers[random.IntN(len(from.Layers))])
		}
	}
	return earths
}
