package sessions

import "reflect"

// A Wavelet says which wavelet to use, or how to estimate it.
type Wavelet struct {
	Kind         string    `json:"kind,omitempty" choices:"wells,statistical,ricker,ormsby,butterworth,file" help:"The kind of wavelet"`
	PeakHz       *float64  `json:"peak_hz,omitempty" unit:"Hz" min:"1" max:"1000" help:"A Ricker wavelet's peak frequency"`
	CornersHz    []float64 `json:"corners_hz,omitempty" rising:"" unit:"Hz" min:"0" max:"2000" help:"Four corners for Ormsby, two for Butterworth"`
	Order        *int      `json:"order,omitempty" min:"1" max:"16" help:"A Butterworth wavelet's order"`
	Path         Table     `json:"path,omitzero" help:"A table of times and amplitudes"`
	LengthMs     *float64  `json:"length_ms,omitempty" unit:"ms" min:"8" max:"2000" help:"The wavelet's length"`
	PhaseDeg     *float64  `json:"phase_deg,omitempty" unit:"°" min:"-360" max:"360" help:"A constant phase rotation"`
	MinimumPhase bool      `json:"minimum_phase,omitempty" help:"Make a statistical wavelet minimum phase"`
	Q            *float64  `json:"q,omitempty" min:"10" max:"10000" log:"" help:"Let the wavelet change with time under this constant Q"`
	Windows      *int      `json:"windows,omitempty" min:"1" max:"12" help:"Let the wavelet change with time, estimated in this many windows"`

	// Estimate holds an estimated wavelet, so that a run replays without
	// estimating it again. Session.Set drops it when another key here changes.
	Estimate *Samples `json:"estimate,omitempty" advanced:"" help:"The estimated wavelet itself; delete it to estimate again"`
}

// Samples is a wavelet written out.
type Samples struct {
	StartMs    float64   `json:"start_ms" unit:"ms" min:"-10000" max:"10000" help:"The time of the first sample"`
	IntervalMs float64   `json:"interval_ms" unit:"ms" min:"0.001" max:"1000" help:"The sample interval"`
	Values     []float64 `json:"values" help:"The amplitudes"`
}

// IsZero reports whether nothing is set.
func (w Wavelet) IsZero() bool { return reflect.ValueOf(w).IsZero() }
