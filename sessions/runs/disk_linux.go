package runs

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback has the disk start on part of a file while work goes on, so
// that the final sync has little left to do. It is only a hint.
func startWriteback(file *os.File, offset, length int64) {
	unix.SyncFileRange(int(file.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE)
}

// reserve claims a file's space in advance, where the file system can. Writes
// are then faster, and no other job can take the room.
func reserve(file *os.File, size int64) { unix.Fallocate(int(file.Fd()), 0, 0, size) }
