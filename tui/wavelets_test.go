package tui

import (
	"math"
	"os"
	"testing"
)

func TestAWaveletIsChangedAndTheTieFollows(t *testing.T) {
	const peak = `│ peak +(\d+) Hz *│[^$]*band`
	s := openExample(t, "wedge").Press("3").See("Amplitude spectrum", "Phase spectrum", "seismic", "~wells")
	extracted := numberOnScreen(t, s, tieCorrelation)
	s.Press("p").Select("kind").Press("enter").Answer("ricker").Select("peak").Press("enter").Answer("60").See("pinned wells")
	if hz := numberOnScreen(t, s, peak); hz != 60 {
		t.Errorf("a 60 Hz Ricker wavelet peaks at %g Hz", hz)
	}
	ricker, pinned := numberOnScreen(t, s, tieCorrelation), numberOnScreen(t, s, `pinned wells +(\d\.\d+)`)
	if ricker > extracted-0.1 || math.Abs(pinned-extracted) > 0.006 {
		t.Errorf("the tie was %g; it is %g with the wrong wavelet, and %g with the pinned one", extracted, ricker, pinned)
	}
	if again := numberOnScreen(t, s.Press("x"), tieCorrelation); again != extracted {
		t.Errorf("extracting again ties at %g, not %g", again, extracted)
	}
}

func TestEveryKindOfWaveletFollowsEveryOther(t *testing.T) {
	s := openExample(t, "wedge").Press("3").Select("kind")
	s.Press("enter").Answer("ormsby").Select("corners").Press("enter").Answer("5 10 50 60").Select("kind")
	for _, kind := range []string{"butterworth", "ricker", "statistical", "ormsby"} {
		s.Press("enter").Answer(kind).See("─ "+kind, "tie · correlation")
	}
	if err := os.WriteFile("pulse.csv", []byte("time_ms,amplitude\n-8,0\n-4,-0.5\n0,1\n4,-0.5\n8,0\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	s.Press("enter").Answer("file").Answer("pulse.csv").See("─ file", "pulse.csv").Press("X").See("─ statistical").NotSee("pulse.csv")
}

func TestComparingKindsGivesTheTieThatEachWould(t *testing.T) {
	const ormsby = `ormsby +(\d\.\d{3})`
	s := openExample(t, "wedge").Press("3", "d").See("─ ricker", "─ statistical").NotSee("session.json*")
	promised := s.Read(ormsby)
	if got := s.Press("d").Select("kind").Press("enter").Answer("ormsby").Press("d").Read(ormsby); got != promised {
		t.Errorf("an Ormsby wavelet ties at %s, and the comparison said %s", got, promised)
	}
}

func TestOnePartOfAGatherGetsItsOwnWavelet(t *testing.T) {
	s := openExample(t, "gas-sand").Press("3", "c").Select("own settings").Press("enter").Select("kind").Press("enter").Answer("ricker")
	for i, stack := range s.See("─ ricker").Bench().Prepared().Value.Wavelets.Stacks {
		if (stack.Kind == "ricker") != (i == 1) {
			t.Errorf("stack %d has a wavelet of kind %s", i, stack.Kind)
		}
	}
	s.Select("own settings").Press("enter").NotSee("─ ricker")
}
