package examples

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"invertty/algos/avo"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/model"
	"invertty/model/segy"
	"invertty/sessions"
)

// A volume is one file of seismic: a limited-offset stack, angle gathers or,
// with neither offsets nor angles, a section at normal incidence.
type volume struct {
	name          string
	mode          model.Mode
	offsets       sessions.Interval // m
	angles        []float64         // degrees
	peakHz        float64           // of its Ricker wavelet, in its own time
	signalToNoise float64           // of RMS amplitudes, in the middle of the survey
}

const (
	// gain makes amplitudes as arbitrary as those of field data.
	gain = 20000
	// raysInStack stand for the offsets of a limited-offset stack.
	raysInStack = 3
	// Rays are traced again after this many bins, in which depths change by under 1%.
	binsOnRays = 14
)

func (v volume) input() sessions.Seismic {
	input := sessions.Seismic{Path: sessions.Path(fileName(".sgy", v.name)), OffsetsM: v.offsets}
	if v.mode != model.PP {
		input.Mode = v.mode
	}
	if v.angles != nil {
		input.Gather = "angle"
	}
	return input
}

// fold returns the traces in each bin.
func (v volume) fold() int { return max(1, len(v.angles)) }

// rays traces a limited-offset stack's rays, each in the middle of its share of
// the offsets. Other volumes have none.
func (v volume) rays(e avo.Earth) [][]float64 {
	if v.offsets == nil {
		return nil
	}
	offsets := make([]float64, raysInStack)
	for i := range offsets {
		offsets[i] = v.offsets[0] + (float64(i)+0.5)/raysInStack*(v.offsets[1]-v.offsets[0])
	}
	return e.Rays(v.mode, offsets)
}

// amplitudes returns that of each interface in trace k of a bin.
func (v volume) amplitudes(e avo.Earth, rays [][]float64, k int) []float64 {
	switch {
	case v.offsets != nil:
		return e.AtRays(v.mode, rays, math.Pi/2)
	case v.angles != nil:
		return e.AtAngles(v.mode, []float64{v.angles[k] * math.Pi / 180})
	}
	return e.AtAngles(v.mode, []float64{0})
}

// A recording is a volume's traces, with what it takes to model them.
type recording struct {
	volume
	axis   model.Axis
	pulse  model.Wavelet
	colour []float64 // of the noise
	noise  float64   // RMS
	traces model.Traces
}

func (s *scene) newRecording(v volume) *recording {
	axis := s.axes[v.mode]
	r := &recording{volume: v, axis: axis, pulse: earth.Ricker(v.peakHz, earth.Fine), traces: model.NewTraces(s.bins()*v.fold(), axis.N)}
	// Noise lies mostly in the signal's band, over a white floor.
	r.colour = earth.Ricker(v.peakHz, axis.Step).Samples
	r.colour[len(r.colour)/2] += 0.25
	e := s.columnAt(place{float64(s.inlines+1) / 2, float64(s.crosslines+1) / 2}).earth()
	r.noise = signal.RMS(avo.Trace(axis, e.ModeTimes(v.mode), v.amplitudes(e, v.rays(e), 0), r.pulse)) / v.signalToNoise
	return r
}

// record models the traces of one bin.
func (r *recording) record(bin int, e avo.Earth, rays [][]float64, random *rand.Rand) {
	times := e.ModeTimes(r.mode)
	for k := range r.fold() {
		trace := avo.Trace(r.axis, times, r.amplitudes(e, rays, k), r.pulse)
		avo.AddNoise(trace, r.noise, r.colour, random)
		for i, out := 0, r.traces.Trace(bin*r.fold()+k); i < len(out); i++ {
			out[i] = float32(gain * trace[i])
		}
	}
}

// A survey is what a scene gives at every bin.
type survey struct {
	*scene
	recordings []*recording
	truth      [3]model.Traces // by model.Property
	picks      []picked
}

// shoot models every bin, an inline to a goroutine.
func (s *scene) shoot() (*survey, error) {
	out := &survey{scene: s}
	for _, v := range s.volumes {
		out.recordings = append(out.recordings, s.newRecording(v))
	}
	for p := range out.truth {
		out.truth[p] = model.NewTraces(s.bins(), s.axes[model.PP].N)
	}
	for _, mode := range s.modes() {
		for _, name := range s.horizons {
			out.picks = append(out.picks, picked{name, mode, make([]float64, s.bins())})
		}
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for inline := range s.inlines {
		group.Go(func() error {
			out.shootInline(inline)
			return nil
		})
	}
	return out, group.Wait()
}

func (s *survey) shootInline(inline int) {
	random := rand.New(rand.NewPCG(1, uint64(inline)))
	rays := make([][][]float64, len(s.recordings))
	for i := range s.crosslines {
		bin := inline*s.crosslines + i
		_, p := s.bin(bin)
		c := s.columnAt(p)
		e := c.earth()
		for j, r := range s.recordings {
			if i%binsOnRays == 0 {
				rays[j] = r.rays(e)
			}
			r.record(bin, e, rays[j], random)
		}
		for property, ln := range earth.Logs(e, s.axes[model.PP]).Ln {
			for j, out := 0, s.truth[property].Trace(bin); j < len(out); j++ {
				out[j] = float32(math.Exp(ln[j]))
			}
		}
		for _, h := range s.picks {
			h.times[bin] = e.ModeTimes(h.mode)[c.find(h.formation)-1]
		}
	}
}

func (s *survey) files() ([]file, error) {
	var files []file
	for _, r := range s.recordings {
		f, err := s.segyFile(r.name, r.axis, r.traces, r.angles, r.describe())
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	for property, what := range [3][2]string{{"zp", "P impedance, m/s x g/cm3"}, {"zs", "S impedance, m/s x g/cm3"}, {"rho", "density, g/cm3"}} {
		f, err := s.segyFile("true "+what[0], s.axes[model.PP], s.truth[property], nil, []string{"The true " + what[1] + ", in PP time"})
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	for _, h := range s.picks {
		files = append(files, s.horizonTable(h))
	}
	return files, nil
}

// describe returns the lines of a recording's text header.
func (r *recording) describe() []string {
	what := "PP section at normal incidence"
	switch {
	case r.angles != nil:
		what = "PP angle gathers; the angle in degrees is at byte 37"
	case r.mode == model.PS:
		what = fmt.Sprintf("P-S stack of offsets %g to %g m, in P-S time", r.offsets[0], r.offsets[1])
	case r.offsets != nil:
		what = fmt.Sprintf("PP stack of offsets %g to %g m", r.offsets[0], r.offsets[1])
	}
	return []string{
		what,
		"Exact Zoeppritz primaries in normal polarity",
		fmt.Sprintf("Zero-phase %g Hz Ricker wavelet with a peak of %d; signal to noise %g", r.peakHz, gain, r.signalToNoise),
	}
}

func (s *scene) segyFile(name string, axis model.Axis, traces model.Traces, angles []float64, about []string) (file, error) {
	if angles == nil {
		angles = []float64{0}
	}
	var data bytes.Buffer
	data.Grow(3600 + traces.Len()*(240+4*axis.N))
	text := slices.Concat([]string{"invertty example: " + s.title}, about, []string{"Inline at byte 189, crossline at byte 193, X and Y at bytes 181 and 185"})
	w, err := segy.NewWriter(&data, axis, text)
	for i := 0; err == nil && i < traces.Len(); i++ {
		bin, p := s.bin(i / len(angles))
		err = w.Write(bin, p.point(), int32(angles[i%len(angles)]), traces.Trace(i))
	}
	return file{fileName(".sgy", name), data.Bytes()}, err
}
