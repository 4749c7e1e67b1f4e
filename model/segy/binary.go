package segy

import (
	"cmp"
	"errors"
	"fmt"
)

// fileHeaderSize covers the text header and the binary header.
const fileHeaderSize = textSize + 400

// Fields of the binary header, counted from the start of the file.
const (
	binInterval     = 3217
	binSamples      = 3221
	binFormat       = 3225
	binUnit         = 3255
	binLongSamples  = 3269 // revision 2
	binLongInterval = 3273 // revision 2
	binOrderMark    = 3297 // revision 2
	binRevision     = 3501
	binFixedLength  = 3503
	binTextBlocks   = 3505
	binExtraHeaders = 3507 // revision 2
	binTraces       = 3513 // revision 2
	binFirstTrace   = 3521 // revision 2
	binTrailers     = 3529 // revision 2
)

// Values of the field at binUnit.
const (
	inMetres = 1
	inFeet   = 2
)

// orderMark is what the field at binOrderMark reads as in the right byte order.
const (
	orderMark       = 0x01020304
	pairSwappedMark = 0x02010403
)

// markedOrder returns the byte order that a file's header states, if any.
func markedOrder(head []byte) ByteOrder {
	for _, order := range []ByteOrder{bigEndian, littleEndian} {
		if order.view(head).uint32(binOrderMark) == orderMark {
			return order
		}
	}
	return ""
}

// formatOrder returns the byte order in which the format code is one of the
// standard's, if any. All are below 256, so no code is valid in both.
func formatOrder(head []byte) ByteOrder {
	for _, order := range []ByteOrder{bigEndian, littleEndian} {
		code := int(order.view(head).uint16(binFormat))
		if _, ok := codecNumbered(code); ok || code == fixedPointCode {
			return order
		}
	}
	return ""
}

// readBinaryHeader settles the byte order, revision, sample format and unit.
func (f *File) readBinaryHeader(head []byte) error {
	if bigEndian.view(head).uint32(binOrderMark) == pairSwappedMark {
		return errors.New("its bytes are swapped in pairs (bytes 3297-3300): undo that with dd conv=swab")
	}
	stated := cmp.Or(f.options.ByteOrder, markedOrder(head))
	f.ByteOrder = cmp.Or(stated, formatOrder(head), bigEndian)
	if stated == "" && f.ByteOrder == littleEndian {
		f.notef("little-endian, though not marked so: the format code makes sense only that way round")
	}
	f.binary = f.ByteOrder.view(head)
	f.readRevision()
	if f.binary.int16(binUnit) == inFeet {
		f.Unit = 0.3048
		f.notef("coordinates and offsets are in feet (bytes 3255-3256), and are converted to metres")
	}
	return f.readFormat()
}

func (f *File) readRevision() {
	major, minor := f.binary.bytes[binRevision-1], f.binary.bytes[binRevision]
	if major == 0 {
		major = minor // written as one 2-byte number, the wrong way round or unscaled
	}
	if major <= 2 {
		f.Revision = int(major)
		return
	}
	f.notef("the revision in bytes 3501-3502 (%#04x) is none of the standard's, and is ignored", f.binary.uint16(binRevision))
	if markedOrder(f.binary.bytes) != "" {
		f.Revision = 2
	}
}

func (f *File) readFormat() error {
	code := int(f.binary.uint16(binFormat))
	c, ok := codecNamed(f.options.Format)
	if !ok {
		c, ok = codecNumbered(code)
	}
	switch {
	case ok:
		f.codec, f.Format = c, c.format
		return nil
	case code == fixedPointCode:
		return errors.New("its samples are fixed-point with gain (format code 4), which is obsolete and not read: export it with IEEE or IBM floats, or set format if the code is wrong")
	case f.options.ByteOrder != "" && formatOrder(f.binary.bytes) != "":
		return fmt.Errorf("byte_order is %s, but the format code in bytes 3225-3226 makes sense only as %s-endian", f.ByteOrder, formatOrder(f.binary.bytes))
	}
	return fmt.Errorf("the format code in bytes 3225-3226 is %d, which is none of the standard's: if this is SEG-Y, set format to one of %s", code, formatNames())
}
