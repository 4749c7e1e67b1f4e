package prepare

import (
	"context"
	"slices"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/model"
)

// A feed says how the seismic becomes the channels of a block: on Inputs.Axis,
// in normal polarity, and as far registered and scaled as the stages so far
// allow. Stages derive a new feed with timed, muted and scaled.
type feed struct {
	in      *Inputs
	timings []timing     // by stack
	gains   []float64    // by channel: a block's sample is the file's times this
	reach   []model.Span // by channel, the samples that its angle does not mute; nil for all
}

// A timing says, for each sample of Inputs.Axis, its time in a stack's own
// file. The zero timing leaves times as they are.
type timing struct {
	times []float64 // where all bins share them
	// atBin gives them where they vary. It must be safe for concurrent use.
	atBin func(dst []float64, bin int)
}

// feed returns the seismic with only its polarity changed.
func (in *Inputs) feed() feed {
	f := feed{in: in, timings: make([]timing, len(in.Stacks)), gains: make([]float64, len(in.Channels))}
	for c, channel := range in.Channels {
		f.gains[c] = 1
		if in.Stacks[channel.Stack].reversed {
			f.gains[c] = -1
		}
	}
	return f
}

// timed returns the feed with a timing for each stack.
func (f feed) timed(timings []timing) feed {
	f.timings = timings
	return f
}

// muted returns the feed with each channel live only within a span.
func (f feed) muted(reach []model.Span) feed {
	f.reach = reach
	return f
}

// scaled returns the feed with each channel multiplied by a further factor.
func (f feed) scaled(factor func(channel int) float64) feed {
	f.gains = slices.Clone(f.gains)
	for c := range f.gains {
		f.gains[c] *= factor(c)
	}
	return f
}

// read returns a new block of the given bins, with no background.
func (f feed) read(ctx context.Context, bins []int) (*algos.Block, error) {
	block := new(algos.Block)
	return block, f.newReader().read(ctx, block, bins)
}

// readPatches returns a block for each of the survey's patches.
func (f feed) readPatches(ctx context.Context) ([]*algos.Block, error) {
	reader := f.newReader()
	blocks := make([]*algos.Block, len(f.in.patches))
	for i, bins := range f.in.patches {
		blocks[i] = new(algos.Block)
		if err := reader.read(ctx, blocks[i], bins); err != nil {
			return nil, err
		}
	}
	return blocks, nil
}

// A sampler puts one stack's traces on Inputs.Axis.
type sampler struct {
	timing
	axis, source model.Axis
	first        int               // the source sample at the axis's start, when they are aligned
	resampler    *signal.Resampler // when they are not, and all bins share their times
	warper       *signal.Warper    // when each bin has its own
}

func (f feed) newSampler(stack int) sampler {
	s := sampler{timing: f.timings[stack], axis: f.in.Axis, source: f.in.Volumes[f.in.Stacks[stack].Input].File.Axis}
	first, aligned := alignedAt(s.axis, s.source)
	switch {
	case s.atBin != nil:
		s.times, s.warper = make([]float64, s.axis.N), signal.NewWarper(s.source)
	case s.times == nil && aligned:
		s.first = first
	default:
		if s.times == nil {
			s.times = s.axis.Times()
		}
		s.resampler = signal.NewResampler(s.source, s.times, signal.Zero)
	}
	return s
}

// warps reports whether samples are interpolated, and not just copied.
func (s *sampler) warps() bool { return s.times != nil }

// warp fills dst from a whole source trace at a bin.
func (s *sampler) warp(dst, source []float32, bin int) {
	if s.resampler != nil {
		s.resampler.Apply(dst, source)
		return
	}
	s.atBin(s.times, bin)
	s.warper.Apply(dst, source, s.times)
}

// span returns the samples of the axis that the last warp took from a span of
// the source, widened by slack samples on each side.
func (s *sampler) span(source model.Span, slack float64) model.Span {
	from := s.source.At(source.From) - slack*s.source.Step
	to := s.source.At(source.To-1) + slack*s.source.Step
	first := slices.IndexFunc(s.times, func(t float64) bool { return t >= from })
	if first < 0 || source.Len() == 0 {
		return model.Span{}
	}
	end := first
	for end < len(s.times) && s.times[end] <= to {
		end++
	}
	return model.Span{From: first, To: end}
}
