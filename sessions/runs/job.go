package runs

import (
	"context"
	"fmt"
	"math"
	"slices"

	"invertty/model/segy"
	"invertty/sessions"
	"invertty/sessions/prepare"
)

// A job is a prepared session, with the layout of each volume that it writes.
type job struct {
	*prepare.Job
	project *prepare.Project
	settled *sessions.Session
	volumes []volume
}

// A volume is one output as a SEG-Y file.
type volume struct {
	prepare.Output
	encoder *segy.Encoder
	samples int
}

// newJob prepares a session. The text headers name the given version of the program.
func newJob(ctx context.Context, s *sessions.Session, version string, m *meter) (*job, error) {
	j := &job{project: prepare.New(s, nil)}
	j.project.Progress = m.step
	outputs, err := j.project.Outputs(ctx)
	if err == nil {
		j.Job, err = j.project.Job(ctx)
	}
	if err == nil {
		j.settled, err = j.project.Settled(ctx)
	}
	if err != nil {
		return nil, err
	}
	axis := j.Inputs.Axis.Slice(j.Inputs.Window)
	for _, o := range outputs {
		encoder, err := segy.NewEncoder(axis, j.textHeader(o, version), j.Inputs.Volumes[0].File)
		if err != nil {
			return nil, fmt.Errorf("%s%s: %w", o.Name, volumeExt, err)
		}
		j.volumes = append(j.volumes, volume{o, encoder, axis.N})
	}
	return j, nil
}

// draft checks the result at the wells, and returns all of the record that is
// known before the volume is read.
func (j *job) draft(ctx context.Context) (Record, error) {
	qc, err := j.project.QC(ctx, true)
	if err != nil {
		return Record{}, err
	}
	return Record{
		Version: recordVersion, Program: thisProgram(), Method: j.Method.Name,
		Outputs: j.outputFiles(), Counts: prepare.Tally{Bins: len(j.Inputs.Survey.Bins)},
		QC: *qc, Warnings: append([]string{}, qc.Warnings...), Notes: append([]string{}, qc.Notes...),
	}, nil
}

// outputFiles returns the name and size of each volume.
func (j *job) outputFiles() []File {
	files := make([]File, len(j.volumes))
	for i, size := range j.final(j.Blocks()) {
		files[i] = File{Path: j.volumes[i].Name + volumeExt, Bytes: size}
	}
	return files
}

func (j *job) headers() [][]byte {
	headers := make([][]byte, len(j.volumes))
	for i, v := range j.volumes {
		headers[i] = v.encoder.FileHeader()
	}
	return headers
}

// final returns, by volume, how many bytes from its start are written once all
// the blocks before the given one are.
func (j *job) final(block int) []int64 {
	bytes := make([]int64, len(j.volumes))
	for i, v := range j.volumes {
		bytes[i] = v.encoder.Position(j.FirstRank(block) * v.Fold)
	}
	return bytes
}

// A worker turns blocks into records, and reuses its memory between them.
type worker struct {
	*job
	inverter *prepare.Worker
	records  []byte
}

// putBytes is about the most that goes to a sink at once: enough to make a
// system call cheap, and little enough to stay in the processor's cache.
const putBytes = 512 << 10

func (j *job) newWorker() *worker {
	outputs := make([]prepare.Output, len(j.volumes))
	for i, v := range j.volumes {
		outputs[i] = v.Output
	}
	return &worker{job: j, inverter: j.NewWorker(outputs)}
}

// do inverts a block, and puts each run of neighbouring records into the sink.
func (w *worker) do(ctx context.Context, block int, to sink) (prepare.Tally, error) {
	batch, err := w.inverter.Invert(ctx, block)
	if err != nil {
		return prepare.Tally{}, err
	}
	for i, v := range w.volumes {
		first := 0
		for bin, rank := range batch.Ranks {
			w.encode(batch, i, bin)
			if bin+1 < len(batch.Ranks) && batch.Ranks[bin+1] == rank+1 && len(w.records) < putBytes {
				continue
			}
			if err := to.put(i, v.encoder.Position(batch.Ranks[first]*v.Fold), w.records); err != nil {
				return prepare.Tally{}, err
			}
			w.records, first = w.records[:0], bin+1
		}
	}
	return batch.Tally, nil
}

// encode appends the records of one bin of one volume. An output with a trace
// for each channel is a gather; any other output of a gather is a stack.
func (w *worker) encode(batch *prepare.Batch, output, bin int) {
	v, header := w.volumes[output], batch.Headers[bin]
	for channel := range v.Fold {
		if v.Fold > 1 {
			header.SetOffset(w.offset(channel))
			header.SetNumberInGather(int32(channel + 1))
		} else if w.settled.Seismic[0].Gather != "" {
			header.SetOffset(0)
		}
		at, size := len(w.records), v.encoder.RecordSize()
		w.records = slices.Grow(w.records, size)[:at+size]
		v.encoder.Encode(w.records[at:], &header, batch.Volumes[output].Trace(bin*v.Fold+channel))
	}
}

// offset returns a channel's angle in degrees, or its offset in the unit of the
// first input's headers.
func (j *job) offset(channel int) int32 {
	c := j.Inputs.Channels[channel]
	if c.ByOffset {
		return int32(math.Round(c.Middle() / j.Inputs.Volumes[0].File.Unit))
	}
	return int32(math.Round(c.Middle()))
}
