package bayes

import (
	"math"
	"math/cmplx"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

// A cell is what some series show in one narrow band: their mean cross-spectrum
// and how each responds to the properties. Bands are nearly independent, so a
// likelihood is a sum over cells (Whittle 1953).
type cell struct {
	hz       float64
	weight   float64      // the number of independent Fourier coefficients behind it
	channels []int        // whose noise each series has
	gains    [][3]float64 // by series and property
	power    []float64    // by series and series, with the wavelets' phases removed
	colours  []float64    // by series, the wavelet's power here over its greatest
	// outside is true above the wavelets' band, where only noise is left.
	outside bool
}

// A periodogram gathers the cross-spectra of one stretch of time.
type periodogram struct {
	fft      *signal.FFT
	step     float64
	taper    []float64 // of unit energy
	channels []int
	filters  [][]complex128 // by series: from a property to the series, but for rows
	rows     [][3]float64
	edges    []int // of the bands, as indices of frequencies
	sums     [][]float64
	count    int

	tapered []float64
	spectra [][]complex128
}

// bandRatio is how much wider each band is than the one below it.
const bandRatio = 1.15

// newPeriodogram returns one for stretches of a given length, tapered over the
// fraction ramp at each end.
func newPeriodogram(length int, step, ramp float64) *periodogram {
	g := &periodogram{fft: signal.NewFFT(length), step: step, taper: make([]float64, length), tapered: make([]float64, length)}
	for i := range g.taper {
		g.taper[i] = signal.Tukey((float64(i)+0.5)/float64(length), ramp)
	}
	energy := signal.RMS(g.taper) * math.Sqrt(float64(length))
	for i := range g.taper {
		g.taper[i] /= energy
	}
	for k := 1; k < g.fft.Len()/2; k = max(k+1, int(float64(k)*bandRatio)) {
		g.edges = append(g.edges, k)
	}
	g.edges = append(g.edges, g.fft.Len()/2)
	g.sums = make([][]float64, len(g.edges)-1)
	return g
}

// watch adds a series that is row·(properties) through a filter.
func (g *periodogram) watch(channel int, row [3]float64, filter []complex128) {
	g.channels, g.rows, g.filters = append(g.channels, channel), append(g.rows, row), append(g.filters, filter)
	g.spectra = append(g.spectra, nil)
}

// add takes in one example of each series, which fill writes to its argument.
func (g *periodogram) add(fill func(dst []float64, channel int)) {
	for s, channel := range g.channels {
		fill(g.tapered, channel)
		for i, w := range g.taper {
			g.tapered[i] *= w
		}
		g.spectra[s] = g.fft.Forward(g.spectra[s], g.tapered)
		if len(g.channels) == 1 {
			break // its own power has no phase
		}
		for k, f := range g.filters[s] {
			if size := math.Sqrt(squared(f)); size > 0 {
				g.spectra[s][k] *= complex(real(f)/size, -imag(f)/size)
			}
		}
	}
	n := len(g.channels)
	for b := range g.sums {
		if g.sums[b] == nil {
			g.sums[b] = make([]float64, n*n)
		}
		for k := g.edges[b]; k < g.edges[b+1]; k++ {
			for i, x := range g.spectra {
				for j, y := range g.spectra {
					g.sums[b][i*n+j] += real(x[k])*real(y[k]) + imag(x[k])*imag(y[k])
				}
			}
		}
	}
	g.count++
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// cells returns the bands, as worth the given number of independent examples.
func (g *periodogram) cells(examples float64) []cell {
	if g.count == 0 {
		return nil
	}
	hz := g.fft.Frequencies(g.step)
	cells := make([]cell, len(g.sums))
	for b, sums := range g.sums {
		from, to := g.edges[b], g.edges[b+1]
		c := cell{hz: (hz[from] + hz[to-1]) / 2, channels: g.channels, power: slices.Clone(sums)}
		c.weight = examples * float64((to-from)*len(g.taper)) / float64(g.fft.Len())
		for i := range c.power {
			c.power[i] /= float64(g.count * (to - from))
		}
		for s, row := range g.rows {
			var power float64
			for _, f := range g.filters[s][from:to] {
				power += squared(f) / float64(to-from)
			}
			gain := math.Sqrt(power)
			c.gains = append(c.gains, [3]float64{gain * row[0], gain * row[1], gain * row[2]})
		}
		cells[b] = c
	}
	return cells
}

// filter returns the spectrum of a step's wavelet at interface i: W D.
func (w *wave) filter(fft *signal.FFT, i int) []complex128 {
	wrapped := make([]float64, fft.Len())
	for k, tap := range w.column(i) {
		wrapped[((w.first+k)%len(wrapped)+len(wrapped))%len(wrapped)] += tap
	}
	spectrum := fft.Forward(nil, wrapped)
	for k := range spectrum {
		spectrum[k] *= cmplx.Rect(1, 2*math.Pi*float64(k)/float64(fft.Len())) - 1
	}
	return spectrum
}

// level returns the variance of white noise that is as strong as x within the
// wavelet's band: the mean of x's spectrum, weighted by the wavelet's power.
func (w *wave) level(x []float64, within model.Span) float64 {
	taps := signal.Taps{Values: w.column((within.From + within.To) / 2)}
	filtered := make([]float64, within.Len()+w.length)
	taps.Convolve(filtered, x[within.From:within.To])
	ratio := signal.RMS(filtered) / signal.RMS(taps.Values)
	return ratio * ratio * float64(len(filtered)) / float64(w.length*within.Len())
}

// bandShare returns the mean of the wavelet's power spectrum over its peak.
func (w *wave) bandShare() float64 {
	var sum, peak float64
	spectrum := signal.NewFFT(4*w.length).Forward(nil, w.column(w.n/2))
	for _, z := range spectrum {
		sum, peak = sum+squared(z), max(peak, squared(z))
	}
	return sum / (peak * float64(len(spectrum)))
}
