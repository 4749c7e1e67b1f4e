package shell

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"invertty/internal/text"
	"invertty/sessions"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/dialog"
)

// A recovery keeps a copy of unsaved edits in the user's state folder. It is
// written after every edit, so it needs no warning of a crash or a hang-up.
type recovery struct {
	path    string            // of the copy; empty if there is nowhere to keep one
	seen    *sessions.Session // the session that the copy is, or will be, in step with
	unsaved bool
	warned  bool

	mu      sync.Mutex                   // guards pending, and is never held over the disk
	pending map[string]*sessions.Session // by path; nil removes the copy
	writing sync.Mutex
}

// follow names the copy after the paths that the session was opened from.
func (r *recovery) follow(b *bench.Bench, opened []string) {
	r.path, r.seen, r.unsaved = "", b.Session, false
	dir := os.Getenv("XDG_STATE_HOME")
	if home, err := os.UserHomeDir(); dir == "" && err != nil {
		return
	} else if dir == "" {
		dir = filepath.Join(home, ".local", "state")
	}
	opened = slices.Clone(opened)
	for i := range opened {
		opened[i], _ = filepath.Abs(opened[i])
	}
	slices.Sort(opened)
	name := sha256.Sum256([]byte(strings.Join(opened, "\x00")))
	r.path = filepath.Join(dir, "invertty", "unsaved", fmt.Sprintf("%x.json", name[:12]))
}

// keep brings the copy into step with the bench, in the background.
func (r *recovery) keep(b *bench.Bench) {
	if r.path == "" || r.seen == b.Session && r.unsaved == b.Unsaved() {
		return
	}
	r.seen, r.unsaved = b.Session, b.Unsaved()
	if r.unsaved {
		r.schedule(b, b.Session)
	} else {
		r.schedule(b, nil)
	}
}

func (r *recovery) schedule(b *bench.Bench, s *sessions.Session) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.pending == nil {
		r.pending = map[string]*sessions.Session{}
	}
	r.pending[r.path] = s
	bench.Go(b, func(context.Context) (struct{}, error) { return struct{}{}, r.flush() }, func(_ struct{}, err error) {
		if err != nil && !r.warned {
			r.warned = b.Fail(err)
		}
	})
}

// flush writes whatever is pending.
func (r *recovery) flush() (err error) {
	r.writing.Lock()
	defer r.writing.Unlock()
	r.mu.Lock()
	pending := r.pending
	r.pending = nil
	r.mu.Unlock()
	for path, s := range pending {
		if s == nil {
			os.Remove(path) // most often there is none
		} else if failed := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), s.Save(path)); failed != nil {
			err = fmt.Errorf("unsaved edits would not survive a crash, as %s cannot be written: %w", filepath.Dir(path), cause(failed))
		}
	}
	return err
}

// offer asks what to do with a copy that an earlier workbench left.
func (r *recovery) offer(b *bench.Bench) {
	info, err := os.Stat(r.path)
	if err != nil {
		return
	}
	left, err := sessions.Load(r.path)
	if b.Fail(err) {
		return
	}
	left = left.In(b.Session.Dir)
	edits := differences(b.Session, left)
	if len(edits) == 0 {
		return
	}
	keys := make([]string, len(edits))
	for i, e := range edits {
		keys[i] = e.key
	}
	question := fmt.Sprintf("Edits from %s were never saved: %s.", info.ModTime().Format("2 Jan 15:04"), text.List(keys))
	b.Dialog = dialog.Choose("Unsaved edits", question,
		dialog.Item{Label: "Restore them", Do: func() { b.Replace("restoring the edits", left) }},
		dialog.Item{Label: "Discard them", Do: func() { r.schedule(b, nil) }})
}
