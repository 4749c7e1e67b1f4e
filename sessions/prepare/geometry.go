package prepare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/algos/avo"
	"invertty/model"
	"invertty/sessions"
)

// Geometry is each channel's angles, and each stack's way to PP time.
type Geometry struct {
	Findings
	Angles [][][]float64 // by channel, as algos.Channel.Angles
	// Vp and Gamma, which is Vs/Vp, are the survey's smooth model on Inputs.Axis.
	Vp, Gamma []float64
	// Stretch is, by stack, its own time over PP time within the window.
	Stretch []float64
	// Lags is, by stack, how it differs from the reference stack once it has
	// been registered and shifted.
	Lags []StackLag

	feed feed // registered, aligned and muted, but not scaled
}

// Geometry finds the angles and registers the stacks.
func (p *Project) Geometry(ctx context.Context) (*Geometry, error) {
	b := &geometryBuilder{project: p}
	var err error
	if b.in, err = p.Inputs(ctx); err != nil {
		return nil, err
	}
	if b.wells, err = p.Wells(ctx); err != nil {
		return nil, err
	}
	if b.ties, err = p.Ties(ctx); err != nil {
		return nil, err
	}
	if b.horizons, err = p.Horizons(ctx); err != nil {
		return nil, err
	}
	if b.background, err = p.Background(ctx); err != nil {
		return nil, err
	}
	s := p.session
	read := []any{b.in.key, b.ties.key, b.horizons.key, b.background.key, s.UsesAngles(),
		s.Prestack.MaxAngleDeg, s.Prestack.Align, s.Prestack.Velocities, p.stamp(s.Prestack.Velocities.Path)}
	for _, stack := range b.in.Stacks {
		r := s.Seismic[stack.Input].Registration
		if read = append(read, r, stack.calibration(s).ShiftMs); r != nil {
			read = append(read, p.stamp(r.Picks.Path))
			for _, pair := range r.Horizons {
				read = append(read, p.stamp(pair.Path.Path))
			}
		}
	}
	return remember(ctx, p, "geometry", keyOf(read), func() (*Geometry, error) {
		b.Geometry = new(Geometry)
		return b.Geometry, b.build(ctx)
	})
}

// A geometryBuilder holds what the geometry is made from.
type geometryBuilder struct {
	*Geometry
	project    *Project
	in         *Inputs
	wells      *Wells
	ties       *Ties
	horizons   *Horizons
	background *Background

	column *rayColumn
	maps   []timeMap // by input; nil for one in PP time
}

func (b *geometryBuilder) build(ctx context.Context) (err error) {
	if b.column, err = b.newRayColumn(ctx); err != nil {
		return err
	}
	if err := b.register(ctx); err != nil {
		return err
	}
	b.Vp, b.Gamma = b.column.on(b.in.Axis)
	if err := b.findAngles(); err != nil {
		return err
	}
	return b.align(ctx)
}

const (
	// The default mutes, in degrees. Gathers stop where linear coefficients do.
	// A stack's traces were muted before they were stacked, so its rays are
	// dropped only where no processor would have kept them.
	gatherMute, stackMute = 45.0, 60.0
	// raysInStack is the most rays that stand for a range of angles or offsets.
	raysInStack = 8
)

// findAngles sets the angles, and mutes the feed where a channel has none.
func (b *geometryBuilder) findAngles() error {
	in := b.in
	b.Angles, b.feed = make([][][]float64, len(in.Channels)), in.feed()
	if !b.project.session.UsesAngles() {
		return nil
	}
	if slices.ContainsFunc(in.Channels, func(c Channel) bool { return c.ByOffset }) {
		if b.column.sources == nil {
			return errors.New("offsets need velocities to become angles: add a well or a background, or set prestack.velocities to a file of stacking velocities")
		}
		b.column.explain(&b.Findings)
	}
	mute := b.mute()
	var reach []model.Span
	for _, stack := range in.Stacks {
		b.traceStack(stack, mute)
		for c := stack.Channels.From; c < stack.Channels.To; c++ {
			reach = append(reach, unmutedSamples(b.Angles[c]))
		}
		b.describeAngles(stack, reach[stack.Channels.From:], mute)
	}
	if !slices.ContainsFunc(reach, func(s model.Span) bool { return s.Intersect(in.Window).Len() > 0 }) {
		return fmt.Errorf("prestack.max_angle_deg: every trace is past %g° throughout the window; raise it, or check the offsets and their unit", mute)
	}
	b.feed = b.feed.muted(reach)
	return nil
}

// mute settles the widest angle, in degrees, if any input can be muted.
func (b *geometryBuilder) mute() float64 {
	s := b.project.session
	mute := stackMute
	switch {
	case s.Prestack.MaxAngleDeg != nil:
		return *s.Prestack.MaxAngleDeg
	case slices.ContainsFunc(s.Seismic, func(input sessions.Seismic) bool { return input.Gather != "" }):
		mute = gatherMute
	case !slices.ContainsFunc(b.in.Stacks, func(stack Stack) bool { return stack.ByOffset }):
		return mute
	}
	b.settle(func(s *sessions.Session) { sessions.Settle(&s.Prestack.MaxAngleDeg, mute) })
	return mute
}

// traceStack finds the angles of a stack's channels.
func (b *geometryBuilder) traceStack(stack Stack, mute float64) {
	channels := b.in.Channels[stack.Channels.From:stack.Channels.To]
	var rays []float64 // the offset or the angle of each
	for _, channel := range channels {
		rays = append(rays, channel.rays()...)
	}
	var angles [][]float64
	if stack.ByOffset {
		angles = b.column.angles(stack.Mode, b.in.Axis, rays, mute*degree)
	} else {
		for _, degrees := range rays {
			if degrees > mute && channels[0].offsets != nil {
				degrees = math.NaN()
			}
			angles = append(angles, slices.Repeat([]float64{degrees * degree}, b.in.Axis.N))
		}
	}
	for k, channel := range channels {
		count := len(channel.rays())
		b.Angles[stack.Channels.From+k], angles = angles[:count], angles[count:]
	}
}

// rays returns the middles of equal parts of a spread, each up to 2° or 50 m wide.
func (s Spread) rays() []float64 {
	width := 2.0
	if s.ByOffset {
		width = 50
	}
	rays := make([]float64, int(max(1, min(raysInStack, math.Ceil((s.To-s.From)/width)))))
	for k := range rays {
		rays[k] = s.From + (s.To-s.From)*(float64(k)+0.5)/float64(len(rays))
	}
	return rays
}

// unmutedSamples returns the samples from the first to the last that has a ray.
func unmutedSamples(rays [][]float64) (span model.Span) {
	for j := range rays[0] {
		if slices.ContainsFunc(rays, func(ray []float64) bool { return !math.IsNaN(ray[j]) }) {
			if span.Len() == 0 {
				span.From = j
			}
			span.To = j + 1
		}
	}
	return span
}

func (b *geometryBuilder) describeAngles(stack Stack, reach []model.Span, mute float64) {
	j := (b.in.Window.From + b.in.Window.To) / 2
	var live []float64
	muted := 0
	for k, rays := range b.Angles[stack.Channels.From:stack.Channels.To] {
		if reach[k].Intersect(b.in.Window).Len() == 0 {
			muted++
		}
		for _, ray := range rays {
			if !math.IsNaN(ray[j]) {
				live = append(live, ray[j]/degree)
			}
		}
	}
	if muted == stack.Channels.Len() {
		b.warnf("%s is past the mute of %g° throughout the window, and has no weight", stack.Name, mute)
	} else if muted > 0 {
		b.notef("%s: its %d widest traces are past the mute of %g° throughout the window", stack.Name, muted, mute)
	}
	if stack.ByOffset && live != nil {
		b.notef("%s: at %.0f ms its rays run from %.0f to %.0f°", stack.Name, b.in.Axis.At(j)/ms, slices.Min(live), slices.Max(live))
	}
}

// Inputs returns each channel as a weighted stack sees it at a sample of
// Inputs.Axis, in the survey's smooth model. A muted channel has a row of 0.
func (g *Geometry) Inputs(sample int) []avo.Input {
	in := g.feed.in
	inputs := make([]avo.Input, len(in.Channels))
	for c, channel := range in.Channels {
		angles := make([]float64, max(1, len(g.Angles[c])))
		for k, ray := range g.Angles[c] {
			angles[k] = ray[sample]
		}
		mode := in.Stacks[channel.Stack].Mode
		inputs[c] = avo.Input{Mode: mode, Row: avo.StackRow(mode, angles, g.Gamma[sample])}
	}
	return inputs
}

// Read returns a stack at some of the survey's bins, on Inputs.Axis: in PP time
// and in normal polarity, but not scaled. A bin of -1 is a hole.
func (g *Geometry) Read(ctx context.Context, stack int, bins []int) (model.Traces, error) {
	in := g.feed.in
	traces := model.NewTraces(len(bins), in.Axis.N)
	block, err := g.feed.read(ctx, slices.DeleteFunc(slices.Clone(bins), func(bin int) bool { return bin < 0 }))
	if err != nil {
		return traces, err
	}
	slot := 0
	for i, bin := range bins {
		if bin >= 0 {
			trace, _ := stacked(block, in.Stacks[stack], slot)
			traces.Set(i, trace)
			slot++
		}
	}
	return traces, nil
}
