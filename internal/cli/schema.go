package cli

import (
	"github.com/spf13/cobra"

	"invertty/sessions"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of a session",
		Long: `Print the JSON Schema of a session. Save it, and name it in a session's
"$schema" key, and an editor will complete and check the keys.`,
		Example: "  invertty schema > session.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(sessions.Schema())
			return err
		},
	}
}
