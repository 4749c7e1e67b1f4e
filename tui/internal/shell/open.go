package shell

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"invertty/internal/inspect"
	"invertty/model/segy"
	"invertty/sessions"
	"invertty/sessions/examples"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

func isSession(path string) bool { return strings.EqualFold(filepath.Ext(path), ".json") }

// open starts on a session, on data files, or on the example. Whatever may be
// slow happens behind the first frame.
func (s *Shell) open(paths []string) error {
	for _, path := range paths {
		if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
			return fmt.Errorf("%s: there is no such file", path)
		}
	}
	b := s.bench
	switch {
	case len(paths) == 1 && isSession(paths[0]):
		session, err := sessions.Load(paths[0])
		if err != nil {
			return err
		}
		s.begin(session, paths[0], paths)
	case slices.ContainsFunc(paths, isSession):
		return errors.New("give one session, or data files with no session; `a` in the workbench adds files to a session")
	case len(paths) == 0:
		s.opening = "making the built-in example"
		bench.Go(b, func(context.Context) (*sessions.Session, error) { return examples.Builtin() }, func(session *sessions.Session, err error) {
			if s.opening = ""; !b.Fail(err) {
				s.begin(session, "", nil)
				b.Say("This is the built-in example. Press o to open your own data.")
			}
		})
	default:
		s.draft(paths, func(d draft) {
			s.begin(d.session, "", paths)
			s.drafted = d.notes
			b.Say("Drafted a session. Press ! to see what each file was taken for.")
		})
	}
	return nil
}

// begin puts a session on the bench, and offers the edits that were left
// unsaved when the same paths were last open.
func (s *Shell) begin(session *sessions.Session, path string, opened []string) {
	s.bench.Open(session, path)
	s.example, s.drafted = opened == nil, nil
	s.onDisk, _ = os.ReadFile(path)
	clear(s.visited)
	s.recovery.follow(s.bench, opened)
	s.recovery.offer(s.bench)
}

type draft struct {
	session *sessions.Session
	notes   []string
}

func (s *Shell) draft(paths []string, then func(draft)) {
	s.opening = "reading the files"
	bench.Go(s.bench, func(ctx context.Context) (d draft, err error) {
		d.session, d.notes, err = inspect.Draft(ctx, ".", paths, sessions.Reading{})
		if err == nil && len(d.session.Seismic) == 0 && len(paths) == 1 && segy.Sniff(paths[0]) {
			// An impedance or a velocity volume by itself is there to be looked at.
			d = draft{sessions.New("."), nil}
			d.session.Seismic = []sessions.Seismic{{Path: sessions.Path(paths[0])}}
			d.session.Method.Name = "one-step"
		}
		return d, err
	}, func(d draft, err error) {
		if s.opening = ""; !s.bench.Fail(err) {
			then(d)
		}
	})
}

// folder returns where a file picker starts.
func (s *Shell) folder() string {
	if files := s.bench.Session.Files(); len(files) > 0 && !s.example {
		return filepath.Dir(s.bench.Session.Resolve(files[len(files)-1]))
	}
	return "."
}

func (s *Shell) askToOpen() {
	s.leave("open another", func() {
		s.bench.Dialog = dialog.Pick("Open a session, or a data file", s.folder(), func(path string) { s.bench.Fail(s.open([]string{path})) })
	})
}

// askToAdd drafts a session from the old files and a new one, which is how a
// table finds its well, and takes from it what is new.
func (s *Shell) askToAdd() {
	b := s.bench
	b.Dialog = dialog.Pick("Add a file", s.folder(), func(path string) {
		paths := []string{path}
		for _, file := range b.Session.Files() {
			if _, err := os.Stat(b.Session.Resolve(file)); err == nil {
				paths = append(paths, b.Session.Resolve(file))
			}
		}
		s.draft(paths, func(d draft) {
			name, before := filepath.Base(path), b.Session
			if b.Fail(b.Edit("adding "+name, func(session *sessions.Session) { adopt(session, d.session.In(session.Dir), path) })) {
				return
			}
			about := slices.DeleteFunc(d.notes, func(note string) bool { return !strings.Contains(note, name) })
			s.drafted = append(s.drafted, about...)
			if b.Session == before {
				b.Fail(errors.New(strings.Join(append([]string{name + " adds nothing to the session"}, about...), "; ")))
			} else {
				b.Say("%s", strings.Join(append([]string{"added " + name}, about...), "; "))
			}
		})
	})
}

// adopt copies into a session each part of a draft that reads the file at path.
func adopt(s, drafted *sessions.Session, path string) {
	sameFile := func(p sessions.Path, path string) bool {
		a, errA := os.Stat(s.Resolve(p))
		b, errB := os.Stat(path)
		return errA == nil && errB == nil && os.SameFile(a, b)
	}
	if slices.ContainsFunc(s.Files(), func(p sessions.Path) bool { return sameFile(p, path) }) {
		return
	}
	isNew := func(paths ...sessions.Path) bool {
		return slices.ContainsFunc(paths, func(p sessions.Path) bool { return sameFile(p, path) })
	}
	// A draft of seismic alone names a method that needs no well. It gives way
	// to the default once there is more.
	if len(s.Wells) == 0 && (len(s.Seismic) == 0 || s.Method.Name == "one-step" && len(s.Method.Values) == 0) {
		s.Method = drafted.Method
	}
	for _, in := range drafted.Seismic {
		if isNew(in.Path) {
			s.Seismic = append(s.Seismic, in)
		}
	}
	for _, well := range drafted.Wells {
		i := slices.IndexFunc(s.Wells, func(w sessions.Well) bool { return sameFile(w.Logs, s.Resolve(well.Logs)) })
		if isNew(well.Logs) {
			s.Wells = append(s.Wells, well)
		}
		if i >= 0 && isNew(well.Checkshots.Path) {
			s.Wells[i].Checkshots = well.Checkshots
		}
		if i >= 0 && isNew(well.Deviation.Path) {
			s.Wells[i].Deviation = well.Deviation
		}
		if i >= 0 && isNew(well.Tops.Path) {
			s.Wells[i].Tops = well.Tops
		}
	}
	for _, h := range drafted.Horizons {
		if isNew(h.Path.Path) {
			s.Horizons = append(s.Horizons, h)
		}
	}
	if bg := drafted.Background; isNew(bg.Zp.Path, bg.Zs.Path, bg.Rho.Path, bg.Picks.Path, bg.Volume.Path) {
		s.Background = bg
	}
	if isNew(drafted.Wavelet.Path.Path) {
		s.Wavelet = drafted.Wavelet
	}
}
