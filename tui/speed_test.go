package tui

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"invertty/internal/testing/fieldtest"
	"invertty/tui/internal/story"
)

func openPenobscot(b *testing.B) *story.Story {
	line, _ := filepath.Abs(fieldtest.Path(b, "data/penobscot/penobscot_xl1155.sgy"))
	alone(b)
	session := fmt.Sprintf(`{"seismic": [{"path": %q}], "window_ms": [1000, 2600], "wells": [{"logs": %q,
		"inline": 1177, "crossline": 1155, "kb_m": 30.2, "water_depth_m": 137.5, "replacement_velocity": 1600}]}`,
		line, filepath.Join(filepath.Dir(line), "L-30.las"))
	if err := os.WriteFile("line.json", []byte(session), 0o666); err != nil {
		b.Fatal(err)
	}
	return open(b, "line.json").Resize(160, 48).Click("Results")
}

// BenchmarkFrame times a frame of 160×48: with the picture as it was, and
// resampled for a new zoom.
func BenchmarkFrame(b *testing.B) {
	s := openPenobscot(b).Click("zp · ")
	for _, keys := range [][]string{{"left", "right"}, {"+", "-"}} {
		b.Run(keys[0], func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				s.Press(keys[i%2])
			}
		})
	}
}

// BenchmarkKeyToResult times a new damping, from the key to the new line and QC.
// No value comes round again while the cache holds it.
func BenchmarkKeyToResult(b *testing.B) {
	s := openPenobscot(b).Select("damping")
	for i := 0; b.Loop(); i++ {
		s.Bench().Fail(s.Bench().Set("method.damping", fmt.Sprint(0.5+0.001*float64(i))))
		s.Press("esc")
	}
}
