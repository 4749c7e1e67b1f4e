package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"invertty/algos"
	"invertty/internal/text"
	"invertty/sessions"
)

func methodsCommand() *cobra.Command {
	var names []string
	for _, m := range sessions.Methods() {
		names = append(names, m.Name)
	}
	return &cobra.Command{
		Use:   "methods [NAME]",
		Short: "List the methods and their parameters",
		Long: `List each method with what it needs, its main parameters and its outputs.
With a name, list all of that method's parameters.

A parameter goes beside "name" in the session's "method". One whose default is
"auto" is worked out from the data, and a run reports what it chose.`,
		Example:   "  invertty methods\n  invertty methods model-based",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names,
		RunE: func(cmd *cobra.Command, args []string) error {
			for i, m := range sessions.Methods() {
				switch {
				case len(args) == 1 && args[0] == m.Name:
					return printMethod(cmd.OutOrStdout(), m, true)
				case len(args) == 1:
					continue
				case i > 0:
					fmt.Fprintln(cmd.OutOrStdout())
				}
				if err := printMethod(cmd.OutOrStdout(), m, false); err != nil {
					return err
				}
			}
			if len(args) == 1 {
				return usageErrorf("there is no method %s%s", text.Quote(args[0]), text.Suggest(args[0], names))
			}
			return nil
		},
	}
}

func printMethod(w io.Writer, m *algos.Method, advanced bool) error {
	fmt.Fprintf(w, "%s: %s\n  needs:   %s\n  outputs: %s\n", m.Name, m.Summary, m.Needs, strings.Join(m.Outputs, ", "))
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range sessions.Parameters(m) {
		if advanced || !f.Advanced {
			fmt.Fprintf(table, "    %s\t%s\t%s (%s)\n", f.Name, f.Default, f.Help, f.Expects())
		}
	}
	return table.Flush()
}
