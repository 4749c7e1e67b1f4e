package prestack

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/model"
)

// settleMudrock settles the slope of the fluid factor.
func settleMudrock(p *algos.Problem, v algos.Values) (notes []string) {
	if v.Has("mudrock_slope") {
		return nil
	}
	var vp, vs []float64
	for _, well := range p.Wells {
		logs, span := well.Logs, well.Logs.Logged.Intersect(p.Window)
		for j := span.From; j < span.To && !logs.Predicted[model.Zs]; j++ {
			l := rock.FromLn([3]float64{logs.Ln[0][j], logs.Ln[1][j], logs.Ln[2][j]})
			vp, vs = append(vp, l.Vp), append(vs, l.Vs)
		}
	}
	line, fitted := rock.FitMudrock(vp, vs)
	source := "the wells"
	if !fitted || line.Slope < 0.5 || line.Slope > 3 {
		line, source = rock.GeneralMudrock(), "the mudrock line"
	}
	slope := v.Settle("mudrock_slope", algos.Value{Number: line.Slope}).Number
	return []string{fmt.Sprintf("The fluid factor's slope of Vp against Vs, %.2f, comes from %s.", slope, source)}
}

// A reading is the shaped amplitudes of one trace at one sample.
type reading struct {
	inputs     []avo.Input
	amplitudes []float64
}

// readings returns some thousands of them from the patches.
func (w *weightedPlan) readings() (readings []reading) {
	const wanted = 40 // traces
	p, s := w.problem, shaper{shaping: w.shaping}
	each := max(1, wanted/len(p.Patches))
	samples := probes(p)
	inputs := make([][]avo.Input, len(samples))
	for k, j := range samples {
		inputs[k] = w.inputs(j, nil)
	}
	for _, b := range p.Patches {
		data := s.shape(b.Data)
		for i := range min(each, len(b.Bins)) {
			for k, j := range samples {
				r := reading{slices.Clone(inputs[k]), make([]float64, len(data))}
				for c := range data {
					if r.amplitudes[c] = float64(data[c].Trace(i)[j]); b.Data[c].Trace(i)[j] == 0 {
						r.inputs[c].Row = avo.Row{} // dead or muted
					}
				}
				readings = append(readings, r)
			}
		}
	}
	return readings
}

// settleNoise estimates each channel's noise as a variance component: what the
// fit leaves of the channel, over the share of it that the fit cannot absorb.
// Where few channels are to spare that is uncertain, so no estimate may stray
// far from the rest.
func (w *weightedPlan) settleNoise(v algos.Values) (note string) {
	const rounds, farthest = 4, 4
	readings := w.readings()
	noise := slices.Repeat([]float64{1}, len(w.weights))
	for range rounds {
		estimate := w.varianceComponents(readings, noise)
		typical := signal.Median(estimate)
		if !(typical > 0) {
			break
		}
		for c, rms := range estimate {
			if noise[c] = max(1.0/farthest, min(farthest, rms/typical)); math.IsNaN(rms) {
				noise[c] = 1
			}
		}
	}
	v.Settle("noise", algos.Value{Numbers: noise})
	return fmt.Sprintf("The inputs are weighted by their misfit, which is %.2f to %.2f times the median input's.", slices.Min(noise), slices.Max(noise))
}

// varianceComponents returns each channel's RMS noise when they are weighted
// for the given noise. It is NaN for a channel that the fit absorbs whole.
func (w *weightedPlan) varianceComponents(readings []reading, noise []float64) []float64 {
	const leastSpare = 0.02
	misfit, spare := make([]float64, len(noise)), make([]float64, len(noise))
	for _, r := range readings {
		for c := range r.inputs {
			r.inputs[c].Noise = noise[c]
		}
		weights := w.terms.Weights(r.inputs)
		contrasts := weights.Stack(r.amplitudes)
		for c, in := range r.inputs {
			row := w.terms.Reduce(in.Mode, in.Row)
			if share := 1 - row.Dot(weights.Of[c]); row != (avo.Row{}) && share > leastSpare {
				residual := r.amplitudes[c] - row.Dot(contrasts)
				misfit[c], spare[c] = misfit[c]+residual*residual, spare[c]+share
			}
		}
	}
	for c := range misfit {
		misfit[c] = math.Sqrt(misfit[c] / spare[c])
	}
	return misfit
}

// describe reports the condition number and the noise gain in mid-window.
func (w *weightedPlan) describe(noise []float64) string {
	j := (w.problem.Window.From + w.problem.Window.To) / 2
	weights := w.terms.Weights(w.inputs(j, noise))
	return fmt.Sprintf("At %.0f ms the condition number of %d terms is %.3g, and noise is multiplied by %.2g in ΔI/I and %.2g in ΔJ/J.",
		1000*w.problem.Axis.At(j), w.terms.Count, weights.Condition, weights.NoiseGain[0], weights.NoiseGain[1])
}
