package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/internal/figure/slicer"
	"invertty/internal/qctable"
	"invertty/sessions/prepare"
)

// tabled returns a table under a title, or nothing if it has no rows.
func tabled(title string, t qctable.Table) []table {
	if len(t.Rows) == 0 {
		return nil
	}
	cells := table{Title: title, Columns: strings.Split(t.Heading, "\t")}
	for _, row := range t.Rows {
		cells.Rows = append(cells.Rows, strings.Split(row, "\t"))
	}
	return []table{cells}
}

// addWells compares the result with the logs.
func (r *run) addWells() {
	figures := block{Text: "The result's logarithm against each log's: their correlation in 10-50 Hz, their RMS difference below 50 Hz (0.05 is about 5%), " +
		"the same difference for the background, and the ratio of the two. A ratio below 1 means that the seismic helped."}
	for _, kind := range []string{blind, inSample} {
		figures.Tables = append(figures.Tables, tabled("", qctable.Checks(prepare.QC{Wells: checksOf(r.record.QC, kind)}))...)
	}
	switch {
	case figures.Tables == nil:
	case r.job == nil:
		r.add("At the wells", figures)
	default:
		r.add("At the wells", figures, block{Heading: "Log, background and result", Pictures: slices.Concat(r.tracks(), r.againstLogs())})
	}
}

// mostProperties returns the most that any one well checks.
func (r *run) mostProperties() (most int) {
	for _, w := range r.qc.Wells {
		most = max(most, len(w.Properties))
	}
	return most
}

// trackHeight returns the pixels that suit the window, running down a picture.
func (r *run) trackHeight() int { return max(840, min(1300, 3*r.job.Inputs.Window.Len())) }

// tracks draws each well's properties side by side, with its blind test if it had one.
func (r *run) tracks() (pictures []*picture) {
	across := 2
	if r.mostProperties() > 2 {
		across = 1
	}
	for _, well := range r.qc.Wells {
		var whole figure.Figure
		coverage := map[string][]string{}
		cover := func(kind string, p prepare.PropertyCheck) {
			if p.Coverage != nil {
				coverage[kind] = append(coverage[kind], fmt.Sprintf("%.0f%% of %s", 100**p.Coverage, p.Name))
			}
		}
		for _, p := range well.Properties {
			var rivals []figure.Series
			for _, trial := range r.qc.Blind {
				if without, ok := propertyOf(trial, p.Name); ok && trial.Well.Index == well.Well.Index {
					rivals = append(rivals, qcplot.Rival("blind result", r.job, without))
					cover(blind, without)
				}
			}
			f := qcplot.Result(r.job, well, p, rivals...)
			whole.Title, whole.Y, whole.Panels = f.Title, f.Y, append(whole.Panels, f.Panels...)
			cover(well.Kind, p)
		}
		if whole.Panels == nil {
			continue
		}
		whole.Marks = qcplot.Tops(r.job.Wells.All[well.Well.Index].Tops, well.Well.TimeDepth)
		caption := fmt.Sprintf("At %s, compared over %g to %g ms.", well.Place, well.WindowMs[0], well.WindowMs[1])
		if len(coverage) > 0 {
			caption += " P10 to P90 should hold 80% of a log."
		}
		for _, kind := range slices.Sorted(maps.Keys(coverage)) {
			caption += fmt.Sprintf(" The %s band holds %s.", kind, strings.Join(coverage[kind], ", "))
		}
		pictures = append(pictures, r.draw(whole, across, r.trackHeight(), caption))
	}
	return pictures
}

func propertyOf(well prepare.WellCheck, name string) (prepare.PropertyCheck, bool) {
	i := slices.IndexFunc(well.Properties, func(p prepare.PropertyCheck) bool { return p.Name == name })
	if i < 0 {
		return prepare.PropertyCheck{}, false
	}
	return well.Properties[i], true
}

// againstLogs crossplots each property of the result with the logs, over all wells.
func (r *run) againstLogs() (pictures []*picture) {
	in := r.job.Inputs
	times := slicer.InMs(in.Axis.Slice(in.Window))
	for _, output := range r.job.Named("zp", "zs", "vpvs", "rho") {
		var series []figure.Series
		var all []float64
		for _, s := range []figure.Series{{Name: inSample, Colour: figure.Orange}, {Name: blind, Colour: figure.Green}} {
			for _, well := range checksOf(*r.qc, s.Name) {
				if p, ok := propertyOf(well, output.Name); ok && p.Background != nil {
					span := times.Between(well.WindowMs[0], well.WindowMs[1])
					s.X, s.Y = append(s.X, p.Log[span.From:span.To]...), append(s.Y, p.Result[span.From:span.To]...)
				}
			}
			if s.Style = figure.Points; s.Len() > 0 {
				series, all = append(series, s), slices.Concat(all, s.X, s.Y)
			}
		}
		if series == nil {
			continue
		}
		ends := []float64{slices.Min(all), slices.Max(all)}
		series = append(series, figure.Series{X: ends, Y: ends, Style: figure.Dashed, Colour: figure.Ink})
		f := figure.New(output.Name+" · result against log", figure.Axis{Label: "log", Unit: output.Unit}, figure.Axis{Label: "result"}, series...)
		if r.mostProperties() > 2 {
			pictures = append(pictures, r.draw(f, 4, 480, ""))
		} else {
			pictures = append(pictures, r.draw(f, 2, 840, "Each point is a sample at a well. A perfect result would lie on the dashed line."))
		}
	}
	return pictures
}

func (r *run) addTies() {
	var blocks []block
	if figures := tabled("", qctable.Ties(r.record.QC)); figures != nil {
		blocks = append(blocks, block{Tables: figures})
	}
	if r.job != nil && len(r.job.Ties.Wells) > 0 {
		ties, height := r.job.Ties, r.trackHeight()
		b := block{Text: fmt.Sprintf("Each well's synthetic beside %s, under a wavelet of constant phase, which cannot be bent to fit.", r.job.Inputs.Stacks[ties.Stack].Name)}
		for _, tied := range ties.Wells {
			well := r.job.Wells.All[tied.Index]
			b.Pictures = append(b.Pictures, r.draw(qcplot.Tie(well, tied, tied.Match, tied.Tie), 2, height, ""), r.draw(qcplot.TimeDepth(well, tied.TimeDepth), 2, height, ""))
		}
		blocks = append(blocks, b)
	}
	r.add("Ties", blocks...)
}

// addRocks shows the logs against each other, with their trends.
func (r *run) addRocks() {
	if r.job == nil {
		return
	}
	var blocks []block
	for _, well := range r.job.Wells.All {
		b := block{Heading: well.Name}
		for _, f := range qcplot.Crossplots(well) {
			f.Title = strings.TrimPrefix(f.Title, well.Name+" · ")
			b.Pictures = append(b.Pictures, r.draw(f, 4, 450, ""))
		}
		if b.Pictures != nil {
			blocks = append(blocks, b)
		}
	}
	if blocks != nil {
		blocks = slices.Insert(blocks, 0, block{Text: "The measured logs, each with the general trend (dashed) and the one that fits that well."})
	}
	if v := r.job.Background.Velocities; v != nil {
		b := block{Heading: "The background from velocities"}
		if len(v.Fits) > 0 {
			b.Pictures = append(b.Pictures, r.draw(qcplot.Velocities(v.Fits[len(v.Fits)/2]), 2, 700, "The middle one of "+counted(len(v.Fits), "picked place")+"."))
		}
		if f, ok := qcplot.Calibration(v); ok {
			b.Pictures = append(b.Pictures, r.draw(f, 2, 700, ""))
		}
		if b.Pictures != nil {
			blocks = append(blocks, b)
		}
	}
	r.add("Crossplots", blocks...)
}
