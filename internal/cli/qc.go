package cli

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"invertty/internal/qctable"
	"invertty/internal/text"
	"invertty/sessions/runs"
)

// A detail is how much is printed of a finished run.
type detail struct{ json, verbose bool }

func (d *detail) addTo(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&d.verbose, "verbose", "v", false, "print every note, and the QC of each well")
}

// printRun prints a finished run's QC or its run.json, and its warnings.
func printRun(cmd *cobra.Command, dir string, record *runs.Record, d detail, took time.Duration) (err error) {
	var out []byte
	if d.json {
		out, err = os.ReadFile(filepath.Join(dir, "run.json"))
	} else {
		out = describeRun(dir, record, d.verbose, took)
	}
	if err == nil {
		_, err = cmd.OutOrStdout().Write(out)
	}
	printWarnings(cmd.ErrOrStderr(), record.Warnings)
	return err
}

// describeRun returns the QC, what was worked out, and the files. A time of 0 is left out.
func describeRun(dir string, record *runs.Record, verbose bool, took time.Duration) []byte {
	var out bytes.Buffer
	notes, pooled := record.Notes, false
	if verbose {
		qctable.Write(&out, record.QC)
	} else {
		notes, pooled = qctable.Guesses(notes, record.QC), qctable.WriteBrief(&out, record.QC)
	}
	if len(notes) > 0 {
		fmt.Fprintln(&out, "Worked out or assumed")
		for _, note := range notes {
			fmt.Fprintln(&out, " ", text.Safe(note))
		}
		fmt.Fprintln(&out)
	}

	var names []string
	for _, output := range record.Outputs {
		names = append(names, output.Path)
	}
	fmt.Fprintf(&out, "%s: %d trace", text.Safe(record.Method), record.Counts.Bins)
	if record.Counts.Bins != 1 {
		out.WriteByte('s')
	}
	if took > 0 {
		fmt.Fprintf(&out, " in %s", took.Round(10*time.Millisecond))
	}
	fmt.Fprintf(&out, "\n%s holds %s, session.json and run.json\n", text.Safe(dir), text.Safe(strings.Join(names, ", ")))
	folder := text.Safe(text.Shell(dir))
	if pooled || len(notes) < len(record.Notes) {
		fmt.Fprintf(&out, "`invertty status -v %s` prints all %d notes and the whole QC\n", folder, len(record.Notes))
	}
	fmt.Fprintf(&out, "`invertty report %s` draws it all on one page\n", folder)
	return out.Bytes()
}
