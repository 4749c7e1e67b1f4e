package runs

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/google/renameio/v2"
)

// The user's runs are listed in a folder of their own, with one small file for
// each that holds its path. So processes on any machine add to it with no lock.

// forgetAfter is how long a run stays listed once its folder cannot be found.
// The folder may only be on a disk that this machine lacks.
const forgetAfter = 30 * 24 * time.Hour

// listFolder returns where the list is kept, or "" if the user has no home.
func listFolder() string {
	state := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(state) {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		state = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(state, "invertty", "runs")
}

// remember adds a folder to the list. A run does not fail for want of that.
func remember(f folder) {
	list := listFolder()
	path, err := filepath.Abs(string(f))
	if list == "" || err != nil || os.MkdirAll(list, 0o700) != nil {
		return
	}
	if entry := filepath.Join(list, hashOf([]byte(path))[:32]); !exists(entry) {
		renameio.WriteFile(entry, []byte(path), 0o600, renameio.WithTempDir(list))
	}
}

// List returns the state of each of the user's runs whose folder is still
// there, the latest first.
func List(ctx context.Context) []*Status {
	var found []*Status
	list := listFolder()
	entries, _ := os.ReadDir(list) // with no list there are no runs
	for _, entry := range entries {
		name := filepath.Join(list, entry.Name())
		dir, err := os.ReadFile(name)
		if err != nil || len(dir) == 0 {
			continue
		}
		if status, err := ReadStatus(ctx, string(dir)); err == nil {
			found = append(found, status)
		} else if time.Since(modified(name)) > forgetAfter {
			os.Remove(name)
		}
	}
	slices.SortStableFunc(found, func(a, b *Status) int { return b.Updated.Compare(a.Updated) })
	return found
}

// modified returns when a file last changed, or the zero time.
func modified(path string) time.Time {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}
