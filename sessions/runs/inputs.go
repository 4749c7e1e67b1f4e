package runs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"invertty/sessions"
)

// An input is a file that a run reads, as it was when the run began.
type input struct {
	File           // its SHA256 is empty until it is known
	Modified int64 `json:"modified"` // in ns
}

// locate returns where to open a path that is given from the run folder.
func (f folder) locate(path string) string {
	return sessions.New(string(f)).Resolve(sessions.Path(path))
}

// findInputs returns the files that a session reads, with no hashes yet.
func (f folder) findInputs(s *sessions.Session) ([]input, error) {
	var inputs []input
	for _, p := range s.Files() {
		if _, err := statInput(s.Resolve(p)); err != nil {
			return nil, err // under the name that the user knows
		}
	}
	for _, p := range s.In(string(f)).Files() {
		info, err := statInput(f.locate(string(p)))
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, input{File{Path: string(p), Bytes: info.Size()}, info.ModTime().UnixNano()})
	}
	return inputs, nil
}

func statInput(path string) (os.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return nil, fmt.Errorf("the input %s does not exist; if it has moved, put it back or correct the session, whose paths start from its own folder", path)
	case err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("the input %s is not an ordinary file", path)
	}
	return info, err
}

// hashInputs starts to hash each input in the background.
func (f folder) hashInputs(ctx context.Context, inputs []input) []*hashing {
	// More readers than this would only make a disk seek.
	readers := make(chan struct{}, 4)
	hashes := make([]*hashing, len(inputs))
	for i, in := range inputs {
		hashes[i] = startHashing(func() (string, error) {
			readers <- struct{}{}
			defer func() { <-readers }()
			return hashFile(ctx, f.locate(in.Path))
		})
	}
	return hashes
}

// A changedError names an input that is no longer what a run was made from.
type changedError struct{ path string }

func (e changedError) Error() string {
	return fmt.Sprintf("the input %s has changed since the run began; put the original back, or add --force to start again", e.path)
}

// checkInputs returns an error if an input has changed. It reads only those
// whose time differs, since a copy or a touch changes that alone.
func (f folder) checkInputs(ctx context.Context, inputs []input) error {
	for _, in := range inputs {
		path := f.locate(in.Path)
		info, err := statInput(path)
		if err != nil {
			return err
		}
		same := info.Size() == in.Bytes && info.ModTime().UnixNano() == in.Modified
		if !same && info.Size() == in.Bytes && in.SHA256 != "" {
			sum, err := hashFile(ctx, path)
			if err != nil {
				return err
			}
			same = sum == in.SHA256
		}
		if !same {
			return changedError{path}
		}
	}
	return nil
}

// fillHashes waits for the hashes and stores them in inputs. It returns an
// error for one that differs from what is there.
func (f folder) fillHashes(inputs []input, hashes []*hashing) error {
	for i, h := range hashes {
		sum, err := h.wait()
		if err != nil {
			return err
		}
		if known := inputs[i].SHA256; known != "" && known != sum {
			return changedError{f.locate(inputs[i].Path)}
		}
		inputs[i].SHA256 = sum
	}
	return nil
}

func allDone(hashes []*hashing) bool {
	return !slices.ContainsFunc(hashes, func(h *hashing) bool { return !h.isDone() })
}
