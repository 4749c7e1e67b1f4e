package tui

import (
	"bytes"
	"encoding/csv"
	"image/png"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"invertty/model/las"
	"invertty/sessions"
	"invertty/tui/internal/story"
)

// wellFigures matches a row of the QC: correlation, error, and the background's error.
const wellFigures = `(\d\.\d\d \d\.\d{3} \d\.\d{3})`

func numberOnScreen(t *testing.T, s *story.Story, pattern string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(s.Read(pattern), 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestAParameterChangesTheResultAndUndoBringsItBack(t *testing.T) {
	s := openExample(t, "wedge").Click("Results").See("zp · model-based", "at the wells", "P10-P90")
	s.Select("high cut").See("~6 Hz", "worked out", "(0.1 to 250 Hz)")
	before, figures := s.Frame(), s.Read(wellFigures)
	s.Press("shift+right").See("session.json*", "11 Hz", " set ").NotSee(figures)
	changed := s.Frame()
	if s.Press("u").See("undid background.high_cut_hz = 11").Press("esc").Frame() != before {
		t.Errorf("undo did not bring the frame back:\n%s", s.Screen())
	}
	if s.Press("U", "esc").Frame() != changed {
		t.Errorf("redo did not bring the frame back:\n%s", s.Screen())
	}
	s.Press("backspace").See("~6 Hz", figures).NotSee("session.json*")
}

func TestKeysPressedDuringWorkEndOnTheLastValue(t *testing.T) {
	s := openExample(t, "wedge").Click("Results").Select("high cut")
	for range 4 {
		s.Send(story.Key("right"))
	}
	hurried := s.Idle().See("10 Hz").Read(wellFigures)
	s.Press("backspace").NotSee(hurried).Press("enter").Answer("10").See(hurried)
}

func TestPinFlipAndDifference(t *testing.T) {
	const zp = `ms  zp (\d+) `
	s := openExample(t, "wedge").Click("Results").Press("f").See("press p to pin")
	first := numberOnScreen(t, s.Click("zp · model-based"), zp)
	s.Press("p").Click(" Method ").Press("enter").Answer("blimp").Click("zp · blimp").See(" pinned ")
	second := numberOnScreen(t, s, zp)
	if flipped := numberOnScreen(t, s.Press("f").See("zp · model-based · pinned"), zp); flipped != first || first == second {
		t.Errorf("zp was %g, is %g, and flips to %g", first, second, flipped)
	}
	difference := numberOnScreen(t, s.Press("d").See("less pinned"), `ms  difference (\S+) `)
	if miss := difference - (second - first); miss < -1 || miss > 1 {
		t.Errorf("%g less %g is shown as %g", second, first, difference)
	}
	s.Press("P").NotSee("pinned")
}

func TestASweepFindsLessErrorThanAPoorValue(t *testing.T) {
	const misfit = `\d\.\d\d (\d\.\d{3}) `
	s := openExample(t, "wedge").Click("Results").Press("W").See("select a number")
	poor := numberOnScreen(t, s.Select("damping").Press("enter").Answer("10"), misfit)
	promised := numberOnScreen(t, s.Press("W").See("Sweep of damping", "error of ln zp"), `least at \S+: (\d\.\d+)`)
	if got := numberOnScreen(t, s.Press("enter"), misfit); got >= poor || got < promised-0.00055 || got > promised+0.00055 {
		t.Errorf("the error went from %g to %g, and the sweep said %g", poor, got, promised)
	}
	s.Press("W").NotSee("Sweep of")
}

func TestDataIsTheSeismicAndIsSyntheticPlusResidual(t *testing.T) {
	const amplitude = `ms  amplitude (\S+) `
	s := openExample(t, "wedge")
	recorded := numberOnScreen(t, s, amplitude)
	values := map[string]float64{}
	s.Click("Results")
	for _, output := range []string{"data", "synthetic", "residual"} {
		s.Click(" Method ").Select("output").Press("enter").Answer(output).Click(output + " · model-based").See("W-1 · fit")
		values[output] = numberOnScreen(t, s, amplitude)
	}
	if miss := values["synthetic"] + values["residual"] - recorded; values["data"] != recorded || miss < -1 || miss > 1 {
		t.Errorf("the file has %g, and the results %v", recorded, values)
	}
}

func TestBlindTestsAndThePropertyAtEachWell(t *testing.T) {
	s := openExample(t, "gas-sand").Click("Results").See("Wet-1 · in-sample", "Gas-2*")
	s.Press("c").See("zs · simultaneous", "zs at the wells").Click("Gas-2*").See("Gas-2 · blind")
	s.Press("B").See("Result against the logs").Press("pgdown").Read(`(Wet-2 +blind)`)
}

func TestABadValueOrMethodShowsInPlace(t *testing.T) {
	s := openExample(t, "wedge").Click("Results").Select("high cut").Press("enter").Answer("fast").See("a number from 0.1 to 250 Hz")
	s.Press("esc").NotSee("session.json*")
	s.Select("method").Press("enter").Answer("simultaneous").See("needs gathers or partial stacks", "Next, press n")
	s.Press("n").Answer("model-based").See("zp · model-based").NotSee("Next, press n")
}

func TestExportedCurvesHoldWhatTheScreenReads(t *testing.T) {
	s := openExample(t, "wedge").Click("Results").Click("W-1 · in-sample")
	ms, result := numberOnScreen(t, s, `(\d+) ms  zp`), numberOnScreen(t, s, `result (\d+)`)
	s.Press("e").Answer("LAS").Answer("curves").See("wrote curves.las")
	logs, err := las.Read("curves.las")
	if err != nil {
		t.Fatal(err)
	}
	last, row := logs.Curves[len(logs.Curves)-1], slices.Index(logs.Curves[0].Values, ms)
	if row < 0 || last.Name != "RESULT" || last.Values[row] < result-0.5 || last.Values[row] > result+0.5 {
		t.Fatalf("row %d of %s does not hold %g", row, last.Name, result)
	}

	s.Press("e").Answer("CSV").Answer("w-1-tops.csv").See("one of the session's inputs").Answer("curves.csv")
	file, _ := os.ReadFile("curves.csv")
	rows, err := csv.NewReader(strings.NewReader(string(file))).ReadAll()
	if err != nil || len(rows) != len(last.Values)+1 || !strings.HasPrefix(rows[0][len(rows[0])-1], "result") {
		t.Errorf("%v:\n%s", err, file)
	}
}

func TestTheSectionIsExportedAsAPNG(t *testing.T) {
	openExample(t, "wedge").Click("Results").Press("e").Answer("PNG").Answer("section").See("wrote section.png")
	file, _ := os.ReadFile("section.png")
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if r, g, b, _ := picture.At(picture.Bounds().Dx()/4, picture.Bounds().Dy()/3).RGBA(); r == g && g == b {
		t.Error("the section has no colour")
	}
}

func TestEveryMethodShowsItsMainOutput(t *testing.T) {
	for _, example := range []string{"wedge", "gas-sand"} {
		s := openExample(t, example).Click("Results")
		for _, m := range sessions.Methods() {
			if m.Needs.PreStack == (example == "gas-sand") {
				s.Press("enter").Answer(m.Name).See(" · " + m.Name + " · inline 1")
			}
		}
	}
}
