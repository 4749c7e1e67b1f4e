package prepare

import "context"

// Wells is the session's wells, read and put in time, but not yet tied.
type Wells struct {
	Findings
}

// Wells reads the wells.
func (p *Project) Wells(ctx context.Context) (*Wells, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	return remember(ctx, p, "wells", keyOf(in.key), func() (*Wells, error) { return &Wells{}, nil })
}
