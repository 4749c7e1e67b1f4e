package prestack

import (
	"context"
	"fmt"
	"slices"

	"invertty/algos"
)

// A borrowed is a post-stack method at work inside a pre-stack one. The values
// that it works out are kept among the outer method's, under a prefix, so that
// a saved session replays them.
type borrowed struct {
	method *algos.Method
	prefix string
	role   string // what it is used for, as in "integrating Zs"
}

// params returns the parameters that the method would work out.
func (b borrowed) params() (params []algos.Param) {
	for _, p := range b.method.Params {
		if p.Default == nil {
			p.Name, p.Help, p.Advanced = b.prefix+p.Name, fmt.Sprintf("in %s: %s", b.role, p.Help), true
			params = append(params, p)
		}
	}
	return params
}

func (b borrowed) values(outer algos.Values) algos.Values {
	v := algos.Values{}
	for _, p := range b.method.Params {
		if value, ok := outer[b.prefix+p.Name]; ok && p.Default == nil {
			v[p.Name] = value
		}
	}
	return b.method.Defaults(v)
}

func (b borrowed) tune(ctx context.Context, p *algos.Problem, outer algos.Values) ([]string, error) {
	v := b.values(outer)
	notes, err := b.method.Tune(ctx, p, v)
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", b.role, err)
	}
	for _, param := range b.method.Params {
		if value, ok := v[param.Name]; ok && param.Default == nil {
			outer.Settle(b.prefix+param.Name, value)
		}
	}
	notes = slices.Clone(notes)
	for i, note := range notes {
		notes[i] = fmt.Sprintf("In %s: %s", b.role, note)
	}
	return notes, nil
}

func (b borrowed) plan(ctx context.Context, p *algos.Problem, outer algos.Values) (algos.Plan, error) {
	plan, err := b.method.Plan(ctx, p, b.values(outer))
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", b.role, err)
	}
	return plan, nil
}
