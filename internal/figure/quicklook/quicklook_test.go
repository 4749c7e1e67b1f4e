package quicklook

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/internal/figure"
	"invertty/internal/testing/fieldtest"
	"invertty/model"
	"invertty/model/segy"
)

func drawn(t *testing.T, path string, o Options) *Picture {
	t.Helper()
	o.Room, o.Lines = 20, cmp.Or(o.Lines, 200)
	p, err := Draw(t.Context(), path, o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func written(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// cube writes 5 inlines of 7 crosslines and 64 samples at 4 ms.
func cube(t *testing.T, fold int32, value func(inline, crossline, angle int32, ms float64) float64) string {
	t.Helper()
	var file strings.Builder
	axis := model.Axis{Start: 1, Step: 0.004, N: 64}
	w, err := segy.NewWriter(&file, axis, nil)
	for n := range 5 * 7 * fold {
		bin, angle, trace := model.Bin{Inline: 100 + 2*(n/fold/7), Crossline: 1 + n/fold%7}, 10*(n%fold), make([]float32, axis.N)
		for i, time := range axis.Times() {
			trace[i] = float32(value(bin.Inline, bin.Crossline, angle, time/ms))
		}
		err = cmp.Or(err, w.Write(bin, model.Point{}, angle, trace))
	}
	if err != nil {
		t.Fatal(err)
	}
	return written(t, "cube.sgy", file.String())
}

// coded gives each sample a value that says where it is.
func coded(inline, crossline, angle int32, ms float64) float64 {
	return float64(inline*1000+crossline*100+angle) + (ms-1000)/256
}

func TestEachCutShowsTheSamplesThatItsAxesName(t *testing.T) {
	stack, gathers := cube(t, 1, coded), cube(t, 3, coded)
	il, xl := new(int32(106)), new(int32(3))
	for _, c := range []struct {
		path       string
		o          Options
		title      string
		x, y, want float64
	}{
		{stack, Options{}, "inline 104", 2, 1064, 104200.25},
		{stack, Options{Inline: il, Window: figure.Range{Min: 1100, Max: 1200}}, "inline 106", 7, 1128, 106700.5},
		{stack, Options{Crossline: xl}, "crossline 3", 108, 1000, 108300},
		{stack, Options{Time: new(1129.0)}, "1128 ms", 5, 102, 102500.5},
		{gathers, Options{}, "inline 104, crossline 4", 20, 1000, 104420},
		{gathers, Options{Inline: il, Crossline: xl}, "inline 106, crossline 3", 10, 1000, 106310},
		{gathers, Options{Stack: true}, "inline 104 · stacked", 1, 1000, 104110},
		{gathers, Options{Crossline: xl, Trace: 3}, "crossline 3 · trace 3 of each gather", 100, 1000, 100320},
	} {
		p := drawn(t, c.path, c.o)
		if got := p.Panels[0].Image.At(c.x, c.y); got != c.want || p.Title != "cube.sgy · "+c.title {
			t.Errorf("%s: %q has %v at (%g, %g), want %v", c.title, p.Title, got, c.x, c.y, c.want)
		}
	}
	thin := drawn(t, stack, Options{Time: new(1000.0), Lines: 3})
	if m := thin.Panels[0].Image; m.X.N > 4 || m.At(7, 108) != 108700 || !strings.Contains(strings.Join(thin.Notes, " "), "one line in 3") {
		t.Errorf("a thinned slice has %d columns, and the notes %q", m.X.N, thin.Notes)
	}
}

func TestAmplitudesDivergeAndPropertiesDoNot(t *testing.T) {
	waves := cube(t, 1, func(_, _, _ int32, ms float64) float64 { return 3 * math.Cos(2*math.Pi*ms/40) })
	// This slice lies along a peak, and so is positive all over.
	for _, o := range []Options{{}, {Time: new(1040.0)}} {
		if m := drawn(t, waves, o).Panels[0].Image; m.Map != figure.RedBlue || m.Z.Range != (figure.Range{Min: -3, Max: 3}) {
			t.Errorf("amplitudes are %v over %v", m.Map, m.Z.Range)
		}
	}
	if m := drawn(t, cube(t, 1, coded), Options{}).Panels[0].Image; m.Map != figure.Viridis || m.Z.Range.Min < 104000 {
		t.Errorf("a property is %v over %v", m.Map, m.Z.Range)
	}
	spectrum := drawn(t, waves, Options{Spectrum: true}).Panels[0].Series[0]
	if peak := spectrum.X[floats.MaxIdx(spectrum.Y)]; math.Abs(peak-25) > 2 {
		t.Errorf("the spectrum of 25 Hz peaks at %g", peak)
	}
}

const logs = `~V
VERS. 2.0 :
WRAP. NO :
~W
NULL. -999.25 :
~C
DEPT.M :
RT.OHMM :
DT.US/F :
EMPTY. :
~A
100 2 90 -999.25
101 200 -999.25 -999.25
102 20 80 -999.25
`

func TestLogsAndTables(t *testing.T) {
	p := drawn(t, written(t, "w.las", logs), Options{Curves: []string{"dt", "RT"}})
	if dt := p.Panels[0]; dt.X.Label != "DT" || dt.X.Log || !math.IsNaN(dt.Series[0].X[1]) || dt.Series[0].Y[2] != 102 || !p.Panels[1].X.Log {
		t.Errorf("logs: %+v", p.Panels)
	}
	p = drawn(t, written(t, "shots.csv", "TVDSS (m),TWT (ms)\n1000,1000\n1600,1400\n2000,1600\n"), Options{})
	if v := p.Panels[1].Series[0].X; !floats.EqualApprox(v[len(v)-4:], []float64{3000, 3000, 4000, 4000}, 1e-6) {
		t.Errorf("interval velocities: %v", v)
	}
	rows := "X,Y,TWT (ms)\n"
	for i := range 400 {
		rows += fmt.Sprintf("%d,%d,%d\n", 500_000+25*(i/20), 6_000_000+25*(i%20), 2000+i/20)
	}
	p = drawn(t, written(t, "top.csv", rows), Options{})
	if got := p.Panels[0].Image.At(500.25, 6000.1); !(math.Abs(got-2010) <= 1) {
		t.Errorf("a horizon by coordinates has %g ms where 2010 was picked", got)
	}
}

func TestAnOptionThatDoesNotSuitIsNamed(t *testing.T) {
	stack, well := cube(t, 1, coded), written(t, "w.las", logs)
	for _, c := range []struct {
		path string
		o    Options
		want string
	}{
		{stack, Options{Inline: new(int32(101))}, "no IL 101: they run from 100 to 108 in steps of 2"},
		{stack, Options{Time: new(900.0)}, "runs from 1000 to 1252 ms"},
		{stack, Options{Window: figure.Range{Max: 500}}, "--window meets no sample"},
		{stack, Options{Time: new(1100.0), Spectrum: true}, "--spectrum does not apply"},
		{stack, Options{Trace: 2}, "has a trace 2"},
		{stack, Options{Curves: []string{"DT"}}, "--curves does not apply"},
		{well, Options{Curves: []string{"EMPTY"}}, "it has RT"},
		{well, Options{Window: figure.Range{Min: 300, Max: 400}}, "from 100 to 102"},
		{well, Options{Kind: "fault"}, "--as fault"},
	} {
		if _, err := Draw(t.Context(), c.path, c.o); !errors.As(err, new(Misfit)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestEveryFieldFileHasAPicture(t *testing.T) {
	data := fieldtest.Path(t, "data")
	shallow, _ := filepath.Glob(filepath.Join(data, "*", "*.*"))
	deep, _ := filepath.Glob(filepath.Join(data, "formats", "*", "*.*"))
	for _, path := range append(shallow, deep...) {
		if ext := filepath.Ext(path); ext == ".md" || ext == ".json" {
			continue
		}
		p := drawn(t, path, Options{})
		if first := p.Panels[0]; first.Image == nil && len(first.Series) == 0 && len(p.Marks) == 0 {
			t.Errorf("%s: the picture is empty", path)
		}
	}
}
