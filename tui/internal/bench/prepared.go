package bench

import (
	"context"

	"invertty/sessions"
	"invertty/sessions/prepare"
)

// Prepared is as much of the session as could be prepared.
type Prepared struct {
	// A stage is nil if it, or one that it needs, failed.
	prepare.Stages
	Job *prepare.Job
	// Err is why there is no Job.
	Err error
	// Filled is the session with the values that the stages worked out.
	Filled          *sessions.Session
	Notes, Warnings []string
}

// Prepared returns the latest preparation of the whole session. Before the
// first has finished, its Value has no stages and nothing filled in.
func (b *Bench) Prepared() State[*Prepared] {
	state := b.prepared.Get(b, struct{}{}, func(ctx context.Context, p *prepare.Project) (*Prepared, error) {
		return prepareAll(ctx, p), nil
	})
	if !state.Has {
		state.Value = &Prepared{Filled: b.Session, Err: state.Err}
	}
	return state
}

func prepareAll(ctx context.Context, p *prepare.Project) *Prepared {
	r := &Prepared{Filled: p.Session()}
	if r.Job, r.Err = p.Job(ctx); r.Err == nil {
		r.Stages = r.Job.Stages
		r.include(&r.Job.Findings)
		if settled, err := p.Settled(ctx); err == nil {
			r.Filled = settled
		}
		return r
	}
	// The first failure is in Err. The stages that do not depend on it still
	// have values and notes to show.
	r.Job = nil
	if in, err := p.Inputs(ctx); err == nil {
		r.Inputs = in
		r.include(&in.Findings)
	} else {
		return r
	}
	if wells, err := p.Wells(ctx); err == nil {
		r.Wells = wells
		r.include(&wells.Findings)
	}
	if ties, err := p.Ties(ctx); err == nil {
		r.Ties = ties
		r.include(&ties.Findings)
	}
	if horizons, err := p.Horizons(ctx); err == nil {
		r.Horizons = horizons
		r.include(&horizons.Findings)
	}
	if background, err := p.Background(ctx); err == nil {
		r.Background = background
		r.include(&background.Findings)
	}
	if geometry, err := p.Geometry(ctx); err == nil {
		r.Geometry = geometry
		r.include(&geometry.Findings)
	}
	if wavelets, err := p.Wavelets(ctx); err == nil {
		r.Wavelets = wavelets
		r.include(&wavelets.Findings)
	}
	return r
}

func (r *Prepared) include(f *prepare.Findings) {
	r.Filled = f.Fill(r.Filled)
	r.Notes, r.Warnings = append(r.Notes, f.Notes...), append(r.Warnings, f.Warnings...)
}

// values remembers a session's keys, because finding one is slow and forms ask
// on every frame.
type values struct {
	session *sessions.Session
	found   map[string]string
}

func (v *values) get(s *sessions.Session, key string) string {
	if v.session != s {
		v.session, v.found = s, map[string]string{}
	}
	if _, ok := v.found[key]; !ok {
		v.found[key], _ = s.Get(key)
	}
	return v.found[key]
}

// Value returns a key's value as it would be typed, and whether it was worked
// out. It is empty where the key is neither set nor worked out.
func (b *Bench) Value(key string) (value string, workedOut bool) {
	if value := b.given.get(b.Session, key); value != "" {
		return value, b.Session.IsWorkedOut(key)
	}
	return b.filled.get(b.Prepared().Value.Filled, key), true
}
