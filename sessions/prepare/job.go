package prepare

import (
	"context"
	"errors"
	"fmt"

	"invertty/algos"
	"invertty/sessions"
)

// A Job is a session made ready to invert. Its Findings are those of every
// stage. It is safe for concurrent use.
type Job struct {
	Findings
	Stages
	Method *algos.Method
	Values algos.Values // every parameter, set or worked out

	posed  *posed
	plan   algos.Plan
	blocks blocks
}

// Job prepares all that the session needs.
func (p *Project) Job(ctx context.Context) (*Job, error) {
	if err := p.session.Validate(); err != nil {
		return nil, err
	}
	method, err := p.session.ChosenMethod()
	if err != nil {
		return nil, err
	}
	ps, err := p.pose(ctx)
	if err != nil {
		return nil, err
	}
	values := method.Defaults(p.session.Method.Values)
	return remember(ctx, p, "job", keyOf(ps.key, method.Name, values), func() (*Job, error) {
		j := &Job{Stages: ps.Stages, Method: method, Values: values, posed: ps}
		j.include(&ps.Findings)
		if err := j.makePlan(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", method.Name, err)
		}
		j.blocks = j.cutBlocks()
		j.settle(func(s *sessions.Session) { s.Method = sessions.Method{Name: method.Name, Values: values} })
		return j, nil
	})
}

func (j *Job) makePlan(ctx context.Context) (err error) {
	problem := j.posed.problem
	switch {
	case j.Method.Needs.Wells && len(problem.Wells) == 0:
		return j.Ties.explain(errors.New("this method needs a well that is tied within the window and is not blind"))
	case j.Method.Needs.Background && !problem.HasBackground:
		return fmt.Errorf("this method needs a background: add a well, or set background.kind to volumes, constant or velocities; one-step and whitening need none")
	case j.Method.Needs.Horizon && len(j.Horizons.All) == 0:
		return fmt.Errorf("this method needs a horizon: add one to horizons")
	case !problem.HasBackground:
		j.warnf("there is no background, so impedance is relative: it varies about 1, and has no trend")
	}
	if j.Method.Tune != nil {
		notes, err := j.Method.Tune(ctx, problem, j.Values)
		if err != nil {
			return err
		}
		j.Notes = appendNew(j.Notes, notes...)
	}
	if j.plan, err = j.Method.Plan(ctx, problem, j.Values); err != nil {
		return err
	}
	j.Warnings = appendNew(j.Warnings, j.plan.Warnings()...)
	return nil
}

// Settled returns the project's session with every worked-out value filled in.
func (p *Project) Settled(ctx context.Context) (*sessions.Session, error) {
	j, err := p.Job(ctx)
	if err != nil {
		return nil, err
	}
	settled := j.Fill(p.session)
	settled.Version = sessions.Version
	if len(settled.Outputs) == 0 {
		settled.Outputs = j.defaultOutputs()
	}
	return settled, settled.MarkWorkedOut(p.session)
}

// Outputs returns the volumes that the session asks for, or the default ones.
func (p *Project) Outputs(ctx context.Context) ([]Output, error) {
	j, err := p.Job(ctx)
	if err != nil {
		return nil, err
	}
	if len(p.session.Outputs) == 0 {
		return j.Named(j.defaultOutputs()...), nil
	}
	if err := p.session.CheckOutputs(j.OutputNames()); err != nil {
		return nil, err
	}
	return j.Named(p.session.Outputs...), nil
}
