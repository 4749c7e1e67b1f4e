package background

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

func gardner(v float64) float64 { return math.Log(v * rock.GeneralGardner().Rho(v)) }

// rmsOf integrates an interval velocity finely.
func rmsOf(velocity func(t float64) float64, t float64) float64 {
	const steps = 2000
	var sum float64
	for i := range steps {
		sum += math.Pow(velocity((float64(i)+0.5)*t/steps), 2)
	}
	return math.Sqrt(sum / steps)
}

func TestDixGivesTwoLayersBack(t *testing.T) {
	got := Dix(model.VelocityFunction{Times: []float64{1, 2, 3}, Velocities: []float64{2000, 2549.51, 2000}})
	if got[0] != 2000 || math.Abs(got[1]-3000) > 0.1 || !math.IsNaN(got[2]) {
		t.Errorf("got %v", got)
	}
}

func TestNoisyPicksGiveABetterBackgroundThanDix(t *testing.T) {
	for name, velocity := range map[string]func(float64) float64{
		"compaction": func(t float64) float64 { return 1700 + 2500*(1-math.Exp(-t/2)) },
		"undulating": func(t float64) float64 { return 1900 + 800*t + 200*math.Sin(2*math.Pi*t/0.9) },
		"a fast bed": func(t float64) float64 { return 1800 + 600*t + 900*math.Exp(-math.Pow((t-1.5)/0.2, 4)) },
	} {
		var fitted, byDix []float64
		for seed := range uint64(10) {
			random := rand.New(rand.NewPCG(seed, 3))
			var f model.VelocityFunction
			for time := 0.12; time < 3.01; time += 0.12 {
				f.Times, f.Velocities = append(f.Times, time), append(f.Velocities, rmsOf(velocity, time)*(1+0.003*random.NormFloat64()))
			}
			fit, warnings, err := FitPicks(f)
			if err != nil || warnings != nil {
				t.Fatal(err, warnings)
			}
			var ours, theirs []float64
			for j, v := range Dix(f) {
				middle := f.Times[j] - 0.06
				ours, theirs = append(ours, gardner(fit.at(middle))-gardner(velocity(middle))), append(theirs, gardner(v)-gardner(velocity(middle)))
			}
			fitted, byDix = append(fitted, signal.RMS(ours)), append(byDix, signal.RMS(theirs))
			if fitted[seed] >= byDix[seed] {
				t.Errorf("%s, seed %d: impedance is off by %.1f%%, and by %.1f%% with Dix", name, seed, 100*fitted[seed], 100*byDix[seed])
			}
		}
		if signal.RMS(fitted) > 0.035 {
			t.Errorf("%s: off by more than 3.5%%", name)
		}
		t.Logf("%s: impedance is off by %.1f%% (at worst %.1f%%), and by %.1f%% with Dix", name, 100*signal.RMS(fitted), 100*slices.Max(fitted), 100*signal.RMS(byDix))
	}
}

func TestAFitHonoursItsPicksAndSpreadsAtAStep(t *testing.T) {
	velocity := func(t float64) float64 { return 2500 + math.Copysign(500, t-1) }
	var f model.VelocityFunction
	for time := 0.2; time < 2.01; time += 0.2 {
		f.Times, f.Velocities = append(f.Times, time), append(f.Velocities, rmsOf(velocity, time))
	}
	fit, _, _ := FitPicks(f)
	var misfits []float64
	for j, time := range f.Times {
		misfits = append(misfits, signal.Interp(fit.Axis.Times(), fit.RMS, time)/f.Velocities[j]-1)
	}
	if signal.RMS(misfits) > 0.01 { // a continuous curve cannot follow the step itself
		t.Errorf("the RMS velocity misses the picks by %.3f", misfits)
	}
	spread := func(time float64) float64 { return fit.High[fit.Axis.Nearest(time)] - fit.Low[fit.Axis.Nearest(time)] }
	if !(spread(1.1) > 3*spread(0.3)) {
		t.Errorf("the spread is %.0f m/s at the step, and %.0f far above it", spread(1.1), spread(0.3))
	}
	if again, _, _ := FitPicks(f); !slices.Equal(again.Interval, fit.Interval) {
		t.Error("a second fit differs")
	}
}

func TestAnImpossiblePickIsNamedAndLeftOut(t *testing.T) {
	for _, wrong := range []float64{1700, 2900} {
		f := model.VelocityFunction{Times: []float64{0.5, 1, 1.2, 1.4, 2}, Velocities: []float64{2000, 2200, wrong, 2360, 2600}}
		fit, warnings, err := FitPicks(f)
		if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "imaginary interval velocity; the one at 1200 ms was left out") || len(fit.Picks.Times) != 4 {
			t.Errorf("with %g m/s: %q, %v", wrong, warnings, err)
		}
	}
	if _, _, err := FitPicks(model.VelocityFunction{Times: []float64{1}, Velocities: []float64{2.5}}); err == nil || !strings.Contains(err.Error(), "2.5 m/s at 1000 ms") {
		t.Errorf("km/s: %v", err)
	}
}

func TestAnyPicksGivePositiveVelocities(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		var f model.VelocityFunction
		time := 0.0
		for range rapid.IntRange(1, 8).Draw(t, "picks") {
			time += rapid.Float64Range(0.002, 0.8).Draw(t, "gap")
			f.Times, f.Velocities = append(f.Times, time), append(f.Velocities, rapid.Float64Range(1400, 4000).Draw(t, "velocity"))
		}
		fit, _, err := FitPicks(f)
		if err != nil || !(slices.Min(fit.Interval) > 990 && slices.Max(fit.Interval) < 2*fastest) {
			t.Fatalf("%v: %v", fit.Interval, err)
		}
		if len(fit.Picks.Times) == 1 && math.Abs(fit.Interval[0]/fit.Picks.Velocities[0]-1) > 0.01 {
			t.Fatalf("one pick of %v gives %v", fit.Picks.Velocities, fit.Interval)
		}
	})
}

func TestEveryKindOfVolumeGivesTheSameProfile(t *testing.T) {
	// With v = 1800 + 0.6 z, the velocity grows exponentially in two-way time.
	velocity := func(t float64) float64 { return 1800 * math.Exp(0.3*t) }
	for _, v := range []VelocityVolume{{}, {RMS: true}, {Depth: true}, {Depth: true, RMS: true}} {
		v.Axis = model.Axis{Step: 0.02, N: 126}
		if v.Depth {
			v.Axis = model.Axis{Start: 20, Step: 20, N: 170}
		}
		var trace []float32
		for _, time := range v.Axis.Times() {
			if v.Depth {
				time = math.Log(1+0.6*time/1800) / 0.3
			}
			sample := velocity(time)
			if v.RMS {
				sample = rmsOf(velocity, time)
			}
			trace = append(trace, float32(sample))
		}
		p, warning := v.Profile(model.Place{}, append(trace, 0, 0))
		for time := 0.1; time < 2.4; time += 0.1 {
			if math.Abs(p.at(time)/velocity(time)-1) > 0.001 || warning != "" {
				t.Fatalf("%+v at %.1f s: %.0f, want %.0f; %s", v, time, p.at(time), velocity(time), warning)
			}
		}
	}
	v := VelocityVolume{Axis: model.Axis{Start: 1, Step: 0.1, N: 4}, RMS: true}
	if p, warning := v.Profile(model.Place{}, []float32{2000, 2000, 1500, 2000}); !strings.Contains(warning, "1500 m/s at 1200 ms") || math.Abs(p.at(1.2)-2000) > 1e-6 {
		t.Errorf("got %.0f m/s and %q", p.at(1.2), warning)
	}
}

func uniform(place model.Place, velocity float64) Profile {
	return Profile{Place: place, Axis: model.Axis{Step: profileStep, N: 1}, Interval: []float64{velocity}}
}

func TestAFieldIsLinearAlongALine(t *testing.T) {
	s := rectangle(1, 101)
	at := func(i int) model.Place { return model.Place{Bin: s.Bins[i], HasBin: true} }
	f, err := NewField(s, []Profile{uniform(at(90), 3000), uniform(at(10), 2000), uniform(at(20), 2300)})
	if err != nil {
		t.Fatal(err)
	}
	m := f.Model(window, func(v float64) float64 { return v }, 3)
	for i, want := range map[int]float64{0: 2000, 10: 2000, 14: 2120, 55: 2650, 100: 3000} {
		if got := zpAt(m, s, i)[40]; math.Abs(got-want) > 0.01 || math.Abs(f.At(i, 1)-want) > 0.01 {
			t.Errorf("bin %d: %.1f and %.1f, want %g", i, got, f.At(i, 1), want)
		}
	}
}

func TestACoarseFieldIsMatchedByCoordinates(t *testing.T) {
	s := rectangle(40, 50)
	velocity := func(p model.Point) float64 { return 2500 + 0.3*(p.X-435000) + 0.2*(p.Y-6478000) }
	var profiles []Profile
	for x := -800.0; x < 1300; x += 100 {
		for y := -200.0; y < 1800; y += 100 {
			p := model.Point{X: 435000 + x, Y: 6478000 + y}
			// Line numbers of another survey must not be taken for this one's.
			place := model.Place{Point: p, HasPoint: true, Bin: model.Bin{Inline: 9000, Crossline: int32(len(profiles))}, HasBin: true}
			profiles = append(profiles, uniform(place, velocity(p)))
		}
	}
	f, err := NewField(s, profiles)
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range s.Points {
		if got := f.At(i, 1); math.Abs(got-velocity(p)) > 8 { // profiles differ by 20 to 30 m/s
			t.Fatalf("bin %d: %.0f, want %.0f", i, got, velocity(p))
		}
	}
}

// Wang and Morozov, figure 3: at depth the logs are stiffer than the picks say.
func TestCalibrationCarriesAWellsBiasElsewhere(t *testing.T) {
	s := rectangle(1, 2)
	logged := func(v float64) float64 { return gardner(v) - 0.03 + 0.5*max(0, gardner(v)-9) }
	profile := func(i int, gradient float64) Profile {
		p := Profile{Place: model.Place{Bin: s.Bins[i], HasBin: true}, Axis: profileAxis(3)}
		for _, time := range p.Axis.Times() {
			p.Interval = append(p.Interval, 1800+gradient*time)
		}
		return p
	}
	f, _ := NewField(s, []Profile{profile(0, 1000), profile(1, 1200)})
	well := wellOf("A", model.Axis{Start: 0.3, Step: window.Step, N: 650}, func(t float64) float64 { return logged(1800+1000*t) + 0.1*math.Sin(90*t) }, 0)
	curve := Calibrate(f.Crossplot([]Well{well}, gardner, 3), window.Step)
	for j, got := range zpAt(f.Model(window, func(v float64) float64 { return curve.Apply(gardner(v)) }, 3), s, 1) {
		if want := logged(1800 + 1200*window.At(j)); math.Abs(got-want) > 0.015 { // the bias is 0.03 to 0.1
			t.Fatalf("sample %d: %.3f, want %.3f", j, got, want)
		}
	}
}

func TestACalibrationAlwaysRises(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		pair := rapid.Custom(func(t *rapid.T) Pair {
			return Pair{rapid.Float64Range(8, 9).Draw(t, "velocity"), rapid.Float64Range(8, 9).Draw(t, "log")}
		})
		curve := Calibrate(rapid.SliceOfN(pair, 0, 30).Draw(t, "pairs"), 0.2)
		for x := 7.9; x < 9.1; x += 0.01 {
			if rise := curve.Apply(x+0.01) - curve.Apply(x); !(rise > 0 && rise < 0.0301) {
				t.Fatalf("%v rises by %g after %g", curve, rise, x)
			}
		}
	})
}
