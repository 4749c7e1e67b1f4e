// Package bench is what the workbench's views share: the session with its
// history, the cursor, background work, and the types in which a view says what
// it shows.
//
// A view keeps little state. After every key, click or finished task, the shell
// asks it for its Page, which the view makes afresh from the Bench. Whatever is
// slow comes from a Task. Only the work given to a Task or to Go runs off the
// interface's goroutine, and that work must not touch the Bench or the view.
package bench

import (
	"context"
	"fmt"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"

	"invertty/internal/figure/slicer"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/tui/internal/dialog"
)

// Ms is seconds in a millisecond. The screen shows ms, and the model holds seconds.
const Ms = 1e-3

// InMs returns a time axis in ms.
func InMs(a model.Axis) model.Axis { return slicer.InMs(a) }

// A Bench is the state of the workbench.
type Bench struct {
	// Session is what is being edited. It is never changed, only replaced.
	Session *sessions.Session
	// Path is the session's file, or empty before it is first saved.
	Path string
	// Cursor is shared by all views.
	Cursor Cursor
	// View is the name of the view on the screen.
	View string
	// Focus is, by view, the focused pane, counted down each column in turn.
	Focus map[string]int
	// Dialog is open over the view, or nil.
	Dialog dialog.Dialog
	// Message stays on the status line until the next key.
	Message Message
	// RunDir is the folder of the run that was last started here.
	RunDir string
	// Program is the invertty executable, which runs volumes.
	Program string
	// Fault holds the last panic, with its stack, for a bug report.
	Fault string

	history
	project *prepare.Project
	cache   prepare.Cache
	life    context.Context // ends with the program
	edition context.Context // ends at the next edit
	cancel  context.CancelFunc

	commands  []tea.Cmd
	running   int
	progress  atomic.Pointer[string]
	inputs    Task[struct{}, *prepare.Inputs]
	landmarks Task[struct{}, Landmarks]
	prepared  Task[struct{}, *Prepared]

	given, filled values
}

// A Message tells the user what just happened.
type Message struct {
	Text   string
	Failed bool
}

// New returns a bench for a session. Its work stops when ctx ends.
func New(ctx context.Context, s *sessions.Session, path string) *Bench {
	b := &Bench{life: ctx, Focus: map[string]int{}}
	b.Open(s, path)
	return b
}

// Say puts a message on the status line.
func (b *Bench) Say(format string, args ...any) {
	b.Message = Message{Text: fmt.Sprintf(format, args...)}
}

// Fail puts an error on the status line, and reports whether there was one.
func (b *Bench) Fail(err error) bool {
	if err != nil {
		b.Message = Message{Text: err.Error(), Failed: true}
	}
	return err != nil
}

// Project returns a project for another session, such as a trial of one
// parameter, that shares the bench's work. Any goroutine may call it.
func (b *Bench) Project(s *sessions.Session) *prepare.Project {
	p := prepare.New(s, &b.cache)
	p.Progress = b.Report
	return p
}

// show makes s the session, and stops the work on the one before.
func (b *Bench) show(s *sessions.Session) {
	if b.cancel != nil {
		b.cancel()
	}
	b.edition, b.cancel = context.WithCancel(b.life)
	b.Session, b.project = s, b.Project(s)
}

// Reload makes every task run again, so that changed files are read afresh.
func (b *Bench) Reload() { b.show(b.Session) }
