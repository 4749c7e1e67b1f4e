package prepare

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/algos/registration"
	"invertty/model"
	"invertty/sessions"
)

// byScan finds one Vp/Vs from the envelopes, and bends its map to the window
// where the waveforms clearly ask for that.
func (r *registrar) byScan(ctx context.Context) (timeMap, error) {
	pp, own, err := r.sections(ctx)
	if err != nil {
		return nil, err
	}
	constant := r.below(math.Inf(1), nil)
	vpvs, decided := r.scan(pp, own, math.Inf(1), constant(1))
	pairs, before, after := registration.Refine(pp, own, pp.Axis.Between(r.in.Axis.Start, r.in.Axis.End()), registration.Stretch(r.mode, vpvs))
	var times []sessions.TimePair
	for _, pair := range pairs {
		times = append(times, sessions.TimePair{PPMs: roundTo(pair.PP/ms, 1), OwnMs: roundTo(pair.Own/ms, 1)})
	}
	const convincing = 0.7 // a coherence that no wrong stretch reaches
	m, err := throughTimes(times)
	if err != nil { // none were found, or they cross
		r.settleScan(vpvs, nil, decided || before > convincing)
		return constant(vpvs), nil
	}
	r.notef("registration of %s: bending that at %d times raises its coherence with PP in the window from %.2f to %.2f", r.mode, len(times), before, after)
	r.settleScan(vpvs, times, decided || after > convincing)
	return m, nil
}

func (r *registrar) settleScan(vpvs float64, times []sessions.TimePair, decided bool) {
	if !decided {
		r.warnf("the scan for the Vp/Vs of %s has no clear winner: set registration.vpvs, or register by horizons", r.stacks[0].Name)
	}
	stacks := r.stacks
	r.settle(func(s *sessions.Session) {
		for _, stack := range stacks {
			settled := s.Seismic[stack.Input].Registration
			if settled.VpVs = &vpvs; times != nil {
				settled.Times = times
			}
		}
	})
}

// sections returns the nearest PP stack and the mean of the registrar's stacks,
// each in its own time, at a few bins.
func (r *registrar) sections(ctx context.Context) (pp, own registration.Section, err error) {
	reference := r.in.Stacks[r.referenceStack()]
	if reference.Mode != model.PP {
		return pp, own, errors.New("a scan for Vp/Vs needs a PP input to match; set vpvs")
	}
	if pp, err = r.wholeTraces(ctx, reference); err != nil {
		return pp, own, err
	}
	if pp.Axis.Between(max(0, r.in.Axis.Start), r.in.Axis.End()).Len() < leastSamples {
		return pp, own, fmt.Errorf("%s has too few samples in the window for a scan; set vpvs", reference.Name)
	}
	own, err = r.wholeTraces(ctx, r.stacks...)
	return pp, own, err
}

// wholeTraces returns the sum of some stacks, on the axis of the first one's file.
func (r *registrar) wholeTraces(ctx context.Context, stacks ...Stack) (registration.Section, error) {
	whole := *r.in
	whole.Axis = r.in.Volumes[stacks[0].Input].File.Axis
	section := registration.Section{Axis: whole.Axis}
	var bins []int
	for _, patch := range r.in.patches {
		bins = append(bins, patch[len(patch)/2])
	}
	block, err := whole.feed().read(ctx, bins)
	if err != nil {
		return section, err
	}
	for i := range bins {
		sum := make([]float64, whole.Axis.N)
		for _, stack := range stacks {
			trace, _ := stacked(block, stack, i)
			floats.Add(sum, trace)
		}
		section.Traces = append(section.Traces, sum)
	}
	return section, nil
}

// scan returns the Vp/Vs above the time top that best matches the envelopes, and
// whether it clearly does. unit is the map for a Vp/Vs of 1 there.
func (r *registrar) scan(pp, own registration.Section, top float64, unit timeMap) (vpvs float64, decided bool) {
	// A short window holds too few events, and some wrong stretch would match it.
	const shortest = 1.2 // s
	window := r.in.Axis
	more := max(0, shortest-(window.End()-window.Start)) / 2
	below := unit(pp.Axis).times
	for j := range below {
		below[j] -= min(top, pp.Axis.At(j))
	}
	s := registration.ScanVpVs(r.mode, pp, own, pp.Axis.Between(max(0, window.Start-more), window.End()+more), top, below)

	vpvs, best, where := algos.Round(s.VpVs[s.Best]), s.Correlation[s.Best], ""
	if !math.IsInf(top, 1) {
		where = fmt.Sprintf(" above the logs, which start at %.0f ms,", top/ms)
	}
	r.notef("registration of %s: a Vp/Vs of %.3f%s best matches its envelopes to PP's, with a correlation of %.2f against %.2f for the next best",
		r.mode, vpvs, where, best, s.Rival)
	return vpvs, best > 0.3 && s.Rival < 0.8*best
}
