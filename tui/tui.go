// Package tui is the workbench: the whole job, live, in a terminal.
//
// Under internal, shell is the Bubble Tea model and bench the state that views
// share. Each view has a package, built from form, dialog and section. Package
// plot draws figures into cells.
package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"golang.org/x/sys/unix"

	"invertty/tui/internal/shell"
)

// Options says what the workbench opens, and what the terminal can show.
type Options = shell.Options

// Run shows the workbench on the terminal until the user quits, the terminal
// hangs up or ctx ends. Unsaved edits are then offered at the next start.
func Run(ctx context.Context, terminalIn, terminalOut *os.File, o Options) error {
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	go func() {
		if hungUp(ctx, terminalIn) {
			stop()
		}
	}()
	s, err := shell.New(ctx, o, views()...)
	if err != nil {
		return err
	}
	// The theme has already chosen colours that the terminal has.
	_, err = tea.NewProgram(s, tea.WithContext(ctx), tea.WithInput(terminalIn), tea.WithOutput(terminalOut),
		tea.WithColorProfile(colorprofile.TrueColor)).Run()
	if ctx.Err() != nil {
		err = context.Canceled
	}
	if fault := s.Bench().Fault; fault != "" {
		err = errors.Join(err, fmt.Errorf("the workbench met a fault of its own; please report it with these lines:\n%s", fault))
	}
	return errors.Join(err, s.Close())
}

// hungUp waits for the terminal to go away, which sends no signal to a program
// in another session, or for ctx to end.
func hungUp(ctx context.Context, terminal *os.File) bool {
	watched := []unix.PollFd{{Fd: int32(terminal.Fd())}}
	for ctx.Err() == nil {
		if n, err := unix.Poll(watched, 1000); n > 0 || err != nil && err != unix.EINTR {
			return watched[0].Revents&unix.POLLHUP != 0
		}
	}
	return false
}
