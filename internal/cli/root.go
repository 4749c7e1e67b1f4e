// Package cli is the command line: one file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/internal/version"
)

// commands returns every command, in the order of a job.
func commands() []*cobra.Command {
	return []*cobra.Command{
		// Looking at data.
		infoCommand(),
		plotCommand(),

		// Making a session.
		newCommand(),
		exampleCommand(),
		methodsCommand(),
		schemaCommand(),

		// Running it.
		tieCommand(),
		runCommand(),
		statusCommand(),
		mergeCommand(),
		submitCommand(),
		verifyCommand(),
		reportCommand(),
		flattenCommand(),

		// Modelling.
		avoCommand(),
		synthCommand(),
	}
}

// Root returns the program's command, with all the others under it.
func Root() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := workbenchCommand()
	root.Version = version.String()
	root.SetVersionTemplate("invertty {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.AddCommand(commands()...)
	return root
}

// A usageError is a fault in the command's words, as opposed to its files.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Main runs the command line and returns the exit status: 0, 1 for a failure,
// or 2 for wrong usage. An interrupt cancels the command's context.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once

	root := Root()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	// Cobra checks words and flags before it starts a command.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	message := err.Error()
	if message == context.Canceled.Error() {
		message = "interrupted"
	}
	fmt.Fprintln(stderr, "invertty:", text.SafeLines(message))
	if !started || errors.As(err, new(usageError)) {
		fmt.Fprintf(stderr, "See `%s --help`.\n", cmd.CommandPath())
		return 2
	}
	return 1
}
