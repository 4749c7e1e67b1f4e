package cli

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"

	"invertty/algos/signal"
	"invertty/internal/figure"
	"invertty/internal/figure/slicer"
	"invertty/internal/text"
	"invertty/model"
)

// isRMS reports whether the map is of an RMS, since a mean of waves is about 0.
func (f *flattened) isRMS() bool { return f.Signed && f.below.N > 1 }

// mapValues returns one value for each bin: NaN where part of its range is outside the window.
func (f *flattened) mapValues(ctx context.Context) ([]float64, error) {
	values := make([]float64, len(f.in.Survey.Bins))
	return values, f.each(ctx, func(bin int, trace []float32) error {
		samples := model.Traces{Samples: len(trace), Data: trace}.Float64(0)
		if values[bin] = signal.Mean(samples); f.isRMS() {
			values[bin] = signal.RMS(samples)
		}
		return nil
	})
}

func (f *flattened) valueAxis() figure.Axis {
	axis := figure.Axis{Label: text.Safe(f.Name), Unit: f.Unit}
	if f.isRMS() {
		axis.Label = "RMS " + axis.Label
	}
	return axis
}

func (f *flattened) writeMap(ctx context.Context, w io.Writer) error {
	values, err := f.mapValues(ctx)
	if err != nil {
		return err
	}
	survey := f.in.Survey
	table := csv.NewWriter(w)
	write := func(cells ...string) { _ = table.Write(cells) } // Error reports a failure
	write("inline", "crossline", "x", "y", text.Cell(f.valueAxis().Title()))
	for i, bin := range survey.Bins {
		var x, y string
		if survey.Points != nil {
			x, y = fmt.Sprintf("%.2f", survey.Points[i].X), fmt.Sprintf("%.2f", survey.Points[i].Y)
		}
		if !math.IsNaN(values[i]) {
			write(fmt.Sprint(bin.Inline), fmt.Sprint(bin.Crossline), x, y, fmt.Sprintf("%.6g", values[i]))
		}
	}
	table.Flush()
	return table.Error()
}

// picture returns the map, or for a line the profile along it.
func (f *flattened) picture(values []float64) figure.Figure {
	const mostLines = 1024
	picture := slicer.Surface(f.title, f.in.Survey, values, f.valueAxis(), mostLines)
	if image := picture.Panels[0].Image; image != nil && f.Signed && !f.isRMS() {
		image.Map = figure.RedBlue
	}
	return picture
}
