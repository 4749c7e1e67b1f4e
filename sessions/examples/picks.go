package examples

import (
	"fmt"
	"math"
	"math/rand/v2"

	"invertty/algos/avo"
	"invertty/model"
)

// picked is the top of a formation at every bin, in a mode's own time.
type picked struct {
	formation string
	mode      model.Mode
	times     []float64
}

func horizonFile(formation string, mode model.Mode) string {
	return fileName(".csv", "horizon", formation, string(mode))
}

func (s *scene) horizonTable(h picked) file {
	data := []byte("Inline,Crossline,TWT (ms)\n")
	for i, t := range h.times {
		bin, _ := s.bin(i)
		data = fmt.Appendf(data, "%d,%d,%.2f\n", bin.Inline, bin.Crossline, 1000*t)
	}
	return file{horizonFile(h.formation, h.mode), data}
}

func velocitiesFile(mode model.Mode) string { return fileName(".csv", "velocities", string(mode)) }

// velocityPicks returns RMS velocities on a coarse grid, picked with an error.
func (s *scene) velocityPicks(mode model.Mode) file {
	const (
		every = 12    // bins
		step  = 0.08  // s
		slip  = 0.003 // the error, as a share
	)
	random := rand.New(rand.NewPCG(2, 0))
	data := []byte("Inline,Crossline,TWT (ms),Vrms (m/s)\n")
	for i := range s.bins() {
		bin, p := s.bin(i)
		if bin.Inline%every != 2 || bin.Crossline%every != 4 {
			continue
		}
		e := s.columnAt(p).earth()
		for t := step; t < s.axes[mode].End()+step; t += step {
			v := rmsVelocity(e, mode, t) * (1 + slip*random.NormFloat64())
			data = fmt.Appendf(data, "%d,%d,%.0f,%.0f\n", bin.Inline, bin.Crossline, 1000*t, v)
		}
	}
	return file{velocitiesFile(mode), data}
}

// rmsVelocity returns that down to a time of the mode's own. The square of a
// layer's P-S velocity is Vp·Vs.
func rmsVelocity(e avo.Earth, mode model.Mode, time float64) float64 {
	sum, top := 0.0, 0.0
	for k, base := range append(e.ModeTimes(mode), math.Inf(1)) {
		up := e.Layers[k].Vp
		if mode == model.PS {
			up = e.Layers[k].Vs
		}
		sum += e.Layers[k].Vp * up * max(0, min(time, base)-top)
		top = base
	}
	return math.Sqrt(sum / time)
}
