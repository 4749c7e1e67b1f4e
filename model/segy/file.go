package segy

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"invertty/model"
)

// A File is an open SEG-Y or Seismic Unix file. Its methods may be called from
// several goroutines at once. Its fields are for reading only.
type File struct {
	Path   string
	Size   int64 // bytes
	Traces int
	Axis   model.Axis // of every trace, as Decode returns it

	Text      []string // the 40 cards of the text header; nil for Seismic Unix
	Revision  int      // 0, 1 or 2
	Format    Format
	ByteOrder ByteOrder
	Bytes     Bytes   // where the keys are read from
	Unit      float64 // metres in the file's unit of length

	Notes []string // every guess made in opening it
	// Doubts are those of the notes which say that samples may be wrong or lost.
	Doubts []string

	source   io.ReaderAt
	modified time.Time
	options  Options
	unix     bool
	binary   view // the file headers
	codec    codec
	layout   layout
	at       positions

	extended    bool // each trace has the standard's header extension 1
	midpoints   bool // coordinates are halfway between source and receiver
	honoursDead bool // traces marked dead are read as zeros
}

// positions says where a file claims to keep its fields: at the standard's
// bytes, unless it has a layout stanza.
type positions struct {
	Bytes
	mapScalar, delay, timeScalar, interval int
}

var standardPositions = positions{
	Bytes{inlineByte, crosslineByte, cdpByte, offsetByte, xByte, yByte},
	mapScalarByte, delayByte, timeScalarByte, intervalByte,
}

// Open opens a file for reading. Its errors start with the path.
func Open(path string, options Options) (*File, error) {
	f := &File{Path: path, options: options}
	if err := options.check(); err != nil {
		return nil, f.named(err)
	}
	if err := f.attach(); err != nil {
		return nil, f.named(err)
	}
	if err := f.examine(); err != nil {
		f.Close()
		return nil, f.named(err)
	}
	return f, nil
}

// Sniff reports whether path seems to be a SEG-Y or Seismic Unix file, sound or
// not. It reads a few kilobytes.
func Sniff(path string) bool {
	f := &File{Path: path}
	if f.attach() != nil {
		return false
	}
	defer f.Close()
	return hasBinaryHeader(f.readFileHeaders()) || f.unixOrder() != ""
}

// Close releases the file.
func (f *File) Close() error { return closeSource(f.source) }

func closeSource(source io.ReaderAt) error {
	if closer, ok := source.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

func (f *File) attach() error {
	// Opening a pipe would wait for a writer, so look first.
	info, err := os.Stat(f.Path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return errors.New("it is a folder, pipe or device, and SEG-Y is read only from a file")
	}
	f.Size, f.modified = info.Size(), info.ModTime()
	f.source, err = os.Open(f.Path)
	return err
}

// examine works out all that is needed to read the file.
func (f *File) examine() error {
	f.Unit, f.at = 1, standardPositions
	if err := f.divideIntoRecords(); err != nil {
		return err
	}
	if err := f.countTraces(); err != nil {
		return err
	}
	p, err := f.probe()
	if err != nil {
		return err
	}
	f.findDeadMarks(p)
	if err := f.findAxis(p); err != nil {
		return err
	}
	f.findKeys(p)
	return f.checkFloats(p)
}

func (f *File) divideIntoRecords() error {
	head := f.readFileHeaders()
	if !hasBinaryHeader(head) || hasUnixName(f.Path) && !isText(head[:textSize]) {
		if order := f.unixOrder(); order != "" {
			return f.openUnix(order)
		}
	}
	if head == nil {
		return fmt.Errorf("at %d bytes it is shorter than its headers, which take %d in SEG-Y: it is cut off, or another kind of file", f.Size, fileHeaderSize)
	}
	f.Text = textLines(head[:textSize])
	if err := f.readBinaryHeader(head); err != nil {
		return err
	}
	return f.findLayout()
}

// readFileHeaders returns the first 3600 bytes, or nil if there are fewer.
func (f *File) readFileHeaders() []byte {
	head := make([]byte, fileHeaderSize)
	if _, err := f.source.ReadAt(head, 0); err != nil {
		return nil
	}
	return head
}

// hasBinaryHeader reports whether head has a format code and, unlike UTF-16
// text with a tab or line end in that place, the runs of zeros of unused fields.
func hasBinaryHeader(head []byte) bool {
	if head == nil || formatOrder(head) == "" {
		return false
	}
	for at := textSize + 1; at+3 <= fileHeaderSize; at += 4 {
		if bigEndian.view(head).uint32(at) == 0 {
			return true
		}
	}
	return false
}

func (f *File) notef(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

func (f *File) doubtf(format string, args ...any) {
	f.notef(format, args...)
	f.Doubts = append(f.Doubts, f.Notes[len(f.Notes)-1])
}

// named puts the path before an error, once.
func (f *File) named(err error) error {
	if pathError, ok := err.(*fs.PathError); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", f.Path, err)
}
