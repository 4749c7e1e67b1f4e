package bayes

import (
	"math"

	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/model"
)

// settleTrends settles the lines of ln Zs and ln ρ against ln Zp: from the wells
// that measured them, or else from the general laws at the survey's impedance.
func (t *tuner) settleTrends() {
	for _, trend := range []struct {
		property         model.Property
		slope, intercept string
		name, general    string
	}{
		{model.Zs, "trend_k", "trend_kc", "Zs", "the mudrock line and Gardner's law, as no well measured shear"},
		{model.Rho, "trend_m", "trend_mc", "density", "Gardner's law, as no well measured density"},
	} {
		if t.values.Has(trend.slope) && t.values.Has(trend.intercept) {
			continue
		}
		line, centre, fitted := t.fitTrend(trend.property)
		source := "the wells"
		if !fitted {
			source = trend.general
		}
		// A line with one number given still passes through the centre.
		if t.values.Has(trend.intercept) {
			line.Slope += (line.Intercept - t.values[trend.intercept].Number) / centre
			line.Intercept = t.values[trend.intercept].Number
		}
		slope := t.settle(trend.slope, line.Slope)
		intercept := t.settle(trend.intercept, line.At(centre)-slope*centre)
		t.notef("The trend ln %s = %.3f ln Zp %+.3f comes from %s.", trend.name, slope, intercept, source)
	}
}

// steepest bounds a believable slope, which a short and even log can exceed.
const steepest = 4

// fitTrend returns a property's line, the ln Zp about which it holds, and
// whether it comes from the wells.
func (t *tuner) fitTrend(property model.Property) (line rock.Line, centre float64, fitted bool) {
	var x, y []float64
	for i := range t.problem.Wells {
		if w := &t.problem.Wells[i]; measured(w, int(property)) {
			span := w.Logs.Logged.Intersect(t.problem.Window)
			x = append(x, w.Logs.Ln[model.Zp][span.From:span.To]...)
			y = append(y, w.Logs.Ln[property][span.From:span.To]...)
		}
	}
	if trends, ok := rock.FitTrends(x, y, y); ok && math.Abs(trends.Zs.Slope) < steepest {
		return trends.Zs, signal.Mean(x), true
	}
	centre = math.Log(typicalZp)
	if t.problem.HasBackground {
		var means []float64
		for _, b := range t.problem.Patches {
			means = append(means, signal.Mean(b.Background[model.Zp].Float64(0)[t.problem.Window.From:t.problem.Window.To]))
		}
		centre = signal.Mean(means)
	}
	general := rock.GeneralTrends(centre)
	if property == model.Zs {
		return general.Zs, centre, false
	}
	return general.Rho, centre, false
}
