package segy

import (
	"cmp"
	"math"
	"slices"

	"invertty/model"
)

// Fields of trace header extension 1, counted from the start of the record. They
// are doubles, and overrule the standard header where they are not zero.
const (
	extensionName   = "SEG00001"
	extensionOffset = headerSize + 129
	extensionX      = headerSize + 161
	extensionY      = headerSize + 169
)

// findKeys settles which bytes hold the bin, the offset and the coordinates.
func (f *File) findKeys(p probe) {
	f.extended = f.layout.extraHeaders > 0 && isExtension(p[0].bytes[headerSize:])
	f.Bytes.Offset = cmp.Or(f.options.Bytes.Offset, f.at.Offset)
	f.findBins(p)
	f.findCoordinates(p)
}

func isExtension(header []byte) bool {
	name := header[headerNameByte-1:][:len(extensionName)]
	return string(name) == extensionName || string(decodeText(name)) == extensionName
}

func (f *File) findCoordinates(p probe) {
	b, set := &f.Bytes, f.options.Bytes
	filled := func(x, y int) bool {
		taken := []int{b.Inline, b.Crossline, b.CDP, b.Offset}
		return !slices.Contains(taken, x) && !slices.Contains(taken, y) && !(p.column(x).empty() && p.column(y).empty())
	}
	switch {
	case set.X != 0 || set.Y != 0:
		b.X, b.Y = cmp.Or(set.X, f.at.X), cmp.Or(set.Y, f.at.Y)
		return
	case !f.unix && filled(f.at.X, f.at.Y), f.extended && filled(extensionX, extensionY):
		b.X, b.Y = f.at.X, f.at.Y
	case filled(sourceXByte, sourceYByte):
		b.X, b.Y = sourceXByte, sourceYByte
		f.midpoints = filled(receiverXByte, receiverYByte)
	case filled(receiverXByte, receiverYByte):
		b.X, b.Y = receiverXByte, receiverYByte
	default:
		return
	}
	// Codes 2 to 4 are seconds of arc, degrees, and degrees with minutes and seconds.
	switch unit := p[0].int16(mapUnitByte); {
	case 2 <= unit && unit <= 4:
		b.X, b.Y, f.midpoints = 0, 0, false
		f.notef("the coordinates are longitude and latitude (bytes 89-90), and are not used: place wells by line numbers, or set bytes.x and bytes.y if they are really lengths")
	case f.midpoints:
		f.notef("no CDP coordinates: the midpoints of source and receiver (bytes 73 to 88) are used")
	case b.X != f.at.X:
		f.notef("no CDP coordinates: those at bytes %d and %d are used; set bytes.x and bytes.y if they are elsewhere", b.X, b.Y)
	}
}

func (f *File) bin(header view, trace int) model.Bin {
	switch b := &f.Bytes; {
	case b.Inline != 0:
		return model.Bin{Inline: header.int32(b.Inline), Crossline: header.int32(b.Crossline)}
	case b.CDP != 0:
		return model.Bin{Crossline: header.int32(b.CDP)}
	}
	return model.Bin{Crossline: int32(trace + 1)}
}

func (f *File) offset(header view) int32 {
	if f.extended && f.options.Bytes.Offset == 0 {
		if offset := toInt32(math.Round(header.float64(extensionOffset))); offset != 0 {
			return offset
		}
	}
	return header.int32(f.Bytes.Offset)
}

// point returns a trace's coordinates in the file's unit.
func (f *File) point(header view) model.Point {
	x, y := float64(header.int32(f.Bytes.X)), float64(header.int32(f.Bytes.Y))
	if f.midpoints {
		x, y = (x+float64(header.int32(receiverXByte)))/2, (y+float64(header.int32(receiverYByte)))/2
	}
	scalar := header.int16(f.at.mapScalar)
	p := model.Point{X: scaled(x, scalar), Y: scaled(y, scalar)}
	if f.extended && f.options.Bytes.X == 0 {
		p = model.Point{X: overrule(p.X, header.float64(extensionX)), Y: overrule(p.Y, header.float64(extensionY))}
	}
	return p
}

func overrule(standard, extended float64) float64 {
	if extended != 0 && math.Abs(extended) < 1e12 {
		return extended
	}
	return standard
}
