package welltie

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

var testAxis = model.Axis{Start: 0.8, Step: 0.004, N: 500}

// A mistie is how a test's seismic differs from its well.
type mistie struct {
	shift func(wellTime float64) float64
	phase float64
	noise float64 // as a share of the signal, in its band
}

func constant(shift float64) func(float64) float64 { return func(float64) float64 { return shift } }

// pair models the seismic from interfaces at their exact, shifted times.
func (m mistie) pair(seed uint64) Pair {
	e := earth.Random(seed, testAxis)
	times := make([]float64, len(e.Times))
	for i, t := range e.Times {
		times[i] = t + m.shift(t)
	}
	fine := wavelet.Rotate(earth.Ricker(25, earth.Fine), m.phase)
	trace := avo.Trace(testAxis, times, e.AtAngles(model.PP, []float64{0}), fine)
	avo.AddNoise(trace, m.noise*signal.RMS(trace), ricker().Samples, rand.New(rand.NewPCG(seed, 1)))
	return Pair{
		Axis: testAxis, Trace: trace, Window: testAxis.Between(1, 2.6),
		Logged: testAxis, Reflectivity: signal.Reflectivity(earth.Logs(e, testAxis).Ln[model.Zp]),
		ShiftError: 0.02, MaxStretch: 0.05,
	}
}

func ricker() model.Wavelet { return wavelet.Ricker(25, testAxis.Step, 0) }

// timingError returns the RMS error of a stretch over the window.
func (m mistie) timingError(s Stretch) float64 {
	var errors []float64
	for t := 1.0; t < 2.6; t += 0.02 {
		errors = append(errors, s.move(t)[0]-t-m.shift(t))
	}
	return signal.RMS(errors)
}

func TestTieRecoversShiftDriftAndPhase(t *testing.T) {
	drift := func(t float64) float64 { return -0.005 + 0.02*(t-1) + 0.004*math.Sin(4*t) }
	for _, c := range []struct {
		name string
		mistie
		timing, degrees float64 // the most error
		reversed        bool
	}{
		{"nothing wrong", mistie{constant(0), 0, 0}, 0.0001, 0, false},
		{"between samples", mistie{constant(0.013), 0, 0.3}, 0.0006, 0, false},
		{"several cycles", mistie{constant(-0.085), 0, 0.3}, 0.0006, 0, false},
		{"drift", mistie{drift, 0, 0.3}, 0.0015, 0, false},
		{"phase", mistie{constant(0.01), 60 * degree, 0.2}, 0.001, 10, false},
		{"phase and drift", mistie{drift, -90 * degree, 0.2}, 0.002, 15, false},
		{"reversed", mistie{constant(0.01), math.Pi, 0.3}, 0.0006, 0, true},
	} {
		for seed := range uint64(4) {
			r := Tie([]Pair{c.pair(seed)}, ricker(), true)
			timing, degrees := c.timingError(r.Stretches[0]), math.Abs(r.Phase-c.phase)/degree
			if timing > c.timing || degrees > c.degrees || r.Reversed != c.reversed {
				t.Errorf("%s, seed %d: off by %.2f ms and %.0f°, reversed %v, %d anchors",
					c.name, seed, 1000*timing, degrees, r.Reversed, len(r.Stretches[0]))
			}
		}
	}
}

func TestTieSeldomTakesLibertiesWithNoise(t *testing.T) {
	liberties := 0
	for seed := range uint64(20) {
		r := Tie([]Pair{mistie{constant(0.008), 0, 0.8}.pair(seed)}, ricker(), true)
		if r.Phase != 0 || len(r.Stretches[0]) > 1 {
			liberties++
		}
	}
	if liberties > 3 {
		t.Errorf("%d of 20 bulk shifts were tied with a phase or anchors", liberties)
	}
}

func TestTieKeepsItsBounds(t *testing.T) {
	p := mistie{func(t float64) float64 { return 0.09 * (t - 1.8) }, 0, 0.1}.pair(1)
	if change := Tie([]Pair{p}, ricker(), true).Stretches[0].VelocityChange(); change > 0.05 {
		t.Errorf("a velocity changed by %.3f", change)
	}
	p = mistie{constant(0.01), math.Pi, 0.1}.pair(1)
	p.ShiftError = 0
	if r := Tie([]Pair{p}, ricker(), false); r.Phase != 0 || r.Stretches[0].ShiftAt(2) != 0 {
		t.Errorf("a held tie moved: %+v", r)
	}
	p.ShiftError = 0.02
	if r := Tie([]Pair{p}, ricker(), false); r.Phase != 0 || !r.Reversed {
		t.Errorf("reversed data under a held phase: %+v", r)
	}
}

func TestWellsShareAPhaseAndKeepTheirShifts(t *testing.T) {
	a, b := mistie{constant(0.012), 45 * degree, 0.3}, mistie{constant(-0.02), 45 * degree, 0.3}
	r := Tie([]Pair{a.pair(1), b.pair(2)}, ricker(), true)
	if math.Abs(r.Phase-a.phase) > 10*degree || a.timingError(r.Stretches[0]) > 0.001 || b.timingError(r.Stretches[1]) > 0.001 {
		t.Errorf("got %+v", r)
	}
}

func TestResidualDelaysAStackOnlyWhenItIsLate(t *testing.T) {
	for _, late := range []float64{0, 0.007} {
		var pairs []Pair
		for seed := range uint64(2) {
			p := mistie{constant(late), 0, 0.4}.pair(seed)
			p.ShiftError, p.MaxStretch = 0, 0
			pairs = append(pairs, p)
		}
		if r, delay := Residual(pairs, ricker(), true); r.Phase != 0 || math.Abs(delay-late) > late/10 {
			t.Errorf("%g s late: delay %g, phase %g", late, delay, r.Phase)
		}
	}
}

func TestUpsideDownLogScoresClearlyLower(t *testing.T) {
	for seed := range uint64(5) {
		p := mistie{constant(0.01), 0, 0.7}.pair(seed)
		right, wrong := Tie([]Pair{p}, ricker(), true), Tie([]Pair{p.UpsideDown()}, ricker(), true)
		if wrong.Evidence > right.Evidence/4 {
			t.Errorf("seed %d: evidence %.1f upside down, against %.1f", seed, wrong.Evidence, right.Evidence)
		}
	}
}

func TestTieSurvivesEmptyInputs(t *testing.T) {
	for name, spoil := range map[string]func(*Pair){
		"dead trace":    func(p *Pair) { clear(p.Trace) },
		"uniform log":   func(p *Pair) { clear(p.Reflectivity) },
		"no window":     func(p *Pair) { p.Window = model.Span{} },
		"log elsewhere": func(p *Pair) { p.Logged.Start = 9 },
	} {
		p := mistie{constant(0.01), 0, 0}.pair(1)
		spoil(&p)
		if r := Tie([]Pair{p}, ricker(), true); r.Phase != 0 || r.Stretches[0].ShiftAt(2) != 0 || r.Evidence != 0 {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestScaleAndPredictability(t *testing.T) {
	synthetic, trace := []float64{1, -1, 1, -1}, []float64{4, -2, 2, -4}
	if got := Scale(trace, synthetic); got != 3 {
		t.Errorf("scale %v, want 3", got)
	}
	if got := Predictability(trace, []float64{3, -3, 3, -3}); math.Abs(got-0.9) > 1e-12 {
		t.Errorf("predictability %v, want 0.9", got)
	}
	if got := Scale([]float64{2, 2, -2, -2}, synthetic); got != 1 {
		t.Errorf("scale %v with no correlation, want half the ratio of amplitudes", got)
	}
}

func BenchmarkTie(b *testing.B) {
	p := mistie{constant(0.01), 0, 0.5}.pair(1)
	for b.Loop() {
		Tie([]Pair{p}, ricker(), true)
	}
}
