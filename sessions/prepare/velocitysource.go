package prepare

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"invertty/algos/background"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// A velocitySource is the session's picks or velocity volume, as interval
// velocities on the survey. It is a stage of its own because it is slow, and
// depends on neither the wells nor the cut-offs.
type velocitySource struct {
	Findings
	in    *Inputs
	field *background.Field
	fits  []background.Fit
}

func (p *Project) velocitySource(ctx context.Context, in *Inputs) (*velocitySource, error) {
	picks, volume := p.session.Background.Picks, p.session.Background.Volume
	if (picks.Path == "") == (volume.Path == "") {
		return nil, errors.New(`background: kind "velocities" needs either picks or a volume`)
	}
	return remember(ctx, p, "velocities", keyOf(in.key, picks, volume, p.stamp(picks.Path, volume.Path)), func() (*velocitySource, error) {
		s := &velocitySource{in: in}
		if picks.Path != "" {
			if err := s.fitPicks(ctx, p, picks); err != nil {
				return nil, fmt.Errorf("background.picks: %w", err)
			}
		} else if err := s.readVolume(ctx, p, volume); err != nil {
			return nil, fmt.Errorf("background.volume: %w", err)
		}
		return s, nil
	})
}

// fitPicks fits the stacking velocities at each place, on all processors.
func (s *velocitySource) fitPicks(ctx context.Context, p *Project, picks sessions.Table) error {
	t, err := p.readTable(picks, table.Options{})
	if err != nil {
		return err
	}
	functions, notes, err := t.Velocities()
	if err != nil {
		return err
	}
	s.noteFile(picks.Path, notes)
	s.fits = make([]background.Fit, len(functions))
	warnings, faults := make([][]string, len(functions)), make([]error, len(functions))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range functions {
		if !f.HasBin && !f.HasPoint { // one function for the whole survey
			f.Place = placeOf(s.in.Survey, 0)
		}
		group.Go(func() error {
			if ctx.Err() == nil {
				s.fits[i], warnings[i], faults[i] = background.FitPicks(f)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	name := filepath.Base(string(picks.Path))
	var profiles []background.Profile
	var impossible []string
	for i, f := range functions {
		if faults[i] != nil {
			return fmt.Errorf("%s%s: %w", name, placeName(f.Place), faults[i])
		}
		for _, warning := range warnings[i] {
			impossible = append(impossible, name+placeName(f.Place)+": "+warning)
		}
		profiles = append(profiles, s.fits[i].Profile)
	}
	s.notef("background: interval velocities fitted to the picks at %d places in %s, each the median of 100 trials", len(profiles), name)
	return s.spread(name, profiles, impossible)
}

// spread interpolates a file's profiles over the survey, and passes on the first
// of the warnings about them.
func (s *velocitySource) spread(name string, profiles []background.Profile, impossible []string) (err error) {
	const most = 5
	s.Warnings = appendNew(s.Warnings, impossible[:min(most, len(impossible))]...)
	if len(impossible) > most {
		s.warnf("%s has %d more impossible interval velocities", name, len(impossible)-most)
	}
	if s.field, err = background.NewField(s.in.Survey, profiles); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	var deepest float64
	for _, p := range profiles {
		deepest = max(deepest, p.Axis.End())
	}
	if end := s.in.Axis.At(s.in.Window.To - 1); deepest < end-margin {
		s.warnf("the velocities of %s end at %.0f ms; the last is held from there to %.0f ms", name, deepest/ms, end/ms)
	}
	return nil
}

// placeName returns a place as the end of a phrase, such as ", CDP 73".
func placeName(p model.Place) string {
	switch {
	case p.HasBin:
		return ", " + (&model.Survey{ByCDP: p.Bin.Inline == 0}).Name(p.Bin)
	case p.HasPoint:
		return fmt.Sprintf(", X %.0f, Y %.0f", p.Point.X, p.Point.Y)
	}
	return ""
}
