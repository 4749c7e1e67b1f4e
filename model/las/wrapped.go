package las

import (
	"fmt"
	"slices"
)

// A step is the lines of one depth step of wrapped data.
type step struct {
	lines, counts []int // each line's number, and how many values it has
	total         int
}

// readWrapped reads depth steps that each take several lines. A missing value
// would shift all that follow, so each step must end with a line, and start as
// the first one does.
func (c *columns) readWrapped(data section) error {
	width := len(c.values)
	var sound, previous, current step
	var cells []string
	for line := range data.lines() {
		cells = c.split(cells, line, width)
		if current.total == 0 && previous.total > 0 {
			if previous.counts[0] == 1 && len(cells) != 1 {
				return previous.fault(sound, width)
			}
			sound = previous
		}
		current.lines, current.counts = append(current.lines, line.Number), append(current.counts, len(cells))
		if current.total+len(cells) > width {
			return current.fault(sound, width)
		}
		c.add(current.total, cells, line.Number)
		if current.total += len(cells); current.total < width {
			continue
		}
		if !c.runsOneWay() && (!slices.Equal(current.counts, sound.counts) || len(current.counts) == width) {
			return previous.fault(sound, width)
		}
		previous, current = current, step{}
	}
	if current.total > 0 {
		return current.fault(sound, width)
	}
	return nil
}

// runsOneWay reports whether the latest depth goes on from the two before it.
func (c *columns) runsOneWay() bool {
	depth := c.values[0]
	n := len(depth)
	return n < 3 || !((depth[n-1]-depth[n-2])*(depth[n-2]-depth[n-3]) < 0)
}

// fault names the step, and the line at which it departs from a sound one.
func (s step) fault(sound step, width int) error {
	for i := range min(len(s.counts), len(sound.counts)) {
		if s.counts[i] != sound.counts[i] {
			return fmt.Errorf("line %d has %d values where %d are expected, in the wrapped depth step that starts on line %d: mend the line, with the null for a missing value",
				s.lines[i], s.counts[i], sound.counts[i], s.lines[0])
		}
	}
	return fmt.Errorf("the wrapped depth step that starts on line %d does not have one value for each of the %d curves: mend it, with the null for a missing value",
		s.lines[0], width)
}
