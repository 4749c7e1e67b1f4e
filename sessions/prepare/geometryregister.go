package prepare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"invertty/algos"
	"invertty/algos/registration"
	"invertty/model"
	"invertty/sessions"
)

// A timeMap gives an input's own time at the samples of any axis of PP time.
type timeMap func(axis model.Axis) timing

// at returns the times at one bin.
func (t timing) at(axis model.Axis, bin int) []float64 {
	if t.atBin == nil {
		return t.times
	}
	times := make([]float64, axis.N)
	t.atBin(times, bin)
	return times
}

// register finds each input's map. Inputs of one mode with the same
// registration share theirs.
func (b *geometryBuilder) register(ctx context.Context) error {
	inputs := b.project.session.Seismic
	b.maps = make([]timeMap, len(inputs))
	for i, input := range inputs {
		if input.Registration == nil || b.maps[i] != nil {
			continue
		}
		r := registrar{geometryBuilder: b, Registration: *input.Registration}
		for _, stack := range b.in.Stacks {
			if other := inputs[stack.Input]; other.Mode == input.Mode && reflect.DeepEqual(other.Registration, input.Registration) {
				r.stacks, r.mode = append(r.stacks, stack), stack.Mode
			}
		}
		m, err := r.newMap(ctx)
		if err == nil {
			err = r.check(m)
		}
		if err != nil {
			return fmt.Errorf("seismic.%d.registration: %w", i, err)
		}
		for _, stack := range r.stacks {
			b.maps[stack.Input] = m
		}
		if r.Kind != "mudrock" && r.mode != model.PP {
			r.informColumn(m)
		}
	}
	for _, stack := range b.in.Stacks {
		b.Stretch = append(b.Stretch, 1)
		if m := b.maps[stack.Input]; m != nil {
			first, last := b.ownWindow(m)
			b.Stretch[len(b.Stretch)-1] = algos.Round((last - first) / (float64(b.in.Window.Len()-1) * b.in.Axis.Step))
		}
	}
	return nil
}

// meanMap returns a map's mean over a sample of bins.
func (b *geometryBuilder) meanMap(m timeMap, axis model.Axis) []float64 {
	t, bins, mean := m(axis), b.sampleBins(), make([]float64, axis.N)
	for _, bin := range bins {
		for j, own := range t.at(axis, bin) {
			mean[j] += own / float64(len(bins))
		}
	}
	return mean
}

// ownWindow returns the ends of the window in an input's own time.
func (b *geometryBuilder) ownWindow(m timeMap) (first, last float64) {
	times := b.meanMap(m, b.in.Axis.Slice(b.in.Window))
	return times[0], times[len(times)-1]
}

// A registrar makes the map of the stacks that share one registration.
type registrar struct {
	*geometryBuilder
	sessions.Registration
	mode   model.Mode
	stacks []Stack
}

func (r *registrar) newMap(ctx context.Context) (timeMap, error) {
	switch {
	case r.Kind == "horizons":
		return r.byHorizons(ctx)
	case r.Kind == "times" || r.Kind == "scan" && r.Times != nil:
		return throughTimes(r.Times)
	case r.mode == model.PP:
		return nil, errors.New(`this input's mode is pp, which is in PP time already; set its mode, or remove its registration`)
	case r.Kind == "constant" && r.VpVs == nil:
		return nil, errors.New(`kind "constant" needs vpvs; kind "scan" finds one from the seismic`)
	case r.Kind == "scan" && r.VpVs == nil:
		return r.byScan(ctx)
	case r.Kind == "constant" || r.Kind == "scan":
		return r.below(math.Inf(1), nil)(*r.VpVs), nil
	case r.Kind == "logs":
		return r.byLogs(ctx)
	case r.column.sources == nil:
		return nil, fmt.Errorf("kind %q needs P velocities: add a well or a background, or set prestack.velocities", r.Kind)
	}
	r.column.explain(&r.Findings)
	if r.Kind == "mudrock" {
		return r.integrated(func(pp, _ float64) float64 { return r.column.mudrockVpVs(pp) }), nil
	}
	return r.byVelocities(ctx)
}

func (r *registrar) integrated(vpvs func(pp, own float64) float64) timeMap {
	return func(axis model.Axis) timing { return timing{times: registration.Integrate(r.mode, axis, vpvs)} }
}

// byLogs follows the wells' Vp/Vs, under an overburden with one of its own.
func (r *registrar) byLogs(ctx context.Context) (timeMap, error) {
	axis := r.column.axis
	logged := make([]float64, axis.N)
	for j := range logged {
		_, logged[j] = r.atWells(axis.At(j))
	}
	first := slices.IndexFunc(logged, func(vpvs float64) bool { return !math.IsNaN(vpvs) })
	if first < 0 {
		return nil, errors.New(`kind "logs" needs a shear log above the end of the window, in a well that is not blind; "mudrock" needs none`)
	}
	holdOverUnknown(logged)
	vpvs := func(pp float64) float64 { return logged[axis.Nearest(pp)] }
	const thin = 0.05 // s: an overburden too thin for a scan to see
	if axis.At(first) < thin && r.VpVs == nil {
		return r.integrated(func(pp, _ float64) float64 { return vpvs(pp) }), nil
	}
	top := axis.At(first)
	under := r.below(top, vpvs)
	if r.VpVs != nil {
		return under(*r.VpVs), nil
	}
	pp, own, err := r.sections(ctx)
	if err != nil {
		return nil, err
	}
	above, decided := r.scan(pp, own, top, under(1))
	r.settleScan(above, nil, decided)
	return under(above), nil
}

// below returns the maps whose Vp/Vs is one number down to the time top, and
// then follows deeper.
func (r *registrar) below(top float64, deeper func(pp float64) float64) func(vpvs float64) timeMap {
	return func(vpvs float64) timeMap {
		return func(axis model.Axis) timing {
			times := make([]float64, axis.N)
			if deeper != nil {
				fromTop := model.Axis{Start: axis.Start - top, Step: axis.Step, N: axis.N}
				times = registration.Integrate(r.mode, fromTop, func(pp, _ float64) float64 { return deeper(top + pp) })
			}
			for j, own := range times {
				times[j] = registration.Stretch(r.mode, vpvs)*min(top, axis.At(j)) + max(0, own)
			}
			return timing{times: times}
		}
	}
}

func throughTimes(times []sessions.TimePair) (timeMap, error) {
	if len(times) == 0 {
		return nil, errors.New(`kind "times" needs at least one event, as in "times": [{"pp_ms": 1000, "own_ms": 1500}]`)
	}
	var pairs []registration.Pair
	for k, t := range times {
		if k > 0 && (t.PPMs <= times[k-1].PPMs || t.OwnMs <= times[k-1].OwnMs) {
			return nil, fmt.Errorf("times.%d: both times must rise from one event to the next", k)
		}
		pairs = append(pairs, registration.Pair{PP: t.PPMs * ms, Own: t.OwnMs * ms})
	}
	return func(axis model.Axis) timing {
		own := make([]float64, axis.N)
		registration.Through(own, axis, pairs)
		return timing{times: own}
	}, nil
}

// byVelocities takes the picks as RMS velocities in the mode's own time. In each
// interval Vps² = Vp·Vs, and Vss = Vs.
func (r *registrar) byVelocities(ctx context.Context) (timeMap, error) {
	if r.Picks.Path == "" {
		return nil, errors.New(`kind "velocities" needs picks, a file of this mode's stacking velocities`)
	}
	velocity, err := r.intervalVelocity(ctx, r.Picks)
	if err != nil {
		return nil, fmt.Errorf("picks: %w", err)
	}
	power := 2.0
	if r.mode == model.SS {
		power = 1
	}
	return r.integrated(func(pp, own float64) float64 {
		return max(1, math.Pow(r.column.vp[r.column.axis.Nearest(pp)]/velocity(own), power))
	}), nil
}

// The Vp/Vs of rocks, over intervals thick enough to pick.
const leastVpVs, mostVpVs = 1.3, 8

// check says what a map implies, and that the data reach it.
func (r *registrar) check(m timeMap) error {
	window := r.in.Axis.Slice(r.in.Window)
	first, last := r.ownWindow(m)
	for _, stack := range r.stacks {
		file := r.in.Volumes[stack.Input].File
		covers := fmt.Sprintf("the window maps to %.0f to %.0f ms of its own time, and it runs from %.6g to %.6g ms", first/ms, last/ms, file.Axis.Start/ms, file.Axis.End()/ms)
		if last < file.Axis.Start || first > file.Axis.End() {
			return fmt.Errorf("%s holds none of the window: %s", file.Path, covers)
		} else if first < file.Axis.Start-margin || last > file.Axis.End()+margin {
			r.warnf("%s has no weight in part of the window: %s", stack.Name, covers)
		}
	}
	if r.mode == model.PP {
		return nil
	}
	vpvs := registration.VpVs(r.mode, (last-first)/(window.End()-window.Start))
	r.notef("registration of %s by %s: the window maps to %.0f to %.0f ms, a Vp/Vs of %.2f within it", r.mode, r.Kind, first/ms, last/ms, vpvs)
	if vpvs < leastVpVs || vpvs > mostVpVs {
		r.warnf("the registration of %s implies a Vp/Vs of %.2f, which no rock has: check that its picks are in the input's own two-way time", r.stacks[0].Name, vpvs)
	}
	return nil
}

// informColumn gives the rays the Vp/Vs that a map implies, where none was measured.
func (r *registrar) informColumn(m timeMap) {
	c := r.column
	times := r.meanMap(m, c.axis.Slice(model.Span{To: c.axis.N + 1}))
	for j := range c.vpvs {
		if math.IsNaN(c.vpvs[j]) {
			c.vpvs[j] = max(leastVpVs, min(mostVpVs, registration.VpVs(r.mode, (times[j+1]-times[j])/c.axis.Step)))
		}
	}
}
