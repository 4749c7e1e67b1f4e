package prepare

import (
	"context"
	"math"
	"slices"

	"invertty/algos/wavelet"
	"invertty/internal/kernel"
	"invertty/model"
)

// A StackFit says how well the synthetic explains a stack, on a sample of
// traces spread over the survey.
type StackFit struct {
	Stack       string  `json:"stack"`
	Traces      int     `json:"traces"`
	Correlation float64 `json:"correlation"`
	// Residual is the RMS of data less synthetic, as a share of the data's.
	Residual float64 `json:"residual"`
}

// rockBounds are the values that sedimentary rocks, salt and sea water keep within.
var rockBounds = map[string][2]float64{
	"zp": {1200, 22000}, "zs": {100, 13000}, "rho": {1, 3.3}, "vpvs": {1.3, 12},
}

// checkSample measures the fit and the range of values on the survey's patches.
// With lateral coupling, the nearer half of the halo has nearly all the weight.
func (j *Job) checkSample(ctx context.Context, qc *QC) error {
	bins := slices.Concat(j.Inputs.patches...)
	names := []string{"synthetic", "residual"}
	if j.posed.problem.HasBackground {
		names = append(names, "zp", "zs", "rho", "vpvs")
	}
	outputs := j.Named(names...)
	volumes, err := j.preview(ctx, bins, outputs, j.blocks.halo/2)
	if err != nil {
		return err
	}
	for i, o := range outputs {
		if bounds, ok := rockBounds[o.Name]; ok {
			qc.warnOfBounds(o, volumes[i].Data, bounds)
		}
	}
	if len(outputs) == 0 || outputs[0].Name != "synthetic" {
		return nil
	}
	for _, stack := range j.Inputs.Stacks {
		fit := fitOf(stack, volumes[0], volumes[1], len(j.Inputs.Channels))
		qc.Fit = append(qc.Fit, fit)
		const large = 0.7 // half of the energy
		if fit.Residual > large {
			qc.warnf("the residual of %s is large, %.0f%% of its RMS amplitude: the data are noisy, or the wavelet or scale is wrong", stack.Name, 100*fit.Residual)
		}
	}
	return nil
}

func fitOf(stack Stack, synthetic, residual model.Traces, channels int) StackFit {
	var ss, sr, rr float64
	for k := range synthetic.Len() {
		if stack.Channels.Has(k % channels) {
			s, r := synthetic.Trace(k), residual.Trace(k)
			ss, sr, rr = ss+kernel.Dot(s, s), sr+kernel.Dot(s, r), rr+kernel.Dot(r, r)
		}
	}
	fit := StackFit{Stack: stack.Name, Traces: synthetic.Len() / channels}
	if data := ss + 2*sr + rr; data > 0 {
		fit.Residual = roundTo(math.Sqrt(rr/data), 4)
		if ss > 0 {
			fit.Correlation = roundTo((ss+sr)/math.Sqrt(ss*data), 4)
		}
	}
	return fit
}

func (qc *QC) warnOfBounds(o Output, values []float32, bounds [2]float64) {
	const notable = 0.002 // of the samples
	outside := 0
	for _, v := range values {
		if float64(v) < bounds[0] || float64(v) > bounds[1] {
			outside++
		}
	}
	if share := float64(outside) / float64(len(values)); share > notable {
		qc.warnf("%.1f%% of the sampled %s lies outside %g to %g, where rocks are (it runs from %.4g to %.4g): check the scale, the damping and the background's units",
			100*share, o.Name, bounds[0], bounds[1], slices.Min(values), slices.Max(values))
	}
}

// checkBands warns of frequencies that neither the background nor the seismic holds.
func (j *Job) checkBands(qc *QC) {
	const (
		usable   = 0.1 // of the wavelet's peak amplitude: -20 dB
		smallGap = 2   // Hz
	)
	if !j.posed.problem.HasBackground {
		return
	}
	low := math.Inf(1)
	for _, stack := range j.Wavelets.Stacks {
		from, _ := wavelet.Band(stack.Wavelet, usable)
		low = min(low, from)
	}
	if cut := j.Background.HighCut; low > cut+smallGap {
		qc.warnf("the background ends at %.3g Hz and the seismic starts at %.0f Hz, so the band between is missing: thick beds will be too weak and ringed by side lobes", cut, low)
	}
}
