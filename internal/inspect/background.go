package inspect

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// addBackground takes volumes that are named as a background before the wells,
// and velocities only where there is neither.
func (d *drafter) addBackground(volumes []*volume) {
	b := &d.session.Background
	for _, v := range volumes {
		slot := map[string]*sessions.Source{"": &b.Zp, "zp": &b.Zp, "zs": &b.Zs, "rho": &b.Rho}[v.property]
		if !d.used[v.path] && v.background && slot != nil && slot.Path == "" {
			b.Kind, slot.Path = "volumes", d.use(v.source)
			d.note("background: %s, as %s, by its name", filepath.Base(v.path), cmp.Or(v.property, "zp"))
		}
	}
	const spare = `the background comes from elsewhere; background.kind "velocities" can use it`
	for _, s := range d.tables(table.KindVelocities) {
		if isConverted(s) || b.Kind != "" || len(d.session.Wells) > 0 {
			d.leave(s, spare)
			continue
		}
		b.Kind, b.Picks = "velocities", sessions.Table{Path: d.use(s)}
		d.note("background: the stacking velocities in %s", filepath.Base(s.path))
	}
	for _, v := range volumes {
		switch {
		case d.used[v.path]:
		case v.property != "velocity":
			d.leave(v.source, "it has no negative sample, so it holds a property, not reflections; background.zp can name it")
		case b.Kind != "" || len(d.session.Wells) > 0:
			d.leave(v.source, spare)
		default:
			b.Kind, b.Volume = "velocities", sessions.VelocityVolume{Path: d.use(v.source)}
			d.note("background: the velocities in %s", filepath.Base(v.path))
		}
	}
}

// isConverted reports whether a table's name puts it in another time than PP.
func isConverted(s source) bool { return cmp.Or(modeOf(plain(s.stem())), model.PP) != model.PP }

var horizonFiller = regexp.MustCompile(`\b(?:horizon|hor|hrz|twt|time|pp|ps|sp|ss)\b`)

// horizonName returns a file's name less the words that all horizons share.
func horizonName(s source) string {
	return cmp.Or(strings.Join(strings.Fields(horizonFiller.ReplaceAllString(plain(s.stem()), "")), " "), s.stem())
}

// addHorizons adds the horizons in PP time. With the same events in another
// mode's time, they register that mode's inputs.
func (d *drafter) addHorizons(inputs []*volume) {
	s := d.session
	has := func(name string) bool {
		return slices.ContainsFunc(s.Horizons, func(h sessions.Horizon) bool { return h.Name == name })
	}
	horizons := d.tables(table.KindHorizon)
	for _, h := range horizons {
		names := h.table.Horizons()
		if len(names) <= 1 {
			names = []string{horizonName(h)}
		}
		for _, name := range names {
			if !isConverted(h) && !has(name) {
				s.Horizons = append(s.Horizons, sessions.Horizon{Name: name, Path: sessions.Table{Path: d.use(h)}})
				d.note("horizon: %s, from %s", name, filepath.Base(h.path))
			}
		}
	}
	for i, v := range inputs {
		if s.Seismic[i].Mode == "" {
			continue
		}
		var pairs []sessions.HorizonPair
		for _, h := range horizons {
			if modeOf(plain(h.stem())) == v.mode && has(horizonName(h)) && v.ownTime {
				pairs = append(pairs, sessions.HorizonPair{PP: horizonName(h), Path: sessions.Table{Path: d.use(h)}})
			}
		}
		switch {
		case pairs != nil:
			s.Seismic[i].Registration = &sessions.Registration{Kind: "horizons", Horizons: pairs}
			d.note("%s inputs are in their own time, by their label: they are registered by %d pairs of horizons", v.mode, len(pairs))
		case v.ownTime:
			s.Seismic[i].Registration = &sessions.Registration{Kind: "scan"}
			d.note("%s inputs are in their own time, by their label: they are registered by a scan of Vp/Vs", v.mode)
		default:
			d.note("%s is taken to be in PP time: set seismic.%d.registration if it is not", filepath.Base(v.path), i)
		}
	}
}
