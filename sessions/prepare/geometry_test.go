package prepare

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/internal/testing/fieldtest"
	"invertty/model"
)

// A shoot is a few bins over one known earth, recorded in a folder.
type shoot struct {
	t     *testing.T
	dir   string
	earth avo.Earth
}

var (
	shootAxis = model.Axis{Step: 0.002, N: 751}
	// A converted wave takes longer, and is recorded more coarsely.
	convertedAxis = model.Axis{Step: 0.004, N: 701}
)

const shootBins = 3

// newShoot writes the earth's background volumes and its well.
func newShoot(t *testing.T, e avo.Earth) shoot {
	s := shoot{t, t.TempDir(), e}
	for p, ln := range earth.Logs(e, shootAxis).Ln {
		smooth := signal.LowPass(ln, shootAxis.Step, 8)
		for j := range smooth {
			smooth[j] = math.Exp(smooth[j])
		}
		s.stack([]string{"zp", "zs", "rho"}[p]+".sgy", shootAxis, smooth)
	}
	logs, top, base := "DEPTH,VP,VS,RHOB\nm,m/s,m/s,g/cm3\n", 0.0, 0.0
	var rows strings.Builder
	for k, depth := 0, 0.25; k < len(e.Times); k++ {
		l := e.Layers[k]
		for base += (e.Times[k] - top) / 2 * l.Vp; depth < base; depth += 0.5 {
			fmt.Fprintf(&rows, "%g,%.1f,%.1f,%.4f\n", depth, l.Vp, l.Vs, l.Rho)
		}
		top = e.Times[k]
	}
	s.write("well.csv", logs+rows.String())
	return s
}

func (s shoot) write(name, content string) {
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(content), 0o666); err != nil {
		s.t.Fatal(err)
	}
}

func everyBin(offset int32, trace []float64) (traces []fileTrace) {
	samples := model.NewTraces(1, len(trace))
	samples.Set(0, trace)
	for bin := range int32(shootBins) {
		traces = append(traces, fileTrace{model.Bin{Inline: 1, Crossline: 1 + bin}, offset, samples.Data})
	}
	return traces
}

func (s shoot) stack(name string, axis model.Axis, trace []float64) {
	writeTraces(s.t, s.dir, name, axis, everyBin(0, trace))
}

// at returns the trace of a mode at an angle, with its events at the given times.
func (s shoot) at(mode model.Mode, degrees float64, axis model.Axis, times []float64, hz float64) []float64 {
	return avo.Trace(axis, times, s.earth.AtAngles(mode, []float64{degrees * degree}), earth.Ricker(hz, earth.Fine))
}

// project returns a session of the inputs, which are in known units.
func (s shoot) project(inputs string, edits ...string) *Project {
	return projectOf(s.t, s.dir, `{"version": 1, "seismic": [`+inputs+`], "window_ms": [700, 1400], "wavelet": {"peak_hz": 30},
		"background": {"zp": "zp.sgy", "zs": "zs.sgy", "rho": "rho.sgy"}, "method": {"name": "weighted-stack"}}`, edits...)
}

const shootWell = `wells.0={"logs": "well.csv", "inline": 1, "crossline": 2, "kb_m": 0, "water_depth_m": 0, "tie": {"shift_ms": 0, "phase_deg": 0}}`

// shearError returns the error of ln Zs at the first bin, over the background's.
func (s shoot) shearError(p *Project) float64 {
	job := succeeds(p.Job(s.t.Context()))(s.t)
	volumes := succeeds(job.Preview(s.t.Context(), []int{0}, job.Named("zs", "background-zs")))(s.t)
	window := job.Inputs.Axis.Slice(job.Inputs.Window)
	var errors [2]float64
	for i := range errors {
		difference := volumes[i].Float64(0)
		for j, truth := range earth.Logs(s.earth, window).Ln[model.Zs] {
			difference[j] = math.Log(difference[j]) - truth
		}
		errors[i] = signal.RMS(signal.LowPass(difference, window.Step, 55))
	}
	return errors[0] / errors[1]
}

func said(sentences []string, part string) bool {
	return slices.ContainsFunc(sentences, func(s string) bool { return strings.Contains(s, part) })
}

func TestOffsetGathersInAnyOrderWithUnevenFold(t *testing.T) {
	s := newShoot(t, earth.Random(2, shootAxis))
	offsets := append(floats.Span(make([]float64, 12), 0, 2200), 9000, 9500, 9900)
	var traces []fileTrace
	for k, rays := range s.earth.Rays(model.PP, offsets) {
		amplitudes := s.earth.AtRays(model.PP, [][]float64{rays}, math.Pi/2)
		traces = append(traces, everyBin(int32(offsets[k]), avo.Trace(shootAxis, s.earth.Times, amplitudes, earth.Ricker(30, earth.Fine)))...)
	}
	traces = slices.DeleteFunc(traces, func(trace fileTrace) bool { return (trace.offset/200+trace.bin.Crossline)%4 == 0 })
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(traces), func(i, j int) { traces[i], traces[j] = traces[j], traces[i] })
	writeTraces(t, s.dir, "gathers.sgy", shootAxis, traces)

	const input = `{"path": "gathers.sgy", "gather": "offset"}`
	for name, edits := range map[string][]string{
		"volumes":      {"seismic.0.scale=1", "prestack.max_angle_deg=40"},
		"well":         {shootWell, "background=auto", "prestack.max_angle_deg=40"},
		"simultaneous": {"seismic.0.scale=1", "prestack.max_angle_deg=40", "method.name=simultaneous"},
	} {
		p := s.project(input, edits...)
		ratio := s.shearError(p)
		if t.Logf("%s: %.2f of the background's error", name, ratio); ratio > 0.5 {
			t.Errorf("%s: ln Zs has %.2f of the background's error", name, ratio)
		}
		g := succeeds(p.Geometry(t.Context()))(t)
		k, _ := slices.BinarySearch(s.earth.Times, 1.2)
		j := g.feed.in.Axis.Nearest(s.earth.Times[k])
		if got, want := math.Sin(g.Angles[8][0][j])/g.Vp[j], s.earth.Rays(model.PP, offsets)[8][k]; math.Abs(got/want-1) > 0.02 {
			t.Errorf("%s: the ray parameter at 1600 m is %.4g, and %.4g in the earth", name, got, want)
		}
		if row := g.Inputs(j)[14].Row; row != (avo.Row{}) || said(g.Warnings, "no velocity is known") {
			t.Errorf("%s: the row at 9900 m is %v, with warnings %q", name, row, g.Warnings)
		}
	}
	if _, err := s.project(input, "background=auto").Geometry(t.Context()); err == nil || !strings.Contains(err.Error(), "need velocities") {
		t.Errorf("with no velocities: %v", err)
	}
}

// stackingVelocities returns a table of RMS velocities, from each layer's
// interval velocity in a mode's own time.
func stackingVelocities(e avo.Earth, mode model.Mode, interval func(rock.Layer) float64) string {
	table, sum, top, next := "Inline,Crossline,TWT (ms),Vrms (m/s)\n", 0.0, 0.0, 0.05
	for k, base := range e.ModeTimes(mode) {
		sum, top = sum+(base-top)*math.Pow(interval(e.Layers[k]), 2), base
		if base > next {
			table, next = table+fmt.Sprintf("1,2,%.2f,%.2f\n", base/ms, math.Sqrt(sum/base)), base+0.08
		}
	}
	return table
}

func TestEveryRegistrationBringsEventsToPPTime(t *testing.T) {
	layered := earth.Random(4, shootAxis)
	withVs := func(vs func(vp float64) float64) avo.Earth {
		e := avo.Earth{Layers: slices.Clone(layered.Layers), Times: layered.Times}
		for k := range e.Layers {
			e.Layers[k].Vs = vs(e.Layers[k].Vp)
		}
		return e
	}
	uniform := withVs(func(vp float64) float64 { return vp / 2.2 })
	pairs := `{"kind": "horizons", "horizons": [{"pp": "base", "path": "base-ps.csv"}, {"pp": "top", "path": "top-ps.csv"}]}`
	for _, c := range []struct {
		earth        avo.Earth
		registration string
		edits        []string
		within       float64 // ms of PS time
	}{
		{uniform, `{"kind": "constant", "vpvs": 2.2}`, nil, 0.01},
		{uniform, `{"kind": "scan"}`, nil, 3},
		{uniform, `{"kind": "times", "times": [{"pp_ms": 1000, "own_ms": 1600}]}`, nil, 0.01},
		{layered, `{"kind": "scan"}`, nil, 20},
		{uniform, pairs, []string{`horizons=[{"name": "top", "path": "top-pp.csv"}, {"name": "base", "path": "base-pp.csv"}]`}, 0.01},
		{layered, `{"kind": "logs"}`, []string{shootWell}, 2},
		// These two see only smooth velocities, and so miss by about 1% of the time.
		{withVs(rock.GeneralMudrock().Vs), `{"kind": "mudrock"}`, nil, 20},
		{layered, `{"kind": "velocities", "picks": "ps.csv"}`, []string{"prestack.velocities=pp.csv"}, 20},
	} {
		s := newShoot(t, c.earth)
		own := s.earth.ModeTimes(model.PS)
		s.stack("pp.sgy", shootAxis, s.at(model.PP, 10, shootAxis, s.earth.Times, 30))
		s.stack("ps.sgy", convertedAxis, s.at(model.PS, 25, convertedAxis, own, 19))
		for name, time := range map[string]float64{"top-pp": 800, "base-pp": 1200, "top-ps": 1280, "base-ps": 1920} {
			s.write(name+".csv", fmt.Sprintf("inline,crossline,TWT (ms)\n1,1,%[1]g\n1,2,%[1]g\n1,3,%[1]g\n", time))
		}
		s.write("pp.csv", stackingVelocities(s.earth, model.PP, func(l rock.Layer) float64 { return l.Vp }))
		s.write("ps.csv", stackingVelocities(s.earth, model.PS, func(l rock.Layer) float64 { return math.Sqrt(l.Vp * l.Vs) }))
		p := s.project(`{"path": "pp.sgy", "angles_deg": 10, "scale": 1}, {"path": "ps.sgy", "mode": "ps", "angles_deg": 25, "scale": 1,
			"wavelet": {"peak_hz": 19}, "registration": `+c.registration+`}`, c.edits...)
		g := succeeds(p.Geometry(t.Context()))(t)
		axis := g.feed.in.Axis
		times, worst := g.feed.timings[1].at(axis, 0), 0.0
		for k, pp := range s.earth.Times {
			if pp > 0.7 && pp < 1.4 {
				worst = max(worst, math.Abs(signal.Interp(axis.Times(), times, pp)-own[k])/ms)
			}
		}
		if t.Logf("%.40s: events are off by up to %.2f ms", c.registration, worst); worst > c.within {
			t.Errorf("%s: events are off by up to %.2f ms", c.registration, worst)
		}
		aligned := New(edited(t, p.Session(), "prestack.align=true"), nil)
		ratio := s.shearError(aligned)
		if t.Logf("aligned, ln Zs has %.2f of the background's error", ratio); ratio > 0.5 {
			t.Errorf("%s: aligned, ln Zs has %.2f of the background's error", c.registration, ratio)
		}
		if replayed := s.shearError(New(succeeds(aligned.Settled(t.Context()))(t), nil)); replayed != ratio {
			t.Errorf("%s: the settled session gives %v, and the first %v", c.registration, replayed, ratio)
		}
	}
}

func TestConvertedWavesAloneInTheirOwnTime(t *testing.T) {
	s := newShoot(t, earth.Random(4, shootAxis))
	late := convertedAxis.Slice(convertedAxis.Between(1.2, 2.6)) // it starts deep in the window
	s.stack("ps.sgy", late, s.at(model.PS, 25, late, s.earth.ModeTimes(model.PS), 19))
	const input = `{"path": "ps.sgy", "mode": "ps", "angles_deg": 25, "wavelet": {"peak_hz": 19}, "registration": {"kind": "logs"}}`
	p := s.project(input, shootWell)
	if ratio, warnings := s.shearError(p), succeeds(p.Job(t.Context()))(t).Warnings; ratio > 0.5 || !said(warnings, "nothing of P impedance") {
		t.Errorf("ln Zs has %.2f of the background's error, with warnings %q", ratio, warnings)
	}
	if _, err := s.project(input + `, {"path": "zp.sgy", "angles_deg": 5}`).Job(t.Context()); err == nil || !strings.Contains(err.Error(), "put seismic.1") {
		t.Errorf("with PS before PP: %v", err)
	}
}

func TestShiftsAndPolarityBetweenStacks(t *testing.T) {
	s := newShoot(t, earth.Random(6, shootAxis))
	late := slices.Clone(s.earth.Times)
	floats.AddConst(0.007, late)
	reversed := s.at(model.PS, 25, shootAxis, s.earth.Times, 30)
	floats.Scale(-1, reversed)
	s.stack("near.sgy", shootAxis, s.at(model.PP, 8, shootAxis, s.earth.Times, 30))
	s.stack("far.sgy", shootAxis, s.at(model.PP, 30, shootAxis, late, 30))
	s.stack("reversed.sgy", shootAxis, reversed)
	s.stack("own.sgy", convertedAxis, s.at(model.PS, 25, convertedAxis, s.earth.ModeTimes(model.PS), 19))
	const near = `{"path": "near.sgy", "angles_deg": 8, "scale": 1}, `

	p := s.project(near + `{"path": "far.sgy", "angles_deg": 30, "scale": 1}`)
	if g := succeeds(p.Geometry(t.Context()))(t); math.Abs(g.Lags[1].ShiftMs-7) > 0.5 || !said(g.Warnings, "late against near") {
		t.Errorf("a shift of 7 ms is measured as %+v, with warnings %q", g.Lags[1], g.Warnings)
	}
	aligned := New(edited(t, p.Session(), "prestack.align=true"), nil)
	if before, after := s.shearError(p), s.shearError(aligned); after > 0.5 || before < 2*after {
		t.Errorf("ln Zs has %.2f of the background's error before alignment, and %.2f after", before, after)
	}
	for input, want := range map[string]string{
		`"path": "reversed.sgy"`:                         "opposite in sign",
		`"path": "reversed.sgy", "polarity": "reversed"`: "",
		`"path": "own.sgy"`:                              "must be set if it is in its own time",
	} {
		g := succeeds(s.project(near + `{"mode": "ps", "angles_deg": 25, ` + input + `}`).Geometry(t.Context()))(t)
		if want == "" && g.Warnings != nil || want != "" && !said(g.Warnings, want) {
			t.Errorf("%s has the lag %+v and warns %q, want %q", input, g.Lags[1], g.Warnings, want)
		}
	}
	for registration, want := range map[string]string{
		`{"kind": "constant"}`:             "needs vpvs",
		`{"kind": "constant", "vpvs": 10}`: "holds none of the window",
		`{"kind": "logs"}`:                 "needs a shear log",
		`{"kind": "velocities"}`:           "needs picks",
		`{"kind": "horizons", "horizons": [{"pp": "top", "path": "top.csv"}]}`: `no horizon "top"`,
	} {
		_, err := s.project(near + `{"path": "own.sgy", "mode": "ps", "angles_deg": 25, "registration": ` + registration + `}`).Geometry(t.Context())
		if err == nil || !strings.Contains(err.Error(), "seismic.1.registration: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", registration, err, want)
		}
	}
}

func TestRestorationUndoesTraceBalancing(t *testing.T) {
	s := newShoot(t, earth.Random(8, shootAxis))
	var traces []fileTrace
	for angle := int32(4); angle <= 36; angle += 4 {
		trace := s.at(model.PP, float64(angle), shootAxis, s.earth.Times, 30)
		floats.Scale(1/signal.RMS(trace), trace)
		traces = append(traces, everyBin(angle, trace)...)
	}
	writeTraces(t, s.dir, "gathers.sgy", shootAxis, traces)
	p := s.project(`{"path": "gathers.sgy", "gather": "angle", "angles_deg": [0, 40]}`, shootWell)
	restored := New(edited(t, p.Session(), "prestack.restore_amplitudes=true"), nil)
	before, after := s.shearError(p), s.shearError(restored)
	if t.Logf("ln Zs has %.2f of the background's error before, and %.2f after", before, after); after > 0.4 || after > 0.8*before {
		t.Errorf("ln Zs has %.2f of the background's error before, and %.2f after", before, after)
	}
	if replayed := s.shearError(New(succeeds(restored.Settled(t.Context()))(t), nil)); replayed != after {
		t.Errorf("the settled session gives %v, and the first %v", replayed, after)
	}
}

func TestVolveGatherInvertsFromItsOwnFiles(t *testing.T) {
	for _, method := range []string{"simultaneous", "weighted-stack", "elastic-impedance"} {
		p := projectOf(t, fieldtest.Path(t, "data/volve"), `{"version": 1, "window_ms": [2490, 2750],
			"seismic": [{"path": "volve_15_9_19A_gather.sgy", "gather": "angle"}],
			"wells": [{"logs": "15_9-19.csv", "checkshots": "volve_checkshot_15_9_19A.txt", "deviation": "volve_path_15_9-19_A.txt", "kb_m": 25}]}`,
			"method.name="+method)
		job := succeeds(p.Job(t.Context()))(t)
		for i, stack := range job.Wavelets.Stacks {
			if t.Logf("%v ties at %.2f", job.Inputs.Stacks[i].Spread, stack.Ties[0].Correlation); stack.Ties[0].Correlation < 0.85 || len(job.Wavelets.Stacks) != 4 {
				t.Errorf("%s ties at %.2f", job.Inputs.Stacks[i].Name, stack.Ties[0].Correlation)
			}
		}
		for _, c := range succeeds(job.CheckWells(t.Context(), false))(t)[0].Properties {
			t.Logf("%s: ln %s is off by %.3f, and the background by %.3f", method, c.Name, *c.Error, *c.BackgroundError)
			if (c.Name == "zp" || c.Name == "zs") && *c.Error >= *c.BackgroundError {
				t.Errorf("%s does not beat the background in %s", method, c.Name)
			}
		}
	}
}
