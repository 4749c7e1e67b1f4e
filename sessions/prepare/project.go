package prepare

import (
	"fmt"
	"math"
	"os"
	"slices"

	"invertty/sessions"
)

// A Project prepares one session. It is safe for concurrent use.
type Project struct {
	// Progress, if set before the first stage, hears of slow steps such as
	// indexing a file. It may be called from any goroutine.
	Progress func(step string, done, total int)

	session *sessions.Session
	cache   *Cache
}

// New returns a project for a session, which the caller must not change
// afterwards. Projects that share a cache share their work; it may be nil.
func New(s *sessions.Session, cache *Cache) *Project {
	if cache == nil {
		cache = new(Cache)
	}
	return &Project{session: s, cache: cache}
}

// Session returns the session as it was given.
func (p *Project) Session() *sessions.Session { return p.session }

// progress returns the reporter of one step.
func (p *Project) progress(step string) func(done, total int) {
	return func(done, total int) {
		if p.Progress != nil {
			p.Progress(step, done, total)
		}
	}
}

// stamp identifies the present contents of the files, for a stage's key.
func (p *Project) stamp(paths ...sessions.Path) []string {
	stamps := make([]string, len(paths))
	for i, path := range paths {
		stamps[i] = p.session.Resolve(path)
		if info, err := os.Stat(stamps[i]); err == nil {
			stamps[i] += fmt.Sprint(" ", info.Size(), " ", info.ModTime().UnixNano())
		}
	}
	return stamps
}

// Findings is what a stage has to say. Every stage embeds it.
type Findings struct {
	Notes    []string // what was worked out or assumed, and from what
	Warnings []string // what a careful colleague would point out

	key   string // in the cache; the keys of later stages include it
	edits []func(*sessions.Session)
}

func (f *Findings) findings() *Findings { return f }

func (f *Findings) notef(format string, args ...any) {
	f.Notes = appendNew(f.Notes, fmt.Sprintf(format, args...))
}

func (f *Findings) warnf(format string, args ...any) {
	f.Warnings = appendNew(f.Warnings, fmt.Sprintf(format, args...))
}

// settle records how to write what the stage worked out into a session. The
// edit may run on any session whose parts in the stage's key are the same.
func (f *Findings) settle(edit func(*sessions.Session)) { f.edits = append(f.edits, edit) }

// include adds what another stage found.
func (f *Findings) include(other *Findings) {
	f.Notes = appendNew(f.Notes, other.Notes...)
	f.Warnings = appendNew(f.Warnings, other.Warnings...)
	f.edits = append(f.edits, other.edits...)
}

// Fill returns a copy of s with the values that the stage worked out.
func (f *Findings) Fill(s *sessions.Session) *sessions.Session {
	filled := s.Clone()
	for _, edit := range f.edits {
		edit(filled)
	}
	return filled.Clone() // the edits may have put the stage's own lists in it
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// ms is seconds in a millisecond: sessions and messages give times in ms.
const ms = 1e-3

// degree is radians in a degree, the unit of angles and phases in sessions.
const degree = math.Pi / 180
