package background

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/signal"
	"invertty/internal/kernel"
	"invertty/internal/text"
	"invertty/model"
)

// A Well is a tied well on a survey.
type Well struct {
	Name string
	// Logs are sampled as finely as the seismic, and are not empty. They should
	// hold all that was logged: dip brings beds from outside a window into it.
	Logs model.TimeLogs
	// Path is the well's position in Survey.Bins at each sample of Logs.Axis.
	// A vertical well needs only one.
	Path []int
}

// binAt returns the well's position in Survey.Bins at a time.
func (w *Well) binAt(t float64) int {
	return w.Path[min(w.Logs.Axis.Nearest(t), len(w.Path)-1)]
}

// crossing returns the time at which the well first meets a horizon.
func (w *Well) crossing(h model.Horizon) float64 {
	for j, bin := range w.Path {
		if t := float64(h.Times[bin]); t <= w.Logs.Axis.At(j) {
			return t
		}
	}
	return float64(h.Times[w.Path[len(w.Path)-1]])
}

// Wells is a Model interpolated between wells by inverse squared distance,
// along horizons.
type Wells struct {
	survey *model.Survey
	axis   model.Axis
	frame  frame
	wells  []flatWell
	// stride is the number of the frame's samples between the knots at which
	// weights are worked out. With only vertical wells, one stride covers it.
	stride int
}

// A flatWell is a well in the stratigraphic frame.
type flatWell struct {
	Well                // with logs padded to cover the frame
	times []float64     // the frame's time at each sample of Logs.Axis
	flat  [3][]float32  // filtered logs on the frame's axis
	knots []model.Point // where the well is at each knot
}

// FromWells returns the model on axis that holds the wells' frequencies from
// lowCut to highCut, in Hz. A lowCut of 0 keeps the trend; any other makes the
// High part of a Sum. There is at least one well, and the horizons, if any,
// have been through Stack.
func FromWells(survey *model.Survey, axis model.Axis, wells []Well, horizons []model.Horizon, lowCut, highCut float64) *Wells {
	m := &Wells{survey: survey, axis: axis, frame: newFrame(axis, horizons, wells)}
	m.stride = m.frame.axis.N
	for _, w := range wells {
		if slices.Min(w.Path) != slices.Max(w.Path) {
			m.stride = 16
		}
	}
	for _, w := range wells {
		m.wells = append(m.wells, m.place(w))
	}
	for p := model.Zp; p <= model.Rho; p++ {
		logs := m.flatLogs(p, highCut)
		if lowCut > 0 {
			for i, low := range m.flatLogs(p, lowCut) {
				floats.Sub(logs[i], low)
			}
		}
		for i, log := range logs {
			m.wells[i].flat[p] = single(log)
		}
	}
	return m
}

// place pads a well's logs, and finds its stratigraphic times and its knots.
func (m *Wells) place(w Well) flatWell {
	frame, own := m.frame.axis, w.Logs.Axis
	margin := float64(frame.N-m.axis.N)*frame.Step + 0.5 // for dip, and the filter's tails
	before := max(0, int(math.Ceil((own.Start-frame.Start+margin)/own.Step)))
	after := max(0, int(math.Ceil((frame.End()+margin-own.End())/own.Step)))

	f := flatWell{Well: w}
	f.Logs.Axis = own.Slice(model.Span{From: -before, To: own.N + after})
	f.Logs.Logged = model.Span{From: w.Logs.Logged.From + before, To: w.Logs.Logged.To + before}
	for p, log := range w.Logs.Ln {
		f.Logs.Ln[p] = slices.Concat(make([]float64, before), log, make([]float64, after))
	}
	ownTimes := f.Logs.Axis.Times()
	f.Path = make([]int, len(ownTimes))
	latest := math.Inf(-1) // a well that climbs the section keeps its first pass
	for j, t := range ownTimes {
		f.Path[j] = w.binAt(t)
		latest = max(latest, m.frame.flatten(t, f.Path[j]))
		f.times = append(f.times, latest)
	}
	for i := 0; i < frame.N+m.stride; i += m.stride {
		f.knots = append(f.knots, m.survey.Point(w.binAt(signal.Interp(f.times, ownTimes, frame.At(i)))))
	}
	return f
}

// flatLogs returns one property of each well, extended and low-passed, on the
// frame's axis. Where a well has no logs it takes the trend of all the wells,
// and the departures from it of those that were logged there.
func (m *Wells) flatLogs(p model.Property, cut float64) [][]float64 {
	t, times := fitTrend(m.wells, p), m.frame.axis.Times()
	logs := make([][]float64, len(m.wells))
	for i, w := range m.wells {
		log := w.departure(p, t)
		for j := range log {
			log[j] += t.at(w.times[j])
		}
		log = signal.LowPass(log, w.Logs.Axis.Step, cut)
		for _, time := range times {
			logs[i] = append(logs[i], signal.Interp(w.times, log, time))
		}
	}
	extended := make([][]float64, len(m.wells))
	for i := range m.wells {
		extended[i] = signal.LowPass(m.borrowed(i, logs, t), m.axis.Step, cut)
		floats.Add(extended[i], logs[i])
	}
	return extended
}

// borrowed returns what well i takes from the others beyond its own logs.
func (m *Wells) borrowed(i int, logs [][]float64, t trend) []float64 {
	loan := make([]float64, m.frame.axis.N)
	for j := range loan {
		time, knot := m.frame.axis.At(j), j/m.stride
		need := 1 - m.wells[i].trust(time)
		var sum, total, best float64
		for k := range m.wells {
			if k != i && need > 0 {
				trust := m.wells[k].trust(time)
				weight := trust * closeness(m.wells[i].knots[knot], m.wells[k].knots[knot])
				sum, total, best = sum+weight*(logs[k][j]-t.at(time)), total+weight, max(best, trust)
			}
		}
		if total > 0 {
			loan[j] = need * best * sum / total
		}
	}
	return loan
}

// closeness is the inverse squared distance, kept finite at a well.
func closeness(p, q model.Point) float64 {
	return 1 / ((p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y) + 0.01)
}

// Fill implements Model.
func (m *Wells) Fill(dst []model.Traces, bins []model.Bin) {
	n := m.frame.axis.N
	buffer := borrow(n + len(m.wells)*len(m.wells[0].knots))
	defer buffers.Put(buffer)
	blend, weights := (*buffer)[:n], (*buffer)[n:]
	for i, b := range bins {
		bin := 0
		if len(m.wells) > 1 || len(m.frame.horizons) > 0 {
			bin = indexOf(m.survey, b)
			m.weigh(weights, m.survey.Point(bin))
		}
		for p := range dst {
			m.frame.unflatten(dst[p].Trace(i), m.blend(blend, model.Property(p), weights), m.axis, bin)
		}
	}
}

// weigh sets the weight of each well, knot by knot, at a point.
func (m *Wells) weigh(weights []float32, at model.Point) {
	for knot := range m.wells[0].knots {
		row := weights[knot*len(m.wells):][:len(m.wells)]
		var total float32
		for k := range row {
			row[k] = float32(closeness(at, m.wells[k].knots[knot]))
			total += row[k]
		}
		for k := range row {
			row[k] /= total
		}
	}
}

// blend returns the weighted sum of the wells' logs in the frame, using dst if
// there is more than one.
func (m *Wells) blend(dst []float32, p model.Property, weights []float32) []float32 {
	if len(m.wells) == 1 {
		return m.wells[0].flat[p]
	}
	clear(dst)
	for k := range m.wells {
		log := m.wells[k].flat[p]
		for from, at := 0, k; from < len(dst); from, at = from+m.stride, at+len(m.wells) {
			to := min(from+m.stride, len(dst))
			weight, change := weights[at], (weights[at+len(m.wells)]-weights[at])/float32(m.stride)
			if change == 0 {
				kernel.Axpy(dst[from:to], weight, log[from:to], dst[from:to])
				continue
			}
			for j := from; j < to; j++ {
				dst[j] += (weight + change*float32(j-from)) * log[j]
			}
		}
	}
	return dst
}

// Distances stores the metres from each bin to the nearest logged part of a well.
func (m *Wells) Distances(dst []float32, bins []model.Bin) {
	for i, b := range bins {
		at, nearest := m.survey.Point(indexOf(m.survey, b)), math.Inf(1)
		for k := range m.wells {
			w := &m.wells[k]
			for j := w.Logs.Logged.From; j < w.Logs.Logged.To; j += m.stride {
				nearest = min(nearest, at.Distance(m.survey.Point(w.Path[j])))
			}
		}
		dst[i] = float32(nearest)
	}
}

// Extended says, for each well whose logs stop short of the times from and to,
// where they were extended.
func (m *Wells) Extended(from, to float64) (notes []string) {
	source := "its own trend"
	if len(m.wells) > 1 {
		source = "the wells' trend and any deeper or shallower logs"
	}
	for _, w := range m.wells {
		logged := w.Logs.Axis.Slice(w.Logs.Logged)
		var parts []string
		if logged.Start-from > logged.Step {
			parts = append(parts, fmt.Sprintf("%.0f-%.0f ms", 1000*from, 1000*min(to, logged.Start)))
		}
		if to-logged.End() > logged.Step {
			parts = append(parts, fmt.Sprintf("%.0f-%.0f ms", 1000*max(from, logged.End()), 1000*to))
		}
		if parts != nil {
			notes = append(notes, fmt.Sprintf("well %s has no logs over %s: the background there is extended by %s",
				text.Quote(w.Name), strings.Join(parts, " and "), source))
		}
	}
	return notes
}
