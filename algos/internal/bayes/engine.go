package bayes

import (
	"context"
	"math/rand/v2"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
)

// A batch is up to kernel.Lanes traces of one group.
type batch struct {
	block *algos.Block
	*pattern
	traces []int // increasing
}

// unknowns holds each component of u, or each property, for a block's traces.
type unknowns [3]model.Traces

func (u *unknowns) resize(components, traces, samples int) {
	for j := range components {
		u[j].Resize(traces, samples)
	}
}

// A fit is one solution that is wanted: the matrix that is added to Gᵀ N⁻¹ G,
// and where to put the unknowns.
type fit struct {
	penalty *band
	into    *unknowns
}

// An engine works on batches in lanes, in single or double precision.
type engine interface {
	// fit inverts the data less the synthetic of the background.
	fit(ctx context.Context, b batch, background *unknowns, fits []fit) error
	// solve replaces u by (Gᵀ N⁻¹ G + penalty)⁻¹ u.
	solve(b batch, penalty *band, u *unknowns) error
	// draw sets u to random vectors whose covariance is that same inverse.
	// normals returns the standard normal numbers of a trace.
	draw(b batch, penalty *band, u *unknowns, normals func(trace int) *rand.Rand) error
	// synthesize models each channel from the logarithms of the properties.
	synthesize(dst []model.Traces, b batch, ln *unknowns)
}

// A store holds the operators and factors that a plan's workers share.
type store[F kernel.Float] struct {
	plan      *plan
	operators cache[class, *operator[F]]
	factors   cache[factorKey, *factor[F]]
}

type factorKey struct {
	pattern string
	penalty *band
}

// engines returns a maker of engines that share one store.
func engines[F kernel.Float](p *plan, bytesEach int) func() engine {
	s := &store[F]{plan: p}
	s.operators.limit, s.factors.limit = p.cacheLimits(bytesEach)
	return func() engine {
		n := p.problem.Axis.N
		rows := func(count int) []kernel.Row[F] { return make([]kernel.Row[F], count) }
		return &lanes[F]{
			store: s, rhs: rows(n * p.terms), properties: rows(n * p.properties()),
			data: rows(n), reflectivity: rows(n),
		}
	}
}

func (s *store[F]) operator(c class) *operator[F] {
	op, _ := s.operators.get(c, func() (*operator[F], error) { return newOperator[F](s.plan.system(c)), nil })
	return op
}

func (s *store[F]) factor(p *pattern, penalty *band) (*factor[F], error) {
	return s.factors.get(factorKey{p.key, penalty}, func() (*factor[F], error) {
		return newFactor[F](s.operator(p.class).system, p, penalty)
	})
}

// lanes is an engine with its workspace.
type lanes[F kernel.Float] struct {
	*store[F]
	rhs, properties, data, reflectivity []kernel.Row[F]

	spare, fringe []kernel.Row[F]
	staging       model.Traces
	minor         minor
	chosen        []int
	values        []float64
	gradients     gradients[F]
}

// resized returns s with length n. It keeps all that s has ever held.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		// A larger block often follows, and room that is never touched costs nothing.
		s = append(make([]T, 0, n+n/3), s[:cap(s)]...)
	}
	return s[:n]
}

// run returns the samples of a batch's traces if they lie back to back.
func (b batch) run(t model.Traces) ([]float32, bool) {
	first, count := b.traces[0], len(b.traces)
	return t.Data[first*t.Samples:][:count*t.Samples], b.traces[count-1] == first+count-1
}

// load interleaves the batch's traces of each series in dst.
func (l *lanes[F]) load(dst []kernel.Row[F], b batch, series ...model.Traces) {
	for j, t := range series {
		samples, whole := b.run(t)
		if !whole {
			l.staging.Resize(len(b.traces), t.Samples)
			for lane, trace := range b.traces {
				copy(l.staging.Trace(lane), t.Trace(trace))
			}
			samples = l.staging.Data
		}
		kernel.ToLanes(dst[j:], len(series), samples, t.Samples)
	}
}

// unload undoes load.
func (l *lanes[F]) unload(src []kernel.Row[F], b batch, series ...model.Traces) {
	for j, t := range series {
		if samples, whole := b.run(t); whole {
			kernel.FromLanes(samples, t.Samples, src[j:], len(series))
			continue
		}
		l.staging.Resize(len(b.traces), t.Samples)
		kernel.FromLanes(l.staging.Data, t.Samples, src[j:], len(series))
		for lane, trace := range b.traces {
			copy(t.Trace(trace), l.staging.Trace(lane))
		}
	}
}

// mute clears the samples of data that a channel does not have.
func (l *lanes[F]) mute(b batch, channel int) {
	erase := func(lane, from, to int) {
		for i := from; i < to; i++ {
			l.data[i][lane] = 0
		}
	}
	for lane, trace := range b.traces {
		live := l.plan.live(b.block, channel, trace)
		erase(lane, 0, live.From)
		erase(lane, live.To, len(l.data))
	}
	// Traces with gaps share a pattern only when their gaps are the same.
	for parts := b.live[channel]; len(parts) > 1; parts = parts[1:] {
		clear(l.data[parts[0].To:parts[1].From])
	}
}

// backProject adds one channel's part of Gᵀ N⁻¹ data to dst. The first channel
// starts the sum.
func (l *lanes[F]) backProject(dst []kernel.Row[F], b batch, channel int, m *channelSteps[F]) {
	l.mute(b, channel)
	m.correlate.Mul(l.reflectivity, l.data)
	if channel == 0 {
		m.toUnknowns.Mul(dst, l.reflectivity)
	} else {
		m.toUnknowns.MulAdd(dst, l.reflectivity)
	}
}

// project sets rhs to Gᵀ N⁻¹ r, for the data less the background's synthetic.
func (l *lanes[F]) project(b batch, op *operator[F], background *unknowns) {
	l.load(l.properties, b, background[:op.properties]...)
	for channel := range op.steps {
		m := &op.steps[channel]
		l.load(l.data, b, b.block.Data[channel])
		m.lessProperties.Mul(l.reflectivity, l.properties)
		m.convolve.MulAdd(l.data, l.reflectivity)
		l.backProject(l.rhs, b, channel, m)
	}
}

func (l *lanes[F]) fit(ctx context.Context, b batch, background *unknowns, fits []fit) error {
	op := l.operator(b.class)
	l.project(b, op, background)
	for i, f := range fits {
		x := l.rhs
		if i < len(fits)-1 {
			l.spare = append(l.spare[:0], x...)
			x = l.spare
		}
		var err error
		if l.plan.iterative {
			err = l.conjugateGradients(ctx, x, b, op, f.penalty)
		} else {
			err = l.direct(x, b, f.penalty)
		}
		if err != nil {
			return err
		}
		l.unload(x, b, f.into[:op.terms]...)
	}
	return nil
}

func (l *lanes[F]) solve(b batch, penalty *band, u *unknowns) error {
	l.load(l.rhs, b, u[:l.plan.terms]...)
	err := l.direct(l.rhs, b, penalty)
	l.unload(l.rhs, b, u[:l.plan.terms]...)
	return err
}

// direct replaces x by (Gᵀ N⁻¹ G + penalty)⁻¹ x, with each lane's own mutes.
func (l *lanes[F]) direct(x []kernel.Row[F], b batch, penalty *band) error {
	f, err := l.factor(b.pattern, penalty)
	if err != nil {
		return err
	}
	f.Solve(x)
	if len(b.fringe) > 0 {
		l.fringe = resized(l.fringe, len(b.fringe))
		f.fringe.Mul(l.fringe, x)
		l.restore(x, b, f)
	}
	return nil
}

// restore corrects x for each lane's fringe, given E x in l.fringe.
func (l *lanes[F]) restore(x []kernel.Row[F], b batch, f *factor[F]) {
	for lane, trace := range b.traces {
		l.chosen, l.values = b.fringeOf(l.chosen[:0], trace), l.values[:0]
		for _, k := range l.chosen {
			l.values = append(l.values, float64(l.fringe[k][lane]))
		}
		l.minor.choose(f.coupling, l.chosen)
		l.minor.solve(l.values)
		for k := range l.fringe {
			l.fringe[k][lane] = 0
		}
		for i, k := range l.chosen {
			l.fringe[k][lane] = F(l.values[i])
		}
	}
	f.reply.MulAdd(x, l.fringe)
}

func (l *lanes[F]) draw(b batch, penalty *band, u *unknowns, normals func(trace int) *rand.Rand) error {
	f, err := l.factor(b.pattern, penalty)
	if err != nil {
		return err
	}
	x := l.rhs
	l.fringe = resized(l.fringe, len(b.fringe))
	for lane, trace := range b.traces {
		random := normals(trace)
		for _, rows := range [2][]kernel.Row[F]{x, l.fringe} {
			for i := range rows {
				rows[i][lane] = F(random.NormFloat64())
			}
		}
	}
	f.Back(x)
	if len(b.fringe) > 0 {
		// A draw is conditioned on more data by fitting it to their noise.
		f.fringe.MulAdd(l.fringe, x)
		l.restore(x, b, f)
	}
	l.unload(x, b, u[:l.plan.terms]...)
	return nil
}

func (l *lanes[F]) synthesize(dst []model.Traces, b batch, ln *unknowns) {
	op := l.operator(b.class)
	l.load(l.properties, b, ln[:op.properties]...)
	for channel, m := range op.steps {
		m.fromProperties.Mul(l.reflectivity, l.properties)
		m.convolve.Mul(l.data, l.reflectivity)
		l.mute(b, channel)
		l.unload(l.data, b, dst[channel])
	}
}
