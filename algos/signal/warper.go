package signal

import (
	"math"

	"invertty/model"
)

// A Warper reads each trace at times of its own, as a Resampler with the edge
// Zero would to within 0.5%. It looks its weights up, where a Resampler works
// them out. It is a workspace, so each goroutine needs its own.
type Warper struct {
	from  model.Axis
	banks [warperBanks]bank
}

// A bank is the interpolator for one width, at each fraction of a sample.
type bank struct {
	width   float64 // in samples
	reach   int
	weights []float32 // by fraction, 2·reach each
}

const (
	warperFractions = 256
	// Widths rise by 5% a bank, to 21 samples.
	warperBanks  = 64
	warperGrowth = 1.05
)

// NewWarper returns a warper of traces on an axis.
func NewWarper(from model.Axis) *Warper {
	w := &Warper{from: from}
	for b := range w.banks {
		w.banks[b].width = math.Pow(warperGrowth, float64(b))
	}
	return w
}

// Apply writes one sample of dst for each of the times, which are finite and
// rise. dst must not overlap trace.
func (w *Warper) Apply(dst, trace []float32, times []float64) {
	b := 0
	for i, t := range times {
		width := spacing(times, i) / w.from.Step
		for b > 0 && w.banks[b-1].width >= width-1e-6 {
			b--
		}
		for b < warperBanks-1 && w.banks[b].width < width-1e-6 {
			b++
		}
		dst[i] = w.banks[b].read(trace, w.from.Position(t))
	}
}

func (b *bank) read(trace []float32, position float64) float32 {
	if b.weights == nil {
		b.fill()
	}
	whole := math.Floor(position)
	first := int(whole) + 1 - b.reach
	from, to := max(0, first), min(len(trace), first+2*b.reach)
	if from >= to {
		return 0
	}
	fraction := int((position-whole)*warperFractions + 0.5)
	samples := trace[from:to]
	weights := b.weights[2*b.reach*fraction+from-first:][:len(samples)]
	var even, odd float32
	for k := 1; k < len(samples); k += 2 {
		even, odd = even+weights[k-1]*samples[k-1], odd+weights[k]*samples[k]
	}
	if last := len(samples) - 1; last%2 == 0 {
		even += weights[last] * samples[last]
	}
	return even + odd
}

func (b *bank) fill() {
	b.reach = int(math.Ceil(sincLobes * b.width))
	b.weights = make([]float32, 2*b.reach*(warperFractions+1))
	around := model.Axis{Start: float64(1 - b.reach), Step: 1, N: 2 * b.reach}
	for fraction := range warperFractions + 1 {
		at := float64(fraction) / warperFractions
		first, weights := sincWeights(nil, around, []float64{at, at + b.width}, 0, Zero)
		for k, weight := range weights {
			b.weights[around.N*fraction+first+k] = float32(weight)
		}
	}
}
