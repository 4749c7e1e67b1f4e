package inspect

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// Seismic describes a SEG-Y or Seismic Unix file.
type Seismic struct {
	Traces     int                  `json:"traces"`
	Samples    int                  `json:"samples"`
	IntervalMs float64              `json:"interval_ms"` // 0 if the headers do not settle it
	StartMs    float64              `json:"start_ms"`
	Format     segy.Format          `json:"format"`
	ByteOrder  segy.ByteOrder       `json:"byte_order"`
	Revision   int                  `json:"revision"`
	Bytes      sessions.HeaderBytes `json:"bytes"`
	*Geometry
	Min  *float64 `json:"min,omitempty"` // with Options.Stats
	Max  *float64 `json:"max,omitempty"`
	RMS  *float64 `json:"rms,omitempty"`
	Text []string `json:"text,omitempty"` // the text header
}

// Geometry says where the traces are. Line numbers and offsets are given as
// first, last and step; coordinates, in metres, as least and greatest.
type Geometry struct {
	Bins       int       `json:"bins"`
	Fold       int       `json:"fold"` // the most traces in a bin
	Inlines    []int32   `json:"inlines,omitempty"`
	Crosslines []int32   `json:"crosslines,omitempty"`
	CDPs       []int32   `json:"cdps,omitempty"`
	Offsets    []int32   `json:"offsets,omitempty"` // or angles; the step is the least
	X          []float64 `json:"x,omitempty"`
	Y          []float64 `json:"y,omitempty"`
}

// quickIndex is the size in bytes up to which every trace header is read unasked.
const quickIndex = 2 << 30

// milliseconds drops the rounding error of the conversion.
func milliseconds(seconds float64) float64 { return math.Round(seconds*1e9) / 1e6 }

// openSeismic opens even a file that leaves its sample interval in doubt, if
// nothing else depends on that. The interval is then 0, and a note asks for it.
func (f *File) openSeismic(options segy.Options) (in *segy.File, interval float64, err error) {
	if in, err = segy.Open(f.Path, options); err == nil {
		return in, in.Axis.Step, nil
	}
	if !errors.Is(err, segy.ErrInterval) {
		return nil, 0, err
	}
	options.Interval = 0.001 // any will do, and it is not shown
	in, again := segy.Open(f.Path, options)
	if again != nil {
		return nil, 0, err
	}
	if len(in.Doubts) > 0 {
		return nil, 0, errors.Join(err, in.Close())
	}
	f.Notes = append(f.Notes, toInvert+errors.Unwrap(err).Error())
	return in, 0, nil
}

func (f *File) describeSeismic(ctx context.Context, options Options) error {
	in, interval, err := f.openSeismic(options.Reading.Options())
	if err != nil {
		return err
	}
	defer in.Close()
	f.Notes = append(f.Notes, in.Notes...)
	f.Seismic = &Seismic{
		Traces: in.Traces, Samples: in.Axis.N, IntervalMs: milliseconds(interval), StartMs: milliseconds(in.Axis.Start),
		Format: in.Format, ByteOrder: in.ByteOrder, Revision: in.Revision, Bytes: sessions.HeaderBytes(in.Bytes), Text: in.Text,
	}
	if in.Size > quickIndex && !options.Stats {
		f.Notes = append(f.Notes, "the file is large, so its bins were not listed: --stats reads all of it")
		return nil
	}
	index, err := in.Index(ctx, nil)
	if err != nil {
		return err
	}
	f.Notes = append(f.Notes, index.Notes...)
	f.Geometry = geometryOf(index)
	if err := index.CheckStack(); err != nil && len(index.Offsets()) < 2 {
		f.Notes = append(f.Notes, err.Error())
	}
	if label := readLabel(source{path: f.Path}.stem(), in.Text); label.property == "velocity" {
		f.Notes = append(f.Notes, "its name or text header says that it holds velocities; if they run down depth, read ms as metres or feet")
	}
	if options.Stats {
		return f.measure(ctx, in)
	}
	return nil
}

func geometryOf(index *segy.Index) *Geometry {
	survey := index.Survey
	g, grid := &Geometry{Bins: len(survey.Bins)}, survey.Grid()
	if across := []int32{grid.First.Crossline, grid.Last.Crossline, grid.Step.Crossline}; survey.ByCDP {
		g.CDPs = across
	} else {
		g.Inlines, g.Crosslines = []int32{grid.First.Inline, grid.Last.Inline, grid.Step.Inline}, across
	}
	for bin := range survey.Bins {
		g.Fold = max(g.Fold, index.Fold(bin))
	}
	if offsets := index.Offsets(); len(offsets) > 1 && g.Fold > 1 {
		g.Offsets = []int32{offsets[0], offsets[len(offsets)-1], math.MaxInt32}
		for i, offset := range offsets[1:] {
			g.Offsets[2] = int32(min(int64(g.Offsets[2]), int64(offset)-int64(offsets[i])))
		}
	}
	for i, p := range survey.Points {
		if i == 0 {
			g.X, g.Y = []float64{p.X, p.X}, []float64{p.Y, p.Y}
		}
		g.X[0], g.X[1], g.Y[0], g.Y[1] = min(g.X[0], p.X), max(g.X[1], p.X), min(g.Y[0], p.Y), max(g.Y[1], p.Y)
	}
	return g
}

// measure finds the range of the samples, a few megabytes at a time.
func (f *File) measure(ctx context.Context, in *segy.File) error {
	size := in.RecordSize()
	records, trace := make([]byte, max(1, 4<<20/size)*size), make([]float32, in.Axis.N)
	low, high, power, invalid := float32(math.Inf(1)), float32(math.Inf(-1)), 0.0, 0
	for first := 0; first < in.Traces; first += len(records) / size {
		run := records[:min(len(records), (in.Traces-first)*size)]
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := in.ReadRecords(run, first); err != nil {
			return err
		}
		for record := range slices.Chunk(run, size) {
			invalid += in.Decode(trace, record, 0)
			for _, v := range trace {
				if power += float64(v) * float64(v); v < low || v > high {
					low, high = min(low, v), max(high, v)
				}
			}
		}
	}
	if invalid > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("samples that are NaN or infinite count as 0: %d", invalid))
	}
	f.Min, f.Max, f.RMS = new(float64(low)), new(float64(high)), new(math.Sqrt(power/float64(in.Traces)/float64(in.Axis.N)))
	return nil
}

// isPositive reports whether a spread of traces has no negative sample and some
// positive ones, as a property has and a reflection record has not.
func isPositive(in *segy.File) (bool, error) {
	const spread = 16
	traces := make([]int, spread)
	for i := range traces {
		traces[i] = i * in.Traces / spread
	}
	sample, err := in.Read(traces, model.Span{To: in.Axis.N})
	if err != nil {
		return false, err
	}
	return slices.Min(sample.Data) >= 0 && slices.Max(sample.Data) > 0, nil
}
