package prepare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"invertty/algos"
	"invertty/algos/background"
	"invertty/internal/text"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// Horizons is the session's horizons on the survey.
type Horizons struct {
	Findings
	All []model.Horizon // from the top down
}

// Horizons reads or tracks the horizons.
func (p *Project) Horizons(ctx context.Context) (*Horizons, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	gridded, keys := make([]*Horizons, len(p.session.Horizons)), []string{in.key}
	for i, h := range p.session.Horizons {
		key := keyOf(in.key, h, p.stamp(h.Path.Path))
		if gridded[i], err = remember(ctx, p, fmt.Sprint("horizon ", i), key, func() (*Horizons, error) { return p.gridHorizon(ctx, in, i) }); err != nil {
			return nil, fmt.Errorf("horizons.%d: %w", i, err)
		}
		keys = append(keys, key)
	}
	return remember(ctx, p, "horizons", keyOf(keys), func() (*Horizons, error) {
		all := new(Horizons)
		for _, one := range gridded {
			all.include(&one.Findings)
			all.All = append(all.All, model.Horizon{Name: one.All[0].Name, Times: slices.Clone(one.All[0].Times)})
		}
		all.Warnings = appendNew(all.Warnings, background.Stack(all.All, in.Survey)...)
		return all, nil
	})
}

// gridHorizon puts the session's horizon i on the survey.
func (p *Project) gridHorizon(ctx context.Context, in *Inputs, i int) (*Horizons, error) {
	given, found := p.session.Horizons[i], new(Horizons)
	file := filepath.Base(string(given.Path.Path))
	name := cmp.Or(given.Name, strings.TrimSuffix(file, filepath.Ext(file)), fmt.Sprint("horizon ", i+1))
	var picks []model.HorizonPick
	var err error
	switch {
	case given.Seed != nil:
		picks, err = found.track(ctx, in, name, append([]sessions.Seed{*given.Seed}, given.MoreSeeds...))
	case given.Path.Path != "":
		picks, err = p.readPicks(&found.Findings, given)
	default:
		err = errors.New("needs either a path or a seed")
	}
	if err != nil {
		return nil, err
	}
	h, notes, err := background.Grid(name, picks, in.Survey)
	if err != nil {
		return nil, err
	}
	found.All, found.Notes = []model.Horizon{h}, appendNew(found.Notes, notes...)

	const longestRecord = 60 // s
	first, last, data := float64(slices.Min(h.Times)), float64(slices.Max(h.Times)), in.record
	span := fmt.Sprintf("horizon %s runs from %.0f to %.0f ms, and the seismic from %.0f to %.0f ms; check that it is in two-way time, its time_unit and its null value",
		text.Quote(name), first/ms, last/ms, data.Start/ms, data.End()/ms)
	if !(first > -longestRecord && last < longestRecord) {
		return nil, errors.New(span)
	}
	if last < data.Start || first > data.End() {
		found.warnf("%s", span)
	}
	return found, nil
}

func (p *Project) readPicks(f *Findings, given sessions.Horizon) ([]model.HorizonPick, error) {
	t, err := p.readTable(given.Path, table.Options{Horizon: given.Name})
	if err != nil {
		return nil, err
	}
	picks, notes, err := t.Horizon()
	f.noteFile(given.Path.Path, notes)
	return picks, err
}

// track follows an event on the first stack, over whole traces, so that it
// neither depends on the window nor is lost where it dips out of it.
func (h *Horizons) track(ctx context.Context, in *Inputs, name string, given []sessions.Seed) ([]model.HorizonPick, error) {
	var seeds []background.Seed
	for _, seed := range given {
		bin, err := in.locate(seed.Position)
		if err != nil {
			return nil, fmt.Errorf("seed: %w", err)
		}
		seeds = append(seeds, background.Seed{Bin: bin, Time: seed.TimeMs * ms})
	}
	if in.converted {
		return nil, errors.New("seed: tracking needs an input in PP time; give this horizon as a file")
	}
	whole := *in
	whole.Axis = in.Volumes[0].File.Axis
	whole.Window = model.Span{To: whole.Axis.N}
	reader, block := whole.feed().newReader(), new(algos.Block)
	t, err := background.Track(ctx, in.Survey, whole.Axis, func(dst []float32, bin int) error {
		if err := reader.read(ctx, block, []int{bin}); err != nil {
			return err
		}
		trace, _ := stacked(block, in.Stacks[0], 0)
		model.Traces{Samples: len(dst), Data: dst}.Set(0, trace)
		return nil
	}, seeds)
	if err != nil {
		return nil, err
	}
	at := func(p model.HorizonPick) string { return fmt.Sprintf("%s, %.0f ms", in.Survey.Name(p.Bin), p.Time/ms) }
	name = text.Quote(name)
	h.notef("horizon %s: tracked from %s, over %.0f%% of the survey", name, at(t.Picks[0]), 100*t.Share)
	const longLeap = 5 // bins
	if t.Share < 0.5 {
		h.warnf("horizon %s was lost over more than half of the survey, where it is only a smooth guess: seed a stronger event, or add more_seeds", name)
	} else if t.LeapBins >= longLeap {
		h.warnf("horizon %s was lost for %d bins and taken up again at %s: check that this is the same event, and if not add more_seeds", name, t.LeapBins, at(t.Leap))
	}
	if t.Throw > 0 {
		h.warnf("horizon %s jumps by %.0f ms at %s, as at a fault: check that this is the same event, and if not add more_seeds", name, t.Throw/ms, at(t.Fault))
	}
	return t.Picks, nil
}

// noteFile adds the notes made in reading a file.
func (f *Findings) noteFile(path sessions.Path, notes []string) {
	for _, note := range notes {
		f.notef("%s: %s", filepath.Base(string(path)), note)
	}
}
