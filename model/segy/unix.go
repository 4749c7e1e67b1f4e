package segy

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"
)

// A Seismic Unix file is records alone, of IEEE floats, in the byte order of
// the machine that wrote it.

func hasUnixName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".su") }

// unixOrder returns the byte order in which the file is a run of Seismic Unix
// records, if there is one. Unless its name says so too, that takes two headers
// which agree.
func (f *File) unixOrder() ByteOrder {
	var found ByteOrder
	best := 2
	if hasUnixName(f.Path) {
		best = 0
	}
	for _, order := range []ByteOrder{littleEndian, bigEndian} {
		trial := File{source: f.source, Size: f.Size, ByteOrder: order, codec: codec{size: 4}}
		l := layout{samples: int(trial.stampAt(0).samples)}
		if l.samples == 0 || cmp.Or(f.options.ByteOrder, order) != order {
			continue
		}
		score := trial.support(l)
		// A count such as 257 reads the same both ways, but an interval is a
		// round number in only one.
		if interval := trial.stampAt(0).interval; score > best || score == best && found != "" && interval != 0 && interval%25 == 0 {
			found, best = order, score
		}
	}
	return found
}

func (f *File) openUnix(order ByteOrder) error {
	f.unix, f.ByteOrder = true, order
	f.binary = order.view(make([]byte, fileHeaderSize))
	f.codec, _ = codecNamed(cmp.Or(f.options.Format, ieee))
	f.Format = f.codec.format
	if f.codec.size != 4 {
		return errors.New("a Seismic Unix file has 4-byte samples, so format must be ieee, ibm or int32")
	}
	f.layout = layout{samples: int(f.stampAt(0).samples)}
	f.notef("read as Seismic Unix, %s-endian: it has traces but no file headers", order)
	return nil
}
