package qctable

import (
	"fmt"
	"io"
	"math"
	"slices"

	"invertty/internal/text"
	"invertty/sessions/prepare"
)

// mostRows is the longest table of checks that WriteBrief leaves whole.
const mostRows = 8

// WriteBrief is Write with the result first, and a long table of checks pooled
// over the wells. It reports whether it pooled them.
func WriteBrief(w io.Writer, qc prepare.QC) (pooled bool) {
	checks := Checks(qc)
	if short := pooledChecks(qc); len(checks.Rows) > max(mostRows, len(short.Rows)) {
		checks, pooled = short, true
	}
	for _, t := range []Table{checks, Ties(qc), Fits(qc)} {
		Print(w, t.Title, t.Heading, t.Rows)
	}
	return pooled
}

// A pool sums one log's checks over the wells.
type pool struct {
	log               string
	wells, withErrors float64
	correlation       float64
	error, background float64 // sums of squares
	worstRatio        float64
	worstWell         string
}

func (p *pool) add(well string, c prepare.PropertyCheck) {
	p.wells++
	p.correlation += c.BandCorrelation
	if c.Error == nil || c.BackgroundError == nil || *c.BackgroundError <= 0 {
		return
	}
	own, background := *c.Error, *c.BackgroundError
	p.withErrors++
	p.error += own * own
	p.background += background * background
	if own/background >= p.worstRatio {
		p.worstRatio, p.worstWell = own/background, well
	}
}

func (p *pool) cells() string {
	row := fmt.Sprintf("%s\t%.2f", text.Safe(p.log), p.correlation/p.wells)
	if p.withErrors == 0 {
		return row + "\t-\t-\t-\t-"
	}
	own, background := math.Sqrt(p.error/p.withErrors), math.Sqrt(p.background/p.withErrors)
	return row + fmt.Sprintf("\t%.4f\t%.4f\t%.2f\t%.2f at %s", own, background, own/background, p.worstRatio, text.Safe(p.worstWell))
}

// pooledChecks gives each log's mean correlation and RMS errors over the wells,
// with the well that gained least. The blind tests come first.
func pooledChecks(qc prepare.QC) Table {
	var rows []string
	for _, kind := range []string{"blind", "in-sample"} {
		var pools []*pool
		for _, well := range slices.Concat(qc.Wells, qc.Blind) {
			if well.Kind != kind {
				continue
			}
			for _, c := range well.Properties {
				i := slices.IndexFunc(pools, func(p *pool) bool { return p.log == c.Name })
				if i < 0 {
					i, pools = len(pools), append(pools, &pool{log: c.Name})
				}
				pools[i].add(well.Name, c)
			}
		}
		for _, p := range pools {
			rows, kind = append(rows, kind+"\t"+p.cells()), ""
		}
	}
	return Table{"Result against the logs of all wells (ln; a ratio below 1 beats the background)",
		"test\tlog\tband correlation\terror\tbackground's\tratio\tworst", rows}
}
