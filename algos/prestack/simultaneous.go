package prestack

import (
	"invertty/algos"
	"invertty/algos/internal/bayes"
)

// Simultaneous returns the pre-stack inversion of Hampson, Russell and Bankhead
// (2005), for any mix of modes in PP time. Its unknowns are ln Zp and the
// departures of ln Zs and ln ρ from their trends against it.
func Simultaneous() *algos.Method {
	inversion := bayes.Inversion{Elastic: true}
	return &algos.Method{
		Name:    "simultaneous",
		Summary: "fits all angles and modes at once for Zp, Zs and density, with error bars",
		Needs:   algos.Needs{PreStack: true, Background: true},
		Params:  inversion.Params(),
		Outputs: inversion.Outputs(),
		Tune:    inversion.Tune,
		Plan:    inversion.Plan,
	}
}
