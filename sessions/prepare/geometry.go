package prepare

import "context"

// Geometry is each channel's angles, and each stack's way to PP time.
type Geometry struct {
	Findings
	Angles [][][]float64 // by channel, as algos.Channel.Angles

	feed feed // registered and aligned, but not scaled
}

// Geometry finds the angles and registers the stacks.
func (p *Project) Geometry(ctx context.Context) (*Geometry, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	return remember(ctx, p, "geometry", keyOf(in.key), func() (*Geometry, error) {
		return &Geometry{Angles: make([][][]float64, len(in.Channels)), feed: in.feed().timed(make([]timing, len(in.Stacks)))}, nil
	})
}
