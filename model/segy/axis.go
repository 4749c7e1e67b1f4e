package segy

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/model"
)

// ErrInterval reports a file whose headers give no sample interval, or two.
var ErrInterval = errors.New("the sample interval is not known")

// findAxis settles the sample interval, and an axis that spans the probed traces.
func (f *File) findAxis(p probe) error {
	f.ignoreFalseHeaders(p)
	step, err := f.findInterval(p)
	if err != nil {
		return err
	}
	f.Axis = model.Axis{Start: f.start(p[0].view), Step: step, N: f.layout.samples}
	if scalar := p[0].int16(f.at.timeScalar); f.Axis.Start != 0 && f.options.Start == nil && scalar != f.timeScalar(p[0].view) {
		f.notef("bytes 215-216 of the trace headers (%d) are not a time scalar, and are ignored", scalar)
	}
	earliest, latest := p[0], p[0]
	for _, h := range p {
		if f.isDead(h.view) {
			continue
		}
		if err := f.checkTiming(h.view, h.trace); err != nil {
			return err
		}
		if f.start(h.view) < f.start(earliest.view) {
			earliest = h
		}
		if f.start(h.view) > f.start(latest.view) {
			latest = h
		}
	}
	if f.start(earliest.view) == f.start(latest.view) {
		return nil
	}
	differ := fmt.Sprintf("trace %d starts at %s ms and trace %d at %s ms (bytes 109-110)",
		earliest.trace+1, ms(f.start(earliest.view)), latest.trace+1, ms(f.start(latest.view)))
	f.Axis.Start = f.start(earliest.view)
	spread := f.Axis.Position(f.start(latest.view))
	if spread+float64(f.Axis.N) > maxSamples {
		return fmt.Errorf("%s, too far apart to align: %s", differ, setStart)
	}
	f.Axis.N += int(math.Round(spread))
	f.doubtf("%s: traces are aligned in time and padded with zeros; %s", differ, setStart)
	return nil
}

const setStart = "set start_ms if they really start together"

func (f *File) findInterval(p probe) (float64, error) {
	if f.options.Interval != 0 {
		return f.options.Interval, nil
	}
	if long := f.binary.float64(binLongInterval) / 1e6; f.Revision == 2 && usableInterval(long) {
		return long, nil
	}
	var inTraces uint16
	for _, h := range p {
		inTraces = cmp.Or(inTraces, h.uint16(f.at.interval))
	}
	inBinary := f.binary.uint16(binInterval)
	switch {
	case inBinary == 0 && inTraces == 0:
		return 0, fmt.Errorf("%w, since no header gives it: set interval_ms", ErrInterval)
	case inBinary != 0 && inTraces != 0 && f.negative(inBinary) != f.negative(inTraces):
		f.doubtf("the sample interval is %d µs in the binary header and %d µs in the trace headers: the positive one is used; set interval_ms if that is wrong",
			int16(inBinary), int16(inTraces))
		return float64(min(inBinary, inTraces)) / 1e6, nil
	case inBinary != 0 && inTraces != 0 && inBinary != inTraces:
		return 0, fmt.Errorf("%w, since it is %s ms in the binary header but %s ms in the trace headers: set interval_ms to the right one",
			ErrInterval, ms(float64(inBinary)/1e6), ms(float64(inTraces)/1e6))
	case inBinary == 0 && !f.unix:
		f.notef("the binary header has no sample interval: the trace headers' %s ms is used", ms(float64(inTraces)/1e6))
	}
	return float64(cmp.Or(inBinary, inTraces)) / 1e6, nil
}

// negative reports whether an interval is below zero as revisions 0 and 1 define
// the field. Many programs write it unsigned, so that alone does not condemn it.
func (f *File) negative(interval uint16) bool { return f.Revision < 2 && interval > math.MaxInt16 }

// ignoreFalseHeaders handles a file whose writer left no trace headers, but for a
// blank first one: what stands in their place must not be read as times.
func (f *File) ignoreFalseHeaders(p probe) {
	interval := f.binary.uint16(binInterval)
	if len(p) < 2 || interval == 0 || !isBlank(p[0].bytes) || slices.ContainsFunc(p[1:], func(h probed) bool {
		samples, step := h.uint16(samplesByte), h.uint16(intervalByte)
		return samples == 0 || int(samples) == f.layout.samples || step == 0 || step == interval
	}) {
		return
	}
	f.options.Interval = cmp.Or(f.options.Interval, float64(interval)/1e6)
	f.options.Start = cmp.Or(f.options.Start, new(0.0))
	f.doubtf("no trace header has the binary header's sample count or interval, so their times are ignored: traces are read at %s ms from %s ms; check that the file is sound",
		ms(f.options.Interval), ms(*f.options.Start))
}

// start returns the time of a trace's first sample.
func (f *File) start(header view) float64 {
	if f.options.Start != nil {
		return *f.options.Start
	}
	return scaled(float64(header.int16(f.at.delay)), f.timeScalar(header)) / 1000
}

// timeScalar returns a header's time scalar. Before revision 1 those bytes were
// free for any use, so there only a power of ten is believed.
func (f *File) timeScalar(header view) int16 {
	scalar := header.int16(f.at.timeScalar)
	switch max(scalar, -scalar) {
	case 1, 10, 100, 1000, 10000:
	default:
		if f.Revision == 0 {
			return 0
		}
	}
	if f.unix {
		return 0
	}
	return scalar
}

// shift returns the sample of the axis on which a trace starts.
func (f *File) shift(header view) int {
	start := f.start(header)
	if start == f.Axis.Start {
		return 0
	}
	return int(max(-2*maxSamples, min(2*maxSamples, math.Round(f.Axis.Position(start)))))
}

// checkTiming refuses a trace whose samples do not fall on those of the axis.
func (f *File) checkTiming(header view, trace int) error {
	// A revision 2 interval may be one that two bytes cannot hold.
	stated := header.uint16(f.at.interval)
	micros, want := float64(stated), f.Axis.Step*1e6
	if stated != 0 && !f.negative(stated) && f.options.Interval == 0 && want <= math.MaxUint16 && math.Abs(micros-want) > 0.999 {
		return fmt.Errorf("trace %d has a sample interval of %s ms, and the file one of %s ms: resample it, or set interval_ms if the header is wrong",
			trace+1, ms(micros/1e6), ms(f.Axis.Step))
	}
	start := f.start(header)
	if position := f.Axis.Position(start); math.Abs(position-math.Round(position)) > 1e-3 {
		return fmt.Errorf("trace %d starts at %s ms (bytes 109-110) and others at %s ms, which is not a whole number of %s ms samples away: resample it, or %s",
			trace+1, ms(start), ms(f.Axis.Start), ms(f.Axis.Step), setStart)
	}
	return nil
}
