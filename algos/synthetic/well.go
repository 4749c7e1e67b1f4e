// Package synthetic models the seismic that a well's logs would give, with the
// fluid that was logged or with another: exact Zoeppritz primaries at the exact
// time of each change in the logs, by angle or along traced rays.
package synthetic

import (
	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/model"
)

// A Well is logs with a time for each sample.
type Well struct {
	Logs  model.Elastic // with no gaps, and at least two samples
	Times []float64     // PP time of each sample; never decreasing

	// What lies above the logs, for rays and for the times of S waves.
	Depth      float64 // of the first sample, below the seismic datum
	WaterDepth float64
}

// Substituted returns the well with another fluid between two measured depths.
// Everything below moves by the change of time within them. It also returns how
// many samples there were left as they were, because they fit no dry frame.
func (w Well) Substituted(s rock.Substitution, top, base float64) (changed Well, skipped int, err error) {
	logs, skipped, err := s.Logs(w.Logs, top, base)
	if err != nil {
		return w, skipped, err
	}
	return w.withLogs(logs), skipped, nil
}

// withLogs returns the well with other logs at the same depths. The times keep
// whatever checkshots or a tie have made of the first logs'.
func (w Well) withLogs(logs model.Elastic) Well {
	times := make([]float64, len(w.Times))
	times[0] = w.Times[0]
	for i := 1; i < len(times); i++ {
		slower := (1/logs.Vp[i-1] + 1/logs.Vp[i]) / (1/w.Logs.Vp[i-1] + 1/w.Logs.Vp[i])
		times[i] = times[i-1] + slower*(w.Times[i]-w.Times[i-1])
	}
	w.Logs, w.Times = logs, times
	return w
}

var seaWater = rock.Layer{Vp: 1480, Rho: 1.03}

// earth returns the logs as layers under a uniform overburden, and how many of
// the first interfaces are the overburden's. Those must not reflect, since the
// overburden is only an average.
func (w Well) earth(block float64) (e avo.Earth, above int) {
	logs := w.Logs
	if block > 0 {
		logs = rock.Block(logs, block)
	}
	layerAt := func(i int) rock.Layer { return rock.Layer{Vp: logs.Vp[i], Vs: logs.Vs[i], Rho: logs.Rho[i]} }
	seaFloor := 2 * w.WaterDepth / seaWater.Vp
	if w.WaterDepth > 0 && seaFloor < w.Times[0] {
		e.Layers, e.Times = append(e.Layers, seaWater), append(e.Times, seaFloor)
	}
	if w.Depth > w.WaterDepth && w.Times[0] > seaFloor {
		vp := 2 * (w.Depth - w.WaterDepth) / (w.Times[0] - seaFloor)
		e.Layers = append(e.Layers, rock.Layer{Vp: vp, Vs: rock.GeneralMudrock().Vs(vp), Rho: rock.GeneralGardner().Rho(vp)})
		e.Times = append(e.Times, w.Times[0])
	}
	above = len(e.Times)
	e.Layers = append(e.Layers, layerAt(0))
	for i := 1; i < len(w.Times); i++ {
		if layerAt(i) != layerAt(i-1) {
			e.Layers, e.Times = append(e.Layers, layerAt(i)), append(e.Times, (w.Times[i-1]+w.Times[i])/2)
		}
	}
	return e, above
}
