package shell

import (
	"cmp"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"invertty/internal/text"
	"invertty/sessions"
	"invertty/tui/internal/dialog"
)

// A change is what --set would need to make one edit.
type change struct{ key, value string }

// differences returns the fewest and deepest keys to set, in order, to turn one
// session into another.
func differences(from, to *sessions.Session) []change {
	var changes []change
	var compare func(key string, f sessions.Field)
	compare = func(key string, f sessions.Field) {
		was, _ := from.Get(key)
		now, has := to.Get(key)
		if was == now {
			return
		}
		var members []sessions.Field
		switch {
		case f.Kind == sessions.KindObject && has && (was != "" || key == "method"):
			members = f.Fields
		case f.Kind == sessions.KindList && length(from, key) == length(to, key):
			for i := range length(to, key) {
				members = append(members, sessions.Field{Name: strconv.Itoa(i), Kind: sessions.KindObject, Fields: f.Fields})
			}
		}
		if members == nil {
			changes = append(changes, change{key, cmp.Or(now, "auto")})
			// Setting one key may drop others, as a new method does.
			if set, err := from.Set(key, now); err == nil {
				from = set
			}
		}
		for _, member := range members {
			compare(below(key, member.Name), member)
		}
	}
	root, _ := to.Field("")
	compare("", root)
	return changes
}

func length(s *sessions.Session, list string) int {
	for n := 0; ; n++ {
		if _, ok := s.Get(below(list, strconv.Itoa(n))); !ok {
			return n
		}
	}
}

// showCommand shows how to do the view's work from a script, unsaved edits included.
func (s *Shell) showCommand() {
	b := s.bench
	if b.Path == "" {
		b.Say("a command needs the session in a file")
		s.saveAs(s.showCommand)
		return
	}
	saved, err := sessions.Load(b.Path)
	if b.Fail(err) {
		return
	}
	words := []string{"invertty " + cmp.Or(s.page.Command, "run") + " " + text.Shell(b.Path)}
	for _, c := range differences(saved, b.Session.In(saved.Dir)) {
		words = append(words, "--set "+text.Shell(c.key+"="+c.value))
	}
	b.Send(tea.SetClipboard(strings.Join(words, " ")))
	b.Dialog = dialog.Show("The same, without the workbench",
		strings.Join(words, " \\\n  ")+"\n\nIt is also on the clipboard, if the terminal allows that.")
}
