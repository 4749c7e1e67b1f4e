package poststack

import (
	"invertty/algos"
	"invertty/algos/internal/bayes"
)

// ModelBased returns the inversion of Hampson, Russell and Bankhead (2005):
// start at the background, and fit the trace with ½ W D ln Zp. It is solved as
// a Bayesian problem, which sets its damping and gives it error bars.
func ModelBased() *algos.Method {
	var inversion bayes.Inversion
	return &algos.Method{
		Name:    "model-based",
		Summary: "fits the seismic from the background, with error bars; the first choice for a stack",
		Params:  inversion.Params(),
		Outputs: inversion.Outputs(),
		Tune:    inversion.Tune,
		Plan:    inversion.Plan,
	}
}
