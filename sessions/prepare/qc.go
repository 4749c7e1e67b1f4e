package prepare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"
)

// QC is the figures by which a result is judged.
type QC struct {
	// Wells checks the result itself, at each well.
	Wells []WellCheck `json:"wells"`
	// Blind checks, at each well that was used, the result made without it.
	Blind []WellCheck `json:"blind,omitempty"`
	Fit   []StackFit  `json:"fit,omitempty"`

	// The job's notes and warnings, and those that the figures raise.
	Notes    []string `json:"-"`
	Warnings []string `json:"-"`
}

// QC checks the result at the wells and on a sample of the survey. With blind
// it also leaves out each well in turn, which prepares the session once more
// for each.
func (p *Project) QC(ctx context.Context, blind bool) (*QC, error) {
	j, err := p.Job(ctx)
	if err != nil {
		return nil, err
	}
	qc := &QC{Notes: slices.Clone(j.Notes), Warnings: slices.Clone(j.Warnings)}
	var both errgroup.Group
	both.Go(func() (err error) {
		qc.Wells, err = j.CheckWells(ctx, true)
		return err
	})
	both.Go(func() error { return j.checkSample(ctx, qc) })
	if err := both.Wait(); err != nil {
		return nil, err
	}
	if blind {
		if err := p.checkBlind(ctx, j, qc); err != nil {
			return nil, err
		}
	}
	j.checkBands(qc)
	for _, check := range slices.Concat(qc.Wells, qc.Blind) {
		qc.warnOfError(check)
	}
	return qc, nil
}

func (qc *QC) warnf(format string, args ...any) {
	qc.Warnings = appendNew(qc.Warnings, fmt.Sprintf(format, args...))
}

// checkBlind leaves each well out of all that it feeds, and checks there.
func (p *Project) checkBlind(ctx context.Context, j *Job, qc *QC) error {
	if used := j.posed.problem.Wells; len(used) == 1 && j.posed.problem.FromWells {
		qc.Notes = append(qc.Notes, fmt.Sprintf("no blind test at %s: the background has no other well to come from", used[0].Name))
		return nil
	}
	given, err := p.session.AsGiven()
	if err != nil {
		return err
	}
	// The trials would push the session's own stages out of its cache.
	cache := p.cache.fork()
	progress := p.progress("blind tests")
	for k, seen := range qc.Wells {
		if seen.Well.Blind {
			continue
		}
		progress(k, len(qc.Wells))
		s := given.Clone()
		s.Wells[seen.Well.Index].Blind = true
		check, err := New(s, cache).checkAt(ctx, seen.Well.Index)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			qc.Notes = append(qc.Notes, fmt.Sprintf("no blind test at %s: without it, %v", seen.Name, err))
		default:
			qc.Blind = append(qc.Blind, check)
		}
	}
	progress(len(qc.Wells), len(qc.Wells))
	return nil
}

// checkAt checks the result at one of the session's wells.
func (p *Project) checkAt(ctx context.Context, index int) (WellCheck, error) {
	j, err := p.Job(ctx)
	if err != nil {
		return WellCheck{}, err
	}
	w := slices.IndexFunc(j.Ties.Wells, func(well *TiedWell) bool { return well.Index == index })
	if w < 0 || j.compared(j.Ties.Wells[w]).Len() < leastSamples {
		return WellCheck{}, errors.New("its logs do not tie within the window")
	}
	return j.checkWell(ctx, w, true)
}

// warnOfError warns where inverting took a property further from its log.
func (qc *QC) warnOfError(check WellCheck) {
	const clearly = 1.05
	for _, p := range check.Properties {
		if p.Error != nil && *p.Error > clearly**p.BackgroundError {
			qc.warnf("%s at %s (%s) is further from the log than the background is: error %.3f against %.3f",
				p.Name, check.Name, check.Kind, *p.Error, *p.BackgroundError)
		}
	}
}
