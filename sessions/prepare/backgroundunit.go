package prepare

import (
	"fmt"
	"math"

	"invertty/algos/signal"
	"invertty/internal/text/unit"
	"invertty/model"
	"invertty/sessions"
)

// sourceKinds describes the volume of each property.
var sourceKinds = [3]struct {
	key       string
	low, high float64 // of a volume's median, in the program's unit
	unit      string
}{
	model.Zp:  {"zp", 1000, 20000, "m/s·g/cm³"},
	model.Zs:  {"zs", 100, 13000, "m/s·g/cm³"},
	model.Rho: {"rho", 0.9, 6, "g/cm³"},
}

// findUnit sets the factor that takes a volume to the program's unit. The volume
// of Zp settles the unit of velocity, which that of Zs then shares.
func (b *backgroundBuilder) findUnit(v *sourceVolume, p model.Property) error {
	typical := model.Traces{Samples: len(v.typical), Data: v.typical}.Float64(0)
	kind, median, length := sourceKinds[p], signal.Median(typical), 1.0
	if p == model.Zp && b.given.VelocityUnit == "" {
		guess := b.guessVelocityUnit(v, typical)
		b.given.VelocityUnit = guess
		b.settle(func(s *sessions.Session) { s.Background.VelocityUnit = guess })
	}
	if p != model.Rho && b.given.VelocityUnit == "ft/s" {
		length = unit.Foot
	}
	factor, ok := thousands(median*length, p)
	if !ok {
		return fmt.Errorf("%s has values of about %.4g; expected %s of %g to %g %s, or the same in kg/m³ or km/s, or in ft/s with velocity_unit",
			v.File.Path, median, kind.key, kind.low, kind.high, kind.unit)
	}
	if v.factor = float32(factor * length); v.factor != 1 {
		b.notef("%s: its values, about %.4g, are multiplied by %.4g to give %s", v.name(), median, v.factor, kind.unit)
	}
	return nil
}

// thousands returns the factor that brings a value within a property's range: it
// is right as it is, or has density in kg/m³, or velocity in thousands.
func thousands(value float64, p model.Property) (factor float64, ok bool) {
	for _, factor := range []float64{1, 1e-3, 1e3} {
		if value*factor >= sourceKinds[p].low && value*factor <= sourceKinds[p].high {
			return factor, true
		}
	}
	return 0, false
}

// guessVelocityUnit tells m/s from ft/s in a volume of Zp, given its typical
// trace: by what rocks can have, and where both are possible by the wells.
func (b *backgroundBuilder) guessVelocityUnit(v *sourceVolume, typical []float64) string {
	// softest is the least Zp of a section of sediments, in m/s·g/cm³.
	const softest = 3500
	median := signal.Median(typical)
	_, metric := thousands(median, model.Zp)
	factor, imperial := thousands(median*unit.Foot, model.Zp)
	switch {
	case !imperial || median*unit.Foot*factor < softest:
		return "m/s"
	case !metric:
		return "ft/s"
	}
	var excess []float64 // ln of the volume, taken as metric, over the logs
	for _, w := range b.wells {
		for j := w.Logs.Logged.From; j < w.Logs.Logged.To; j++ {
			excess = append(excess, math.Log(factor*typical[v.File.Axis.Nearest(w.Logs.Axis.At(j))])-w.Logs.Ln[model.Zp][j])
		}
	}
	if excess == nil {
		b.warnf(`%s has values of about %.5g, which are hard rock in m/s or soft rock in ft/s; m/s is assumed, and background.velocity_unit settles it`, v.name(), median)
	} else if signal.Median(excess) > -math.Log(unit.Foot)/2 {
		return "ft/s"
	}
	return "m/s"
}
