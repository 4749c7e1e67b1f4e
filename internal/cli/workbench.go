package cli

import "github.com/spf13/cobra"

func workbenchCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "invertty [SESSION.json | FILE...]",
		Short: "Turn seismic and well logs into impedance, in a terminal",
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
}
