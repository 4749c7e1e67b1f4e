package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"invertty/internal/text"
	"invertty/internal/text/unit"
	"invertty/model"
)

// Wavelet returns a wavelet, from times and amplitudes or from amplitudes under
// a header that gives their interval.
func (t *Table) Wavelet() (model.Wavelet, []string, error) {
	return read(t, nil, (*view).wavelet)
}

const remarkedTime = `\b[^\d\n-]{0,12}(-?\d+(?:[.,]\d+)?)[ \t]*\(?(ms|msec|s|sec|us)?\b`

// The headers of Petrel's and Hampson-Russell's wavelets, and their like.
var (
	stepRemark  = regexp.MustCompile(`(?m)^"?(?:sampl(?:e|ing)[-_ ](?:rate|interval)|interval|dt|sr)` + remarkedTime)
	startRemark = regexp.MustCompile(`(?m)^"?(?:wavelet-tfs|start time|time of first sample)` + remarkedTime)
	zeroRemark  = regexp.MustCompile(`(?m)^"?(?:tz|time zero sample)` + remarkedTime) // counted from 1
)

// setting returns a number in the header and the size of its unit, or zeros.
func (v *view) setting(pattern *regexp.Regexp) (value, size float64) {
	if parts := pattern.FindStringSubmatch(v.titles); parts != nil {
		value, _ = text.EitherNumber(parts[1])
		size = unit.Time(parts[2])
	}
	return value, size
}

func (v *view) wavelet() (model.Wavelet, error) {
	if len(v.sheet.Columns) == 2 && v.has(time) && !v.has(amplitude) {
		v.roles[amplitude] = 1 - v.roles[time]
	}
	if !v.assume(time, amplitude) && !v.assume(amplitude) && !v.has(amplitude) {
		return model.Wavelet{}, v.lacks("a time and an amplitude", `{"time": 1, "amplitude": 2}`)
	}
	start, step, size, err := v.waveletAxis()
	if err != nil {
		return model.Wavelet{}, err
	}
	if size = cmp.Or(unit.Time(v.options.TimeUnit), size); size == 0 {
		unitName := "ms"
		if step < 0.05 {
			unitName = "s"
		}
		size = unit.Time(unitName)
		v.note(`times have no unit: taken as %s, by their size; set "time_unit" if that is wrong`, unitName)
	}
	w := model.Wavelet{Start: start * size, Step: step * size, Samples: v.values(amplitude)}
	switch {
	case w.Step > 0.05 || w.Step < 1e-6:
		return w, fmt.Errorf(`the samples are %g s apart, which is no wavelet's interval: check "time_unit" and "columns"`, w.Step)
	case largest(w.Samples) == 0:
		return w, errors.New("every amplitude is zero")
	case w.Start > w.Step/2 || w.Axis().End() < 0:
		return w, fmt.Errorf("the times run from %g to %g ms: they must include the wavelet's time zero", 1000*w.Start, 1000*w.Axis().End())
	case w.Start == 0:
		w.Start = v.findStart(w, size)
	}
	return w, nil
}

// waveletAxis returns the first time and the interval in the file's unit, and
// that unit if it is stated.
func (v *view) waveletAxis() (start, step, size float64, err error) {
	if !v.has(time) {
		if step, size = v.setting(stepRemark); step <= 0 {
			return 0, 0, 0, errors.New(`there is no column of times: add one, or a first line such as "# sample interval: 4 ms"`)
		}
		if i := slices.IndexFunc(v.values(amplitude), math.IsNaN); i >= 0 {
			return 0, 0, 0, fmt.Errorf("line %d has no amplitude", v.line(i))
		}
		return 0, step, size, nil
	}
	if err := v.require(time, amplitude); err != nil {
		return 0, 0, 0, err
	}
	all := v.sheet.Columns[v.roles[time]].Values
	slices.SortStableFunc(v.rows, func(a, b int) int { return cmp.Compare(all[a], all[b]) })
	times := v.values(time)
	if len(times) < 3 {
		return 0, 0, 0, errors.New("a wavelet needs at least 3 samples")
	}
	for i := range times[1:] {
		if first := times[1] - times[0]; !(math.Abs(times[i+1]-times[i]-first) < 0.05*first) {
			return 0, 0, 0, fmt.Errorf("line %d: the times are not evenly spaced", v.line(i+1))
		}
	}
	return times[0], (times[len(times)-1] - times[0]) / float64(len(times)-1), v.timeUnit(), nil
}

// findStart places time zero in a wavelet whose times merely count from its
// first sample. A causal wavelet has its energy early, and keeps its times.
func (v *view) findStart(w model.Wavelet, size float64) float64 {
	if start, own := v.setting(startRemark); start != 0 {
		return start * cmp.Or(own, size)
	}
	if sample, _ := v.setting(zeroRemark); sample >= 1 {
		return (1 - sample) * w.Step
	}
	var energy, moment float64
	for i, a := range w.Samples {
		energy, moment = energy+a*a, moment+a*a*float64(i)
	}
	last := len(w.Samples) - 1
	if !(moment/energy > 0.35*float64(last)) {
		v.note("time zero is the first sample, as in a minimum-phase wavelet")
		return 0
	}
	// An even count has no middle sample: the energy says which side zero is on.
	middle := float64(last) / 2
	if last%2 == 1 {
		middle += math.Round(2*max(-0.5, min(0.5, moment/energy-middle))) / 2
	}
	v.note("the times start at 0 but the energy is in the middle: time zero was put %g ms after the first sample; give negative times to set it", math.Round(middle*w.Step*1e6)/1e3)
	return -middle * w.Step
}
