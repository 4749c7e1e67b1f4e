package prepare

import (
	"context"

	"invertty/algos"
	"invertty/model"
)

// Stages is every stage that comes before the method.
type Stages struct {
	Inputs     *Inputs
	Wells      *Wells
	Ties       *Ties
	Horizons   *Horizons
	Background *Background
	Geometry   *Geometry
	Wavelets   *Wavelets
}

func (p *Project) stages(ctx context.Context) (s Stages, err error) {
	if s.Inputs, err = p.Inputs(ctx); err != nil {
		return s, err
	}
	if s.Wells, err = p.Wells(ctx); err != nil {
		return s, err
	}
	if s.Ties, err = p.Ties(ctx); err != nil {
		return s, err
	}
	if s.Horizons, err = p.Horizons(ctx); err != nil {
		return s, err
	}
	if s.Background, err = p.Background(ctx); err != nil {
		return s, err
	}
	if s.Geometry, err = p.Geometry(ctx); err != nil {
		return s, err
	}
	s.Wavelets, err = p.Wavelets(ctx)
	return s, err
}

func (s Stages) all() []stage {
	return []stage{s.Inputs, s.Wells, s.Ties, s.Horizons, s.Background, s.Geometry, s.Wavelets}
}

// A posed is the stages, gathered as a method takes them.
type posed struct {
	Findings
	Stages
	problem    *algos.Problem
	properties int // in a block's background: 1 post-stack, 3 pre-stack
}

func (p *Project) pose(ctx context.Context) (*posed, error) {
	stages, err := p.stages(ctx)
	if err != nil {
		return nil, err
	}
	var keys []string
	for _, s := range stages.all() {
		keys = append(keys, s.findings().key)
	}
	angled := p.session.UsesAngles()
	return remember(ctx, p, "problem", keyOf(keys, angled), func() (*posed, error) {
		ps := &posed{Stages: stages, properties: 1}
		if angled {
			ps.properties = 3
		}
		for _, s := range stages.all() {
			ps.include(s.findings())
		}
		return ps, ps.gather(ctx)
	})
}

func (ps *posed) gather(ctx context.Context) (err error) {
	in, bg := ps.Inputs, ps.Background
	ps.problem = &algos.Problem{
		Axis: in.Axis, Window: in.Window, Grid: in.Grid, Channels: ps.channels(),
		HasBackground: bg.newFiller != nil, Given: bg.Given, HighCut: bg.HighCut, FromWells: bg.distances != nil,
		Contrasts: bg.contrasts,
	}
	if ps.problem.Patches, err = ps.Wavelets.feed.readPatches(ctx); err != nil {
		return err
	}
	fill := ps.newBackdrop()
	for i, patch := range ps.problem.Patches {
		if err := fill(ctx, patch); err != nil {
			return err
		}
		ps.addHorizons(patch, in.patches[i])
	}
	for _, well := range ps.Ties.Wells {
		if well.Blind || well.Tied.Len() == 0 {
			continue
		}
		block, err := ps.alongWell(ctx, well.course, fill)
		if err != nil {
			return err
		}
		ps.problem.Wells = append(ps.problem.Wells, algos.Well{Name: well.Name, Logs: well.Logs, Tied: well.Tied, Block: block})
	}
	return nil
}

func (ps *posed) channels() []algos.Channel {
	channels := make([]algos.Channel, len(ps.Inputs.Channels))
	for c, channel := range ps.Inputs.Channels {
		w := ps.Wavelets.Stacks[channel.Stack]
		channels[c] = algos.Channel{Name: channel.Name, Mode: ps.Inputs.Stacks[channel.Stack].Mode, Wavelet: w.Wavelet, Varying: w.Varying}
		if ps.properties > 1 {
			channels[c].Angles = ps.Geometry.Angles[c]
		}
	}
	return channels
}

// A backdrop gives a block its background. It has a workspace of its own.
type backdrop func(context.Context, *algos.Block) error

func (ps *posed) newBackdrop() backdrop {
	bg := ps.Background
	if bg.newFiller == nil {
		return func(context.Context, *algos.Block) error { return nil }
	}
	fill := bg.newFiller()
	return func(ctx context.Context, b *algos.Block) error {
		for p := range ps.properties {
			b.Background[p].Resize(len(b.Bins), ps.Inputs.Axis.N)
		}
		if bg.distances != nil {
			b.WellDistance = resize(b.WellDistance, len(b.Bins))
			bg.distances(b.WellDistance, b.Bins)
		}
		return fill(ctx, b.Background[:ps.properties], b.Bins)
	}
}

func (ps *posed) addHorizons(b *algos.Block, bins []int) {
	b.Horizons = resize(b.Horizons, len(ps.Horizons.All))
	for h, horizon := range ps.Horizons.All {
		b.Horizons[h] = resize(b.Horizons[h], len(bins))
		for slot, bin := range bins {
			b.Horizons[h][slot] = horizon.Times[bin]
		}
	}
}

// alongWell returns the data and the background along a course, as one trace.
func (ps *posed) alongWell(ctx context.Context, c course, fill backdrop) (*algos.Block, error) {
	along, err := ps.Wavelets.feed.readAlong(ctx, c)
	if err != nil {
		return nil, err
	}
	visited := &algos.Block{Bins: ps.Inputs.named(c.bins())}
	if err := fill(ctx, visited); err != nil {
		return nil, err
	}
	for p, traces := range visited.Background {
		if traces.Len() > 0 {
			along.Background[p] = c.follow(traces)
		}
	}
	ps.addHorizons(along, c[len(c)/2:][:1])
	if visited.WellDistance != nil {
		along.WellDistance = []float32{0}
	}
	return along, nil
}

// named returns the line numbers of bins.
func (in *Inputs) named(bins []int) []model.Bin {
	names := make([]model.Bin, len(bins))
	for i, bin := range bins {
		names[i] = in.Survey.Bins[bin]
	}
	return names
}
