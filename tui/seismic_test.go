package tui

import (
	"bytes"
	"math"
	"os"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"invertty/model"
	"invertty/model/segy"
)

// writeCube writes a survey whose samples say where they are: inline × 10000 +
// crossline × 100 + sample. Crossline 3 of inline 12 is missing.
func writeCube(t testing.TB, path string, inlines ...int32) {
	t.Helper()
	var file bytes.Buffer
	w, err := segy.NewWriter(&file, model.Axis{Start: 1, Step: 0.004, N: 50}, []string{"A CUBE \x1b[2J"})
	for _, inline := range inlines {
		for crossline := int32(1); crossline <= 9 && err == nil; crossline++ {
			trace := make([]float32, 50)
			for i := range trace {
				trace[i] = float32(inline%100*10000+crossline*100) + float32(i)
			}
			if inline != 12 || crossline != 3 {
				err = w.Write(model.Bin{Inline: inline, Crossline: crossline}, model.Point{X: 25 * float64(crossline), Y: 25 * float64(inline%100)}, 0, trace)
			}
		}
	}
	if err == nil {
		err = os.WriteFile(path, file.Bytes(), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestEveryCutReadsTheSampleAtTheCursor(t *testing.T) {
	alone(t)
	writeCube(t, "cube.sgy", 10, 12, 14, 16)
	s := open(t, "cube.sgy").Press("g").Answer("14 7 1020").See("inline 14", "IL 14  XL 7  1020 ms  value 140705")
	s.Press(">", "h", "j").See("IL 14  XL 6  1024 ms  value 140606")
	s.Press("[").See("inline 12", "value 120606")
	s.Press("x").See("crossline 6", "value 120606").Press("right").See("value 140606")
	s.Press("t").See("· 1024 ms", "value 140606").Press("up", "}").See("· 1064 ms", "value 160616")
	s.Press("g").Answer("12 3").See("IL 12  XL 3  1064 ms  value - ")
	s.Press("g").Answer("north").See("The inline and the crossline")
}

func TestLineNumbersFarApartCostOnlyTheirTraces(t *testing.T) {
	alone(t)
	writeCube(t, "sparse.sgy", 1, 2, 2_000_011)
	s := open(t, "sparse.sgy").Press("g").Answer("2 5 1000").Press("x").See("thinned")
	s.Press(strings.Split(strings.Repeat("+", 20), "")...).NotSee("thinned").See("value 20500")
}

func TestTheMouseMovesTheCursorAndZooms(t *testing.T) {
	s := openExample(t, "wedge")
	left := numberOnScreen(t, s.ClickAt(50, 10), `XL (\d+) `)
	early := numberOnScreen(t, s, `(\d+) ms  amp`)
	right := numberOnScreen(t, s.ClickAt(100, 30), `XL (\d+) `)
	if late := numberOnScreen(t, s, `(\d+) ms  amp`); right <= left || late <= early {
		t.Fatalf("the clicks went to %g at %g ms and %g at %g ms", left, early, right, late)
	}
	for range 4 {
		s.Send(tea.MouseWheelMsg{X: 100, Y: 30, Button: tea.MouseWheelUp})
	}
	fixed, nearer := numberOnScreen(t, s.ClickAt(100, 30), `XL (\d+) `), numberOnScreen(t, s.ClickAt(50, 10), `XL (\d+) `)
	if math.Abs(fixed-right) > 1 || right-nearer > (right-left)/2 {
		t.Errorf("after zooming in, the same clicks went to %g and %g", nearer, fixed)
	}
	place := s.Read(`(IL \d+  XL \d+  \d+ ms)`)
	s.Click("Results").Click("zp · ").See(place)
}

func TestHeadersSetTheBytes(t *testing.T) {
	alone(t)
	writeCube(t, "cube.sgy", 10, 12, 14, 16)
	s := open(t, "cube.sgy").Press("b", "b").See("Trace 2", "of 35").Press("enter").See("A CUBE").Press("esc")
	s.Select("193").Press("enter").Answer("inline").Press("E").Answer("seismic.0.bytes.crossline").Answer("189")
	s.Click("cube · ").Press("g").Answer("7 14 1000").See("IL 7  XL 14  1000 ms  value 140700")
}

func TestTrackingAHorizonFromTheCursor(t *testing.T) {
	s := openExample(t, "wedge").Press("p").Answer("Marker").See("no horizon from a file").Answer("Mine").See("Mine", "session.json*")
	horizons, cursor := s.Bench().Landmarks().Horizons, s.Bench().Cursor
	for _, h := range horizons {
		if at := float64(h.Times[cursor.Bin.Crossline-1]); h.Name == "Mine" && math.Abs(at-cursor.Time) > 0.004 {
			t.Errorf("seeded at %g s, the horizon passes at %g", cursor.Time, at)
		}
	}
	s.Press("O").NotSee("Mine").Press("O", "u").Press("esc").NotSee("Mine")
}

func TestGathers(t *testing.T) {
	s := openExample(t, "gas-sand").See("Gather · inline 1, crossline 12", "angle (°)", "Amplitude at")
	s.Press("right").NotSee("crossline 12").Press("c").NotSee("3-11°").Press("b", "b").See("Trace", "time (ms)")
}

func TestTheBuiltInExampleSlicesAndRegisters(t *testing.T) {
	alone(t)
	s := open(t).See("example", "pp-near · inline", "A-1").Press("T").See("Host shale", "A-5")
	s.Press("i").Click(" Seismic ─").Select("stack").Press("enter").Answer("ps-mid").See("ps-mid in PP time")
	s.Select("own time").Press("enter").NotSee("in PP time").Press("enter")
	s.Select("beside").Press("enter").Answer("PP").See("In PP time")
	s.Select("coherence").Read(`coherence +(0\.[5-9]\d|1\.00)`)
}
