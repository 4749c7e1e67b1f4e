package tui

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	uv "github.com/charmbracelet/ultraviolet"

	"invertty/internal/cells"
	"invertty/tui/internal/story"
)

// eachView visits the views in turn.
func eachView(s *story.Story, visit func(name string)) {
	for i, v := range views() {
		s.Press(fmt.Sprint(i + 1))
		visit(v.Name())
	}
}

func TestShrinkingToNothingAndBackGivesTheSameFrame(t *testing.T) {
	s := openExample(t, "wedge")
	eachView(s, func(name string) {
		before := s.Frame()
		if s.Resize(20, 5).See("invertty needs").Resize(0, 0).Resize(41, 11).Resize(120, 40).Frame() != before {
			t.Errorf("%s changed:\n%s", name, s.Screen())
		}
	})
}

// The story itself checks the width of every row of every frame.
func TestHostileNamesStayTextOnEveryTerminal(t *testing.T) {
	path := writeExample(t, "wedge")
	session := load(t, path)
	session.Wells[0].Name, session.Horizons[0].Name = "井一\x1b[2J", "\x1b]0;title\a<b>"
	if err := session.Save(path); err != nil {
		t.Fatal(err)
	}
	for _, theme := range []cells.Theme{
		{Depth: cells.Colours256, Light: true}, {Depth: cells.Colours16, Glyphs: cells.Console}, {Glyphs: cells.ASCII, Escapes: true},
	} {
		s := story.Start(t, Options{Paths: []string{path}, Theme: theme}, views()...).Resize(80, 24).See(`\x1b[2J`)
		eachView(s, func(name string) {
			frame := s.Frame() + s.Press("?").Frame() + s.Press("esc", "!").Frame()
			s.Press("esc")
			for _, r := range frame {
				if theme.Glyphs == cells.ASCII && r > 127 || theme.Glyphs == cells.Console && r>>8 == 0x28 {
					t.Fatalf("%s draws %q with %+v", name, r, theme)
				}
			}
			if strings.Contains(frame, "\x1b[2J") || strings.Contains(frame, "\x1b]") || theme.Depth < cells.Colours256 && strings.Contains(frame, "38;") {
				t.Fatalf("%s sends a code that it should not, with %+v", name, theme)
			}
		})
	}
}

func TestHelpAndSearchComeFromTheBindings(t *testing.T) {
	s := openExample(t, "wedge").Resize(120, 80).Press("?")
	for _, a := range s.Shell.Actions() {
		s.See(a.Name)
	}
	s.Press("esc").Do("raise gain").See("gain 3 dB").Do("time slice").See("the seismic is one line")
}

func TestNoTwoActionsOfAViewShareAKey(t *testing.T) {
	s := openExample(t, "gas-sand")
	eachView(s, func(name string) {
		for range 6 {
			owners := map[string]string{}
			for _, a := range s.Press("tab").Shell.Actions() {
				for _, key := range strings.Fields(a.Keys) {
					if other, taken := owners[key]; taken && other != a.Name {
						t.Errorf("in %s, %s is both %q and %q", name, key, other, a.Name)
					}
					owners[key] = a.Name
				}
			}
		}
	})
}

// sent returns the bytes that Bubble Tea's renderer sends for a key.
func sent(s *story.Story, width, height int, key string) int {
	return between(s.Frame(), s.Press(key).Frame(), width, height)
}

// between returns the bytes that turn one frame into another.
func between(before, after string, width, height int) int {
	var out bytes.Buffer
	renderer := uv.NewTerminalRenderer(&out, []string{"TERM=xterm-256color"})
	renderer.SetColorProfile(colorprofile.TrueColor)
	renderer.SetFullscreen(true)
	screen := uv.NewScreenBuffer(width, height)
	for _, frame := range []string{before, after} {
		out.Reset()
		screen.Clear()
		uv.NewStyledString(frame).Draw(screen, screen.Bounds())
		renderer.Render(screen.RenderBuffer)
		renderer.Flush()
	}
	return out.Len()
}

func TestACursorMoveSendsUnderTwoKilobytes(t *testing.T) {
	s := openExample(t, "wedge").Resize(160, 48)
	for _, title := range []string{"seismic · ", "zp · ", "W-1 · "} {
		s.Click(title)
		for _, key := range []string{"right", "right", "down", "left", "up"} {
			if n := sent(s, 160, 48, key); n >= 2000 || n == 0 && key == "up" {
				t.Errorf("%s in %q sends %d bytes", key, title, n)
			} else {
				t.Logf("%s in %q sends %d bytes", key, title, n)
			}
		}
		s.Click("Results")
	}
}

func TestWhatIsBesideTheSectionWaitsForTheCursorToRest(t *testing.T) {
	s := openExample(t, "gas-sand").Resize(160, 48).See("crossline 12")
	for _, beside := range []string{"Gather", "Trace"} {
		s.See(beside)
		for _, key := range []string{"right", "right", "down", "down", "right", "up"} {
			before := s.Frame()
			s.Send(story.Key(key))
			n := between(before, s.Frame(), 160, 48)
			if t.Logf("%s beside a %s sends %d bytes", key, beside, n); n >= 2000 {
				t.Error("that is over 2 kB")
			}
		}
		s.Idle()
		s.NotSee("crossline 12").Press("b", "b")
	}
}

func TestRandomKeysClicksAndResizes(t *testing.T) {
	for seed, name := range []string{"wedge", "gas-sand"} {
		t.Run(name, func(t *testing.T) { mash(openExample(t, name), uint64(seed), 400) })
	}
}

// mash presses what the help offers, and more, mostly without waiting for the
// work that it starts. It keeps to the working folder: it opens no picker from
// a key, and types no path.
func mash(s *story.Story, seed uint64, steps int) {
	random := rand.New(rand.NewPCG(seed, 5))
	anything := strings.Fields("enter enter enter esc esc down down up backspace 0 1 7 - 井 tab")
	for range steps {
		var keys []string
		for _, a := range s.Shell.Actions() {
			if names := strings.Fields(a.Keys); len(names) > 0 && !strings.Contains("o a r q ctrl+z", names[0]) {
				keys = append(keys, names[0])
			}
		}
		switch x, y, dice := random.IntN(130), random.IntN(45), random.IntN(100); {
		case dice < 4:
			s.Send(tea.WindowSizeMsg{Width: x, Height: y})
		case dice < 8:
			s.Resize(80+x/2, 24+y/2)
		case dice < 14:
			s.Send(tea.MouseClickMsg{X: x, Y: y, Button: tea.MouseLeft})
		case dice < 17:
			s.Send(tea.MouseWheelMsg{X: x, Y: y, Button: tea.MouseWheelUp + tea.MouseButton(x%2)})
		case dice < 30 || s.Bench().Dialog != nil:
			s.Send(story.Key(anything[random.IntN(len(anything))]))
		default:
			s.Send(story.Key(keys[random.IntN(len(keys))]))
		}
	}
	s.Idle()
}
