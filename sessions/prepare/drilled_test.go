package prepare

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/earth"
	"invertty/model"
)

var drilledAxis = model.Axis{Start: 0.8, Step: 0.004, N: 330}

// A drilling describes a line of 21 traces, crosslines 1 to 21 of inline 7,
// over flat layers with a well in them.
type drilling struct {
	scale, phaseDeg, shift float64 // of the seismic against the well
	angleDeg               float64
	changing               bool // each trace has an earth of its own, and the well's is crossline 13
}

// drilledSession has logs from 1000 m, which 2000 m/s puts at 1000 ms.
const drilledSession = `{"version": 1, "seismic": [{"path": "line.sgy"}], "window_ms": [1100, 1900],
	"wells": [{"name": "W", "logs": "w.csv", "inline": 7, "crossline": 11, "replacement_velocity": 2000}]}`

func drilledEarth(seed uint64) avo.Earth { return earth.Random(seed, drilledAxis) }

// write models the line from interfaces at their exact times.
func (d drilling) write(t *testing.T, dir, name string) {
	fine := rotated(earth.Ricker(30, earth.Fine), d.phaseDeg*degree)
	fine.Start += d.shift
	random := rand.New(rand.NewPCG(5, uint64(d.angleDeg)))
	var traces []fileTrace
	for x := 1; x <= 21; x++ {
		e := drilledEarth(13)
		if d.changing {
			e = drilledEarth(uint64(x))
		}
		trace := avo.Trace(drilledAxis, e.Times, e.AtAngles(model.PP, []float64{d.angleDeg * degree}), fine)
		avo.AddNoise(trace, signal.RMS(trace)/8, wavelet.Ricker(30, drilledAxis.Step, 0).Samples, random)
		samples := make([]float32, len(trace))
		for i, v := range trace {
			samples[i] = float32(d.scale * v)
		}
		traces = append(traces, fileTrace{bin: binAt(7, x), samples: samples})
	}
	writeTraces(t, dir, name, drilledAxis, traces)
}

// writeLogs logs an earth from 1000 to 2050 ms, down a hole that is vertical to
// 1000 m and straight at an inclination below.
func writeLogs(t *testing.T, dir, name string, e avo.Earth, inclinationDeg float64) {
	const step = 0.25 // m
	var csv strings.Builder
	csv.WriteString("DEPTH,VP,VS,RHOB\nm,m/s,m/s,g/cm3\n")
	for md, time, k := 1000.0, 1.0, 0; time < 2.05; md += step {
		for k < len(e.Times) && e.Times[k] < time {
			k++
		}
		layer := e.Layers[k]
		fmt.Fprintf(&csv, "%.2f,%.1f,%.1f,%.4f\n", md, layer.Vp, layer.Vs, layer.Rho)
		time += 2 * step * math.Cos(inclinationDeg*degree) / layer.Vp
	}
	writeTable(t, dir, name, csv.String())
}

// folder writes the line and the well.
func (d drilling) folder(t *testing.T) string {
	dir := t.TempDir()
	d.write(t, dir, "line.sgy")
	writeLogs(t, dir, "w.csv", drilledEarth(13), 0)
	return dir
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.5g, want %.5g ± %g", what, got, want, tolerance)
	}
}
