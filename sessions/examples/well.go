package examples

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"

	"invertty/model"
	"invertty/model/las"
	"invertty/sessions"
)

// A well is logged between two depths below the datum. A deviated one leaves the
// vertical in a circular arc, towards rising crossline numbers, and then holds
// its inclination.
type well struct {
	name        string
	head        place
	top, base   float64
	inclination float64 // degrees
	blind       bool
}

const (
	kb      = 8.0 // m above the datum
	kickOff = 400 // measured depth at which a deviated well starts to turn
	turn    = 600 // m along the hole in which it does
	logStep = 0.5 // m
)

// at returns the well's place, depth below the datum and inclination in radians
// at a measured depth.
func (w well) at(md float64) (p place, depth, inclination float64) {
	if w.inclination == 0 || md <= kickOff {
		return w.head, md - kb, 0
	}
	radius := turn / (w.inclination * math.Pi / 180)
	inclination = min(md-kickOff, turn) / radius
	sin, cos := math.Sincos(inclination)
	held := max(0, md-kickOff-turn)
	reach := radius*(1-cos) + held*sin
	return place{w.head.inline, w.head.crossline + reach/binSize}, kickOff + radius*sin + held*cos - kb, inclination
}

// A reading is what a well meets at one measured depth.
type reading struct {
	bed
	md, depth, time float64
}

func (w well) drill(s *scene) []reading {
	var readings []reading
	var c column
	var last place
	for md := w.top + kb; ; md += logStep {
		p, depth, _ := w.at(md)
		if depth > w.base {
			return readings
		}
		if p != last {
			c, last = s.columnAt(p), p
		}
		if depth >= w.top {
			readings = append(readings, reading{c[c.bedAt(depth)], md, depth, c.timeAt(depth)})
		}
	}
}

func (w well) logsFile() string             { return fileName(".las", w.name) }
func (w well) tableFile(kind string) string { return fileName(".csv", w.name, kind) }

func (w well) files(s *scene, seed uint64) ([]file, error) {
	readings := w.drill(s)
	var logs bytes.Buffer
	if err := las.Write(&logs, w.logs(readings, seed)); err != nil {
		return nil, err
	}
	files := []file{{w.logsFile(), logs.Bytes()}, {w.tableFile("checkshots"), checkshots(readings)}, {w.tableFile("tops"), tops(readings)}}
	if w.inclination != 0 {
		files = append(files, file{w.tableFile("deviation"), w.deviation(readings[len(readings)-1].md)})
	}
	return files, nil
}

// logs returns the readings as tools would record them, each with its noise.
func (w well) logs(readings []reading, seed uint64) *model.Logs {
	random := rand.New(rand.NewPCG(3, seed))
	logs := &model.Logs{Well: w.name, KB: new(kb), Head: new(w.headPoint())}
	for _, tool := range []struct {
		name, unit, description string
		noise                   float64 // a share
		decimals                int
		read                    func(reading) float64
	}{
		{"DEPT", "m", "Measured depth", 0, 1, func(r reading) float64 { return r.md }},
		{"GR", "gAPI", "Gamma ray", 0.04, 1, func(r reading) float64 { return 15 + 130*r.clay }},
		{"DT", "us/m", "Compressional slowness", 0.008, 2, func(r reading) float64 { return 1e6 / r.Vp }},
		{"DTS", "us/m", "Shear slowness", 0.012, 2, func(r reading) float64 { return 1e6 / r.Vs }},
		{"RHOB", "g/cm3", "Bulk density", 0.005, 3, func(r reading) float64 { return r.Rho }},
		{"PHIE", "v/v", "Effective porosity", 0.04, 3, func(r reading) float64 { return r.porosity }},
	} {
		curve := model.Curve{Name: tool.name, Unit: tool.unit, Description: tool.description, Values: make([]float64, len(readings))}
		for i, r := range readings {
			curve.Values[i] = roundTo(tool.read(r)*(1+tool.noise*random.NormFloat64()), tool.decimals)
		}
		logs.Curves = append(logs.Curves, curve)
	}
	return logs
}

func (w well) headPoint() model.Point {
	p := w.head.point()
	return model.Point{X: roundTo(p.X, 1), Y: roundTo(p.Y, 1)}
}

func roundTo(v float64, decimals int) float64 {
	return math.Round(v*math.Pow10(decimals)) / math.Pow10(decimals)
}

func checkshots(readings []reading) []byte {
	const spacing = 100 / logStep
	data := []byte("MD (m),TVDSS (m),TWT (ms)\n")
	for i := 0; i < len(readings); i += spacing {
		data = fmt.Appendf(data, "%.1f,%.1f,%.1f\n", readings[i].md, readings[i].depth, 1000*readings[i].time)
	}
	return data
}

func tops(readings []reading) []byte {
	data := []byte("Top,MD (m)\n")
	for i, r := range readings[1:] {
		if r.formation != readings[i].formation {
			data = fmt.Appendf(data, "%s,%.1f\n", r.formation, r.md)
		}
	}
	return data
}

func (w well) deviation(total float64) []byte {
	const spacing = 50
	data := []byte("MD (m),Inclination (deg),Azimuth (deg)\n")
	for md := 0.0; md < total+spacing; md += spacing {
		_, _, inclination := w.at(md)
		data = fmt.Appendf(data, "%.0f,%.3f,%.0f\n", md, inclination*180/math.Pi, bearing*180/math.Pi)
	}
	return data
}

// entry returns the well as a session lists it.
func (w well) entry() sessions.Well {
	entry := sessions.Well{
		Name: w.name, Logs: sessions.Path(w.logsFile()), KBM: new(kb), Blind: w.blind,
		Position:   sessions.Position{Inline: new(int(w.head.inline)), Crossline: new(int(w.head.crossline))},
		Checkshots: tableAt(w.tableFile("checkshots")), Tops: tableAt(w.tableFile("tops")),
	}
	if head := w.headPoint(); w.inclination != 0 {
		entry.Position = sessions.Position{X: &head.X, Y: &head.Y}
		entry.Deviation = tableAt(w.tableFile("deviation"))
	}
	return entry
}
