package prepare

import (
	"math"
	"slices"

	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/model"
)

// trend returns how ln Zs or ln ρ follows ln Zp where the background lacks it:
// as in the wells that logged it, or else by the general laws, with a given one
// for density.
func (b *backgroundBuilder) trend(p model.Property, law rock.Gardner) *background.Curve {
	general := func(lnZp float64) float64 {
		vp := law.Vp(math.Exp(lnZp))
		return rock.Layer{Vp: vp, Vs: rock.GeneralMudrock().Vs(vp), Rho: law.Rho(vp)}.Ln()[p]
	}
	var ln [3][]float64
	for _, w := range b.wells {
		for q := range ln {
			if logged := w.Logs.Logged; !w.Logs.Predicted[p] {
				ln[q] = append(ln[q], w.Logs.Ln[q][logged.From:logged.To]...)
			}
		}
	}
	trends, fitted := rock.FitTrends(ln[model.Zp], ln[model.Zs], ln[model.Rho])
	if b.project.session.UsesAngles() {
		source := "Gardner's law and the mudrock line"
		if fitted {
			source = "the trend in the wells"
		}
		b.notef("background: %s is not given, and follows Zp by %s", [...]string{model.Zs: "Zs", model.Rho: "density"}[p], source)
	}
	if !fitted {
		return background.NewCurve(general)
	}
	line, low, high := [...]rock.Line{model.Zs: trends.Zs, model.Rho: trends.Rho}[p], slices.Min(ln[model.Zp]), slices.Max(ln[model.Zp])
	// A line says nothing of rocks that no well met; there the general curve goes on from its end.
	return background.NewCurve(func(lnZp float64) float64 {
		logged := max(low, min(high, lnZp))
		return line.At(logged) + general(lnZp) - general(logged)
	})
}
