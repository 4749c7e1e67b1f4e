package segy

import (
	"fmt"
	"io"
	"math"

	"invertty/model"
)

// A Writer writes a new SEG-Y file trace by trace, making the headers itself.
type Writer struct {
	to      io.Writer
	encoder *Encoder
	record  []byte
	traces  int32
}

// NewWriter writes the file headers, as NewEncoder makes them.
func NewWriter(to io.Writer, axis model.Axis, text []string) (*Writer, error) {
	e, err := NewEncoder(axis, text, nil)
	if err != nil {
		return nil, err
	}
	if _, err := to.Write(e.head); err != nil {
		return nil, err
	}
	return &Writer{to: to, encoder: e, record: make([]byte, e.RecordSize())}, nil
}

// Write adds a trace, in one call of the underlying writer. The crossline is also
// the CDP, so a file whose inlines are all 0 is a 2D line. The point is kept to
// the centimetre, and offset is in metres or degrees.
func (w *Writer) Write(bin model.Bin, point model.Point, offset int32, samples []float32) error {
	const centimetres = -100
	if len(samples) != w.encoder.samples {
		return fmt.Errorf("trace %d has %d samples, and the file %d", w.traces+1, len(samples), w.encoder.samples)
	}
	if !(max(math.Abs(point.X), math.Abs(point.Y)) <= scaled(math.MaxInt32, centimetres)) {
		return fmt.Errorf("trace %d lies at x %g, y %g, which a trace header cannot hold", w.traces+1, point.X, point.Y)
	}
	w.traces++
	var h Header
	put32(h[:], lineSequenceByte, w.traces)
	put32(h[:], fileSequenceByte, w.traces)
	put16(h[:], traceKindByte, liveTrace)
	put32(h[:], cdpByte, bin.Crossline)
	put32(h[:], inlineByte, bin.Inline)
	put32(h[:], crosslineByte, bin.Crossline)
	h.SetOffset(offset)
	h.setPoint(point, centimetres)
	put16(h[:], mapUnitByte, inMetres)
	w.encoder.Encode(w.record, &h, samples)
	_, err := w.to.Write(w.record)
	return err
}
