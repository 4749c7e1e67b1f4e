package bench

import (
	"bytes"
	"cmp"

	"invertty/sessions"
)

// history is the sessions before and after the present one.
type history struct {
	undone, done []edit
	saved        *sessions.Session // as in the file; nil if there is none
	unsaved      bool
}

// An edit is a change, with the session on its other side.
type edit struct {
	what    string
	session *sessions.Session
}

// Open starts afresh on a session, which is the one saved at path unless path
// is empty.
func (b *Bench) Open(s *sessions.Session, path string) {
	b.history, b.Cursor, b.Path = history{saved: s}, Cursor{}, path
	b.inputs.Forget()
	b.landmarks.Forget()
	b.prepared.Forget()
	b.show(s)
}

// Set changes keys of the session, given as key, value, key, value, ..., in one
// step of undo. Values are as sessions.Session.Set takes them.
func (b *Bench) Set(pairs ...string) error {
	s, err := b.Session.AsGiven()
	for i := 0; i+1 < len(pairs) && err == nil; i += 2 {
		s, err = s.Set(pairs[i], pairs[i+1])
	}
	if err == nil {
		b.Replace(pairs[0]+" = "+cmp.Or(pairs[1], "auto"), s)
	}
	return err
}

// Edit changes a copy of the session, in one step of undo. The result is
// checked as a file would be.
func (b *Bench) Edit(what string, change func(s *sessions.Session)) error {
	s, err := b.Session.AsGiven()
	if err != nil {
		return err
	}
	change(s)
	if s, err = s.AsGiven(); err == nil {
		b.Replace(what, s)
	}
	return err
}

// Replace makes s the session, in one step of undo.
func (b *Bench) Replace(what string, s *sessions.Session) {
	if !same(s, b.Session) {
		b.done, b.undone = append(b.done, edit{what, b.Session}), nil
		b.move(s)
	}
}

// Undo goes back one edit.
func (b *Bench) Undo() { b.travel("undo", "undid", &b.done, &b.undone) }

// Redo repeats the edit that was last undone.
func (b *Bench) Redo() { b.travel("redo", "redid", &b.undone, &b.done) }

func (b *Bench) travel(verb, past string, from, to *[]edit) {
	if len(*from) == 0 {
		b.Say("nothing to %s", verb)
		return
	}
	e := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, edit{e.what, b.Session})
	b.move(e.session)
	b.Say("%s %s", past, e.what)
}

func (b *Bench) move(s *sessions.Session) {
	b.unsaved = !same(s, b.saved)
	b.show(s)
}

// Unsaved reports whether the session differs from the one opened or saved.
func (b *Bench) Unsaved() bool { return b.unsaved }

// Saved returns the session as it was opened or last saved.
func (b *Bench) Saved() *sessions.Session { return b.saved }

// Save writes the session to path, which becomes its file.
func (b *Bench) Save(path string) error {
	if err := b.Session.Save(path); err != nil {
		return err
	}
	b.Path, b.saved, b.unsaved = path, b.Session, false
	return nil
}

func same(a, b *sessions.Session) bool {
	first, errA := a.Encode()
	second, errB := b.Encode()
	return errA == nil && errB == nil && a.Dir == b.Dir && bytes.Equal(first, second)
}
