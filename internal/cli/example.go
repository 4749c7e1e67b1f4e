package cli

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/sessions/examples"
)

func exampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [NAME DIR]",
		Short: "Write an example's data and session, or list the examples",
		Long: `Write a small survey whose answer is known into DIR, as ordinary SEG-Y, LAS and
CSV files with DIR/session.json, and print that path. The true properties are in
true-zp.sgy, true-zs.sgy and true-rho.sgy. With no name, list the examples.

A file that is in DIR already is never changed.`,
		Example: "  invertty example wedge demo\n  invertty run demo/session.json\n  invertty demo/session.json",
		Args:    cobra.MaximumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
				for _, e := range examples.All() {
					fmt.Fprintf(table, "%s\t%s\n", e.Name, e.Summary)
				}
				return table.Flush()
			}
			example, err := examples.Named(args[0])
			if err != nil {
				return usageError{err}
			}
			if len(args) == 1 || args[1] == "" {
				return usageErrorf("name a folder to write it in, as in `invertty example %s demo`", example.Name)
			}
			path, err := example.Write(args[1])
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), text.Safe(path))
			return err
		},
	}
}
