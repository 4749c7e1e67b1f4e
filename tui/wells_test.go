package tui

import (
	"math"
	"testing"

	"invertty/sessions/prepare"
	"invertty/tui/internal/story"
)

const tieCorrelation = `tie · correlation (-?\d\.\d\d)`

// tiedWell ties the session on the screen afresh, as a run would.
func tiedWell(t *testing.T, s *story.Story) *prepare.TiedWell {
	t.Helper()
	ties, err := prepare.New(s.Bench().Session, nil).Ties(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return ties.Wells[0]
}

func TestATieIsSpoiledByHandAndFoundAgain(t *testing.T) {
	s := openExample(t, "wedge").Press("2").See("synthetic", "seismic", "upside down")
	before, found := numberOnScreen(t, s, tieCorrelation), tiedWell(t, s).Tie
	for range 2 { // faster than the work
		s.Send(story.Key("}"))
		s.Send(story.Key("["))
		s.Send(story.Key("."))
	}
	byHand := tiedWell(t, s.Idle()).Tie
	if math.Abs(byHand.ShiftMs-found.ShiftMs-18) > 0.02 || byHand.PhaseDeg != found.PhaseDeg+10 {
		t.Errorf("18 ms and 10° took the tie from %+v to %+v", found, byHand)
	}
	if shown := numberOnScreen(t, s, tieCorrelation); before < 0.9 || shown > 0.3 || math.Abs(shown-byHand.Correlation) > 0.006 {
		t.Errorf("the correlation went from %g to %g on the screen, and is %g", before, shown, byHand.Correlation)
	}
	if again := numberOnScreen(t, s.Press("A").NotSee("session.json*"), tieCorrelation); again != before {
		t.Errorf("the automatic tie gives %g, and gave %g", again, before)
	}
}

func TestAnchorsStretchTheLogBetweenThem(t *testing.T) {
	s := openExample(t, "wedge").Press("2", ">").See("there is no anchor").Press("}").Click("· tie ·")
	before, upper := tiedWell(t, s).TimeDepth, s.Bench().Cursor.Time
	lower := s.Press("p", "p").See("two anchors would meet").Press("J").Bench().Cursor.Time
	after := tiedWell(t, s.Press("p", ">", ">", ">", "<")).TimeDepth
	for time, want := range map[float64]float64{upper: 0, (upper + lower) / 2: 0.001, lower: 0.002} {
		if moved := after.TimeAt(before.MDAt(time)) - time; math.Abs(moved-want) > 5e-5 {
			t.Errorf("the log at %g s moved by %g s, not %g", time, moved, want)
		}
	}
	if left := tiedWell(t, s.Press("x")).Stretch; len(left) != 1 || math.Abs(left[0].Time-upper) > 5e-5 {
		t.Errorf("removing the lower anchor left %v, not one at %g s", left, upper)
	}
}

func TestCurvesAreChosenAndConditioned(t *testing.T) {
	s := openExample(t, "gas-sand").Press("2", "c").See("· logs", "Vp (m/s)").NotSee("predicted").NotSee("as read")
	s.Select("block").Press("enter").Answer("30").See("as read").Press("u", "c").See("time and depth", "TVDSS", "tie shift")
	s.Press("c").See("density against Vp", "Gardner", "Vs against Vp", "mudrock")
	s.Select("shear").Press("enter").See("predict it from a trend").Answer("none").See("density against Vp").NotSee("Vs against Vp")
	s.Press("c", "c", "c").See("· logs", "predicted")
}

func TestAWellIsMovedOffTheSurveyAndBack(t *testing.T) {
	s := openExample(t, "wedge").Press("2", "c", "c").Select("x").Press("enter").Answer("9e6")
	if w := s.Bench().Session.Wells[0]; w.X == nil || w.Y == nil || w.CDP != nil || w.Inline != nil {
		t.Fatalf("the position is %+v", w.Position)
	}
	s.Press("c", "c", "c").See("is not on the survey", "Position").Press("]").See("the well is not on the seismic")
	s.Press("u").See("tie · correlation")
}

func TestAWellThatCannotBeReadShowsWhyBesideItsSettings(t *testing.T) {
	s := openExample(t, "wedge").Press("2", "E").Answer("wells.0.curves.sonic").Answer("NOPE").See("NOPE", "Curves", "Datums")
	s.Select("sonic").Press("backspace").See("tie · correlation")
	s.Do("take the well out").See("This view needs a well").Press("u").See("tie · correlation")
}

func TestAWellIsMarkedBlind(t *testing.T) {
	s := openExample(t, "gas-sand").Press("2")
	name := s.Read(`╭ (\S+) · tie`)
	if s.NotSee("*" + name).Press("b").See("*" + name); !s.Bench().Session.Wells[0].Blind {
		t.Error("the session does not have the well blind")
	}
}

func TestGasLightensASandAndLeavesTheSessionAlone(t *testing.T) {
	s := openExample(t, "gas-sand").Press("2", "f").See("gas for brine", "as logged", "with gas")
	s.Select("zone").Press("enter").Answer("sand")
	change := func(name string) float64 { return numberOnScreen(t, s, name+` +([-+]\d+\.\d)%`) }
	// Gassmann keeps the shear modulus, ρ·Vs².
	vp, vs, rho := change("Vp"), change("Vs"), change("density")
	if modulus := (1 + rho/100) * math.Pow(1+vs/100, 2); vp > -2 || rho > -2 || math.Abs(modulus-1) > 0.003 {
		t.Errorf("gas changes Vp, Vs and density by %g, %g and %g%%", vp, vs, rho)
	}
	if s.Select("new fluid").Press("right").See("brine for brine").NotSee("session.json*"); change("Vp") != 0 {
		t.Errorf("brine for brine changes Vp by %g%%", change("Vp"))
	}
	s.Select("base").Press("enter").Answer("1").See("top must be above its base")
}

func TestTheLogsShowAnyCurveOfTheFile(t *testing.T) {
	s := openExample(t, "wedge").Resize(160, 48).Press("2", "c").See("GR (gAPI)")
	s.Select("also show").Press("enter").Answer("RHOB").See("RHOB (g/cm3)")
	s.Press("enter").Answer("none").NotSee("RHOB (g/cm3)")
}
