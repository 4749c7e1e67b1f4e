package sessions

import "slices"

// Version is the format version that this program writes.
const Version = 1

// A Session says what to invert and how. A nil or empty field is left out of
// the file, and is worked out from the data.
type Session struct {
	Schema  string `json:"$schema,omitempty" advanced:"" help:"A JSON Schema file, for an editor's completion"`
	Version int    `json:"version" min:"1" max:"1" help:"The session format's version"`

	Seismic         []Seismic  `json:"seismic,omitempty" help:"The seismic inputs; the first sets the bins and the sampling"`
	Wavelet         Wavelet    `json:"wavelet,omitzero" help:"The wavelet of each input that has none of its own"`
	RMSReflectivity *float64   `json:"rms_reflectivity,omitempty" min:"0.001" max:"0.5" log:"" help:"The RMS reflectivity at 4 ms sampling, which sets the scale where no well does; 0.04 by default"`
	Wells           []Well     `json:"wells,omitempty" help:"The wells"`
	Horizons        []Horizon  `json:"horizons,omitempty" help:"Horizons, which guide the background and lateral coupling"`
	Background      Background `json:"background,omitzero" help:"The low-frequency model"`
	WindowMs        []float64  `json:"window_ms,omitempty" len:"2" rising:"" unit:"ms" min:"-10000" max:"1e6" help:"First and last time to invert; by default all of the data"`
	Prestack        Prestack   `json:"prestack,omitzero" help:"How gathers and partial stacks are prepared"`
	Method          Method     `json:"method,omitzero" help:"The method and its parameters"`
	Outputs         []string   `json:"outputs,omitempty" help:"The volumes to write; by default the method's main ones"`

	WorkedOut []string `json:"worked_out,omitempty" advanced:"" help:"The keys whose values a run filled in; blind tests work these out again"`

	// Dir is the folder that relative paths start from.
	Dir string `json:"-"`
}

// New returns an empty session whose paths start from dir.
func New(dir string) *Session { return &Session{Version: Version, Dir: dir} }

// Clone returns a copy that shares no memory with s.
func (s *Session) Clone() *Session {
	c := deepCopy(*s)
	return &c
}

// IsPrestack reports whether the inputs have angles or offsets to tell apart.
func (s *Session) IsPrestack() bool {
	return len(s.Seismic) > 1 || slices.ContainsFunc(s.Seismic, func(in Seismic) bool { return in.Gather != "" })
}

// Settle stores value at an empty optional field and returns what holds there.
func Settle[T comparable](field **T, value T) T {
	if *field == nil {
		*field = &value
	}
	return **field
}
