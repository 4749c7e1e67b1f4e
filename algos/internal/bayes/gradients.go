package bayes

import (
	"cmp"
	"context"
	"slices"

	"invertty/internal/kernel"
)

// gradients is the workspace of conjugate gradients.
type gradients[F kernel.Float] struct {
	residual, direction, product []kernel.Row[F]
	penalties                    map[*band]*kernel.Matrix[F]
	balance                      *kernel.Matrix[F]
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
		g.penalties, g.balance = map[*band]*kernel.Matrix[F]{}, balance[F](l.plan)
	}
	if g.penalties[penalty] == nil {
		g.penalties[penalty] = symmetric[F](penalty)
	}
	g.residual, g.direction, g.product = append(g.residual[:0], x...), resized(g.direction, len(x)), resized(g.product, len(x))
	clear(x)
	g.balance.Mul(g.direction, g.residual)
	start := laneDot(g.residual, g.direction, count)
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
		g.advance(x, step[:count])
		g.balance.Mul(g.product, g.residual)
		next := laneDot(g.residual, g.product, count)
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

// balance returns the preconditioner: the inverse of the matrix at its largest,
// among the unknowns of one sample. The data see Zs far less than Zp, and without
// it Vp/Vs would be the last thing to move.
func balance[F kernel.Float](p *plan) *kernel.Matrix[F] {
	modes := p.modes()
	largest := slices.MaxFunc(modes, func(a, b mode) int { return cmp.Compare(a.normal[0][0], b.normal[0][0]) }).normal
	for j, power := range modes[len(modes)-1].power {
		largest[j][j] += 1 / power
	}
	inverse, size := largest.inverse(), p.problem.Axis.N*p.terms
	return kernel.NewMatrix[F](size, size, func(i int) (int, []float64) { return i - i%p.terms, inverse[i%p.terms][:p.terms] })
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

// advance steps x along the direction, and the residual with it.
func (g *gradients[F]) advance(x []kernel.Row[F], step []F) {
	for i := range x {
		x, residual, direction, product := &x[i], &g.residual[i], &g.direction[i], &g.product[i]
		for k, s := range step[:min(len(step), kernel.Lanes)] {
			x[k] += s * direction[k]
			residual[k] -= s * product[k]
		}
	}
}

// turn makes the next direction from the balanced residual, which is in product,
// and a share of the last one.
func (g *gradients[F]) turn(share []F) {
	for i := range g.direction {
		direction, residual := &g.direction[i], &g.product[i]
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
