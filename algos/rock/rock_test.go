package rock

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

func near(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.8g, want %.8g within %g", what, got, want, tolerance)
	}
}

func curve(n int, at func(i float64) float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = at(float64(i))
	}
	return x
}

func TestFitsRecoverTheirLawsAcrossGaps(t *testing.T) {
	vp := curve(50, func(i float64) float64 { return 2500 + 30*i })
	rho := curve(50, func(i float64) float64 { return 0.25 * math.Pow(2500+30*i, 0.28) })
	vs := curve(50, func(i float64) float64 { return (2500 + 30*i - 1100) / 1.25 })
	rho[3], vs[9], vp[20] = math.NaN(), math.NaN(), math.NaN()
	gardner, _ := FitGardner(vp, rho)
	near(t, "A", gardner.A, 0.25, 1e-9)
	near(t, "B", gardner.B, 0.28, 1e-9)
	near(t, "Vp from Zp", gardner.Vp(vp[0]*rho[0]), 2500, 1e-6)
	mudrock, _ := FitMudrock(vp, vs)
	near(t, "intercept", mudrock.Intercept, 1100, 1e-6)
	near(t, "slope", mudrock.Slope, 1.25, 1e-9)

	if law, ok := FitGardner(slices.Repeat([]float64{3000}, 50), rho); ok || law != GeneralGardner() {
		t.Errorf("a constant Vp gave %v, %v", law, ok)
	}
	if line, ok := FitMudrock(vp, nil); ok || line != GeneralMudrock() {
		t.Errorf("no Vs gave %v, %v", line, ok)
	}
}

func TestGeneralTrendsFollowGardnerAndMudrock(t *testing.T) {
	rho, vs := 0.31*math.Pow(3000, 0.25), (3000-1360)/1.16
	lnZp := math.Log(3000 * rho)
	trends := GeneralTrends(lnZp)
	near(t, "density slope", trends.Rho.Slope, 0.2, 1e-9)
	near(t, "density", math.Exp(trends.Rho.At(lnZp)), rho, 1e-9)
	near(t, "Zs", math.Exp(trends.Zs.At(lnZp))/(vs*rho), 1, 0.01)
	if err := GeneralLayer(1500).Check(); err != nil {
		t.Errorf("the softest sediment is no rock: %v", err)
	}
}

func TestQuantities(t *testing.T) {
	want := map[string]float64{
		"zp": 6000, "zs": 3000, "rho": 2, "vp": 3000, "vs": 1500, "vpvs": 2,
		"poisson": 1.0 / 3, "lambda-rho": 18, "mu-rho": 9,
	}
	for name, value := range want {
		q, ok := QuantityNamed(name)
		if !ok {
			t.Fatal("no quantity ", name)
		}
		near(t, name, q.At(Layer{3000, 1500, 2}.Ln())/value, 1, 1e-5)
	}
	poisson, _ := QuantityNamed("poisson")
	near(t, "Poisson's ratio at Vp = Vs", poisson.At([3]float64{8, 8, 1}), -1, 1e-5)
}

func TestBackusKeepsAConstantAndDoesNotShiftARamp(t *testing.T) {
	logs := model.Elastic{
		MD:  curve(40, func(i float64) float64 { return 1000 + i/2 }),
		Vp:  curve(40, func(float64) float64 { return 3000 }),
		Vs:  curve(40, func(i float64) float64 { return 1 / math.Sqrt(4e-7+1e-9*i) }), // compliance is a ramp
		Rho: nil,
	}
	for _, samples := range []float64{6, 7} {
		smooth := Backus(logs, samples/2)
		for i := range logs.MD {
			near(t, "constant", smooth.Vp[i], 3000, 1e-6)
			near(t, "ramp", smooth.Vs[i], logs.Vs[i], 1e-6)
		}
	}
}

func TestBackusOfThinBedsIsSlowerThanTheirTimeAverage(t *testing.T) {
	alternate := func(a, b float64) []float64 { return slices.Repeat([]float64{a, b}, 50) }
	logs := model.Elastic{MD: curve(100, func(i float64) float64 { return i }), Vp: alternate(2000, 4000), Rho: alternate(2, 2.5)}
	logs.Vp[80] = math.NaN()
	smooth := Backus(logs, 10)
	near(t, "Vp", smooth.Vp[40], math.Sqrt(2/(1/(2*4e6)+1/(2.5*16e6))/2.25), 1e-6)
	if !math.IsNaN(smooth.Vp[80]) || math.IsNaN(smooth.Vp[79]+smooth.Vp[81]) || smooth.Vs != nil {
		t.Errorf("around the gap Vp is %v, and Vs is %v", smooth.Vp[79:82], smooth.Vs)
	}
}

func TestBlockTakesMedians(t *testing.T) {
	logs := model.Elastic{MD: []float64{0, 1, 2, 3, 4, 5}, Vp: []float64{2000, 9000, 2100, 3000, math.NaN(), 3200}}
	got := Block(logs, 3).Vp
	if !slices.Equal(got[:4], []float64{2100, 2100, 2100, 3100}) || !math.IsNaN(got[4]) {
		t.Errorf("blocked to %v", got)
	}
}

func TestSubstitutionMatchesGassmannAndGoesBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		porosity, dry := rapid.Float64Range(0.05, 0.35).Draw(t, "porosity"), rapid.Float64Range(2, 18).Draw(t, "dry modulus")
		saturated := func(fluid Material) Layer {
			bulk := dry + math.Pow(1-dry/36.6, 2)/(porosity/fluid.Bulk+(1-porosity)/36.6-dry/(36.6*36.6))
			rho := 2.65*(1-porosity) + fluid.Rho*porosity
			return Layer{1000 * math.Sqrt((bulk+4.0/3*dry)/rho), 1000 * math.Sqrt(dry/rho), rho}
		}
		gas := Mix(Brine(), Gas(), rapid.Float64Range(0, 1).Draw(t, "saturation"))
		there, err := Substitution{Quartz(), Brine(), gas, porosity}.Layer(saturated(Brine()))
		if err != nil {
			t.Fatal(err)
		}
		near(t, "Vp with gas", there.Vp, saturated(gas).Vp, 1e-6)
		near(t, "Vs with gas", there.Vs, saturated(gas).Vs, 1e-6)
		back, _ := Substitution{Mineral: Quartz(), From: gas, To: Brine()}.Layer(there)
		near(t, "Vp back in brine", back.Vp, saturated(Brine()).Vp, 1e-6)
	})
}

func TestSubstitutionOnLogsLeavesWhatFitsNoFrame(t *testing.T) {
	logs := model.Elastic{
		MD: []float64{1, 2, 3}, Vp: []float64{3000, 3000, 1600}, Vs: []float64{1500, 1500, 900}, Rho: []float64{2.25, 2.25, 2.25},
	}
	toGas := Substitution{Mineral: Quartz(), From: Brine(), To: Gas()}
	got, skipped, err := toGas.Logs(logs, 2, 3)
	if err != nil || skipped != 1 || got.Vp[0] != 3000 || got.Vp[1] > 2800 || got.Vp[2] != 1600 {
		t.Errorf("Vp %v, %d skipped, %v", got.Vp, skipped, err)
	}
	if _, _, err := toGas.Logs(logs, 3, 9); err == nil {
		t.Error("an interval with nothing to substitute gave no error")
	}
}
