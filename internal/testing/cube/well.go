package cube

import (
	"fmt"
	"io"
	"strings"

	"invertty/algos/avo"
	"invertty/model"
	"invertty/model/las"
)

// writeWell writes the logs and checkshots of a vertical well through an earth.
func writeWell(e avo.Earth, logsPath, checkshotsPath string) error {
	const logStep, samplesToAShot = 0.5, 100 // m
	logs := &model.Logs{Well: "W-1", Curves: []model.Curve{
		{Name: "DEPT", Unit: "m"}, {Name: "DT", Unit: "us/m"}, {Name: "DTS", Unit: "us/m"}, {Name: "RHOB", Unit: "g/cm3"},
	}}
	var shots strings.Builder
	shots.WriteString("MD (m),TWT (ms)\n")
	sample, top, topTime := 1, 0.0, 0.0
	for k, baseTime := range e.Times {
		if baseTime <= 0 {
			continue
		}
		l := e.Layers[k]
		base := top + (baseTime-topTime)/2*l.Vp
		for ; float64(sample)*logStep < base; sample++ {
			depth := float64(sample) * logStep
			for c, value := range []float64{depth, 1e6 / l.Vp, 1e6 / l.Vs, l.Rho} {
				logs.Curves[c].Values = append(logs.Curves[c].Values, value)
			}
			if sample%samplesToAShot == 0 {
				fmt.Fprintf(&shots, "%g,%.2f\n", depth, 1e3*(topTime+2*(depth-top)/l.Vp))
			}
		}
		top, topTime = base, baseTime
	}
	if err := writeFile(logsPath, func(w io.Writer) error { return las.Write(w, logs) }); err != nil {
		return err
	}
	return writeFile(checkshotsPath, func(w io.Writer) error {
		_, err := io.WriteString(w, shots.String())
		return err
	})
}
