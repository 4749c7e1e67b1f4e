package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"invertty/internal/report"
	"invertty/internal/text"
	"invertty/sessions/runs"
)

func reportCommand() *cobra.Command {
	var out string
	var force bool
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Write one self-contained HTML page of a run's QC",
		Long: `Write one HTML page about a finished run: its figures and warnings, sections through
the wells, maps, ties, wavelets, weights, crossplots, blind tests and provenance.
The page holds its own pictures, and has no scripts and no links to anything else.

Every input and output is first compared with its hash. What has moved or changed
is left out, and the page says so. The page's path is printed.`,
		Example: "  invertty report survey-run\n  invertty report survey-run --out qc.html",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := args[0]
			record, err := runs.Read(dir)
			if err != nil {
				return err
			}
			path, display := cmp.Or(out, filepath.Join(dir, "report.html")), newProgressDisplay(cmd.ErrOrStderr())
			var gaps []string
			err = writeOut(path, force || startsWith(path, report.Opening), record.Paths(dir), func(w io.Writer) (err error) {
				gaps, err = report.WriteHTML(cmd.Context(), w, dir, display.step)
				return err
			})
			if display.clear(); err != nil {
				return cmp.Or(cmd.Context().Err(), err)
			}
			printWarnings(cmd.ErrOrStderr(), gaps)
			_, err = fmt.Fprintln(cmd.OutOrStdout(), text.Safe(path))
			return err
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the `FILE` to write (default DIR/report.html)")
	cmd.Flags().BoolVar(&force, "force", false, "replace a file that is not an earlier report")
	return cmd
}
