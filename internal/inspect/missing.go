package inspect

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"invertty/model"
	"invertty/model/las"
	"invertty/model/segy"
	"invertty/model/table"
	"invertty/sessions"
)

// A Need is something that a session must be given before it can run.
type Need struct {
	// Keys are those to set, such as wells.0.inline and wells.0.crossline. For
	// a fault in a file there is one: that of the input or table as a whole.
	Keys    []string `json:"keys"`
	Problem string   `json:"problem"`           // what is lacking, and what else would do
	Answers []string `json:"answers,omitempty"` // likely values of the first key
}

// A checker collects a session's needs.
type checker struct {
	session *sessions.Session
	needs   []Need
	bytes   segy.Bytes // what the first input's traces are known by
}

func (c *checker) need(problem string, keys ...string) {
	c.needs = append(c.needs, Need{Keys: keys, Problem: problem})
}

// Missing returns all that the session needs, as far as its logs, its tables and
// the headers of its seismic show. It does not depend on the seismic's size.
func Missing(s *sessions.Session) []Need {
	c := &checker{session: s}
	if len(s.Seismic) == 0 {
		c.need("there is no seismic: name a SEG-Y file", "seismic.0.path")
	}
	for i := range s.Seismic {
		c.checkSeismic(i)
	}
	for i := range s.Wells {
		c.checkWell(i)
	}
	for i, h := range s.Horizons {
		options := h.Path.Options()
		options.Horizon = h.Name
		c.checkTable(fmt.Sprintf("horizons.%d.path", i), table.KindHorizon, h.Path, options)
	}
	c.checkTable("background.picks", table.KindVelocities, s.Background.Picks, s.Background.Picks.Options())
	c.checkTable("wavelet.path", table.KindWavelet, s.Wavelet.Path, s.Wavelet.Path.Options())
	if err := s.Validate(); err != nil && len(c.needs) == 0 {
		if fault, ok := errors.AsType[*sessions.KeyError](err); ok {
			c.need(fault.Problem, fault.Key)
		} else {
			c.need(err.Error(), "method.name")
		}
	}
	return c.needs
}

func (c *checker) checkSeismic(i int) {
	in, key := c.session.Seismic[i], fmt.Sprint("seismic.", i)
	path := c.session.Resolve(in.Path)
	file, err := segy.Open(path, in.Reading.Options())
	if _, absent := os.Stat(path); absent != nil {
		c.need(fmt.Sprintf("there is no file %q", path), key+".path")
	} else if err != nil {
		c.need(err.Error(), key)
	} else {
		defer file.Close()
		c.bytes = cmp.Or(c.bytes, file.Bytes)
	}
	if len(c.session.Seismic) > 1 && in.Gather == "" && in.AnglesDeg == nil && in.OffsetsM == nil {
		c.need(fmt.Sprintf("the angles of %s, as [from, to]; or its offsets_m", in.Path), key+".angles_deg")
	}
}

// checkTable returns the table, if the session names one that can be read.
func (c *checker) checkTable(key string, kind table.Kind, from sessions.Table, options table.Options) *table.Table {
	if from.Path == "" {
		return nil
	}
	t, err := table.Read(c.session.Resolve(from.Path), options)
	if err == nil {
		_, err = (&Holding{Kind: kind}).read(t)
	}
	if err != nil {
		c.need(err.Error(), key)
		return nil
	}
	return t
}

func (c *checker) checkWell(i int) {
	well, key := c.session.Wells[i], fmt.Sprintf("wells.%d.", i)
	logs, err := las.Read(c.session.Resolve(well.Logs))
	if err != nil {
		c.need(err.Error(), key+"logs")
		return
	}
	name := cmp.Or(well.Name, logs.Well, string(well.Logs))
	elastic, _, _, err := las.Elastic(logs, las.Choice{Curves: las.Names(well.Curves), Units: las.Names(well.Units)})
	if question, ok := errors.AsType[*las.Question](err); ok {
		c.needs = append(c.needs, Need{[]string{key + question.Key}, fmt.Sprintf("in %s, %s", well.Logs, question.Problem), question.Answers})
	}
	kb, placed := cmp.Or(well.KBM, logs.KB), logs.Head != nil
	for _, kind := range wellTables {
		options := tableOf(&well, kind).Options()
		options.Well, options.KB, options.Logs = cmp.Or(options.Well, name), kb, &elastic
		t := c.checkTable(key+string(kind), kind, *tableOf(&well, kind), options)
		if t != nil {
			kb = cmp.Or(kb, t.KB())
		}
		if t != nil && kind == table.KindDeviation {
			path, _, _ := t.Deviation()
			placed = placed || path.Head != nil || path.Points != nil && !path.Relative
		}
	}
	if !hasPosition(well.Position) && (!placed || c.bytes.X == 0) && len(c.session.Seismic) > 0 {
		c.needPosition(key, name)
	}
	if well.Checkshots.Path == "" {
		c.checkDatums(key, name, well, logs, kb)
	}
}

func hasPosition(p sessions.Position) bool {
	return p.CDP != nil || p.Inline != nil && p.Crossline != nil || p.X != nil && p.Y != nil
}

func (c *checker) needPosition(key, name string) {
	problem, keys := "where "+name+" is on the seismic", []string{key + "inline", key + "crossline"}
	if c.bytes != (segy.Bytes{}) && c.bytes.Inline == 0 {
		keys = []string{key + "cdp"}
	}
	if c.bytes.X != 0 {
		problem += "; x and y would also do"
	}
	c.need(problem, keys...)
}

// checkDatums asks for what puts a sonic in time when there are no checkshots.
func (c *checker) checkDatums(key, name string, well sessions.Well, logs *model.Logs, kb *float64) {
	if kb == nil {
		c.need("the height in metres of the KB of "+name+" above the seismic datum; checkshots would also do", key+"kb_m")
	}
	if cmp.Or(well.WaterDepthM, logs.WaterDepth, logs.Ground) == nil {
		c.need("the water depth in metres at "+name+", or 0 on land; checkshots would also do", key+"water_depth_m")
	}
}
