package welltie

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/model"
)

// Conditioning says how logs are smoothed. Each is a length along the hole in
// metres, and 0 leaves that step out.
type Conditioning struct {
	Despike float64 // the window of the running median that spikes are judged by
	Block   float64 // the thickness of layers that take their median
	Backus  float64 // the window of the Backus average
}

// Logs are conditioned logs. They run from the first sample of the sonic to
// its last, and all three curves are whole and plausible.
type Logs struct {
	model.Elastic
	// PredictedVs and PredictedRho mark the samples that come from a trend.
	PredictedVs, PredictedRho []bool
	// Notes say what was changed.
	Notes []string
}

// A curve is one log, with the range of values that rock can have.
type curve struct {
	name, unit string
	low, high  float64
	values     []float64
}

// Condition removes implausible values and spikes from raw logs, bridges the
// gaps in the sonic, and predicts density and shear where they are missing.
func Condition(raw model.Elastic, how Conditioning) (*Logs, error) {
	l := &Logs{Elastic: model.Elastic{MD: raw.MD}}
	l.Vp = l.clean(curve{"P velocity", "m/s", 1000, 8500, raw.Vp}, how.Despike)
	first := slices.IndexFunc(l.Vp, isNumber)
	end := len(l.Vp)
	for end > 0 && !isNumber(l.Vp[end-1]) {
		end--
	}
	if first < 0 || end-first < 2 || raw.MD[end-1] <= raw.MD[first] {
		return nil, errors.New("the sonic has no two samples from 1000 to 8500 m/s: check the choice of curve and its unit")
	}
	l.Vs = l.clean(curve{"S velocity", "m/s", 100, 5200, raw.Vs}, how.Despike)[first:end]
	l.Rho = l.clean(curve{"density", "g/cm³", 1, 3.5, raw.Rho}, how.Despike)[first:end]
	l.MD, l.Vp = raw.MD[first:end], l.Vp[first:end]
	l.dropFastShear()

	gardner, _ := rock.FitGardner(l.Vp, l.Rho)
	mudrock, _ := rock.FitMudrock(l.Vp, l.Vs)
	l.bridgeSonic()
	l.PredictedRho = l.predict("density", l.Rho, gardner.Rho, fmt.Sprintf("ρ = %.3g·Vp^%.3g", gardner.A, gardner.B))
	l.PredictedVs = l.predict("S velocity", l.Vs, mudrock.Vs, fmt.Sprintf("Vp = %.0f + %.3g·Vs", mudrock.Intercept, mudrock.Slope))
	for i, vp := range l.Vp {
		l.Vs[i] = min(l.Vs[i], fastestShear*vp)
	}

	if how.Block > 0 {
		l.Elastic = rock.Block(l.Elastic, how.Block)
	}
	if how.Backus > 0 {
		l.Elastic = rock.Backus(l.Elastic, how.Backus)
	}
	return l, nil
}

func isNumber(x float64) bool { return !math.IsNaN(x) }

func (l *Logs) notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// clean returns a copy of the curve with NaN for what is absent or implausible,
// and the running median in place of each spike.
func (l *Logs) clean(c curve, window float64) []float64 {
	const spike = 1.25 // a spike differs from the median by this factor or more
	values := slices.Repeat([]float64{math.NaN()}, len(l.MD))
	implausible := 0
	for i, v := range c.values {
		if c.low <= v && v <= c.high {
			values[i] = v
		} else if isNumber(v) {
			implausible++
		}
	}
	if implausible > 0 {
		l.notef("left out %d samples of %s outside %g to %g %s", implausible, c.name, c.low, c.high, c.unit)
	}
	if window <= 0 || len(c.values) < 2 {
		return values
	}

	spikes, reach := 0, min(window/2/medianStep(l.MD), float64(len(values)))
	for i, median := range signal.RunningMedian(values, int(math.Round(reach))) {
		if ratio := values[i] / median; ratio > spike || ratio < 1/spike {
			values[i] = median
			spikes++
		}
	}
	if spikes > 0 {
		l.notef("spikes in %s were replaced with the median over %g m, at %d of %d samples", c.name, window, spikes, len(values))
	}
	return values
}

func medianStep(md []float64) float64 {
	steps := make([]float64, len(md)-1)
	for i := range steps {
		steps[i] = md[i+1] - md[i]
	}
	return signal.Median(steps)
}

// fastestShear is the highest Vs/Vp that is believed: Poisson's ratio is then −0.14.
const fastestShear = 0.75

func (l *Logs) dropFastShear() {
	dropped := 0
	for i, vs := range l.Vs {
		if vs > fastestShear*l.Vp[i] {
			l.Vs[i] = math.NaN()
			dropped++
		}
	}
	if dropped > 0 {
		l.notef("left out %d samples of S velocity above %g of the P velocity", dropped, fastestShear)
	}
}
