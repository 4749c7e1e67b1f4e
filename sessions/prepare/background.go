package prepare

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"invertty/algos"
	"invertty/algos/background"
	"invertty/algos/wavelet"
	"invertty/model"
	"invertty/sessions"
)

// Background is the low-frequency model.
type Background struct {
	Findings
	Kind    string  // as in the session, and never empty
	Given   [3]bool // as in algos.Problem
	HighCut float64 // as in algos.Problem
	// Velocities is nil unless the kind is velocities.
	Velocities *Velocities

	in *Inputs
	// newFiller returns a filler with a workspace of its own. It is nil when
	// there is no background.
	newFiller func() backgroundFiller
	// distances stores the metres from each bin to the nearest well. It is nil
	// unless the background comes from the wells.
	distances func(dst []float32, bins []model.Bin)
	contrasts []algos.WellContrast // likewise
}

// A backgroundFiller stores ln Zp, and ln Zs and ln ρ if dst has room for them,
// on Inputs.Axis. Each of dst already has a trace for each bin.
type backgroundFiller func(ctx context.Context, dst []model.Traces, bins []model.Bin) error

// wellsHighCut is the default cut-off of a background from wells, in Hz.
const wellsHighCut = 6

// Background builds the low-frequency model.
func (p *Project) Background(ctx context.Context) (*Background, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	ties, err := p.Ties(ctx)
	if err != nil {
		return nil, err
	}
	horizons, err := p.Horizons(ctx)
	if err != nil {
		return nil, err
	}
	given := p.session.Background
	files := p.stamp(given.Zp.Path, given.Zs.Path, given.Rho.Path, given.Picks.Path, given.Volume.Path)
	return remember(ctx, p, "background", keyOf(in.key, ties.key, horizons.key, given, files, p.session.UsesAngles()), func() (*Background, error) {
		b := &backgroundBuilder{Background: &Background{in: in}, project: p, given: given, wells: backgroundWells(in, ties), horizons: horizons.All}
		if err := b.build(ctx, ties); err != nil {
			return nil, err
		}
		return b.Background, nil
	})
}

// Read returns ln Zp, ln Zs and ln ρ on Inputs.Axis at some of the survey's
// bins. They hold no traces when the kind is none.
func (b *Background) Read(ctx context.Context, bins []int) (ln [3]model.Traces, err error) {
	if b.newFiller == nil {
		return ln, nil
	}
	for p := range ln {
		ln[p] = model.NewTraces(len(bins), b.in.Axis.N)
	}
	return ln, b.newFiller()(ctx, ln[:], b.in.named(bins))
}

// backgroundWells returns the wells that may feed a background.
func backgroundWells(in *Inputs, ties *Ties) (wells []background.Well) {
	for _, w := range ties.Wells {
		if w.Blind || w.Whole.Logged.Len() == 0 {
			continue
		}
		path := make([]int, w.Whole.Axis.N)
		for j := range path {
			path[j] = w.course[in.Axis.Nearest(w.Whole.Axis.At(j))]
		}
		wells = append(wells, background.Well{Name: w.Name, Logs: w.Whole, Path: path})
	}
	return wells
}

// A backgroundBuilder holds what every kind of background is made from.
type backgroundBuilder struct {
	*Background
	project  *Project
	given    sessions.Background
	wells    []background.Well
	horizons []model.Horizon
}

func (b *backgroundBuilder) build(ctx context.Context, ties *Ties) (err error) {
	kind := b.kind()
	b.Kind = kind
	b.settle(func(s *sessions.Session) { s.Background.Kind = kind })
	switch kind {
	case "none":
		return nil
	case "wells":
		if len(b.wells) == 0 {
			return ties.explain(errors.New(`the background needs a well that lies on the survey and is not blind; for relative impedance, set background.kind to "none"`))
		}
		b.HighCut = b.highCut(wellsHighCut)
		b.newFiller = fillerOf(b.fromWells(0, b.HighCut))
	case "velocities":
		err = b.fromVelocities(ctx)
	default:
		err = b.fromSources(ctx)
	}
	if err != nil {
		return err
	}
	return b.checkCut(ctx)
}

// kind returns the session's kind, or the one that its other keys imply.
func (b *backgroundBuilder) kind() string {
	switch g := b.given; {
	case g.Kind != "":
		return g.Kind
	case g.Zp.Path != "":
		return "volumes"
	case g.Zp.Value != 0:
		return "constant"
	case g.Picks.Path != "" || g.Volume.Path != "":
		return "velocities"
	case slices.ContainsFunc(b.project.session.Wells, func(w sessions.Well) bool { return !w.Blind }):
		return "wells" // even if all are off the survey: a relative result is not what was asked for
	}
	return "none"
}

// highCut returns the session's cut-off, or settles on a default.
func (b *backgroundBuilder) highCut(usual float64) float64 {
	cut := sessions.Settle(&b.given.HighCutHz, usual)
	b.settle(func(s *sessions.Session) { s.Background.HighCutHz = &cut })
	return cut
}

func fillerOf(m background.Model) func() backgroundFiller {
	return func() backgroundFiller {
		return func(_ context.Context, dst []model.Traces, bins []model.Bin) error {
			m.Fill(dst, bins)
			return nil
		}
	}
}

// fromWells returns the wells' part of the background, between two frequencies.
func (b *backgroundBuilder) fromWells(lowCut, highCut float64) background.Model {
	in := b.in
	m := background.FromWells(in.Survey, in.Axis, b.wells, b.horizons, lowCut, highCut)
	b.distances, b.contrasts = m.Distances, m.Contrasts()
	var names []string
	for _, w := range b.wells {
		names = append(names, w.Name)
		for p, predicted := range w.Logs.Predicted {
			b.Given[p] = b.Given[p] || !predicted
		}
	}
	b.Given[model.Zp] = true
	layers := "in flat layers, as there is no horizon: this smears dipping beds"
	if len(b.horizons) > 0 {
		layers = "along the horizons"
	}
	b.notef("background: the logs of %s from %g to %g Hz, %s", strings.Join(names, ", "), lowCut, highCut, layers)
	window := in.Axis.Slice(in.Window)
	b.Notes = appendNew(b.Notes, m.Extended(window.Start, window.End())...)
	return m
}

// measureCut sets HighCut to the band that the background is found to hold.
func (b *backgroundBuilder) measureCut(ctx context.Context) error {
	if b.given.HoldsHz == nil {
		ln, err := b.Read(ctx, spreadOver(len(b.in.Survey.Bins), 48))
		if err != nil {
			return err
		}
		traces := make([][]float64, ln[model.Zp].Len())
		for i := range traces {
			traces[i] = ln[model.Zp].Float64(i)
		}
		holds := roundTo(background.HighCut(b.in.Axis.Step, traces), 1)
		b.given.HoldsHz = new(min(holds, 250))
		b.notef("background: its spectrum shows that it holds the earth's variation up to %g Hz", *b.given.HoldsHz)
	}
	holds := *b.given.HoldsHz
	b.settle(func(s *sessions.Session) { s.Background.HoldsHz = &holds })
	if b.HighCut = holds; b.given.HighCutHz != nil {
		b.HighCut = min(holds, *b.given.HighCutHz)
	}
	return nil
}

// spreadOver returns at most limit of the numbers below n, in order. The golden
// ratio keeps them off any one line of a rectangle.
func spreadOver(n, limit int) []int {
	picked := make([]int, min(n, limit))
	for i := range picked {
		if picked[i] = i; n > limit {
			_, offset := math.Modf(float64(i) * math.Phi)
			picked[i] = int((float64(i) + offset) * float64(n) / float64(limit))
		}
	}
	return slices.Compact(picked)
}

// checkCut warns of a background that takes the seismic's place.
func (b *backgroundBuilder) checkCut(ctx context.Context) error {
	patches, err := b.in.feed().readPatches(ctx)
	if err != nil {
		return err
	}
	var traces [][]float64
	for _, patch := range patches {
		for _, i := range spreadOver(len(patch.Bins), 8) {
			trace, live := stacked(patch, b.in.Stacks[0], i)
			if live.Len() >= leastSamples {
				traces = append(traces, trace[live.From:live.To])
			}
		}
	}
	if traces == nil {
		return nil
	}
	low, high := wavelet.Band(wavelet.Statistical(traces, b.in.Axis.Step, 0), 0.5)
	where := "lies above"
	if b.HighCut < high {
		where = "reaches far into"
	}
	if b.HighCut > (low+high)/2 {
		b.warnf("the background's cut-off of %g Hz %s the band of %s, %.0f-%.0f Hz, so the result will repeat the background and a match at its wells proves nothing: set background.high_cut_hz near %.0f",
			b.HighCut, where, b.in.Stacks[0].Name, low, high, max(wellsHighCut, low/2))
	}
	return nil
}
