package shell

import (
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

// The views that the shell itself leads to.
const (
	WellsView   = "Wells"
	ResultsView = "Results"
	RunsView    = "Runs"
)

// A Group is the actions that work in one place.
type Group struct {
	Title   string
	Actions []bench.Action
}

// Groups returns what can be done now: in the focused pane, in the view, and
// anywhere. Of two actions with one key, the first has it.
func (s *Shell) Groups() []Group {
	focused, _ := s.focused()
	return []Group{
		{"In this pane", focused.Actions},
		{"In " + s.bench.View, s.page.Actions},
		{"Anywhere", slices.Concat(s.screenActions(), s.sessionActions(), s.lastActions())},
	}
}

// Actions returns the actions of all the groups.
func (s *Shell) Actions() []bench.Action {
	var all []bench.Action
	for _, g := range s.Groups() {
		all = append(all, g.Actions...)
	}
	return all
}

func (s *Shell) viewAction(i int) bench.Action {
	name := s.views[i].Name()
	return bench.Action{Keys: fmt.Sprint(i + 1), Name: "Go to " + name, Do: func() { s.bench.View, s.maximised = name, false }}
}

func (s *Shell) tabAction() bench.Action {
	return bench.Action{Keys: "tab", Name: "Go to the next pane", Do: func() { s.moveFocus(1) }}
}

func (s *Shell) moveFocus(by int) {
	if _, at := s.focused(); len(s.panes) > 0 {
		s.bench.Focus[s.bench.View] = (at + by + len(s.panes)) % len(s.panes)
	}
}

func (s *Shell) screenActions() []bench.Action {
	var actions []bench.Action
	for i := range s.views {
		actions = append(actions, s.viewAction(i))
	}
	return append(actions, s.tabAction(),
		bench.Action{Keys: "shift+tab", Name: "Go to the pane before", Do: func() { s.moveFocus(-1) }},
		bench.Action{Keys: "z", Name: "Fill the screen with the pane, or put it back", Do: func() { s.maximised = !s.maximised }},
		bench.Action{Keys: "esc", Name: "Close a dialog, or put the pane back", Do: func() { s.maximised = false }},
		bench.Action{Keys: "ctrl+l", Name: "Redraw, and read changed files again", Do: func() {
			s.bench.Reload()
			s.bench.Send(tea.ClearScreen)
		}},
		bench.Action{Keys: "ctrl+z", Name: "Suspend to the shell", Do: func() { s.bench.Send(tea.Suspend) }},
	)
}

func (s *Shell) sessionActions() []bench.Action {
	b := s.bench
	actions := []bench.Action{
		{Keys: "n", Name: "Take the next step", Do: func() { s.do(s.nextStep().action()) }},
		bench.Action{Keys: "w", Name: "Go to the next well", Do: func() { b.GoToWell((b.Cursor.Well + 1) % len(b.Session.Wells)) }}.
			Unless(len(b.Session.Wells) == 0, "the session has no well; press a to add one"),
		{Keys: "r", Name: "Run the whole volume", Hint: "run", Do: s.askToRun},
		{Keys: "u", Name: "Undo", Hint: "undo", Do: b.Undo},
		{Keys: "U ctrl+r", Name: "Redo", Do: b.Redo},
		{Keys: "s ctrl+s", Name: "Save the session", Hint: "save", Do: func() { s.save(nil) }},
		{Keys: "S", Name: "Save the session under another name", Do: func() { s.saveAs(nil) }},
		{Keys: "o", Name: "Open a session, or start one from a data file", Do: s.askToOpen},
		{Keys: "a", Name: "Add a file: seismic, logs, checkshots, a horizon, ...", Do: s.askToAdd},
		{Keys: "E", Name: "Edit any key of the session", Do: func() { s.browse("") }},
		{Keys: "e", Name: "Export the picture or its numbers", Hint: "export", Do: s.askToExport},
		{Keys: "C", Name: "Show the command that does the same", Do: s.showCommand},
		{Keys: "!", Name: "Show the warnings, and what was worked out", Do: s.showNotes},
	}
	for i := range actions {
		actions[i] = actions[i].Unless(s.opening != "", "wait until the files are read")
	}
	return append(actions, bench.Action{Keys: ": / ctrl+p", Name: "Search the actions", Hint: "actions", Do: s.search})
}

// lastActions are always on the help line.
func (s *Shell) lastActions() []bench.Action {
	return []bench.Action{
		{Keys: "?", Name: "Show the keys", Hint: "help", Do: s.showHelp},
		{Keys: "q ctrl+c", Name: "Quit", Hint: "quit", Do: func() { s.leave("quit", func() { s.bench.Send(tea.Quit) }) }},
	}
}

// KeyLabels returns an action's keys as the help shows them.
func KeyLabels(a bench.Action) []string { return strings.Fields(keyLabel(a.Keys)) }

func (s *Shell) showHelp() {
	var page strings.Builder
	for _, g := range s.Groups() {
		if len(g.Actions) > 0 {
			fmt.Fprintf(&page, "# %s\n", g.Title)
		}
		for _, a := range g.Actions {
			fmt.Fprintf(&page, "%-18s %s\n", strings.Join(KeyLabels(a), " "), a.Name)
		}
	}
	page.WriteString("# With the mouse\nClick a view, a pane, a row or a hint. Click or drag in a picture to move\nthe cursor, and turn the wheel to zoom. Hold shift to select text.")
	s.bench.Dialog = dialog.Show("Keys", page.String())
}

// search lists every action, also those of the panes that lack the focus.
func (s *Shell) search() {
	actions := s.Actions()
	for _, p := range s.panes {
		for _, a := range p.Actions {
			if p.Figure != nil && !slices.ContainsFunc(actions, func(b bench.Action) bool { return a.Name == b.Name }) {
				a.Keys = ""
				actions = append(actions, a)
			}
		}
	}
	// Moves come last: nobody searches for the arrow keys.
	focused, _ := s.focused()
	actions = append(actions[len(focused.Actions):], focused.Actions...)
	items := make([]dialog.Item, len(actions))
	for i, a := range actions {
		items[i] = dialog.Item{Label: a.Name, Detail: strings.Join(KeyLabels(a), " "), Do: func() { s.do(a) }}
		if a.Why != "" {
			items[i].Detail += " (" + a.Why + ")"
		}
	}
	s.bench.Dialog = dialog.Choose("Actions", "", items...)
}

func (s *Shell) showNotes() {
	p := s.bench.Prepared().Value
	var page []string
	section := func(title string, lines ...string) {
		if len(lines) > 0 {
			page = append(page, "# "+title)
		}
		for _, line := range lines {
			page = append(page, "- "+line)
		}
	}
	if p.Err != nil {
		section("What stops the inversion", p.Err.Error())
	}
	section("Warnings", p.Warnings...)
	section("What the files were taken for", s.drafted...)
	section("Worked out or assumed", p.Notes...)
	if page == nil {
		page = []string{"There is nothing to report yet."}
	}
	s.bench.Dialog = dialog.Show("Notes", strings.Join(page, "\n"))
}
