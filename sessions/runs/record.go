package runs

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"invertty/sessions/prepare"
)

// recordVersion is the format of run.json that this program writes.
const recordVersion = 1

// A Record is run.json: what a run was made from and what it made. It holds no
// clock time, so the same run gives the same record.
type Record struct {
	Version int     `json:"version"` // of this format
	Program Program `json:"program"`
	Method  string  `json:"method"`

	// Request is the SHA-256 of the session as it was given, by which the same
	// command knows its run again. Session is that session once settled.
	Request string `json:"request_sha256"`
	Session File   `json:"session"`
	Inputs  []File `json:"inputs"`
	Outputs []File `json:"outputs"`

	Counts   prepare.Tally `json:"counts"`
	QC       prepare.QC    `json:"qc"`
	Warnings []string      `json:"warnings"`
	Notes    []string      `json:"notes"`
}

// A File is one that a run read or wrote.
type File struct {
	Path   string `json:"path"` // from the run folder, unless the session has it absolute
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"` // of the whole file, as sha256sum prints it
}

// A Program is a build of invertty on a kind of processor. Equal ones write equal bytes.
type Program struct {
	Version   string `json:"version"`
	Build     string `json:"build"`
	Processor string `json:"processor"`
}

// String describes the program for a message.
func (p Program) String() string {
	return fmt.Sprintf("invertty %s, build %s, on %s", p.Version, p.Build, p.Processor)
}

// Read returns the record of the finished run in a folder. Where there is
// none, the error is fs.ErrNotExist.
func Read(dir string) (*Record, error) {
	f := folder(dir)
	path := f.path(recordName)
	record, err := readJSON[Record](path)
	switch {
	case err != nil:
		return nil, err
	case record == nil:
		return nil, noRunError{f}
	case record.Version > recordVersion:
		return nil, fmt.Errorf("%s has format version %d, and this invertty reads up to version %d; upgrade invertty", path, record.Version, recordVersion)
	case record.Version < 1 || len(record.Inputs) == 0 || len(record.Outputs) == 0 || record.Session.Path != sessionName:
		return nil, fmt.Errorf("%s is not the record of a run: it lacks a version, a session, inputs or outputs", path)
	}
	for _, output := range record.Outputs {
		// A run that replaces this one removes these files.
		if output.Path != filepath.Base(output.Path) || !strings.HasSuffix(output.Path, volumeExt) {
			return nil, fmt.Errorf("%s is damaged: its output %q is not a volume in the folder", path, output.Path)
		}
	}
	return record, nil
}

// A noRunError says that a folder has no finished run.
type noRunError struct{ folder }

func (e noRunError) Unwrap() error { return fs.ErrNotExist }

func (e noRunError) Error() string {
	if exists(e.work(planName)) {
		return fmt.Sprintf("the run in %s is not finished; see %s", e.folder, e.command("status"))
	}
	return fmt.Sprintf("%s does not exist; name the folder that `invertty run` wrote", e.path(recordName))
}

// SessionPath returns the path of the settled session in a run folder: the
// finished run's, or failing that the one that an unfinished run goes on from.
func SessionPath(dir string) string {
	f := folder(dir)
	if path, err := f.currentSession(); err == nil && !exists(f.path(recordName)) {
		return path
	}
	return f.path(sessionName)
}

// Paths returns where the record and each file that it names lie, for a run in dir.
func (r *Record) Paths(dir string) []string {
	paths := []string{folder(dir).path(recordName)}
	for _, file := range slices.Concat(r.Inputs, []File{r.Session}, r.Outputs) {
		paths = append(paths, folder(dir).locate(file.Path))
	}
	return paths
}

func (r *Record) hasOutput(path string) bool {
	return r != nil && slices.ContainsFunc(r.Outputs, func(f File) bool { return f.Path == path })
}

// count stores the tally of the whole volume, and says what it means.
func (r *Record) count(t prepare.Tally) {
	r.Counts = t
	if t.InvalidSamples > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d input samples are NaN or infinite, and count as missing", t.InvalidSamples))
	}
	if t.DeadBins > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d of %d traces are dead within the window, and the result there is the background", t.DeadBins, t.Bins))
	}
}
