// Package qctable writes a result's QC as tables of plain text, the same for
// the command line, the workbench and the report.
package qctable

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"invertty/internal/text"
	"invertty/sessions/prepare"
)

// Write prints the ties, the result against the logs, and the fit to the seismic.
func Write(w io.Writer, qc prepare.QC) {
	for _, t := range []Table{Ties(qc), Checks(qc), Fits(qc)} {
		Print(w, t.Title, t.Heading, t.Rows)
	}
}

// A Table is what Print takes.
type Table struct {
	Title, Heading string
	Rows           []string
}

// Print prints a title, then rows whose cells are parted by tabs.
func Print(w io.Writer, title, heading string, rows []string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintln(w, title)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range append([]string{heading}, rows...) {
		fmt.Fprintln(table, " ", row)
	}
	table.Flush()
	fmt.Fprintln(w)
}

// Ties lists the tie at each well.
func Ties(qc prepare.QC) Table {
	var rows []string
	for _, well := range qc.Wells {
		t := well.Tie
		rows = append(rows, fmt.Sprintf("%s\t%.2f\t%.2f\t%+.1f ms\t%+.0f deg\t%.0f-%.0f ms\t%s",
			text.Safe(well.Name), t.Correlation, t.Predictability, t.ShiftMs, t.PhaseDeg, t.WindowMs[0], t.WindowMs[1], text.Safe(well.Place)))
	}
	return Table{"Ties", "well\tcorrelation\tpredictability\tshift\tphase\twindow\tat", rows}
}

// Checks lists the result against each log, in-sample and blind.
func Checks(qc prepare.QC) Table {
	var rows []string
	for _, well := range slices.Concat(qc.Wells, qc.Blind) {
		for i, p := range well.Properties {
			row := "\t"
			if i == 0 {
				row = text.Safe(well.Name) + "\t" + text.Safe(well.Kind)
			}
			row += fmt.Sprintf("\t%s\t%.2f", text.Safe(p.Name), p.BandCorrelation)
			if p.Error != nil && p.BackgroundError != nil && *p.BackgroundError > 0 {
				row += fmt.Sprintf("\t%.4f\t%.4f\t%.2f", *p.Error, *p.BackgroundError, *p.Error / *p.BackgroundError)
			} else {
				row += "\t-\t-\t-"
			}
			rows = append(rows, row)
		}
	}
	return Table{"Result against the logs (ln; band correlation in 10-50 Hz, RMS error below 50 Hz)",
		"well\ttest\tlog\tband correlation\terror\tbackground's\tratio", rows}
}

// Fits lists how well the synthetic explains each stack.
func Fits(qc prepare.QC) Table {
	var rows []string
	for _, fit := range qc.Fit {
		rows = append(rows, fmt.Sprintf("%s\t%.2f\t%.0f%% of RMS\t%d", text.Safe(fit.Stack), fit.Correlation, 100*fit.Residual, fit.Traces))
	}
	return Table{"Fit of the synthetic to the seismic, on traces spread over the volume", "input\tcorrelation\tresidual\ttraces", rows}
}
