package background

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/internal/figure"
	"invertty/internal/figure/qcplot"
	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/section"
)

func (v *view) besidePanes(b *bench.Bench, choice string, velocities *prepare.Velocities, quantity rock.Quantity) []bench.Pane {
	switch choice {
	case besideVelocities:
		panes := []bench.Pane{v.picks(b, velocities.Fits).Sized(18, 2)}
		return append(panes, v.besidePanes(b, besideCalibration, velocities, quantity)...)
	case besideCalibration:
		if f, ok := qcplot.Calibration(velocities); ok {
			return []bench.Pane{bench.Picture(&v.calibration, f).Sized(14, 1)}
		}
	case besideWell:
		at := wellQuantity{b.Cursor.Well, quantity.Name}
		state := v.atWell.Get(b, at, at.draw)
		if !state.Has {
			return []bench.Pane{bench.Notice("At the well", state.Lack())}
		}
		return []bench.Pane{v.wellTracks.Beside(b, state.Value, v.section)}
	}
	return nil
}

// picks shows the velocities that were picked nearest to the cursor.
func (v *view) picks(b *bench.Bench, fits []background.Fit) bench.Pane {
	survey := b.Prepared().Value.Inputs.Survey
	binOf := func(f background.Fit) model.Bin {
		if f.HasBin {
			return f.Bin
		}
		nearest, _ := survey.Nearest(f.Point)
		return survey.Bins[nearest]
	}
	here, _ := survey.Index(b.Cursor.Bin)
	from := survey.Point(min(here, len(survey.Bins)-1))
	distance := func(f background.Fit) float64 {
		if f.HasBin {
			return math.Hypot(float64(f.Bin.Inline)-float64(b.Cursor.Bin.Inline), float64(f.Bin.Crossline)-float64(b.Cursor.Bin.Crossline))
		}
		return math.Hypot(f.Point.X-from.X, f.Point.Y-from.Y)
	}
	fit := slices.MinFunc(fits, func(f, g background.Fit) int { return cmp.Compare(distance(f), distance(g)) })
	f := qcplot.Velocities(fit)
	if len(fits) > 1 {
		f.Title += " · " + section.Place(survey, binOf(fit))
	}
	return v.velocities.Pane(b, f)
}

// A wellQuantity is a quantity at one of the session's wells.
type wellQuantity struct {
	well     int
	quantity string
}

// draw shows the log and the model along the well.
func (at wellQuantity) draw(ctx context.Context, p *prepare.Project) (figure.Figure, error) {
	in, errInputs := p.Inputs(ctx)
	ties, errTies := p.Ties(ctx)
	background, err := p.Background(ctx)
	if cmp.Or(errInputs, errTies, err) != nil || background.Kind == "none" {
		return figure.Figure{}, errors.New("there is no background to compare with")
	}
	i := slices.IndexFunc(ties.Wells, func(w *prepare.TiedWell) bool { return w.Index == at.well })
	if i < 0 {
		return figure.Figure{}, errors.New("this well is not on the survey; press w for the next")
	}
	w, course := ties.Wells[i], make([]int, in.Axis.N)
	for j := range course {
		course[j] = w.BinAt(j)
	}
	bins := slices.Compact(slices.Clone(course))
	ln, err := background.Read(ctx, bins)
	if err != nil {
		return figure.Figure{}, err
	}
	quantity, _ := rock.QuantityNamed(at.quantity)
	times := bench.InMs(in.Axis.Slice(in.Window)).Times()
	log, smooth := figure.Series{Name: "log", Y: times, Colour: figure.Blue}, figure.Series{Name: "background", Y: times, Colour: figure.Orange}
	for j := in.Window.From; j < in.Window.To; j++ {
		var logged, modelled [3]float64
		for k := range ln {
			logged[k], modelled[k] = w.Logs.Ln[k][j], float64(ln[k].Trace(slices.Index(bins, course[j]))[j])
		}
		log.X, smooth.X = append(log.X, quantity.At(logged)), append(smooth.X, quantity.At(modelled))
		if !w.Logs.Logged.Has(j) {
			log.X[len(log.X)-1] = math.NaN()
		}
	}
	if predicted := w.Logs.Predicted; predicted[model.Rho] && at.quantity == "rho" || predicted[model.Zs] && slices.Contains([]string{"zs", "vs", "vpvs"}, at.quantity) {
		log.Name = "predicted"
	}
	title := w.Name
	if w.Blind {
		title += " · blind"
	}
	return figure.New(title, figure.Axis{Label: quantity.Name, Unit: quantity.Unit}, figure.Time(), log, smooth), nil
}
