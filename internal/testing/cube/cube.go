// Package cube writes seeded 3D surveys of any size, with one well, for the
// tests and benchmarks of whole runs. A trace costs little more than its noise,
// so a cube of gigabytes takes seconds.
package cube

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// A Cube describes a survey. Its traces are IBM floats at 2 ms from time 0, with
// a 25 Hz Ricker wavelet and white noise at a signal-to-noise ratio of 4.
type Cube struct {
	Inlines, Crosslines, Samples int

	Angles   []float64 // of each partial stack, in degrees; nil for one full stack
	Folded   bool      // the layers rise and fall by up to 1 ms a bin
	Holes    bool      // one bin in eight or so has no trace
	Muted    bool      // each trace starts with a mute of its own length
	Shuffled bool      // the traces are in no order
}

const (
	step          = 0.002 // s
	peakHz        = 25
	signalToNoise = 4
	binSize       = 25 // m

	// Traces are modelled this much finer than step, so that they can be shifted.
	oversampling = 16
	// relief is how far folded layers move up and down, in seconds.
	relief = 0.02
)

// Write writes the survey's files into dir, and returns a session that names them.
func (c Cube) Write(dir string) (*sessions.Session, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	span := model.Axis{Start: -2 * relief, Step: step, N: c.Samples + int(4*relief/step)}
	drilled, other := earth.Random(1, span), earth.Random(2, span)
	s := sessions.New(dir)
	for i := range max(1, len(c.Angles)) {
		input, degrees := sessions.Seismic{Path: "stack.sgy"}, 0.0
		if c.Angles != nil {
			degrees = c.Angles[i]
			input = sessions.Seismic{Path: sessions.Path(fmt.Sprintf("stack-%g.sgy", degrees)), AnglesDeg: sessions.Interval{degrees, degrees}}
		}
		s.Seismic = append(s.Seismic, input)
		err := writeFile(s.Resolve(input.Path), func(w io.Writer) error {
			return c.writeStack(w, c.fineTrace(drilled, degrees), c.fineTrace(other, degrees), uint64(i))
		})
		if err != nil {
			return nil, err
		}
	}
	at := c.wellBin()
	s.Wells = []sessions.Well{{
		Name: "W-1", Logs: "well.las", Checkshots: sessions.Table{Path: "checkshots.csv"}, KBM: new(0.0),
		Position: sessions.Position{Inline: new(int(at.Inline)), Crossline: new(int(at.Crossline))},
	}}
	return s, writeWell(drilled, filepath.Join(dir, "well.las"), filepath.Join(dir, "checkshots.csv"))
}

func (c Cube) wellBin() model.Bin {
	return model.Bin{Inline: int32(c.Inlines/2 + 1), Crossline: int32(c.Crosslines/2 + 1)}
}

// fineTrace models an earth at one angle, from relief above time 0.
func (c Cube) fineTrace(e avo.Earth, degrees float64) []float64 {
	axis := model.Axis{Start: -relief, Step: step / oversampling, N: (c.Samples + int(2*relief/step) + 1) * oversampling}
	return avo.Trace(axis, e.Times, e.AtAngles(model.PP, []float64{degrees * math.Pi / 180}), earth.Ricker(peakHz, earth.Fine))
}

// bins returns the bins that have a trace, in the order of the file.
func (c Cube) bins() []model.Bin {
	var bins []model.Bin
	random := rand.New(rand.NewPCG(3, 0))
	for i := range c.Inlines * c.Crosslines {
		bin := model.Bin{Inline: int32(i/c.Crosslines + 1), Crossline: int32(i%c.Crosslines + 1)}
		inGap := math.Sin(float64(bin.Inline)/7)*math.Sin(float64(bin.Crossline)/9) > 0.8
		if hole := random.IntN(16) == 0 || inGap; !c.Holes || !hole || bin == c.wellBin() {
			bins = append(bins, bin)
		}
	}
	if c.Shuffled {
		random.Shuffle(len(bins), func(i, j int) { bins[i], bins[j] = bins[j], bins[i] })
	}
	return bins
}

// writeStack writes the drilled earth's trace at each bin, with a share of the
// other earth's that is 0 at the well and changes slowly away from it.
func (c Cube) writeStack(to io.Writer, drilled, other []float64, seed uint64) error {
	w, err := segy.NewWriter(&asIBM{to: to}, model.Axis{Step: step, N: c.Samples}, []string{"A synthetic cube"})
	if err != nil {
		return err
	}
	random, noise := rand.New(rand.NewPCG(4, seed)), signal.RMS(drilled)/signalToNoise
	trace, well := make([]float32, c.Samples), c.wellBin()
	for _, bin := range c.bins() {
		north, east := float64(bin.Inline-well.Inline), float64(bin.Crossline-well.Crossline)
		share, start := 0.4*math.Sin(north/11+east/17), relief
		if c.Folded {
			start += relief * math.Sin(east/20-north/35)
		}
		first := int(math.Round(start / step * oversampling))
		for i := range trace {
			at := first + i*oversampling
			trace[i] = float32(drilled[at] + share*other[at] + noise*random.NormFloat64())
		}
		if c.Muted {
			clear(trace[:int(float64(c.Samples)*(0.06+0.04*math.Sin(north/30+east/23)))])
		}
		point := model.Point{X: 400e3 + binSize*float64(bin.Crossline), Y: 6000e3 + binSize*float64(bin.Inline)}
		if err := w.Write(bin, point, 0, trace); err != nil {
			return err
		}
	}
	return nil
}

// asIBM turns what a segy.Writer writes into IBM floats, the commonest format
// of field data. The first write is the file's header, and each other a trace.
type asIBM struct {
	to      io.Writer
	started bool
	buffer  []byte
}

func (w *asIBM) Write(data []byte) (int, error) {
	const formatAt, traceHeader, ibm = 3224, 240, 1
	w.buffer = append(w.buffer[:0], data...)
	if !w.started {
		w.started = true
		binary.BigEndian.PutUint16(w.buffer[formatAt:], ibm)
		return w.to.Write(w.buffer)
	}
	for at := traceHeader; at < len(data); at += 4 {
		// An IEEE float is fraction·2^(e-150), and an IBM one fraction·2^(4e-280).
		if ieee := binary.BigEndian.Uint32(data[at:]); ieee<<1 != 0 {
			power := ieee>>23&0xff + 130
			fraction := (ieee&0x7fffff | 1<<23) >> (-power % 4)
			binary.BigEndian.PutUint32(w.buffer[at:], ieee&(1<<31)|(power+3)/4<<24|fraction)
		}
	}
	return w.to.Write(w.buffer)
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, 1<<20)
	return errors.Join(write(buffered), buffered.Flush(), file.Close())
}
