package report

import (
	"math"

	"invertty/algos/signal"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
)

// overlayWell draws the logged part of a well's path over a section, and along
// it the well's log of the output if it has one, which it reports.
func (g *gallery) overlayWell(panel *figure.Panel, s stop, output string) (logged bool) {
	m := panel.Image
	if s.tied == nil {
		panel.Marks = append(panel.Marks, figure.AtX(m.X.At(g.way.column(s.bin)), s.name))
		return false
	}
	window := g.job.Inputs.Window
	span, log := s.tied.Logs.Logged.Intersect(window), g.logOf(s.tied, output)
	half := max(1, m.X.N/110) // traces to each side that show the log
	if (2*half+1)*len(g.way.stops) > m.X.N/3 {
		log = nil // the logs would hide the result
	}
	var left, right figure.Series
	for i, column := range g.way.path(s.tied, span) {
		k, reach := span.From+i-window.From, 0.0
		if log != nil && !math.IsNaN(log[k]) {
			reach = float64(half) + 0.5
			for trace := max(0, int(column+0.5)-half); trace <= min(m.X.N-1, int(column+0.5)+half); trace++ {
				m.Values.Trace(trace)[k] = float32(log[k])
			}
		}
		left.X, right.X = append(left.X, m.X.Start+(column-reach)*m.X.Step), append(right.X, m.X.Start+(column+reach)*m.X.Step)
		left.Y = append(left.Y, m.Y.At(k))
	}
	if right.Y, right.Name = left.Y, s.name; s.tied.Blind {
		right.Name += " (blind)"
	}
	if log != nil {
		panel.Series = append(panel.Series, left)
	}
	panel.Series = append(panel.Series, right)
	return log != nil
}

// logOf returns a well's log of an output over the window, or nil. A relative
// result is not on the scale of any log.
func (g *gallery) logOf(tied *prepare.TiedWell, output string) []float64 {
	for _, well := range g.qc.Wells {
		if p, ok := propertyOf(well, output); ok && well.Well.Index == tied.Index && p.Background != nil {
			return p.Log
		}
	}
	return nil
}

// path returns the column that a well is nearest to at some of the job's
// samples. It is smoothed, since the well goes from bin to bin in steps.
func (way route) path(well *prepare.TiedWell, span model.Span) []float64 {
	const reach = 12 // samples
	columns := make([]float64, span.Len())
	for k := range columns {
		if bin := well.BinAt(span.From + k); k > 0 && bin == well.BinAt(span.From+k-1) {
			columns[k] = columns[k-1]
		} else {
			columns[k] = float64(way.column(bin))
		}
	}
	smooth := make([]float64, len(columns))
	for k := range smooth {
		each := min(reach, k, len(columns)-1-k)
		smooth[k] = signal.Mean(columns[k-each : k+each+1])
	}
	return smooth
}
