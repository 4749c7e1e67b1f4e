package plot

import (
	"image"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"invertty/internal/cells"
	"invertty/internal/figure"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

func ramp(n int, f func(i float64) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = f(float64(i))
	}
	return values
}

func count(i float64) float64 { return i }

// section returns dipping 25 Hz waves at 4 ms.
func section(traces, samples int) figure.Figure {
	m := &figure.Image{
		Values: model.NewTraces(traces, samples), Map: figure.RedBlue, Waves: true, Z: figure.Axis{Label: "amplitude"},
		X: model.Axis{Start: 1000, Step: 1, N: traces}, Y: model.Axis{Start: 1000, Step: 4, N: samples},
	}
	for i := range traces {
		m.Values.Set(i, ramp(samples, func(j float64) float64 { return math.Sin(0.2*math.Pi*j + 0.02*float64(i)) }))
	}
	return figure.Figure{Y: figure.Time(), Panels: []figure.Panel{{X: figure.Axis{Label: "IL", Whole: true}, Image: m}}}
}

func TestGraphKeepsEverySpike(t *testing.T) {
	for spike := 0; spike < 1000; spike += 7 {
		values := make([]float64, 1000)
		values[spike] = 1
		f := figure.New("", figure.Axis{}, figure.Axis{}, figure.Series{X: ramp(1000, count), Y: values})
		if top := strings.Split(Render(f, 70, 12, cells.Theme{}), "\n")[1]; !strings.ContainsAny(top, "╭╮") {
			t.Fatalf("the spike at %d does not reach the top row: %q", spike, top)
		}
	}
}

func TestAValueIsDrawnWhereLocateFindsIt(t *testing.T) {
	for _, down := range []bool{false, true} {
		unit := figure.Range{Min: 0, Max: 100}
		f := figure.New("", figure.Axis{Range: unit}, figure.Axis{Range: unit, Down: down},
			figure.Series{X: []float64{31}, Y: []float64{78}, Style: figure.Points})
		screen := cells.New(80, 30, cells.Theme{})
		var p Plot
		p.Draw(screen.Sub(9, 4, 60, 24), f)
		dx, dy := p.Cell()
		found := 0
		for i := range 80 * 30 {
			if screen.At(i%80, i/80).Rune == '•' {
				found++
				if _, x, y, ok := p.Locate(image.Pt(i%80, i/80)); !ok || math.Abs(x-31) > dx/2 || math.Abs(y-78) > dy/2 {
					t.Errorf("down %v: the point at 31, 78 is in the cell at %g, %g", down, x, y)
				}
			}
		}
		if found != 1 {
			t.Errorf("down %v: %d cells hold the point", down, found)
		}
	}
}

func TestHolesStayBlank(t *testing.T) {
	f := section(10, 20)
	f.Panels[0].Image.Values.Set(4, ramp(20, func(float64) float64 { return math.NaN() }))
	screen := cells.New(80, 24, cells.Theme{Depth: cells.TrueColour})
	var p Plot
	p.Draw(screen, f)
	for column := range 80 {
		if _, x, _, ok := p.Locate(image.Pt(column, 10)); ok {
			if blank := screen.At(column, 10) == (cells.Cell{Rune: ' '}); blank != (math.Round(x) == 1004) {
				t.Errorf("at inline %.2f, blank is %v", x, blank)
			}
		}
	}
}

func TestAnyFigureFillsItsSizeExactly(t *testing.T) {
	awkward := []float64{0, 1, -1, 1e-320, 1e308, -1e308, math.NaN(), math.Inf(1), 1e15, 1e15 + 1}
	value := rapid.OneOf(rapid.SampledFrom(awkward), rapid.Float64Range(-100, 100))
	name := rapid.OneOf(rapid.SampledFrom([]string{"", "Zp", "井一号", "\x1b[2Jx", "a\nb"}), rapid.String())
	seeded.Check(t, func(t *rapid.T) {
		axis := func() figure.Axis {
			return figure.Axis{Label: name.Draw(t, "label"), Log: rapid.Bool().Draw(t, "log"), Down: rapid.Bool().Draw(t, "down"),
				Range: figure.Range{Min: value.Draw(t, "min"), Max: value.Draw(t, "max")}}
		}
		mark := func() figure.Mark {
			return figure.Mark{X: value.Draw(t, "x"), Y: value.Draw(t, "y"), Label: name.Draw(t, "mark")}
		}
		cursor := mark()
		f := figure.Figure{Title: name.Draw(t, "title"), Y: axis(), Cursor: &cursor, Marks: []figure.Mark{mark()}, Map: rapid.Bool().Draw(t, "map")}
		for range rapid.IntRange(0, 4).Draw(t, "panels") {
			p := figure.Panel{X: axis()}
			if rapid.Bool().Draw(t, "image") {
				p.Image = section(rapid.IntRange(0, 5).Draw(t, "traces"), rapid.IntRange(0, 5).Draw(t, "samples")).Panels[0].Image
			}
			for range rapid.IntRange(0, 3).Draw(t, "series") {
				values := rapid.SliceOfN(value, 0, 6)
				s := figure.Series{Name: name.Draw(t, "name"), X: values.Draw(t, "xs"), Y: values.Draw(t, "ys"), Upper: values.Draw(t, "upper")}
				if s.Style = figure.Style(rapid.IntRange(0, int(figure.Band)).Draw(t, "style")); rapid.Bool().Draw(t, "sorted") {
					s.X = ramp(len(s.Y), count)
				}
				p.Series = append(p.Series, s)
			}
			f.Panels = append(f.Panels, p)
		}
		theme := cells.Theme{Depth: cells.Depth(rapid.IntRange(0, 3).Draw(t, "depth")), Glyphs: cells.Glyphs(rapid.IntRange(0, 2).Draw(t, "glyphs"))}
		width, height := rapid.IntRange(0, 90).Draw(t, "width"), rapid.IntRange(1, 30).Draw(t, "height")
		drawn := Render(f, width, height, theme)
		lines := strings.Split(drawn, "\n")
		for _, line := range lines {
			if ansi.StringWidth(line) != width || len(lines) != height {
				t.Fatalf("%d lines, one of width %d: %q", len(lines), ansi.StringWidth(line), line)
			}
		}
		if theme.Glyphs == cells.ASCII && strings.ContainsFunc(drawn, func(r rune) bool { return r > 127 }) {
			t.Fatalf("not ASCII:\n%s", drawn)
		}
		if theme.Depth == cells.NoColour && strings.Contains(drawn, "\x1b") {
			t.Fatalf("escape codes in plain text: %q", drawn)
		}
	})
}

// BenchmarkSection resamples and draws a line of 601 traces afresh each time.
func BenchmarkSection(b *testing.B) {
	f := section(601, 401)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range f.Panels[0].Image.Values.Data {
		f.Panels[0].Image.Values.Data[i] += float32(random.NormFloat64())
	}
	for b.Loop() {
		Render(f, 160, 48, cells.Theme{Depth: cells.TrueColour})
	}
}
