package cli

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPlotPrintsPlainTextOfTheSizeAsked(t *testing.T) {
	run := inFolder(t, nil)
	run(0, "example gas-sand .")
	gathers, _ := filepath.Glob("*.sgy")
	logs, _ := filepath.Glob("*.las")
	for _, words := range []string{gathers[0], gathers[0] + " --stack", gathers[0] + " --wiggles", gathers[0] + " --spectrum", logs[0]} {
		out, _ := run(0, "plot --size 70x20 --ascii "+words)
		lines := strings.Split(strings.TrimSuffix(out, "\n"), "\n")
		odd := strings.ContainsFunc(out, func(r rune) bool { return r != '\n' && (r < ' ' || r > '~') })
		if len(lines) != 20 || len(lines[5]) > 70 || odd || !strings.HasPrefix(out, strings.Fields(words)[0]) {
			t.Errorf("%s:\n%s", words, out)
		}
	}
	if _, notes := run(0, "plot --size 60x8 "+gathers[0]); !strings.Contains(notes, "RMS amplitude is drawn") {
		t.Errorf("eight rows of waves gave the notes %q", notes)
	}
	for _, flags := range []string{"--size 3x3", "--window 5", "--range 2,1", "--map jet", "--clip 60", "--trace 0", "--cdp 99999", "--time NaN", "--png a.png --size 80x24"} {
		if _, said := run(2, "plot "+gathers[0]+" "+flags); !strings.Contains(said, strings.Fields(flags)[len(strings.Fields(flags))-2]) && !strings.Contains(said, "99999") {
			t.Errorf("%s: %s", flags, said)
		}
	}
}

func TestPicturesAndReportsReplaceOnlyTheirLike(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	run := inFolder(t, map[string]string{"notes.txt": "mine"})
	run(0, "example wedge .")
	run(1, "report .")
	run(0, "run session.json --out run")
	if out, _ := run(0, "plot run/zp.sgy --unicode"); !strings.Contains(out, "zp") {
		t.Errorf("no name on the picture:\n%s", out)
	}
	for range 2 {
		run(0, "plot run/zp.sgy --png zp.png --size 640x480")
		if out, _ := run(0, "report run"); out != filepath.Join("run", "report.html")+"\n" {
			t.Errorf("report printed %q", out)
		}
	}
	picture, _ := os.ReadFile("zp.png")
	if config, err := png.DecodeConfig(bytes.NewReader(picture)); err != nil || config.Width != 640 || config.Height != 480 {
		t.Errorf("the PNG is %dx%d: %v", config.Width, config.Height, err)
	}
	for _, line := range []string{"plot run/zp.sgy --png notes.txt", "plot run/zp.sgy --force --png run/zp.sgy", "report run --out notes.txt", "report run --force --out run/run.json"} {
		run(1, line)
	}
	if notes, _ := os.ReadFile("notes.txt"); string(notes) != "mine" {
		t.Error("notes.txt was replaced")
	}
	run(0, "verify run")
}
