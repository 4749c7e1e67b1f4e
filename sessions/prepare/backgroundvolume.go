package prepare

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"invertty/algos/background"
	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/internal/text"
	"invertty/model"
	"invertty/sessions"
)

// A sourceVolume is a user's volume of one property, read as the run goes.
type sourceVolume struct {
	*Volume
	in *Inputs
	// between is nil when the volume has every bin of the survey.
	between   *background.Interpolator
	first     int               // the volume's sample at the start of Inputs.Axis
	resampler *signal.Resampler // nil when its samples cover the axis exactly
	factor    float32           // to the program's unit
	typical   []float32         // stands in for a trace with no values
	lowPass   func(model.Traces)
}

func (b *backgroundBuilder) openSource(ctx context.Context, path sessions.Path, p model.Property) (*sourceVolume, error) {
	volume, err := b.project.Volume(ctx, path, sessions.Reading{})
	if err != nil {
		return nil, err
	}
	if err := volume.Index.CheckStack(); err != nil {
		return nil, err
	}
	b.include(&volume.Findings)
	v := &sourceVolume{Volume: volume, in: b.in}
	if b.given.HighCutHz != nil {
		v.lowPass = background.LowPass(b.in.Axis, *b.given.HighCutHz)
	}
	if err := v.matchTimes(&b.Findings); err != nil {
		return nil, err
	}
	if err := v.matchBins(&b.Findings); err != nil {
		return nil, err
	}
	if err := v.inspect(&b.Findings, p); err != nil {
		return nil, err
	}
	return v, b.findUnit(v, p)
}

func (v *sourceVolume) name() string { return filepath.Base(v.File.Path) }

func (v *sourceVolume) matchTimes(f *Findings) error {
	own, window := v.File.Axis, v.in.Axis.Slice(v.in.Window)
	covers := fmt.Sprintf("%s runs from %.6g to %.6g ms, and the window from %.6g to %.6g ms", v.name(), own.Start/ms, own.End()/ms, window.Start/ms, window.End()/ms)
	if covered := window.Between(own.Start-own.Step, own.End()+own.Step).Len(); covered == 0 {
		return fmt.Errorf("%s; a background volume must be in the seismic's two-way time", covers)
	} else if covered < window.N {
		f.warnf("%s: its end values are held over the rest", covers)
	}
	first, aligned := alignedAt(v.in.Axis, own)
	if v.first = first; !aligned {
		v.resampler = signal.NewResampler(own, v.in.Axis.Times(), signal.Hold)
	}
	return nil
}

func (v *sourceVolume) matchBins(f *Findings) (err error) {
	own, missing := v.Index.Survey, 0
	for _, bin := range v.in.Survey.Bins {
		if _, ok := own.Index(bin); !ok {
			missing++
		}
	}
	if missing == 0 {
		return nil
	}
	places := make([]model.Place, len(own.Bins))
	for i := range places {
		places[i] = placeOf(own, i)
	}
	if v.between, err = background.NewInterpolator(v.in.Survey, places); err != nil {
		return fmt.Errorf("%s: %w", v.File.Path, err)
	}
	f.warnf("%s lacks %d of the seismic's %d bins; the background there is interpolated from its nearest traces", v.name(), missing, len(v.in.Survey.Bins))
	return nil
}

func placeOf(survey *model.Survey, i int) model.Place {
	return model.Place{Bin: survey.Bins[i], HasBin: true, Point: survey.Point(i), HasPoint: survey.Points != nil}
}

// inspect finds the volume's typical trace, from a sample.
func (v *sourceVolume) inspect(f *Findings, p model.Property) error {
	var numbers []int
	for _, bin := range spreadOver(len(v.Index.Survey.Bins), 200) {
		numbers = append(numbers, v.Index.Trace(bin, 0))
	}
	traces, err := v.File.Read(numbers, model.Span{To: v.File.Axis.N})
	if err != nil {
		return err
	}
	kind, negative, count := sourceKinds[p], 0, 0
	for _, sample := range traces.Data {
		if sample < 0 && !text.IsNull(float64(sample)) {
			negative++
		}
	}
	v.typical = make([]float32, traces.Samples)
	for i := range traces.Len() {
		if holdOverHoles(traces.Trace(i)) {
			count++
			kernel.Axpy(v.typical, 1, traces.Trace(i), v.typical)
		}
	}
	if count == 0 || negative > len(traces.Data)/10 {
		return fmt.Errorf("%s holds zeros or negative values, as seismic or relative impedance would; expected absolute %s in %s", v.File.Path, kind.key, kind.unit)
	}
	kernel.Scale(v.typical, 1/float32(count), v.typical)
	if count < traces.Len() {
		f.warnf("%s has no values in %d of %d traces sampled; its mean trace stands in for such traces", v.name(), traces.Len()-count, traces.Len())
	}
	return nil
}

// holdOverHoles replaces each sample that is not positive with the last one
// that is, or the first, and reports whether there is any.
func holdOverHoles(trace []float32) bool {
	first := slices.IndexFunc(trace, func(v float32) bool { return v > 0 })
	if first < 0 {
		return false
	}
	last := trace[first]
	for j, v := range trace {
		if v > 0 {
			last = v
		} else {
			trace[j] = last
		}
	}
	return true
}

// A sourceReader is one goroutine's workspace for a sourceVolume.
type sourceReader struct {
	*sourceVolume
	record       []byte
	own, blended []float32 // on the volume's axis
}

// newFiller returns a filler of the first of its dst.
func (v *sourceVolume) newFiller() backgroundFiller {
	n := v.File.Axis.N
	r := &sourceReader{v, make([]byte, v.File.RecordSize()), make([]float32, n), make([]float32, n)}
	return func(ctx context.Context, dst []model.Traces, bins []model.Bin) error {
		for i, bin := range bins {
			if err := r.read(dst[0].Trace(i), bin); err != nil {
				return fmt.Errorf("background: %w", err)
			}
		}
		if v.lowPass != nil {
			v.lowPass(dst[0])
		}
		return ctx.Err()
	}
}

// read stores the logarithm of the volume at a bin of the survey.
func (r *sourceReader) read(dst []float32, bin model.Bin) error {
	clear(r.blended)
	if own, ok := r.Index.Survey.Index(bin); ok {
		if err := r.add(own, 1); err != nil {
			return err
		}
	} else {
		i, _ := r.in.Survey.Index(bin)
		for _, share := range r.between.Shares(i) {
			if err := r.add(share.Index, share.Weight); err != nil {
				return err
			}
		}
	}
	if r.resampler != nil {
		r.resampler.Apply(dst, r.blended)
		return nil
	}
	inside := model.Span{To: len(dst)}.Intersect(model.Span{From: -r.first, To: len(r.blended) - r.first})
	copy(dst[inside.From:inside.To], r.blended[max(0, r.first):])
	for j := range inside.From {
		dst[j] = r.blended[0]
	}
	for j := inside.To; j < len(dst); j++ {
		dst[j] = r.blended[len(r.blended)-1]
	}
	return nil
}

// add adds a weight times the logarithm of the volume's own bin to r.blended.
func (r *sourceReader) add(own int, weight float64) error {
	if weight == 0 {
		return nil
	}
	if err := r.File.ReadRecords(r.record, r.Index.Trace(own, 0)); err != nil {
		return err
	}
	if r.File.Decode(r.own, r.record, 0); !holdOverHoles(r.own) {
		copy(r.own, r.typical)
	}
	kernel.Scale(r.own, r.factor, r.own)
	kernel.Log(r.own, r.own)
	kernel.Axpy(r.blended, float32(weight), r.own, r.blended)
	return nil
}
