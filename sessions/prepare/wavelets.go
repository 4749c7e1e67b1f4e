package prepare

import (
	"context"

	"invertty/algos"
	"invertty/algos/wavelet"
	"invertty/model"
)

// Wavelets is each stack's wavelet and scale.
type Wavelets struct {
	Findings
	Stacks []StackWavelet // in the order of Inputs.Stacks

	feed feed // registered, and scaled to wavelet ∗ reflectivity
}

// A StackWavelet relates one stack to reflectivity.
type StackWavelet struct {
	Wavelet model.Wavelet // peak 1, in PP time
	Varying []algos.TimedWavelet
	Scale   float64
	// Ties is this stack's tie with this wavelet at each of Ties.Wells.
	Ties []TieFigures
}

// Wavelets finds each stack's wavelet and scale.
func (p *Project) Wavelets(ctx context.Context) (*Wavelets, error) {
	in, err := p.Inputs(ctx)
	if err != nil {
		return nil, err
	}
	geometry, err := p.Geometry(ctx)
	if err != nil {
		return nil, err
	}
	return remember(ctx, p, "wavelets", keyOf(geometry.key), func() (*Wavelets, error) {
		w := &Wavelets{feed: geometry.feed}
		for range in.Stacks {
			w.Stacks = append(w.Stacks, StackWavelet{Wavelet: wavelet.Ricker(25, in.Axis.Step, 0), Scale: 1})
		}
		return w, nil
	})
}
