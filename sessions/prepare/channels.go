package prepare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"invertty/model"
	"invertty/sessions"
)

// A Stack is the data that share a tie, a wavelet and a scale: a whole input,
// or one range of a gather.
type Stack struct {
	Name  string
	Input int // in the session
	Mode  model.Mode
	Spread
	Channels model.Span // in Inputs.Channels

	part     int // in the input's ranges, or -1 for the whole input
	reversed bool
}

// A Channel is one trace at each bin: a stack, or one angle or offset of a gather.
type Channel struct {
	Name  string
	Stack int // in Inputs.Stacks
	Spread

	offsets []int32 // the header values that it averages; nil for a stack
}

// A Spread is the angles, in degrees, or the offsets, in metres, that some data
// hold. A post-stack input has the angle 0.
type Spread struct {
	From, To float64
	ByOffset bool
}

// Middle returns the angle or offset halfway along the spread.
func (s Spread) Middle() float64 { return (s.From + s.To) / 2 }

// String returns the spread as people write it, such as "12-20°".
func (s Spread) String() string {
	unit := "°"
	if s.ByOffset {
		unit = " m"
	}
	if s.From == s.To {
		return fmt.Sprintf("%.5g%s", s.From, unit)
	}
	return fmt.Sprintf("%.5g-%.5g%s", s.From, s.To, unit)
}

func (s Spread) has(x float64) bool { return s.From-1e-3 <= x && x <= s.To+1e-3 }

// spreadOf returns the spread that one of a pair of session keys gives.
func spreadOf(anglesDeg, offsetsM sessions.Interval) (spread Spread, given bool) {
	switch {
	case anglesDeg != nil:
		return Spread{anglesDeg[0], anglesDeg[1], false}, true
	case offsetsM != nil:
		return Spread{offsetsM[0], offsetsM[1], true}, true
	}
	return Spread{}, false
}

func rangesOf(input sessions.Seismic) []Spread {
	spreads := make([]Spread, len(input.Ranges))
	for i, r := range input.Ranges {
		spreads[i], _ = spreadOf(r.AnglesDeg, r.OffsetsM)
	}
	return spreads
}

// Key returns the session key under which the stack's scale, wavelet and shift
// stand, such as "seismic.0" or "seismic.0.ranges.2".
func (st Stack) Key() string {
	if st.part < 0 {
		return fmt.Sprint("seismic.", st.Input)
	}
	return fmt.Sprintf("seismic.%d.ranges.%d", st.Input, st.part)
}

// calibration returns what a session sets for the stack: its own values, then
// its input's, then the session's wavelet.
func (st Stack) calibration(s *sessions.Session) sessions.Calibration {
	input := s.Seismic[st.Input]
	c := input.Calibration
	if st.part >= 0 && st.part < len(input.Ranges) {
		own := input.Ranges[st.part].Calibration
		c.Scale, c.ShiftMs, c.Gains = cmp.Or(own.Scale, c.Scale), cmp.Or(own.ShiftMs, c.ShiftMs), own.Gains
		if !own.Wavelet.IsZero() {
			c.Wavelet = own.Wavelet
		}
	}
	if c.Wavelet.IsZero() {
		c.Wavelet = s.Wavelet
	}
	return c
}

// settled returns where, in an edit given to Findings.settle, the stack's own
// values go.
func (st Stack) settled(s *sessions.Session) *sessions.Calibration {
	input := &s.Seismic[st.Input]
	if st.part < 0 {
		return &input.Calibration
	}
	if missing := st.part + 1 - len(input.Ranges); missing > 0 {
		input.Ranges = append(input.Ranges, make([]sessions.Range, missing)...)
	}
	return &input.Ranges[st.part].Calibration
}

const (
	// maxChannels bounds the cost of a gather whose offsets are irregular: past
	// it, offsets are averaged in classes.
	maxChannels = 64
	// A gather is tied in up to maxRanges ranges of leastInRange channels or more.
	maxRanges    = 4
	leastInRange = 3
)

// splits reports whether a gather is cut into ranges for it: it is when wells
// can tell their wavelets apart, and the user has not chosen a part or a scale.
func (p *Project) splits(input sessions.Seismic) bool {
	_, chosen := spreadOf(input.AnglesDeg, input.OffsetsM)
	return input.Gather != "" && !chosen && input.Ranges == nil && input.Scale == nil && input.Gains == nil && len(p.session.Wells) > 0
}

// addInput adds the stacks and channels of input i.
func (in *Inputs) addInput(i int, name string, input sessions.Seismic, split bool) error {
	stack := Stack{Name: name, Input: i, Mode: cmp.Or(input.Mode, model.PP), part: -1, reversed: input.Polarity == "reversed"}
	spread, chosen := spreadOf(input.AnglesDeg, input.OffsetsM)
	if input.Gather == "" {
		if err := in.Volumes[i].Index.CheckStack(); err != nil {
			return err
		}
		stack.Spread = spread
		in.addStack(stack, []Channel{{Name: name, Spread: spread}})
		return nil
	}
	if !chosen {
		spread = Spread{0, math.Inf(1), input.Gather == "offset"}
	}
	channels, err := in.gatherChannels(in.Volumes[i], name, spread)
	if err != nil {
		return err
	}
	ranges := rangesOf(input)
	if split {
		ranges = in.splitGather(i, channels)
	}
	if len(ranges) == 0 {
		stack.Spread = spanOf(channels)
		in.addStack(stack, channels)
	}
	for part, r := range ranges {
		within := slices.DeleteFunc(slices.Clone(channels), func(c Channel) bool { return !r.has(c.Middle()) })
		switch {
		case r.ByOffset != spread.ByOffset || len(within) == 0:
			return fmt.Errorf("ranges.%d: %v holds no trace of this %s gather, which has %v", part, r, input.Gather, spanOf(channels))
		case part > 0 && within[0].From <= in.Channels[len(in.Channels)-1].To:
			return fmt.Errorf("ranges.%d: %v must start after %v ends", part, r, ranges[part-1])
		}
		stack.part, stack.Spread = part, spanOf(within)
		stack.Name = fmt.Sprint(name, " ", stack.Spread)
		in.addStack(stack, within)
	}
	return nil
}

func (in *Inputs) addStack(stack Stack, channels []Channel) {
	stack.Channels = model.Span{From: len(in.Channels), To: len(in.Channels) + len(channels)}
	for _, c := range channels {
		c.Stack = len(in.Stacks)
		in.Channels = append(in.Channels, c)
	}
	in.Stacks = append(in.Stacks, stack)
}

func spanOf(channels []Channel) Spread {
	return Spread{channels[0].From, channels[len(channels)-1].To, channels[0].ByOffset}
}

// splitGather cuts a gather's channels into ranges of equal count.
func (in *Inputs) splitGather(input int, channels []Channel) []Spread {
	count := min(maxRanges, len(channels)/leastInRange)
	if count < 2 {
		return nil
	}
	ranges := make([]Spread, count)
	for k := range ranges {
		ranges[k] = spanOf(channels[k*len(channels)/count : (k+1)*len(channels)/count])
	}
	in.settle(func(s *sessions.Session) {
		s.Seismic[input].Ranges = make([]sessions.Range, count)
		for k, r := range ranges {
			if part := &s.Seismic[input].Ranges[k]; r.ByOffset {
				part.OffsetsM = sessions.Interval{r.From, r.To}
			} else {
				part.AnglesDeg = sessions.Interval{r.From, r.To}
			}
		}
	})
	return ranges
}

// gatherChannels returns a channel for each angle or offset within a spread,
// near to far. The two sides of a split spread share their channels.
func (in *Inputs) gatherChannels(v *Volume, name string, within Spread) ([]Channel, error) {
	value := func(offset int32) float64 {
		if within.ByOffset {
			return math.Round(math.Abs(float64(offset))*v.File.Unit*100) / 100
		}
		return math.Abs(float64(offset))
	}
	offsets := slices.Clone(v.Index.Offsets())
	slices.SortStableFunc(offsets, func(a, b int32) int { return cmp.Compare(value(a), value(b)) })
	all := Spread{value(offsets[0]), value(offsets[len(offsets)-1]), within.ByOffset}
	switch {
	case all.To == 0:
		return nil, fmt.Errorf("every trace of %s has offset 0; set bytes.offset to where its angles or offsets are, or remove gather if it is a stack", v.File.Path)
	case !all.ByOffset && all.To >= 90:
		return nil, fmt.Errorf(`the offset headers of %s reach %g, which is no angle in degrees; if they are distances, set gather to "offset"`, v.File.Path, all.To)
	}
	offsets = slices.DeleteFunc(offsets, func(offset int32) bool { return !within.has(value(offset)) })
	if len(offsets) == 0 {
		return nil, fmt.Errorf("%s has no trace at %v; it has %v", v.File.Path, within, all)
	}
	class := value
	if distinct := len(slices.CompactFunc(slices.Clone(offsets), func(a, b int32) bool { return value(a) == value(b) })); distinct > maxChannels {
		near := value(offsets[0])
		width := (value(offsets[len(offsets)-1]) - near) / maxChannels
		class = func(offset int32) float64 { return min(maxChannels-1, math.Floor((value(offset)-near)/width)) }
		in.notef("%s: its %d offsets are averaged in classes %.3g wide", name, distinct, width)
	}
	var channels []Channel
	for k, offset := range offsets {
		if k == 0 || class(offset) != class(offsets[k-1]) {
			channels = append(channels, Channel{Spread: Spread{From: value(offset), ByOffset: within.ByOffset}})
		}
		c := &channels[len(channels)-1]
		c.To, c.offsets = value(offset), append(c.offsets, offset)
		c.Name = fmt.Sprint(name, " ", c.Spread)
	}
	return channels, nil
}
