package jobs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"invertty/internal/qctable"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

// compare tabulates what differs between a run and the pinned one.
func compare(run, pinned *runs.Status) (string, error) {
	now, errNow := sessions.Load(runs.SessionPath(run.Dir))
	then, errThen := sessions.Load(runs.SessionPath(pinned.Dir))
	if err := cmp.Or(errNow, errThen); err != nil {
		return "", err
	}
	d := difference{now: now, then: then.In(now.Dir)}
	d.below("", sessions.Describe(run.Record.Method))
	if pinned.Record.Method != run.Record.Method {
		method, _ := then.Field("method")
		d.below("method", method)
	}
	var page strings.Builder
	if d.set == nil {
		page.WriteString("Both were given the same settings.\n\n")
	}
	qctable.Print(&page, "Settings that differ", "key\tthis run\tpinned", d.set)
	qctable.Print(&page, "Result against the logs (this run, then the pinned one)", "well\ttest\tlog\tband correlation\terror", checks(run.Record.QC, pinned.Record.QC))
	qctable.Print(&page, "Input files that differ", "file", changedInputs(run.Record, pinned.Record))
	qctable.Print(&page, "Worked-out values that differ", "key\tthis run\tpinned", d.workedOut)
	return page.String(), nil
}

// A difference collects the keys at which two sessions differ, as rows of a table.
type difference struct {
	now, then      *sessions.Session
	set, workedOut []string
}

func (d *difference) below(key string, f sessions.Field) {
	now, inNow := d.now.Get(key)
	then, inThen := d.then.Get(key)
	switch {
	case key != "" && now == then, key == "worked_out":
	case f.Kind == sessions.KindList && inNow && inThen:
		f.Kind = sessions.KindObject
		for i := 0; d.has(key + "." + strconv.Itoa(i)); i++ {
			d.below(key+"."+strconv.Itoa(i), f)
		}
	case f.Kind == sessions.KindObject && f.Name != "estimate":
		for _, member := range f.Fields {
			d.below(strings.TrimPrefix(key+"."+member.Name, "."), member)
		}
	default:
		row, rows := fmt.Sprintf("%s\t%.24s\t%.24s", key, cmp.Or(now, "-"), cmp.Or(then, "-")), &d.workedOut
		if inNow && !d.now.IsWorkedOut(key) || inThen && !d.then.IsWorkedOut(key) {
			rows = &d.set
		}
		if !slices.Contains(*rows, row) {
			*rows = append(*rows, row)
		}
	}
}

func (d *difference) has(key string) bool {
	_, inNow := d.now.Get(key)
	_, inThen := d.then.Get(key)
	return inNow || inThen
}

// checks pairs the figures of each log that both runs were checked against.
func checks(now, then prepare.QC) (rows []string) {
	errorOf := func(p prepare.PropertyCheck) string {
		if p.Error == nil {
			return "-"
		}
		return fmt.Sprintf("%.4f", *p.Error)
	}
	for _, w := range slices.Concat(now.Wells, now.Blind) {
		for _, was := range slices.Concat(then.Wells, then.Blind) {
			for _, p := range w.Properties {
				i := slices.IndexFunc(was.Properties, func(q prepare.PropertyCheck) bool { return q.Name == p.Name })
				if i >= 0 && was.Name == w.Name && was.Kind == w.Kind {
					q := was.Properties[i]
					rows = append(rows, fmt.Sprintf("%s\t%s\t%s\t%.2f  %.2f\t%s  %s", w.Name, w.Kind, p.Name, p.BandCorrelation, q.BandCorrelation, errorOf(p), errorOf(q)))
				}
			}
		}
	}
	return rows
}

// changedInputs names the files that a run read and the pinned one did not, by their contents.
func changedInputs(now, then *runs.Record) (paths []string) {
	for _, f := range now.Inputs {
		if f.SHA256 != "" && !slices.ContainsFunc(then.Inputs, func(g runs.File) bool { return g.SHA256 == f.SHA256 || g.SHA256 == "" }) {
			paths = append(paths, f.Path)
		}
	}
	return paths
}
