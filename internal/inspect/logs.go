package inspect

import (
	"math"

	"invertty/model"
	"invertty/model/las"
)

// Logs describes a file of well logs. Lengths are in metres.
type Logs struct {
	Well        string    `json:"well,omitempty"`
	Curves      []Curve   `json:"curves"` // in the file's order
	KBM         *float64  `json:"kb_m,omitempty"`
	WaterDepthM *float64  `json:"water_depth_m,omitempty"`
	GroundM     *float64  `json:"ground_m,omitempty"`
	Head        []float64 `json:"head,omitempty"` // x and y
}

// A Curve is described in the file's own unit, less its nulls.
type Curve struct {
	Name        string   `json:"name"`
	Unit        string   `json:"unit"`
	Description string   `json:"description,omitempty"`
	Count       int      `json:"count"`
	Min         *float64 `json:"min,omitempty"`
	Max         *float64 `json:"max,omitempty"`
}

// toInvert starts a note on what keeps a file from being used as it is.
const toInvert = "to invert with it: "

// describeLogs notes the fault, if the logs were read in spite of one.
func (f *File) describeLogs(logs *model.Logs, fault error) {
	f.Rows = new(len(logs.Curves[0].Values))
	f.Logs = &Logs{Well: logs.Well, KBM: toMillimetre(logs.KB), WaterDepthM: toMillimetre(logs.WaterDepth), GroundM: toMillimetre(logs.Ground)}
	if logs.Head != nil {
		f.Head = []float64{logs.Head.X, logs.Head.Y}
	}
	for _, curve := range logs.Curves {
		described := Curve{Name: curve.Name, Unit: curve.Unit, Description: curve.Description}
		low, high := math.Inf(1), math.Inf(-1)
		for _, v := range curve.Values {
			if !math.IsNaN(v) {
				described.Count, low, high = described.Count+1, min(low, v), max(high, v)
			}
		}
		if described.Count > 0 {
			described.Min, described.Max = &low, &high
		}
		f.Curves = append(f.Curves, described)
	}
	if fault != nil {
		f.Notes = append(append(f.Notes, logs.Notes...), fault.Error())
		return
	}
	_, _, notes, err := las.Elastic(logs, las.Choice{})
	if err != nil {
		notes = []string{toInvert + err.Error()}
	}
	f.Notes = append(append(f.Notes, logs.Notes...), notes...)
}

func toMillimetre(metres *float64) *float64 {
	if metres == nil {
		return nil
	}
	return new(math.Round(*metres*1000) / 1000)
}
