package shell

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"invertty/tui/internal/dialog"
)

// save writes the session to its file, and then calls then, which may be nil.
func (s *Shell) save(then func()) {
	b := s.bench
	if b.Path == "" || inRunFolder(b.Path) {
		s.saveAs(then)
	} else if now, err := os.ReadFile(b.Path); err == nil && !bytes.Equal(now, s.onDisk) {
		b.Dialog = dialog.Choose("Save", b.Path+" was changed by something else since it was opened.",
			dialog.Item{Label: "Save under another name", Do: func() { s.saveAs(then) }},
			dialog.Item{Label: "Overwrite it", Do: func() { b.Fail(s.write(b.Path, then)) }})
	} else {
		b.Fail(s.write(b.Path, then))
	}
}

// inRunFolder reports whether path is a run's own session, which its hashes cover.
func inRunFolder(path string) bool {
	_, err := os.Stat(filepath.Join(filepath.Dir(path), "run.json"))
	return err == nil && (filepath.Base(path) == "session.json" || filepath.Base(path) == "run.json")
}

// stem returns the path, less an extension, that the session's files are named from.
func (s *Shell) stem() string {
	b := s.bench
	path := b.Path
	switch {
	case path != "" && inRunFolder(path):
		dir, _ := filepath.Abs(filepath.Dir(path))
		return dir + "-edited"
	case s.example && path == "":
		path = "channel"
	case path == "" && len(b.Session.Seismic) > 0:
		path = filepath.Base(string(b.Session.Seismic[0].Path))
	case path == "":
		path = "session"
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

func (s *Shell) saveAs(then func()) {
	s.askForFile("Save the session as", s.stem()+".json", func(path string) error { return s.write(path, then) })
}

func (s *Shell) write(path string, then func()) error {
	if err := s.bench.Save(path); err != nil {
		return fmt.Errorf("cannot save %s: %w", path, cause(err))
	}
	s.onDisk, _ = os.ReadFile(path)
	s.recovery.keep(s.bench) // drops the copy under the old name
	s.recovery.follow(s.bench, []string{path})
	s.bench.Say("saved %s", path)
	if then != nil {
		then()
	}
	return nil
}

// cause drops the name of a temporary file from an error.
func cause(err error) error {
	if fault, ok := errors.AsType[*os.PathError](err); ok {
		return fault.Err
	}
	return err
}

// askForFile asks where to write a file. It refuses the session's inputs, and
// asks again before it replaces anything else.
func (s *Shell) askForFile(title, suggestion string, write func(path string) error) {
	b := s.bench
	b.Dialog = dialog.Ask(title, "A path, from the folder that invertty was started in.", suggestion, func(answer string) error {
		path := dialog.Expand(answer, ".")
		if filepath.Ext(path) == "" || path == "." {
			path += filepath.Ext(suggestion)
		}
		there, err := os.Stat(path)
		switch {
		case strings.TrimSpace(answer) == "":
			return errors.New("type a name for the file")
		case err != nil:
			return write(path)
		case !there.Mode().IsRegular():
			return fmt.Errorf("%s is not a file", path)
		case inRunFolder(path):
			return fmt.Errorf("%s records how a run was made; choose another name", path)
		}
		for _, input := range b.Session.Files() {
			if info, err := os.Stat(b.Session.Resolve(input)); err == nil && os.SameFile(info, there) {
				return fmt.Errorf("%s is one of the session's inputs; choose another name", path)
			}
		}
		b.Dialog = dialog.Choose(title, path+" is there already.",
			dialog.Item{Label: "Choose another name", Do: func() { s.askForFile(title, path, write) }},
			dialog.Item{Label: "Overwrite it", Do: func() { b.Fail(write(path)) }})
		return nil
	})
}

// leave does something that drops the session, once its edits are dealt with.
func (s *Shell) leave(verb string, then func()) {
	if !s.bench.Unsaved() {
		then()
		return
	}
	s.bench.Dialog = dialog.Choose("Unsaved edits", "",
		dialog.Item{Label: "Save and " + verb, Do: func() { s.save(then) }},
		dialog.Item{Label: "Keep them aside and " + verb, Detail: "they are offered next time", Do: then},
		dialog.Item{Label: "Discard them and " + verb, Do: func() {
			s.bench.Replace("discarding the edits", s.bench.Saved())
			s.recovery.keep(s.bench)
			then()
		}})
}
