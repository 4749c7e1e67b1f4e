package shell

import (
	"fmt"
	"strconv"
	"strings"

	"invertty/sessions"
	"invertty/tui/internal/dialog"
	"invertty/tui/internal/form"
)

// browse edits a key. For an object, a list or the whole session, it first
// offers every key below it.
func (s *Shell) browse(key string) {
	b := s.bench
	field, err := b.Session.Field(key)
	if b.Fail(err) {
		return
	}
	if field.Fields == nil {
		form.Key(b, key).Edit(b)
		return
	}
	var items []dialog.Item
	s.eachKey(key, field, func(key string, f sessions.Field, entry bool) {
		if entry {
			items = append(items, dialog.Item{Label: key, Detail: "remove this entry", Do: func() { b.Fail(b.Set(key, "")) }})
			return
		}
		value, workedOut := b.Value(key)
		if value != "" && workedOut {
			value = "~" + value
		}
		detail := fmt.Sprintf("%-12.24s  %s", value, f.Help)
		items = append(items, dialog.Item{Label: key, Detail: detail, Do: func() { form.Key(b, key).Edit(b) }})
	})
	b.Dialog = dialog.Choose("Keys of the session", "", items...)
}

// eachKey visits the keys below one, and then each entry of a list as a whole.
func (s *Shell) eachKey(key string, f sessions.Field, visit func(key string, f sessions.Field, entry bool)) {
	switch {
	case f.Kind == sessions.KindList:
		f.Kind = sessions.KindObject
		for i := 0; ; i++ {
			entry := below(key, strconv.Itoa(i))
			if value, workedOut := s.bench.Value(entry); value == "" || workedOut {
				return
			}
			s.eachKey(entry, f, visit)
			visit(entry, f, true)
		}
	case f.Fields == nil:
		visit(key, f, false)
	case f.Kind == sessions.KindTable && !s.has(key):
		visit(key, f, false) // how to read a table matters only once there is one
	default:
		for _, member := range f.Fields {
			if !member.Advanced && member.Name != "version" {
				s.eachKey(below(key, member.Name), member, visit)
			}
		}
	}
}

func (s *Shell) has(key string) bool {
	value, _ := s.bench.Value(key)
	return value != ""
}

func below(key, name string) string { return strings.TrimPrefix(key+"."+name, ".") }
