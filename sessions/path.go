package sessions

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
)

// A Path names a file: absolute, from the home folder with "~", or relative to
// the session's folder.
type Path string

// Resolve returns the path at which to open p.
func (s *Session) Resolve(p Path) string {
	name := string(p)
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	if strings.Contains(name, `\`) {
		// A session written on Windows, unless the name really has a backslash.
		if _, err := os.Stat(filepath.Join(s.Dir, name)); err != nil {
			name = strings.ReplaceAll(name, `\`, "/")
		}
	}
	if strings.HasPrefix(name, "..") {
		// ".." leads out of the real folder, not out of a link to it.
		return filepath.Join(realDir(s.Dir), name)
	}
	return filepath.Join(s.Dir, name)
}

// Files returns each file that the session reads, once, in the session's order.
func (s *Session) Files() []Path {
	var files []Path
	seen := map[Path]bool{}
	eachPath(reflect.ValueOf(s).Elem(), func(p *Path) {
		if !seen[*p] {
			seen[*p], files = true, append(files, *p)
		}
	})
	return files
}

// In returns a copy of the session whose relative paths reach the same files
// from dir.
func (s *Session) In(dir string) *Session {
	moved := s.Clone()
	moved.Dir = dir
	from, to := realDir(s.Dir), realDir(dir)
	if from == to {
		return moved
	}
	eachPath(reflect.ValueOf(moved).Elem(), func(p *Path) {
		if filepath.IsAbs(string(*p)) || strings.HasPrefix(string(*p), "~/") {
			return
		}
		target := New(from).Resolve(*p)
		if relative, err := filepath.Rel(to, target); err == nil {
			target = relative
		}
		*p = Path(target)
	})
	return moved
}

// realDir returns dir as an absolute path with no links, though its last parts
// may not exist yet.
func realDir(dir string) string {
	dir, _ = filepath.Abs(dir)
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		return real
	}
	if parent := filepath.Dir(dir); parent != dir {
		return filepath.Join(realDir(parent), filepath.Base(dir))
	}
	return dir
}

// eachPath calls visit on every Path within v that is set.
func eachPath(v reflect.Value, visit func(*Path)) {
	switch v.Kind() {
	case reflect.String:
		if p, ok := v.Addr().Interface().(*Path); ok && *p != "" {
			visit(p)
		}
	case reflect.Pointer:
		if !v.IsNil() {
			eachPath(v.Elem(), visit)
		}
	case reflect.Slice:
		for i := range v.Len() {
			eachPath(v.Index(i), visit)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			eachPath(v.Field(i), visit)
		}
	}
}
