package qcplot

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos/rock"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
)

// Crossplots shows a well's logs against each other, with the trends that fit
// them and the general ones: density against Vp, Vs against Vp, and Zs and
// density against Zp. Predicted samples are left out, since they lie on a trend
// whatever the rock, and so is a crossplot with nothing else.
func Crossplots(w *prepare.Well) (all []figure.Figure) {
	l := w.Logs
	n := len(l.MD)
	vs, rho, zp, zs := slices.Clone(l.Vs), slices.Clone(l.Rho), make([]float64, n), make([]float64, n)
	for i := range n {
		if l.PredictedVs[i] {
			vs[i] = math.NaN()
		}
		if l.PredictedRho[i] {
			rho[i] = math.NaN()
		}
		zp[i], zs[i] = l.Vp[i]*rho[i], vs[i]*rho[i]
	}
	vpAxis, zpAxis := figure.Axis{Label: "Vp", Unit: "m/s"}, figure.Axis{Label: "Zp", Unit: impedanceUnit}
	rhoAxis := figure.Axis{Label: "density", Unit: "g/cm³"}
	add := func(x, y figure.Axis, xs, ys []float64, trends ...trend) {
		if f, ok := crossplot(x, y, xs, ys, trends); ok {
			f.Title = fmt.Sprintf("%s · %s against %s", w.Name, y.Label, x.Label)
			all = append(all, f)
		}
	}
	gardner, ok := rock.FitGardner(l.Vp, rho)
	add(vpAxis, rhoAxis, l.Vp, rho, trend{"Gardner", rock.GeneralGardner().Rho, true},
		trend{fmt.Sprintf("%.3g Vp^%.3f", gardner.A, gardner.B), gardner.Rho, ok})
	mudrock, ok := rock.FitMudrock(l.Vp, vs)
	add(vpAxis, figure.Axis{Label: "Vs", Unit: "m/s"}, l.Vp, vs, trend{"mudrock", rock.GeneralMudrock().Vs, true},
		trend{fmt.Sprintf("Vp = %.0f + %.2f Vs", mudrock.Intercept, mudrock.Slope), mudrock.Vs, ok})

	general := func(p model.Property) trend {
		return trend{"general", func(zp float64) float64 { return math.Exp(rock.GeneralLayer(zp).Ln()[p]) }, true}
	}
	fitted, ok := rock.FitTrends(mapped(zp, math.Log), mapped(zs, math.Log), mapped(rho, math.Log))
	power := func(line rock.Line) trend {
		return trend{fmt.Sprintf("slope %.2f in ln", line.Slope), func(zp float64) float64 { return math.Exp(line.At(math.Log(zp))) }, ok}
	}
	add(zpAxis, figure.Axis{Label: "Zs", Unit: impedanceUnit}, zp, zs, general(model.Zs), power(fitted.Zs))
	add(zpAxis, rhoAxis, zp, rho, general(model.Rho), power(fitted.Rho))
	return all
}

// A trend is a law to draw through a crossplot, if it holds.
type trend struct {
	name  string
	at    func(x float64) float64
	holds bool
}

// crossplot returns an even sample of the points under the trends, of which the
// first is the general one. It returns false if there are no points.
func crossplot(x, y figure.Axis, xs, ys []float64, trends []trend) (figure.Figure, bool) {
	const enough, steps = 1000, 40
	points := figure.Series{Style: figure.Points, Colour: figure.Blue}
	for i := 0; i < len(xs); i += 1 + len(xs)/enough {
		if !math.IsNaN(xs[i] + ys[i]) {
			points.X, points.Y = append(points.X, xs[i]), append(points.Y, ys[i])
		}
	}
	if points.Len() == 0 {
		return figure.Figure{}, false
	}
	low, high := slices.Min(points.X), slices.Max(points.X)
	along := model.Axis{Start: low, Step: (high - low) / steps, N: steps + 1}.Times()
	series := []figure.Series{points}
	for i, t := range trends {
		line := figure.Series{Name: t.name, X: along, Y: mapped(along, t.at), Colour: figure.Orange}
		if i == 0 {
			line.Style, line.Colour = figure.Dashed, figure.Grey
		}
		if t.holds {
			series = append(series, line)
		}
	}
	return figure.New("", x, y, series...), true
}
