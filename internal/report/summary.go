package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"invertty/algos/signal"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

// The kinds of check at a well.
const (
	inSample = "in-sample"
	blind    = "blind"
)

// counted returns a number with its noun.
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

func outputName(f runs.File) string { return strings.TrimSuffix(f.Path, filepath.Ext(f.Path)) }

// checksOf returns the checks of one kind.
func checksOf(qc prepare.QC, kind string) []prepare.WellCheck {
	return slices.DeleteFunc(slices.Concat(qc.Wells, qc.Blind), func(w prepare.WellCheck) bool { return w.Kind != kind || len(w.Properties) == 0 })
}

func (r *run) summarise() {
	folder, err := filepath.Abs(r.dir)
	if err != nil {
		folder = r.dir
	}
	r.Title, r.Warnings = filepath.Base(folder), r.record.Warnings
	r.Subtitle = fmt.Sprintf("Seismic inversion by the %s method · %s", r.record.Method, counted(r.record.Counts.Bins, "bin"))
	if r.session != nil && len(r.session.WindowMs) == 2 {
		r.Subtitle += fmt.Sprintf(" · %g to %g ms", r.session.WindowMs[0], r.session.WindowMs[1])
	}
	var names []string
	for _, output := range r.record.Outputs {
		names = append(names, outputName(output))
	}
	r.Summary = []string{fmt.Sprintf("The run wrote %s: %s.", counted(len(names), "volume"), strings.Join(names, ", "))}

	qc := r.record.QC
	unseen, seen := checksOf(qc, blind), checksOf(qc, inSample)
	switch {
	case len(unseen) > 0:
		r.Summary = append(r.Summary, "A blind figure compares a well with a result that was made without it, and is the best guide to what a new well will find. "+
			"An in-sample figure compares it with a result that it helped to make, and so flatters the result.")
	case len(seen) > 0:
		r.Summary = append(r.Summary, "There is no blind test. Every figure at a well is in-sample: the well helped to make the result that it checks, so expect larger errors away from it.")
	default:
		r.Summary = append(r.Summary, "No well checks this result, so nothing here shows that its values are those of the rock.")
	}
	for _, checks := range [][]prepare.WellCheck{unseen, seen} {
		if len(checks) > 0 {
			r.Cards = append(r.Cards, errorCard(checks))
		}
	}
	var ties, fits []float64
	var residual float64
	for _, w := range qc.Wells {
		ties = append(ties, w.Tie.Correlation)
	}
	for _, fit := range qc.Fit {
		fits, residual = append(fits, fit.Correlation), max(residual, fit.Residual)
	}
	if ties != nil {
		r.Cards = append(r.Cards, card{Label: "Well ties", Value: spanOfFigures(ties), Detail: "correlation of synthetic and seismic at " + counted(len(ties), "well")})
	}
	if fits != nil {
		detail := fmt.Sprintf("correlation with %s; the residual reaches %.0f%% of the RMS", counted(len(fits), "stack"), 100*residual)
		r.Cards = append(r.Cards, card{Label: "Fit to the seismic", Value: spanOfFigures(fits), Detail: detail})
	}
}

// errorCard gives the RMS error of the first property over some checks of one
// kind, or for a relative result its correlation with the logs.
func errorCard(checks []prepare.WellCheck) card {
	var result, background, correlations []float64
	for _, w := range checks {
		p := w.Properties[0]
		if correlations = append(correlations, p.BandCorrelation); p.Error != nil && p.BackgroundError != nil {
			result, background = append(result, *p.Error), append(background, *p.BackgroundError)
		}
	}
	name, wells := checks[0].Properties[0].Name, counted(len(checks), "well")
	if result == nil {
		return card{
			Label: fmt.Sprintf("Correlation of %s, %s", name, checks[0].Kind), Value: spanOfFigures(correlations),
			Detail: fmt.Sprintf("with the log in 10-50 Hz at %s; the result is relative", wells),
		}
	}
	// A small difference of logarithms is a fraction of the value.
	ours, theirs := signal.RMS(result), signal.RMS(background)
	return card{
		Label: fmt.Sprintf("Error in %s, %s", name, checks[0].Kind), Value: fmt.Sprintf("%.1f%%", 100*ours), Poor: ours > theirs,
		Detail: fmt.Sprintf("RMS below 50 Hz at %s; the background alone has %.1f%%", wells, 100*theirs),
	}
}

// spanOfFigures gives the least and the greatest of some correlations.
func spanOfFigures(values []float64) string {
	low, high := fmt.Sprintf("%.2f", slices.Min(values)), fmt.Sprintf("%.2f", slices.Max(values))
	if low == high {
		return low
	}
	return low + " to " + high
}
