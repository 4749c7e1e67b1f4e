package bayes

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/model"
)

// usualErrorScale is the error scale where no well gives one. The errors in a
// layered earth gather at its interfaces, and the tuning errs on the safe side, so
// the Gaussian's own P10 and P90 hold about 85% of seeded layered earths.
const usualErrorScale = 0.9

// bareErrorScale takes its place over a bare trend. The error then lies below the
// seismic's band, where the prior is extrapolated and has no safe side.
const bareErrorScale = 0.95

// settleErrorBars settles what the posterior alone does not say about errors.
func (t *tuner) settleErrorBars(ctx context.Context, p *plan) error {
	t.settleFarError()
	t.settleWellRange()
	if t.values.Has("error_scale") {
		return nil
	}
	wells := t.tiedWells()
	if len(wells) == 0 {
		scale := usualErrorScale
		if window := t.problem.Axis.Slice(t.problem.Window); t.problem.HighCut*(window.End()-window.Start) < 1 {
			scale = bareErrorScale
		}
		t.notef("With no well to check them, the error bars are scaled by the usual %g, and take the wavelet and its scale as right.",
			t.settle("error_scale", scale))
		return nil
	}
	p.settings = t.linear()
	p.errorScale = 1
	p.prepare()
	ratios, err := p.errorRatios(ctx, wells)
	if err != nil {
		return err
	}
	// The usual scale counts as this many independent errors.
	const usualWeight, held = 30, 0.8
	slices.Sort(ratios)
	found := max(0.1, min(10, stat.Quantile(held, stat.Empirical, ratios, nil)))
	weight := float64(len(ratios)) * t.problem.Axis.Step / independentEvery
	scale := usualErrorScale * math.Pow(found/usualErrorScale, weight/(weight+usualWeight))
	t.notef("The error bars are scaled by %.2f, so that P10 to P90 holds about 80%% of the logs that were used.", t.settle("error_scale", scale))
	return nil
}

// errorRatios returns the size of each error against a measured log, over the
// distance from the result to P90.
func (p *plan) errorRatios(ctx context.Context, wells []algos.Well) (ratios []float64, err error) {
	var r algos.Result
	for _, q := range allQuantities[:p.properties()] {
		r.Want = append(r.Want, q.p90)
	}
	w := p.newWorker()
	for i := range wells {
		well := &wells[i]
		if err := w.Invert(ctx, &r, well.Block); err != nil {
			return nil, err
		}
		for j, name := range r.Want {
			if !measured(well, j) {
				continue
			}
			for k, miss := range p.miss(well, &r, j) {
				at := well.Tied.From + k
				width := math.Log(float64(r.Own[name].Data[at])) - float64(r.Ln[j].Data[at])
				ratios = append(ratios, math.Abs(miss)/max(width, 1e-6))
			}
		}
	}
	return ratios, nil
}

// settleFarError settles how wrong a background from wells is far from them.
// There the earth has low frequencies of its own, as large as the wells' are
// about their trends, and the background has the mean of the wells' in their place.
func (t *tuner) settleFarError() {
	if !t.problem.FromWells || t.values.Has("far_error") {
		return
	}
	var slow []float64
	var free float64 // periods of them, less one for the trend of each well
	for _, w := range t.problem.Wells {
		if span := w.Logs.Logged.Intersect(t.problem.Window); span.Len() > 2 {
			background := w.Block.Background[model.Zp].Float64(0)[span.From:span.To]
			floats.Sub(background, signal.Trend(background))
			slow = append(slow, background...)
			free += max(0, float64(span.Len())*t.problem.Axis.Step*t.problem.HighCut-1)
		}
	}
	// A short log shows few periods of them, so the prior counts as some more.
	const priorPeriods = 5
	s := t.linear()
	periods := float64(len(slow)) * t.problem.Axis.Step * t.problem.HighCut
	expected := s.std[0] * s.std[0] * 2 / math.Pi * math.Atan(2*math.Pi*s.memory*t.problem.HighCut)
	own := math.Sqrt((periods*math.Pow(signal.RMS(slow), 2) + priorPeriods*expected) / (free + priorPeriods))
	far := t.settle("far_error", own*math.Sqrt(1+1/float64(max(1, len(t.problem.Wells)))))
	t.notef("The error bars let the background be wrong by %.3f in ln Zp far from the wells, as their low frequencies suggest.", far)
}

// settleWellRange settles the distance over which that error builds up. Wells
// whose low frequencies have a variance v, and lie d apart, differ by a variance
// of 2v(1 − exp(−d/range)).
func (t *tuner) settleWellRange() {
	// The usual range counts as this many periods of the wells' differences.
	const usualRange, usualPeriods = 2000, 3
	if !t.problem.FromWells || t.values.Has("well_range_m") {
		return
	}
	variance := math.Pow(t.values["far_error"].Number, 2) / (1 + 1/float64(max(1, len(t.problem.Wells))))
	logs, periods := []float64{math.Log(usualRange)}, []float64{usualPeriods}
	for _, c := range t.problem.Contrasts {
		if c.Distance > 0 && variance > 0 {
			share := max(0.01, min(0.95, c.Difference*c.Difference/(2*variance)))
			// A pair is met from both of its wells.
			logs, periods = append(logs, math.Log(-c.Distance/math.Log1p(-share))), append(periods, c.Overlap*t.problem.HighCut/2)
		}
	}
	source := "as the differences between the wells suggest"
	if len(logs) == 1 {
		source = "which is an assumption"
	}
	t.notef("That error builds up over %.0f m from a well, %s.", t.settle("well_range_m", math.Round(math.Exp(stat.Mean(logs, periods)))), source)
}
