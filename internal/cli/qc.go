package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

// printRun prints a finished run's QC or its run.json, and its warnings.
func printRun(cmd *cobra.Command, dir string, record *runs.Record, asJSON bool, took time.Duration) (err error) {
	var out []byte
	if asJSON {
		out, err = os.ReadFile(filepath.Join(dir, "run.json"))
	} else {
		out = describeRun(dir, record, took)
	}
	if err == nil {
		_, err = cmd.OutOrStdout().Write(out)
	}
	printWarnings(cmd.ErrOrStderr(), record.Warnings)
	return err
}

// describeRun returns what was worked out, the QC, and the files. A time of 0 is left out.
func describeRun(dir string, record *runs.Record, took time.Duration) []byte {
	var out bytes.Buffer
	if len(record.Notes) > 0 {
		fmt.Fprintln(&out, "Worked out or assumed")
		for _, note := range record.Notes {
			fmt.Fprintln(&out, " ", text.Safe(note))
		}
		fmt.Fprintln(&out)
	}
	printTieTable(&out, record.QC.Wells)
	printWellChecks(&out, record.QC)
	printFits(&out, record.QC.Fit)

	var names []string
	for _, output := range record.Outputs {
		names = append(names, output.Path)
	}
	fmt.Fprintf(&out, "%s: %d traces", text.Safe(record.Method), record.Counts.Bins)
	if took > 0 {
		fmt.Fprintf(&out, " in %s", took.Round(10*time.Millisecond))
	}
	fmt.Fprintf(&out, "\n%s holds %s, session.json and run.json\n", text.Safe(dir), text.Safe(strings.Join(names, ", ")))
	return out.Bytes()
}

// printTable prints a title, then rows whose cells are parted by tabs.
func printTable(w io.Writer, title, heading string, rows []string) {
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

func printTieTable(w io.Writer, wells []prepare.WellCheck) {
	var rows []string
	for _, well := range wells {
		t := well.Tie
		rows = append(rows, fmt.Sprintf("%s\t%.2f\t%.2f\t%+.1f ms\t%+.0f deg\t%.0f-%.0f ms\t%s",
			text.Safe(well.Name), t.Correlation, t.Predictability, t.ShiftMs, t.PhaseDeg, t.WindowMs[0], t.WindowMs[1], text.Safe(well.Place)))
	}
	printTable(w, "Ties", "well\tcorrelation\tpredictability\tshift\tphase\twindow\tat", rows)
}

func printWellChecks(w io.Writer, qc prepare.QC) {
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
	printTable(w, "Result against the logs (ln; band correlation in 10-50 Hz, RMS error below 50 Hz)",
		"well\ttest\tlog\tband correlation\terror\tbackground's\tratio", rows)
}

func printFits(w io.Writer, fits []prepare.StackFit) {
	var rows []string
	for _, fit := range fits {
		rows = append(rows, fmt.Sprintf("%s\t%.2f\t%.0f%% of RMS\t%d", text.Safe(fit.Stack), fit.Correlation, 100*fit.Residual, fit.Traces))
	}
	printTable(w, "Fit of the synthetic to the seismic, on traces spread over the volume", "input\tcorrelation\tresidual\ttraces", rows)
}
