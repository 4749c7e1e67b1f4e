package signal

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

func sampled(axis model.Axis, f func(t float64) float64) []float64 {
	x := axis.Times()
	for i, t := range x {
		x[i] = f(t)
	}
	return x
}

func cosine(hz, phase float64) func(float64) float64 {
	return func(t float64) float64 { return math.Cos(2*math.Pi*hz*t + phase) }
}

func ricker(t float64) float64 {
	u := math.Pi * 25 * t
	return (1 - 2*u*u) * math.Exp(-u*u)
}

// same fails unless two series agree, but for skip samples at each end.
func same(t *testing.T, what string, got, want []float64, skip int, tolerance float64) {
	t.Helper()
	end := len(want) - skip
	if worst := floats.Distance(got[skip:end], want[skip:end], math.Inf(1)); !(worst <= tolerance) {
		t.Errorf("%s is off by %.3g", what, worst)
	}
}

var seconds = model.Axis{Step: 0.004, N: 1001}

func TestFFTMatchesItsDefinition(t *testing.T) {
	x := []float64{3, -1, 4, 1, -5, 9, 2}
	f := NewFFT(13)
	spectrum := f.Forward(nil, x)
	for k, hz := range f.Frequencies(1) {
		var want complex128
		for j, v := range x {
			want += cmplx.Rect(v, -2*math.Pi*hz*float64(j))
		}
		if cmplx.Abs(spectrum[k]-want) > 1e-12 {
			t.Errorf("coefficient %d is %v, want %v", k, spectrum[k], want)
		}
	}
	same(t, "the round trip", f.Inverse(nil, spectrum), x, 0, 1e-12)
}

func TestSpectrumOfWhiteNoiseIsItsDeviation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	noise := func(float64) float64 { return 7 + 3*random.NormFloat64() }
	_, amplitude := Spectrum(0.004, sampled(seconds, noise), sampled(model.Axis{N: 4000}, noise))
	if got := RMS(amplitude); math.Abs(got-3) > 0.1 {
		t.Errorf("level %v, want 3", got)
	}
}

func TestFiltersKeepPhaseAndTrend(t *testing.T) {
	line := sampled(seconds, func(t float64) float64 { return 8 + t })
	same(t, "a line", LowPass(line, seconds.Step, 6), line, 0, 1e-9)
	for hz, gain := range map[float64]float64{2: 0, 10: 0.5, 22: 1, 50: 0.5, 110: 0} {
		wave := sampled(seconds, cosine(hz, 1))
		got := BandPass(wave, seconds.Step, 10, 50)
		floats.Scale(gain, wave)
		same(t, "a wave", got, wave, 100, 0.005)
	}
}

func TestRotateAddsPhase(t *testing.T) {
	wave := sampled(seconds, cosine(30, 0))
	same(t, "the rotation", Rotate(wave, 1), sampled(seconds, cosine(30, 1)), 200, 0.005)
	same(t, "the envelope", Envelope(wave), slices.Repeat([]float64{1}, seconds.N), 200, 0.005)
}

func TestResampleKeepsTheBandAndDropsAliases(t *testing.T) {
	finer := model.Axis{Start: 0.1003, Step: 0.0013, N: 2000}
	same(t, "90 Hz", Resample(sampled(seconds, cosine(90, 1)), seconds, finer, Zero), sampled(finer, cosine(90, 1)), 0, 0.002)

	coarser := model.Axis{Start: 0.201, Step: 0.01, N: 300}
	mixed := sampled(seconds, func(t float64) float64 { return cosine(20, 1)(t) + cosine(80, 0)(t) })
	same(t, "20 Hz without 80", Resample(mixed, seconds, coarser, Zero), sampled(coarser, cosine(20, 1)), 0, 0.003)

	times := []float64{-1e9, math.NaN(), 1e9}
	short := model.Axis{Step: 1, N: 3}
	same(t, "held ends", Warp([]float64{5, 6, 7}, short, times, Hold), []float64{5, 0, 7}, 0, 1e-9)
	same(t, "zero ends", Warp([]float64{5, 6, 7}, short, times, Zero), []float64{0, 0, 0}, 0, 0)
}

func TestResamplerMatchesWarp(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64Range(-1, 1), 1, 40).Draw(t, "x")
		times := rapid.SliceOfN(rapid.Float64Range(-20, 60), 1, 20).Draw(t, "times")
		axis, edge := model.Axis{Step: 1, N: len(x)}, Edge(rapid.IntRange(0, 1).Draw(t, "edge"))
		in, out := model.NewTraces(1, len(x)), model.NewTraces(1, len(times))
		in.Set(0, x)
		NewResampler(axis, times, edge).Apply(out.Data, in.Data)
		if want := Warp(x, axis, times, edge); !floats.EqualApprox(out.Float64(0), want, 1e-5) {
			t.Fatalf("got %v, want %v", out.Data, want)
		}
	})
}

func TestAStepReflectsAtItsOwnTime(t *testing.T) {
	axis := model.Axis{Start: 0.9, Step: 0.004, N: 60}
	lnZ := sampled(axis, func(t float64) float64 { return math.Log(5500 + math.Copysign(500, t-1.002)) })
	want := sampled(axis, func(t float64) float64 { return 0.09116 * ricker(t-1.002) })
	for _, n := range []int{32, 33} {
		lags := model.Axis{Start: -0.002 * float64(n-1), Step: 0.004, N: n}
		w := model.Wavelet{Start: lags.Start, Step: lags.Step, Samples: sampled(lags, ricker)}
		same(t, "the synthetic", Synthetic(lnZ, w), want, 0, 1e-4)

		f := NewFFT(128)
		for _, c := range f.Response(w) {
			if math.Abs(imag(c)) > 1e-9 {
				t.Fatalf("a centred wavelet of %d samples has the response %v", n, c)
			}
		}
	}
}

func TestRunningMedianMatchesSorting(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		x := rapid.SliceOf(rapid.SampledFrom([]float64{1, 2, 3, 5, 8, math.NaN()})).Draw(t, "x")
		reach := rapid.IntRange(0, 6).Draw(t, "reach")
		for i, got := range RunningMedian(x, reach) {
			if want := Median(x[max(0, i-reach):min(len(x), i+reach+1)]); !floats.Same([]float64{got}, []float64{want}) {
				t.Fatalf("sample %d is %v, want %v", i, got, want)
			}
		}
	})
}
