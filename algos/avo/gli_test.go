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
func larsenPicks(modes ...model.Mode) (picks []Pick) {
	for _, mode := range modes {
		for _, p := range buried(hard, 2000).Rays(mode, floats.Span(make([]float64, 41), 0, 4000)) {
			picks = append(picks, Pick{Mode: mode, Angles: []float64{math.Asin(p[0] * 3000)}, Amplitude: hard.Amplitude(mode, p[0])})
		}
	}
	return picks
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

func TestJointResidualMapsAreTighter(t *testing.T) {
	alone, joint := larsenPicks(model.PP), larsenPicks(model.PP, model.PS)
	for i, x := range Unknowns() {
		for _, y := range Unknowns()[:i] {
			// Twice the picks would double any misfit, so the joint contour is doubled too.
			wide := MapResiduals(hard, alone, x, y, 0.2, 25, 25).Within(0.02)
			tight := MapResiduals(hard, joint, x, y, 0.2, 25, 25).Within(0.04)
			t.Logf("%s and %s: %.3f of the map alone, %.3f joint", x, y, wide, tight)
			if tight == 0 || tight >= wide {
				t.Errorf("%s and %s: the joint contour holds %.3f of the map, and PP's %.3f", x, y, tight, wide)
			}
		}
	}
}
