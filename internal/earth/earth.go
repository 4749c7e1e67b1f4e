// Package earth makes seeded earths and the seismic that they would give, for
// tests and examples. Traces come from exact Zoeppritz coefficients and an
// analytic wavelet at the exact time of each interface, so they share nothing
// with the operators that invert them.
package earth

import (
	"math"
	"math/rand/v2"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/model"
)

// Random returns sands and shales, 14 ms thick on average, that fill an axis
// and stiffen with depth. Vs and density scatter about their trends against Vp.
func Random(seed uint64, axis model.Axis) avo.Earth {
	random := rand.New(rand.NewPCG(seed, 0))
	var e avo.Earth
	for t := axis.Start; ; {
		vp := (2500 + 500*t) * math.Exp(0.07*random.NormFloat64())
		vs := rock.GeneralMudrock().Vs(vp) * math.Exp(0.05*random.NormFloat64())
		rho := rock.GeneralGardner().Rho(vp) * math.Exp(0.02*random.NormFloat64())
		e.Layers = append(e.Layers, rock.Layer{Vp: vp, Vs: min(vs, vp/1.45), Rho: rho})
		if t += 0.004 + 0.010*random.ExpFloat64(); t > axis.End() {
			return e
		}
		e.Times = append(e.Times, t)
	}
}

// Dipping returns count copies of an earth, each later than the last by dip seconds.
func Dipping(e avo.Earth, count int, dip float64) []avo.Earth {
	earths := make([]avo.Earth, count)
	for i := range earths {
		earths[i] = avo.Earth{Layers: e.Layers, Times: slices.Clone(e.Times)}
		for k := range e.Times {
			earths[i].Times[k] += float64(i) * dip
		}
	}
	return earths
}

// Logs returns ln Zp, ln Zs and ln ρ of solid layers, averaged over the
// interval that each sample stands for.
func Logs(e avo.Earth, axis model.Axis) model.TimeLogs {
	logs := model.TimeLogs{Axis: axis, Logged: model.Span{To: axis.N}}
	for p := range logs.Ln {
		logs.Ln[p] = make([]float64, axis.N)
	}
	top := math.Inf(-1)
	for k, l := range e.Layers {
		base := math.Inf(1)
		if k < len(e.Times) {
			base = axis.Position(e.Times[k])
		}
		ln := l.Ln()
		for i := int(max(0, min(float64(axis.N), top+0.5))); i < axis.N && float64(i)-0.5 < base; i++ {
			share := min(base, float64(i)+0.5) - max(top, float64(i)-0.5)
			for p := range ln {
				logs.Ln[p][i] += share * ln[p]
			}
		}
		top = base
	}
	return logs
}

// Fine is the step, in seconds, of a wavelet for avo.Trace.
const Fine = 1e-4

// Ricker returns the Ricker wavelet from its formula.
func Ricker(peakHz, step float64) model.Wavelet {
	half := int(math.Ceil(1.3 / peakHz / step))
	w := model.Wavelet{Start: -float64(half) * step, Step: step, Samples: make([]float64, 2*half+1)}
	for i := range w.Samples {
		x := math.Pi * peakHz * float64(i-half) * step
		w.Samples[i] = (1 - 2*x*x) * math.Exp(-x*x)
	}
	return w
}
