package sessions

// A Well is one well: its files, its place, its datums and its tie.
type Well struct {
	Name string `json:"name,omitempty" help:"The well's name; by default from its log file"`
	Logs Path   `json:"logs" help:"The LAS or CSV file of logs"`
	Position

	Checkshots Table `json:"checkshots,omitzero" help:"A table of depths and times"`
	Deviation  Table `json:"deviation,omitzero" help:"A deviation survey or well path"`
	Tops       Table `json:"tops,omitzero" help:"A table of formation tops"`

	KBM                 *float64 `json:"kb_m,omitempty" unit:"m" min:"-1000" max:"6000" help:"Height of the logs' depth datum (KB) above the seismic datum"`
	WaterDepthM         *float64 `json:"water_depth_m,omitempty" unit:"m" min:"0" max:"11000" help:"Water depth; 0 on land"`
	ReplacementVelocity *float64 `json:"replacement_velocity,omitempty" unit:"m/s" min:"300" max:"7000" help:"Velocity from the sea bed or the datum down to the first sonic sample"`

	Curves       CurveNames   `json:"curves,omitzero" help:"Which curves to use; several names joined by + are spliced"`
	Units        CurveNames   `json:"units,omitzero" help:"The curves' units, where the file's are blank or wrong"`
	Conditioning Conditioning `json:"conditioning,omitzero" help:"How the logs are cleaned"`
	Tie          Tie          `json:"tie,omitzero" help:"The tie to the seismic"`
	Blind        bool         `json:"blind,omitempty" help:"Use the well only to check the result"`
}

// A Position is a place in the survey, given in one of three ways.
type Position struct {
	Inline    *int     `json:"inline,omitempty" min:"-2147483648" max:"2147483647" help:"Inline number, with crossline"`
	Crossline *int     `json:"crossline,omitempty" min:"-2147483648" max:"2147483647" help:"Crossline number, with inline"`
	CDP       *int     `json:"cdp,omitempty" min:"-2147483648" max:"2147483647" help:"CDP number on a 2D line"`
	X         *float64 `json:"x,omitempty" unit:"m" min:"-1e9" max:"1e9" help:"Easting, with y"`
	Y         *float64 `json:"y,omitempty" unit:"m" min:"-1e9" max:"1e9" help:"Northing, with x"`
}

// CurveNames holds one text for each curve that an inversion needs.
type CurveNames struct {
	Depth   string `json:"depth,omitempty" help:"Measured depth"`
	Sonic   string `json:"sonic,omitempty" help:"Compressional slowness or velocity"`
	Shear   string `json:"shear,omitempty" help:"Shear slowness or velocity"`
	Density string `json:"density,omitempty" help:"Bulk density"`
}

// Conditioning says how logs are cleaned before they go to time.
type Conditioning struct {
	DespikeM *float64 `json:"despike_m,omitempty" unit:"m" min:"0" max:"50" help:"Length of the running median that finds spikes; 0 keeps them"`
	BlockM   *float64 `json:"block_m,omitempty" unit:"m" min:"0" max:"200" help:"Thickness of median blocks; 0 for none"`
	BackusM  *float64 `json:"backus_m,omitempty" unit:"m" min:"0" max:"200" help:"Length of the Backus average; 0 for none"`
}

// A Tie moves a well's logs onto the seismic. What is left out is searched for.
type Tie struct {
	WindowMs     []float64 `json:"window_ms,omitempty" len:"2" rising:"" unit:"ms" min:"-10000" max:"1e6" help:"Where the logs are compared with the seismic"`
	ShiftMs      *float64  `json:"shift_ms,omitempty" unit:"ms" min:"-1000" max:"1000" help:"Bulk shift; positive moves the logs later. Setting it or an anchor stops the search"`
	PhaseDeg     *float64  `json:"phase_deg,omitempty" unit:"°" min:"-360" max:"360" help:"The seismic's phase at this well"`
	Anchors      []Anchor  `json:"anchors,omitzero" help:"Shifts, on top of the bulk shift, that stretch and squeeze; [] for none"`
	MaxStretch   *float64  `json:"max_stretch_percent,omitempty" unit:"%" min:"0" max:"25" help:"The most that fitted anchors may change a velocity"`
	MovedBins    []float64 `json:"moved_bins,omitempty" len:"2" min:"-25" max:"25" advanced:"" help:"How many bins in inline and crossline the search moved the well"`
	SearchTraces *int      `json:"search_traces,omitempty" min:"0" max:"25" help:"Also try the traces this many bins around the well"`
}

// An Anchor shifts the logs at one time. Between anchors the shift is linear.
type Anchor struct {
	TimeMs  float64 `json:"time_ms" unit:"ms" min:"-10000" max:"1e6" help:"The time on the untied log"`
	ShiftMs float64 `json:"shift_ms" unit:"ms" min:"-1000" max:"1000" help:"Positive moves the logs later"`
}
