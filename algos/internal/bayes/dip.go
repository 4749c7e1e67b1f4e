package bayes

import (
	"math"

	"invertty/algos"
	"invertty/algos/wavelet"
	"invertty/internal/kernel"
	"invertty/model"
)

// A link is measured from the sums of kernel.Match over each cell: the products of
// two traces at lagCount lags, and then the energy of each.
const lagCount = 5

// longestShift is the most samples that beds are followed by, from one trace to
// the next. Horizons can jump that far at a fault.
const longestShift = kernel.Margin / 2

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
	sums   []float32 // by link of one chain, cell and sum
	rough  []float32 // one link's sums before they are smoothed
	pooled []float32
	lags   []int32
}

func newTracker(p *algos.Problem) tracker {
	// Lags a seventh of a period apart find dips up to two sevenths. Beyond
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
	size := cellSize * m.cells
	t.pooled = resized(t.pooled, size)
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
					t.correlate(t.sums[(k-1)*size:][:size], t.guides[(k-1)%2], *current, links)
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
func (t *tracker) correlate(sums []float32, before, current padded, links []link) {
	margin := t.reach * cellSize
	t.rough, t.lags = resized(t.rough, len(sums)+2*margin), resized(t.lags, len(links))
	clear(t.rough[:margin])
	clear(t.rough[margin+len(sums):])
	for cell, l := range links {
		t.lags[cell] = int32(nearest(l.shift))
	}
	kernel.Match(t.rough[margin:], before.body(), current, t.lags, t.stride)
	copy(sums, t.rough[margin:])
	for away := 1; away <= t.reach; away++ {
		weight := 1 - float32(away)/float32(t.reach+1)
		kernel.Axpy(sums, weight, t.rough[margin-away*cellSize:], sums)
		kernel.Axpy(sums, weight, t.rough[margin+away*cellSize:], sums)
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
	flat, stride := t.windowNoise(), float32(t.stride)
	for cell := range links {
		links[cell].shift = stride * bestLag((*[lagCount]float32)(t.pooled[cell*cellSize:]), flat)
	}
}

// bestLag returns the peak of five matches, in strides from the middle one. Where
// there is only noise, the amount flat in favour of no dip prevails.
func bestLag(match *[lagCount]float32, flat float32) float32 {
	m0, m1, m2, m3, m4 := match[0]-flat, match[1]+flat/2, match[2]+flat, match[3]+flat/2, match[4]-flat
	lag, before, middle, after := float32(0), m1, m2, m3
	if m0 > m2 || m1 > m2 || m3 > m2 || m4 > m2 {
		if lag, before, middle, after = 1, m2, m3, m4; max(m0, m1) > max(m3, m4) {
			lag, before, middle, after = -1, m0, m1, m2
		}
	}
	switch slope, curvature := (after-before)/2, 2*middle-before-after; {
	case slope > 0 && slope >= curvature:
		return lag + 1
	case slope < 0 && -slope >= curvature:
		return lag - 1
	case curvature > 0:
		return lag + slope/curvature
	}
	return lag
}

// weigh sets the weights of a link from how much the two guides differ along its
// shifts. centred says that the sums' lags are about those shifts, and not 0.
func (t *tracker) weigh(links []link, sums []float32, centred bool, live model.Span) {
	const (
		chance = 2.5 // the most that noise alone exceeds its mean in a window
		ramp   = 0.2 // of the energy, from a whole link to none
	)
	allowed, perSample := 2*chance*t.windowNoise(), 1/float32(t.stride)
	for cell := range links {
		l, match := &links[cell], (*[cellSize]float32)(sums[cell*cellSize:])
		lag := l.shift
		if centred {
			lag -= float32(nearest(lag))
		}
		// A cubic goes through the four lags on the side of the shift.
		first := int(math.Float32bits(-lag) >> 31)
		w0, w1, w2, w3 := kernel.Cubic(lag*perSample + float32(1-first))
		energy := match[lagCount] + match[lagCount+1]
		excess := energy - 2*(w0*match[first]+w1*match[first+1]+w2*match[first+2]+w3*match[first+3]) - allowed - t.tolerance*energy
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
