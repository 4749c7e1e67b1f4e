package runs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"

	"invertty/internal/kernel"
	"invertty/sessions"
)

// A Check is one thing that Verify looked at.
type Check struct {
	Kind    string `json:"kind"` // "input", "session", "output" or "replay"
	Path    string `json:"path"` // from the run folder
	OK      bool   `json:"ok"`
	Finding string `json:"finding"` // reads on from the path
}

// The kinds of check.
const (
	inputKind   = "input"
	sessionKind = "session"
	outputKind  = "output"
	replayKind  = "replay"
)

// replayTolerance is how far a sample may be off, as a part of its volume's
// largest, when another build or kind of processor makes it again.
const replayTolerance = 1e-4

// Verify checks the files of the finished run in o.Dir against their hashes. If
// they all hold, it inverts again and compares each byte with the volumes, which
// needs no room on the disk. The error is nil only if every check passed.
func Verify(ctx context.Context, o Options) ([]Check, error) {
	f := folder(o.Dir)
	record, err := Read(o.Dir)
	if err != nil {
		return nil, err
	}
	m := startMeter(o.Progress)
	defer m.stop()
	m.begin(checking, 0, 0)
	checks, err := CheckFiles(ctx, o.Dir, record)
	if err == nil && f.firstFailure(checks) == nil {
		var replays []Check
		replays, err = f.replay(ctx, record, o, m)
		checks = append(checks, replays...)
	}
	if err == nil {
		err = f.firstFailure(checks)
	}
	return checks, err
}

func (f folder) firstFailure(checks []Check) error {
	if i := slices.IndexFunc(checks, func(c Check) bool { return !c.OK }); i >= 0 {
		return fmt.Errorf("%s does not verify: %s %s", f, f.locate(checks[i].Path), checks[i].Finding)
	}
	return nil
}

// CheckFiles compares the files of the run in a folder with their hashes: the
// inputs, the session, then the outputs.
func CheckFiles(ctx context.Context, dir string, record *Record) ([]Check, error) {
	var checks []Check
	var files []input
	add := func(kind string, list ...File) {
		for _, file := range list {
			checks, files = append(checks, Check{Kind: kind, Path: file.Path}), append(files, input{File: file})
		}
	}
	add(inputKind, record.Inputs...)
	add(sessionKind, record.Session)
	add(outputKind, record.Outputs...)
	for i, h := range folder(dir).hashInputs(ctx, files) {
		switch sum, err := h.wait(); {
		case errors.Is(err, os.ErrNotExist):
			checks[i].Finding = "is missing or has been moved"
		case err != nil:
			checks[i].Finding = fmt.Sprintf("cannot be read (%v)", err)
		case sum != files[i].SHA256:
			checks[i].Finding = "has changed"
		default:
			checks[i].OK, checks[i].Finding = true, "matches its hash"
		}
	}
	return checks, ctx.Err()
}

// replay inverts the folder's session again, into a comparison with its volumes.
func (f folder) replay(ctx context.Context, record *Record, o Options, m *meter) ([]Check, error) {
	s, err := sessions.Load(f.path(sessionName))
	if err != nil {
		return nil, err
	}
	m.begin(preparing, 0, 0)
	j, err := newJob(ctx, s, record.Program.Version, m)
	if err != nil {
		return nil, err
	}
	sameShape := func(a, b File) bool { return a.Path == b.Path && a.Bytes == b.Bytes }
	if !slices.EqualFunc(j.outputFiles(), record.Outputs, sameShape) {
		return []Check{{replayKind, sessionName, false, "now gives other volumes, or other sizes, than " + recordName + " lists"}}, nil
	}
	c := make(comparisons, len(record.Outputs))
	for i, output := range record.Outputs {
		if c[i].file, err = os.Open(f.path(output.Path)); err != nil {
			return nil, err
		}
		defer c[i].file.Close()
		c[i].volume = j.volumes[i]
	}
	m.begin(inverting, 0, j.BinsIn(0, j.Blocks()))
	if _, err := (&pump{job: j, sink: c, end: j.Blocks(), threads: o.threads(), meter: m}).run(ctx, checkpoint{}); err != nil {
		return nil, err
	}
	checks := make([]Check, len(c))
	for i := range c {
		checks[i] = c[i].verdict(record.Program)
		checks[i].Path = record.Outputs[i].Path
	}
	return checks, nil
}

// comparisons is a sink that compares what it is given with the volumes.
type comparisons []comparison

type comparison struct {
	volume
	file *os.File

	mutex            sync.Mutex
	stored           []byte
	old, new         []float32
	traces, first    int     // that differ
	headers          bool    // some trace header differs
	largest, maxDiff float64 // of the samples, and of their differences
}

func (c comparisons) reached([]int64)        {}
func (c comparisons) sync(*checkpoint) error { return nil }

func (c comparisons) put(output int, offset int64, records []byte) error {
	v := &c[output]
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.stored = slices.Grow(v.stored[:0], len(records))[:len(records)]
	if _, err := v.file.ReadAt(v.stored, offset); err != nil {
		return fmt.Errorf("reading %s: %w", v.file.Name(), err)
	}
	size := v.encoder.RecordSize()
	for at, trace := 0, int((offset-v.encoder.Position(0))/int64(size)); at < len(records); at, trace = at+size, trace+1 {
		if old, new := v.stored[at:at+size], records[at:at+size]; !bytes.Equal(old, new) {
			v.measure(trace, old, new)
		}
	}
	return nil
}

// measure counts a trace whose record differs.
func (v *comparison) measure(trace int, old, new []byte) {
	if v.traces++; v.traces == 1 {
		v.first, v.old, v.new = trace, make([]float32, v.samples), make([]float32, v.samples)
	}
	v.first = min(v.first, trace)
	header := len(old) - 4*v.samples
	v.headers = v.headers || !bytes.Equal(old[:header], new[:header])
	kernel.DecodeIEEE(v.old, old[header:], false)
	kernel.DecodeIEEE(v.new, new[header:], false)
	for i, x := range v.old {
		v.largest = max(v.largest, math.Abs(float64(x)))
		v.maxDiff = max(v.maxDiff, math.Abs(float64(x)-float64(v.new[i])))
	}
}

// verdict asks for the same bytes from the program that made the volume, and for
// nearly the same samples from any other.
func (v *comparison) verdict(made Program) Check {
	c, same := Check{Kind: replayKind}, made == thisProgram()
	want := v.encoder.FileHeader()
	header := make([]byte, len(want))
	_, err := v.file.ReadAt(header, 0)
	const textBytes = 3200 // which another version may word differently
	sameText := bytes.Equal(header[:textBytes], want[:textBytes])
	off := v.maxDiff / max(v.largest, math.SmallestNonzeroFloat32)
	switch {
	case err != nil || v.headers || !bytes.Equal(header[textBytes:], want[textBytes:]) || same && !sameText:
		c.Finding = "has other headers than the replay gives"
	case v.traces == 0 && sameText:
		c.OK, c.Finding = true, "is reproduced byte for byte"
	case v.traces == 0:
		c.OK, c.Finding = true, "is reproduced byte for byte, but for the wording of its text header"
	case !same && off <= replayTolerance:
		c.OK, c.Finding = true, fmt.Sprintf("is reproduced to %.1g of its largest sample, though not byte for byte: it was made by %s", off, made)
	default:
		c.Finding = fmt.Sprintf("differs from the replay in %d traces from trace %d on, by up to %.2g of its largest sample", v.traces, v.first+1, off)
		if !same {
			c.Finding += fmt.Sprintf("; it was made by %s, and this is %s", made, thisProgram())
		}
	}
	return c
}
