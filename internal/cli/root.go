// Package cli is the command line: one file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"invertty/internal/text"
	"invertty/internal/version"
)

// addCommands adds every command under a heading, in the order of a job.
func addCommands(root *cobra.Command) {
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, cmd := range commands {
			cmd.GroupID, cmd.Args = title, explained(cmd.Args)
			root.AddCommand(cmd)
		}
	}
	group("Look at data:", infoCommand(), plotCommand())
	group("Make a session:", newCommand(), exampleCommand(), methodsCommand(), schemaCommand())
	group("Run it:", tieCommand(), runCommand(), statusCommand(), mergeCommand(), submitCommand())
	group("Use the result:", verifyCommand(), reportCommand(), flattenCommand())
	group("Model:", avoCommand(), synthCommand())
}

// explained adds to a check of a command's words the form that they take, in
// place of Cobra's count of them.
func explained(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		err := check(cmd, args)
		if err == nil || !strings.Contains(err.Error(), "arg(s)") {
			return err
		}
		return fmt.Errorf("expected `invertty %s`, and found `invertty %s`", cmd.Use, text.Shell(append([]string{cmd.Name()}, args...)...))
	}
}

// Root returns the program's command, with all the others under it.
func Root() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := workbenchCommand()
	root.Version = version.String()
	root.SetVersionTemplate("invertty {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	addCommands(root)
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
