package examples

import (
	"math"
	"strings"

	"invertty/model"
	"invertty/sessions"
)

// A scene is all that makes one example: an earth, and what was measured on it.
type scene struct {
	title string

	// The bins are inlines and crosslines counted from 1.
	inlines, crosslines int
	columnAt            func(place) column

	axes     map[model.Mode]model.Axis // in each mode's own time
	volumes  []volume
	wells    []well
	horizons []string // formations whose tops are picked
	// velocities adds stacking velocity picks for each mode.
	velocities bool

	// settings is the session, less the files.
	settings sessions.Session
}

// A place is a position in line numbers, which may lie between bins.
type place struct{ inline, crossline float64 }

// Every example has the same map.
const (
	binSize = 25                 // m
	bearing = 70 * math.Pi / 180 // of rising crossline numbers, clockwise from north
)

var origin = model.Point{X: 350000, Y: 5630000}

func (p place) point() model.Point {
	sin, cos := math.Sincos(bearing)
	return model.Point{
		X: origin.X + binSize*(p.crossline*sin-p.inline*cos),
		Y: origin.Y + binSize*(p.crossline*cos+p.inline*sin),
	}
}

func (s *scene) bins() int { return s.inlines * s.crosslines }

// bin returns bin i, in the order of a survey, and its place.
func (s *scene) bin(i int) (model.Bin, place) {
	inline, crossline := 1+i/s.crosslines, 1+i%s.crosslines
	return model.Bin{Inline: int32(inline), Crossline: int32(crossline)}, place{float64(inline), float64(crossline)}
}

// modes returns those of the scene's seismic, PP first.
func (s *scene) modes() []model.Mode {
	if _, converted := s.axes[model.PS]; converted {
		return []model.Mode{model.PP, model.PS}
	}
	return []model.Mode{model.PP}
}

// files returns the scene's data.
func (s *scene) files() ([]file, error) {
	survey, err := s.shoot()
	if err != nil {
		return nil, err
	}
	files, err := survey.files()
	if err != nil {
		return nil, err
	}
	for i, w := range s.wells {
		drilled, err := w.files(s, uint64(i))
		if err != nil {
			return nil, err
		}
		files = append(files, drilled...)
	}
	if s.velocities {
		for _, mode := range s.modes() {
			files = append(files, s.velocityPicks(mode))
		}
	}
	return files, nil
}

// session returns the session of the scene's files in dir.
func (s *scene) session(dir string) *sessions.Session {
	session := s.settings.Clone()
	session.Version, session.Dir = sessions.Version, dir
	var pairs []sessions.HorizonPair
	for _, name := range s.horizons {
		session.Horizons = append(session.Horizons, sessions.Horizon{Name: name, Path: tableAt(horizonFile(name, model.PP))})
		pairs = append(pairs, sessions.HorizonPair{PP: name, Path: tableAt(horizonFile(name, model.PS))})
	}
	for _, v := range s.volumes {
		input := v.input()
		if v.mode == model.PS {
			input.Registration = &sessions.Registration{Kind: "horizons", Horizons: pairs}
		}
		session.Seismic = append(session.Seismic, input)
	}
	if s.velocities {
		session.Prestack.Velocities = tableAt(velocitiesFile(model.PP))
	}
	for _, w := range s.wells {
		session.Wells = append(session.Wells, w.entry())
	}
	return session.Clone() // so that the registrations share nothing
}

func tableAt(name string) sessions.Table { return sessions.Table{Path: sessions.Path(name)} }

// fileName joins words into the name of a file, in lower case.
func fileName(extension string, words ...string) string {
	return strings.ToLower(strings.ReplaceAll(strings.Join(words, "-"), " ", "-")) + extension
}
