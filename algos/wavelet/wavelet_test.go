package wavelet_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/internal/earth"
	"invertty/model"
)

const step = 0.004

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g", what, got, want)
	}
}

// likeness returns the correlation of two wavelets about their time zeros.
func likeness(a, b model.Wavelet) float64 {
	axis := model.Axis{Start: -0.2, Step: step, N: 101}
	return signal.Correlation(signal.Resample(a.Samples, a.Axis(), axis, signal.Zero), signal.Resample(b.Samples, b.Axis(), axis, signal.Zero))
}

func TestAnalyticSpectra(t *testing.T) {
	ricker := wavelet.Ricker(25, step, 0)
	near(t, "Ricker's peak", wavelet.PeakFrequency(ricker), 25, 0.2)
	near(t, "Ricker's gain", wavelet.Gain(ricker), 2/(math.SqrtPi*math.E*25*step), 0.001)

	low, high := wavelet.Band(wavelet.Ormsby([4]float64{5, 15, 50, 70}, step, 0.4), 0.5)
	near(t, "Ormsby's low flank", low, 10, 0.5)
	near(t, "Ormsby's high flank", high, 60, 0.5)

	low, high = wavelet.Band(wavelet.Butterworth(10, 60, 4, step, 0.4), math.Sqrt(0.5))
	near(t, "Butterworth's low corner", low, 10, 0.5)
	near(t, "Butterworth's high corner", high, 60, 0.5)
}

func TestAWaveletKeepsItsTimeZeroAndHeight(t *testing.T) {
	exact := earth.Ricker(25, earth.Fine)
	for _, axis := range []model.Axis{{Start: -0.062, Step: 0.004, N: 32}, {Start: -0.064, Step: 0.004, N: 33}, {Start: -0.0505, Step: 0.001, N: 140}} {
		file := model.Wavelet{Start: axis.Start, Step: axis.Step, Samples: avo.Trace(axis, []float64{0}, []float64{1}, exact)}
		w := wavelet.Resample(file, step)
		near(t, "the sample at time zero", w.Samples[w.Axis().Nearest(0)], 1, 0.002)
		near(t, "likeness", likeness(w, exact), 1, 1e-5)
	}
}

func TestRotationIsMeasuredBack(t *testing.T) {
	w := wavelet.Ricker(25, step, 0)
	w.Start += 2 * step
	for _, want := range []float64{-2.5, -1, 0.5, math.Pi / 2} {
		rotated := wavelet.Rotate(w, want)
		phase, delay := wavelet.Phase(rotated)
		near(t, "phase", phase, want, 0.03)
		near(t, "delay", delay, 2*step, 0.0003)
		near(t, "gain", wavelet.Gain(rotated), wavelet.Gain(w), 0.02)
	}
}

func TestMinimumPhaseTurnsADipoleRound(t *testing.T) {
	w := wavelet.MinimumPhase(model.Wavelet{Start: -step, Step: step, Samples: []float64{0.5, 1, 0}})
	for i, want := range []float64{1, 0.5, 0} {
		near(t, "a sample", w.Samples[i], want, 1e-3)
	}
	near(t, "onset", w.Start, 0, 0)
}

// noise returns traces of white reflectivity under a wavelet.
func noise(seed uint64, w model.Wavelet) [][]float64 {
	random, traces := rand.New(rand.NewPCG(seed, 0)), make([][]float64, 60)
	for i := range traces {
		traces[i] = make([]float64, 300)
		avo.AddNoise(traces[i], 1e5, w.Samples, random)
	}
	return traces
}

func TestStatisticalWaveletAndQ(t *testing.T) {
	early := wavelet.Ricker(30, step, 0.2)
	near(t, "likeness", likeness(wavelet.Statistical(noise(1, early), step, 0), early), 1, 0.003)

	// Under exp(−aπf), a Ricker wavelet peaks where 2/f − 2f/30² = aπ.
	late := wavelet.Attenuate(early, 80, 1)
	peak := wavelet.PeakFrequency(late)
	near(t, "loss", 2/peak-2*peak/900, math.Pi/80, 0.001)
	near(t, "Q", wavelet.Quality(noise(1, early), noise(2, late), step, 1), 80, 8)
	near(t, "likeness once recoloured", likeness(wavelet.Recolour(early, noise(1, early), noise(2, late)), late), 1, 0.003)
	near(t, "1/Q of a gain", 1/wavelet.Quality(noise(1, late), noise(2, early), step, 1), 0, 0)
}

// record models a trace from interfaces at their exact times.
func record(seed uint64, w model.Wavelet, noise float64) wavelet.Record {
	axis := model.Axis{Start: 1, Step: step, N: 350}
	e := earth.Random(seed, axis)
	trace := avo.Trace(axis, e.Times, e.AtAngles(model.PP, []float64{0}), wavelet.Resample(w, earth.Fine))
	avo.AddNoise(trace, noise*signal.RMS(trace), w.Samples, rand.New(rand.NewPCG(seed, 1)))
	return wavelet.Record{Trace: trace, Reflectivity: signal.Reflectivity(earth.Logs(e, axis).Ln[model.Zp]), Window: model.Span{From: 25, To: 325}}
}

func TestWellsImproveOnAWrongGuess(t *testing.T) {
	truth := wavelet.Rotate(wavelet.Ricker(30, step, 0), 0.7)
	guess := wavelet.Ormsby([4]float64{4, 10, 45, 80}, step, 0.16)
	near(t, "likeness of the guess", likeness(guess, truth), 0.7, 0.05)
	for seed := range uint64(4) {
		one := []wavelet.Record{record(seed, truth, 0.1)}
		w, _ := wavelet.FromWells(one, guess)
		near(t, "likeness from a clean well", likeness(w, truth), 1, 0.01)
		three := []wavelet.Record{record(seed, truth, 0.5), record(seed+10, truth, 0.5), record(seed+20, truth, 0.5)}
		w, _ = wavelet.FromWells(three, guess)
		near(t, "likeness from noisy wells", likeness(w, truth), 1, 0.02)
	}
}

func TestWellsDoNotFitTheWrongLog(t *testing.T) {
	guess, kept := wavelet.Ricker(30, step, 0.2), 0
	for seed := range uint64(10) {
		r := record(seed, guess, 0.1)
		r.Reflectivity = record(seed+100, guess, 0).Reflectivity
		if _, changed := wavelet.FromWells([]wavelet.Record{r}, guess); !changed {
			kept++
		}
	}
	if kept < 7 {
		t.Errorf("the guess was kept for only %d of 10 unrelated logs", kept)
	}
}

func TestAZeroPhaseWaveletHasNoPhaseOrDelay(t *testing.T) {
	for _, hz := range []float64{20, 22, 30, 32} {
		phase, delay := wavelet.Phase(wavelet.Ricker(hz, step, 0))
		near(t, "phase", phase, 0, 1e-9)
		near(t, "delay", delay, 0, 1e-9)
	}
}

func TestWhiteNoiseDoesNotWeakenAStatisticalWavelet(t *testing.T) {
	truth := wavelet.Ricker(30, step, 0.2)
	for _, ratio := range []float64{10, 5, 2} {
		traces, random := noise(1, truth), rand.New(rand.NewPCG(2, 3))
		for _, trace := range traces {
			deviation := signal.RMS(trace) / ratio
			for i := range trace {
				trace[i] += deviation * random.NormFloat64()
			}
		}
		near(t, "gain over the true one", wavelet.Gain(wavelet.Statistical(traces, step, 0))/wavelet.Gain(truth), 1, 0.06)
	}
}
