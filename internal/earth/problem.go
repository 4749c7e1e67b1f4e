package earth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/model"
)

// A Stack is one input of a Survey, in PP time.
type Stack struct {
	Mode    model.Mode
	Degrees []float64 // the rays that it averages; nil is post-stack
	PeakHz  float64   // of its Ricker wavelet
}

// Stacks returns a stack of one mode at each angle.
func Stacks(mode model.Mode, peakHz float64, degrees ...float64) []Stack {
	stacks := make([]Stack, len(degrees))
	for i, angle := range degrees {
		stacks[i] = Stack{mode, []float64{angle}, peakHz}
	}
	return stacks
}

// A Survey describes seismic over known earths, one to a bin.
type Survey struct {
	Axis   model.Axis
	Earths []avo.Earth
	Stacks []Stack

	// Crosslines is the number of bins in an inline; 0 puts all in one.
	Crosslines int
	// SignalToNoise is each stack's RMS over its noise's; 0 adds no noise.
	SignalToNoise float64
	// NoiseInBand gives the noise the wavelet's spectrum. Otherwise it is white.
	NoiseInBand bool
	Seed        uint64
	// HighCut is where each earth is cut to make its background; 0 gives none.
	HighCut float64
	// Wells are the indices of the earths that have been drilled.
	Wells []int
}

// A Case is what a method is given, beside the answer.
type Case struct {
	Problem *algos.Problem
	Block   *algos.Block    // every bin; it is also the problem's one patch
	Truth   [3]model.Traces // ln Zp, ln Zs and ln ρ
}

// Case models the survey.
func (s Survey) Case() Case {
	count, whole := len(s.Earths), model.Span{To: s.Axis.N}
	c := Case{Block: &algos.Block{}}
	c.Problem = &algos.Problem{Axis: s.Axis, Window: whole, HighCut: s.HighCut, Patches: []*algos.Block{c.Block}}
	for i := range count {
		bin := model.Bin{Inline: 1, Crossline: int32(1 + i)}
		if s.Crosslines > 0 {
			bin = model.Bin{Inline: int32(1 + i/s.Crosslines), Crossline: int32(1 + i%s.Crosslines)}
		}
		c.Block.Bins = append(c.Block.Bins, bin)
	}
	c.Problem.Grid = (&model.Survey{Bins: c.Block.Bins}).Grid()
	for i, stack := range s.Stacks {
		c.Problem.Channels = append(c.Problem.Channels, stack.channel(s.Axis))
		c.Block.Data = append(c.Block.Data, s.record(stack, rand.New(rand.NewPCG(s.Seed, uint64(1+i)))))
		c.Block.Live = append(c.Block.Live, slices.Repeat([]model.Span{whole}, count))
	}
	s.addTruth(&c)
	for _, i := range s.Wells {
		c.Problem.Wells = append(c.Problem.Wells, algos.Well{
			Name: fmt.Sprint("well ", i), Logs: Logs(s.Earths[i], s.Axis), Tied: whole, Block: c.Pick(i),
		})
	}
	return c
}

func (s Survey) addTruth(c *Case) {
	for p := range c.Truth {
		c.Truth[p] = model.NewTraces(len(s.Earths), s.Axis.N)
		if s.HighCut > 0 {
			c.Block.Background[p] = model.NewTraces(len(s.Earths), s.Axis.N)
			c.Problem.HasBackground, c.Problem.Given[p] = true, true
		}
	}
	for i, e := range s.Earths {
		for p, ln := range Logs(e, s.Axis).Ln {
			c.Truth[p].Set(i, ln)
			if s.HighCut > 0 {
				c.Block.Background[p].Set(i, signal.LowPass(ln, s.Axis.Step, s.HighCut))
			}
		}
	}
}

func (s Stack) radians() []float64 {
	angles := make([]float64, len(s.Degrees))
	for i, degrees := range s.Degrees {
		angles[i] = degrees * math.Pi / 180
	}
	return angles
}

func (s Stack) channel(axis model.Axis) algos.Channel {
	c := algos.Channel{Name: fmt.Sprint(s.Mode, s.Degrees), Mode: s.Mode, Wavelet: Ricker(s.PeakHz, axis.Step)}
	for _, angle := range s.radians() {
		c.Angles = append(c.Angles, slices.Repeat([]float64{angle}, axis.N))
	}
	return c
}

func (s Survey) record(stack Stack, random *rand.Rand) model.Traces {
	fine, angles := Ricker(stack.PeakHz, Fine), stack.radians()
	if len(angles) == 0 {
		angles = []float64{0}
	}
	traces := make([][]float64, len(s.Earths))
	for i, e := range s.Earths {
		traces[i] = avo.Trace(s.Axis, e.Times, e.AtAngles(stack.Mode, angles), fine)
	}
	rms := signal.RMS(slices.Concat(traces...))
	var colour []float64
	if s.NoiseInBand {
		colour = Ricker(stack.PeakHz, s.Axis.Step).Samples
	}
	data := model.NewTraces(len(traces), s.Axis.N)
	for i, trace := range traces {
		if s.SignalToNoise > 0 {
			avo.AddNoise(trace, rms/s.SignalToNoise, colour, random)
		}
		data.Set(i, trace)
	}
	return data
}

// Pick returns a block that holds copies of the given traces.
func (c Case) Pick(traces ...int) *algos.Block {
	pick := func(from model.Traces) (to model.Traces) {
		to.Samples = from.Samples
		for _, i := range traces {
			to.Data = append(to.Data, from.Trace(i)...)
		}
		return to
	}
	b := &algos.Block{Live: make([][]model.Span, len(c.Block.Live))}
	for _, i := range traces {
		b.Bins = append(b.Bins, c.Block.Bins[i])
		for channel, live := range c.Block.Live {
			b.Live[channel] = append(b.Live[channel], live[i])
		}
	}
	for _, data := range c.Block.Data {
		b.Data = append(b.Data, pick(data))
	}
	for p, background := range c.Block.Background {
		b.Background[p] = pick(background)
	}
	return b
}

// Misfit returns the RMS difference below a frequency between an estimate of a
// property and the truth.
func (c Case) Misfit(p model.Property, estimate model.Traces, belowHz float64) float64 {
	var misfit []float64
	for i := range estimate.Len() {
		difference := estimate.Float64(i)
		for j, truth := range c.Truth[p].Trace(i) {
			difference[j] -= float64(truth)
		}
		misfit = append(misfit, signal.LowPass(difference, c.Problem.Axis.Step, belowHz)...)
	}
	return signal.RMS(misfit)
}
