package model

// A Place is where a pick was made: a bin, a point on the map, or both.
type Place struct {
	Bin              Bin
	Point            Point
	HasBin, HasPoint bool
}

// A HorizonPick is one row of a horizon export.
type HorizonPick struct {
	Place
	Time float64
}

// A Horizon is a surface with a time at every bin of a survey.
type Horizon struct {
	Name  string
	Times []float32 // in the order of Survey.Bins
}

// A VelocityFunction is the stacking velocities picked at one place.
type VelocityFunction struct {
	Place
	Times      []float64 // increasing
	Velocities []float64 // RMS
}
