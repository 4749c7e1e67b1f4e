package bayes

import (
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/model"
)

// A probe is one trace of the survey, as the tuning sees it.
type probe struct {
	residual [][]float64 // by channel: the data less the synthetic of a model
	live     []model.Span
}

// probe returns a trace less the synthetic of ln, which is by property.
func (p *plan) probe(s *system, b *algos.Block, trace int, ln [3][]float64) probe {
	var pr probe
	reflectivity := make([]float64, s.n)
	for channel, c := range s.channels {
		for i := range s.n - 1 {
			reflectivity[i] = 0
			for j := range s.properties {
				reflectivity[i] += c.byProperty[i][j] * (ln[j][i+1] - ln[j][i])
			}
		}
		residual, live := b.Data[channel].Float64(trace), p.live(b, channel, trace)
		c.subtract(residual, reflectivity)
		for _, gap := range b.Gaps {
			if gap.Trace == trace && gap.Channel == channel {
				clear(residual[gap.From:gap.To])
			}
		}
		pr.residual, pr.live = append(pr.residual, residual), append(pr.live, live)
	}
	return pr
}

// traceOf returns one trace of each property in double precision.
func (p *plan) traceOf(u *unknowns, trace int) (ln [3][]float64) {
	for j := range p.properties() {
		ln[j] = u[j].Float64(trace)
	}
	return ln
}

// mostProbes is how many traces the marginal likelihood looks at.
const mostProbes = 64

// probes returns traces spread over the patches, less the background's synthetic,
// and how many independent traces they are worth: neighbours repeat each other.
func (p *plan) probes(s *system) (probes []probe, worth float64) {
	each := max(1, mostProbes/len(p.problem.Patches))
	for _, b := range p.problem.Patches {
		background, count := p.background(new(unknowns), b), min(each, len(b.Bins))
		for i := range count {
			trace := i * len(b.Bins) / count
			probes = append(probes, p.probe(s, b, trace, p.traceOf(background, trace)))
		}
		worth += math.Sqrt(float64(count))
	}
	return probes, worth
}

// levels returns, by channel, the probes' mean level in the wavelet's band, as
// an RMS. It is 0 for a channel that none of them has.
func (p *plan) levels(probes []probe) []float64 {
	levels := make([]float64, len(p.waves))
	for channel, w := range p.waves {
		var sum, samples float64
		for _, pr := range probes {
			if live := pr.live[channel]; live.Len() > 0 {
				sum += float64(live.Len()) * w.level(pr.residual[channel], live)
				samples += float64(live.Len())
			}
		}
		levels[channel] = math.Sqrt(sum / max(1, samples))
	}
	return levels
}

// seismicCells returns the spectra of the probes in overlapping stretches of
// about a second, or shorter ones if that is what the mutes leave.
func (p *plan) seismicCells(s *system, probes []probe, worth float64) []cell {
	const shortest = 16
	wanted := p.problem.Window
	for length := min(wanted.Len(), max(shortest, int(1/p.problem.Axis.Step))); ; length = length * 2 / 3 {
		var cells []cell
		count := 1 + (2*(wanted.Len()-length)+length-1)/length
		for i := range count {
			from := wanted.From + i*(wanted.Len()-length)/max(1, count-1)
			g := p.stretch(s, probes, model.Span{From: from, To: from + length})
			// The stretches overlap, and together are worth the window once.
			share := float64(wanted.Len()) / float64(count*length)
			cells = append(cells, colour(g.cells(worth*share*float64(g.count)/float64(len(probes))), g.step)...)
		}
		seen := map[int]bool{}
		for _, c := range cells {
			for _, channel := range c.channels {
				seen[channel] = true
			}
		}
		if 4*len(seen) > 3*len(s.channels) || length*2/3 < shortest {
			return cells
		}
	}
}

// stretch returns the periodogram of the channels that most probes have over a
// span, from the probes that have them all.
func (p *plan) stretch(s *system, probes []probe, span model.Span) *periodogram {
	const hann = 0.5
	g := newPeriodogram(span.Len(), p.problem.Axis.Step, hann)
	covers := func(pr probe, channel int) bool {
		// The taper hides a mute in its outer twentieths.
		return pr.live[channel].Has(span.From+span.Len()/20) && pr.live[channel].Has(span.To-1-span.Len()/20)
	}
	for channel, c := range s.channels {
		count := 0
		for _, pr := range probes {
			if covers(pr, channel) {
				count++
			}
		}
		if 2*count < len(probes) {
			continue
		}
		var row [3]float64
		for i, w := range g.taper {
			for j := range row {
				row[j] += w * w * c.byProperty[span.From+i][j]
			}
		}
		g.watch(channel, row, c.filter(g.fft, (span.From+span.To)/2))
	}
	for _, pr := range probes {
		if len(g.channels) > 0 && !slices.ContainsFunc(g.channels, func(channel int) bool { return !covers(pr, channel) }) {
			g.add(func(dst []float64, channel int) { copy(dst, pr.residual[channel][span.From:]) })
		}
	}
	return g
}

// colour fills in the colours of one stretch's cells, and marks those that lie
// above every wavelet's band.
func colour(cells []cell, step float64) []cell {
	const edge = 1e-3 // of a wavelet's greatest power
	if len(cells) == 0 {
		return nil
	}
	for s := range cells[0].channels {
		powers := make([]float64, len(cells))
		for i, c := range cells {
			powers[i] = dot3(c.gains[s], c.gains[s]) / math.Pow(math.Sin(math.Pi*c.hz*step), 2)
		}
		peak := max(math.SmallestNonzeroFloat64, slices.Max(powers))
		for i := range cells {
			cells[i].colours = append(cells[i].colours, powers[i]/peak)
		}
	}
	for i := len(cells) - 1; i >= 0 && slices.Max(cells[i].colours) < edge; i-- {
		cells[i].outside = true
	}
	return cells
}

// measured reports whether a well has a property from a tool. A predicted P
// impedance still rests on a measured sonic.
func measured(w *algos.Well, property int) bool {
	return model.Property(property) == model.Zp || !w.Logs.Predicted[property]
}

// departure returns a well's log less the background over a span, or less its
// own trend where there is no background.
func (p *plan) departure(w *algos.Well, property int, span model.Span) []float64 {
	log := slices.Clone(w.Logs.Ln[property][span.From:span.To])
	background := p.background(new(unknowns), w.Block)[property].Float64(0)[span.From:span.To]
	if !p.problem.HasBackground {
		background = signal.Trend(log)
	}
	for i := range log {
		log[i] -= background[i]
	}
	return log
}

// logNoise is the error of a log's logarithm at the seismic's sampling.
const logNoise = 0.002

// wellCells returns the spectra of the logs' departures, as series that observe
// each property directly. top is the upper edge of the seismic's band, in Hz.
func (p *plan) wellCells(top float64) (cells []cell) {
	const ramp, shortest = 0.15, 8
	step := p.problem.Axis.Step
	for i := range p.problem.Wells {
		w := &p.problem.Wells[i]
		span := w.Logs.Logged.Intersect(p.problem.Window)
		if span.Len() < shortest {
			continue
		}
		g := newPeriodogram(span.Len(), step, ramp)
		for j := range p.properties() {
			if measured(w, j) {
				var row [3]float64
				row[j] = 1
				g.watch(j, row, slices.Repeat([]complex128{1}, g.fft.Len()/2+1))
			}
		}
		g.add(func(dst []float64, property int) { copy(dst, p.departure(w, property, span)) })
		for _, c := range g.cells(1) {
			// Resampling took out what is near Nyquist, and a background made
			// from this log what is below the cut. The seismic's band matters most.
			if c.hz*step < 0.35 && !(p.problem.FromWells && c.hz < p.problem.HighCut) {
				c.weight *= min(1, top*top/(c.hz*c.hz))
				cells = append(cells, c)
			}
		}
	}
	return cells
}
