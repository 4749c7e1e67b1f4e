package wavelets

import (
	"context"
	"fmt"
	"math"

	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/figure/qcplot"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
	"invertty/tui/internal/table"
)

// against is what the wavelet in use is compared with.
type against int

const (
	withNothing against = iota
	withKinds
	withStacks
	withTimes
	withPinned
)

var comparisons = []string{"nothing", "kinds", "stacks", "times", "pinned"}

type comparison struct {
	with   against
	pinned *candidate
}

// shown is all that the pictures depend on, other than the session.
type shown struct {
	stack int
	comparison
}

// A candidate is a wavelet, and how well it ties.
type candidate struct {
	qcplot.Wavelet
	correlations map[string]float64 // by well
	mean         float64            // of those; NaN with none
}

func candidateOf(name string, s prepare.Stages, stack int) candidate {
	own := s.Wavelets.Stacks[stack]
	c := candidate{qcplot.Wavelet{Name: name, Wavelet: own.Wavelet}, map[string]float64{}, math.NaN()}
	var all []float64
	for i, w := range s.Ties.Wells {
		if own.Matches[i].Window.Len() > 0 {
			c.correlations[w.Name], all = own.Ties[i].Correlation, append(all, own.Ties[i].Correlation)
			c.mean = signal.Mean(all)
		}
	}
	return c
}

// candidates returns the wavelet in use, and then those to compare it with.
func (s shown) candidates(ctx context.Context, b *bench.Bench, p *prepare.Project, stages prepare.Stages) []candidate {
	own, stacks := stages.Wavelets.Stacks[s.stack], stages.Inputs.Stacks
	all := []candidate{candidateOf(own.Kind, stages, s.stack)}
	switch s.with {
	case withKinds:
		for _, kind := range []string{"wells", "statistical", "ricker", "ormsby"} {
			if kind == own.Kind || kind == "wells" && len(stages.Ties.Wells) == 0 {
				continue
			}
			// A kind that cannot be made of these data is no rival.
			if trial, err := withKind(p.Session(), stacks[s.stack], kind); err == nil {
				if tried, err := load(ctx, b.Project(trial)); err == nil {
					all = append(all, candidateOf(kind, tried, s.stack))
				}
			}
		}
	case withStacks:
		all[0].Name = stacks[s.stack].Name
		for i, stack := range stacks {
			if i != s.stack {
				all = append(all, candidateOf(stack.Name, stages, i))
			}
		}
	case withTimes:
		for _, w := range own.Varying {
			all = append(all, candidate{Wavelet: qcplot.Wavelet{Name: fmt.Sprintf("%.0f ms", w.Time/bench.Ms), Wavelet: w.Wavelet}, mean: math.NaN()})
		}
	case withPinned:
		if s.pinned != nil {
			all = append(all, *s.pinned)
		}
	}
	return all
}

// withKind returns the session with a stack's wavelet of a kind, and all else about it worked out.
func withKind(s *sessions.Session, stack prepare.Stack, kind string) (*sessions.Session, error) {
	s, err := s.AsGiven()
	if err != nil {
		return nil, err
	}
	return s.Set(waveletKey(stack, func(key string) bool { _, ok := s.Get(key); return ok }), ofKind(kind))
}

func ofKind(kind string) string { return fmt.Sprintf(`{"kind": %q}`, kind) }

// tiesTable lists each wavelet's correlation at one well, and over them all.
func tiesTable(candidates []candidate, well string) bench.Pane {
	t := table.Table{Title: "Tie at " + well, Heading: []string{"", "corr", "mean"}}
	for i, c := range candidates {
		row := table.Row{Cells: []string{c.Name, "-", "-"}, Colour: qcplot.WaveletColour(i)}
		if correlation, ok := c.correlations[well]; ok {
			row.Cells[1] = fmt.Sprintf("%.3f", correlation)
		}
		if !math.IsNaN(c.mean) {
			row.Cells[2] = fmt.Sprintf("%.3f", c.mean)
		}
		t.Rows = append(t.Rows, row)
	}
	pane := t.Pane(6)
	pane.Status = "The synthetic's correlation with the seismic at this well, and its mean over all the wells"
	return pane
}

// measures describes a wavelet.
func measures(w model.Wavelet) []form.Row {
	low, high := wavelet.Band(w, 0.5)
	phase, delay := wavelet.Phase(w)
	return []form.Row{
		form.Heading("Measured"),
		form.Fact("peak", fmt.Sprintf("%.0f Hz", wavelet.PeakFrequency(w)), "Where its amplitude spectrum peaks"),
		form.Fact("band", fmt.Sprintf("%.0f-%.0f Hz", low, high), "Where its spectrum is within 6 dB of the peak"),
		form.Fact("phase", fmt.Sprintf("%d°", int(math.Round(phase*180/math.Pi))), "The constant phase that best describes it"),
		form.Fact("delay", fmt.Sprintf("%.1f ms", math.Round(10*delay/bench.Ms)/10+0), "When its envelope peaks"),
	}
}
