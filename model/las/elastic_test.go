package las

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/internal/testing/fieldtest"
	"invertty/internal/text/sheet"
	"invertty/model"
)

func elastic(t *testing.T, curves, data string, choice Choice) (model.Elastic, Names, []string) {
	t.Helper()
	e, chosen, notes, err := Elastic(mustParse(t, file("", curves, data)), choice)
	if err != nil {
		t.Fatalf("%s: %v", curves, err)
	}
	return e, chosen.Curves, notes
}

func near(a, b []float64) bool {
	return floats.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-6*y || math.IsNaN(x) && math.IsNaN(y) })
}

func TestEveryUnitGivesTheSameRock(t *testing.T) {
	for curves, row := range map[string]string{
		"DEPT.FT :|DT.us/ft :|RHOB.g/cc :":   "1000 100 2.3",
		"DEPT.M :|DT.us/m :|RHOB.kg/m3 :":    "304.8 328.084 2300",
		"DEPT.F :|DT.US/F :|RHOB.K/M3 :":     "1000 100 2300",
		"MD.feet :|AC.USEC/F :|DEN.G/C3 :":   "1000 100 2.3",
		"DEPT..1IN :|VP.KM/S :|RHOZ.g/cm³ :": "120000 3.048 2.3",
		"DEPT.m :|VELP.ft/s :|ZDEN.GM/CC :":  "304.8 10000 2.3",
		"DEPT.m :|DTCO.µs/ft :|RHO.SG :":     "304.8 100 2.3",
	} {
		e, _, _ := elastic(t, curves, row, Choice{})
		if got := []float64{e.MD[0], e.Vp[0], e.Vp[0] * e.Rho[0]}; !near(got, []float64{304.8, 3048, 7010.4}) || e.Vs != nil {
			t.Errorf("%s gave %v", curves, got)
		}
	}
}

func TestCurvesAreFoundUnderAnyName(t *testing.T) {
	const row = "1 170 90 2.3 0.02" // shear, sonic, density, its correction
	for curves, want := range map[string]Names{
		"|DTSM.US/F :|XQ7.US/F :|RHOB.G/CC :|DRHO.G/CC :":                                   {"DEPT", "XQ7", "DTSM", "RHOB"},
		"|A.US/F :|B.US/F :|C.G/CC :|D.G/CC :":                                              {"DEPT", "B", "A", "C"},
		"|A.US/F : Shear slowness|B.US/F : Delta-T compressional|C.G/CC : Density|D.G/CC :": {"DEPT", "B", "A", "C"},
		"|DT.US/F : Shear transit time|W1.US/F :|C.G/CC : Mud density|D.G/CC :":             {"DEPT", "W1", "DT", ""},
		"|DT_S.US/F :|DT_EDIT.US/F :|RHOB_EDIT.G/CC :|RHOB_ERR.G/CC :":                      {"DEPT", "DT_EDIT", "DT_S", "RHOB_EDIT"},
		"|DTST.US/F :|DT.US/F :|VS.F :|D.V/V :":                                             {"DEPT", "DT", "", ""},
	} {
		_, got, notes := elastic(t, "DEPT.M :"+curves, row, Choice{})
		if got != want {
			t.Errorf("%s gave %v, want %v", curves, got, want)
		}
		checkNote(t, notes, "sonic: "+want.Sonic)
	}
}

func TestAUnitInAHeadingIsNoHintOfShear(t *testing.T) {
	_, chosen, _, err := Elastic(mustParse(t, "md_m,vs_m_s,vp_m_s,rho_kg_m3\n1,1500,3000,2300\n2,1500,3000,2300\n"), Choice{})
	if want := (Names{"md_m", "vp_m_s", "vs_m_s", "rho_kg_m3"}); err != nil || chosen.Curves != want {
		t.Errorf("chose %v: %v", chosen.Curves, err)
	}
}

func TestDoubtsAreQuestions(t *testing.T) {
	for _, c := range []struct {
		curves, data string
		choice       Names
		key, first   string
	}{
		{"DEPT.M :|DT. :", "1 100", Names{}, "units.sonic", "us/ft"},
		{"DEPT.M :|DT.US/M :", "1 100", Names{}, "units.sonic", "us/ft"},
		{"DEPT.M :|DT.US/F :", "1 328", Names{}, "units.sonic", "us/m"},
		{"DEPT.M :|DT.US/F :|RHOB.G/CC :", "1 100 2300", Names{}, "units.density", "kg/m3"},
		{"DEPT. :|DT.US/F :", "1 100", Names{}, "units.depth", "m"},
		{"TIME.S :|DT.US/F :", "1 100", Names{}, "curves.depth", "TIME"},
		{"DEPT.M :|DTS.US/F :", "1 110", Names{}, "curves.sonic", "DEPT"},
		{"DEPT.M :|XQ7.US/F :", "1 180", Names{}, "curves.sonic", "DEPT"},
		{"DEPT.M :|XQ7.US/F :|DTS.US/F :", "1 110 112", Names{}, "curves.sonic", "DEPT"},
		{"DEPT.M :|DT.US/F :|DTS.US/F :", "1 170 90", Names{}, "curves.shear", "none"},
		{"DEPT.M :|DT.US/F :|DT.US/F :", "1 100 90", Names{}, "curves.sonic", "DT:1"},
		{"DEPT.M :|DT.US/F :|DT.US/F :", "1 100 90", Names{Sonic: "dt"}, "curves.sonic", "DT:1"},
		{"DEPT.M :|DT.US/F :", "1 100", Names{Sonic: "DTT"}, "curves.sonic", "DEPT"},
	} {
		_, _, _, err := Elastic(mustParse(t, file("", c.curves, c.data)), Choice{Curves: c.choice})
		if q, ok := errors.AsType[*Question](err); !ok || q.Key != c.key || q.Answers[0] != c.first {
			t.Errorf("%s with %s: got %v, want %s = %s", c.curves, c.data, err, c.key, c.first)
		}
	}
	e, _, _ := elastic(t, "DEPT. :|DT.US/M :|RHOB. :", "1000 100 2", Choice{Curves: Names{Density: "none"}, Units: Names{Depth: "ft", Sonic: "us/ft"}})
	if !near([]float64{e.MD[0], e.Vp[0]}, []float64{304.8, 3048}) || e.Rho != nil {
		t.Errorf("with answers: %+v", e)
	}
}

func TestCurvesOfOneNameAreSplicedOnRequest(t *testing.T) {
	const curves, data = "DEPT.M :|DT.US/F :|DT.M/S :", "1 100 -999.25\n2 100 2000\n3 -999.25 2500\n4 0 -999.25\n"
	e, _, _ := elastic(t, curves, data, Choice{Curves: Names{Sonic: "DT:1 + DT:2"}})
	if !near(e.Vp, []float64{3048, 3048, 2500, null}) {
		t.Errorf("Vp = %v", e.Vp)
	}
	_, _, _, err := Elastic(mustParse(t, file("", curves, data)), Choice{})
	checkNote(t, []string{err.Error()}, "DT:1 (US/F, 1-2 m), DT:2 (M/S, 2-3 m)")
}

func TestDepthsIncreaseAndGapsKeepTheirPlace(t *testing.T) {
	for _, data := range []string{
		"100 2000\n100.2 -999.25\n110.2 3000\n111 4000\n",
		"111 4000\n110.2 3000\n100.2 -999.25\n100 2000\n",
		"110.2 -999.25\n111 4000\n100 2000\n-999.25 5000\n100.2 -999.25\n110.2 3000\n",
		"-100 2000\n-100.2 -999.25\n-110.2 3000\n-111 4000\n",
	} {
		e, _, _ := elastic(t, "DEPT.M :|VP.M/S :", data, Choice{})
		if !slices.Equal(e.MD, []float64{100, 100.2, 110.2, 111}) || !near(e.Vp, []float64{2000, null, 3000, 4000}) {
			t.Errorf("%q gave %+v", data, e)
		}
	}
}

// The labels are hidden, which leaves units and ranges to go by.
func TestRealWellsNeedNoLabels(t *testing.T) {
	for name, want := range map[string]Names{
		"penobscot/L-30.las":         {"DEPTH", "DT", "", "RHOB"},
		"volve/15_9-F-4_INPUT.las":   {"DEPTH:1", "DT", "DTS", "RHOB"},
		"volve/15_9-F-15C_INPUT.las": {"DEPTH", "DT", "", "RHOB"},
		"volve/15_9-19.csv":          {"DEPTH", "DT", "DTS", "RHOB"},
	} {
		logs, err := Read(fieldtest.Path(t, "data/"+name))
		if err != nil {
			t.Fatal(err)
		}
		labelled, chosen, _, err := Elastic(logs, Choice{})
		if err != nil || chosen.Curves != want {
			t.Errorf("%s: chose %v, %v", name, chosen.Curves, err)
		}
		for i := range logs.Curves {
			logs.Curves[i].Name, logs.Curves[i].Description = "Q"+string(rune('A'+i)), ""
		}
		bare, _, _, err := Elastic(logs, Choice{})
		if err != nil || !floats.Same(bare.Vp, labelled.Vp) || !floats.Same(bare.Vs, labelled.Vs) || math.Abs(sheet.Median(bare.Rho)-sheet.Median(labelled.Rho)) > 0.02 {
			t.Errorf("%s: without labels other curves were chosen, or %v", name, err)
		}
	}
}
