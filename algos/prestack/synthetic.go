package prestack

import (
	"slices"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/model"
)

// A modeller makes each channel's synthetic, with its own wavelet.
type modeller struct {
	*traceRows
	filterSpace
	wavelets []*kernel.Matrix[float32] // by channel
	step     []float32
}

// convolutions returns each channel's operator from reflections to a trace.
func convolutions(p *algos.Problem) (wavelets []*kernel.Matrix[float32]) {
	for _, channel := range p.Channels {
		wavelets = append(wavelets, lanes.Convolution(p.Axis.N, signal.HalfStep(channel.Wavelet)))
	}
	return wavelets
}

func (g *geometry) newModeller(wavelets []*kernel.Matrix[float32]) *modeller {
	return &modeller{traceRows: g.newTraceRows(), wavelets: wavelets, step: make([]float32, g.problem.Axis.N)}
}

// model returns the synthetics of ln, in the memory of dst, muted as the block is.
func (m *modeller) model(dst []model.Traces, ln, background [3]model.Traces, b *algos.Block) []model.Traces {
	n := len(m.step)
	dst = slices.Grow(dst[:0], len(m.wavelets))[:len(m.wavelets)]
	for c := range dst {
		dst[c].Resize(len(b.Bins), n)
		clear(dst[c].Data)
	}
	for i := range b.Bins {
		m.visit(background, i)
		for c := range dst {
			reflections := dst[c].Trace(i)
			for k, row := range m.rows(c) {
				if row != nil {
					kernel.Axpy(m.step[:n-1], -1, ln[k].Trace(i)[:n-1], ln[k].Trace(i)[1:])
					kernel.MulAdd(reflections, row, m.step, reflections)
				}
			}
		}
	}
	for c := range dst {
		m.filter(&dst[c], m.wavelets[c], dst[c])
		for i := range b.Bins {
			mute(dst[c].Trace(i), b, c, i)
		}
	}
	return dst
}
