package tui

import (
	"invertty/tui/internal/bench"
	"invertty/tui/internal/results"
	"invertty/tui/internal/section"
	"invertty/tui/internal/seismic"
)

// views returns the views, in the order of their digits.
func views() []bench.View {
	camera := new(section.Camera)
	return []bench.View{
		seismic.New(camera),
		results.New(camera),
	}
}
