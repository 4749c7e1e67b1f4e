package welltie

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/algos/signal"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

// sampled returns logs from top to base with the given P velocity.
func sampled(top, base, step float64, vp func(md float64) float64) model.Elastic {
	var logs model.Elastic
	for i := range int(math.Round((base-top)/step)) + 1 {
		md := top + float64(i)*step
		logs.MD, logs.Vp, logs.Rho = append(logs.MD, md), append(logs.Vp, vp(md)), append(logs.Rho, 2.3)
	}
	return logs
}

func conditioned(t *testing.T, raw model.Elastic) *Logs {
	t.Helper()
	logs, err := Condition(raw, Conditioning{Despike: 2})
	if err != nil {
		t.Fatal(err)
	}
	return logs
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

var (
	vertical = Vertical(model.Point{})
	onLand   = Overburden{Replacement: 2000}
)

func TestFaultsInTheSonicDoNotMoveTimes(t *testing.T) {
	raw := sampled(1000, 1300, 0.25, constant(3000))
	for i := 400; i < 440; i++ { // 10 m
		raw.Vp[i] = math.NaN()
	}
	raw.Vp[100], raw.Vp[200], raw.Vp[201] = 305, 6000, 1500
	logs := conditioned(t, raw)
	near(t, "time at the base", FromSonic(logs.Elastic, vertical, onLand).TimeAt(1300), 1.2, 1e-9)
	for _, want := range []string{"left out 1 samples of P velocity", "at 2 of 1201 samples", "from MD 1099.8", "S velocity is predicted"} {
		if notes := strings.Join(logs.Notes, "\n"); !strings.Contains(notes, want) {
			t.Errorf("no %q in:\n%s", want, notes)
		}
	}
	if raw.Vp[200] != 6000 {
		t.Error("the raw log was changed")
	}
}

func TestPredictedDensityJoinsWithoutAStep(t *testing.T) {
	raw := sampled(1000, 2000, 0.5, constant(3000))
	for i := range raw.Rho {
		if raw.Rho[i] = 2.6; raw.MD[i] < 1700 {
			raw.Rho[i] = math.NaN()
		}
	}
	logs := conditioned(t, raw)
	near(t, "density far from the tool", logs.Rho[0], 0.31*math.Pow(3000, 0.25), 1e-6)
	near(t, "density at the join", logs.Rho[1399], 2.6, 0.01)

	td := FromSonic(logs.Elastic, vertical, onLand)
	above := logs.InTime(td, model.Axis{Start: 1, Step: 0.004, N: 100})
	below := logs.InTime(td, model.Axis{Start: 1.5, Step: 0.004, N: 100})
	if above.Predicted != [3]bool{false, true, true} || below.Predicted != [3]bool{false, true, false} {
		t.Errorf("predicted %v above and %v below", above.Predicted, below.Predicted)
	}
}

func TestAStepComesBackAtItsTimeWhateverTheDepthSampling(t *testing.T) {
	// 5000 over 6000, at 1201 ms: halfway between two samples.
	vp := func(md float64) float64 { return 2000 + 400*min(1, max(0, math.Copysign(1, md-1201))) }
	even := sampled(1000.05, 1400.05, 0.1, vp)
	uneven := model.Elastic{}
	for i, md := range even.MD {
		if i%7 < 2 || math.Abs(md-1201) < 1 {
			uneven.MD, uneven.Vp = append(uneven.MD, md), append(uneven.Vp, even.Vp[i])
		}
	}
	for _, raw := range []model.Elastic{even, uneven} {
		raw.Rho = slices.Repeat([]float64{2.5}, len(raw.MD))
		logs := conditioned(t, raw)
		ln := logs.InTime(FromSonic(logs.Elastic, vertical, onLand), model.Axis{Start: 1.1, Step: 0.002, N: 200}).Ln[model.Zp]
		near(t, "mean of the two sides", (ln[50]+ln[51])/2, math.Log(5000*6000)/2, 5e-4) // 0.01 ms, a tenth of a log sample
		near(t, "reflectivity", (ln[199]-ln[0])/2, 0.0912, 1e-4)
	}
}

func TestThinBedsDoNotAlias(t *testing.T) {
	// Read every 4 ms, 220 Hz would pass for 30 Hz.
	times := model.Axis{Step: 1e-4, N: 10000}.Times()
	values := make([]float64, len(times))
	for i, time := range times {
		values[i] = math.Sin(2*math.Pi*220*time) + math.Sin(2*math.Pi*20*time)
	}
	axis := model.Axis{Start: 0.1, Step: 0.004, N: 200}
	for i, v := range ToAxis(times, values, axis) {
		near(t, "a sample", v, math.Sin(2*math.Pi*20*axis.At(i)), 0.003)
	}
}

func TestOverburden(t *testing.T) {
	logs := sampled(350.7, 500, 0.5, constant(2000))
	sea := FromSonic(logs, vertical, Overburden{KB: 30.2, WaterDepth: 137.5, Replacement: 1600})
	near(t, "first sample at sea", sea.TimeAt(350.7), 2*137.5/1480+2*183.0/1600, 1e-9)
	near(t, "sea bed", sea.MDAt(2*137.5/1480), 167.7, 1e-9)
	hill := FromSonic(logs, vertical, Overburden{KB: 400.7, Replacement: 2500})
	near(t, "first sample above the datum", hill.TimeAt(350.7), -0.04, 1e-9)
}

func TestMinimumCurvatureFollowsACircle(t *testing.T) {
	const radius = 1000
	path, err := MinimumCurvature([]model.Station{
		{MD: 500},
		{MD: 500 + radius*math.Pi/2, Inclination: math.Pi / 2, Azimuth: math.Pi / 2},
	}, model.Point{X: 10, Y: 20})
	if err != nil {
		t.Fatal(err)
	}
	for _, turn := range []float64{0.3, 1, math.Pi / 2} {
		p := path.At(500 + radius*turn)
		near(t, "TVD", p.TVD, 500+radius*math.Sin(turn), 0.05)
		near(t, "easting", p.X, 10+radius*(1-math.Cos(turn)), 0.05)
		near(t, "northing", p.Y, 20, 1e-6)
	}
	td := FromSonic(sampled(500, 1500, 1, constant(2500)), path, onLand)
	near(t, "time along the curve", td.TimeAt(1500), 0.5+2*radius*math.Sin(1)/2500, 1e-4)

	if _, err := Through([]model.PathPoint{{MD: 100, TVD: 100}, {MD: 200, TVD: 428}}); err == nil {
		t.Error("accepted a hole that is deeper than it is long")
	}
}

func TestCheckshotsCorrectTheDrift(t *testing.T) {
	const kb = 25
	truth := func(md float64) float64 { return 0.9 + 2*(md-1000)/2900 }
	logs := sampled(1000, 2000, 0.5, constant(3000))
	shots := []model.Checkshot{{MD: kb}, {MD: 1300, Time: 5}}
	for _, md := range []float64{1900, 1100, 1500} {
		shots = append(shots, model.Checkshot{MD: math.NaN(), TVDSS: md - kb, Time: truth(md)})
	}
	c, err := FromCheckshots(logs, vertical, kb, shots)
	if err != nil {
		t.Fatal(err)
	}
	for _, md := range []float64{1100, 1300, 1777, 1900} {
		near(t, "time", c.TimeAt(md), truth(md), 1e-9)
	}
	near(t, "time below the last shot", c.TimeAt(2000), truth(1900)+200.0/3000, 1e-9)
	near(t, "drift", c.Drift[2].Time, 1600.0/2900-1600.0/3000, 1e-9)
	if len(c.Notes) != 1 || !strings.Contains(c.Notes[0], "MD 1300") {
		t.Errorf("notes %q do not name the bad shot", c.Notes)
	}

	for i := range shots {
		shots[i].Time /= 2
	}
	if _, err := FromCheckshots(logs, vertical, kb, shots); err == nil || !strings.Contains(err.Error(), "one-way") {
		t.Errorf("one-way times gave %v", err)
	}

	c, _ = FromCheckshots(logs, vertical, kb, []model.Checkshot{{MD: 850, Time: 0.8}})
	near(t, "time under a shot above the log", c.TimeAt(1000), 0.9, 1e-9)
}

func TestAnyLogGivesWholeCurvesOrAnError(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 60).Draw(t, "samples")
		curve := func(name string, most float64) []float64 {
			return rapid.SliceOfN(rapid.OneOf(rapid.Float64Range(most/4, most), rapid.Just(math.NaN()), rapid.Just(-999.25)), n, n).Draw(t, name)
		}
		raw := model.Elastic{MD: model.Axis{Start: 900, Step: 0.7, N: n}.Times(), Vp: curve("vp", 9000), Vs: curve("vs", 5000), Rho: curve("rho", 4)}
		length := rapid.SampledFrom([]float64{0, 3})
		logs, err := Condition(raw, Conditioning{length.Draw(t, "despike"), length.Draw(t, "block"), length.Draw(t, "backus")})
		if err != nil {
			return
		}
		td := FromSonic(logs.Elastic, vertical, onLand)
		if !slices.IsSorted(td.Time) {
			t.Fatalf("times %v", td.Time)
		}
		for _, ln := range logs.InTime(td, model.Axis{Start: 0.88, Step: 0.002, N: 50}).Ln {
			if rms := signal.RMS(ln); !(rms < 12) {
				t.Fatalf("logs in time: %v", ln)
			}
		}
	})
}
