package model

// A Curve is one column of a log file, in the file's own unit.
type Curve struct {
	Name, Unit, Description string
	Values                  []float64 // NaN where null or not a number
}

// Logs is what a log file holds.
type Logs struct {
	Well   string  // the well's name, if the file gives one
	Curves []Curve // in the file's order, all of one length

	// What the header says of the well, in metres; nil where it is silent.
	KB, WaterDepth, Ground *float64
	Head                   *Point

	// CutOff is true when the data stop within a line, short of where the
	// header says that they end.
	CutOff bool

	Notes []string // every guess made in reading
}

// Elastic holds a well's elastic logs along the hole.
type Elastic struct {
	MD          []float64 // measured depth below KB, increasing
	Vp, Vs, Rho []float64 // NaN in gaps; Vs and Rho are nil when not logged
}

// TimeLogs holds a well's elastic logs in two-way time, as natural logarithms.
type TimeLogs struct {
	Axis Axis
	Ln   [3][]float64 // by Property; one a sample of Axis, all finite

	// Logged is where the well has logs. Outside it, Ln holds the end values.
	Logged Span
	// Predicted marks a property that mostly comes from a trend, not a tool.
	Predicted [3]bool
}

// A Property is one of the three elastic unknowns.
type Property int

// P impedance, S impedance and density.
const (
	Zp Property = iota
	Zs
	Rho
)

// A Checkshot is a measured time to a point in a well. One of its depths may
// be NaN.
type Checkshot struct {
	MD    float64 // along the hole, below KB
	TVDSS float64 // vertical, below the seismic datum
	Time  float64 // two-way, from the seismic datum
}

// A Station is a point of a deviation survey.
type Station struct {
	MD                   float64
	Inclination, Azimuth float64 // from vertical; clockwise from grid north
}

// A PathPoint is a known place on a well's path.
type PathPoint struct {
	MD  float64
	TVD float64 // vertical, below KB
	Point
}

// A Top is where a well enters a formation.
type Top struct {
	Name string
	MD   float64
}
