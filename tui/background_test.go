package tui

import (
	"os"
	"strconv"
	"testing"
)

const backgroundZp = `ms  zp (\d+) `

func TestTheBackgroundIsTheOneThatIsInverted(t *testing.T) {
	s := openExample(t, "wedge").Press("4").See("zp · from wells", "─ log", "─ background")
	smooth := s.Click("zp · from").Read(backgroundZp)
	rough := s.Click("╭ Background").Select("high cut").Press("enter").Answer("40").Click("zp · from").Read(backgroundZp)
	s.Press("6").Select("output").Press("enter").Answer("background").Click("background · model-based")
	if inverted := s.Read(`ms  background (\d+) `); rough == smooth || inverted != rough {
		t.Errorf("the background is %s at 6 Hz and %s at 40 Hz, and the inversion has %s", smooth, rough, inverted)
	}
}

func TestTheBackgroundsSourceIsChosen(t *testing.T) {
	s := openExample(t, "wedge").Press("4").Press("enter").Answer("constant").Select("zp").Press("enter").Answer("8123")
	if zp := s.Click("zp · from constant").Read(backgroundZp); zp != "8123" {
		t.Errorf("a constant of 8123 reads %s", zp)
	}
	s.Click("╭ Background").Select("source").Press("enter").Answer("none").See("with no background")
	s.Press("enter").Answer("volumes").Select("zp").Press("enter").Answer("true-zp.sgy").See("zp · from volumes")
	s.Select("source").Press("enter").Answer("wells").See("zp · from wells")
}

func TestABackgroundFromVelocitiesShowsItsPicksAndCalibration(t *testing.T) {
	s := openExample(t, "wedge").Resize(160, 48)
	picks := "time_ms,vrms_m_s\n"
	for ms := 200; ms <= 1600; ms += 200 {
		picks += strconv.Itoa(ms) + "," + strconv.Itoa(2200+ms/2) + "\n"
	}
	if err := os.WriteFile("picks.csv", []byte(picks), 0o666); err != nil {
		t.Fatal(err)
	}
	s.Press("4", "enter").Answer("velocities").Select("picks").Press("enter").Answer("picks.csv")
	s.See("from velocities", "RMS", "interval", "P10-P90", "• picks", "Calibration", "─ curve")
	calibrated := s.Click("zp · from").Read(backgroundZp)
	s.Click("╭ Background").Select("calibrate").Press("enter").NotSee("─ curve")
	if plain := s.Click("zp · from").Read(backgroundZp); plain == calibrated {
		t.Errorf("the impedance is %s with and without the calibration", plain)
	}
}

func TestWellsAndHorizonsAreSwitchedOffAndOn(t *testing.T) {
	s := openExample(t, "wedge").Press("4")
	b := s.Bench()
	horizons, name := len(b.Session.Horizons), b.Session.Horizons[0].Name
	if s.Select(name).Press("enter"); len(b.Session.Horizons) != horizons-1 {
		t.Errorf("%d of %d horizons are left", len(b.Session.Horizons), horizons)
	}
	if s.Press("enter"); len(b.Session.Horizons) != horizons {
		t.Errorf("%d of %d horizons are back", len(b.Session.Horizons), horizons)
	}
	if s.Select("W-1").Press("enter").NotSee("from wells"); !b.Session.Wells[0].Blind {
		t.Error("the well that is off is not blind")
	}
}
