package rock

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"invertty/model"
)

// A Material is a pore fluid or a mineral.
type Material struct {
	Bulk float64 // modulus, GPa
	Rho  float64
}

// Brine returns a typical formation water at reservoir conditions.
func Brine() Material { return Material{2.8, 1.05} }

// Oil returns a typical live oil at reservoir conditions.
func Oil() Material { return Material{1.0, 0.8} }

// Gas returns a typical gas at reservoir conditions.
func Gas() Material { return Material{0.06, 0.2} }

// Quartz returns the mineral of a clean sand.
func Quartz() Material { return Material{36.6, 2.65} }

// Mix returns the even mixture of water, at a saturation from 0 to 1, with a
// hydrocarbon, by Wood's law.
func Mix(water, hydrocarbon Material, saturation float64) Material {
	return Material{
		Bulk: 1 / (saturation/water.Bulk + (1-saturation)/hydrocarbon.Bulk),
		Rho:  saturation*water.Rho + (1-saturation)*hydrocarbon.Rho,
	}
}

// A Substitution replaces one pore fluid with another by Gassmann's equation.
type Substitution struct {
	Mineral  Material
	From, To Material
	// Porosity is a fraction. At 0 it is taken from the density of each sample.
	Porosity float64
}

// Layer returns the rock with the new fluid. Its shear modulus is unchanged.
func (s Substitution) Layer(l Layer) (Layer, error) {
	porosity := s.Porosity
	if porosity == 0 {
		porosity = (s.Mineral.Rho - l.Rho) / (s.Mineral.Rho - s.From.Rho)
	}
	if !(porosity > 0 && porosity < 1) {
		return l, fmt.Errorf("a porosity of %.3g is not between 0 and 1", porosity)
	}
	mineral := s.Mineral.Bulk
	if !(min(s.From.Bulk, s.To.Bulk) > 0 && max(s.From.Bulk, s.To.Bulk) < mineral) {
		return l, fmt.Errorf("each fluid's bulk modulus must lie between 0 and the mineral's %g GPa", mineral)
	}

	// In terms of K/(Km − K) the equation is a sum: rock = frame + fluid/porosity.
	stiffness := func(bulk float64) float64 { return bulk / (mineral - bulk) }
	frame := stiffness(l.bulkModulus()) - stiffness(s.From.Bulk)/porosity
	rho := l.Rho + porosity*(s.To.Rho-s.From.Rho)
	if !(frame > 0 && rho > 0 && l.bulkModulus() < mineral) {
		return l, fmt.Errorf("no dry frame gives a bulk modulus of %.3g GPa at a porosity of %.3g: check the porosity, the mineral and the fluid in place",
			l.bulkModulus(), porosity)
	}
	saturated := frame + stiffness(s.To.Bulk)/porosity
	bulk, shear := mineral*saturated/(1+saturated), l.shearModulus()
	return Layer{math.Sqrt((bulk + 4.0/3*shear) / rho / gigapascal), math.Sqrt(shear / rho / gigapascal), rho}, nil
}

// Logs returns the logs with the new fluid between two measured depths, and
// how many samples there were left as they were because they are gaps or fit no
// dry frame. It is an error when that is all of them.
func (s Substitution) Logs(logs model.Elastic, top, base float64) (changed model.Elastic, skipped int, err error) {
	if logs.Vs == nil || logs.Rho == nil {
		return logs, 0, errors.New("fluid substitution needs Vs and density logs")
	}
	changed = model.Elastic{MD: logs.MD, Vp: slices.Clone(logs.Vp), Vs: slices.Clone(logs.Vs), Rho: slices.Clone(logs.Rho)}
	done := 0
	cause := errors.New("the logs have no samples there")
	for i, md := range logs.MD {
		if md < top || md > base {
			continue
		}
		before := Layer{logs.Vp[i], logs.Vs[i], logs.Rho[i]}
		if math.IsNaN(before.Vp + before.Vs + before.Rho) {
			skipped++
		} else if after, err := s.Layer(before); err != nil {
			cause = err
			skipped++
		} else {
			changed.Vp[i], changed.Vs[i], changed.Rho[i] = after.Vp, after.Vs, after.Rho
			done++
		}
	}
	if done == 0 {
		return logs, skipped, fmt.Errorf("no fluid can be substituted from %g to %g m: %w", top, base, cause)
	}
	return changed, skipped, nil
}
