package bayes

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
)

// The damping is scanned in steps of scanRatio, from 1 to these many steps each way.
const (
	scanRatio        = 2.5
	scanDown, scanUp = 3, 5
)

// settleDamping scans the damping for the least error at the wells. With no
// well it is 1: the noise as estimated.
func (t *tuner) settleDamping(ctx context.Context, p *plan) error {
	if t.values.Has("damping") {
		return nil
	}
	tied := t.tiedWells()
	if len(tied) == 0 {
		t.settle("damping", 1)
		return nil
	}
	p.settings = t.linear()
	steps, err := descend(-scanDown, scanUp, func(step int) (float64, error) {
		p.damping = math.Pow(scanRatio, float64(step))
		p.prepare()
		misfit, err := p.wellMisfit(ctx, tied)
		// A short log is weak evidence, so far dampings must earn their place.
		const usualSpread = 1.5
		return misfit + math.Pow(math.Log(p.damping)/usualSpread, 2)/2, err
	})
	if err == nil {
		t.notef("Damping %.2g gives the least error at the wells.", t.settle("damping", math.Pow(scanRatio, steps)))
	}
	return err
}

// descend walks downhill from 0 over the integers from lowest to highest, and
// returns the bottom of the parabola through the best and its neighbours.
func descend(lowest, highest int, cost func(int) (float64, error)) (float64, error) {
	known := map[int]float64{}
	for best := 0; ; {
		for _, step := range [3]int{best, best + 1, best - 1} {
			if _, ok := known[step]; ok || step < lowest || step > highest {
				continue
			}
			c, err := cost(step)
			if err != nil {
				return 0, err
			}
			if known[step] = c; c < known[best] {
				break
			}
		}
		above, hasAbove := known[best+1]
		below, hasBelow := known[best-1]
		switch curvature := above + below - 2*known[best]; {
		case hasAbove && above < known[best]:
			best++
		case hasBelow && below < known[best]:
			best--
		case hasAbove && hasBelow && curvature > 0:
			return float64(best) + (below-above)/(2*curvature), nil
		default:
			return float64(best), nil
		}
	}
}

// independentEvery is about the seconds of log that make one independent error.
const independentEvery = 0.010

// wellMisfit inverts the traces at the wells, and returns the negative logarithm
// of the likelihood of their errors against the measured logs.
func (p *plan) wellMisfit(ctx context.Context, wells []algos.Well) (float64, error) {
	var squares, samples [3]float64
	var r algos.Result
	w := p.newWorker()
	for i := range wells {
		well := &wells[i]
		if err := w.Invert(ctx, &r, well.Block); err != nil {
			return 0, err
		}
		for j := range p.terms {
			if measured(well, j) {
				miss := p.miss(well, &r, j)
				squares[j] += floats.Dot(miss, miss)
				samples[j] += float64(len(miss))
			}
		}
	}
	var misfit float64
	for j, n := range samples {
		if n > 0 {
			misfit += n * p.problem.Axis.Step / independentEvery * math.Log(squares[j]/n+logNoise*logNoise) / 2
		}
	}
	return misfit, nil
}

// miss returns the error of one property's logarithm at a well, where it is tied.
func (p *plan) miss(well *algos.Well, r *algos.Result, property int) []float64 {
	span := well.Tied
	miss := r.Ln[property].Float64(0)[span.From:span.To]
	floats.Sub(miss, p.background(new(unknowns), well.Block)[property].Float64(0)[span.From:span.To])
	floats.Sub(miss, p.departure(well, property, span))
	return miss
}
