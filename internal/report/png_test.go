package report

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"invertty/internal/figure"
	"invertty/internal/testing/seeded"
	"invertty/model"
)

func decoded(t rapid.TB, f figure.Figure, size image.Point) image.Image {
	t.Helper()
	var file bytes.Buffer
	if err := WritePNG(&file, f, size); err != nil {
		t.Fatal(err)
	}
	m, err := png.Decode(&file)
	if err != nil || m.Bounds().Size() != size {
		t.Fatalf("not a PNG of %v: %v", size, err)
	}
	return m
}

// spanOf returns the smallest rectangle that holds every pixel of a colour within a part.
func spanOf(m image.Image, c color.RGBA, part image.Rectangle) (span image.Rectangle) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			if m.At(x, y) == c {
				span = span.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return span
}

func TestAnImageAndItsMarksAgreeOnWhereThingsAre(t *testing.T) {
	axis := model.Axis{Start: 1, Step: 1, N: 40}
	values := model.NewTraces(axis.N, axis.N)
	for i := 5; i < 10; i++ {
		copy(values.Trace(i)[30:35], []float32{1, 1, 1, 1, 1})
	}
	values.Trace(30)[3] = float32(math.NaN())
	for _, down := range []bool{true, false} {
		panel := figure.Panel{
			Image: &figure.Image{Values: values, X: axis, Y: axis, Z: figure.Axis{Range: figure.Range{Min: 0, Max: 1}}},
			Marks: []figure.Mark{{X: 8, Y: 33, Colour: figure.Red}},
		}
		m := decoded(t, figure.Figure{Y: figure.Axis{Down: down}, Panels: []figure.Panel{panel}}, image.Pt(800, 600))
		leftOfBar := image.Rect(0, 0, 640, 600)
		block, dot := spanOf(m, figure.Viridis.At(1), leftOfBar), spanOf(m, ink(figure.Red), leftOfBar)
		if off := block.Min.Add(block.Max).Sub(dot.Min.Add(dot.Max)).Div(2); dot.Empty() || max(off.X, -off.X, off.Y, -off.Y) > 1 {
			t.Errorf("down %v: the mark at %v is not in the middle of the block at %v", down, dot, block)
		}
		gap := spanOf(m, hole, image.Rect(300, 0, 640, 600))
		if gap.Empty() || (gap.Min.Y < block.Min.Y) != down {
			t.Errorf("down %v: the hole is at %v and the block at %v", down, gap, block)
		}
	}
}

func TestWigglesFillPeaksAndBandsKeepGaps(t *testing.T) {
	nan, size := math.NaN(), image.Pt(600, 600)
	inked := func(s figure.Series, x, y int) bool {
		s.Y, s.Colour = []float64{0, 1, 2, 3, 4, 5}, figure.Blue
		f := figure.New("", figure.Axis{Range: figure.Range{Min: -1, Max: 1}, Bare: true}, figure.Axis{Down: true, Bare: true}, s)
		r, _, b, _ := decoded(t, f, size).At(x, y).RGBA()
		return b > r
	}
	wiggle := figure.Series{Style: figure.Wiggle, X: []float64{0.9, 0.9, 0.9, -0.9, -0.9, -0.9}}
	if !inked(wiggle, 450, 100) || inked(wiggle, 200, 450) || inked(wiggle, 450, 450) {
		t.Error("a wiggle must be filled in its peak alone")
	}
	band := figure.Series{Style: figure.Band, X: slices.Repeat([]float64{-0.5}, 6), Upper: []float64{0.5, 0.5, nan, nan, 0.5, 0.5}}
	if !inked(band, 320, 60) || inked(band, 320, 280) || !inked(band, 320, 490) || inked(band, 550, 60) {
		t.Error("a band must be filled between its edges, where it has both")
	}
}

func TestNamesOutsideTheFontAreSpelledOut(t *testing.T) {
	if got, want := labelLetters().spell("井-1 Ø\x1b[2J $x$"), `[4E95]-1 Ø\x1b[2J $x$`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	l := labelLetters()
	if got := l.fit(strings.Repeat("well ", 1e4), 100); l.Width(got) > 100 || !strings.HasPrefix(got, "well well") {
		t.Errorf("a long name became %q", got)
	}
}

func TestASizeOutOfBoundsIsRefused(t *testing.T) {
	for _, size := range []image.Point{{}, {LeastSide - 1, 500}, {500, MostSide + 1}} {
		if err := WritePNG(new(bytes.Buffer), figure.Figure{}, size); err == nil {
			t.Errorf("%v was drawn", size)
		}
	}
}

func TestAnyFigureIsDrawn(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1e308, -1e200, 5e-324}))
	numbers := rapid.SliceOfN(number, 0, 6)
	axis := rapid.Custom(func(t *rapid.T) figure.Axis {
		return figure.Axis{
			Label: rapid.String().Draw(t, "label"), Down: rapid.Bool().Draw(t, "down"), Log: rapid.Bool().Draw(t, "log"),
			Range: figure.Range{Min: number.Draw(t, "min"), Max: number.Draw(t, "max")},
		}
	})
	series := rapid.Custom(func(t *rapid.T) figure.Series {
		return figure.Series{
			Name: rapid.String().Draw(t, "name"), X: numbers.Draw(t, "x"), Y: numbers.Draw(t, "y"), Upper: numbers.Draw(t, "upper"),
			Style: figure.Style(rapid.IntRange(0, int(figure.Band)).Draw(t, "style")), Base: number.Draw(t, "base"),
		}
	})
	panel := rapid.Custom(func(t *rapid.T) figure.Panel {
		p := figure.Panel{X: axis.Draw(t, "x"), Series: rapid.SliceOfN(series, 0, 3).Draw(t, "series")}
		p.Marks = []figure.Mark{{X: number.Draw(t, "x"), Y: number.Draw(t, "y"), Label: "mark"}}
		if n := rapid.IntRange(0, 3).Draw(t, "traces"); n > 0 {
			p.Image = &figure.Image{Values: model.NewTraces(n, n), X: model.Axis{Step: 1, N: n}, Y: model.Axis{Step: 1, N: n}}
		}
		return p
	})
	seeded.Check(t, func(t *rapid.T) {
		f := figure.Figure{Title: "title", Y: axis.Draw(t, "y"), Panels: rapid.SliceOfN(panel, 0, 4).Draw(t, "panels"), Map: rapid.Bool().Draw(t, "map")}
		if m := paint(f, image.Pt(400, LeastSide)); spanOf(m, ink(figure.Ink), image.Rect(0, 0, 100, 50)).Empty() {
			t.Fatal("the title is missing")
		}
	})
}
