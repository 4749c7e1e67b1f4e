//go:build !linux

package runs

import "os"

// These hints to the disk exist only on Linux.

func startWriteback(file *os.File, offset, length int64) {}
func reserve(file *os.File, size int64)                  {}
