package prepare

import (
	"cmp"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/algos/welltie"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// setKB takes the KB from the session, or else from a table or the log's header.
func (w *Well) setKB(s *sessions.Well, inTable *float64) {
	switch {
	case s.KBM != nil:
	case inTable != nil:
		s.KBM = new(algos.Round(*inTable))
		w.notef("%s: KB is %g m above the datum, from the well's tables", w.Name, *s.KBM)
	case w.File.KB != nil:
		s.KBM = new(algos.Round(*w.File.KB))
		w.notef("%s: KB is %g m, from the log's header, taking the seismic datum to be sea level; kb_m sets it", w.Name, *s.KBM)
		const highestRig = 100 // m: a KB above this stands on land
		if *s.KBM > highestRig && s.Checkshots.Path == "" {
			w.warnf("%s is on land, with its KB %g m above sea level; unless that is the seismic datum, set kb_m to the KB's height above the datum", w.Name, *s.KBM)
		}
	default:
		s.KBM = new(0.0)
		w.notef("%s: no KB is given, so depths count from the seismic datum; kb_m sets it", w.Name)
	}
	w.KB = *s.KBM
}

// setPath takes the path from a deviation survey, or makes it vertical.
func (w *Well) setPath(t *table.Table, s *sessions.Well) error {
	var survey table.Deviation
	if t != nil {
		var notes []string
		var err error
		if survey, notes, err = t.Deviation(); err != nil {
			return err
		}
		w.note(notes...)
	}
	var head model.Point
	switch w.onMap = true; {
	case s.X != nil && s.Y != nil:
		head = model.Point{X: *s.X, Y: *s.Y}
	case survey.Head != nil:
		head = *survey.Head
	case w.File.Head != nil && s.Position == sessions.Position{}:
		head = *w.File.Head
	default:
		w.onMap = false
	}

	var err error
	switch w.deviated = t != nil; {
	case t == nil:
		w.Path = welltie.Vertical(head)
	case survey.Stations != nil:
		w.Path, err = welltie.MinimumCurvature(survey.Stations, head)
	case survey.Relative:
		for i := range survey.Points {
			survey.Points[i].X += head.X
			survey.Points[i].Y += head.Y
		}
		w.Path, err = welltie.Through(survey.Points)
	default:
		w.onMap = true
		w.Path, err = welltie.Through(survey.Points)
	}
	return err
}

// The likely errors of a well's times. They set how far a tie searches.
const (
	datumError       = 0.015 // s: statics, datums and the wavelet's own delay
	sonicDrift       = 0.01  // of the time through an uncalibrated sonic
	replacementError = 0.07  // of the time through the overburden
)

// setTimes puts the well in time, by its checkshots if it has any.
func (w *Well) setTimes(t *table.Table, s *sessions.Well) error {
	if t == nil {
		w.timeBySonic(s)
		return nil
	}
	shots, notes, err := t.Checkshots()
	if err != nil {
		return err
	}
	calibration, err := welltie.FromCheckshots(w.Logs.Elastic, w.Path, w.KB, shots)
	if err != nil {
		return err
	}
	w.note(append(notes, calibration.Notes...)...)
	w.TimeDepth, w.Drift, w.timeError = calibration.TimeDepth, calibration.Drift, datumError
	if len(calibration.Stray) > 0 {
		worst := slices.MaxFunc(calibration.Stray, func(a, b welltie.Drift) int { return cmp.Compare(math.Abs(a.Time), math.Abs(b.Time)) })
		w.warnf("%s: the checkshot at MD %.0f m is %+.0f ms from where the sonic and its neighbours put it, and distorts the logs around it; correct or remove it",
			w.Name, worst.MD, worst.Time/ms)
	}
	if len(w.Drift) < 2 {
		w.driftRate = sonicDrift
		return nil
	}
	last := w.Drift[len(w.Drift)-1]
	w.notef("%s: the sonic is corrected to %d checkshots, by %+.1f ms from MD %.0f to %.0f m", w.Name, len(w.Drift), last.Time/ms, w.Drift[0].MD, last.MD)
	return nil
}

func (w *Well) timeBySonic(s *sessions.Well) {
	if s.WaterDepthM == nil {
		s.WaterDepthM = new(0.0)
		if depth := w.File.WaterDepth; depth != nil && *depth > 0 {
			s.WaterDepthM = new(algos.Round(*depth))
			w.notef("%s: the water is %g m deep, from the log's header; water_depth_m sets it", w.Name, *s.WaterDepthM)
		}
	}
	guess := math.Round(welltie.GuessReplacement(w.Logs.Elastic))
	guessed := s.ReplacementVelocity == nil
	over := welltie.Overburden{KB: w.KB, WaterDepth: *s.WaterDepthM, Replacement: sessions.Settle(&s.ReplacementVelocity, guess)}
	w.TimeDepth = welltie.FromSonic(w.Logs.Elastic, w.Path, over)

	top, _ := w.loggedTimes(w.TimeDepth)
	unknown := math.Abs(top - w.TimeDepth.TimeAt(min(w.KB+over.WaterDepth, w.Logs.MD[0])))
	w.timeError, w.driftRate = math.Hypot(datumError, replacementError*unknown), sonicDrift
	w.notef("%s: with no checkshots, %g m of water and %g m/s below it put the top of the sonic at %.0f ms", w.Name, over.WaterDepth, over.Replacement, top/ms)
	if guessed && w.timeError > 2*datumError {
		w.warnf("%s has no checkshots, and the velocity over the %.0f ms above its sonic is a guess of %g m/s, so it may tie to the wrong events; give checkshots or replacement_velocity",
			w.Name, unknown/ms, guess)
	}
}

// loggedTimes returns the times of the first and last samples of the logs.
func (w *Well) loggedTimes(td welltie.TimeDepth) (top, base float64) {
	return td.TimeAt(w.Logs.MD[0]), td.TimeAt(w.Logs.MD[len(w.Logs.MD)-1])
}

// whole returns all of the logs, at times that carry on from an axis.
func (w *Well) whole(td welltie.TimeDepth, axis model.Axis) model.TimeLogs {
	top, base := w.loggedTimes(td)
	from := int(math.Ceil(axis.Position(top) - 1e-6))
	return w.Logs.InTime(td, axis.Slice(model.Span{From: from, To: max(from, int(math.Floor(axis.Position(base)+1e-6))) + 1}))
}

// smoothVelocities returns Vp and Vs as rays see them.
func smoothVelocities(logs model.TimeLogs) (vp, vs []float64) {
	const width = 0.05 // s
	smooth := func(p model.Property) []float64 {
		v := make([]float64, logs.Axis.N)
		for i := range v {
			v[i] = math.Exp(logs.Ln[p][i] - logs.Ln[model.Rho][i])
		}
		return signal.Smooth(v, width/logs.Axis.Step)
	}
	return smooth(model.Zp), smooth(model.Zs)
}
