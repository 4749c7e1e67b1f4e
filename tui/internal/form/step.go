package form

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"invertty/algos"
	"invertty/sessions"
)

// step moves the value up or down by some steps.
func (r Row) step(steps int) error {
	f := r.Field
	x, err := strconv.ParseFloat(r.Value, 64)
	switch {
	case r.Set == nil:
		return nil
	case f.Kind == sessions.KindSwitch:
		return r.Set(strconv.FormatBool(r.Value != "true"))
	case len(f.Choices) > 0:
		n, at := len(f.Choices), slices.Index(f.Choices, r.Value)
		if at < 0 && steps < 0 {
			at = 0
		}
		return r.Set(f.Choices[((at+steps)%n+n)%n])
	case f.Kind != sessions.KindNumber && f.Kind != sessions.KindInteger && (f.Kind != sessions.KindSource || err != nil):
		return errors.New("press enter to change this value")
	case err != nil:
		return r.Set(format(max(f.Min, min(f.Max, 0))))
	}
	return r.Set(format(r.Stepped(x, steps)))
}

// Stepped returns the round number that lies some steps from x, within the
// row's range.
func (r Row) Stepped(x float64, steps int) float64 {
	way := math.Copysign(1, float64(steps))
	for range max(steps, -steps) {
		if r.Field.Log && x > 0 && r.Field.Kind != sessions.KindInteger {
			x = nextRung(x, way)
			continue
		}
		// Judging the step just beyond x makes a step back undo a step forward.
		step := r.stepAt(math.Abs(x + way*1e-6*math.Abs(x)))
		x = way * step * (math.Floor(way*x/step+1e-6) + 1)
	}
	if r.Field.Kind != sessions.KindInteger && math.Abs(x) < 1e5 {
		x = algos.Round(x)
	}
	return max(r.Field.Min, min(r.Field.Max, x))
}

// stepAt returns a step that is worth a key press, for a value of some size.
func (r Row) stepAt(size float64) float64 {
	f := r.Field
	switch {
	case r.Step > 0:
		return r.Step
	case f.Kind == sessions.KindInteger && (size < 20 || f.Max > 1e6 || f.Max < 250):
		return 1
	case f.Unit == "°":
		return 5
	case f.Unit == "ms" && size < 100, f.Unit == "Hz" && size > 2 && size < 100:
		return 1
	case f.Max >= 1e9 && f.Unit == "m": // a coordinate
		return 25
	}
	size = max(size, min(1, (f.Max-f.Min)/10))
	power := math.Pow(10, math.Floor(math.Log10(size)))
	if size < 3*power {
		return power / 10
	}
	return power / 2
}

// nextRung returns the next value above or below x on a ladder of six rungs a decade.
func nextRung(x, way float64) float64 {
	rungs := []float64{0.7, 1, 1.5, 2, 3, 5, 7, 10, 15}
	if way < 0 {
		slices.Reverse(rungs)
	}
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, rung := range rungs {
		if way*(rung*power/x-1) > 1e-6 {
			return rung * power
		}
	}
	return x
}

func format(x float64) string {
	if x == 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}
