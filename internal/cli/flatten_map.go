package cli

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"

	"invertty/algos/signal"
	"invertty/internal/figure"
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
func (f *flattened) picture(values []float64) (figure.Figure, error) {
	grid, bins := f.in.Grid, f.in.Survey.Bins
	inline, crossline := figure.Axis{Label: "inline", Whole: true}, figure.Axis{Label: "crossline", Whole: true}
	if grid.IsLine() {
		profile, along := figure.Series{Y: values}, crossline
		for _, bin := range bins {
			if grid.First.Inline == grid.Last.Inline {
				profile.X = append(profile.X, float64(bin.Crossline))
			} else {
				profile.X, along = append(profile.X, float64(bin.Inline)), inline
			}
		}
		if f.in.Survey.ByCDP {
			along.Label = "CDP"
		}
		return figure.New(f.title, along, f.valueAxis(), profile), nil
	}
	const mostCells = 1 << 24
	lastRow, lastColumn := grid.Cell(grid.Last)
	if float64(lastRow+1)*float64(lastColumn+1) > mostCells {
		return figure.Figure{}, errors.New("the survey's line numbers span too large a grid to draw; write the map with --out NAME.csv")
	}
	image := &figure.Image{
		Values: model.NewTraces(lastColumn+1, lastRow+1), Z: f.valueAxis(),
		X: model.Axis{Start: float64(grid.First.Crossline), Step: float64(grid.Step.Crossline), N: lastColumn + 1},
		Y: model.Axis{Start: float64(grid.First.Inline), Step: float64(grid.Step.Inline), N: lastRow + 1},
	}
	if f.Signed && !f.isRMS() {
		image.Map = figure.RedBlue
	}
	for i := range image.Values.Data {
		image.Values.Data[i] = float32(math.NaN())
	}
	for i, bin := range bins {
		row, column := grid.Cell(bin)
		image.Values.Trace(column)[row] = float32(values[i])
	}
	return figure.Figure{Title: f.title, Y: inline, Panels: []figure.Panel{{X: crossline, Image: image}}}, nil
}
