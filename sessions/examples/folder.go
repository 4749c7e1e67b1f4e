package examples

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"
	"golang.org/x/sync/errgroup"

	"invertty/sessions"
)

// A file is one of an example's, before it is written.
type file struct {
	name string
	data []byte
}

// Write writes the example's data and session.json into dir, which it makes if
// need be, and returns the session's path. If dir has a different file under one
// of those names, it writes nothing.
func (e Example) Write(dir string) (string, error) {
	const sessionName = "session.json"
	s := e.scene()
	files, err := s.files()
	if err != nil {
		return "", err
	}
	session, err := s.session(dir).Encode()
	if err != nil {
		return "", err
	}
	files = withoutWritten(dir, append(files, file{sessionName, session}))
	for _, f := range files {
		path := filepath.Join(dir, f.name)
		if _, err := os.Lstat(path); err == nil {
			return "", fmt.Errorf("%s is there already and differs from the example's, so nothing was written: choose another folder, or remove it", path)
		}
	}
	return filepath.Join(dir, sessionName), writeFiles(dir, files)
}

// Builtin returns the session of the channel example, which has no file of its
// own. The data is kept in the user's cache folder, or if that cannot be written
// in a new temporary one.
func Builtin() (*sessions.Session, error) {
	s := builtin.scene()
	files, err := s.files()
	if err != nil {
		return nil, err
	}
	// The folder is named by its contents, so that a new version of the example
	// leaves the inputs of earlier runs as they were.
	sum := crc32.NewIEEE()
	for _, f := range files {
		sum.Write(f.data)
	}
	if cache, err := os.UserCacheDir(); err == nil {
		dir := filepath.Join(cache, "invertty", "examples", fmt.Sprintf("%s-%08x", builtin.Name, sum.Sum32()))
		if writeFiles(dir, withoutWritten(dir, files)) == nil {
			return s.session(dir), nil
		}
	}
	dir, err := os.MkdirTemp("", "invertty-"+builtin.Name+"-")
	if err == nil {
		err = writeFiles(dir, files)
	}
	if err != nil {
		return nil, fmt.Errorf("the built-in example has nowhere to go (%w): write it with `invertty example %s DIR`", err, builtin.Name)
	}
	return s.session(dir), nil
}

// withoutWritten returns the files that dir does not hold already.
func withoutWritten(dir string, files []file) []file {
	return slices.DeleteFunc(slices.Clone(files), func(f file) bool {
		path := filepath.Join(dir, f.name)
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() != int64(len(f.data)) {
			return false
		}
		data, err := os.ReadFile(path)
		return err == nil && bytes.Equal(data, f.data)
	})
}

// writeFiles writes each file whole or not at all, side by side, since most of
// the time goes in waiting for the disk.
func writeFiles(dir string, files []file) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var group errgroup.Group
	for _, f := range files {
		group.Go(func() error {
			path := filepath.Join(dir, f.name)
			err := renameio.WriteFile(path, f.data, 0o666, renameio.WithTempDir(dir))
			if failure, ok := errors.AsType[*fs.PathError](err); ok {
				return fmt.Errorf("%s: %w", path, failure.Err) // not the temporary name
			}
			return err
		})
	}
	return group.Wait()
}
