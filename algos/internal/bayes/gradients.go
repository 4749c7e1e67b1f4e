package bayes

import (
	"context"

	"invertty/internal/kernel"
)

// gradients is the workspace of conjugate gradients.
type gradients[F kernel.Float] struct {
	residual, direction, product []kernel.Row[F]
	penalties                    map[*band]*kernel.Matrix[F]
}

// converged is the fall in a residual's squared length after which a lane
// stops, since further steps would only follow rounding errors.
const converged = 1e-24

// conjugateGradients replaces x by an approach to (Gᵀ N⁻¹ G + penalty)⁻¹ x, after
// the plan's number of steps from 0, which is the background. Each lane takes
// its own steps.
func (l *lanes[F]) conjugateGradients(ctx context.Context, x []kernel.Row[F], b batch, op *operator[F], penalty *band) error {
	g, count := &l.gradients, len(b.traces)
	if g.penalties == nil {
		g.penalties = map[*band]*kernel.Matrix[F]{}
	}
	if g.penalties[penalty] == nil {
		g.penalties[penalty] = symmetric[F](penalty)
	}
	g.residual, g.direction = append(g.residual[:0], x...), append(g.direction[:0], x...)
	g.product = resized(g.product, len(x))
	clear(x)
	start := laneDot(g.residual, g.residual, count)
	length := start
	for range l.plan.iterations {
		if err := ctx.Err(); err != nil {
			return err
		}
		l.normal(g.product, g.direction, b, op)
		g.penalties[penalty].MulAdd(g.product, g.direction)
		var step, turn kernel.Row[F]
		curvature := laneDot(g.direction, g.product, count)
		for k := range count {
			if length[k] > converged*start[k] && curvature[k] > 0 {
				step[k] = length[k] / curvature[k]
			}
		}
		next := g.advance(x, step[:count])
		for k := range count {
			if step[k] != 0 {
				turn[k] = next[k] / length[k]
			}
		}
		g.turn(turn[:count])
		length = next
	}
	return nil
}

// normal sets dst to Gᵀ N⁻¹ G x, with each lane's own mutes.
func (l *lanes[F]) normal(dst, x []kernel.Row[F], b batch, op *operator[F]) {
	for channel := range op.steps {
		m := &op.steps[channel]
		m.fromUnknowns.Mul(l.reflectivity, x)
		m.convolve.Mul(l.data, l.reflectivity)
		l.backProject(dst, b, channel, m)
	}
}

// advance steps x along the direction, and returns the new residual's squared length.
func (g *gradients[F]) advance(x []kernel.Row[F], step []F) (length kernel.Row[F]) {
	for i := range x {
		x, residual, direction, product := &x[i], &g.residual[i], &g.direction[i], &g.product[i]
		for k, s := range step[:min(len(step), kernel.Lanes)] {
			x[k] += s * direction[k]
			residual[k] -= s * product[k]
			length[k] += residual[k] * residual[k]
		}
	}
	return length
}

// turn makes the next direction from the residual and a share of the last one.
func (g *gradients[F]) turn(share []F) {
	for i := range g.direction {
		direction, residual := &g.direction[i], &g.residual[i]
		for k, s := range share[:min(len(share), kernel.Lanes)] {
			direction[k] = residual[k] + s*direction[k]
		}
	}
}

// laneDot returns the dot product in each of the first count lanes.
func laneDot[F kernel.Float](x, y []kernel.Row[F], count int) (sums kernel.Row[F]) {
	for i := range x {
		x, y := &x[i], &y[i]
		for k := range min(count, kernel.Lanes) {
			sums[k] += x[k] * y[k]
		}
	}
	return sums
}
