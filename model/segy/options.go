package segy

import (
	"cmp"
	"fmt"
)

// Limits on what is read. They bound every allocation that a header can cause.
const (
	maxSamples      = 1 << 20   // in a trace
	maxTraces       = 1<<31 - 1 // in a file
	maxTextBlocks   = 1000      // extended text headers, and trailers
	maxExtraHeaders = 64        // after each standard trace header
	minInterval     = 1e-9      // s
	maxInterval     = 100.0     // s
)

// Options overrule what a file says of itself. The zero value overrules
// nothing. Messages call each by the session key in its comment.
type Options struct {
	Bytes     Bytes     // bytes
	Interval  float64   // interval_ms, here in seconds
	Start     *float64  // start_ms, here in seconds: the time of every trace's first sample
	Format    Format    // format
	ByteOrder ByteOrder // byte_order
	Truncated bool      // truncated: use the whole traces of a file that is cut off
}

// Bytes says where in a trace header each 4-byte integer starts. Zero is
// "find it" in Options, and "not used" in a File.
type Bytes struct {
	Inline, Crossline int
	CDP               int // of a line that has no inlines and crosslines
	Offset            int // or angle
	X, Y              int
}

func (o Options) check() error {
	b := o.Bytes
	for _, key := range []struct {
		name string
		at   int
	}{{"inline", b.Inline}, {"crossline", b.Crossline}, {"cdp", b.CDP}, {"offset", b.Offset}, {"x", b.X}, {"y", b.Y}} {
		if key.at != 0 && !holdsInt32(key.at) {
			return fmt.Errorf("bytes.%s is %d, but a number in a trace header starts at byte 1 to %d", key.name, key.at, headerSize-3)
		}
	}
	_, knownFormat := codecNamed(o.Format)
	switch {
	case b.CDP != 0 && cmp.Or(b.Inline, b.Crossline) != 0:
		return fmt.Errorf("bytes.cdp is for a line with no inlines and crosslines: set it, or bytes.inline and bytes.crossline, not both")
	case o.Interval != 0 && !usableInterval(o.Interval):
		return fmt.Errorf("interval_ms is %s, but it must lie between %s and %s", ms(o.Interval), ms(minInterval), ms(maxInterval))
	case o.Start != nil && !(*o.Start > -1e6 && *o.Start < 1e6):
		return fmt.Errorf("start_ms is %s, which is not a time in a trace", ms(*o.Start))
	case o.Format != "" && !knownFormat:
		return fmt.Errorf("format is %q, but it must be one of %s", o.Format, formatNames())
	case o.ByteOrder != "" && o.ByteOrder != bigEndian && o.ByteOrder != littleEndian:
		return fmt.Errorf("byte_order is %q, but it must be %s or %s", o.ByteOrder, bigEndian, littleEndian)
	}
	return nil
}

func holdsInt32(at int) bool { return 1 <= at && at <= headerSize-3 }

func usableInterval(seconds float64) bool { return minInterval <= seconds && seconds <= maxInterval }

// ms writes seconds as milliseconds, without the noise of the conversion.
func ms(seconds float64) string { return fmt.Sprintf("%.9g", seconds*1000) }
