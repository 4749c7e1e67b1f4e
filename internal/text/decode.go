// Package text turns users' files into text and numbers, and makes users' text
// safe to write to a terminal or a spreadsheet.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Limits, in bytes, of a log file or a table and of one of its lines.
const (
	MaxData = 1 << 30
	maxLine = 1 << 20
)

// ErrBinary reports a file that is not text in any encoding that is read.
var ErrBinary = errors.New("not a text file")

// sniffSize is how much of a file decides whether it is UTF-16 or binary.
const sniffSize = 4096

// ReadFile returns the text of a file of at most limit bytes, as Decode does.
// Errors name the file.
func ReadFile(path string, limit int64) (content, note string, err error) {
	data, err := readBytes(path, limit)
	if err == nil {
		content, note, err = Decode(data)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return "", "", fmt.Errorf("%s: %w", path, err)
	}
	return content, note, nil
}

// ReadData is ReadFile with the limits of a log file or a table.
func ReadData(path string) (content string, notes []string, err error) {
	content, note, err := ReadFile(path, MaxData)
	if err != nil {
		return "", nil, err
	}
	number := 0
	for line := range strings.Lines(content) {
		if number++; len(line) > maxLine {
			return "", nil, fmt.Errorf("%s: line %d is longer than the limit of 1 MiB", path, number)
		}
	}
	if note != "" {
		notes = append(notes, note)
	}
	return content, notes, nil
}

// readBytes refuses a binary or oversized file before it reads the bulk.
func readBytes(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(file, sniffSize)); err != nil {
		return nil, err
	}
	if err := checkText(data.Bytes()); err != nil {
		return nil, err
	}
	if info.Size() <= limit { // a pipe has size 0, and is measured by reading it
		data.Grow(int(info.Size()))
		if _, err := data.ReadFrom(io.LimitReader(file, limit+1-int64(data.Len()))); err != nil {
			return nil, err
		}
	}
	if max(info.Size(), int64(data.Len())) > limit {
		return nil, fmt.Errorf("larger than the limit of %g MiB for this kind of file", float64(limit)/(1<<20))
	}
	return data.Bytes(), nil
}

// Decode returns data as UTF-8 with "\n" line ends, less any byte-order mark
// and DOS end-of-file mark. It reads UTF-8, UTF-16 and UTF-32, and takes
// anything else for Windows-1252, which includes Latin-1. The note says so when
// the encoding was a guess.
func Decode(data []byte) (content, note string, err error) {
	if err := checkText(data); err != nil {
		return "", "", err
	}
	wide, note := wideEncoding(data)
	if wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", "", err
		}
	}
	content = strings.TrimRight(string(data), "\x00")
	if end := strings.TrimRight(content, "\r\n"); strings.HasSuffix(end, "\x1a") {
		content = strings.TrimRight(end, "\x1a")
	}
	if !utf8.ValidString(content) {
		content, note = fromWindows1252(content), "the text is not UTF-8: read as Windows-1252 (Latin-1)"
	}
	// Marks also turn up inside files that were joined with cat.
	content = strings.ReplaceAll(content, "\ufeff", "")
	if strings.Contains(content, "\r") {
		content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(content)
	}
	if at := strings.IndexByte(content, 0); at >= 0 {
		return "", "", fmt.Errorf("%w: line %d holds a zero byte", ErrBinary, 1+strings.Count(content[:at], "\n"))
	}
	return content, note, nil
}

// fromWindows1252 keeps what is valid UTF-8, since a file that two programs
// have edited can hold both encodings.
func fromWindows1252(s string) string {
	var out strings.Builder
	out.Grow(len(s))
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(s[0])
		}
		out.WriteRune(r)
		s = s[size:]
	}
	return out.String()
}

// wideEncoding returns the encoding of UTF-16 or UTF-32 text, or nil.
func wideEncoding(data []byte) (wide encoding.Encoding, note string) {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch head := string(data[:min(4, len(data))]); {
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM), ""
	case strings.HasPrefix(head, "\xff\xfe"):
		return little, ""
	case strings.HasPrefix(head, "\xfe\xff"):
		return big, ""
	}
	// Without a mark: data files are mostly ASCII, so one byte of each pair is zero.
	pairs := min(len(data), sniffSize) / 2
	var asciiFirst, asciiSecond int
	for i := range pairs {
		switch a, b := data[2*i], data[2*i+1]; {
		case b == 0 && a != 0 && !isBinary(a):
			asciiFirst++
		case a == 0 && b != 0 && !isBinary(b):
			asciiSecond++
		}
	}
	const guessed = "read as UTF-16, though it has no byte-order mark"
	switch {
	case 4*asciiFirst > 3*pairs:
		return little, guessed
	case 4*asciiSecond > 3*pairs:
		return big, guessed
	}
	return nil, ""
}

func isBinary(b byte) bool { return b < '\t' || '\r' < b && b < ' ' && b != 0x1a && b != 0x1b }

// containers are the binary files that are most often offered in place of text.
var containers = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or an Excel workbook; unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an old Office document; save the sheet as CSV"},
	{"\x1f\x8b", "compressed with gzip; unpack it"},
	{"%PDF-", "a PDF document"},
	{"LASF", "a lidar point cloud, which shares only its name with LAS well logs"},
	{"   1V1.00RECORD", "DLIS; export the logs as LAS"},
}

// checkText looks at the start of a file for signs that it is not text.
func checkText(data []byte) error {
	head := bytes.TrimRight(data[:min(len(data), sniffSize)], "\x00")
	for _, c := range containers {
		if bytes.HasPrefix(head, []byte(c.magic)) {
			return fmt.Errorf("%w: it is %s", ErrBinary, c.advice)
		}
	}
	if wide, _ := wideEncoding(data); wide != nil {
		return nil
	}
	binary := 0
	for _, b := range head {
		if isBinary(b) {
			binary++
		}
	}
	if binary > 2+len(head)/50 || len(head) == 0 && len(data) > 0 {
		return ErrBinary
	}
	return nil
}
