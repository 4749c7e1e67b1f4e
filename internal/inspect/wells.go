package inspect

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"invertty/internal/text/wellname"
	"invertty/model"
	"invertty/model/las"
	"invertty/model/table"
	"invertty/sessions"
)

// wellTables are the kinds of table that belong to a well.
var wellTables = []table.Kind{table.KindCheckshots, table.KindDeviation, table.KindTops}

func tableOf(well *sessions.Well, kind table.Kind) *sessions.Table {
	return map[table.Kind]*sessions.Table{
		table.KindCheckshots: &well.Checkshots, table.KindDeviation: &well.Deviation, table.KindTops: &well.Tops,
	}[kind]
}

func (d *drafter) addWells(inputs []*volume) {
	var names []string
	var files []source
	for _, s := range d.sources {
		if s.logs == nil {
			continue
		}
		_, _, _, err := las.Elastic(s.logs, las.Choice{})
		question, _ := errors.AsType[*las.Question](err)
		name := cmp.Or(s.logs.Well, d.nameFromFiles(s))
		switch same := slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) }); {
		case !d.named[s.path] && question != nil && question.Problem == las.NoSonic:
			d.leave(s, "%s", question.Problem)
		case same >= 0 && !d.named[s.path]:
			d.leave(s, "the logs of %s come from %s", name, filepath.Base(files[same].path))
		case same >= 0:
			name = fmt.Sprintf("%s (%s)", name, s.stem())
			fallthrough
		default:
			names, files = append(names, name), append(files, s)
		}
	}
	for i, s := range files {
		well := sessions.Well{Name: names[i], Logs: d.use(s)}
		d.note("well %s: logs from %s", well.Name, filepath.Base(s.path))
		tables := d.attachTables(&well, s, names)
		d.setDatums(&well, s, tables)
		if len(inputs) > 0 {
			d.locate(&well, s, names, inputs[0].survey)
		}
		d.session.Wells = append(d.session.Wells, well)
	}
	for _, kind := range wellTables {
		for _, s := range d.tables(kind) {
			if !d.used[s.path] {
				d.leave(s, "no well is matched to it; a well's %q can name it", kind)
			}
		}
	}
}

// nameFromFiles names a well after its log file. That name often lacks the
// sidetrack's letter, which the names of its tables supply if they agree.
func (d *drafter) nameFromFiles(logs source) string {
	var names []string
	for _, s := range d.sources {
		if s.table != nil && wellname.Within(logs.stem(), s.stem()) > 0 {
			return logs.stem()
		}
		for letter := 'A'; letter <= 'Z' && s.table != nil; letter++ {
			if name := fmt.Sprintf("%s %c", logs.stem(), letter); wellname.Within(name, s.stem()) > 2 {
				names = appendNew(names, name)
			}
		}
	}
	if len(names) != 1 {
		return logs.stem()
	}
	d.note("%s names no well: it is taken for %s, as the tables beside it have it", filepath.Base(logs.path), names[0])
	return names[0]
}

// attachTables gives a well the first table of each kind that is its own, and
// returns them ready to read.
func (d *drafter) attachTables(well *sessions.Well, logs source, wells []string) map[table.Kind]source {
	attached := map[table.Kind]source{}
	for _, kind := range wellTables {
		for _, s := range d.tables(kind) {
			own, why := d.belongs(s, well.Name, logs, wells)
			if why == "" {
				continue
			}
			s.table = s.table.With(table.Options{Well: own})
			if _, err := (&Holding{Kind: kind}).read(s.table); err != nil && len(s.holds) > 1 {
				continue // its other wells have this kind, or it is of a kind only by chance
			}
			*tableOf(well, kind), attached[kind] = sessions.Table{Path: d.use(s), Well: own}, s
			d.note("well %s: %s from %s, %s", well.Name, kind, filepath.Base(s.path), why)
			break
		}
	}
	return attached
}

// belongs returns the reason to think that a table is a well's, or "", and the
// well's name there if the table holds several.
func (d *drafter) belongs(s source, well string, logs source, wells []string) (own, why string) {
	inside := s.table.Wells()
	matches := wellname.Match(well, inside)
	switch {
	case len(matches) == 1 && len(inside) > 1:
		return matches[0], "which lists it as " + matches[0]
	case len(matches) == 1 && len(wellname.Match(matches[0], wells)) == 1:
		return "", "which names it"
	case len(inside) > 1:
		return "", ""
	}
	for _, title := range []string{s.stem(), filepath.Base(filepath.Dir(s.path))} {
		best := slices.MaxFunc(wells, func(a, b string) int { return wellname.Within(a, title) - wellname.Within(b, title) })
		if most := wellname.Within(best, title); most > 0 {
			rivals := slices.ContainsFunc(wells, func(other string) bool { return other != well && wellname.Within(other, title) == most })
			if rivals || wellname.Within(well, title) < most {
				return "", ""
			}
			return "", "by its path"
		}
	}
	switch {
	case wellname.Within(logs.stem(), s.stem()) >= wellname.Parts(logs.stem()):
		return "", "by its path"
	case len(wells) == 1 && (d.named[s.path] || len(inside) == 0 && !strings.ContainsAny(s.stem(), "0123456789")):
		return "", "as it is the only well"
	}
	return "", ""
}

func (d *drafter) setDatums(well *sessions.Well, logs source, tables map[table.Kind]source) {
	kb, from := logs.logs.KB, logs
	for _, kind := range wellTables {
		if s, ok := tables[kind]; ok && kb == nil {
			kb, from = s.table.KB(), s
		}
	}
	if well.KBM = toMillimetre(kb); kb != nil {
		d.note("well %s: KB is %.1f m above sea level, by %s", well.Name, *kb, filepath.Base(from.path))
	}
	if well.WaterDepthM = toMillimetre(logs.logs.WaterDepth); well.WaterDepthM != nil {
		d.note("well %s: the water is %.1f m deep, by %s", well.Name, *well.WaterDepthM, filepath.Base(logs.path))
	}
}

// locate gives the well a position if one is known in the survey's terms.
func (d *drafter) locate(well *sessions.Well, logs source, wells []string, survey *model.Survey) {
	if len(survey.Bins) == 1 {
		if bin := survey.Bins[0]; survey.ByCDP {
			well.CDP = new(int(bin.Crossline))
		} else {
			well.Inline, well.Crossline = new(int(bin.Inline)), new(int(bin.Crossline))
		}
		d.note("well %s: put at the seismic's only bin", well.Name)
		return
	}
	head, from := logs.logs.Head, logs
	for _, s := range slices.Backward(d.tables(table.KindDeviation)) {
		if own, why := d.belongs(s, well.Name, logs, wells); why != "" {
			if found := headOf(s.table.With(table.Options{Well: own})); found != nil {
				head, from = found, s
			}
		}
	}
	if head != nil && survey.Points != nil {
		well.X, well.Y = toMillimetre(&head.X), toMillimetre(&head.Y)
		d.note("well %s: its head is at x %.1f, y %.1f m, by %s", well.Name, head.X, head.Y, filepath.Base(from.path))
	}
}

// headOf returns the well head that a table gives, or the top of its path if
// the hole is vertical down to there.
func headOf(t *table.Table) *model.Point {
	const rounding = 0.05 // m
	path, _, _ := t.Deviation()
	if path.Head == nil && len(path.Points) > 0 && !path.Relative && path.Points[0].MD-path.Points[0].TVD < rounding {
		return &path.Points[0].Point
	}
	return path.Head
}
