package prepare

import (
	"errors"
	"fmt"
	"math"

	"invertty/model"
	"invertty/sessions"
)

// An offSurveyError says that a place is well formed, but has no trace near it.
type offSurveyError struct{ message string }

func (e *offSurveyError) Error() string { return e.message }

// locate returns the bin at a position, by its line numbers if it has them and
// otherwise by its coordinates. A survey of one bin needs no position.
func (in *Inputs) locate(at sessions.Position) (int, error) {
	switch {
	case (at.Inline == nil) != (at.Crossline == nil):
		return 0, errors.New("inline and crossline go together, and only one is given")
	case (at.X == nil) != (at.Y == nil):
		return 0, errors.New("x and y go together, and only one is given")
	case len(in.Survey.Bins) == 1 && in.Survey.Bins[0] == model.Bin{} && at.X == nil:
		return 0, nil // its headers give it no number to disagree with
	case at.CDP != nil && in.Survey.ByCDP:
		return in.locateBin(model.Bin{Crossline: int32(*at.CDP)})
	case at.Inline != nil && !in.Survey.ByCDP:
		return in.locateBin(model.Bin{Inline: int32(*at.Inline), Crossline: int32(*at.Crossline)})
	case at.X != nil && in.Survey.Points != nil:
		return in.locatePoint(model.Point{X: *at.X, Y: *at.Y})
	case len(in.Survey.Bins) == 1:
		return 0, nil
	}
	if at.CDP != nil && in.Grid.IsLine() {
		if bin, found, err := in.withCDP(*at.CDP); found || err != nil {
			return bin, err
		}
	}
	keys := "inline and crossline"
	if in.Survey.ByCDP {
		keys = "cdp"
	}
	if in.Survey.Points != nil {
		keys += ", or x and y"
	} else if at.X != nil {
		keys += ", since its traces have no coordinates"
	}
	return 0, fmt.Errorf("needs a place on the survey, which runs from %s: give %s", in.extent(), keys)
}

// withCDP finds the only bin whose header holds a CDP number, on a line that is
// known by its inlines and crosslines.
func (in *Inputs) withCDP(cdp int) (bin int, found bool, err error) {
	v, count := in.Volumes[0], 0
	record := make([]byte, v.File.RecordSize())
	for i := range in.Survey.Bins {
		trace := v.Index.Trace(i, 0)
		if err := v.File.ReadRecords(record, trace); err != nil {
			return 0, false, err
		}
		if header := v.File.Header(record, trace); int(header.CDP()) == cdp {
			bin, count = i, count+1
		}
	}
	return bin, count == 1, nil
}

func (in *Inputs) extent() string {
	return in.Survey.Name(in.Grid.First) + " to " + in.Survey.Name(in.Grid.Last)
}

// locateBin returns a bin, or its neighbour where a decimated survey skips it.
func (in *Inputs) locateBin(b model.Bin) (int, error) {
	if bin, ok := in.Survey.Index(b); ok {
		return bin, nil
	}
	nearest, steps := 0, math.Inf(1)
	for bin, other := range in.Survey.Bins {
		rows := (float64(other.Inline) - float64(b.Inline)) / float64(in.Grid.Step.Inline)
		columns := (float64(other.Crossline) - float64(b.Crossline)) / float64(in.Grid.Step.Crossline)
		if d := math.Hypot(rows, columns); d < steps {
			nearest, steps = bin, d
		}
	}
	if steps < 1 {
		return nearest, nil
	}
	distance := fmt.Sprintf("%.0f bins", steps)
	if size := in.binSize(nearest); in.Survey.Points != nil && size > 0 {
		distance += fmt.Sprintf(" (about %.0f m)", steps*size)
	}
	return 0, &offSurveyError{fmt.Sprintf("%s is off the survey, %s from the nearest trace at %s; the survey runs from %s",
		in.Survey.Name(b), distance, in.Survey.Name(in.Survey.Bins[nearest]), in.extent())}
}

// locatePoint returns the bin nearest to a point that is within its reach.
func (in *Inputs) locatePoint(p model.Point) (int, error) {
	bin, distance := in.Survey.Nearest(p)
	if distance <= in.reach(bin) {
		return bin, nil
	}
	q := in.Survey.Point(bin)
	return 0, &offSurveyError{fmt.Sprintf("x %.0f, y %.0f is off the survey, %.0f m from the nearest trace at %s (x %.0f, y %.0f)",
		p.X, p.Y, distance, in.Survey.Name(in.Survey.Bins[bin]), q.X, q.Y)}
}

// reach returns how far from a bin, in metres, a point still counts as on the
// survey. Wells are seldom drilled on a 2D line, so a line reaches further.
func (in *Inputs) reach(bin int) float64 {
	const ofLine, ofVolume = 250, 50
	if in.Grid.IsLine() {
		return max(ofLine, 2*in.binSize(bin))
	}
	return max(ofVolume, 2*in.binSize(bin))
}

// binSize returns the mean distance from a bin to those beside it, or 0.
func (in *Inputs) binSize(bin int) float64 {
	var sum, count float64
	here := in.Survey.Bins[bin]
	for _, other := range in.around(bin, 1) {
		if b := in.Survey.Bins[other]; (b.Inline == here.Inline) != (b.Crossline == here.Crossline) {
			sum, count = sum+in.Survey.Point(bin).Distance(in.Survey.Point(other)), count+1
		}
	}
	return sum / max(1, count)
}
