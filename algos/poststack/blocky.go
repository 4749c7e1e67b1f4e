package poststack

import (
	"context"

	"invertty/algos"
	"invertty/algos/internal/bayes"
)

// Blocky returns model-based inversion with an L1 penalty on the steps of the
// result, which gives layers with sharp edges. On data with angles it is
// simultaneous inversion with that penalty.
func Blocky() *algos.Method {
	suited := func(p *algos.Problem) bayes.Inversion {
		return bayes.Inversion{Blocky: true, Elastic: p.Channels[0].Angles != nil}
	}
	widest := bayes.Inversion{Blocky: true, Elastic: true}
	return &algos.Method{
		Name:    "blocky",
		Summary: "fits the seismic with few, sharp layers; post-stack or pre-stack",
		Needs:   algos.Needs{Either: true},
		Params:  widest.Params(),
		Outputs: widest.Outputs(),
		Tune: func(ctx context.Context, p *algos.Problem, v algos.Values) ([]string, error) {
			return suited(p).Tune(ctx, p, v)
		},
		Plan: func(ctx context.Context, p *algos.Problem, v algos.Values) (algos.Plan, error) {
			return suited(p).Plan(ctx, p, v)
		},
	}
}
