package tui

import (
	"math"
	"testing"

	"invertty/tui/internal/story"
)

// gains returns a row of the table of noise gains: PP alone, then joint.
func gains(t *testing.T, s *story.Story, row string) (alone, joint float64) {
	t.Helper()
	return numberOnScreen(t, s, `│ `+row+` +(\S+) +\S+ *│`), numberOnScreen(t, s, `│ `+row+` +\S+ +([^\s│]+)`)
}

func TestConvertedWavesHelpEvenAPostStackSessionToPlan(t *testing.T) {
	s := openExample(t, "wedge").Resize(160, 48).Press("5").See("PP alone", "joint", "PP exact", "linear", "Residual function maps")
	alone, joint := gains(t, s, "ΔJ/J")
	if joint >= alone {
		t.Errorf("the noise gain in ΔJ/J is %g for PP and %g with PS", alone, joint)
	}
	two, _ := gains(t, s, "condition")
	if three, _ := gains(t, s.Press("t").See("Weights of Δρ/ρ"), "condition"); three < 10*two {
		t.Errorf("the condition number is %g for two terms and %g for three", two, three)
	}
	if short, _ := gains(t, s.Press("t").Select("far").Press("enter").Answer("20"), "ΔJ/J"); short < 2*alone {
		t.Errorf("the noise gain in ΔJ/J is %g to 40° and %g to 20°", alone, short)
	}
	s.Select("against").Press("right").See("by offset (m)", "depth").Press("m").See("─ SS").NotSee("session.json*")
}

func TestFourTimesTheTracesHalveTheNoise(t *testing.T) {
	s := openExample(t, "wedge").Press("5").Select("traces")
	_, few := gains(t, s.Press("enter").Answer("50"), "ΔI/I")
	if _, many := gains(t, s.Press("enter").Answer("200"), "ΔI/I"); math.Abs(few/many-2) > 0.05 {
		t.Errorf("the noise gain is %g with 50 traces and %g with 200", few, many)
	}
}

func TestLayersFollowTheCursorUntilTheyAreTyped(t *testing.T) {
	const below = `Vp below +(\d+)`
	s := openExample(t, "gas-sand").Resize(160, 48).Press("5", "g").See("· survey, ")
	at, vp := s.Read(`AVO · \S+ at (\d+) ms`), s.Read(below)
	if s.Press("}").NotSee("at "+at+" ms").Read(below) == vp {
		t.Errorf("Vp below is %s at both times", vp)
	}
	s.Select("Vs below").Press("enter").Answer("5000").See("the lower layer").Press("enter").Answer("1500").See("typed layers")
	if back := s.Press("{").See("at " + at + " ms").Read(below); back != vp {
		t.Errorf("Vp below was %s, and is %s", vp, back)
	}
}
