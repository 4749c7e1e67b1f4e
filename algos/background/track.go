package background

import (
	"container/heap"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/signal"
	"invertty/model"
)

const (
	// trackReach is half the length of the waveform that is matched, in seconds.
	// It spans a few events, which keeps the pick on its own across a fault.
	trackReach = 0.06
	// trackDip is the most that an event may move between neighbours, and
	// trackThrow the most across a fault, in seconds.
	trackDip, trackThrow = 0.008, 0.08
	// A match below trackDoubt may be the next event across a fault, and gives
	// way to one further off that leaves under trackBetter of its misfit.
	trackDoubt, trackBetter = 0.9, 0.5
	// trackMatch is the least correlation that makes a pick.
	trackMatch = 0.7
	// trackPatience is how many bins in a row may fail before a branch ends.
	trackPatience = 40
	// trackMemory is the share of the waveform that carries over to the next bin.
	trackMemory = 0.85
	// trackBudget is about the most bins that are read. A larger survey is
	// tracked on every second or third line, and so on.
	trackBudget = 250_000
)

// A TraceReader stores in dst the trace at the survey's bin i.
type TraceReader func(dst []float32, i int) error

// A Seed is a time on an event, at a position in Survey.Bins.
type Seed struct {
	Bin  int
	Time float64
}

// Tracked is an event as far as it was followed.
type Tracked struct {
	Picks []model.HorizonPick // for Grid; the first seed's comes first
	Share float64             // of the survey that they cover
	// Leap is the pick made after the longest stretch, of LeapBins bins, in
	// which the event was lost. That is where a wrong event is likeliest.
	Leap     model.HorizonPick
	LeapBins int
	// Fault is the pick made after the greatest jump, of Throw seconds.
	Fault model.HorizonPick
	Throw float64
}

// Track follows the peak or trough nearest to the first seed. Further seeds
// mark the same event beyond large faults. It grows from the best matches first,
// so that it goes around poor data, and reads each trace, on axis, once.
func Track(ctx context.Context, survey *model.Survey, axis model.Axis, read TraceReader, seeds []Seed) (*Tracked, error) {
	t := &tracker{
		survey: survey, axis: axis, read: read, grid: survey.Grid(),
		reach: max(3, int(trackReach/axis.Step)), stride: 1,
		trace: make([]float32, axis.N), seen: make([]bool, len(survey.Bins)),
	}
	if !t.grid.IsLine() {
		t.stride = int(math.Ceil(math.Sqrt(float64(len(survey.Bins)) / trackBudget)))
	}
	for _, seed := range seeds {
		if err := t.plant(seed.Bin, seed.Time); err != nil {
			return nil, err
		}
	}
	for len(t.front) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		from := heap.Pop(&t.front).(*foothold)
		for _, way := range [4][2]int{{0, -1}, {0, 1}, {-1, 0}, {1, 0}} {
			if next, ok := t.neighbour(from.bin, way[0], way[1]); ok && !t.seen[next] {
				if err := t.step(from, next); err != nil {
					return nil, err
				}
			}
		}
	}
	t.Share = min(1, float64(len(t.Picks)*t.stride*t.stride)/float64(len(survey.Bins)))
	return &t.Tracked, nil
}

type tracker struct {
	Tracked
	survey *model.Survey
	axis   model.Axis
	read   TraceReader
	grid   model.Grid
	reach  int // samples on each side of a pick
	stride int
	sign   float32 // of the event

	trace []float32
	seen  []bool
	front front
}

// plant makes the pick at a seed.
func (t *tracker) plant(seed int, time float64) error {
	where := fmt.Sprintf("the seed at %s, %.0f ms,", t.survey.Name(t.survey.Bins[seed]), 1000*time)
	if !(time >= t.axis.Start && time <= t.axis.End()) {
		return fmt.Errorf("%s is outside the seismic's %.0f-%.0f ms", where, 1000*t.axis.Start, 1000*t.axis.End())
	}
	if err := t.read(t.trace, seed); err != nil {
		return err
	}
	if t.sign == 0 {
		t.sign = float32(math.Copysign(1, float64(t.trace[t.axis.Nearest(time)])))
	}
	position, ok := t.crest(t.axis.Position(time), float64(t.reach))
	if !ok {
		return fmt.Errorf("%s is on no peak or trough; move it onto a live event", where)
	}
	t.seen[seed] = true
	t.accept(&foothold{bin: seed, position: position, waveform: t.cut(position, t.reach), match: 1})
	return nil
}

// step looks for the event at a bin next to a foothold.
func (t *tracker) step(from *foothold, bin int) error {
	t.seen[bin] = true
	if err := t.read(t.trace, bin); err != nil {
		return err
	}
	near := min(trackThrow/2, trackDip*(math.Sqrt(float64(t.stride))+float64(from.lost)/2))
	next, throw := t.search(from, bin, near), 0.0
	if next.match < trackDoubt {
		far := t.search(from, bin, trackThrow)
		if 1-far.match < trackBetter*(1-max(next.match, trackMatch)) && signal.Correlation(from.section, t.section(far)) > trackMatch {
			next, throw = far, math.Abs(far.position-from.position)*t.axis.Step
		}
	}
	if next.match < trackMatch {
		if from.lost < trackPatience {
			heap.Push(&t.front, &foothold{bin, from.position, from.waveform, from.section, -float64(from.lost), from.lost + 1})
		}
		return nil
	}
	for j, v := range from.waveform {
		next.waveform[j] += trackMemory * (v - next.waveform[j])
	}
	t.accept(next)
	if from.lost > t.LeapBins {
		t.Leap, t.LeapBins = t.Picks[len(t.Picks)-1], from.lost
	}
	if throw > t.Throw {
		t.Fault, t.Throw = t.Picks[len(t.Picks)-1], throw
	}
	return nil
}

// search returns the best match to a foothold in the trace, within reach seconds.
func (t *tracker) search(from *foothold, bin int, reach float64) *foothold {
	lags := int(math.Ceil(reach / t.axis.Step))
	next := &foothold{bin: bin, match: -1}
	for lag := -lags; lag <= lags; lag++ {
		position := from.position + float64(lag)
		if match := signal.Correlation(from.waveform, t.cut(position, t.reach)); match > next.match {
			next.position, next.match = position, match
		}
	}
	// The crest stops errors from adding up. Where the event fades, the
	// waveform around it carries the pick.
	if crest, ok := t.crest(next.position, 1+0.002/t.axis.Step); ok {
		next.position = crest
	}
	next.waveform = t.cut(next.position, t.reach)
	next.match = max(next.match, signal.Correlation(from.waveform, next.waveform))
	return next
}

// section returns a stretch of the trace about a pick that is too long to match
// by chance. A fault moves all of it.
func (t *tracker) section(f *foothold) []float64 { return t.cut(f.position, 3*t.reach) }

func (t *tracker) accept(f *foothold) {
	f.section = t.section(f)
	place := model.Place{Bin: t.survey.Bins[f.bin], HasBin: true}
	t.Picks = append(t.Picks, model.HorizonPick{Place: place, Time: t.axis.Start + f.position*t.axis.Step})
	heap.Push(&t.front, f)
}

// crest climbs from a position to the event's extreme, between samples, and
// reports whether there is one within reach samples.
func (t *tracker) crest(position, reach float64) (float64, bool) {
	at := func(j int) float64 { return float64(t.sign) * t.sample(j) }
	j := int(math.Round(position))
	for _, way := range [2]int{1, -1} {
		for at(j+way) > at(j) {
			j += way
		}
	}
	curvature := at(j-1) - 2*at(j) + at(j+1)
	if at(j) <= 0 || curvature >= 0 {
		return 0, false
	}
	crest := float64(j) + (at(j-1)-at(j+1))/(2*curvature)
	return crest, math.Abs(crest-position) <= reach
}

// cut returns the trace within reach samples of a position, scaled to an RMS of 1.
func (t *tracker) cut(position float64, reach int) []float64 {
	waveform := make([]float64, 2*reach+1)
	first, fraction := int(math.Floor(position))-reach, position-math.Floor(position)
	for j := range waveform {
		waveform[j] = (1-fraction)*t.sample(first+j) + fraction*t.sample(first+j+1)
	}
	if rms := signal.RMS(waveform); rms > 0 {
		floats.Scale(1/rms, waveform)
	}
	return waveform
}

func (t *tracker) sample(j int) float64 {
	if j < 0 || j >= len(t.trace) {
		return 0
	}
	return float64(t.trace[j])
}

// neighbour returns the next bin that holds a trace in a direction.
func (t *tracker) neighbour(bin, rows, columns int) (int, bool) {
	if t.grid.IsLine() {
		next := bin + columns
		return next, next >= 0 && next < len(t.survey.Bins)
	}
	// All seeds grow on the same lines, so that their fronts meet.
	row, column := t.grid.Cell(t.survey.Bins[bin])
	for k := 1; k <= trackPatience; k++ {
		b := model.Bin{
			Inline:    t.grid.First.Inline + int32((row/t.stride+k*rows)*t.stride)*t.grid.Step.Inline,
			Crossline: t.grid.First.Crossline + int32((column/t.stride+k*columns)*t.stride)*t.grid.Step.Crossline,
		}
		if next, ok := t.survey.Index(b); ok {
			return next, true
		}
	}
	return 0, false
}
