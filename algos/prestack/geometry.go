package prestack

import (
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/internal/kernel"
	"invertty/model"
)

// A geometry holds every channel's row at every sample, for all traces to
// share. A row depends on the trace only through γ, and is kept as a parabola
// about the survey's mean γ: exact for PP, and within 0.5% for PS up to 45°.
type geometry struct {
	problem *algos.Problem
	terms   avo.Terms
	gamma   []float64 // the survey's mean, by sample
	mean    []float32 // the same

	// parabolas is by channel, contrast, power of (γ − mean) and sample. It is
	// nil for a contrast that the channel does not see.
	parabolas [][3][][]float32
}

// The range of γ that a background is held to. The top stops short of 1/√2,
// where λ is 0 and contrasts in it have a pole.
const leastGamma, mostGamma = 0.05, 0.68

func vpvsParam() algos.Param {
	return algos.Param{
		Name: "vpvs", Min: 1.5, Max: 10, Default: &algos.Value{Number: 2}, Advanced: true,
		Help: "the Vp/Vs of the coefficients when there is no background",
	}
}

func newGeometry(p *algos.Problem, terms avo.Terms, vpvs float64) *geometry {
	g := &geometry{problem: p, terms: terms, gamma: meanGamma(p, vpvs)}
	for _, gamma := range g.gamma {
		g.mean = append(g.mean, float32(gamma))
	}
	for _, channel := range p.Channels {
		g.parabolas = append(g.parabolas, g.fitParabolas(channel))
	}
	return g
}

// meanGamma returns the background's γ over the patches.
func meanGamma(p *algos.Problem, vpvs float64) []float64 {
	if !p.HasBackground {
		return slices.Repeat([]float64{1 / vpvs}, p.Axis.N)
	}
	gamma, count := make([]float64, p.Axis.N), 0.0
	for _, b := range p.Patches {
		for j, lnZs := range b.Background[model.Zs].Data {
			gamma[j%p.Axis.N] += float64(lnZs - b.Background[model.Zp].Data[j])
		}
		count += float64(len(b.Bins))
	}
	for j, sum := range gamma {
		gamma[j] = max(leastGamma, min(mostGamma, math.Exp(sum/max(1, count))))
	}
	return gamma
}

func (g *geometry) fitParabolas(channel algos.Channel) (parabolas [3][][]float32) {
	const spacing = 0.08 // of the nodes, as a fraction of γ
	at := func(factor float64) []avo.Row {
		gamma := slices.Clone(g.gamma)
		for j := range gamma {
			gamma[j] *= factor
		}
		rows := avo.Rows(channel, gamma)
		for j := range rows {
			rows[j] = g.terms.Reduce(channel.Mode, rows[j])
		}
		return rows
	}
	below, centre, above := at(1-spacing), at(1), at(1+spacing)
	for k := range parabolas {
		if !slices.ContainsFunc(centre, func(r avo.Row) bool { return r[k] != 0 }) {
			continue
		}
		n := len(centre)
		level, slope, curve := make([]float32, n), make([]float32, n), make([]float32, n)
		for j := range n {
			level[j] = float32(centre[j][k])
			// An S wave can turn critical between the nodes, where its row stops.
			if h := spacing * g.gamma[j]; below[j] != (avo.Row{}) {
				slope[j] = float32((above[j][k] - below[j][k]) / (2 * h))
				curve[j] = float32((above[j][k] - 2*centre[j][k] + below[j][k]) / (2 * h * h))
			}
		}
		parabolas[k] = [][]float32{level, slope, curve}
	}
	return parabolas
}

// inputs returns the channels as a stack sees them at one sample of the mean trace.
func (g *geometry) inputs(sample int, noise []float64) []avo.Input {
	inputs := make([]avo.Input, len(g.problem.Channels))
	for c, channel := range g.problem.Channels {
		inputs[c] = avo.Input{Mode: channel.Mode, Row: avo.StackRow(channel.Mode, anglesAt(channel, sample), g.gamma[sample])}
		if noise != nil {
			inputs[c].Noise = noise[c]
		}
	}
	return inputs
}

// anglesAt returns the angles of a channel's rays that are not muted at a sample.
func anglesAt(channel algos.Channel, sample int) (angles []float64) {
	if channel.Angles == nil {
		return []float64{0}
	}
	for _, ray := range channel.Angles {
		if !math.IsNaN(ray[sample]) {
			angles = append(angles, ray[sample])
		}
	}
	return angles
}

// background returns a block's background. Where there is none it fills spare
// with levels that have the right γ, about which the result is relative.
func (g *geometry) background(spare *[3]model.Traces, b *algos.Block) [3]model.Traces {
	if g.problem.HasBackground {
		return b.Background
	}
	for p, level := range [3]float64{model.Zs: math.Log(g.gamma[0])} {
		spare[p].Resize(len(b.Bins), g.problem.Axis.N)
		for j := range spare[p].Data {
			spare[p].Data[j] = float32(level)
		}
	}
	return *spare
}

// A traceRows gives the rows of one trace at a time.
type traceRows struct {
	*geometry
	gamma, departure []float32 // the trace's γ, and that less the mean
	buffers          [3][]float32
}

func (g *geometry) newTraceRows() *traceRows {
	n := g.problem.Axis.N
	return &traceRows{g, make([]float32, n), make([]float32, n), [3][]float32{make([]float32, n), make([]float32, n), make([]float32, n)}}
}

// visit moves to a trace of a background.
func (t *traceRows) visit(background [3]model.Traces, trace int) {
	kernel.Axpy(t.gamma, -1, background[model.Zp].Trace(trace), background[model.Zs].Trace(trace))
	kernel.Exp(t.gamma, t.gamma)
	kernel.Clamp(t.gamma, t.gamma, leastGamma, mostGamma)
	kernel.Axpy(t.departure, -1, t.mean, t.gamma)
}

// rows returns a channel's factor of each contrast, or nil for one that it does
// not see. They last until the next call.
func (t *traceRows) rows(channel int) (rows [3][]float32) {
	for k, parabola := range t.parabolas[channel] {
		if parabola != nil {
			rows[k] = t.buffers[k]
			kernel.MulAdd(rows[k], parabola[2], t.departure, parabola[1])
			kernel.MulAdd(rows[k], rows[k], t.departure, parabola[0])
		}
	}
	return rows
}

// mute zeroes x wherever a channel's trace holds no data.
func mute(x []float32, b *algos.Block, channel, trace int) {
	live := b.Live[channel][trace]
	clear(x[:live.From])
	clear(x[max(live.From, live.To):])
	for _, gap := range b.Gaps {
		if gap.Channel == channel && gap.Trace == trace {
			clear(x[gap.From:gap.To])
		}
	}
}
