package sessions

import (
	"invertty/model"
	"invertty/model/segy"
)

// Seismic is one seismic input: a stack, a partial stack or a file of gathers.
type Seismic struct {
	Name      string     `json:"name,omitempty" help:"A label; by default the file's name"`
	Path      Path       `json:"path" help:"The SEG-Y or Seismic Unix file"`
	Mode      model.Mode `json:"mode,omitempty" choices:"pp,ps,sp,ss" help:"The waves going down and coming up; pp by default"`
	Gather    string     `json:"gather,omitempty" choices:"angle,offset" help:"The file holds gathers, and this is what their offset header means"`
	AnglesDeg Interval   `json:"angles_deg,omitempty" unit:"°" min:"0" max:"89" help:"A partial stack's angle or range of angles, or the part of a gather to use"`
	OffsetsM  Interval   `json:"offsets_m,omitempty" unit:"m" min:"0" max:"1e5" help:"A partial stack's range of offsets, or the part of a gather to use"`
	Polarity  string     `json:"polarity,omitempty" choices:"normal,reversed" help:"Normal, the default, makes an increase of impedance a positive sample"`
	Calibration
	Ranges       []Range       `json:"ranges,omitempty" help:"The parts of a gather that each get a wavelet and a scale; by default up to four"`
	Registration *Registration `json:"registration,omitempty" help:"How to bring this input to PP time; left out, it is there already"`
	Reading
}

// A Calibration relates one stack's samples to reflectivity.
type Calibration struct {
	Scale   *float64  `json:"scale,omitempty" min:"1e-30" max:"1e30" log:"" help:"data = scale × (wavelet with peak 1) ∗ reflectivity; by default from the wells"`
	Wavelet Wavelet   `json:"wavelet,omitzero" help:"This stack's own wavelet"`
	ShiftMs *float64  `json:"shift_ms,omitempty" unit:"ms" min:"-500" max:"500" help:"How late this stack is against the first; it is moved up by this much"`
	Gains   []float64 `json:"gains,omitempty" min:"1e-6" max:"1e6" advanced:"" help:"The factor on each angle or offset that restores its amplitude"`
}

// A Range is the part of a gather that shares a wavelet and a scale.
type Range struct {
	AnglesDeg Interval `json:"angles_deg,omitempty" unit:"°" min:"0" max:"89" help:"The range, in an angle gather"`
	OffsetsM  Interval `json:"offsets_m,omitempty" unit:"m" min:"0" max:"1e5" help:"The range, in an offset gather"`
	Calibration
}

// Reading overrides what is detected in a SEG-Y file.
type Reading struct {
	Bytes      HeaderBytes `json:"bytes,omitzero" help:"Where the trace header holds each number, counted from 1"`
	IntervalMs *float64    `json:"interval_ms,omitempty" unit:"ms" min:"0.001" max:"1000" help:"The sample interval, where the headers lack it or disagree"`
	StartMs    *float64    `json:"start_ms,omitempty" unit:"ms" min:"-10000" max:"1e6" help:"The time of the first sample"`
	Format     string      `json:"format,omitempty" choices:"ibm,ieee,ieee64,int8,int16,int24,int32,int64,uint8,uint16,uint24,uint32,uint64" help:"The sample format, where the code in the header is wrong"`
	ByteOrder  string      `json:"byte_order,omitempty" choices:"big,little" help:"The byte order"`
	Truncated  bool        `json:"truncated,omitempty" help:"Use the whole traces of a file that is cut off"`
}

// HeaderBytes are positions in the trace header; 0 leaves one to be detected.
type HeaderBytes struct {
	Inline    int `json:"inline,omitempty" min:"1" max:"237" help:"The inline number; 189 in the standard"`
	Crossline int `json:"crossline,omitempty" min:"1" max:"237" help:"The crossline number; 193 in the standard"`
	CDP       int `json:"cdp,omitempty" min:"1" max:"237" help:"The CDP number of a 2D line; 21 in the standard"`
	Offset    int `json:"offset,omitempty" min:"1" max:"237" help:"The offset or angle; 37 in the standard"`
	X         int `json:"x,omitempty" min:"1" max:"237" help:"The easting; 181 in the standard"`
	Y         int `json:"y,omitempty" min:"1" max:"237" help:"The northing; 185 in the standard"`
}

// Options returns the overrides as the SEG-Y reader takes them.
func (r Reading) Options() segy.Options {
	options := segy.Options{
		Bytes: segy.Bytes(r.Bytes), Format: segy.Format(r.Format),
		ByteOrder: segy.ByteOrder(r.ByteOrder), Truncated: r.Truncated,
	}
	if r.IntervalMs != nil {
		options.Interval = *r.IntervalMs / 1000
	}
	if r.StartMs != nil {
		options.Start = new(*r.StartMs / 1000)
	}
	return options
}
