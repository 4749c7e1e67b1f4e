package prestack

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/kernel"
	"invertty/model"
)

// A shaping brings all channels to one wavelet, without which their amplitudes
// at one sample cannot be compared.
type shaping struct {
	wavelet model.Wavelet
	filters []*kernel.Matrix[float32] // by channel; nil when the data are left as they are
}

// waterLevel, as a fraction of a wavelet's spectral peak, is where its shaping
// filter stops dividing by it.
const waterLevel = 0.005

// sharedWavelet returns the shaping that leaves the data alone when they have
// one wavelet already, and zeroPhaseWavelet's otherwise.
func sharedWavelet(p *algos.Problem) (*shaping, error) {
	first := p.Channels[0].Wavelet
	if slices.ContainsFunc(p.Channels, func(c algos.Channel) bool { return !sameWavelet(c.Wavelet, first) }) {
		return zeroPhaseWavelet(p)
	}
	return &shaping{wavelet: first}, nil
}

func sameWavelet(v, w model.Wavelet) bool {
	return v.Start == w.Start && slices.Equal(v.Samples, w.Samples)
}

// zeroPhaseWavelet shapes to the band that all channels have: at each frequency
// the least of their spectra, each with a peak of 1. So no filter raises noise
// where its channel is weak.
func zeroPhaseWavelet(p *algos.Problem) (*shaping, error) {
	reach := 0
	for _, c := range p.Channels {
		reach = max(reach, len(c.Wavelet.Samples))
	}
	fft := signal.NewFFT(8 * reach)
	common := slices.Repeat([]complex128{1}, fft.Len()/2+1)
	for _, c := range p.Channels {
		gain := wavelet.Gain(c.Wavelet)
		for k, w := range fft.Response(c.Wavelet) {
			common[k] = complex(min(real(common[k]), cmplx.Abs(w)/gain), 0)
		}
	}
	const leastOverlap = 0.1
	if !slices.ContainsFunc(common, func(level complex128) bool { return real(level) > leastOverlap }) {
		return nil, fmt.Errorf("the inputs' wavelets share no band within %.0f dB of their peaks: check them and any registration, or use the method simultaneous",
			-20*math.Log10(leastOverlap))
	}
	taps := centredTaps(fft, common, reach)
	unit, peak := wavelet.Normalize(model.Wavelet{Start: float64(taps.First) * p.Axis.Step, Step: p.Axis.Step, Samples: taps.Values})

	s := &shaping{wavelet: unit}
	for c, channel := range p.Channels {
		if c > 0 && sameWavelet(channel.Wavelet, p.Channels[c-1].Wavelet) {
			s.filters = append(s.filters, s.filters[c-1])
			continue
		}
		response, floor := fft.Response(channel.Wavelet), waterLevel*wavelet.Gain(channel.Wavelet)
		for k, w := range response {
			response[k] = common[k] * cmplx.Conj(w) / complex(peak*(real(w*cmplx.Conj(w))+floor*floor), 0)
		}
		s.filters = append(s.filters, lanes.Convolution(p.Axis.N, centredTaps(fft, response, 2*reach)))
	}
	return s, nil
}

// centredTaps returns the filter with a response, cut off where it has died
// away and at most reach samples from its centre.
func centredTaps(fft *signal.FFT, response []complex128, reach int) signal.Taps {
	const negligible = 1e-6 // share of the energy
	series := fft.Inverse(nil, response)
	for spare := negligible * floats.Dot(series, series); reach > 1; reach-- {
		late, early := series[reach], series[len(series)-reach]
		if spare -= late*late + early*early; spare < 0 {
			break
		}
	}
	return signal.Taps{First: -reach, Values: slices.Concat(series[len(series)-reach:], series[:reach+1])}
}

// A filterSpace is the workspace in which filters run.
type filterSpace struct{ in, out []kernel.Row[float32] }

// filter sets dst, which may be src, to the filtered traces.
func (l *filterSpace) filter(dst *model.Traces, f *kernel.Matrix[float32], src model.Traces) {
	n := src.Samples
	if l.in == nil {
		l.in, l.out = make([]kernel.Row[float32], n), make([]kernel.Row[float32], n)
	}
	dst.Resize(src.Len(), n)
	for from := 0; from < len(src.Data); from += kernel.Lanes * n {
		to := min(len(src.Data), from+kernel.Lanes*n)
		kernel.ToLanes(l.in, 1, src.Data[from:to], n)
		f.Mul(l.out, l.in)
		kernel.FromLanes(dst.Data[from:to], n, l.out, 1)
	}
}

// A shaper applies a shaping, with a workspace of its own.
type shaper struct {
	*shaping
	filterSpace
	shaped []model.Traces
}

// shape returns the data with the common wavelet. They last until the next call.
func (s *shaper) shape(data []model.Traces) []model.Traces {
	if s.filters == nil {
		return data
	}
	s.shaped = slices.Grow(s.shaped[:0], len(data))[:len(data)]
	for c, f := range s.filters {
		s.filter(&s.shaped[c], f, data[c])
	}
	return s.shaped
}
