package prepare

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"invertty/algos/avo"
	"invertty/internal/earth"
	"invertty/model"
)

// wholeVolume inverts every block, and returns each output in the survey's order.
func wholeVolume(t *testing.T, j *Job, names ...string) ([]model.Traces, Tally) {
	t.Helper()
	outputs := j.Named(names...)
	volumes := make([]model.Traces, len(outputs))
	for i, o := range outputs {
		volumes[i] = model.NewTraces(len(j.Inputs.Survey.Bins)*o.Fold, j.Inputs.Window.Len())
	}
	var tally Tally
	worker := j.NewWorker(outputs)
	for block := range j.Blocks() {
		batch := succeeds(worker.Invert(t.Context(), block))(t)
		tally.Add(batch.Tally)
		for i, o := range outputs {
			size := o.Fold * volumes[i].Samples
			for k, rank := range batch.Ranks {
				copy(volumes[i].Data[j.Inputs.order.bin(rank)*size:], batch.Volumes[i].Data[k*size:][:size])
			}
		}
	}
	return volumes, tally
}

var stackMethods = []string{"model-based", "blocky", "recursive", "blimp", "one-step", "whitening"}

// raggedCube is noisy traces of one earth on a grid with holes.
func raggedCube(axis model.Axis, inlines, crosslines int, gain float32) []fileTrace {
	survey := earth.Survey{Axis: axis, Stacks: []earth.Stack{{Mode: model.PP, PeakHz: 30}}, SignalToNoise: 8, Seed: 1}
	survey.Earths = slices.Repeat([]avo.Earth{earth.Random(3, axis)}, 16)
	data := survey.Case().Block.Data[0]
	var traces []fileTrace
	for i := range inlines * crosslines {
		if i%17 == 5 {
			continue
		}
		samples := slices.Clone(data.Trace(i * i % data.Len()))
		for k := range samples {
			samples[k] *= gain
		}
		traces = append(traces, fileTrace{binAt(10+2*(i/crosslines), 100+i%crosslines), 0, samples})
	}
	return traces
}

const seismicAlone = `{"seismic":[{"path":"a.sgy"}],"wavelet":{"kind":"ricker","peak_hz":30},"background":{"kind":"constant","zp":6000}}`

func TestAStepComesBackAtItsOwnTime(t *testing.T) {
	const stepTime, reflection = 1.001, 1.0 / 11 // 5000 over 6000
	axis := model.Axis{Start: 0.6, Step: 0.002, N: 401}
	trace := sampled(axis, func(t float64) float64 {
		x := math.Pow(math.Pi*30*(t-stepTime), 2)
		return reflection * (1 - 2*x) * math.Exp(-x)
	})
	dir := t.TempDir()
	writeTraces(t, dir, "a.sgy", axis, []fileTrace{{binAt(1, 1), 0, trace}, {binAt(1, 2), 0, trace}})
	for _, method := range stackMethods {
		j := succeeds(projectOf(t, dir, seismicAlone, "seismic.0.scale=1", "window_ms=800,1200", "method.name="+method).Job(t.Context()))(t)
		volumes, _ := wholeVolume(t, j, "reflectivity")
		// A pulse centred on 1001 ms is equally high at 1000 and 1002. A quarter
		// of a sample would make them differ by 4%.
		r := volumes[0].Trace(0)
		if peak := slices.Max(r); min(r[100], r[101]) < 0.98*peak || peak <= 0 {
			t.Errorf("%s: reflectivity from 996 to 1006 ms is %v, and peaks at %v", method, r[98:104], peak)
		}
	}
}

func TestTheSeismicsAmplitudeDoesNotMatter(t *testing.T) {
	axis := model.Axis{Start: 1, Step: 0.004, N: 150}
	plain, loud := t.TempDir(), t.TempDir()
	writeTraces(t, plain, "a.sgy", axis, raggedCube(axis, 1, 20, 1))
	writeTraces(t, loud, "a.sgy", axis, raggedCube(axis, 1, 20, 1e6))
	for _, method := range stackMethods {
		want, _ := wholeVolume(t, succeeds(projectOf(t, plain, seismicAlone, "method.name="+method).Job(t.Context()))(t), "zp")
		got, _ := wholeVolume(t, succeeds(projectOf(t, loud, seismicAlone, "method.name="+method).Job(t.Context()))(t), "zp")
		for i, v := range want[0].Data {
			if math.Abs(float64(got[0].Data[i]/v-1)) > 1e-4 {
				t.Fatalf("%s: sample %d is %g, and %g from louder seismic", method, i, v, got[0].Data[i])
			}
		}
		if slices.Max(want[0].Data) < 6100 {
			t.Errorf("%s returned only the background", method)
		}
	}
}

func TestWhereThereAreNoDataTheBackgroundIsReturned(t *testing.T) {
	axis := model.Axis{Start: 1, Step: 0.004, N: 150}
	traces := raggedCube(axis, 1, 20, 1)
	clear(traces[2].samples)
	clear(traces[3].samples[:40])
	traces[4].samples[70], traces[4].samples[71] = float32(math.NaN()), float32(math.Inf(1))
	dir := t.TempDir()
	writeTraces(t, dir, "a.sgy", axis, traces)
	for _, method := range stackMethods {
		volumes, tally := wholeVolume(t, succeeds(projectOf(t, dir, seismicAlone, "method.name="+method).Job(t.Context()))(t), "zp", "background")
		zp, background := volumes[0], volumes[1]
		if want := (Tally{Bins: len(traces), DeadBins: 1, MutedSamples: 40, InvalidSamples: 2}); tally != want {
			t.Errorf("%s: counted %+v, want %+v", method, tally, want)
		}
		for trace, span := range map[int]model.Span{2: {To: axis.N}, 3: {To: 40}, 4: {From: 70, To: 72}} {
			if got := zp.Trace(trace)[span.From:span.To]; !slices.Equal(got, background.Trace(trace)[span.From:span.To]) {
				t.Errorf("%s: trace %d has %v where it has no data", method, trace, got)
			}
		}
		if slices.Equal(zp.Trace(3)[40:], background.Trace(3)[40:]) {
			t.Errorf("%s: the data below the mute were not used", method)
		}
	}
}

func TestPreviewsAndShuffledFilesGiveTheVolumesNumbers(t *testing.T) {
	axis := model.Axis{Start: 1, Step: 0.004, N: 64}
	traces := raggedCube(axis, 18, 20, 1)
	sorted, shuffled := t.TempDir(), t.TempDir()
	writeTraces(t, sorted, "a.sgy", axis, traces)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(traces), func(i, j int) { traces[i], traces[j] = traces[j], traces[i] })
	writeTraces(t, shuffled, "a.sgy", axis, traces)
	for _, lateral := range []bool{false, true} {
		edit := fmt.Sprint("method.lateral=", lateral)
		want, _ := wholeVolume(t, succeeds(projectOf(t, sorted, seismicAlone, edit).Job(t.Context()))(t), "zp")
		j := succeeds(projectOf(t, shuffled, seismicAlone, edit).Job(t.Context()))(t)
		if got, _ := wholeVolume(t, j, "zp"); !slices.Equal(got[0].Data, want[0].Data) {
			t.Errorf("%s: shuffling the file changed the result", edit)
		}
		bins := []int{300, -1, 7, 7, 150}
		preview := succeeds(j.Preview(t.Context(), bins, j.Named("zp")))(t)[0]
		for place, bin := range bins {
			if bin >= 0 && !slices.Equal(preview.Trace(place), want[0].Trace(bin)) {
				t.Errorf("%s: the preview of bin %d differs from the volume", edit, bin)
			}
		}
	}
}

func TestRecursiveIsExactOnTrueReflectivityWithNoWaveletGiven(t *testing.T) {
	dir, r := t.TempDir(), make([]float32, lineAxis.N)
	for i := 20; i < 280; i += 3 + i%7 {
		r[i] = float32(0.08 * math.Sin(float64(i*i)))
	}
	r[280], r[282] = 0.1, -0.05
	writeTraces(t, dir, "line.sgy", lineAxis, []fileTrace{{bin: binAt(1, 1), samples: r}})
	job := succeeds(projectOf(t, dir, `{"seismic": [{"path": "line.sgy", "scale": 1}], "background": {"zp": 5000}, "method": {"name": "recursive"}}`).Job(t.Context()))(t)
	volumes, _ := wholeVolume(t, job, "zp")
	got, want := volumes[0].Trace(0), 5000.0
	for i, step := range r {
		if want *= float64((1 + step) / (1 - step)); step == 0 {
			within(t, fmt.Sprint("Zp at sample ", i), float64(got[i]), want, 0.5)
		}
	}
}

func TestOneSpikeDoesNotSpoilTheOtherTraces(t *testing.T) {
	dir, traces := t.TempDir(), raggedCube(lineAxis, 4, 5, 1)
	invert := func() ([]float32, []string) {
		writeTraces(t, dir, "a.sgy", lineAxis, traces)
		j := succeeds(projectOf(t, dir, seismicAlone, "method.name=model-based").Job(t.Context()))(t)
		volumes, _ := wholeVolume(t, j, "zp")
		return volumes[0].Trace(0), j.Warnings
	}
	clean, _ := invert()
	traces[8].samples[150] = 1000
	spoilt, warnings := invert()
	for i := range clean {
		if math.Abs(float64(spoilt[i]/clean[i])-1) > 0.02 {
			t.Fatalf("sample %d goes from %g to %g", i, clean[i], spoilt[i])
		}
	}
	if !mentions(warnings, "inline 12, crossline 104, hold a spike") {
		t.Errorf("the warnings are %q", warnings)
	}
}
