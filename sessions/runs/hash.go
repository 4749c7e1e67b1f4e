package runs

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
)

// hashBytes is read at a time: little enough to stay in the processor's cache.
const hashBytes = 256 << 10

// hashFile returns the SHA-256 of a file.
func hashFile(ctx context.Context, path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	whole := make(chan int64, 1)
	whole <- info.Size()
	return hashBehind(ctx, file, info.Size(), whole)
}

// hashBehind returns the SHA-256 of a file that is being written. It follows
// close behind the writers, while their bytes are still in memory: ready says,
// from time to time, how many from the start will no longer change.
func hashBehind(ctx context.Context, file *os.File, size int64, ready <-chan int64) (string, error) {
	sum, buffer := sha256.New(), make([]byte, min(size, hashBytes))
	for at, limit := int64(0), int64(0); at < size; {
		if at >= limit {
			select {
			case limit = <-ready:
			case <-ctx.Done():
			}
		}
		if err := ctx.Err(); err != nil {
			return "", err
		}
		n, err := file.ReadAt(buffer[:max(0, min(limit-at, int64(len(buffer))))], at)
		if err == io.EOF {
			return "", fmt.Errorf("%s was cut short while it was being read", file.Name())
		} else if err != nil {
			return "", err
		}
		sum.Write(buffer[:n])
		at += int64(n)
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// A hashing is a file's hash that is being worked out in the background.
type hashing struct {
	done chan struct{}
	sum  string
	err  error
}

func startHashing(hash func() (string, error)) *hashing {
	h := &hashing{done: make(chan struct{})}
	go func() {
		defer close(h.done)
		h.sum, h.err = hash()
	}()
	return h
}

func (h *hashing) wait() (string, error) {
	<-h.done
	return h.sum, h.err
}

func (h *hashing) isDone() bool {
	select {
	case <-h.done:
		return true
	default:
		return false
	}
}
