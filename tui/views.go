package tui

import (
	"invertty/tui/internal/background"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/jobs"
	"invertty/tui/internal/results"
	"invertty/tui/internal/section"
	"invertty/tui/internal/seismic"
	"invertty/tui/internal/wavelets"
	"invertty/tui/internal/weights"
	"invertty/tui/internal/wells"
)

// views returns the views, in the order of their digits.
func views() []bench.View {
	camera := new(section.Camera)
	return []bench.View{
		seismic.New(camera),
		wells.New(),
		wavelets.New(),
		background.New(camera),
		weights.New(),
		results.New(camera),
		jobs.New(),
	}
}
