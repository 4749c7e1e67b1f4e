package prepare

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"invertty/algos"
	"invertty/model"
	"invertty/sessions"
)

var fileAxis = model.Axis{Start: 0.1, Step: 0.004, N: 100}

func level(v float64) []float32 { return sampled(fileAxis, func(float64) float64 { return v }) }

func binAt(inline, crossline int) model.Bin {
	return model.Bin{Inline: int32(inline), Crossline: int32(crossline)}
}

func readAll(t *testing.T, p *Project) (*Inputs, *algos.Block) {
	t.Helper()
	in := succeeds(p.Inputs(t.Context()))(t)
	bins := make([]int, len(in.Survey.Bins))
	for i := range bins {
		bins[i] = i
	}
	return in, succeeds(in.feed().read(t.Context(), bins))(t)
}

func TestGathersOfUnevenFoldReadTheSameInAnyOrder(t *testing.T) {
	folds := []int{3, 5, 4, 5}
	var traces []fileTrace
	for bin, fold := range folds {
		for k := range fold {
			traces = append(traces, fileTrace{binAt(1, bin+1), int32(100 * (k + 1)), level(float64(10*bin + k + 1))})
		}
	}
	for seed := range uint64(4) {
		dir := t.TempDir()
		writeTraces(t, dir, "g.sgy", fileAxis, traces)
		in, block := readAll(t, projectOf(t, dir, `{"seismic":[{"path":"g.sgy","gather":"offset"}]}`))
		for bin, fold := range folds {
			if rank := in.order.rank(bin); rank != bin {
				t.Errorf("order %d: bin %d is written as trace %d", seed, bin, rank)
			}
			for k := range 5 {
				want, live := float32(10*bin+k+1), fileAxis.N
				if k >= fold {
					want, live = 0, 0
				}
				if got := block.Data[k].Trace(bin)[50]; got != want || block.Live[k][bin].Len() != live {
					t.Errorf("order %d, bin %d, offset %d: %g, live %v; want %g", seed, bin, k, got, block.Live[k][bin], want)
				}
			}
		}
		rand.New(rand.NewPCG(seed, 1)).Shuffle(len(traces), func(i, j int) { traces[i], traces[j] = traces[j], traces[i] })
	}
}

func TestASplitSpreadIsAveragedOverItsLiveSamples(t *testing.T) {
	muted := level(4)
	clear(muted[:30])
	dir := t.TempDir()
	writeTraces(t, dir, "g.sgy", fileAxis, []fileTrace{{binAt(1, 1), -200, muted}, {binAt(1, 1), 100, level(1)}, {binAt(1, 1), 200, level(2)}})
	in, block := readAll(t, projectOf(t, dir, `{"seismic":[{"path":"g.sgy","gather":"offset"}]}`))
	if far := block.Data[1].Trace(0); len(in.Channels) != 2 || far[10] != 2 || far[60] != 3 {
		t.Errorf("%d channels; the far one has %g in the mute and %g below", len(in.Channels), far[10], far[60])
	}
}

func TestStacksAreMatchedByBinAndResampled(t *testing.T) {
	wave := func(t float64) float64 { return math.Sin(2 * math.Pi * 20 * t) }
	other := model.Axis{Start: 0.051, Step: 0.002, N: 260}
	dir := t.TempDir()
	writeTraces(t, dir, "near.sgy", fileAxis, []fileTrace{{binAt(1, 1), 0, level(1)}, {binAt(1, 2), 0, level(1)}})
	writeTraces(t, dir, "far.sgy", other, []fileTrace{{binAt(1, 3), 0, sampled(other, math.Cos)}, {binAt(1, 2), 0, sampled(other, wave)}})
	in, block := readAll(t, projectOf(t, dir, `{"seismic":[{"path":"near.sgy","angles_deg":8},{"path":"far.sgy","angles_deg":28,"polarity":"reversed"}]}`))
	if block.Live[1][0].Len() != 0 || !strings.Contains(strings.Join(in.Warnings, ""), "lacks 1 of the 2 bins") {
		t.Errorf("the missing bin is live over %v, with warnings %q", block.Live[1][0], in.Warnings)
	}
	for i, got := range block.Data[1].Trace(1) {
		if want := -wave(in.Axis.At(i)); math.Abs(float64(got)-want) > 5e-3 {
			t.Fatalf("at %g s: %g, want %g", in.Axis.At(i), got, want)
		}
	}
}

func TestInputFaultsAreNamed(t *testing.T) {
	dir := t.TempDir()
	writeTraces(t, dir, "a.sgy", fileAxis, []fileTrace{{binAt(1, 1), 0, level(1)}, {binAt(1, 2), 0, level(1)}})
	writeTraces(t, dir, "away.sgy", fileAxis, []fileTrace{{binAt(9, 1), 0, level(1)}, {binAt(9, 2), 0, level(1)}})
	writeTraces(t, dir, "dead.sgy", fileAxis, []fileTrace{{binAt(1, 1), 0, level(0)}, {binAt(1, 2), 0, level(0)}})
	writeTraces(t, dir, "g.sgy", fileAxis, []fileTrace{{binAt(1, 1), 100, level(1)}, {binAt(1, 1), 900, level(1)}})
	for source, want := range map[string]string{
		`{"seismic":[{"path":"none.sgy"}]}`:                                                "none.sgy",
		`{"seismic":[{"path":"a.sgy"}],"window_ms":[300,900]}`:                             "runs from 100 to 496 ms",
		`{"seismic":[{"path":"a.sgy"}],"window_ms":[200,210]}`:                             "holds 3 samples",
		`{"seismic":[{"path":"dead.sgy"}]}`:                                                "only zeros",
		`{"seismic":[{"path":"g.sgy"}]}`:                                                   "inline 1, crossline 1",
		`{"seismic":[{"path":"g.sgy","gather":"angle"}]}`:                                  `set gather to "offset"`,
		`{"seismic":[{"path":"a.sgy","gather":"angle"}]}`:                                  "has offset 0",
		`{"seismic":[{"path":"g.sgy","gather":"offset","offsets_m":[200,300]}]}`:           "it has 100-900 m",
		`{"seismic":[{"path":"a.sgy","angles_deg":8},{"path":"away.sgy","angles_deg":9}]}`: "shares no bin",
	} {
		if _, err := projectOf(t, dir, source).Inputs(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want one with %q", source, err, want)
		}
	}
}

func TestOnlyAbruptZerosAreAMute(t *testing.T) {
	whole := model.Span{To: fileAxis.N}
	muted, spike := level(1), level(0)
	clear(muted[:20])
	clear(muted[90:])
	spike[40] = 0.09
	pulse := sampled(fileAxis, func(t float64) float64 { return math.Exp(-math.Pow((t-0.3)/0.012, 2)) })
	if !slices.Contains(pulse, 0) {
		t.Fatal("the pulse must fade to exact zeros")
	}
	for name, c := range map[string]struct {
		trace []float32
		want  model.Span
	}{"muted": {muted, model.Span{From: 20, To: 90}}, "spike": {spike, whole}, "pulse": {pulse, whole}, "dead": {level(0), model.Span{}}} {
		if got := unmuted(c.trace, whole); got != c.want {
			t.Errorf("%s: live over %v, want %v", name, got, c.want)
		}
	}
}

func TestInputsFromOneFileGetNamesOfTheirOwn(t *testing.T) {
	inputs := []sessions.Seismic{
		{Path: "g.sgy", AnglesDeg: sessions.Interval{3, 11}}, {Path: "g.sgy", AnglesDeg: sessions.Interval{12, 20}},
		{Path: "pp/near.sgy"}, {Path: "ps/near.sgy"}, {Path: "far.sgy"}, {Path: "far2.sgy", Name: "mine"},
	}
	for i, want := range []string{"g 3-11°", "g 12-20°", "near (seismic.2)", "near (seismic.3)", "far", "mine"} {
		if got := inputName(inputs, i); got != want {
			t.Errorf("input %d is named %q, want %q", i, got, want)
		}
	}
}

func TestZerosCutIntoATraceAreAGap(t *testing.T) {
	whole := model.Span{To: fileAxis.N}
	cut, spikes := level(1), level(0)
	clear(cut[30:55])
	spikes[10], spikes[40], spikes[80] = 0.1, -0.1, 0.1
	if got := holes(nil, cut, whole); !slices.Equal(got, []model.Span{{From: 30, To: 55}}) {
		t.Errorf("the gaps are %v", got)
	}
	if got := holes(nil, spikes, whole); got != nil {
		t.Errorf("the zeros between spikes are gaps: %v", got)
	}
}
