package background

import "invertty/model"

// A Curve gives ln Zs or ln ρ from ln Zp, for a background that has only that.
// It is a table, so that a sample costs the same whatever the law behind it.
type Curve struct{ values [curvePoints]float32 }

// A curve covers impedances from 400 to 60,000, and is level beyond.
const curveStart, curveStep, curvePoints = 6, 0.01, 501

// NewCurve tabulates a function of ln Zp.
func NewCurve(f func(lnZp float64) float64) *Curve {
	c := new(Curve)
	for i := range c.values {
		c.values[i] = float32(f(curveStart + curveStep*float64(i)))
	}
	return c
}

// Fill sets dst to the curve's value at each sample of lnZp.
func (c *Curve) Fill(dst, lnZp model.Traces) {
	for j, ln := range lnZp.Data {
		x := (ln - curveStart) * (1 / curveStep)
		i := int(x)
		if i < 0 || i > curvePoints-2 {
			i = max(0, min(i, curvePoints-2))
			x = float32(i)
		}
		dst.Data[j] = c.values[i] + (x-float32(i))*(c.values[i+1]-c.values[i])
	}
}

// Derived is a model of Zp alone, with the other two properties on curves.
type Derived struct {
	Zp      Model
	Zs, Rho *Curve
}

// Fill implements Model.
func (d Derived) Fill(dst []model.Traces, bins []model.Bin) {
	d.Zp.Fill(dst[:1], bins)
	curves := [...]*Curve{model.Zs: d.Zs, model.Rho: d.Rho}
	for p := 1; p < len(dst); p++ {
		curves[p].Fill(dst[p], dst[model.Zp])
	}
}
