package cli

import (
	"github.com/spf13/cobra"

	"invertty/sessions/runs"
)

func mergeCommand() *cobra.Command {
	var detail detail
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Join the shards of a run into whole volumes",
		Long: `Join the shards that "run --shard I/N" left in a run folder, and print the QC.
The volumes are the same, byte for byte, as a single run would have written.

A shard that is missing, unfinished, damaged or of another run is named, and no
volume gets its final name. A merge that is stopped goes on when run again.`,
		Example: "  invertty merge survey-run",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			display := newProgressDisplay(cmd.ErrOrStderr())
			record, err := runs.Merge(cmd.Context(), display.follow(runs.Options{Dir: args[0]}))
			display.clear()
			if err != nil {
				return err
			}
			return printRun(cmd, args[0], record, detail, 0)
		},
	}
	detail.addTo(cmd)
	cmd.Flags().BoolVar(&detail.json, "json", false, "print run.json in place of the QC")
	return cmd
}
