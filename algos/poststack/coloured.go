package poststack

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"invertty/algos"
	"invertty/algos/internal/lanes"
	"invertty/algos/signal"
)

// Coloured applies one operator of −90° phase that shapes the mean seismic
// spectrum to a power law fitted to the wells' impedance (Lancaster and
// Whitcombe 2000). With its gain calibrated to the logs and the background
// added, it is the log calibration of Morozov and Ma (2009).
func Coloured() *algos.Method {
	return &algos.Method{
		Name:    "coloured",
		Summary: "shapes the seismic's spectrum to the wells' impedance, calibrated to the logs",
		Needs:   algos.Needs{Wells: true},
		Params: []algos.Param{
			{Name: "exponent", Min: -3, Max: 1, Help: "the impedance's amplitude spectrum goes as frequency to this power"},
			lowCutParam(),
			highCutParam(),
			{Name: "gain", Min: 1e-12, Max: 1e12, Log: true, Help: "multiplies the contrasts; 1 is the size that the seismic's scale gives"},
		},
		Outputs: filterOutputs(),
		Tune:    tuneColoured,
		Plan: func(_ context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
			taps, err := colouring(p, newDesign(p), v, v["gain"].Number, p.HighCut)
			if err != nil {
				return nil, err
			}
			operator := lanes.Convolution(p.Axis.N, taps)
			return newFilterPlan(p, func() filter {
				return func(b *batch) { operator.Mul(b.update, b.data) }
			}), nil
		},
	}
}

var errNoLogs = errors.New("coloured needs a well whose impedance log varies within the window: widen window_ms, or use one-step")

func tuneColoured(_ context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
	d := newDesign(p)
	notes := slices.Concat(settleLowCut(p, v), settleHighCut(p, v))
	low, high, err := passBand(d, v)
	if err != nil {
		return nil, err
	}
	if !v.Has("exponent") {
		low = max(low, d.low)
		exponent, ok := fitPowerLaw(p, low, max(high, 2*low))
		if !ok {
			return nil, errNoLogs
		}
		notes = append(notes, fmt.Sprintf("exponent %.2f: fitted to the spectrum of the wells' impedance", v.Settle("exponent", algos.Value{Number: exponent}).Number))
	}
	if !v.Has("gain") {
		taps, err := colouring(p, d, v, 1, 0)
		if err != nil {
			return nil, err
		}
		logs, traces := matchLogs(p, d, taps)
		if logs == 0 || traces == 0 {
			return nil, errNoLogs
		}
		notes = append(notes, fmt.Sprintf("gain %.3g: gives the logs' power in %.0f-%.0f Hz at the wells", v.Settle("gain", algos.Value{Number: logs / traces}).Number, d.low, d.high))
	}
	return notes, nil
}

// fitPowerLaw returns the slope of the logs' spectrum in logarithms, with equal
// weight on each octave from low to high.
func fitPowerLaw(p *algos.Problem, low, high float64) (exponent float64, ok bool) {
	frequencies, amplitude := logSpectrum(p)
	var x, y, weights []float64
	for k, hz := range frequencies {
		if hz >= low && hz <= high && amplitude[k] > 0 {
			x, y, weights = append(x, math.Log(hz)), append(y, math.Log(amplitude[k])), append(weights, high/hz)
		}
	}
	if len(x) < 2 {
		return 0, false
	}
	_, slope := stat.LinearRegression(x, y, weights, false)
	return max(-2, min(0, slope)), true
}

// colouring returns the operator. At a gain of 1 it is plain integration at the
// wavelet's peak frequency. It leaves out what the background holds, below held Hz.
func colouring(p *algos.Problem, d *design, v algos.Values, gain, held float64) (signal.Taps, error) {
	low, high, err := passBand(d, v)
	if err != nil {
		return signal.Taps{}, err
	}
	frequencies, amplitude := seismicSpectrum(p)
	amplitude = smoothSpectrum(frequencies, amplitude, max(2, d.peak/10))
	atPeak := signal.Interp(frequencies, amplitude, d.peak)
	if atPeak == 0 {
		return signal.Taps{}, errors.New("coloured found no live seismic in the window to take a spectrum from: widen window_ms")
	}
	const waterLevel = 0.15 // of the amplitude at the peak: no frequency is raised more than about threefold
	return d.Operator(func(k int, hz float64) complex128 {
		if k == 0 {
			return 0
		}
		seismic := signal.Interp(frequencies, amplitude, hz) / atPeak
		shape := math.Pow(hz/d.peak, v["exponent"].Number) * seismic / (seismic*seismic + waterLevel*waterLevel)
		band := signal.LowPassGain(hz, high) * (1 - signal.LowPassGain(hz, max(low, held, 1)))
		return complex(0, -gain*band*shape/(d.gain*d.halfDifference(d.peak))) * d.dephase[k]
	}), nil
}
