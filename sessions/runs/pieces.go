package runs

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"sync"
)

// A shard does not write into the volumes, since network file systems can lose
// bytes when two machines write to one page. It appends pieces to a file of its
// own. Each is some records after a header that gives their output (4 bytes),
// their length (4), their offset (8), and a checksum (4) of all these.
const pieceHeaderBytes = 20

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// pieceSeed starts each checksum, so that no other shard's pieces can pass.
func pieceSeed(c checkpoint) uint32 {
	return crc32.Checksum(fmt.Append(nil, c.Plan, c.Shard), castagnoli)
}

func pieceChecksum(seed uint32, header *[pieceHeaderBytes]byte, records []byte) uint32 {
	return crc32.Update(crc32.Update(seed, castagnoli, header[:16]), castagnoli, records)
}

// pieces is the sink of a shard.
type pieces struct {
	file *os.File
	seed uint32

	mutex  sync.Mutex
	header [pieceHeaderBytes]byte
	end    int64 // of the last whole piece
}

// openPieces opens a shard's file, and drops what came after its checkpoint.
func (p part) openPieces(c checkpoint) (*pieces, error) {
	s := &pieces{seed: pieceSeed(c), end: c.PiecesBytes}
	err := change(func() (err error) {
		if s.file, err = os.OpenFile(p.file(piecesExt), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
			return err
		}
		if err = s.file.Truncate(s.end); err != nil {
			s.file.Close()
		}
		return err
	})
	syncFolder(p.work())
	return s, err
}

// hasPieces reports whether the pieces that a checkpoint counts on are there.
func (p part) hasPieces(c *checkpoint) bool {
	info, err := os.Stat(p.file(piecesExt))
	return err == nil && info.Size() >= c.PiecesBytes
}

func (s *pieces) put(output int, offset int64, records []byte) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	binary.BigEndian.PutUint32(s.header[0:], uint32(output))
	binary.BigEndian.PutUint32(s.header[4:], uint32(len(records)))
	binary.BigEndian.PutUint64(s.header[8:], uint64(offset))
	binary.BigEndian.PutUint32(s.header[16:], pieceChecksum(s.seed, &s.header, records))
	if err := writeAt(s.file, s.header[:], s.end); err != nil {
		return err
	}
	if err := writeAt(s.file, records, s.end+pieceHeaderBytes); err != nil {
		return err
	}
	s.end += pieceHeaderBytes + int64(len(records))
	return nil
}

func (s *pieces) reached([]int64) {}

// sync may count pieces of blocks past the checkpoint. A resumed shard writes
// those again, and the merge then puts the same bytes twice.
func (s *pieces) sync(c *checkpoint) error {
	s.mutex.Lock()
	c.PiecesBytes = s.end
	s.mutex.Unlock()
	return change(s.file.Sync)
}

// errDamaged means that a file of pieces is not what its checkpoint describes.
var errDamaged = errors.New("its pieces fail their checksum")

// replay puts a shard's pieces into a sink, each once it has passed its checksum.
func (p part) replay(ctx context.Context, c checkpoint, to sink) error {
	file, err := os.Open(p.file(piecesExt))
	if err != nil {
		return err
	}
	defer file.Close()
	var header [pieceHeaderBytes]byte
	var records []byte
	r, seed := bufio.NewReader(file), pieceSeed(c)
	for left := c.PiecesBytes; left > 0 && ctx.Err() == nil; {
		if _, err := io.ReadFull(r, header[:]); err != nil {
			return damagedIfShort(err)
		}
		length := int(binary.BigEndian.Uint32(header[4:]))
		if left -= pieceHeaderBytes + int64(length); left < 0 {
			return errDamaged
		}
		records = slices.Grow(records[:0], length)[:length]
		if _, err := io.ReadFull(r, records); err != nil {
			return damagedIfShort(err)
		}
		if pieceChecksum(seed, &header, records) != binary.BigEndian.Uint32(header[16:]) {
			return errDamaged
		}
		if err := to.put(int(binary.BigEndian.Uint32(header[0:])), int64(binary.BigEndian.Uint64(header[8:])), records); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func damagedIfShort(err error) error {
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return errDamaged
	}
	return err
}
