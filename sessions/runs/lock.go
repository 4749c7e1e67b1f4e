package runs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"
)

// A lock is an open file that holds a flock. The system lets go of it when the
// process ends in any way, so there are no stale locks to clear.
type lock struct{ file *os.File }

// errHeld means that another process has the lock.
var errHeld = errors.New("the lock is held")

const lockRetry = 10 * time.Millisecond

// waitForLock takes the lock at path, making its folder if need be. It gives
// up with errHeld once the context's deadline has passed.
func waitForLock(ctx context.Context, path string) (*lock, error) {
	for {
		l, err := tryLock(path)
		if !errors.Is(err, errHeld) {
			return l, err
		}
		select {
		case <-time.After(lockRetry):
		case <-ctx.Done():
			if errors.Is(ctx.Err(), context.DeadlineExceeded) {
				return nil, errHeld
			}
			return nil, ctx.Err()
		}
	}
}

// takeLock takes a lock that should be free. It waits only long enough to
// outlast another process's isHeld.
func takeLock(ctx context.Context, path string) (*lock, error) {
	ctx, cancel := context.WithTimeout(ctx, 25*lockRetry)
	defer cancel()
	return waitForLock(ctx, path)
}

func tryLock(path string) (*lock, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if errors.Is(err, os.ErrNotExist) {
		return nil, errHeld // its last holder has just removed the folder
	} else if err != nil {
		return nil, err
	}
	switch err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); {
	case errors.Is(err, unix.EWOULDBLOCK), err == nil && !isAt(file, path):
		file.Close()
		return nil, errHeld
	case err != nil:
		file.Close()
		return nil, fmt.Errorf("%s cannot be locked (%w), and locks keep two runs apart; choose a folder on a file system that has them (Lustre needs the flock mount option)", path, err)
	}
	return &lock{file}, nil
}

// isAt reports whether an open file is still the one at path.
func isAt(file *os.File, path string) bool {
	opened, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(opened, named)
}

// release lets go of the lock. It may be called twice.
func (l *lock) release() { l.file.Close() }

// isHeld reports whether a living process has the lock at path.
func isHeld(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK)
}
