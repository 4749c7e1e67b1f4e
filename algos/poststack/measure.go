package poststack

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
)

// leastSamples is the shortest stretch of a trace or a log that is measured.
const leastSamples = 8

// seismicSpectrum returns the mean amplitude spectrum of the patches' live
// samples in the window.
func seismicSpectrum(p *algos.Problem) (hz, amplitude []float64) {
	const most = 256 // traces; more change nothing
	total := 0
	for _, patch := range p.Patches {
		total += patch.Data[0].Len()
	}
	var traces [][]float64
	for _, patch := range p.Patches {
		for i := 0; i < patch.Data[0].Len(); i += 1 + total/most {
			if live := patch.Live[0][i].Intersect(p.Window); live.Len() >= leastSamples {
				traces = append(traces, patch.Data[0].Float64(i)[live.From:live.To])
			}
		}
	}
	return signal.Spectrum(p.Axis.Step, traces...)
}

// logSpectrum returns the mean amplitude spectrum of the wells' ln Zp, or nil
// if there are no logs.
func logSpectrum(p *algos.Problem) (hz, amplitude []float64) {
	// Differences have a nearly flat spectrum, in which no strong low
	// frequencies leak over the weak high ones.
	var series [][]float64
	for _, w := range p.Wells {
		if logged := w.Logs.Logged; logged.Len() >= leastSamples {
			series = append(series, signal.Reflectivity(w.Logs.Ln[model.Zp][logged.From:logged.To]))
		}
	}
	hz, amplitude = signal.Spectrum(p.Axis.Step, series...)
	if signal.RMS(amplitude) == 0 {
		return nil, nil
	}
	hz, amplitude = hz[1:], smoothSpectrum(hz, amplitude, 4)[1:]
	for k := range amplitude {
		amplitude[k] /= math.Sin(math.Pi * hz[k] * p.Axis.Step)
	}
	return hz, amplitude
}

// smoothSpectrum averages power under a Gaussian with a deviation of width Hz.
func smoothSpectrum(hz, amplitude []float64, width float64) []float64 {
	power := make([]float64, len(amplitude))
	for k, a := range amplitude {
		power[k] = a * a
	}
	power = signal.Smooth(power, width/hz[1])
	for k := range power {
		power[k] = math.Sqrt(power[k])
	}
	return power
}

// compared returns the samples at which a well's log and trace may be compared.
func compared(w algos.Well) model.Span {
	if span := w.Tied.Intersect(w.Block.Live[0][0]); span.Len() >= leastSamples {
		return span
	}
	return model.Span{}
}

// matchLogs returns the RMS of the wells' ln Zp in the wavelet's band, and that
// of their traces after an operator. Both are 0 if no well can be compared.
func matchLogs(p *algos.Problem, d *design, operator signal.Taps) (logs, traces float64) {
	var fromLogs, fromTraces []float64
	for _, w := range p.Wells {
		span := compared(w)
		if span.Len() == 0 {
			continue
		}
		filtered := make([]float64, p.Axis.N)
		operator.Convolve(filtered, w.Block.Data[0].Float64(0))
		// What the background already gives is no part of the comparison.
		low := max(d.low, min(p.HighCut, d.peak))
		fromLogs = append(fromLogs, signal.BandPass(w.Logs.Ln[model.Zp][span.From:span.To], p.Axis.Step, low, d.high)...)
		fromTraces = append(fromTraces, signal.BandPass(filtered[span.From:span.To], p.Axis.Step, low, d.high)...)
	}
	return signal.RMS(fromLogs), signal.RMS(fromTraces)
}

// errorAtWells returns the RMS error in ln Zp of a plan at the wells, about
// each well's own trend of error, or NaN if no well can be compared.
func errorAtWells(ctx context.Context, p *algos.Problem, plan algos.Plan) (float64, error) {
	var errors []float64
	var r algos.Result
	worker := plan.NewWorker()
	for _, w := range p.Wells {
		span := compared(w)
		if span.Len() == 0 {
			continue
		}
		if err := worker.Invert(ctx, &r, w.Block); err != nil {
			return 0, err
		}
		misfit := r.Ln[model.Zp].Float64(0)[span.From:span.To]
		floats.Sub(misfit, w.Logs.Ln[model.Zp][span.From:span.To])
		floats.Sub(misfit, signal.Trend(misfit))
		errors = append(errors, misfit...)
	}
	if errors == nil {
		return math.NaN(), nil
	}
	return signal.RMS(errors), nil
}

// lowCutParam is where a filter hands over to the background.
func lowCutParam() algos.Param {
	return algos.Param{Name: "low_cut_hz", Unit: "Hz", Max: 100, Help: "the seismic gives the frequencies above this, and the background those below"}
}

// settleLowCut hands over at the background's own high cut, as long as that is
// below the wavelet's band, and where the wavelet fades if there is none.
func settleLowCut(p *algos.Problem, v algos.Values) (notes []string) {
	if v.Has("low_cut_hz") {
		return nil
	}
	fades, _ := wavelet.Band(p.Channels[0].Wavelet, 0.1)
	low, _ := wavelet.Band(p.Channels[0].Wavelet, 0.5)
	cut, source := max(fades, low/3), "where the wavelet fades"
	if p.HighCut > cut/2 {
		cut, source = min(p.HighCut, max(low, 15)), "where the background hands over to the seismic"
	}
	return []string{fmt.Sprintf("low_cut_hz %.3g: %s", v.Settle("low_cut_hz", algos.Value{Number: cut}).Number, source)}
}

// settleHighCut stops where the wavelet has fallen by 20 dB.
func settleHighCut(p *algos.Problem, v algos.Values) (notes []string) {
	if v.Has("high_cut_hz") {
		return nil
	}
	_, fades := wavelet.Band(p.Channels[0].Wavelet, 0.1)
	return []string{fmt.Sprintf("high_cut_hz %.3g: where the wavelet is 20 dB down", v.Settle("high_cut_hz", algos.Value{Number: fades}).Number)}
}

// highCutParam is the top of the band that a filter keeps.
func highCutParam() algos.Param {
	return algos.Param{Name: "high_cut_hz", Unit: "Hz", Min: 1, Max: 50000, Log: true, Help: "the highest frequency that holds signal"}
}

// passBand returns a filter's two cuts, which must leave it some of the seismic.
func passBand(d *design, v algos.Values) (low, high float64, err error) {
	low, high = v["low_cut_hz"].Number, math.Inf(1)
	if v.Has("high_cut_hz") {
		high = v["high_cut_hz"].Number
	}
	switch {
	case low >= high:
		err = fmt.Errorf("method.low_cut_hz (%g) must be below method.high_cut_hz (%g)", low, high)
	case low >= d.high:
		err = fmt.Errorf("method.low_cut_hz (%g) is above the seismic band of %.0f-%.0f Hz: lower it", low, d.low, d.high)
	case high <= d.low:
		err = fmt.Errorf("method.high_cut_hz (%g) is below the seismic band of %.0f-%.0f Hz: raise it", high, d.low, d.high)
	}
	return low, high, err
}
