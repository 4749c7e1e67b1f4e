package segy

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unsafe"

	"github.com/google/renameio/v2"

	"invertty/model"
)

// The index of a large file is kept in the user's cache folder, named by a hash
// of all that it depends on. It is a row of arrays as they lie in memory, each
// after its length, and then a checksum. Any failure only means another scan.

// cacheVersion changes whenever the same file would be indexed differently.
const cacheVersion = 1

// An index that goes unused for this long is removed when another is saved.
const cacheLife = 90 * 24 * time.Hour

// cachedSize is the least size of a file whose index is kept, in bytes.
var cachedSize int64 = 512 << 20

// cachePath returns where the file's index is kept, or "" if it is not.
func (f *File) cachePath() string {
	if f.Size < cachedSize {
		return ""
	}
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	path, err := filepath.Abs(f.Path)
	if err != nil {
		return ""
	}
	key := sha256.New()
	fmt.Fprintln(key, cacheVersion, binary.NativeEndian.Uint16([]byte{1, 0}), path, f.Size, f.modified.UnixNano(),
		f.Traces, f.Axis, f.layout, f.ByteOrder, f.Bytes, f.options.Bytes, f.options.Interval, f.options.Start != nil)
	// A file can be rewritten within one tick of its clock, or given its old time back.
	p, err := f.probe()
	if err != nil {
		return ""
	}
	for _, h := range p {
		key.Write(h.bytes)
	}
	return filepath.Join(folder, "invertty", "index", fmt.Sprintf("%x", key.Sum(nil)[:16]))
}

func (x *Index) save(path string) {
	if path == "" || os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return
	}
	removeStale(filepath.Dir(path))
	file, err := renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)))
	if err != nil {
		return
	}
	defer file.Cleanup()
	sum := crc32.NewIEEE()
	w := bufio.NewWriter(io.MultiWriter(file, sum)) // keeps the first error for Flush
	for _, array := range [][]byte{
		bytesOf(x.Survey.Bins), bytesOf(x.Survey.Points), bytesOf(x.order), bytesOf(x.starts), bytesOf(x.binOf),
		bytesOf(x.offsets), bytesOf(x.distinct), []byte(strings.Join(x.Notes, "\n")),
	} {
		w.Write(binary.BigEndian.AppendUint64(nil, uint64(len(array))))
		w.Write(array)
	}
	if w.Flush() == nil && binary.Write(file, binary.BigEndian, sum.Sum32()) == nil {
		file.CloseAtomicallyReplace()
	}
}

func removeStale(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > cacheLife {
			os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

// loadIndex returns the index kept at path, or nil if there is no sound one.
func (f *File) loadIndex(path string) *Index {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil
	}
	sum := crc32.NewIEEE()
	r := &io.LimitedReader{R: io.TeeReader(file, sum), N: info.Size()}
	x := &Index{Survey: &model.Survey{ByCDP: f.Bytes.Inline == 0}, path: f.Path}
	var notes []byte
	whole := readArray(r, &x.Survey.Bins) && readArray(r, &x.Survey.Points) && readArray(r, &x.order) && readArray(r, &x.starts) &&
		readArray(r, &x.binOf) && readArray(r, &x.offsets) && readArray(r, &x.distinct) && readArray(r, &notes)
	var want uint32
	if !whole || binary.Read(file, binary.BigEndian, &want) != nil || want != sum.Sum32() {
		return nil
	}
	if len(notes) > 0 {
		x.Notes = strings.Split(string(notes), "\n")
	}
	os.Chtimes(path, time.Time{}, time.Now())
	return x
}

// plain lists the types of the arrays. None holds a pointer or any padding.
type plain interface {
	byte | int32 | uint32 | model.Bin | model.Point
}

func bytesOf[T plain](array []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), len(array)*int(unsafe.Sizeof(*new(T))))
}

func readArray[T plain](r *io.LimitedReader, array *[]T) bool {
	var size uint64
	if binary.Read(r, binary.BigEndian, &size) != nil || size > uint64(r.N) {
		return false
	}
	if size > 0 {
		*array = make([]T, size/uint64(unsafe.Sizeof(*new(T))))
	}
	_, err := io.ReadFull(r, bytesOf(*array))
	return err == nil
}
