package prepare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"invertty/algos/welltie"
	"invertty/model"
	"invertty/model/las"
	"invertty/model/table"
	"invertty/sessions"
)

// Wells is the session's wells, read and put in time, but not yet tied.
type Wells struct {
	Findings
	All []*Well // in the session's order
}

// A Well is one well as its own files describe it.
type Well struct {
	Findings
	Name string

	File     *model.Logs   // every curve, as it was read
	Measured model.Elastic // the chosen curves, before conditioning
	Logs     *welltie.Logs
	Tops     []model.Top

	KB        float64 // above the seismic datum
	Path      welltie.Path
	TimeDepth welltie.TimeDepth // before the tie
	Drift     []welltie.Drift   // at the checkshots within the log

	deviated bool
	onMap    bool // Path holds map coordinates, and not offsets from the head
	// timeError is how far off the time at the top of the log is likely to be,
	// and driftRate how fast that grows down the log.
	timeError, driftRate float64
}

// Wells reads the wells. It does not need the seismic.
func (p *Project) Wells(ctx context.Context) (*Wells, error) {
	all := make([]*Well, len(p.session.Wells))
	keys := make([]string, len(all))
	for i, given := range p.session.Wells {
		if given.Logs == "" {
			return nil, fmt.Errorf("wells.%d.logs: is missing; name the well's LAS or CSV file", i)
		}
		given.Tie, given.Blind = sessions.Tie{}, false
		keys[i] = keyOf(given, p.stamp(given.Logs, given.Checkshots.Path, given.Deviation.Path, given.Tops.Path))
		var err error
		all[i], err = remember(ctx, p, fmt.Sprint("well ", i), keys[i], func() (*Well, error) { return p.buildWell(ctx, i, given) })
		if err != nil {
			return nil, err
		}
	}
	return remember(ctx, p, "wells", keyOf(keys), func() (*Wells, error) {
		wells := &Wells{All: all}
		named := map[string]int{}
		for i, well := range all {
			if j, taken := named[well.Name]; taken {
				return nil, fmt.Errorf("wells.%d.name: wells.%d is also named %q; give each its own name", i, j, well.Name)
			}
			named[well.Name] = i
			wells.include(&well.Findings)
		}
		return wells, nil
	})
}

// A logFile is cached apart from its well, so that an edit does not read it again.
type logFile struct {
	Findings
	logs *model.Logs
}

// defaultDespike is long enough to outvote a skipped cycle, and far thinner
// than any bed that seismic can see.
const defaultDespike = 2.0 // m

// buildWell reads well i. It fills the gaps in its copy of the settings as it
// goes, and settles those.
func (p *Project) buildWell(ctx context.Context, i int, s sessions.Well) (*Well, error) {
	key, path := fmt.Sprint("wells.", i), p.session.Resolve(s.Logs)
	file, err := remember(ctx, p, fmt.Sprint("logs ", i), keyOf(p.stamp(s.Logs)), func() (*logFile, error) {
		logs, err := las.Read(path)
		return &logFile{logs: logs}, err
	})
	if err != nil {
		return nil, fmt.Errorf("%s.logs: %w", key, err)
	}
	if file.logs.CutOff {
		return nil, fmt.Errorf("%s.logs: %s: it is cut off: it ends within a line, short of its STOP. Copy it again, or correct STOP to use what is there", key, path)
	}
	s.Name = cmp.Or(s.Name, file.logs.Well, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	w := &Well{Name: s.Name, File: file.logs}
	w.note(file.logs.Notes...)
	if err := w.condition(&s); err != nil {
		if question := new(las.Question); errors.As(err, &question) {
			key += "." + question.Key
		}
		return nil, fmt.Errorf("%s: %s: %w", key, path, err)
	}
	if err := p.readWellTables(w, &s); err != nil {
		return nil, fmt.Errorf("%s.%w", key, err)
	}
	const longest = 60 // s, beyond any record
	if top, base := w.loggedTimes(w.TimeDepth); top < -longest || base > longest {
		return nil, fmt.Errorf("%s: %s: the logs run from %.0f to %.0f s of two-way time; check units.depth", key, path, top, base)
	}
	w.settle(func(filled *sessions.Session) {
		settled := s
		settled.Tie, settled.Blind = filled.Wells[i].Tie, filled.Wells[i].Blind
		filled.Wells[i] = settled
	})
	return w, nil
}

// note adds notes under the well's name.
func (w *Well) note(notes ...string) {
	for _, note := range notes {
		w.notef("%s: %s", w.Name, note)
	}
}

func (w *Well) condition(s *sessions.Well) error {
	measured, chosen, notes, err := las.Elastic(w.File, las.Choice{Curves: las.Names(s.Curves), Units: las.Names(s.Units)})
	if err != nil {
		return err
	}
	w.Measured, s.Curves = measured, sessions.CurveNames(chosen.Curves)
	w.note(notes...)
	w.Logs, err = welltie.Condition(measured, welltie.Conditioning{
		Despike: sessions.Settle(&s.Conditioning.DespikeM, defaultDespike),
		Block:   sessions.Settle(&s.Conditioning.BlockM, 0),
		Backus:  sessions.Settle(&s.Conditioning.BackusM, 0),
	})
	if err == nil {
		w.note(w.Logs.Notes...)
	}
	return err
}

// readWellTables gives the well its datum, path, times and tops. Its errors
// start with the key of the table at fault.
func (p *Project) readWellTables(w *Well, s *sessions.Well) error {
	tables := []struct {
		key   string
		given sessions.Table
		use   func(*table.Table, *sessions.Well) error // takes nil if none is given
	}{
		{"deviation", s.Deviation, w.setPath},
		{"checkshots", s.Checkshots, w.setTimes},
		{"tops", s.Tops, w.setTops},
	}
	known := table.Options{Well: w.Name, Logs: &w.Measured}
	var stated []*float64
	for _, t := range tables {
		if s.KBM != nil || t.given.Path == "" {
			continue
		}
		read, err := p.readTable(t.given, known)
		if err != nil {
			return fmt.Errorf("%s: %w", t.key, err)
		}
		stated = append(stated, read.KB())
	}
	w.setKB(s, cmp.Or(stated...))

	known.KB = s.KBM
	for _, t := range tables {
		var read *table.Table
		var err error
		if t.given.Path != "" {
			read, err = p.readTable(t.given, known)
		}
		if err == nil {
			err = t.use(read, s)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", t.key, err)
		}
	}
	return nil
}

func (w *Well) setTops(t *table.Table, _ *sessions.Well) error {
	if t == nil {
		return nil
	}
	tops, notes, err := t.Tops()
	w.Tops = tops
	w.note(notes...)
	return err
}
