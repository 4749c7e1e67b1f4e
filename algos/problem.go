package algos

import (
	"slices"

	"invertty/model"
)

// A Problem is all that is known before a volume is read.
type Problem struct {
	// Axis is the samples of every trace in a Block and a Result, in PP time.
	Axis model.Axis
	// Window is the part of Axis that is wanted. The rest is a margin that
	// absorbs edge effects, and is empty where the data end.
	Window model.Span

	Channels []Channel

	// HasBackground is false when blocks carry none: impedance is then relative.
	HasBackground bool
	// Given marks the properties whose background is the user's or comes from
	// measured logs. The others were filled in from general trends.
	Given [3]bool
	// HighCut is the frequency in Hz up to which the background holds the
	// earth's variation: 0 for a constant or a bare trend.
	HighCut float64
	// FromWells is true when the background was interpolated from the wells,
	// so that Block.WellDistance says how far to trust it.
	FromWells bool
	// Contrasts says how that background differs from well to well.
	Contrasts []WellContrast

	// Wells are the tied wells that may be used. Blind wells are never here.
	Wells []Well
	// Patches are small groups of neighbouring live traces, spread over the
	// survey, for spectra, noise and lateral correlation. There is at least one.
	Patches []*Block
	// Grid is the survey's line numbers, which say which bins are neighbours.
	Grid model.Grid
}

// A Channel is one stack, or one angle or offset of a gather. Its samples have
// been divided by the input's scale and put in normal polarity, so that
// data = Wavelet ∗ reflectivity, where an increase of Zp is a positive PP
// sample, and an increase of Zs a positive sample of the other modes.
type Channel struct {
	Name    string
	Mode    model.Mode
	Wavelet model.Wavelet // peak 1, in PP time, with the Step of Problem.Axis

	// Varying are the wavelets of a channel whose wavelet changes with time, in
	// time order; it is nil otherwise. Between their times they blend linearly,
	// and Wavelet is their mean, for methods that take only one.
	Varying []TimedWavelet

	// Angles holds, for each ray that the channel averages, the mean angle at
	// each sample of Axis: θ for PP and PS, φ for SP and SS. NaN is muted. It
	// is nil for a post-stack input.
	Angles [][]float64
}

// A TimedWavelet is the wavelet at one time. Its peak need not be 1.
type TimedWavelet struct {
	Time    float64
	Wavelet model.Wavelet
}

// A Well is a tied well with the seismic along it.
type Well struct {
	Name string
	Logs model.TimeLogs // on Problem.Axis
	// Tied is where the logs and the seismic may be compared.
	Tied model.Span
	// Block holds one trace: the data and the background along the well.
	Block *Block
}

// A Block is the input to a Worker: any bins, in any order, each once.
type Block struct {
	Bins []model.Bin
	Data []model.Traces // by channel; finite, and zero where not live

	// Live is, by channel and trace, the samples between the mutes. It is
	// empty for a dead trace or an absent offset.
	Live [][]model.Span
	// Gaps are the rare dead stretches within Live.
	Gaps []Gap

	// Background is ln Zp, ln Zs and ln ρ. A post-stack method gets only the
	// first, and none is there without Problem.HasBackground.
	Background [3]model.Traces
	// WellDistance is, by trace, the metres to the nearest well that fed the
	// background. It is nil without Problem.FromWells.
	WellDistance []float32
	// Horizons is, by horizon from the top down and by trace, the time in
	// seconds. Only a plan with a halo, or with Needs.Horizon, is given them.
	Horizons [][]float32
}

// A Gap is a stretch of one trace that holds no data.
type Gap struct {
	Channel, Trace int
	model.Span
}

// A Result is what a Worker returns. The caller sets Want, and the worker
// resizes and fills what is wanted.
type Result struct {
	// Want names the outputs that will be read, from Method.Outputs.
	Want []string

	// Ln is ln Zp, ln Zs and ln ρ; a post-stack method fills only the first.
	// It is filled whatever is wanted. With no background it varies about 0.
	// Outputs that follow from it (zp, vpvs, poisson, ...) are the caller's job.
	Ln [3]model.Traces
	// Synthetic is the modelled data by channel, in the units of Block.Data.
	// It is filled when "synthetic" or "residual" is wanted.
	Synthetic []model.Traces
	// Own holds the wanted outputs that only the method can make, by name and
	// in their final units: "zp-p10", "di", "fluid-factor" and their like.
	Own map[string]*model.Traces
}

// Output returns the place for one of the method's own outputs, sized for
// count traces, or nil if it is not wanted.
func (r *Result) Output(name string, count, samples int) *model.Traces {
	if !r.Wants(name) {
		return nil
	}
	if r.Own == nil {
		r.Own = map[string]*model.Traces{}
	}
	if r.Own[name] == nil {
		r.Own[name] = new(model.Traces)
	}
	r.Own[name].Resize(count, samples)
	return r.Own[name]
}

// Wants reports whether any of the named outputs is wanted.
func (r *Result) Wants(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(r.Want, name) })
}

// A WellContrast compares the low frequencies of two neighbouring wells.
type WellContrast struct {
	Distance   float64 // m
	Difference float64 // RMS, in ln Zp
	Overlap    float64 // s of beds that both logged
}
