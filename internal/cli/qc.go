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
	qctable.Write(&out, record.QC)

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
