package welltie

import (
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

// gaps returns the runs of NaN in a curve.
func gaps(values []float64) []model.Span {
	var runs []model.Span
	for i, v := range values {
		switch last := len(runs) - 1; {
		case isNumber(v):
		case last >= 0 && runs[last].To == i:
			runs[last].To++
		default:
			runs = append(runs, model.Span{From: i, To: i + 1})
		}
	}
	return runs
}

// shoulders returns the median of the curve just above and just below a gap,
// or NaN where the curve ends. The last sample before a tool fails is often
// wrong, so it is not trusted alone.
func shoulders(values []float64, gap model.Span) (above, below float64) {
	n := min(gap.Len(), 9)
	return signal.Median(values[max(0, gap.From-n):gap.From]), signal.Median(values[gap.To:min(len(values), gap.To+n)])
}

// bridgeSonic fills each gap with a straight line in slowness, so that the
// rock in it still takes its time.
func (l *Logs) bridgeSonic() {
	runs := gaps(l.Vp)
	var longest, at float64
	for _, gap := range runs {
		above, below := shoulders(l.Vp, gap)
		top, length := l.MD[gap.From-1], l.MD[gap.To]-l.MD[gap.From-1]
		for i := gap.From; i < gap.To; i++ {
			u := (l.MD[i] - top) / max(length, 1e-9)
			l.Vp[i] = 1 / ((1-u)/above + u/below)
		}
		if length > longest {
			longest, at = length, top
		}
	}
	if len(runs) > 0 {
		l.notef("bridged the sonic's gaps (%d), the longest %.1f m from MD %.1f m", len(runs), longest, at)
	}
}

// predict fills the gaps in a curve from the P velocity, and marks them. The
// curve's departure from the trend fades into each gap, so that the join makes
// no reflection.
func (l *Logs) predict(name string, values []float64, trend func(vp float64) float64, formula string) []bool {
	const fade = 30 // m
	departure := make([]float64, len(values))
	for i, v := range values {
		departure[i] = math.Log(v / trend(l.Vp[i]))
	}
	predicted, count := make([]bool, len(values)), 0
	for _, gap := range gaps(values) {
		above, below := shoulders(departure, gap)
		for i := gap.From; i < gap.To; i++ {
			down, up := math.Inf(1), math.Inf(1)
			if isNumber(above) {
				down = l.MD[i] - l.MD[gap.From-1]
			}
			if isNumber(below) {
				up = l.MD[gap.To] - l.MD[i]
			}
			values[i] = trend(l.Vp[i]) * math.Exp(carried(above, down/fade, up/fade)+carried(below, up/fade, down/fade))
			predicted[i] = true
		}
		count += gap.Len()
	}
	switch {
	case !slices.Contains(predicted, false):
		l.notef("%s is predicted throughout, by %s", name, formula)
	case count > 0:
		l.notef("%s is predicted at %d of %d samples, by %s", name, count, len(values), formula)
	}
	return predicted
}

// carried returns what is left of a departure at one side of a gap, at a point
// that is near from that side and far from the other, in fading lengths. It is
// linear across a short gap and exponential into a long one.
func carried(departure, near, far float64) float64 {
	if !isNumber(departure) || far == 0 {
		return 0
	}
	return departure * math.Exp(-near) * math.Expm1(-2*far) / math.Expm1(-2*(near+far))
}
