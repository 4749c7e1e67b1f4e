package prepare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
	"invertty/model/table"
	"invertty/sessions"
)

// A waveletSource makes one stack's wavelet from its settings, and takes what
// they leave out from the stack's spectrum.
type waveletSource struct {
	p       *Project
	axis    model.Axis
	stack   Stack
	sampled []liveTrace // of the stack, from all over the survey
	window  model.Span  // of the axis, for spectra
	// stretch is the stack's own time over PP time. A wavelet from a formula or
	// a file is in its own time, and one that is estimated is in PP time.
	stretch float64
}

// isEstimated reports whether a checked wavelet comes from the data.
func isEstimated(w sessions.Wavelet) bool { return w.Kind == "wells" || w.Kind == "statistical" }

// rotated returns w with a phase added, and a peak of 1.
func rotated(w model.Wavelet, phase float64) model.Wavelet {
	w, _ = wavelet.Normalize(wavelet.Rotate(w, phase))
	return w
}

// errorf returns an error under the key of the stack's wavelet.
func (ws waveletSource) errorf(key, format string, args ...any) error {
	owner := ""
	if input := ws.p.session.Seismic[ws.stack.Input]; ws.stack.ownsWavelet(ws.p.session) {
		owner = ws.stack.Key() + "."
	} else if !input.Wavelet.IsZero() {
		owner = fmt.Sprintf("seismic.%d.", ws.stack.Input)
	}
	return fmt.Errorf("%swavelet.%s: %w", owner, key, fmt.Errorf(format, args...))
}

// ownsWavelet reports whether the session gives the stack a wavelet of its own.
func (st Stack) ownsWavelet(s *sessions.Session) bool {
	input := s.Seismic[st.Input]
	if st.part < 0 {
		return !input.Wavelet.IsZero()
	}
	return st.part < len(input.Ranges) && !input.Ranges[st.part].Wavelet.IsZero()
}

// check fills in the kind that the other settings imply, and reports settings
// that cannot make a wavelet at this sampling.
func (ws waveletSource) check(w *sessions.Wavelet) error {
	switch {
	case w.Kind != "":
	case w.Path.Path != "":
		w.Kind = "file"
	case w.PeakHz != nil:
		w.Kind = "ricker"
	case len(w.CornersHz) == 2:
		w.Kind = "butterworth"
	case w.CornersHz != nil:
		w.Kind = "ormsby"
	case w.MinimumPhase || w.PhaseDeg != nil:
		w.Kind = "statistical"
	default:
		w.Kind = "wells"
	}
	if w.MinimumPhase {
		sessions.Settle(&w.PhaseDeg, 0)
	}
	step := ws.axis.Step * ws.stretch
	nyquist := 0.5 / step
	corners := map[string]int{"ormsby": 4, "butterworth": 2}[w.Kind]
	switch {
	case w.Kind == "file" && w.Path.Path == "":
		return ws.errorf("path", "is missing; name the table of times and amplitudes")
	case w.Kind == "ricker" && w.PeakHz != nil && *w.PeakHz > nyquist/2:
		return ws.errorf("peak_hz", "%g Hz aliases at %.3g ms sampling; the most is %.3g Hz", *w.PeakHz, step/ms, nyquist/2)
	case corners > 0 && w.CornersHz != nil && len(w.CornersHz) != corners:
		return ws.errorf("corners_hz", "%s takes %d corners, not %d", w.Kind, corners, len(w.CornersHz))
	case corners > 0 && w.CornersHz != nil && slices.Max(w.CornersHz) > nyquist:
		return ws.errorf("corners_hz", "%g Hz is above the Nyquist frequency of the seismic, %.4g Hz", slices.Max(w.CornersHz), nyquist)
	case w.Q != nil && w.Windows != nil && *w.Windows > 1:
		return ws.errorf("q", "a wavelet changes with time by q or by windows; keep one")
	}
	return nil
}

// shape returns the wavelet of checked settings before any rotation, and fills
// in those that it needs. For one from the wells it is the first guess.
func (ws waveletSource) shape(f *Findings, w *sessions.Wavelet) (model.Wavelet, error) {
	step, length := ws.axis.Step*ws.stretch, *cmp.Or(w.LengthMs, new(0.0))*ms
	var shape model.Wavelet
	switch w.Kind {
	case "file":
		read, err := ws.read(f, w.Path)
		if err != nil {
			return shape, ws.errorf("path", "%w", err)
		}
		shape = wavelet.Resample(read, step)
	case "ricker":
		if w.PeakHz == nil {
			// A Ricker wavelet is 6 dB down at 0.48 and 1.64 times its peak.
			low, high := ws.ownBand(0.5)
			w.PeakHz = new(max(1, min(math.Round((low+high)/2.12), math.Floor(0.25/step))))
			f.notef("%s: a Ricker wavelet of %g Hz suits the spectrum", ws.stack.Name, *w.PeakHz)
		}
		shape = wavelet.Ricker(*w.PeakHz, step, length)
	case "ormsby":
		shape = wavelet.Ormsby([4]float64(ws.corners(f, w, 0.15, 0.85)), step, length)
	case "butterworth":
		corners := ws.corners(f, w, math.Sqrt(0.5))
		shape = wavelet.Butterworth(corners[0], corners[1], sessions.Settle(&w.Order, 4), step, length)
	default:
		usual := algos.Round(ws.length() / ms)
		if least := math.Ceil(usual / 4); sessions.Settle(&w.LengthMs, usual) < least {
			return shape, ws.errorf("length_ms", "%g ms cannot hold the wavelet of %s; the least is %g ms, and %g is usual", *w.LengthMs, ws.stack.Name, least, usual)
		}
		shape = ws.statistical(*w.LengthMs * ms)
	}
	shape.Start, shape.Step = math.Round(shape.Start/shape.Step)*ws.axis.Step, ws.axis.Step
	if signal.RMS(shape.Samples) == 0 {
		return shape, ws.errorf("kind", "the %s wavelet of %s is all zeros from %.6g to %.6g ms",
			w.Kind, ws.stack.Name, ws.axis.At(ws.window.From)/ms, ws.axis.At(ws.window.To-1)/ms)
	}
	if w.MinimumPhase {
		shape = wavelet.MinimumPhase(shape)
	}
	return shape, nil
}

func (ws waveletSource) read(f *Findings, path sessions.Table) (model.Wavelet, error) {
	t, err := ws.p.readTable(path, table.Options{})
	if err != nil {
		return model.Wavelet{}, err
	}
	w, notes, err := t.Wavelet()
	f.Notes = appendNew(f.Notes, notes...)
	const furthest = 5 // s
	if err == nil && max(-w.Start, w.Axis().End()) > furthest {
		err = fmt.Errorf("%s runs from %g to %g ms, too far from its time zero for a wavelet; check time_unit", path.Path, w.Start/ms, w.Axis().End()/ms)
	}
	return w, err
}

// corners returns the settings' corners. Left out, they are where the spectrum
// rises through each of the levels, and falls through them again.
func (ws waveletSource) corners(f *Findings, w *sessions.Wavelet, levels ...float64) []float64 {
	if w.CornersHz != nil {
		return w.CornersHz
	}
	for _, level := range levels {
		low, high := ws.ownBand(level)
		w.CornersHz = append(w.CornersHz, math.Round(low), math.Floor(high))
	}
	slices.Sort(w.CornersHz)
	for i := len(w.CornersHz) - 2; i >= 0; i-- {
		w.CornersHz[i] = max(float64(i), min(w.CornersHz[i], w.CornersHz[i+1]-1))
	}
	f.notef("%s: corners of %v Hz suit the spectrum", ws.stack.Name, w.CornersHz)
	return w.CornersHz
}

// ownBand returns the stack's band at a level, in its own time.
func (ws waveletSource) ownBand(level float64) (low, high float64) {
	low, high = wavelet.Band(ws.statistical(0), level)
	return low / ws.stretch, high / ws.stretch
}

// length returns the length of an estimated wavelet: five periods at the
// middle of the band, which holds its side lobes and little more.
func (ws waveletSource) length() float64 {
	const periods, longest = 5, 0.3
	low, high := wavelet.Band(ws.statistical(0), 0.5)
	pair := 2 * ws.axis.Step
	return pair * math.Ceil(max(0.008, min(longest, 2*periods/(low+high)))/pair)
}

func (ws waveletSource) statistical(length float64) model.Wavelet {
	return wavelet.Statistical(ws.traces(ws.window), ws.axis.Step, length)
}

// traces returns the live parts of the stack's sampled traces within a window.
func (ws waveletSource) traces(window model.Span) [][]float64 {
	var traces [][]float64
	for _, trace := range ws.sampled {
		if live := trace.live.Intersect(window); live.Len() >= leastSamples {
			traces = append(traces, trace.samples[live.From:live.To])
		}
	}
	return traces
}

type liveTrace struct {
	samples []float64
	live    model.Span
}

// sampleStack returns a stack's traces from the patches, thinned to about a
// hundred: neighbours have much the same spectrum.
func sampleStack(patches []*algos.Block, stack Stack) []liveTrace {
	const plenty = 100
	var sampled []liveTrace
	for _, patch := range patches {
		for k := 0; k < len(patch.Bins); k += 1 + len(patch.Bins)*len(patches)/plenty {
			samples, live := stacked(patch, stack, k)
			sampled = append(sampled, liveTrace{samples, live})
		}
	}
	return sampled
}

// about returns the window that holds the spans, widened until it can give a
// spectrum. With none it is the source's own.
func (ws waveletSource) about(spans []model.Span) model.Span {
	const least = 0.5 // s
	all := model.Span{From: ws.axis.N}
	for _, s := range spans {
		if s.Len() > 0 {
			all = model.Span{From: min(all.From, s.From), To: max(all.To, s.To)}
		}
	}
	if all.Len() == 0 {
		all = ws.window
	}
	extra := max(0, int(least/ws.axis.Step)-all.Len()) / 2
	return model.Span{From: all.From - extra, To: all.To + extra}.Intersect(model.Span{To: ws.axis.N})
}
