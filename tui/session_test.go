package tui

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"invertty/internal/testing/fieldtest"
	"invertty/sessions"
	"invertty/sessions/runs"
	"invertty/tui/internal/story"
)

func load(t *testing.T, path string) *sessions.Session {
	t.Helper()
	s, err := sessions.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// runGivesWhatIsShown runs a saved session, and compares its QC with the screen's.
func runGivesWhatIsShown(t *testing.T, s *story.Story, path string) {
	t.Helper()
	record, err := runs.Run(t.Context(), load(t, path), runs.Options{Dir: "out"})
	if err != nil {
		t.Fatal(err)
	}
	zp := record.QC.Wells[0].Properties[0]
	s.See(fmt.Sprintf("%.2f %.3f %.3f", zp.BandCorrelation, *zp.Error, *zp.BackgroundError))
	if *zp.Error >= *zp.BackgroundError {
		t.Errorf("the error is %g, and the background's %g", *zp.Error, *zp.BackgroundError)
	}
}

func TestFromBareFilesToASavedSessionThatRunsTheSame(t *testing.T) {
	writeExample(t, "wedge")
	// Without its place in the header, the well must be asked about.
	logs, _ := os.ReadFile("w-1.las")
	os.WriteFile("w-1.las", []byte(strings.NewReplacer("\n X  ", "\n#X  ", "\n Y  ", "\n#Y  ").Replace(string(logs))), 0o666)

	s := open(t, "seismic.sgy").See("next: add a well").Press("n").Answer("w-1.las").See("Next, press n: give inline and crossline")
	s.Press("n").See("at inline 1, so").Answer("1 2 3").See("expected inline and").Answer("cdq=1").See("did you mean").Answer("70")
	s.See("Give the water depth").Press("esc", "a").Answer("checkshots").See("added w-1-checkshots.csv").NotSee("Next, press n")
	s.Click("Results").See("zp · model-based").Select("damping").Press("right").Click("zp · ")
	ms, zp := numberOnScreen(t, s, `(\d+) ms  zp`), s.Read(`ms  zp (\d+)`)
	s.See("next: save").Press("n").See("seismic.json").Press("enter").See("saved seismic.json", "next: run")
	runGivesWhatIsShown(t, s, "seismic.json")

	open(t, filepath.Join("out", "zp.sgy")).Press("g").Answer(fmt.Sprint("70 ", ms)).See("value " + zp)
}

func TestPenobscotFromBareFiles(t *testing.T) {
	line, _ := filepath.Abs(fieldtest.Path(t, "data/penobscot/penobscot_xl1155.sgy"))
	alone(t)
	s := open(t, line, filepath.Join(filepath.Dir(line), "L-30.las")).See("crossline 1155").Press("n").Answer("1177 1155")
	s.NotSee("Next, press n").Click("Results").Select("window").Press("enter").Answer("1000 2600").Press("s").Answer("line")
	runGivesWhatIsShown(t, s, "line.json")
}

func TestUnsavedEditsAreOfferedAfterACrash(t *testing.T) {
	path := writeExample(t, "wedge")
	edit := func(s *story.Story) { s.Press("E").Answer("background.high_cut_hz").Answer("9") }
	edit(open(t, path)) // and never closed
	open(t, path).See("were never saved", "background").Press("esc")
	s := open(t, path).Answer("Restore").See("session.json*").Click("Results").See("9 Hz")

	s.Press("q").See("Unsaved edits").Answer("Discard").Until("the end", func() bool { return s.Quit })
	s = open(t, path).NotSee("never saved")
	edit(s)
	s.Press("q").Answer("Save").Until("the end", func() bool { return s.Quit })
	open(t, path).NotSee("never saved").Click("Results").See("9 Hz")
}

func TestSavingLosesNothing(t *testing.T) {
	path := writeExample(t, "wedge")
	s := open(t, path).Press("E").Answer("wells.0.kb_m").Answer("9")
	theirs := []byte(`{"version": 1}`)
	os.WriteFile(path, theirs, 0o666)
	s.Press("s").See("changed by something else").Answer("another name").Answer("seismic.sgy").See("one of the session's inputs")
	s.Answer("nowhere/copy.json").See("cannot save nowhere/copy.json: no such file").Answer(path).See("is there already").Answer("another name")
	os.Mkdir("elsewhere", 0o777)
	s.Answer("elsewhere/copy").See("saved elsewhere/copy.json").NotSee("copy.json*")
	if now, _ := os.ReadFile(path); !bytes.Equal(now, theirs) {
		t.Errorf("the other program's file became %s", now)
	}
	if saved := load(t, "elsewhere/copy.json"); *saved.Wells[0].KBM != 9 || saved.Seismic[0].Path != "../seismic.sgy" {
		t.Errorf("saved %+v", saved)
	}
}

func TestTheCommandCarriesTheUnsavedEdits(t *testing.T) {
	s := openExample(t, "wedge").Press("E").Answer("wells.0.name").Answer("it's $(mine)")
	s.Click("Results").Press("enter").Answer("blimp").Press("C")
	s.See("invertty run session.json", `--set 'wells.0.name=it'\''s $(mine)'`, "--set method.name=blimp")
}

func TestThePickerWalksToAnotherSession(t *testing.T) {
	s := openExample(t, "wedge")
	os.Mkdir("other", 0o777)
	writeCube(t, "other/cube.sgy", 10, 12)
	os.WriteFile("other/broken.json", []byte(`{"seismik": []}`), 0o666)
	s.Press("o").Answer("other").Answer("broken").See("error:", "seismik", "session.json")
	s.Press("o").Answer("other/cube.sgy").See("cube · inline", "Drafted a session").Press("!").See("What the files were taken for")
}

func TestAnEmptyOrBrokenSessionSaysWhatItNeeds(t *testing.T) {
	writeExample(t, "wedge")
	os.WriteFile("empty.json", []byte(`{"version": 1}`), 0o666)
	open(t, "empty.json").See("needs seismic").Press("n").Answer("seismic.sgy").See("seismic · inline 1")

	whole, _ := os.ReadFile("seismic.sgy")
	os.WriteFile("seismic.sgy", whole[:len(whole)-100], 0o666)
	open(t, "session.json").See("Next, press n", "truncated").Press("n").Answer("seismic.0.truncated").See("seismic · inline 1").NotSee("Next, press n")
}
