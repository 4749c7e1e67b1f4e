package prepare

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/earth"
	"invertty/model"
)

func waveletsOf(t *testing.T, dir string, edits ...string) *Wavelets {
	t.Helper()
	return succeeds(projectOf(t, dir, drilledSession, edits...).Wavelets(t.Context()))(t)
}

// likeRicker returns the correlation of w with the line's wavelet.
func (d drilling) likeRicker(w model.Wavelet) float64 {
	truth := wavelet.Rotate(earth.Ricker(30, earth.Fine), d.phaseDeg*degree)
	return signal.Correlation(w.Samples, avo.Trace(w.Axis(), []float64{d.shift}, []float64{1}, truth))
}

func TestTheWellGivesTheWaveletAndScaleWhateverTheUnits(t *testing.T) {
	d := drilling{scale: 0.03, phaseDeg: -50}
	small := waveletsOf(t, d.folder(t)).Stacks[0]
	within(t, "likeness", d.likeRicker(small.Wavelet), 1, 0.01)
	within(t, "scale", small.Scale/d.scale, 1, 0.08)

	d.scale *= 1e6
	large := waveletsOf(t, d.folder(t)).Stacks[0]
	within(t, "the ratio of scales", large.Scale/small.Scale, 1e6, 20)
	if !floats.EqualApprox(large.Wavelet.Samples, small.Wavelet.Samples, 2e-5) || large.Ties[0] != small.Ties[0] {
		t.Errorf("a million times the amplitude changed the wavelet, or the tie from %+v to %+v", small.Ties[0], large.Ties[0])
	}
}

func TestEachStackGetsItsOwnPhaseDelayAndScale(t *testing.T) {
	dir := drilling{scale: 10, angleDeg: 5}.folder(t)
	far := drilling{scale: 25, angleDeg: 25, phaseDeg: 60, shift: 0.006}
	far.write(t, dir, "far.sgy")
	w := waveletsOf(t, dir, "seismic.0.angles_deg=5", "seismic.1.path=far.sgy", "seismic.1.angles_deg=25", "prestack.align=false")
	within(t, "the near scale", w.Stacks[0].Scale, 10, 0.8)
	// The far wavelet peaks between samples, so its energy is the measure of it.
	sent := wavelet.Resample(rotated(earth.Ricker(30, earth.Fine), far.phaseDeg*degree), drilledAxis.Step)
	within(t, "the far scale", w.Stacks[1].Scale*floats.Norm(w.Stacks[1].Wavelet.Samples, 2)/floats.Norm(sent.Samples, 2), 25, 2)
	within(t, "the far wavelet's likeness", far.likeRicker(w.Stacks[1].Wavelet), 1, 0.01)
}

func TestABlindWellFeedsNothing(t *testing.T) {
	dir := drilling{scale: 10, phaseDeg: 30}.folder(t)
	alone := waveletsOf(t, dir).Stacks[0]
	second := `wells.1={"name": "V", "logs": "w.csv", "inline": 7, "crossline": 3, "replacement_velocity": 2000, "blind": %v}`
	for _, blind := range []bool{true, false} {
		w := waveletsOf(t, dir, fmt.Sprintf(second, blind)).Stacks[0]
		if same := w.Scale == alone.Scale && reflect.DeepEqual(w.Wavelet, alone.Wavelet); same != blind {
			t.Errorf("blind %v: scale %g, against %g without the well", blind, w.Scale, alone.Scale)
		}
	}
}

func TestAPoorlyTiedWellDoesNotSpoilTheScale(t *testing.T) {
	dir := drilling{scale: 10}.folder(t)
	writeLogs(t, dir, "wrong.csv", drilledEarth(99), 0)
	w := waveletsOf(t, dir, `wells.1={"logs": "wrong.csv", "inline": 7, "crossline": 3, "replacement_velocity": 2000}`)
	within(t, "scale", w.Stacks[0].Scale, 10, 0.5)
}

func TestAWaveletFileKeepsItsTimeZero(t *testing.T) {
	d := drilling{scale: 10}
	dir := d.folder(t)
	axis := model.Axis{Start: -0.0405, Step: 0.001, N: 130}
	var file strings.Builder
	file.WriteString("time_ms,amplitude\n")
	for i, v := range avo.Trace(axis, []float64{0}, []float64{7}, earth.Ricker(30, earth.Fine)) {
		fmt.Fprintf(&file, "%.1f,%.6f\n", axis.At(i)/ms, v)
	}
	writeTable(t, dir, "wavelet.csv", file.String())
	w := waveletsOf(t, dir, "wavelet.path=wavelet.csv").Stacks[0]
	within(t, "the sample at time zero", w.Wavelet.Samples[w.Wavelet.Axis().Nearest(0)], 1, 1e-9)
	within(t, "likeness", d.likeRicker(w.Wavelet), 1, 1e-4)
	within(t, "shift", w.Ties[0].ShiftMs, 0, 0.2)
}

// whiteLine writes white reflectivity of RMS 0.05 under wavelets that run
// evenly from the top of the line to its base.
func whiteLine(t *testing.T, scale float64, wavelets ...model.Wavelet) string {
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	var traces []fileTrace
	for x := 1; x <= 120; x++ {
		r, samples := make([]float64, drilledAxis.N), make([]float32, drilledAxis.N)
		avo.AddNoise(r, 0.05, nil, random)
		for k, w := range wavelets {
			from := k * len(r) / len(wavelets)
			for i, v := range convolve(r, w)[from:] {
				samples[from+i] = float32(scale * v)
			}
		}
		traces = append(traces, fileTrace{bin: binAt(7, x), samples: samples})
	}
	writeTraces(t, dir, "line.sgy", drilledAxis, traces)
	return dir
}

func TestWithNoWellTheScaleComesFromAStatedReflectivity(t *testing.T) {
	dir := whiteLine(t, 700, wavelet.Ricker(30, drilledAxis.Step, 0))
	w := waveletsOf(t, dir, "wells=", "rms_reflectivity=0.05")
	within(t, "scale", w.Stacks[0].Scale, 700, 30)
	if w.Warnings != nil || !mentions(waveletsOf(t, dir, "wells=").Warnings, "rms_reflectivity") {
		t.Errorf("only an assumed reflectivity should warn: %q", w.Warnings)
	}
}

func TestAWaveletChangesWithTime(t *testing.T) {
	dir := whiteLine(t, 1, wavelet.Ricker(36, drilledAxis.Step, 0), wavelet.Ricker(24, drilledAxis.Step, 0))
	varying := waveletsOf(t, dir, "wells=", "wavelet.windows=5").Stacks[0].Varying
	within(t, "the first peak frequency", wavelet.PeakFrequency(varying[0].Wavelet), 36, 4)
	within(t, "the last peak frequency", wavelet.PeakFrequency(varying[4].Wavelet), 24, 3)

	// Under exp(−aπf), a 30 Hz Ricker wavelet peaks where 2/f − 2f/30² = aπ.
	varying = waveletsOf(t, dir, "wells=", "wavelet.peak_hz=30", "wavelet.q=50").Stacks[0].Varying
	last := varying[len(varying)-1]
	peak := wavelet.PeakFrequency(last.Wavelet)
	within(t, "the loss", 2/peak-2*peak/900, math.Pi*(last.Time-1.5)/50, 0.002)
}

func TestAGivenScaleThatNoRocksFitIsNamed(t *testing.T) {
	dir, _ := dippingLine(t)
	for scale, want := range map[string]bool{"1": false, "1000": true, "0.01": true} {
		w := succeeds(projectOf(t, dir, lineSession, "seismic.0.scale="+scale).Wavelets(t.Context()))(t)
		if mentions(w.Warnings, "seismic.0.scale") != want {
			t.Errorf("scale %s: %q", scale, w.Warnings)
		}
	}
}

func TestADelayedPhaseIsAlsoGivenAboutTimeZero(t *testing.T) {
	if got := describePhase(36*degree, 0.004, 25); !strings.HasSuffix(got, "36° about 4.0 ms, which in mid-band is 0° about 0 ms") {
		t.Error(got)
	}
}
