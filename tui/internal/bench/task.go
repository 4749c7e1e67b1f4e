package bench

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	tea "charm.land/bubbletea/v2"

	"invertty/sessions/prepare"
)

// A Task keeps one slow result up to date with the session and with a key,
// which holds whatever else the result depends on. The zero Task is ready.
type Task[K comparable, T any] struct {
	key     K
	project *prepare.Project
	cancel  context.CancelFunc
	state   State[T]
}

// A State is how far a task has come.
type State[T any] struct {
	// Value is the latest result. While Busy it is that of an earlier session
	// or key, which keeps the screen from flickering, so it must hold all that
	// is needed to draw it.
	Value T
	Has   bool // there is a Value
	Busy  bool
	Err   error // of the latest work to finish; there is then no Value
}

// Fresh reports whether Value belongs to the present session and key.
func (s State[T]) Fresh() bool { return s.Has && !s.Busy }

// Lack says why there is no Value, and is empty when there is one.
func (s State[T]) Lack() string {
	switch {
	case s.Has:
		return ""
	case s.Err != nil:
		return s.Err.Error()
	}
	return "working…"
}

// Get returns the task's state. If the session or the key has changed, it
// first cancels the old work and starts the new.
func (t *Task[K, T]) Get(b *Bench, key K, work func(ctx context.Context, p *prepare.Project) (T, error)) State[T] {
	if t.project == b.project && t.key == key {
		return t.state
	}
	if t.cancel != nil {
		t.cancel()
	}
	ctx, cancel := context.WithCancel(b.edition)
	project := b.project
	t.key, t.project, t.cancel, t.state.Busy = key, project, cancel, true
	start(b, func() (T, error) { return work(ctx, project) }, func(value T, err error) {
		if ctx.Err() == nil {
			t.state = State[T]{Value: value, Has: err == nil, Err: err}
		}
	})
	return t.state
}

// Forget stops the task's work and drops its result.
func (t *Task[K, T]) Forget() {
	if t.cancel != nil {
		t.cancel()
	}
	*t = Task[K, T]{}
}

// Go does work in the background, whatever edits follow, and then calls done
// on the interface's goroutine.
func Go[T any](b *Bench, work func(ctx context.Context) (T, error), done func(T, error)) {
	start(b, func() (T, error) { return work(b.life) }, done)
}

// A Finished is a message from the background. The shell calls it.
type Finished func()

func start[T any](b *Bench, work func() (T, error), done func(T, error)) {
	b.running++
	b.commands = append(b.commands, func() tea.Msg {
		var value T
		var err error
		fault := Guard(func() { value, err = work() })
		return Finished(func() {
			if b.running--; b.running == 0 {
				b.progress.Store(nil)
			}
			if fault != "" {
				b.Fault, err = fault, ErrFault
			}
			done(value, err)
		})
	})
}

// ErrFault stands for a panic.
var ErrFault = errors.New("this stopped on a fault in invertty, whose details are printed when you quit; your session is intact")

// Guard calls f, and returns the panic that ended it, if any, with its stack.
func Guard(f func()) (fault string) {
	defer func() {
		if r := recover(); r != nil {
			fault = fmt.Sprintf("%v\n%s", r, debug.Stack())
		}
	}()
	f()
	return ""
}

// After calls f on the interface's goroutine once the delay has passed.
func (b *Bench) After(delay time.Duration, f func()) {
	b.commands = append(b.commands, tea.Tick(delay, func(time.Time) tea.Msg { return Finished(f) }))
}

// Send asks Bubble Tea to run a command.
func (b *Bench) Send(command tea.Cmd) { b.commands = append(b.commands, command) }

// Commands returns the work that was asked for since the last call.
func (b *Bench) Commands() []tea.Cmd {
	commands := b.commands
	b.commands = nil
	return commands
}

// Busy reports whether any background work is unfinished.
func (b *Bench) Busy() bool { return b.running > 0 }

// Report shows the progress of a slow step. Any goroutine may call it.
func (b *Bench) Report(step string, done, total int) {
	if done >= total {
		b.progress.Store(nil)
		return
	}
	b.progress.Store(new(fmt.Sprintf("%s %d%%", step, 100*done/total)))
}

// Progress returns the last report of a step that is not finished.
func (b *Bench) Progress() string {
	if report := b.progress.Load(); report != nil {
		return *report
	}
	return ""
}
