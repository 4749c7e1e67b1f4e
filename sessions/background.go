package sessions

// Background says where the low-frequency model comes from.
type Background struct {
	Kind      string   `json:"kind,omitempty" choices:"wells,volumes,constant,velocities,none" help:"The source; wells by default, or none when there are no wells"`
	HighCutHz *float64 `json:"high_cut_hz,omitempty" unit:"Hz" min:"0.1" max:"250" help:"The highest frequency kept; 6 for wells, and volumes are used as they are"`

	Zp  Source `json:"zp,omitzero" unit:"m/s·g/cm³" min:"300" max:"40000" help:"P impedance: a volume or a constant"`
	Zs  Source `json:"zs,omitzero" unit:"m/s·g/cm³" min:"50" max:"25000" help:"S impedance: a volume or a constant"`
	Rho Source `json:"rho,omitzero" unit:"g/cm³" min:"0.9" max:"6" help:"Density: a volume or a constant"`
	// VelocityUnit is a setting because hard rock in m/s looks like soft rock in ft/s.
	VelocityUnit string `json:"velocity_unit,omitempty" choices:"m/s,ft/s" help:"The unit of velocity in the volumes of impedance; by default from their values and the wells"`

	Picks       Table              `json:"picks,omitzero" help:"Stacking velocity picks"`
	Volume      VelocityVolume     `json:"volume,omitzero" help:"A velocity volume, in place of picks"`
	Gardner     []float64          `json:"gardner,omitempty" len:"2" min:"0.01" max:"3" help:"a and b of density = a·Vp^b, in m/s and g/cm³"`
	Calibration []CalibrationPoint `json:"calibration,omitzero" help:"The curve from the velocities' impedance to the logs'; fitted at the wells, or [] for none"`
	MergeHz     *float64           `json:"merge_hz,omitempty" unit:"Hz" min:"0.1" max:"20" help:"Take the velocities below this frequency, and the wells from there to high_cut_hz"`

	HoldsHz *float64 `json:"holds_hz,omitempty" unit:"Hz" min:"0" max:"250" advanced:"" help:"The frequency up to which volumes hold the earth's variation; measured on them"`
}

// A VelocityVolume is a SEG-Y file of velocities, on any grid.
type VelocityVolume struct {
	Path   Path   `json:"path" help:"The SEG-Y file"`
	Type   string `json:"type,omitempty" choices:"interval,rms" help:"The kind of velocity"`
	Domain string `json:"domain,omitempty" choices:"time,depth" help:"What the samples run down; in depth, interval_ms and start_ms are read as metres or feet"`
	Unit   string `json:"unit,omitempty" choices:"m/s,km/s,ft/s" help:"The velocities' unit"`
	Reading
}

// A CalibrationPoint is one point of a rising curve.
type CalibrationPoint struct {
	Velocities float64 `json:"velocities" unit:"m/s·g/cm³" min:"100" max:"100000" help:"The impedance that the velocities give by Gardner's law"`
	Logs       float64 `json:"logs" unit:"m/s·g/cm³" min:"100" max:"100000" help:"The impedance that it stands for"`
}

// A Horizon comes from a file, or is tracked on the seismic from a seed.
type Horizon struct {
	Name      string `json:"name,omitempty" help:"The horizon's name; by default the file's"`
	Path      Table  `json:"path,omitzero" help:"A table of picks"`
	Seed      *Seed  `json:"seed,omitempty" help:"A point on the event to track, in place of a file"`
	MoreSeeds []Seed `json:"more_seeds,omitempty" help:"Points on the same event beyond large faults"`
}

// A Seed is a point on an event.
type Seed struct {
	Position
	TimeMs float64 `json:"time_ms" unit:"ms" min:"-10000" max:"1e6" help:"The event's time there"`
}
