package prepare

import (
	"context"

	"invertty/model"
)

// Background is the low-frequency model.
type Background struct {
	Findings
	Given   [3]bool // as in algos.Problem
	HighCut float64 // as in algos.Problem

	// newFiller returns a filler with a workspace of its own. It is nil when
	// there is no background.
	newFiller func() backgroundFiller
	// distances stores the metres from each bin to the nearest well. It is nil
	// unless the background comes from the wells.
	distances func(dst []float32, bins []model.Bin)
}

// A backgroundFiller stores ln Zp, and ln Zs and ln ρ if dst has room for them,
// on Inputs.Axis. Each of dst already has a trace for each bin.
type backgroundFiller func(ctx context.Context, dst []model.Traces, bins []model.Bin) error

// Background builds the low-frequency model.
func (p *Project) Background(ctx context.Context) (*Background, error) {
	ties, err := p.Ties(ctx)
	if err != nil {
		return nil, err
	}
	return remember(ctx, p, "background", keyOf(ties.key), func() (*Background, error) { return &Background{}, nil })
}
