package inspect

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"invertty/model/table"
	"invertty/sessions"
)

// A drafter builds a session whose paths are, until the end, as they were given.
type drafter struct {
	session *sessions.Session
	reading sessions.Reading
	sources []source
	named   map[string]bool // the files that were named, not found in a folder
	used    map[string]bool
	notes   []string
}

func (d *drafter) note(format string, args ...any) {
	d.notes = appendNew(d.notes, fmt.Sprintf(format, args...))
}

// use marks a file as part of the session.
func (d *drafter) use(s source) sessions.Path {
	d.used[s.path] = true
	return sessions.Path(s.path)
}

// leave says why a file is no part of the session.
func (d *drafter) leave(s source, format string, args ...any) {
	d.used[s.path] = true
	d.note("left out %s: %s", filepath.Base(s.path), fmt.Sprintf(format, args...))
}

// Draft makes a session, whose paths start from dir, of data files and folders
// of them. The notes say what each file was taken for. Missing then says what
// the session still needs.
func Draft(ctx context.Context, dir string, paths []string, reading sessions.Reading) (*sessions.Session, []string, error) {
	d := &drafter{session: sessions.New("."), reading: reading, named: map[string]bool{}, used: map[string]bool{}}
	if err := d.gather(ctx, paths); err != nil {
		return nil, nil, err
	}
	volumes, err := d.openVolumes(ctx)
	if err != nil {
		return nil, nil, err
	}
	inputs := d.addSeismic(volumes)
	d.addWells(inputs)
	d.addHorizons(inputs)
	d.addBackground(volumes)
	d.addWavelet()
	d.addMethod()
	for _, s := range d.sources {
		if !d.used[s.path] {
			d.leave(s, "nothing in the session calls for it (%s)", s.kind)
		}
	}
	return d.session.In(dir), d.notes, nil
}

// mostFiles bounds the search of a folder that was named by mistake.
const mostFiles = 2000

// paperwork matches the files in a folder that are passed over in silence.
var paperwork = regexp.MustCompile(`(?i)^(readme|licen[cs]e|copying)|\.(md|json|html?|png|jpe?g|pdf|py|ipynb|sh|log|xml|crsmeta)$`)

// gather identifies the files. One that was named must be readable.
func (d *drafter) gather(ctx context.Context, paths []string) error {
	var files []string
	for _, path := range paths {
		path = relative(path)
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files, d.named[path] = appendNew(files, path), true
			continue
		}
		found, err := listFolder(path)
		if err != nil {
			return err
		}
		files = appendNew(files, found...)
	}
	for _, path := range files {
		if err := ctx.Err(); err != nil {
			return err
		}
		switch s, err := identify(path, table.Options{}); {
		case err != nil && d.named[path]:
			return err
		case err != nil:
			d.note("left out %v", err)
		default:
			d.sources = append(d.sources, s)
		}
	}
	if len(d.sources) == 0 {
		return errors.New(strings.Join(append(d.notes, "no SEG-Y, logs or tables were found in "+strings.Join(paths, ", ")), "\n"))
	}
	return nil
}

// relative makes a path start from the working folder if it lies within it, so
// that a session can move with its data.
func relative(path string) string {
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(path) {
		if within, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(within) {
			return within
		}
	}
	return filepath.Clean(path)
}

// listFolder returns the files under root, but for hidden ones and the results of runs.
func listFolder(root string) ([]string, error) {
	var files []string
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(root, name)
		switch {
		case name == ".":
			return err
		case err != nil:
			return fs.SkipDir
		case entry.IsDir():
			if _, err := os.Stat(filepath.Join(path, "run.json")); err == nil || entry.Name()[0] == '.' {
				return fs.SkipDir
			}
		case len(files) == mostFiles:
			return fmt.Errorf("it holds more than %d files: name those that the session needs", mostFiles)
		case entry.Name()[0] != '.' && !paperwork.MatchString(entry.Name()):
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				files = append(files, path)
			}
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", root, err)
	}
	return files, nil
}

// tables returns the tables that hold a kind, those that hold nothing else first.
func (d *drafter) tables(kind table.Kind) []source {
	found := slices.DeleteFunc(slices.Clone(d.sources), func(s source) bool { return !slices.Contains(s.holds, kind) })
	slices.SortStableFunc(found, func(a, b source) int { return len(a.holds) - len(b.holds) })
	return found
}

func (d *drafter) addWavelet() {
	switch wavelets := d.tables(table.KindWavelet); len(wavelets) {
	case 0:
	case 1:
		d.session.Wavelet = sessions.Wavelet{Kind: "file", Path: sessions.Table{Path: d.use(wavelets[0])}}
		d.note("wavelet: %s", filepath.Base(wavelets[0].path))
	default:
		for _, s := range wavelets {
			d.leave(s, "it is one of %d wavelets; wavelet.path, or an input's own, can name it", len(wavelets))
		}
	}
}

// addMethod chooses a method for seismic alone, where the default would need more.
func (d *drafter) addMethod() {
	s := d.session
	if len(s.Seismic) == 1 && !s.IsPrestack() && len(s.Wells) == 0 && s.Background.Kind == "" {
		s.Method.Name = "one-step"
		d.note("method: one-step, which gives relative impedance, since there is no well or background")
	}
}
