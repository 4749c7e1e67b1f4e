package avo

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/model"
)

// larsenPicks models offsets 0 to 4000 m by 100 at a depth of 2000 m, where the
// far PS rays are past critical.
func larsenPicks(modes ...model.Mode) []Pick {
	return Study{Interface: hard, Spread: floats.Span(make([]float64, 41), 0, 4000), Depth: 2000}.Picks(modes...)
}

var allButUpperVp = Unknowns()[1:]

func TestGLIRecoversLarsensModelFromEveryStartTenPercentOff(t *testing.T) {
	picks := larsenPicks(model.PP, model.PS)
	for _, truncate := range []float64{0, 1e-4} {
		for corner := range 16 {
			start := hard
			for k, u := range allButUpperVp {
				start = start.With(u, hard.Value(u)*(0.9+0.2*float64(corner>>k&1)))
			}
			fit, err := GLI{Free: allButUpperVp, Bound: 1.5, Truncate: truncate}.Fit(start, picks)
			if err != nil || !fit.Converged {
				t.Fatalf("from %v: %+v, %v", start, fit, err)
			}
			for _, u := range Unknowns() {
				near(t, string(u), fit.Interface.Value(u)/hard.Value(u), 1, 1e-5)
			}
		}
	}
}

func TestGLIStopsAtItsBoundsAndSaysSo(t *testing.T) {
	fit, err := GLI{Free: []Unknown{LowerVp, LowerVs}, Bound: 1.05}.Fit(hard.With(LowerVs, 1700), larsenPicks(model.PP, model.PS))
	if err != nil || !slices.Contains(fit.AtBound, LowerVs) {
		t.Fatalf("%+v, %v", fit, err)
	}
	near(t, "lower Vs", fit.Interface.Lower.Vs, 1700*1.05, 1e-6)
}

func TestGLINeedsOneVelocityHeld(t *testing.T) {
	picks := larsenPicks(model.PP, model.PS)
	if _, err := (GLI{Free: Unknowns(), Bound: 2}).Fit(hard, picks); err == nil || !strings.Contains(err.Error(), "hold one") {
		t.Errorf("with all five free: %v", err)
	}
	faster := Interface{layer(3300, 1650, 2.294), layer(4400, 2200, 2.465)}
	near(t, "misfit with every velocity 10% up", squaredMisfit(faster, picks), 0, 1e-20)
}

func TestGLISaysThatNormalIncidenceCannotFixVs(t *testing.T) {
	vertical := larsenPicks(model.PP)[0]
	fit, err := GLI{Free: []Unknown{LowerVp, LowerVs}, Bound: 2}.Fit(hard, []Pick{vertical, vertical})
	if err != nil || math.IsInf(fit.Spread[0], 1) || !math.IsInf(fit.Spread[1], 1) {
		t.Errorf("spread %v, %v", fit.Spread, err)
	}
}

func TestGLISharesAContrastThatItCannotSplitByGardnersLaw(t *testing.T) {
	wet := Interface{layer(3000, 1500, 2.3), layer(3240, 1620, 2.3*math.Pow(1.08, 0.25))}
	picks := Study{Interface: wet, Spread: []float64{0, 2 * degree, 4 * degree}}.Picks(model.PP)
	fit, err := GLI{Free: []Unknown{LowerVp, DensityRatio}, Bound: 2, Truncate: 0.03}.Fit(Interface{wet.Upper, wet.Upper}, picks)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "density ratio", fit.Interface.Value(DensityRatio), wet.Value(DensityRatio), 0.001)
}

func TestJointResidualMapsAreTighter(t *testing.T) {
	const contour = 0.02
	alone, joint := larsenPicks(model.PP), larsenPicks(model.PP, model.PS)
	var aloneArea, jointArea float64
	for i, x := range Unknowns() {
		for _, y := range Unknowns()[:i] {
			wide, tight := MapResiduals(hard, alone, x, y, 0.2, 25, 25), MapResiduals(hard, joint, x, y, 0.2, 25, 25)
			if inside := tight.Within(contour); inside == 0 || inside >= wide.Within(contour) {
				t.Errorf("%s and %s: the joint contour holds %.3f of the map, and PP's %.3f", x, y, inside, wide.Within(contour))
			}
			aloneArea += wide.Within(contour)
			jointArea += tight.Within(2 * contour)
		}
	}
	// Twice the picks would double any misfit, so PS must do better than that.
	if jointArea >= aloneArea {
		t.Errorf("pick for pick, the joint contours hold %.3f and PP's %.3f", jointArea, aloneArea)
	}
}
