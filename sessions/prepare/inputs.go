package prepare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"invertty/algos"
	"invertty/model"
	"invertty/sessions"
)

// Inputs is the seismic, opened and matched by bin.
type Inputs struct {
	Findings
	Volumes []*Volume // one for each of the session's inputs

	// Survey is the first input's bins. Everywhere in this package, a bin is
	// known by its position in Survey.Bins.
	Survey *model.Survey
	Grid   model.Grid
	// Axis is the window with a margin, at the first input's sampling. Window
	// is the part of it that is written.
	Axis   model.Axis
	Window model.Span

	Stacks   []Stack
	Channels []Channel

	// record is the PP times that the first input may hold, and converted is
	// true when that input, and so every one, is in a time of its own.
	record    model.Axis
	converted bool

	order   binOrder
	patches [][]int // groups of neighbouring live bins, spread over the survey
}

const (
	// margin is inverted on each side of the window and then dropped. It is
	// half of a long wavelet, so that reflections just outside the window
	// explain their own side lobes within it.
	margin = 0.120 // s
	// leastSamples is the shortest window that can be inverted.
	leastSamples = 8
)

// Inputs opens the seismic.
func (p *Project) Inputs(ctx context.Context) (*Inputs, error) {
	s := p.session
	if len(s.Seismic) == 0 {
		return nil, s.Validate()
	}
	volumes := make([]*Volume, len(s.Seismic))
	layouts := make([]string, len(s.Seismic))
	for i, input := range s.Seismic {
		if input.Path == "" {
			return nil, s.Validate()
		}
		var err error
		if volumes[i], err = p.Volume(ctx, input.Path, input.Reading); err != nil {
			return nil, fmt.Errorf("seismic.%d: %w", i, err)
		}
		layouts[i] = keyOf(volumes[i].key, input.Name, input.Mode, input.Gather, input.Polarity, input.Registration != nil, rangesOf(input), input.AnglesDeg, input.OffsetsM, p.splits(input))
	}
	return remember(ctx, p, "inputs", keyOf(layouts, s.WindowMs), func() (*Inputs, error) {
		return p.buildInputs(ctx, volumes)
	})
}

func (p *Project) buildInputs(ctx context.Context, volumes []*Volume) (*Inputs, error) {
	in := &Inputs{Volumes: volumes, Survey: volumes[0].Index.Survey}
	in.Grid = in.Survey.Grid()
	in.order = newBinOrder(volumes[0].Index)
	in.record = volumes[0].File.Axis
	if in.converted = p.session.Seismic[0].Registration != nil; in.converted {
		// Its events are earlier in PP time, by an amount that is not yet known.
		in.record = in.record.Slice(model.Span{From: -max(0, int(in.record.Start/in.record.Step)), To: in.record.N})
	}
	if err := in.chooseWindow(p.session.WindowMs); err != nil {
		return nil, err
	}
	for i, input := range p.session.Seismic {
		in.include(&volumes[i].Findings)
		name := inputName(p.session.Seismic, i)
		if err := in.addInput(i, name, input, p.splits(input)); err != nil {
			return nil, fmt.Errorf("seismic.%d: %w", i, err)
		}
		if err := in.match(i, input); err != nil {
			return nil, fmt.Errorf("seismic.%d: %w", i, err)
		}
		in.settle(func(s *sessions.Session) {
			input := &s.Seismic[i]
			input.Name, input.Mode, input.Polarity = name, cmp.Or(input.Mode, model.PP), cmp.Or(input.Polarity, "normal")
		})
	}
	return in, in.choosePatches(ctx)
}

// chooseWindow sets the axis. A window may overshoot the data by one sample,
// since people type 0 for data that start at 4 ms.
func (in *Inputs) chooseWindow(windowMs []float64) error {
	file := in.Volumes[0].File
	data := in.record
	window := model.Span{To: data.N}
	if windowMs == nil {
		in.settle(func(s *sessions.Session) {
			s.WindowMs = []float64{math.Floor(algos.Round(data.Start/ms*1e3)) / 1e3, math.Ceil(data.End()/ms*1e3-1e-3) / 1e3}
		})
	} else {
		from, to := windowMs[0]*ms, windowMs[1]*ms
		if slack := 1.001 * data.Step; from < data.Start-slack || to > data.End()+slack {
			return fmt.Errorf("window_ms: %g to %g ms lies outside the data: %s runs from %.6g to %.6g ms",
				windowMs[0], windowMs[1], file.Path, data.Start/ms, data.End()/ms)
		}
		window = data.Between(from, to)
	}
	if window.Len() < leastSamples {
		return fmt.Errorf("window_ms: the window holds %d samples of %s, and at least %d are needed; times are in ms",
			window.Len(), file.Path, leastSamples)
	}
	pad := int(math.Round(margin / data.Step))
	padded := model.Span{From: window.From - pad, To: window.To + pad}.Intersect(model.Span{To: data.N})
	in.Axis = data.Slice(padded)
	in.Window = model.Span{From: window.From - padded.From, To: window.To - padded.From}
	return nil
}

// match checks that input i covers the first input's bins and times.
func (in *Inputs) match(i int, input sessions.Seismic) error {
	if i == 0 {
		return nil
	}
	file, first := in.Volumes[i].File, in.Volumes[0].File
	if err := in.matchBins(in.Volumes[i]); err != nil {
		return err
	}
	if input.Registration != nil {
		return nil
	}
	window := in.Axis.Slice(in.Window)
	switch covered := window.Between(file.Axis.Start, file.Axis.End()); {
	case covered.Len() == 0:
		return fmt.Errorf("%s runs from %.6g to %.6g ms, outside the window of %.6g to %.6g ms",
			file.Path, file.Axis.Start/ms, file.Axis.End()/ms, window.Start/ms, window.End()/ms)
	case covered.Len() < window.N:
		in.warnf("%s covers only %.6g to %.6g ms of the window, and has no weight outside that",
			filepath.Base(file.Path), window.At(covered.From)/ms, window.At(covered.To-1)/ms)
	}
	if _, aligned := alignedAt(in.Axis, file.Axis); !aligned {
		in.notef("%s (every %.6g ms from %.6g) is resampled to the times of %s (every %.6g ms from %.6g)",
			filepath.Base(file.Path), file.Axis.Step/ms, file.Axis.Start/ms, filepath.Base(first.Path), first.Axis.Step/ms, first.Axis.Start/ms)
	}
	return nil
}

// matchBins checks that a volume shares bins with the survey, in the same places.
func (in *Inputs) matchBins(v *Volume) error {
	other, first := v.Index.Survey, in.Volumes[0].File
	if other == in.Survey {
		return nil
	}
	shared, farthest, where := 0, 0.0, model.Bin{}
	for i, bin := range in.Survey.Bins {
		j, ok := other.Index(bin)
		if !ok {
			continue
		}
		shared++
		if in.Survey.Points != nil && other.Points != nil {
			if d := in.Survey.Points[i].Distance(other.Points[j]); d > farthest {
				farthest, where = d, bin
			}
		}
	}
	// Conversion points and midpoints of one bin differ by tens of metres at most.
	const samePlace = 200 // m
	switch total := len(in.Survey.Bins); {
	case shared == 0:
		return fmt.Errorf("%s (from %s) shares no bin with %s (from %s); if the line numbers are at other header bytes, set bytes",
			v.File.Path, other.Name(other.Bins[0]), first.Path, in.Survey.Name(in.Survey.Bins[0]))
	case shared < total:
		in.warnf("%s lacks %d of the %d bins of %s, and has no weight there", filepath.Base(v.File.Path), total-shared, total, filepath.Base(first.Path))
	}
	if farthest > samePlace {
		in.warnf("%s and %s put %s %.0f m apart; they are matched by line numbers",
			filepath.Base(v.File.Path), filepath.Base(first.Path), in.Survey.Name(where), farthest)
	}
	return nil
}

// alignedAt returns the sample of source at which axis starts, and whether
// the two have their samples at the same times.
func alignedAt(axis, source model.Axis) (first int, aligned bool) {
	const tolerance = 1e-4 // samples
	start, end := source.Position(axis.Start), source.Position(axis.End())
	first = int(math.Round(start))
	return first, math.Abs(start-float64(first)) < tolerance && math.Abs(end-start-float64(axis.N-1)) < tolerance
}

// inputName returns the name of input i: the session's, or else its file's, with
// whatever tells it from other inputs whose files have that name.
func inputName(inputs []sessions.Seismic, i int) string {
	stem := func(input sessions.Seismic) string {
		return strings.TrimSuffix(filepath.Base(string(input.Path)), filepath.Ext(string(input.Path)))
	}
	withSpread := func(input sessions.Seismic) string {
		if spread, given := spreadOf(input.AnglesDeg, input.OffsetsM); given {
			return fmt.Sprint(stem(input), " ", spread)
		}
		return stem(input)
	}
	if inputs[i].Name != "" {
		return inputs[i].Name
	}
	others := slices.Delete(slices.Clone(inputs), i, i+1)
	for _, name := range []func(sessions.Seismic) string{stem, withSpread} {
		if !slices.ContainsFunc(others, func(other sessions.Seismic) bool { return name(other) == name(inputs[i]) }) {
			return name(inputs[i])
		}
	}
	return fmt.Sprintf("%s (seismic.%d)", stem(inputs[i]), i)
}
