package welltie

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/algos/signal"
	"invertty/model"
)

// A TimeDepth is two-way time against measured depth, straight between its
// points. MD increases and Time never decreases.
type TimeDepth struct{ MD, Time []float64 }

// TimeAt returns the time at a measured depth.
func (td TimeDepth) TimeAt(md float64) float64 { return signal.Interp(td.MD, td.Time, md) }

// MDAt returns the measured depth at a time.
func (td TimeDepth) MDAt(time float64) float64 { return signal.Interp(td.Time, td.MD, time) }

func (td *TimeDepth) add(md, time float64) {
	td.MD, td.Time = append(td.MD, md), append(td.Time, time)
}

// An Overburden is what lies between the seismic datum and the first sample of
// the sonic.
type Overburden struct {
	KB          float64 // height of the KB above the seismic datum
	WaterDepth  float64 // below the datum; 0 on land
	Replacement float64 // velocity from the sea bed, or on land the datum, to the log
}

const (
	waterVelocity = 1480 // m/s
	// shallowVelocity is that of young sediment at the surface, m/s.
	shallowVelocity = 1600
)

// time returns the two-way time to a vertical depth below the KB, which is
// negative above the datum.
func (o Overburden) time(tvd float64) float64 {
	depth := tvd - o.KB
	water := max(0, min(depth, o.WaterDepth))
	return 2 * (water/waterVelocity + (depth-water)/o.Replacement)
}

// GuessReplacement returns the mean velocity of an overburden that speeds up
// steadily from 1600 m/s to the velocity at the top of the log.
func GuessReplacement(logs model.Elastic) float64 {
	const top = 50 // m
	n, _ := slices.BinarySearch(logs.MD, logs.MD[0]+top)
	v := signal.Median(logs.Vp[:n])
	if v <= shallowVelocity+1 {
		return v
	}
	return (v - shallowVelocity) / math.Log(v/shallowVelocity)
}

// sonicTimes integrates a conditioned sonic over vertical depth, from 0 at its
// first sample. Time stands still wherever the hole is above its deepest point.
func sonicTimes(logs model.Elastic, path Path) []float64 {
	times := make([]float64, len(logs.MD))
	deepest := path.At(logs.MD[0]).TVD
	for i := 1; i < len(times); i++ {
		down := max(0, path.At(logs.MD[i]).TVD-deepest)
		times[i] = times[i-1] + down*(1/logs.Vp[i-1]+1/logs.Vp[i])
		deepest += down
	}
	return times
}

// FromSonic returns the times of conditioned logs under an overburden.
func FromSonic(logs model.Elastic, path Path, over Overburden) TimeDepth {
	var td TimeDepth
	for _, tvd := range slices.Compact([]float64{over.KB, over.KB + over.WaterDepth}) {
		if md := path.md(tvd); md < logs.MD[0] {
			td.add(md, over.time(tvd))
		}
	}
	start := over.time(path.At(logs.MD[0]).TVD)
	for i, t := range sonicTimes(logs, path) {
		td.add(logs.MD[i], start+t)
	}
	return td
}

// A Drift is a checkshot's time less the sonic's, which is counted so that the
// two agree at the top of the log.
type Drift struct{ MD, Time float64 }

// A Calibration is a sonic corrected to checkshots.
type Calibration struct {
	TimeDepth
	Drift []Drift // at each checkshot within the log
	// Stray is the checkshots that disagree with the sonic and their neighbours.
	// The Time of each is how far it lies from the drift on either side.
	Stray []Drift
	Notes []string
}

// FromCheckshots returns times that honour the checkshots, and follow the
// conditioned sonic between and beyond them. kb is the height of the KB above
// the seismic datum.
func FromCheckshots(logs model.Elastic, path Path, kb float64, checkshots []model.Checkshot) (Calibration, error) {
	shots, notes := orderShots(checkshots, path, kb)
	if len(shots.MD) == 0 || slices.Max(shots.Time) <= 0 {
		return Calibration{}, errors.New("no checkshot has both a depth and a time below the datum")
	}
	sonic := TimeDepth{logs.MD, sonicTimes(logs, path)}
	top, base := logs.MD[0], logs.MD[len(logs.MD)-1]
	var c Calibration
	var at, drift []float64 // by sonic time, so that the correction is a share of the slowness
	for i, md := range shots.MD {
		if top <= md && md <= base {
			at, drift = append(at, sonic.TimeAt(md)), append(drift, shots.Time[i]-sonic.TimeAt(md))
			c.Drift = append(c.Drift, Drift{md, drift[len(drift)-1] - drift[0]})
		}
	}
	if err := checkDrift(at, drift); err != nil {
		return Calibration{}, err
	}
	c.Stray = strays(at, c.Drift)
	if len(at) == 0 {
		at, drift = []float64{0}, []float64{timeAtTop(shots, sonic, logs, path)}
		notes = append(notes, fmt.Sprintf("no checkshot lies within the log (MD %.0f to %.0f m), so its drift is not corrected", top, base))
	}

	for i, t := range sonic.Time {
		sonic.Time[i] = t + signal.Interp(at, drift, t)
	}
	c.TimeDepth, c.Notes = surround(sonic, shots), notes
	return c, nil
}

// orderShots returns the checkshots by measured depth, less the fewest that
// keep time from increasing with depth.
func orderShots(checkshots []model.Checkshot, path Path, kb float64) (shots TimeDepth, notes []string) {
	var sorted []model.Checkshot
	for _, s := range checkshots {
		if math.IsNaN(s.MD) {
			s.MD = path.md(s.TVDSS + kb)
		}
		if !math.IsNaN(s.MD + s.Time) {
			sorted = append(sorted, s)
		}
	}
	slices.SortStableFunc(sorted, func(a, b model.Checkshot) int { return cmp.Compare(a.MD, b.MD) })
	sorted = slices.CompactFunc(sorted, func(a, b model.Checkshot) bool { return a.MD == b.MD })

	var dropped []float64
	for i, keep := range longestIncrease(sorted) {
		if keep {
			shots.add(sorted[i].MD, sorted[i].Time)
		} else {
			dropped = append(dropped, sorted[i].MD)
		}
	}
	if len(dropped) > 0 {
		notes = append(notes, fmt.Sprintf("left out %d of %d checkshots whose times do not increase with depth, the first at MD %.1f m",
			len(dropped), len(sorted), dropped[0]))
	}
	return shots, notes
}

// longestIncrease marks a longest run of shots, not necessarily neighbours,
// whose times increase.
func longestIncrease(shots []model.Checkshot) []bool {
	var ends []int // ends[n] is the last shot of the best run of n+1
	previous := make([]int, len(shots))
	for i, s := range shots {
		n, _ := slices.BinarySearchFunc(ends, s.Time, func(j int, t float64) int { return cmp.Compare(shots[j].Time, t) })
		previous[i] = -1
		if n > 0 {
			previous[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		}
		ends[n] = i
	}
	keep := make([]bool, len(shots))
	if len(ends) > 0 {
		for i := ends[len(ends)-1]; i >= 0; i = previous[i] {
			keep[i] = true
		}
	}
	return keep
}

// checkDrift refuses checkshots that no error of the sonic could explain.
func checkDrift(at, drift []float64) error {
	const (
		enough = 0.03 // s of sonic, to outweigh picking errors
		most   = 1.6
	)
	last := len(at) - 1
	if last < 1 || at[last]-at[0] < enough {
		return nil
	}
	if ratio := 1 + (drift[last]-drift[0])/(at[last]-at[0]); ratio > most || ratio < 1/most {
		return fmt.Errorf("the checkshots take %.2f times as long as the sonic over the same rock: check whether their times are one-way or two-way, and the units of both", ratio)
	}
	return nil
}

// strays finds the checkshots that make the rock much faster than the sonic on one
// side and much slower on the other, as a mistyped time does and no drift. at is
// their sonic times.
func strays(at []float64, drift []Drift) (found []Drift) {
	const (
		least = 0.008 // s, beyond any picking error
		much  = 0.1   // of the sonic's time
	)
	for i := 1; i < len(at)-1; i++ {
		above, below := at[i]-at[i-1], at[i+1]-at[i]
		into, out := drift[i].Time-drift[i-1].Time, drift[i+1].Time-drift[i].Time
		if into*out < 0 && math.Abs(into) > max(least, much*above) && math.Abs(out) > max(least, much*below) {
			found = append(found, Drift{drift[i].MD, (into*below - out*above) / (above + below)})
		}
	}
	return found
}

// timeAtTop returns the time of the first sample of a log that holds no
// checkshot, carried from the nearest one at the mean of the velocities at the
// two ends of the gap.
func timeAtTop(shots, sonic TimeDepth, logs model.Elastic, path Path) float64 {
	last := len(logs.MD) - 1
	below, _ := slices.BinarySearch(shots.MD, logs.MD[0])
	shot, end := below-1, 0
	if below == 0 || below < len(shots.MD) && shots.MD[below]-logs.MD[last] < logs.MD[0]-shots.MD[shot] {
		shot, end = below, last
	}
	depth := path.At(shots.MD[shot]).TVD
	velocity := logs.Vp[end]
	if shot > 0 {
		interval := 2 * (depth - path.At(shots.MD[shot-1]).TVD) / (shots.Time[shot] - shots.Time[shot-1])
		velocity = (velocity + max(0, interval)) / 2
	}
	return shots.Time[shot] + 2*(path.At(logs.MD[end]).TVD-depth)/velocity - sonic.Time[end]
}

// surround returns the log's times with the checkshots above and below it.
func surround(log, shots TimeDepth) TimeDepth {
	var td TimeDepth
	for i, md := range shots.MD {
		if md < log.MD[0] && shots.Time[i] < log.Time[0] {
			td.add(md, shots.Time[i])
		}
	}
	td.MD, td.Time = append(td.MD, log.MD...), append(td.Time, log.Time...)
	for i, md := range shots.MD {
		if last := len(td.MD) - 1; md > td.MD[last] && shots.Time[i] > td.Time[last] {
			td.add(md, shots.Time[i])
		}
	}
	return td
}
