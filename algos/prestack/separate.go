package prestack

import (
	"invertty/algos"
	"invertty/algos/avo"
	"invertty/internal/kernel"
	"invertty/model"
)

// A separator solves for the contrasts at each sample of a trace. It sums the
// normal equations of whichever channels are live there, so a gather with any
// pattern of mutes and absent offsets costs the same as a full one.
type separator struct {
	*traceRows
	weights []float32  // by channel, one over its noise's variance
	prior   avo.Normal // added to the normal equations

	normal   [6][]float32
	stack    [3][]float32
	fromPP   []float32 // PP's share of normal[0]
	weighted []float32
	// known marks the samples at which the live channels fix ΔI/I, and ΔJ/J.
	known [2][]bool
}

func (g *geometry) newSeparator(weights []float32, prior avo.Normal) *separator {
	n := g.problem.Axis.N
	s := &separator{traceRows: g.newTraceRows(), weights: weights, prior: prior, fromPP: make([]float32, n), weighted: make([]float32, n)}
	for k := range s.normal {
		s.normal[k] = make([]float32, n)
	}
	for k := range s.stack {
		s.stack[k] = make([]float32, n)
	}
	s.known = [2][]bool{make([]bool, n), make([]bool, n)}
	return s
}

// separate fills one trace of contrasts from data that have one wavelet. The
// block says where they are live, and visit must have been called for the trace.
func (s *separator) separate(contrasts [3]model.Traces, data []model.Traces, b *algos.Block, trace int) {
	for _, sum := range s.normal {
		clear(sum)
	}
	for _, sum := range s.stack {
		clear(sum)
	}
	clear(s.fromPP)
	for c := range data {
		if b.Live[c][trace].Len() > 0 {
			s.add(c, data[c].Trace(trace), b, trace)
		}
	}
	s.solve(contrasts[0].Trace(trace), contrasts[1].Trace(trace), contrasts[2].Trace(trace))
}

func (s *separator) add(channel int, data []float32, b *algos.Block, trace int) {
	rows := s.rows(channel)
	for k, row := range rows {
		if row == nil {
			continue
		}
		kernel.Scale(s.weighted, s.weights[channel], row)
		mute(s.weighted, b, channel, trace)
		kernel.MulAdd(s.stack[k], s.weighted, data, s.stack[k])
		for other, sum := range s.normal[k*(k+1)/2:][:k+1] {
			if rows[other] != nil {
				kernel.MulAdd(sum, s.weighted, rows[other], sum)
			}
		}
		if k == 0 && s.problem.Channels[channel].Mode == model.PP {
			kernel.MulAdd(s.fromPP, s.weighted, row, s.fromPP)
		}
	}
}

func (s *separator) solve(di, dj, drho []float32) {
	limit := avo.Terms{Count: 2}.MaxCondition()
	prior, three := &s.prior, s.terms.Count == 3
	for j, fromPP := range s.fromPP {
		ii, ij, jj := 0.0, 0.0, float64(s.normal[2][j])
		stackI, stackJ := 0.0, float64(s.stack[1][j])
		// The other modes see ΔI/I only through an assumed density, so without PP it stays 0.
		if fromPP > 0 {
			ii, ij, stackI = float64(s.normal[0][j]), float64(s.normal[1][j]), float64(s.stack[0][j])
		}
		s.known[0][j] = ii > 0
		s.known[1][j] = jj > 0 && (ii == 0 || (ii*jj-ij*ij)*limit > (ii+jj)*(ii+jj))
		if !three {
			x, y := avo.SolveTwo(prior[0]+ii, prior[1]+ij, prior[2]+jj, stackI, stackJ)
			di[j], dj[j], drho[j] = float32(x), float32(y), 0
			continue
		}
		n := avo.Normal{
			prior[0] + ii, prior[1] + ij, prior[2] + jj,
			prior[3] + float64(s.normal[3][j]), prior[4] + float64(s.normal[4][j]), prior[5] + float64(s.normal[5][j]),
		}
		x := s.terms.Solve(&n, avo.Row{stackI, stackJ, float64(s.stack[2][j])})
		di[j], dj[j], drho[j] = float32(x[0]), float32(x[1]), float32(x[2])
	}
}
