package prepare

import (
	"context"

	"invertty/model"
)

// Ties is the wells that lie on the survey, in seismic time.
type Ties struct {
	Findings
	Wells []*TiedWell
}

// A TiedWell is a well in seismic time.
type TiedWell struct {
	Name  string
	Index int // in the session
	Blind bool
	Bin   int            // where it is shown, and where a vertical well lies
	Logs  model.TimeLogs // on Inputs.Axis
	// Tied is the samples of Inputs.Axis at which the logs and the seismic may be compared.
	Tied model.Span
	// Whole is all that was logged, sampled as the seismic is.
	Whole model.TimeLogs
	// Tie says how well the logs match the seismic.
	Tie TieFigures

	course course
}

// TieFigures says how well a well's synthetic matches a stack. They go into
// run.json as they are.
type TieFigures struct {
	Correlation    float64    `json:"correlation"`
	Predictability float64    `json:"predictability"`
	ShiftMs        float64    `json:"shift_ms"`
	PhaseDeg       float64    `json:"phase_deg"`
	WindowMs       [2]float64 `json:"window_ms"`
}

// Ties ties each well to the nearest stack.
func (p *Project) Ties(ctx context.Context) (*Ties, error) {
	wells, err := p.Wells(ctx)
	if err != nil {
		return nil, err
	}
	return remember(ctx, p, "ties", keyOf(wells.key), func() (*Ties, error) { return &Ties{}, nil })
}
