package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lucasb-eyer/go-colorful"
	"pgregory.net/rapid"

	"invertty/internal/testing/seeded"
	"invertty/model"
)

// layers returns an image whose traces are all one function of the sample.
func layers(traces, samples int, f func(sample float64) float64) *Image {
	m := &Image{Values: model.NewTraces(traces, samples), X: model.Axis{Step: 1, N: traces}, Y: model.Axis{Step: 1, N: samples}}
	for i := range m.Values.Data {
		m.Values.Data[i] = float32(f(float64(i % samples)))
	}
	return m
}

func whole(m *Image, columns, rows int) Raster {
	return m.Raster(Range{-0.5, float64(m.X.N) - 0.5}, Range{-0.5, float64(m.Y.N) - 0.5}, columns, rows)
}

// Taking every tenth sample of waves 9 samples long would show waves 90 long at full strength.
func TestFineLayersDoNotAlias(t *testing.T) {
	m := layers(4, 900, func(i float64) float64 { return math.Sin(2 * math.Pi * i / 9) })
	for _, v := range whole(m, 1, 90).Pixels.Data[1:89] {
		if math.Abs(float64(v)) > 0.02 {
			t.Fatalf("a pixel holds %g", v)
		}
	}
	m.Waves = true
	r := whole(m, 1, 90)
	if middle := float64(r.Pixels.Data[45]); !r.RMS || math.Abs(middle-math.Sqrt(0.5)) > 0.02 {
		t.Errorf("as waves: RMS is %v, and a pixel holds %g", r.RMS, middle)
	}
	if whole(m, 1, 450).RMS {
		t.Error("waves of 4.5 pixels are not shown as waves")
	}
}

func TestARampKeepsItsPlaceAtAnyResolution(t *testing.T) {
	m := layers(3, 200, func(i float64) float64 { return i })
	for _, rows := range []int{7, 50, 200, 613} {
		pixels := whole(m, 2, rows).Pixels.Trace(1)
		for j := rows / 4; j < rows*3/4; j++ {
			if want := (float64(j)+0.5)*200/float64(rows) - 0.5; math.Abs(float64(pixels[j])-want) > 0.02 {
				t.Fatalf("%d rows: pixel %d holds %g, and lies at %g", rows, j, pixels[j], want)
			}
		}
	}
}

func TestHolesAreNotAveragedInAsZeros(t *testing.T) {
	m := layers(100, 4, func(float64) float64 { return 5000 })
	for i := 33 * 4; i < 60*4; i++ {
		m.Values.Data[i] = float32(math.NaN())
	}
	for i, v := range whole(m, 10, 1).Pixels.Data {
		if hole := i >= 3 && i < 6; hole != math.IsNaN(float64(v)) || !hole && math.Abs(float64(v)-5000) > 0.01 {
			t.Errorf("pixel %d holds %g", i, v)
		}
	}
}

func TestSpreadIgnoresOutliersAndMutes(t *testing.T) {
	values := make([]float32, 100_000)
	for i := range 50_000 {
		values[i] = float32(i%100) - 20
	}
	values[7] = 1e30
	if got := Spread(values, 1, true); got.Min != -got.Max || got.Max < 77 || got.Max > 79 {
		t.Errorf("got %v, want about ±78", got)
	}
}

func TestTicksAreFewInRangeAndSayTheirValue(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		scale := math.Pow10(rapid.IntRange(-12, 12).Draw(t, "power"))
		low, length := scale*rapid.Float64Range(-100, 100).Draw(t, "low"), scale*rapid.Float64Range(0.01, 100).Draw(t, "length")
		limit := rapid.IntRange(3, 12).Draw(t, "limit")
		ticks := Axis{Range: Range{low, low + length}}.Ticks(limit)
		if len(ticks) == 0 || len(ticks) > limit {
			t.Fatalf("%d ticks", len(ticks))
		}
		for _, tick := range ticks {
			said, err := strconv.ParseFloat(strings.NewReplacer("k", "e3", "M", "e6").Replace(tick.Label), 64)
			if slack := 1e-6 * length; err != nil || math.Abs(said-tick.Value) > slack || said < low-slack || said > low+length+slack {
				t.Fatalf("the tick at %g says %s", tick.Value, tick.Label)
			}
		}
	})
}

func TestLightnessRunsOneWayAlongEachMap(t *testing.T) {
	lightness := func(m ColourMap, from, to float64) (values []float64) {
		for i := range 21 {
			c, _ := colorful.MakeColor(m.At(from + (to-from)*float64(i)/20))
			l, _, _ := c.Lab()
			values = append(values, l)
		}
		return values
	}
	for i, rising := range [][]float64{
		lightness(Viridis, 0, 1), lightness(Magma, 0, 1), lightness(Greys, 1, 0), lightness(RedBlue, 0, 0.5), lightness(RedBlue, 1, 0.5),
	} {
		if !slices.IsSorted(rising) {
			t.Errorf("run %d: %.3f", i, rising)
		}
	}
}

func TestCSV(t *testing.T) {
	zp := Axis{Label: "zp", Unit: "m/s·g/cm³"}
	picture := Figure{Y: Time(), Panels: []Panel{{X: Axis{Label: "IL"}, Image: layers(2, 2, func(i float64) float64 { return i + 0.5 })}}}
	for want, f := range map[string]Figure{
		"time (ms),'=1+1 (m/s·g/cm³),P low (m/s·g/cm³),P high (m/s·g/cm³)\n4,5000,,\n8,,1,3\n12,,2,4\n": New("", zp, Time(),
			Series{Name: "=1+1", X: []float64{5000, math.NaN()}, Y: []float64{4, 8}},
			Series{Name: "P", X: []float64{1, 2}, Upper: []float64{3, 4}, Y: []float64{8, 12}, Style: Band}),
		"series,vp,vs\nA-1,3,1\nA-1,2,-5\n":           New("", Axis{Label: "vp"}, Axis{Label: "vs"}, Series{Name: "A-1", X: []float64{3, 2}, Y: []float64{1, -5}, Style: Points}),
		"time (ms),IL 0,IL 1\n0,0.5,0.5\n1,1.5,1.5\n": picture,
	} {
		var got strings.Builder
		if err := f.WriteCSV(&got); err != nil || got.String() != want {
			t.Errorf("got %q and %v, want %q", got.String(), err, want)
		}
	}
}
