package prepare

import (
	"context"

	"invertty/model"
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
	return remember(ctx, p, "horizons", keyOf(in.key), func() (*Horizons, error) { return &Horizons{}, nil })
}
