package sessions

// Prestack says how gathers and partial stacks are prepared.
type Prestack struct {
	MaxAngleDeg       *float64 `json:"max_angle_deg,omitempty" unit:"°" min:"5" max:"85" help:"Gathers and offsets are muted past this angle; 45, or 60 for offset stacks alone"`
	Velocities        Table    `json:"velocities,omitzero" help:"PP stacking velocities to trace rays through; by default the background's and the wells'"`
	Align             *bool    `json:"align,omitempty" help:"Remove the time shifts that are measured between stacks"`
	RestoreAmplitudes *bool    `json:"restore_amplitudes,omitempty" help:"Scale each angle or offset to the wells' synthetic"`
}

// A Registration says how an input's own time maps to PP time.
type Registration struct {
	Kind     string        `json:"kind" choices:"constant,mudrock,logs,velocities,horizons,times,scan" help:"Where Vp/Vs comes from"`
	VpVs     *float64      `json:"vpvs,omitempty" min:"1.1" max:"10" help:"The Vp/Vs of kinds constant and scan, or that above the logs"`
	Picks    Table         `json:"picks,omitzero" help:"This mode's stacking velocities, in its own time"`
	Horizons []HorizonPair `json:"horizons,omitempty" help:"Events picked in both times"`
	Times    []TimePair    `json:"times,omitempty" help:"Events read in both times, the same at every bin; a scan fills them in"`
}

// A TimePair is one event's time on PP and on another input.
type TimePair struct {
	PPMs  float64 `json:"pp_ms" unit:"ms" min:"1" max:"1e6" help:"In PP time"`
	OwnMs float64 `json:"own_ms" unit:"ms" min:"1" max:"1e6" help:"In the input's own time"`
}

// A HorizonPair is one event in PP time and in an input's own time.
type HorizonPair struct {
	PP   string `json:"pp" help:"The name of one of the session's horizons"`
	Path Table  `json:"path" help:"The same event in the input's own time"`
}
