package cli

import (
	"cmp"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions/runs"
)

func verifyCommand() *cobra.Command {
	var threads threads
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "verify DIR",
		Short: "Prove how a run was made, by its hashes and by making it again",
		Long: `Check a run's inputs, session and outputs against the hashes in its run.json.
Then invert its session.json again and compare every byte with its volumes.
Nothing is written. The exit status is 1 if any check fails.

The build that made the run, on the same kind of processor, must give the same
bytes. Any other must come within 1e-4 of each volume's largest sample.`,
		Example: "  invertty verify survey-run",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			n, err := threads.limit(cmd)
			if err != nil {
				return err
			}
			display := newProgressDisplay(cmd.ErrOrStderr())
			checks, err := runs.Verify(cmd.Context(), display.follow(runs.Options{Dir: args[0], Threads: n}))
			display.clear()
			if len(checks) == 0 {
				return err
			} else if asJSON {
				return cmp.Or(printJSON(cmd.OutOrStdout(), checks), err)
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, c := range checks {
				verdict := "ok"
				if !c.OK {
					verdict = "FAILED"
				}
				fmt.Fprintf(table, "%s\t%s\t%s %s\n", verdict, c.Kind, text.Safe(c.Path), text.Safe(c.Finding))
			}
			if err == nil {
				fmt.Fprintln(table, text.Safe(args[0]), "is verified")
			}
			return cmp.Or(table.Flush(), err)
		},
	}
	threads.addTo(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the checks as JSON")
	return cmd
}
