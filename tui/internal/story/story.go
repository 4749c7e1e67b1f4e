// Package story drives the workbench as a user does, for tests: it presses keys
// and reads the screen. It waits for background work to end, and never sleeps.
package story

import (
	"context"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"invertty/tui/internal/bench"
	"invertty/tui/internal/shell"
)

// patience is how long a story waits before it takes the workbench to be stuck.
const patience = 2 * time.Minute

// A Story is one user at one workbench.
type Story struct {
	Shell *shell.Shell
	// Quit is true once the workbench has asked to end.
	Quit bool

	t             testing.TB
	ctx           context.Context
	messages      chan tea.Msg
	width, height int
}

// Start opens a workbench on a screen of 120×40, and waits until it is idle.
func Start(t testing.TB, o shell.Options, views ...bench.View) *Story {
	t.Helper()
	sh, err := shell.New(t.Context(), o, views...)
	if err != nil {
		t.Fatal(err)
	}
	s := &Story{Shell: sh, t: t, ctx: t.Context(), messages: make(chan tea.Msg)}
	t.Cleanup(func() { sh.Close() })
	s.run(sh.Init())
	return s.Resize(120, 40)
}

// Bench returns the workbench's state.
func (s *Story) Bench() *bench.Bench { return s.Shell.Bench() }

func (s *Story) run(command tea.Cmd) {
	if command == nil {
		return
	}
	go func() {
		select {
		case s.messages <- command():
		case <-s.ctx.Done():
		}
	}()
}

// Send delivers a message without waiting for the work that it starts. It fails
// on a panic, or on a frame that does not fill the screen exactly.
func (s *Story) Send(msg tea.Msg) {
	s.t.Helper()
	switch msg := msg.(type) {
	case tea.BatchMsg:
		for _, command := range msg {
			s.run(command)
		}
		return
	case tea.QuitMsg:
		s.Quit = true
	case tea.WindowSizeMsg:
		s.width, s.height = msg.Width, msg.Height
	}
	_, command := s.Shell.Update(msg)
	s.run(command)
	if fault := s.Bench().Fault; fault != "" {
		s.t.Fatalf("%s\n%s", fault, s.Screen())
	}
	if _, timed := s.t.(*testing.B); timed {
		return
	}
	rows := strings.Split(s.Frame(), "\n")
	for _, row := range rows {
		if s.height > 0 && (ansi.StringWidth(row) != s.width || len(rows) != s.height) {
			s.t.Fatalf("on %d×%d there are %d rows, and one is %d wide:\n%s", s.width, s.height, len(rows), ansi.StringWidth(row), s.Screen())
		}
	}
}

// Until delivers messages from the background until a condition holds.
func (s *Story) Until(what string, holds func() bool) *Story {
	s.t.Helper()
	stuck := time.After(patience)
	for !holds() {
		select {
		case msg := <-s.messages:
			s.Send(msg)
		case <-stuck:
			s.t.Fatalf("gave up waiting for %s:\n%s", what, s.Screen())
		}
	}
	return s
}

// Idle waits until no background work is left.
func (s *Story) Idle() *Story {
	s.t.Helper()
	return s.Until("the work to end", func() bool { return !s.Bench().Busy() })
}

// WaitFor waits for text that a timer brings, such as the end of a run.
func (s *Story) WaitFor(text string) *Story {
	s.t.Helper()
	return s.Until(text, func() bool { return strings.Contains(s.Screen(), text) })
}

// Resize changes the size of the screen.
func (s *Story) Resize(width, height int) *Story {
	s.t.Helper()
	s.Send(tea.WindowSizeMsg{Width: width, Height: height})
	return s.Idle()
}

var namedKeys = map[string]rune{
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "enter": tea.KeyEnter,
	"tab": tea.KeyTab, "esc": tea.KeyEscape, "space": tea.KeySpace, "backspace": tea.KeyBackspace, "delete": tea.KeyDelete,
	"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown, "home": tea.KeyHome, "end": tea.KeyEnd,
}

// Key returns the message for a key such as "x", "enter" or "shift+left".
func Key(name string) tea.KeyPressMsg {
	var key tea.KeyPressMsg
	if rest, ok := strings.CutPrefix(name, "shift+"); ok {
		key.Mod, name = tea.ModShift, rest
	} else if rest, ok := strings.CutPrefix(name, "ctrl+"); ok {
		key.Mod, name = tea.ModCtrl, rest
	}
	if key.Code = namedKeys[name]; key.Code == 0 {
		if key.Code = []rune(name)[0]; key.Mod == 0 {
			key.Text = name
		}
	}
	return key
}

// Press presses keys in turn, and waits after each until the workbench is idle.
func (s *Story) Press(keys ...string) *Story {
	s.t.Helper()
	for _, name := range keys {
		s.Send(Key(name))
		s.Idle()
	}
	return s
}

// Answer types text into the open dialog and presses enter.
func (s *Story) Answer(text string) *Story {
	s.t.Helper()
	if s.Bench().Dialog == nil {
		s.t.Fatalf("no dialog is open to take %q:\n%s", text, s.Screen())
	}
	s.Send(tea.PasteMsg{Content: text})
	return s.Press("enter")
}

// Do finds an action by its name in the searchable list, and does it.
func (s *Story) Do(name string) *Story {
	s.t.Helper()
	return s.Press(":").Answer(name).NotSee("nothing matches")
}

// ClickAt clicks on a cell.
func (s *Story) ClickAt(x, y int) *Story {
	s.t.Helper()
	s.Send(tea.MouseClickMsg{X: x, Y: y, Button: tea.MouseLeft})
	return s.Idle()
}

// Click clicks on the first place where the screen shows some text.
func (s *Story) Click(text string) *Story {
	s.t.Helper()
	for y, row := range strings.Split(s.See(text).Screen(), "\n") {
		if before, _, ok := strings.Cut(row, text); ok {
			return s.ClickAt(ansi.StringWidth(before), y)
		}
	}
	return s
}

// Select moves through the focused form to the first row with that label.
func (s *Story) Select(label string) *Story {
	s.t.Helper()
	selected := regexp.MustCompile(`[│|][▸>]` + regexp.QuoteMeta(label) + ` `)
	s.Press("home")
	for range 100 {
		if selected.MatchString(s.Screen()) {
			return s
		}
		s.Press("down")
	}
	s.t.Fatalf("the focused pane has no row %q:\n%s", label, s.Screen())
	return s
}

// Frame returns the screen with its escape codes.
func (s *Story) Frame() string { return s.Shell.View().Content }

// Screen returns the screen as plain text.
func (s *Story) Screen() string { return ansi.Strip(s.Frame()) }

// See fails unless the screen shows each text.
func (s *Story) See(texts ...string) *Story {
	s.t.Helper()
	for _, text := range texts {
		if !strings.Contains(s.Screen(), text) {
			s.t.Fatalf("the screen lacks %q:\n%s", text, s.Screen())
		}
	}
	return s
}

// NotSee fails if the screen shows the text.
func (s *Story) NotSee(text string) *Story {
	s.t.Helper()
	if strings.Contains(s.Screen(), text) {
		s.t.Fatalf("the screen shows %q:\n%s", text, s.Screen())
	}
	return s
}

// Read returns what the first group of a regular expression matches on the screen.
func (s *Story) Read(pattern string) string {
	s.t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(s.Screen())
	if match == nil {
		s.t.Fatalf("nothing on the screen matches %s:\n%s", pattern, s.Screen())
	}
	return match[1]
}
