package runs

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/dustin/go-humanize"
	"github.com/google/renameio/v2"
	"golang.org/x/sys/unix"
)

// beforeChange is called before each change to a run folder that a result
// depends on. Tests replace it, to fail or to die there.
var beforeChange = func() error { return nil }

// A setback is a failure that leaves the saved work sound, such as a full disk.
type setback struct{ error }

func (e setback) Unwrap() error { return e.error }

// change makes one change to the disk.
func change(do func() error) error {
	err := beforeChange()
	if err == nil {
		err = do()
	}
	if err != nil {
		return setback{err}
	}
	return nil
}

func writeAt(file *os.File, data []byte, offset int64) error {
	return change(func() error {
		_, err := file.WriteAt(data, offset)
		return err
	})
}

func rename(from, to string) error { return change(func() error { return os.Rename(from, to) }) }

// remove removes a file or a tree, which need not be there.
func remove(path string) error { return change(func() error { return os.RemoveAll(path) }) }

// writeFile writes a small file whole or not at all.
func writeFile(path string, data []byte) error {
	return change(func() error {
		return renameio.WriteFile(path, data, 0o666, renameio.WithTempDir(filepath.Dir(path)))
	})
}

// writeJSON writes one of the folder's own documents.
func writeJSON(path string, document any) error {
	data, err := json.MarshalIndent(document, "", "  ")
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return writeFile(path, append(data, '\n'))
}

// readJSON reads one of the folder's own documents, or returns nil if it is not there.
func readJSON[T any](path string) (*T, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) || errors.Is(err, unix.ENOTDIR) {
		return nil, nil
	} else if errors.Is(err, unix.ENOTDIR) {
		return nil, fmt.Errorf("%s is a file; name the folder that `invertty run` wrote", filepath.Dir(path))
	} else if err != nil {
		return nil, err
	}
	document := new(T)
	if err := json.Unmarshal(data, document); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return document, nil
}

// syncFolder makes a folder's renames survive a power cut, where the file
// system can do that.
func syncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		folder.Sync()
		folder.Close()
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// freeSpace returns the bytes that the user may still write under dir, and
// whether the file system says. Tests replace it.
var freeSpace = func(dir string) (bytes int64, known bool) {
	var fs unix.Statfs_t
	if unix.Statfs(dir, &fs) != nil || fs.Blocks == 0 {
		return 0, false
	}
	return int64(fs.Bavail) * int64(fs.Bsize), true
}

// checkSpace refuses to start what cannot fit.
func checkSpace(dir string, need int64) error {
	const documents = 1 << 20
	if free, known := freeSpace(dir); known && free < need+documents {
		return fmt.Errorf("the run needs %s more in %s, which has %s free; make room, choose another folder with --out, or ask for fewer outputs",
			humanize.Bytes(uint64(need+documents)), dir, humanize.Bytes(uint64(free)))
	}
	return nil
}

// occupied returns the bytes of the disk that a file holds, which leaves out its holes.
func occupied(path string) int64 {
	const block = 512
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return 0
	}
	return min(stat.Size, stat.Blocks*block)
}
