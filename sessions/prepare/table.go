package prepare

import (
	"cmp"

	"invertty/model/table"
	"invertty/sessions"
)

// readTable opens one of the session's tables. known holds what the caller can
// add, such as the well's name; the session's own settings come first.
func (p *Project) readTable(t sessions.Table, known table.Options) (*table.Table, error) {
	known.Well = cmp.Or(t.Well, known.Well)
	known.DepthUnit, known.TimeUnit, known.OneWay, known.Decimal = t.DepthUnit, t.TimeUnit, t.OneWay, t.Decimal
	known.Columns = map[string]string{}
	c := t.Columns
	for quantity, column := range map[string]sessions.Column{
		"md": c.MD, "tvd": c.TVD, "tvdss": c.TVDSS, "time": c.Time, "inclination": c.Inclination, "azimuth": c.Azimuth,
		"inline": c.Inline, "crossline": c.Crossline, "cdp": c.CDP, "x": c.X, "y": c.Y,
		"velocity": c.Velocity, "amplitude": c.Amplitude, "name": c.Name, "well": c.Well,
	} {
		if column != "" {
			known.Columns[quantity] = string(column)
		}
	}
	return table.Read(p.session.Resolve(t.Path), known)
}
