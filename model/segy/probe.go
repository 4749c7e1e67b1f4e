package segy

import (
	"math/rand/v2"
	"slices"
)

// A probe is the headers of a few traces, in file order: all those of a small
// file, or else short runs from all over it.
type probe []probed

type probed struct {
	trace int
	view
}

const (
	probeRuns      = 96
	probeRunLength = 4
)

func (f *File) probe() (probe, error) {
	var p probe
	for _, trace := range probedTraces(f.Traces) {
		header, err := f.readHeader(trace)
		if err != nil {
			return nil, err
		}
		p = append(p, probed{trace, header})
	}
	return p, nil
}

// probedTraces spaces its runs unevenly, since even steps could fall on the same
// crossline every time.
func probedTraces(count int) []int {
	var traces []int
	random := rand.NewPCG(1, 1)
	for run := range probeRuns {
		from, to := run*count/probeRuns, (run+1)*count/probeRuns
		if slack := to - from - probeRunLength; slack > 0 && run == probeRuns-1 {
			from += slack
		} else if slack > 0 && run > 0 {
			from += int(random.Uint64() % uint64(slack+1))
		}
		for trace := from; trace < min(to, from+probeRunLength); trace++ {
			traces = append(traces, trace)
		}
	}
	return traces
}

// A column is one field of each probed header.
type column []int32

func (p probe) column(at int) column {
	c := make(column, len(p))
	for i, h := range p {
		c[i] = h.int32(at)
	}
	return c
}

func (c column) varies() bool { return slices.Min(c) != slices.Max(c) }
func (c column) empty() bool  { return !c.varies() && c[0] == 0 }

// largest returns the greatest magnitude.
func (c column) largest() int64 { return max(int64(slices.Max(c)), -int64(slices.Min(c))) }

// distinct counts the different rows of up to three columns.
func distinct(columns ...column) int {
	rows := map[[3]int32]bool{}
	for i := range columns[0] {
		var row [3]int32
		for j, c := range columns {
			row[j] = c[i]
		}
		rows[row] = true
	}
	return len(rows)
}

// checkFloats warns of samples that look like the other kind of 4-byte float.
func (f *File) checkFloats(p probe) error {
	if f.options.Format != "" || f.Format != ibm && f.Format != ieee {
		return nil
	}
	const traces, samples = 8, 512 // from the middle of each, which is seldom muted
	n := min(samples, f.layout.samples)
	raw := f.ByteOrder.view(make([]byte, 4*n))
	var words []uint32
	for i := 0; i < len(p); i += max(1, len(p)/traces) {
		skip := f.layout.headersSize() + 4*((f.layout.samples-n)/2)
		if err := f.readAt(raw.bytes, p[i].trace, skip); err != nil {
			return err
		}
		for j := range n {
			words = append(words, raw.uint32(4*j+1))
		}
	}
	if likely := likelyFloats(words); likely != "" && likely != f.Format {
		f.doubtf("the samples are read as %s floats, as declared, but they look like %s ones, and every amplitude would then be wrong: set format to %[2]s, or to %[1]s if that is right", f.Format, likely)
	}
	return nil
}
