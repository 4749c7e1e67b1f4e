package prepare

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/algos/welltie"
	"invertty/model"
)

// A Match is a well's synthetic beside one stack.
type Match struct {
	Axis               model.Axis
	Seismic, Synthetic []float64  // on Axis, in the file's units and normal polarity
	Window             model.Span // where they are compared
}

// TieFigures says how well a well's synthetic matches a stack. They go into
// run.json as they are.
type TieFigures struct {
	Correlation float64 `json:"correlation"`
	// Predictability is 1 − residual energy / trace energy.
	Predictability float64 `json:"predictability"`
	// ShiftMs is how much later the synthetic lies than the untied log, in the
	// mean over the window.
	ShiftMs  float64    `json:"shift_ms"`
	PhaseDeg float64    `json:"phase_deg"`
	WindowMs [2]float64 `json:"window_ms"`
}

// compared returns the two traces within the window.
func (m Match) compared() (seismic, synthetic []float64) {
	return m.Seismic[m.Window.From:m.Window.To], m.Synthetic[m.Window.From:m.Window.To]
}

// figures measures a match that is already scaled. The wavelet adds delay to
// the well's own stretch.
func (m Match) figures(stretch welltie.Stretch, phase, delay float64) TieFigures {
	if m.Window.Len() == 0 {
		return TieFigures{}
	}
	window := m.Axis.Slice(m.Window)
	shifts := window.Times()
	for i, t := range shifts {
		shifts[i] = stretch.ShiftAt(t) + delay
	}
	return TieFigures{
		Correlation:    roundTo(signal.Correlation(m.compared()), 4),
		Predictability: roundTo(welltie.Predictability(m.compared()), 4),
		ShiftMs:        roundTo(signal.Mean(shifts)/ms, 1) + 0, // adding 0 turns −0 into 0
		PhaseDeg:       math.Round(math.Remainder(phase/degree, 360)) + 0,
		WindowMs:       [2]float64{roundTo(window.Start/ms, 3), roundTo(window.End()/ms, 3)},
	}
}

// fitScale returns the one factor that takes the matches' synthetics to their
// seismic, or 0 if they hold nothing.
func fitScale(matches ...Match) float64 {
	var seismic, synthetic []float64
	for _, m := range matches {
		d, s := m.compared()
		seismic, synthetic = append(seismic, d...), append(synthetic, s...)
	}
	return welltie.Scale(seismic, synthetic)
}

// reflectivity returns what logs reflect into the mean of some channels, given
// as their rays' angles on the logs' axis. With no angles it is ½ Δ ln Zp.
func reflectivity(logs model.TimeLogs, mode model.Mode, channels [][][]float64) []float64 {
	if len(channels) == 0 || channels[0] == nil {
		return signal.Reflectivity(logs.Ln[model.Zp])
	}
	ln := logs.Ln
	gamma := make([]float64, logs.Axis.N)
	for i := range gamma {
		below := min(i+1, len(gamma)-1)
		gamma[i] = math.Exp((ln[model.Zs][i] + ln[model.Zs][below] - ln[model.Zp][i] - ln[model.Zp][below]) / 2)
	}
	sum, fold := make([]float64, len(gamma)), make([]float64, len(gamma))
	for _, angles := range channels {
		for i, row := range avo.Rows(algos.Channel{Mode: mode, Angles: angles}, gamma)[:len(gamma)-1] {
			if row != (avo.Row{}) {
				sum[i] += row.Dot([3]float64{ln[0][i+1] - ln[0][i], ln[1][i+1] - ln[1][i], ln[2][i+1] - ln[2][i]})
				fold[i]++
			}
		}
	}
	for i := range sum {
		sum[i] /= max(1, fold[i])
	}
	return sum
}

// convolve returns the trace that a wavelet makes of a reflectivity.
func convolve(reflectivity []float64, w model.Wavelet) []float64 {
	trace := make([]float64, len(reflectivity))
	signal.HalfStep(w).Convolve(trace, reflectivity)
	return trace
}

// convolveVarying is convolve for wavelets that blend linearly with time.
func convolveVarying(reflectivity []float64, axis model.Axis, wavelets []algos.TimedWavelet) []float64 {
	times := make([]float64, len(wavelets))
	for k, w := range wavelets {
		times[k] = w.Time
	}
	trace := make([]float64, len(reflectivity))
	for k, w := range wavelets {
		hat, share := make([]float64, len(times)), make([]float64, len(reflectivity))
		hat[k] = 1
		for i, r := range reflectivity {
			share[i] = r * signal.Interp(times, hat, axis.At(i)+axis.Step/2)
		}
		floats.Add(trace, convolve(share, w.Wavelet))
	}
	return trace
}
