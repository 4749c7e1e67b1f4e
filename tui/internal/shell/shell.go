// Package shell is the workbench's Bubble Tea model. It routes keys and the
// mouse to the focused pane, lays out the view's page, and does all that is
// common to the views: help, history, files, export and the guided start.
package shell

import (
	"context"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"invertty/internal/cells"
	"invertty/internal/inspect"
	"invertty/sessions"
	"invertty/tui/internal/bench"
)

// Options says what to open, and on what terminal.
type Options struct {
	// Paths are a session, or data files and folders. With none, the built-in
	// example opens.
	Paths []string
	Theme cells.Theme
	// AskBackground lets the terminal say whether it is light or dark.
	AskBackground bool
	// Program is the invertty executable, which runs volumes.
	Program string
}

// A Shell is the whole interface.
type Shell struct {
	options Options
	bench   *bench.Bench
	views   []bench.View

	width, height int
	page          bench.Page
	panes         []pane // of the page, in the order of the tab key
	maximised     bool
	buttons       []button
	frame         string

	opening  string   // what is being read, before there is a session
	drafted  []string // the notes on what each data file was taken for
	example  bool     // the session is the built-in one, and has no file
	onDisk   []byte   // the session's file when it was last read or written
	recovery recovery
	needs    bench.Task[struct{}, []inspect.Need]
	guiding  bool // one question of the guided start leads to the next
	visited  map[string]bool
	beats    int // of the clock that runs while there is background work
}

// New returns a shell for the views. Its background work stops when ctx ends.
// It fails only if it is given a session that cannot be read, or a path that
// leads nowhere.
func New(ctx context.Context, o Options, views ...bench.View) (*Shell, error) {
	s := &Shell{options: o, bench: bench.New(ctx, sessions.New("."), ""), views: views, visited: map[string]bool{}}
	s.bench.View, s.bench.Program = views[0].Name(), o.Program
	return s, s.open(o.Paths)
}

// Bench returns the state that the views share.
func (s *Shell) Bench() *bench.Bench { return s.bench }

// Init implements tea.Model.
func (s *Shell) Init() tea.Cmd {
	if s.options.AskBackground {
		s.bench.Send(tea.RequestBackgroundColor)
	}
	return tea.Batch(s.bench.Commands()...)
}

// Update implements tea.Model.
func (s *Shell) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	s.guard(func() { s.handle(msg) })
	s.guard(s.refresh)
	s.recovery.keep(s.bench)
	if s.bench.Busy() && s.beats == 0 {
		s.beat()
	}
	return s, tea.Batch(s.bench.Commands()...)
}

// View implements tea.Model.
func (s *Shell) View() tea.View {
	v := tea.NewView(s.frame)
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	return v
}

// guard turns a panic into a message, so that no fault costs the user's work.
func (s *Shell) guard(f func()) {
	if fault := bench.Guard(f); fault != "" {
		s.bench.Fault = fault
		s.bench.Fail(bench.ErrFault)
	}
}

// beat redraws the screen a few times a second while there is work, and stops
// with it. Work that ends within the first beat is never announced.
func (s *Shell) beat() {
	s.beats++
	s.bench.After(150*time.Millisecond, func() {
		if s.bench.Busy() {
			s.beat()
		} else {
			s.beats = 0
		}
	})
}

func (s *Shell) handle(msg tea.Msg) {
	switch msg := msg.(type) {
	case bench.Finished:
		msg()
	case tea.WindowSizeMsg:
		s.width, s.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		s.options.Theme.Light = !msg.IsDark()
	case tea.KeyPressMsg:
		s.bench.Message = bench.Message{}
		if !s.toDialog(msg) {
			s.press(msg.String())
		}
	case tea.PasteMsg:
		s.toDialog(msg)
	case tea.MouseMsg:
		if !s.toDialog(msg) {
			s.point(msg)
		}
	}
}

// toDialog gives a message to the open dialog, and reports whether there is one.
func (s *Shell) toDialog(msg tea.Msg) bool {
	b, open := s.bench, s.bench.Dialog
	if open == nil {
		return false
	}
	if key, ok := msg.(tea.KeyPressMsg); ok && (key.String() == "esc" || key.String() == "ctrl+c") {
		b.Dialog, s.guiding = nil, false
	} else if !open.Update(msg) && b.Dialog == open { // it may have opened another
		b.Dialog = nil
	}
	return true
}

// press does the first action that has the key.
func (s *Shell) press(key string) {
	for _, a := range s.Actions() {
		if slices.Contains(strings.Fields(a.Keys), key) {
			s.do(a)
			return
		}
	}
}

func (s *Shell) do(a bench.Action) {
	if a.Why != "" {
		s.bench.Say("%s", a.Why)
	} else {
		a.Do()
	}
}

func (s *Shell) point(msg tea.MouseMsg) {
	var m bench.Mouse
	m.At.X, m.At.Y = msg.Mouse().X, msg.Mouse().Y
	_, m.Drag = msg.(tea.MouseMotionMsg)
	m.Wheel = map[tea.MouseButton]int{tea.MouseWheelUp: -1, tea.MouseWheelDown: 1}[msg.Mouse().Button]
	if _, released := msg.(tea.MouseReleaseMsg); released || m.Wheel == 0 && msg.Mouse().Button != tea.MouseLeft {
		return
	}
	s.bench.Message = bench.Message{}
	for _, b := range s.buttons {
		if m.At.In(b.area) && m.Wheel == 0 && !m.Drag {
			s.do(b.action)
			return
		}
	}
	_, focused := s.focused()
	for i, p := range s.panes {
		if m.At.In(p.area) && (!m.Drag || i == focused) {
			if s.bench.Focus[s.bench.View] = i; p.Mouse != nil {
				p.Mouse(m)
			}
		}
	}
}

// refresh asks the view for its page, and draws the frame.
func (s *Shell) refresh() {
	b := s.bench
	s.guard(func() {
		s.page = bench.Needs(b.View, bench.ErrFault.Error())
		switch view := s.views[max(0, slices.IndexFunc(s.views, func(v bench.View) bool { return v.Name() == b.View }))]; {
		case s.opening != "":
			s.page = bench.Needs(b.View, s.opening+"…")
		case len(b.Session.Seismic) == 0 && b.View != RunsView:
			s.page = bench.Needs(b.View, "This view needs seismic. Press n to pick a SEG-Y file.")
		default:
			b.PlaceCursor()
			s.page, s.visited[b.View] = view.Page(b), true
		}
	})
	s.panes = s.panes[:0]
	for c, column := range s.page.Columns {
		for _, p := range column.Panes {
			s.panes = append(s.panes, pane{Pane: p, column: c})
		}
	}
	next := s.nextStep()
	s.frame = s.draw(next)
}

// focused returns the pane that has the focus, and its place in s.panes.
func (s *Shell) focused() (pane, int) {
	if len(s.panes) == 0 {
		return pane{}, 0
	}
	i, moved := s.bench.Focus[s.bench.View]
	if !moved {
		i = s.page.Focus
	}
	i = min(i, len(s.panes)-1)
	return s.panes[i], i
}

// Close makes sure that unsaved edits are on the disk.
func (s *Shell) Close() error { return s.recovery.flush() }
