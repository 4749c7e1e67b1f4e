package tui

import (
	"os"
	"testing"

	"invertty/sessions/runs"
)

// runInto runs a session with one key set.
func runInto(t *testing.T, dir, path, key, value string) {
	t.Helper()
	s, err := load(t, path).Set(key, value)
	if err == nil {
		_, err = runs.Run(t.Context(), s, runs.Options{Dir: dir})
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestRunsAreListedComparedAndReopened(t *testing.T) {
	path := writeExample(t, "wedge")
	s := open(t, path).Press("7").See("There is no run yet")
	runInto(t, "smooth", path, "background.high_cut_hz", "4")
	runInto(t, "rough", path, "background.high_cut_hz", "12")
	s.Press("g").See("finished", "model-based", "band correlation", "zp.sgy")
	s.Press("R").See("the run is finished").Click("smooth ").Press("p").Click("rough ").See("rough against smooth")
	s.Read(`Settings that differ[^$]*(background.high_cut_hz +12 +4)[^$]*Result against`)

	s.Press("enter").See("reopened rough", "12 Hz", "zp · model-based")
	if s.Press("u").See("~6 Hz"); s.Bench().Path != path {
		t.Errorf("the session's file is now %q", s.Bench().Path)
	}
}

func TestWideTablesOfARunScrollSideways(t *testing.T) {
	path := writeExample(t, "wedge")
	runInto(t, "first", path, "outputs", "zp")
	open(t, path).Resize(80, 24).Press("7", "tab").NotSee("crossline 70").Press("right", "right").See("crossline 70")
}

func TestReopeningAnotherSurveyNeverSavesOverTheSession(t *testing.T) {
	path := writeExample(t, "wedge")
	data, err := os.ReadFile(string(load(t, path).Seismic[0].Path))
	if err != nil || os.WriteFile("other.sgy", data, 0o666) != nil {
		t.Fatal("cannot copy the seismic:", err)
	}
	runInto(t, "other", path, "seismic.0.path", "other.sgy")
	if s := open(t, path).Press("7", "enter").See("reopened other").Press("s"); s.Bench().Dialog == nil || load(t, path).Seismic[0].Path == "other.sgy" {
		t.Errorf("saving did not ask for a name:\n%s", s.Screen())
	}
}

func TestVerifyingNamesAChangedVolume(t *testing.T) {
	path := writeExample(t, "wedge")
	runInto(t, "first", path, "outputs", "zp")
	s := open(t, path).Press("7", "v").See("first is verified", "ok: output zp.sgy")
	if err := os.Truncate("first/zp.sgy", 5000); err != nil {
		t.Fatal(err)
	}
	s.Press("v").See("failed: output zp.sgy").NotSee("is verified")
}
