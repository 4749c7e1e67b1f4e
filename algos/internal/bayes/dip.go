package bayes

import (
	"math"

	"invertty/algos"
	"invertty/algos/wavelet"
	"invertty/internal/kernel"
	"invertty/model"
)

// A link is measured from sums over each cell: the products of two traces at
// five lags, and the energy of each.
const (
	lagCount = 5
	sumCount = lagCount + 2
)

// A tracker measures the links of a mesh on a guide: traces that show the beds
// with zero mean, such as the steps of a first result.
type tracker struct {
	axis   model.Axis
	stride int // samples between lags
	reach  int // cells on each side that a measurement takes in

	// noise is the variance of the part of the guide that neighbours do not
	// share. Where they differ by much more than that, and than the share
	// tolerance of their energy, the link is cut.
	noise, tolerance float32

	guides [2]padded
	sums   []float32 // by link of one chain, sum and cell
	rough  []float32 // one link's sums before they are smoothed
	pooled []float32
	shifts []float32
}

func newTracker(p *algos.Problem) tracker {
	// Lags a sixth of a period apart find dips up to a third of one. Beyond
	// that the data are close to aliased, and the link is better cut.
	const window = 0.056 // s on each side
	period := 1 / (max(5, wavelet.PeakFrequency(p.Channels[0].Wavelet)) * p.Axis.Step)
	return tracker{
		axis:      p.Axis,
		stride:    int(max(1, min(longestShift/4, math.Round(period/7)))),
		reach:     int(max(1, math.Round(window/(cellSize*p.Axis.Step)))),
		tolerance: 1,
	}
}

// track measures every link. The dips are those of the block's horizons, or
// else those at which neighbouring guides match best. guide writes one trace's.
func (t *tracker) track(m *mesh, b *algos.Block, guide func(dst []float32, trace int)) {
	size := sumCount * m.cells
	t.pooled = resized(t.pooled, lagCount*m.cells)
	for i := range m.directions {
		d := &m.directions[i]
		for _, chain := range d.chains {
			t.sums = resized(t.sums, (len(chain)-1)*size)
			for k, trace := range chain {
				current := &t.guides[k%2]
				clear(current.resize(t.axis.N)[t.axis.N-1:])
				guide(current.body()[:t.axis.N], trace)
				if k > 0 {
					links := m.linksOf(d, trace)
					t.followHorizons(links, b.Horizons, chain[k-1], trace)
					t.correlate(t.sums[(k-1)*size:][:size], &t.guides[(k-1)%2], current, links)
				}
			}
			for k, trace := range chain[1:] {
				links := m.linksOf(d, trace)
				if len(b.Horizons) == 0 {
					t.pickDips(links, k, size)
				}
				t.weigh(links, t.sums[k*size:][:size], len(b.Horizons) > 0, m.spans[chain[k]].Intersect(m.spans[trace]))
			}
		}
	}
}

// followHorizons sets the shifts from one trace to the next: in proportion
// between two horizons, and as the nearest beyond them. With none they are 0.
func (t *tracker) followHorizons(links []link, horizons [][]float32, from, to int) {
	clear(links)
	if len(horizons) == 0 {
		return
	}
	below := 0
	for cell := range links {
		time := float32(t.axis.At(cell*cellSize + cellSize/2))
		for below < len(horizons) && horizons[below][to] <= time {
			below++
		}
		upper, lower := horizons[max(0, below-1)], horizons[min(len(horizons)-1, below)]
		shift := upper[to] - upper[from]
		if thickness := lower[to] - upper[to]; thickness > 0 {
			shift += (time - upper[to]) / thickness * (lower[to] - lower[from] - shift)
		}
		if shift /= float32(t.axis.Step); -longestShift <= shift && shift <= longestShift {
			links[cell].shift = shift
		}
	}
}

func nearest(shift float32) int { return int(shift+longestShift+0.5) - longestShift }

// correlate fills one link's sums, at lags about its present shifts, and smooths
// them in time with a triangle of height 1.
func (t *tracker) correlate(sums []float32, before, current *padded, links []link) {
	// Each sum has a margin of zeros, so that one pass smooths them all.
	cells, s := len(links), t.stride
	pitch := cells + t.reach
	t.rough = resized(t.rough, sumCount*pitch+t.reach)
	clear(t.rough)
	for cell, l := range links {
		at := current.margin + cell*cellSize
		lagged := func(lag int) *[cellSize]float32 {
			return (*[cellSize]float32)(before.samples[at-nearest(l.shift)-lag*s:])
		}
		x, y0, y1, y2, y3, y4 := (*[cellSize]float32)(current.samples[at:]), lagged(-2), lagged(-1), lagged(0), lagged(1), lagged(2)
		var s0, s1, s2, s3, s4, xx, yy float32
		for i, v := range x {
			s0, s1, s2, s3, s4 = s0+v*y0[i], s1+v*y1[i], s2+v*y2[i], s3+v*y3[i], s4+v*y4[i]
			xx, yy = xx+v*v, yy+y2[i]*y2[i]
		}
		for j, sum := range [sumCount]float32{s0, s1, s2, s3, s4, xx, yy} {
			t.rough[t.reach+j*pitch+cell] = sum
		}
	}
	for j := range sumCount {
		dst, src := sums[j*cells:][:cells], t.rough[j*pitch:]
		copy(dst, src[t.reach:])
		for away := 1; away <= t.reach; away++ {
			weight := 1 - float32(away)/float32(t.reach+1)
			kernel.Axpy(dst, weight, src[t.reach-away:][:cells], dst)
			kernel.Axpy(dst, weight, src[t.reach+away:][:cells], dst)
		}
	}
}

// windowNoise returns the energy that the noise has in one trace's window.
func (t *tracker) windowNoise() float32 { return t.noise * float32(cellSize*(t.reach+1)) }

// pickDips sets the shifts of link k of a chain to the lags of best match,
// pooled with the two links on each side to steady them.
func (t *tracker) pickDips(links []link, k, size int) {
	const pooledLinks = 2
	clear(t.pooled)
	for j := max(0, k-pooledLinks); j <= k+pooledLinks && j*size < len(t.sums); j++ {
		weight := 1 - float32(max(j-k, k-j))/(pooledLinks+1)
		kernel.Axpy(t.pooled, weight, t.sums[j*size:][:len(t.pooled)], t.pooled)
	}
	// Where there is only noise, this much in favour of no dip prevails.
	flat := t.windowNoise()
	for cell := range links {
		match, best := lagsAt(t.pooled, cell, len(links)), lagCount/2
		for lag, favour := range [lagCount]float32{-1, 0.5, 1, 0.5, -1} {
			match[lag] += favour * flat
		}
		for lag, v := range match {
			if v > match[best] {
				best = lag
			}
		}
		best = max(1, min(lagCount-2, best))
		offset := float32(0)
		if curvature := 2*match[best] - match[best-1] - match[best+1]; curvature > 0 {
			offset = max(-1, min(1, (match[best+1]-match[best-1])/(2*curvature)))
		}
		links[cell].shift = (float32(best-lagCount/2) + offset) * float32(t.stride)
	}
}

func lagsAt(sums []float32, cell, cells int) [lagCount]float32 {
	return [lagCount]float32{sums[cell], sums[cells+cell], sums[2*cells+cell], sums[3*cells+cell], sums[4*cells+cell]}
}

// weigh sets the weights of a link from how much the two guides differ along its
// shifts. centred says that the sums' lags are about those shifts, and not 0.
func (t *tracker) weigh(links []link, sums []float32, centred bool, live model.Span) {
	const (
		chance = 2.5 // the most that noise alone exceeds its mean in a window
		ramp   = 0.2 // of the energy, from a whole link to none
	)
	allowed, cells := 2*chance*t.windowNoise(), len(links)
	for cell := range links {
		l := &links[cell]
		lag := l.shift
		if centred {
			lag -= float32(nearest(lag))
		}
		position := lag/float32(t.stride) + lagCount/2
		first := max(0, min(lagCount-4, int(position)-1))
		match, w := lagsAt(sums, cell, cells), cubic(position-float32(first+1))
		energy := sums[lagCount*cells+cell] + sums[(lagCount+1)*cells+cell]
		excess := energy - 2*(w[0]*match[first]+w[1]*match[first+1]+w[2]*match[first+2]+w[3]*match[first+3]) - allowed - t.tolerance*energy
		switch {
		case !live.Has(min(t.axis.N-1, cell*cellSize+cellSize/2)):
			l.weight = 0
		case excess <= 0:
			l.weight = 1
		default:
			l.weight = max(0, 1-excess/(ramp*energy))
		}
	}
}

// steps returns a guide that is the difference of each sample from the next.
func steps(u model.Traces) func(dst []float32, trace int) {
	return func(dst []float32, trace int) {
		x := u.Trace(trace)
		kernel.Axpy(dst[:len(x)-1], -1, x[:len(x)-1], x[1:])
	}
}
