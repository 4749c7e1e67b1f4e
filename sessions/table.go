package sessions

import "invertty/model/table"

// Options returns the settings as the table reader takes them.
func (t Table) Options() table.Options {
	c := t.Columns
	columns := map[string]string{}
	for role, column := range map[string]Column{
		"md": c.MD, "tvd": c.TVD, "tvdss": c.TVDSS, "time": c.Time, "inclination": c.Inclination, "azimuth": c.Azimuth,
		"inline": c.Inline, "crossline": c.Crossline, "cdp": c.CDP, "x": c.X, "y": c.Y,
		"velocity": c.Velocity, "amplitude": c.Amplitude, "name": c.Name, "well": c.Well,
	} {
		columns[role] = string(column)
	}
	return table.Options{Well: t.Well, Columns: columns, DepthUnit: t.DepthUnit, TimeUnit: t.TimeUnit, OneWay: t.OneWay, Decimal: t.Decimal}
}
