package background

import (
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

const (
	// slopePrior is the expected size of a compaction trend in ln Zp, per
	// second. It keeps a short log from lending its local slope to a long window.
	slopePrior = 0.3
	// bedTime is the two-way time over which a log's departures from its trend
	// stay alike, in seconds.
	bedTime = 0.06
	// trendReach is how far a trend may change beyond the ends of the logs, in
	// natural logarithms. Compaction does not go on for ever.
	trendReach = 0.25
)

// A trend is a straight line through the wells' logs against stratigraphic
// time, which levels off some way beyond them.
type trend struct {
	time, value, slope float64
	low, high          float64
}

func (t trend) at(time float64) float64 {
	return max(t.low, min(t.high, t.value+t.slope*(time-t.time)))
}

// fitTrend fits one property of the wells' logged samples. The slope shrinks
// towards zero as far as the scatter about the line leaves it in doubt.
func fitTrend(wells []flatWell, p model.Property) trend {
	var times, values []float64
	for _, w := range wells {
		logged := w.Logs.Logged
		times = append(times, w.times[logged.From:logged.To]...)
		values = append(values, w.Logs.Ln[p][logged.From:logged.To]...)
	}
	n := float64(len(times))
	t := trend{time: signal.Mean(times), value: signal.Mean(values)}
	var tt, tv, vv float64
	for i := range times {
		dt, dv := times[i]-t.time, values[i]-t.value
		tt, tv, vv = tt+dt*dt, tv+dt*dv, vv+dv*dv
	}
	if tt > 0 {
		scatter := max(0, vv-tv*tv/tt) / n
		samplesPerBed := bedTime / wells[0].Logs.Axis.Step
		t.slope = tv / (tt + scatter*samplesPerBed/(slopePrior*slopePrior))
	}
	top, base := t.value+t.slope*(slices.Min(times)-t.time), t.value+t.slope*(slices.Max(times)-t.time)
	t.low, t.high = min(top, base)-trendReach, max(top, base)+trendReach
	return t
}

// trust returns 1 within a well's logs, and fades to 0 beyond their ends. The
// time is stratigraphic.
func (w *flatWell) trust(time float64) float64 {
	beyond := max(0, w.times[w.Logs.Logged.From]-time, time-w.times[w.Logs.Logged.To-1])
	return math.Exp(-beyond / (2 * bedTime))
}

// departure returns a log less the trend, on the well's own axis. Past each
// end of the log, the departure of its last beds fades away.
func (w *flatWell) departure(p model.Property, t trend) []float64 {
	logged := w.Logs.Logged
	d := make([]float64, w.Logs.Axis.N)
	for j := logged.From; j < logged.To; j++ {
		d[j] = w.Logs.Ln[p][j] - t.at(w.times[j])
	}
	bed := min(logged.Len(), int(math.Ceil(bedTime/w.Logs.Axis.Step)))
	top, base := signal.Mean(d[logged.From:logged.From+bed]), signal.Mean(d[logged.To-bed:logged.To])
	for j := range d {
		if j < logged.From {
			d[j] = top * w.trust(w.times[j])
		} else if j >= logged.To {
			d[j] = base * w.trust(w.times[j])
		}
	}
	return d
}
