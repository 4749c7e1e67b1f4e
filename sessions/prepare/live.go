package prepare

import (
	"math"
	"slices"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
)

// unmuted returns the part of a span of a trace that lies between its mutes.
// Zeros at an end are a mute when there are several, and data start after them.
// The zeros around the events of a noise-free model are measurements: there a
// wavelet's tail fades into them, or spikes stand among them.
func unmuted(trace []float32, span model.Span) model.Span {
	const (
		probe = 4    // samples: the shortest mute, and how far past it to look
		faint = 1e-3 // of the trace's RMS amplitude
	)
	first, end := span.From, span.To
	for first < end && trace[first] == 0 {
		first++
	}
	for first < end && trace[end-1] == 0 {
		end--
	}
	if first == end {
		return model.Span{}
	}
	if end-first < probe || first-span.From < probe && span.To-end < probe || isSpiky(trace[first:end]) {
		return span
	}
	data := trace[first:end]
	floor := faint * math.Sqrt(kernel.Dot(data, data)/float64(len(data)))
	abrupt := func(edge []float32) bool {
		strong := 0
		for _, v := range edge {
			if math.Abs(float64(v)) > floor {
				strong++
			}
		}
		return strong >= 2
	}
	if first-span.From >= probe && abrupt(data[:probe]) {
		span.From = first
	}
	if span.To-end >= probe && abrupt(data[len(data)-probe:]) {
		span.To = end
	}
	return span
}

// isSpiky reports whether the middle of a trace is mostly zeros with lone samples
// among them, as a reflectivity is and no recording.
func isSpiky(trace []float32) bool {
	const reach = 32 // samples
	middle := trace[max(0, len(trace)/2-reach):min(len(trace), len(trace)/2+reach)]
	zeros, lone := 0, 0
	for i, v := range middle {
		if v == 0 {
			zeros++
		} else if i > 0 && i < len(middle)-1 && middle[i-1] == 0 && middle[i+1] == 0 {
			lone++
		}
	}
	return lone > 0 && 2*zeros > len(middle)
}

// holes appends to dst the runs of zeros within a live span that are a mute too:
// those with data at nearly full strength on both sides.
func holes(dst []model.Span, trace []float32, live model.Span) []model.Span {
	const (
		least  = 8   // samples: the shortest run, and how far past it to look
		strong = 0.1 // of the trace's mean power
	)
	power := func(x []float32) float64 { return kernel.Dot(x, x) / float64(len(x)) }
	isData := func(from int) bool {
		return live.Has(from) && live.Has(from+least-1) && !slices.Contains(trace[from:from+least], 0) &&
			power(trace[from:from+least]) > strong*power(trace[live.From:live.To])
	}
	for i := live.From; i < live.To; i += least {
		if trace[i] != 0 {
			continue
		}
		run := model.Span{From: i, To: i}
		for run.From > live.From && trace[run.From-1] == 0 {
			run.From--
		}
		for run.To < live.To && trace[run.To] == 0 {
			run.To++
		}
		if i = run.To; run.Len() >= least && isData(run.From-least) && isData(run.To) {
			dst = append(dst, run)
		}
	}
	return dst
}

// zeroRuns appends to dst each run of zeros within a span.
func zeroRuns(dst []model.Span, trace []float32, span model.Span) []model.Span {
	for i := span.From; i < span.To; i++ {
		if trace[i] != 0 {
			continue
		}
		run := model.Span{From: i, To: i + 1}
		for run.To < span.To && trace[run.To] == 0 {
			run.To++
		}
		dst, i = append(dst, run), run.To
	}
	return dst
}

// liveSpan returns the samples of a block's trace from the first to the last
// at which any channel is live.
func liveSpan(b *algos.Block, trace int) model.Span {
	var all model.Span
	for _, channel := range b.Live {
		if live := channel[trace]; all.Len() == 0 {
			all = live
		} else if live.Len() > 0 {
			all = model.Span{From: min(all.From, live.From), To: max(all.To, live.To)}
		}
	}
	return all
}

// gapsOf returns the gaps of one trace of one channel.
func gapsOf(b *algos.Block, channel, trace int) []model.Span {
	var gaps []model.Span
	for _, gap := range b.Gaps {
		if gap.Channel == channel && gap.Trace == trace {
			gaps = append(gaps, gap.Span)
		}
	}
	return gaps
}

// A mean averages traces, each over its live samples only.
type mean struct{ sum, fold []float32 }

func (m *mean) reset(samples int) {
	m.sum, m.fold = resize(m.sum, samples), resize(m.fold, samples)
	clear(m.sum)
	clear(m.fold)
}

func (m *mean) add(trace []float32, live model.Span, gaps []model.Span) {
	for i := live.From; i < live.To; i++ {
		for len(gaps) > 0 && gaps[0].To <= i {
			gaps = gaps[1:]
		}
		if len(gaps) == 0 || !gaps[0].Has(i) {
			m.sum[i] += trace[i]
			m.fold[i]++
		}
	}
}

// result stores the mean in dst, and returns its live samples with the gaps
// among them appended to gaps.
func (m *mean) result(dst []float32, gaps []model.Span) (model.Span, []model.Span) {
	var live model.Span
	for i, fold := range m.fold {
		dst[i] = m.sum[i] / max(fold, 1)
		if fold > 0 && live.Len() == 0 {
			live.From = i
		}
		if fold > 0 {
			live.To = i + 1
		}
	}
	return live, zeroRuns(gaps, m.fold, live)
}

// stacked returns the mean of a stack's channels at one trace of a block, and
// where it is live.
func stacked(b *algos.Block, stack Stack, trace int) ([]float64, model.Span) {
	var m mean
	samples := b.Data[0].Samples
	m.reset(samples)
	for c := stack.Channels.From; c < stack.Channels.To; c++ {
		m.add(b.Data[c].Trace(trace), b.Live[c][trace], gapsOf(b, c, trace))
	}
	result := model.NewTraces(1, samples)
	live, _ := m.result(result.Data, nil)
	return result.Float64(0), live
}
