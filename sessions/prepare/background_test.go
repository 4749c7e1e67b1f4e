package prepare

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"invertty/algos/avo"
	"invertty/algos/background"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/internal/testing/fieldtest"
	"invertty/internal/text/unit"
	"invertty/model"
	"invertty/sessions"
	"invertty/sessions/examples"
)

var lineAxis = model.Axis{Start: 0.8, Step: 0.004, N: 300}

const lineSession = `{"version": 1, "seismic": [{"path": "line.sgy"}], "window_ms": [1000, 1800], "method": {"name": "one-step"}}`

// dippingLine writes 41 traces, crosslines 1 to 41 of inline 7, over an earth
// that dips by 2 ms a trace, and returns its folder and earths.
func dippingLine(t *testing.T) (string, []avo.Earth) {
	dir, earths := t.TempDir(), earth.Dipping(earth.Random(3, model.Axis{Start: 0.6, Step: 0.004, N: 400}), 41, 0.002)
	data := earth.Survey{Axis: lineAxis, Earths: earths, Stacks: []earth.Stack{{Mode: model.PP, PeakHz: 30}}, SignalToNoise: 10}.Case().Block.Data[0]
	var traces []fileTrace
	for i := range earths {
		traces = append(traces, fileTrace{bin: binAt(7, 1+i), samples: data.Trace(i)})
	}
	writeTraces(t, dir, "line.sgy", lineAxis, traces)
	return dir, earths
}

// writeVolume writes f at every so many crosslines of the line.
func writeVolume(t *testing.T, dir, name string, axis model.Axis, every int, f func(crossline int, at float64) float64) {
	var traces []fileTrace
	for x := 1; x <= 41; x += every {
		traces = append(traces, fileTrace{bin: binAt(7, x), samples: sampled(axis, func(at float64) float64 { return f(x, at) })})
	}
	writeTraces(t, dir, name, axis, traces)
}

func writeTable(t *testing.T, dir, name, content string) {
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// backgroundError returns the greatest relative error of one property in the window.
func backgroundError(t *testing.T, b *Background, p model.Property, want func(crossline int, time float64) float64) (worst float64) {
	t.Helper()
	ln := succeeds(b.Read(t.Context(), spreadOver(41, 41)))(t)[p]
	for i := range ln.Len() {
		for j := b.in.Window.From; j < b.in.Window.To; j++ {
			worst = max(worst, math.Abs(float64(ln.Trace(i)[j])-math.Log(want(1+i, b.in.Axis.At(j)))))
		}
	}
	return worst
}

func mentions(messages []string, part string) bool {
	return slices.ContainsFunc(messages, func(m string) bool { return strings.Contains(m, part) })
}

func TestAConstantBackgroundFillsInWhatIsNotGiven(t *testing.T) {
	dir, _ := dippingLine(t)
	b := succeeds(projectOf(t, dir, lineSession, "background.zp=7000", "background.rho=2.2").Background(t.Context()))(t)
	general := rock.GeneralLayer(7000)
	for p, want := range []float64{7000, general.Vs * general.Rho, 2.2} {
		if off := backgroundError(t, b, model.Property(p), func(int, float64) float64 { return want }); off > 1e-4 {
			t.Errorf("property %d is off by %g", p, off)
		}
	}
	if b.Kind != "constant" || b.Given != [3]bool{true, false, true} || b.HighCut != 0 {
		t.Errorf("kind %s, given %v, high cut %g", b.Kind, b.Given, b.HighCut)
	}
}

func TestBackgroundVolumesAsUsersHaveThem(t *testing.T) {
	dir, _ := dippingLine(t)
	zp := func(x int, time float64) float64 { return 5000 * math.Exp(0.004*float64(x)+0.3*time) }
	for _, c := range []struct {
		name   string
		axis   model.Axis
		every  int
		factor float64
		says   string
	}{
		{"the same grid", lineAxis, 1, 1, ""},
		{"only the window", model.Axis{Start: 1, Step: 0.004, N: 201}, 1, 1, ""},
		{"other times", model.Axis{Step: 0.01, N: 300}, 1, 1, ""},
		{"coarser", lineAxis, 8, 1, "lacks 35 of the seismic's 41 bins"},
		{"SI units", lineAxis, 1, 1000, "multiplied by 0.001"},
		{"feet", lineAxis, 1, 1 / unit.Foot, "multiplied by 0.3048"},
	} {
		writeVolume(t, dir, "zp.sgy", c.axis, c.every, func(x int, time float64) float64 { return c.factor * zp(x, time) })
		b := succeeds(projectOf(t, dir, lineSession, "background.zp=zp.sgy").Background(t.Context()))(t)
		if off := backgroundError(t, b, model.Zp, zp); off > 1e-4 || !mentions(slices.Concat(b.Notes, b.Warnings), c.says) {
			t.Errorf("%s: off by %g; %q %q", c.name, off, b.Notes, b.Warnings)
		}
	}
}

func TestSoftRockInFeetIsToldFromHardRockInMetres(t *testing.T) {
	dir := drilling{scale: 1}.folder(t)
	writeVolume(t, dir, "zp.sgy", drilledAxis, 1, func(int, float64) float64 { return 5500 / unit.Foot })
	for name, c := range map[string]struct {
		edits  []string
		want   float64
		warned bool
	}{
		"by a well":  {nil, 5500, false},
		"by setting": {[]string{"wells=", "background.velocity_unit=ft/s"}, 5500, false},
		"by nothing": {[]string{"wells="}, 5500 / unit.Foot, true},
	} {
		b := succeeds(projectOf(t, dir, drilledSession, append(c.edits, "background.zp=zp.sgy")...).Background(t.Context()))(t)
		within(t, name, math.Exp(float64(succeeds(b.Read(t.Context(), []int{0}))(t)[model.Zp].Data[0])), c.want, 1)
		if mentions(b.Warnings, "velocity_unit") != c.warned {
			t.Errorf("%s: %q", name, b.Warnings)
		}
	}
}

func TestAVolumesBandIsMeasuredOrCutAsAsked(t *testing.T) {
	dir, earths := dippingLine(t)
	below := func(cut float64) func(int, float64) float64 {
		var logs [][]float64
		for _, e := range earths {
			logs = append(logs, signal.LowPass(earth.Logs(e, lineAxis).Ln[model.Zp], lineAxis.Step, cut))
		}
		return func(x int, time float64) float64 { return math.Exp(logs[x-1][lineAxis.Nearest(time)]) }
	}
	writeVolume(t, dir, "low.sgy", lineAxis, 1, below(8))
	writeVolume(t, dir, "full.sgy", lineAxis, 1, below(100))

	b := succeeds(projectOf(t, dir, lineSession, "background.zp=low.sgy").Background(t.Context()))(t)
	if off := backgroundError(t, b, model.Zp, below(8)); off > 1e-5 || math.Abs(b.HighCut-8) > 2 || b.Warnings != nil {
		t.Errorf("used as it is: off by %g, holds %g Hz, %q", off, b.HighCut, b.Warnings)
	}
	b = succeeds(projectOf(t, dir, lineSession, "background.zp=full.sgy").Background(t.Context()))(t)
	if !mentions(b.Warnings, "the band of line, ") {
		t.Errorf("a cut-off of %g Hz is not named: %q", b.HighCut, b.Warnings)
	}
	b = succeeds(projectOf(t, dir, lineSession, "background.zp=full.sgy", "background.high_cut_hz=8").Background(t.Context()))(t)
	if off := backgroundError(t, b, model.Zp, below(8)); off > 0.005 || b.HighCut > 8 || b.Warnings != nil {
		t.Errorf("cut at 8 Hz: off by %g, holds %g Hz, %q", off, b.HighCut, b.Warnings)
	}
}

// compacting is an interval velocity that grows by 0.6 m/s a metre, and its RMS.
func compacting(x int, time float64) (interval, rms float64) {
	top := 1700 + 4*float64(x)
	return top * math.Exp(0.3*time), top * math.Sqrt(math.Expm1(0.6*time)/(0.6*time))
}

func TestBackgroundsFromVelocitiesReplay(t *testing.T) {
	dir, _ := dippingLine(t)
	picks := "cdp time_ms vrms\n"
	for _, x := range []int{1, 16, 41} {
		for time := 0.2; time < 2.5; time += 0.2 {
			_, rms := compacting(x, time)
			picks += fmt.Sprintf("%d %.0f %.1f\n", x, 1000*time, rms)
		}
	}
	writeTable(t, dir, "picks.txt", picks)
	writeVolume(t, dir, "vrms-time.sgy", model.Axis{Start: 0.02, Step: 0.02, N: 120}, 10, func(x int, time float64) float64 {
		_, rms := compacting(x, time)
		return rms
	})
	writeVolume(t, dir, "vint-depth.sgy", model.Axis{Step: 0.02, N: 200}, 10, func(x int, km float64) float64 { return 1.7 + 0.004*float64(x) + 0.6*km })
	want := func(x int, time float64) float64 {
		v, _ := compacting(x, time)
		return 0.25 * math.Pow(v, 1.28)
	}
	for _, source := range []string{"background.picks=picks.txt", "background.volume.path=vrms-time.sgy", "background.volume.path=vint-depth.sgy"} {
		p := projectOf(t, dir, lineSession, source, "background.gardner=[0.25,0.28]")
		b := succeeds(p.Background(t.Context()))(t)
		if off := backgroundError(t, b, model.Zp, want); off > 0.005 || b.Warnings != nil {
			t.Errorf("%s: off by %g; %q", source, off, b.Warnings)
		}
		again := succeeds(New(b.Fill(p.session), nil).Background(t.Context()))(t)
		first, second := succeeds(b.Read(t.Context(), []int{9}))(t), succeeds(again.Read(t.Context(), []int{9}))(t)
		if !slices.Equal(first[model.Zs].Data, second[model.Zs].Data) || b.HighCut != again.HighCut {
			t.Errorf("%s: the settled session gives another background", source)
		}
	}
}

func TestRealPicksGivePositiveSmoothVelocities(t *testing.T) {
	picks := fieldtest.Path(t, "data/formats/tables/vnmo_raw_RIV6.dat")
	dir, _ := dippingLine(t)
	b := succeeds(projectOf(t, dir, lineSession, "background.picks="+picks).Background(t.Context()))(t)
	var ours, dix []float64 // changes from one pick to the next
	for _, fit := range b.Velocities.Fits {
		if slices.Min(fit.Interval) < 1480 || slices.Max(fit.Interval) > 7500 { // water and dolomite
			t.Errorf("CDP %d: %.0f to %.0f m/s", fit.Bin.Crossline, slices.Min(fit.Interval), slices.Max(fit.Interval))
		}
		plain := background.Dix(fit.Picks)
		at := func(j int) float64 { return fit.Interval[fit.Axis.Nearest(fit.Picks.Times[j]-0.1)] }
		for j := 1; j < len(plain); j++ {
			ours, dix = append(ours, at(j)-at(j-1)), append(dix, plain[j]-plain[j-1])
		}
	}
	t.Logf("%d places: velocity changes by %.0f m/s between picks, and by %.0f with Dix", len(b.Velocities.Fits), signal.RMS(ours), signal.RMS(dix))
	if len(b.Velocities.Fits) != 8 || signal.RMS(ours) >= signal.RMS(dix) {
		t.Error("expected 8 functions that are smoother than Dix's")
	}
}

func TestHorizonsFromASeedAndAFileAgreeWithTheDip(t *testing.T) {
	dir, _ := dippingLine(t)
	writeTable(t, dir, "top.txt", "inline crossline twt\n7 1 1100\n7 20 1138\n7 41 1180\n")
	p := projectOf(t, dir, lineSession, `horizons=[{"seed": {"inline": 7, "crossline": 21, "time_ms": 1500}}, {"path": "top.txt"}]`)
	h := succeeds(p.Horizons(t.Context()))(t)
	if h.All[0].Name != "top" || h.All[1].Name != "horizon 1" || h.Warnings != nil {
		t.Fatalf("%s over %s; %q", h.All[0].Name, h.All[1].Name, h.Warnings)
	}
	for _, horizon := range h.All {
		for i, time := range horizon.Times {
			if off := float64(time-horizon.Times[20]) - 0.002*float64(i-20); math.Abs(off) > 0.002 {
				t.Errorf("%s is off by %.1f ms at trace %d", horizon.Name, off/ms, i)
			}
		}
	}
}

func TestBackgroundFaultsAreNamed(t *testing.T) {
	dir, _ := dippingLine(t)
	writeVolume(t, dir, "v.sgy", lineAxis, 10, func(int, float64) float64 { return 2500 })
	writeVolume(t, dir, "late.sgy", model.Axis{Start: 3, Step: 0.004, N: 50}, 1, func(int, float64) float64 { return 7000 })
	writeTable(t, dir, "picks.txt", "cdp time_ms vrms\n12 500 2000\n12 1000 2200\n12 1200 1800\n12 1400 2350\n12 2000 2600\n")
	writeTable(t, dir, "a.txt", "inline crossline twt\n7 1 1200\n7 41 1200\n")
	writeTable(t, dir, "b.txt", "inline crossline twt\n7 1 1300\n7 41 1170\n")
	for _, c := range [][]string{
		{"the background needs a well", "background.kind=wells"},
		{"background.zp: is missing", "background.kind=constant"},
		{"as seismic or relative impedance would", "background.zp=line.sgy"},
		{"late.sgy runs from 3000 to 3196 ms", "background.zp=late.sgy"},
		{"background.rho: ", "background.zp=7000", "background.rho=absent.sgy"},
		{"needs either picks or a volume", "background.kind=velocities"},
		{"does not say what it holds", "background.volume.path=v.sgy"},
		{"background.gardner", "background.picks=picks.txt", "background.gardner=[1.74,0.25]"},
		{"merge_hz: needs a well", "background.picks=picks.txt", "background.merge_hz=2"},
		{"calibration.1", "background.picks=picks.txt", `background.calibration=[{"velocities":6000,"logs":6000},{"velocities":7000,"logs":5900}]`},
		{"picks.txt, CDP 12: the picks at 1000 and 1200 ms", "background.picks=picks.txt"},
		{"by up to 30 ms at inline 7, crossline 41", `horizons=[{"path":"a.txt"},{"path":"b.txt"}]`},
		{"horizons.0: seed: inline 7, crossline 90 is off the survey", `horizons=[{"seed":{"inline":7,"crossline":90,"time_ms":1500}}]`},
	} {
		p := projectOf(t, dir, lineSession, c[1:]...)
		var said []string
		if b, err := p.Background(t.Context()); err != nil {
			said = []string{err.Error()}
		} else {
			said = slices.Concat(b.Warnings, succeeds(p.Horizons(t.Context()))(t).Warnings)
		}
		if !mentions(said, c[0]) {
			t.Errorf("%q: got %q, want %q", c[1:], said, c[0])
		}
	}
}

func TestBackgroundsOfTheChannelExample(t *testing.T) {
	dir, cache := t.TempDir(), new(Cache)
	s := succeeds(sessions.Load(succeeds(succeeds(examples.Named("channel"))(t).Write(dir))(t)))(t)
	s = edited(t, s, `seismic=[{"path": "pp-near.sgy"}]`, "method.name=one-step", `outputs=["zp"]`)
	bins := spreadOver(40*56, 60)
	lnZp := func(edits ...string) []float64 {
		b := succeeds(New(edited(t, s, edits...), cache).Background(t.Context()))(t)
		ln := succeeds(b.Read(t.Context(), bins))(t)[model.Zp]
		return model.Traces{Samples: len(ln.Data), Data: ln.Data}.Float64(0)
	}
	truth, wells := lnZp("background.zp=true-zp.sgy", "background.high_cut_hz=6"), lnZp()
	picks := signal.RMSDifference(lnZp("background.picks=velocities-pp.csv"), truth)
	merged := signal.RMSDifference(lnZp("background.picks=velocities-pp.csv", "background.merge_hz=1.5"), truth)
	t.Logf("error below 6 Hz: wells %.3f, picks %.3f, merged %.3f", signal.RMSDifference(wells, truth), picks, merged)
	if signal.RMSDifference(wells, truth) > 0.02 || picks > 0.035 || merged > 0.8*picks {
		t.Error("expected wells within 2%, picks within 3.5%, and the wells to improve on the picks")
	}
	if !slices.Equal(wells, lnZp("wells.4.logs=a-1.las")) || slices.Equal(wells, lnZp("wells.4.blind=false")) {
		t.Error("a well must feed the background unless it is blind")
	}
	_, err := New(edited(t, s, `wells=[{"logs": "a-1.las", "inline": 900, "crossline": 33, "kb_m": 8, "checkshots": "a-1-checkshots.csv"}]`), cache).Background(t.Context())
	if err == nil || !strings.Contains(err.Error(), "inline 900, crossline 33 is off the survey") {
		t.Errorf("with the only well off the survey: %v", err)
	}
}
