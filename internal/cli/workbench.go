package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"invertty/internal/text"
	"invertty/tui"
)

func workbenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "invertty [SESSION.json | FILE...]",
		Short: "Turn seismic and well logs into impedance, in a terminal",
		Long: `Turn seismic and well logs into impedance, in a terminal.

With no command, invertty opens the workbench: on a session, on data files or
folders of them, or with no argument on the built-in example. There, ? lists the
keys and n takes the next step. A session is a JSON file that names the data and
holds every setting.`,
		Example: `  invertty                     # explore the built-in example
  invertty run                 # invert it, and print the QC
  invertty line.sgy well.las   # start on your own files
  invertty new s.json data/    # or draft a session from them,
  invertty run s.json          # invert the whole volume,
  invertty report s-run        # and write a page of QC`,
		Args: filesOrCommand,
	}
	cmd.Flags().SortFlags = false
	look := themeFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		theme, err := look.theme(cmd.OutOrStdout())
		if err != nil {
			return err
		}
		out, isFile := cmd.OutOrStdout().(*os.File)
		if !isFile || !term.IsTerminal(int(out.Fd())) || !term.IsTerminal(int(os.Stdin.Fd())) || os.Getenv("TERM") == "dumb" {
			return errors.New("the workbench needs a terminal: log in with `ssh -t`, or invert without one with `invertty run`")
		}
		program, err := os.Executable()
		if err != nil {
			return err
		}
		theme.Escapes = true
		return tui.Run(cmd.Context(), os.Stdin, out, tui.Options{
			Paths: args, Theme: theme, AskBackground: look.background == "auto", Program: program,
		})
	}
	return cmd
}

// filesOrCommand takes a first word that is no file, and does not look like
// one, for a misspelt command.
func filesOrCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || filepath.Ext(args[0]) != "" || strings.Contains(args[0], "/") {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	var names []string
	for _, c := range cmd.Commands() {
		names = append(names, c.Name())
	}
	return usageErrorf("%s is neither a command nor a file%s", text.Quote(args[0]), text.Suggest(args[0], names))
}
