package runs

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"invertty/internal/text"
	"invertty/sessions"
)

// The names in a run folder.
const (
	recordName  = "run.json"
	sessionName = "session.json"
	volumeExt   = ".sgy"
	logsName    = "logs"       // of detached runs and Slurm jobs
	workName    = "unfinished" // all that is gone once the run is whole

	// Within the work folder.
	planName    = "plan.json"
	requestName = "request.json" // the session of a detached run, as it was given
	jobsName    = "slurm.json"
	gateName    = "gate.lock" // held while a process decides what it may do
	partialExt  = ".part"
)

// A folder is the path of a run folder.
type folder string

func (f folder) path(names ...string) string {
	return filepath.Join(append([]string{string(f)}, names...)...)
}

// work returns a path in the work folder, or with no name that folder itself.
func (f folder) work(names ...string) string {
	return f.path(append([]string{workName}, names...)...)
}

// command returns a command on the folder, as a message suggests it.
func (f folder) command(words string) string {
	return "`invertty " + words + " " + text.Shell(string(f)) + "`"
}

// DefaultDir returns the run folder that goes with a session file: beside it,
// with "-run" in place of its extension.
func DefaultDir(sessionPath string) string {
	return strings.TrimSuffix(sessionPath, filepath.Ext(sessionPath)) + "-run"
}

// checkOwnership makes sure that the work folder, which a run will remove, is a run's.
func (f folder) checkOwnership() error {
	if info, err := os.Stat(string(f)); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file; a run needs a folder, so choose another with --out", f)
	}
	entries, _ := os.ReadDir(f.work())
	if exists(f.work()) && !isFolder(f.work()) || len(entries) > 0 && !exists(f.work(gateName)) && exists(f.work(entries[0].Name())) {
		return fmt.Errorf("%s was not made by a run, which needs that name; move it, or choose another folder with --out", f.work())
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir()
}

// clearWork empties the work folder but for the names to keep. The plan goes
// first, so that whatever a crash leaves is known to be worthless. The gate
// stays, since it marks the folder as ours.
func (f folder) clearWork(keep ...string) error {
	if err := remove(f.work(planName)); err != nil {
		return err
	}
	entries, _ := os.ReadDir(f.work())
	for _, entry := range entries {
		if name := entry.Name(); name != gateName && !slices.Contains(keep, name) {
			if err := remove(f.work(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkNames makes sure that publishing these outputs would destroy no input,
// and nothing but an earlier run's files unless forced.
func (f folder) checkNames(s *sessions.Session, outputs []File, earlier *Record, force bool) error {
	if earlier == nil && exists(f.path(sessionName)) {
		return fmt.Errorf("%s is not a run's copy, and a run would replace it; choose another folder with --out", f.path(sessionName))
	}
	names := []string{sessionName, recordName}
	for _, output := range outputs {
		if name := output.Path; !force && !earlier.hasOutput(name) && exists(f.path(name)) {
			return fmt.Errorf("%s is in the way, and no run made it; choose another folder with --out, or add --force to replace it", f.path(name))
		}
		names = append(names, output.Path)
	}
	for _, name := range names {
		if input := inputAt(s, f.path(name)); input != "" {
			return fmt.Errorf("the run would write over its input %s; choose another folder with --out", input)
		}
	}
	return nil
}

// inputAt returns the session's input that is the file at path, or "".
func inputAt(s *sessions.Session, path string) string {
	file, err := os.Stat(path)
	if err != nil {
		return ""
	}
	for _, p := range s.Files() {
		if input, err := os.Stat(s.Resolve(p)); err == nil && os.SameFile(input, file) {
			return s.Resolve(p)
		}
	}
	return ""
}

// publish gives whole volumes their final names. It acts once the record is in
// the work folder, and any of its steps can be taken twice, so that whoever
// comes after a crash can finish it. The record moves last.
func (f folder) publish() (*Record, error) {
	record, err := readJSON[Record](f.work(recordName))
	if record == nil {
		return nil, err
	}
	if err := f.retire(record); err != nil {
		return nil, err
	}
	for _, file := range append(slices.Clone(record.Outputs), record.Session) {
		// A file that is not here was moved before the crash.
		if partial := f.work(file.Path + partialExt); exists(partial) {
			if err := rename(partial, f.path(file.Path)); err != nil {
				return nil, err
			}
		}
	}
	// With the volumes gone from the work folder, its plan must not be resumed.
	if err := remove(f.work(planName)); err != nil {
		return nil, err
	}
	syncFolder(f.work())
	if err := rename(f.work(recordName), f.path(recordName)); err != nil {
		return nil, err
	}
	syncFolder(string(f))
	return record, nil
}

// retire removes the finished run that next replaces, so that none of its
// volumes is taken for one of the new run's. One that is now an input stays.
func (f folder) retire(next *Record) error {
	earlier, err := Read(string(f))
	if err != nil {
		return nil // there is none, or --force was given to replace a damaged one
	}
	reads := sessions.New(string(f))
	for _, input := range next.Inputs {
		reads.Seismic = append(reads.Seismic, sessions.Seismic{Path: sessions.Path(input.Path)})
	}
	for _, output := range earlier.Outputs {
		if path := f.path(output.Path); inputAt(reads, path) == "" {
			if err := change(func() error { return ignoreMissing(os.Remove(path)) }); err != nil {
				return err
			}
		}
	}
	return remove(f.path(recordName))
}

func ignoreMissing(err error) error {
	if os.IsNotExist(err) {
		return nil
	}
	return err
}
