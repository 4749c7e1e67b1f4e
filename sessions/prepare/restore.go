package prepare

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"invertty/algos"
	"invertty/internal/kernel"
	"invertty/model"
	"invertty/sessions"
)

// applyGains multiplies each channel by the gain that the session gives it.
func (c *calibrator) applyGains() error {
	for _, stack := range c.in.Stacks {
		gains := stack.calibration(c.p.session).Gains
		if stack.part >= 0 && c.p.session.Seismic[stack.Input].Gains != nil {
			return fmt.Errorf("seismic.%d.gains: this gather has ranges; give each range its own gains", stack.Input)
		}
		if gains != nil && len(gains) != stack.Channels.Len() {
			return fmt.Errorf("%s.gains: has %d numbers, and %s has %d angles or offsets", stack.Key(), len(gains), stack.Name, stack.Channels.Len())
		}
		c.amplify(stack, gains)
	}
	return nil
}

// amplify multiplies a stack's channels in the feed, and in what has been read along the wells.
func (c *calibrator) amplify(stack Stack, gains []float64) {
	if gains == nil {
		return
	}
	c.feed = c.feed.scaled(func(channel int) float64 {
		if stack.Channels.Has(channel) {
			return gains[channel-stack.Channels.From]
		}
		return 1
	})
	for _, block := range c.along {
		for k, gain := range gains {
			data := block.Data[stack.Channels.From+k].Data
			kernel.Scale(data, float32(gain), data)
		}
	}
}

// restoreAmplitudes settles, if the session asks for it, the gain that gives
// each channel the mean absolute amplitude of the wells' synthetics (Larsen
// 1999, 4.2.2). It undoes what trace balancing did to amplitude against offset.
func (f *stackFit) restoreAmplitudes() error {
	c, stack := f.c, f.stack
	if asked := c.p.session.Prestack.RestoreAmplitudes; asked == nil || !*asked || f.given.Gains != nil || f.isDead() {
		return nil
	}
	if len(f.used()) == 0 {
		return fmt.Errorf("prestack.restore_amplitudes: needs a well that is tied to %s and is not blind", stack.Name)
	}
	gains := make([]float64, stack.Channels.Len())
	for k := range gains {
		gains[k] = f.restoringGain(stack.Channels.From + k)
	}
	c.amplify(stack, gains)
	for w := range f.Matches {
		f.Matches[w].Seismic, _ = stacked(c.along[w], stack, 0)
	}
	c.settle(func(s *sessions.Session) { stack.settled(s).Gains = gains })
	f.notef("amplitudes are restored to the wells' synthetics, by gains of %.2f to %.2f", slices.Min(gains), slices.Max(gains))
	if slices.ContainsFunc(f.used(), func(w int) bool { return c.ties.Wells[w].Whole.Predicted[model.Zs] }) {
		c.warnf("amplitudes are restored against a predicted shear log, which imposes its trend on the seismic's AVO")
	}
	return nil
}

// restoringGain is 1 for a channel that is dead at the wells.
func (f *stackFit) restoringGain(channel int) float64 {
	var recorded, modelled float64
	for _, w := range f.used() {
		along := f.c.along[w]
		span := f.Matches[w].Window.Intersect(along.Live[channel][0])
		series := reflectivity(f.c.ties.Wells[w].Logs, f.stack.Mode, f.c.geometry.Angles[channel:][:1])
		recorded += floats.Norm(along.Data[channel].Float64(0)[span.From:span.To], 1)
		modelled += floats.Norm(f.synthetic(series, f.axis)[span.From:span.To], 1)
	}
	if recorded == 0 {
		return 1
	}
	const farthest = 1e3
	return algos.Round(math.Max(1/farthest, math.Min(farthest, *f.given.Scale*modelled/recorded)))
}
