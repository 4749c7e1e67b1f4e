package weights

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/internal/figure"
	"invertty/model"
	"invertty/sessions/prepare"
	"invertty/tui/internal/bench"
	"invertty/tui/internal/form"
)

// layers says where the study's interface comes from: the logs at the cursor,
// until the user types over them.
type layers struct {
	typed       bool
	thicknessMs float64
}

// wellAt returns the cursor's well, or another that has logs, or nil.
func wellAt(b *bench.Bench) (found *prepare.TiedWell) {
	for _, w := range b.Landmarks().Wells {
		if w.Whole.Logged.Len() >= 2 && (found == nil || w.Index == b.Cursor.Well) {
			found = w
		}
	}
	return found
}

// at returns the interface above a sample, between the mean logs to each side.
func (l layers) at(logs model.TimeLogs, sample int) avo.Interface {
	n := max(1, int(math.Round(l.thicknessMs*bench.Ms/logs.Axis.Step)))
	mean := func(s model.Span) rock.Layer {
		var ln [3]float64
		s = s.Intersect(logs.Logged)
		for k := range ln {
			ln[k] = signal.Mean(logs.Ln[k][s.From:s.To])
		}
		layer := rock.FromLn(ln)
		return rock.Layer{Vp: math.Round(layer.Vp), Vs: math.Round(layer.Vs), Rho: math.Round(1e3*layer.Rho) / 1e3}
	}
	return avo.Interface{Upper: mean(model.Span{From: sample - n, To: sample}), Lower: mean(model.Span{From: sample, To: sample + n})}
}

// interior returns the samples that have a logged one above them.
func interior(logs model.TimeLogs) model.Span {
	return model.Span{From: logs.Logged.From + 1, To: logs.Logged.To}
}

// follow takes the interface from the well, and says where it is from.
func (l layers) follow(b *bench.Bench, w *prepare.TiedWell, s *settings) (place string) {
	if l.typed || w == nil {
		return "typed layers"
	}
	inside := interior(w.Whole)
	sample := max(inside.From, min(inside.To-1, w.Whole.Axis.Nearest(b.Cursor.Time)))
	time := w.Whole.Axis.At(sample)
	s.face = l.at(w.Whole, sample)
	if wells := b.Prepared().Value.Wells; wells != nil && w.Index < len(wells.All) {
		own := wells.All[w.Index]
		s.depth = max(leastDepth, math.Round(own.Path.At(w.TimeDepth.MDAt(time)).TVD-own.KB))
	}
	if place = fmt.Sprintf("%s at %.0f ms", w.Name, time/bench.Ms); w.Whole.Predicted[model.Zs] {
		place += " · Vs predicted"
	}
	return place
}

const leastDepth = 10 // m

// seek moves the cursor to the largest contrast nearby.
func (l *layers) seek(b *bench.Bench, w *prepare.TiedWell) {
	const reach = 40 * bench.Ms
	logs, strongest := w.Whole, 0.0
	near := logs.Axis.Between(b.Cursor.Time-reach, b.Cursor.Time+reach).Intersect(interior(logs))
	if near.Len() == 0 {
		near = interior(logs)
	}
	for i := near.From; i < near.To; i++ {
		if c := l.at(logs, i).Contrasts(); math.Hypot(c[0], c[1]) > strongest {
			b.Cursor.Time, strongest = logs.Axis.At(i), math.Hypot(c[0], c[1])
		}
	}
	l.typed = false
}

func (l *layers) rows(hasWell bool, s *settings) []form.Row {
	rows := []form.Row{form.Heading("Layers")}
	if hasWell {
		rows = append(rows, either("from", "The logs above and below the cursor, or as typed here", "the well", "typing", &l.typed),
			number("thickness", "ms", "The time over which the logs are averaged, to each side", 1, 200, 2, &l.thicknessMs))
	}
	layer := func(side string, of *rock.Layer) []form.Row {
		return []form.Row{
			number("Vp "+side, "m/s", "P velocity", 300, 9000, 50, &of.Vp), number("Vs "+side, "m/s", "S velocity; 0 for a fluid", 0, 6000, 50, &of.Vs),
			number("density "+side, "g/cm³", "Bulk density", 0.9, 6, 0.02, &of.Rho),
		}
	}
	typed := slices.Concat(layer("above", &s.face.Upper), layer("below", &s.face.Lower))
	if s.byOffset {
		typed = append(typed, number("depth", "m", "The interface's depth", leastDepth, 2e4, 100, &s.depth))
	}
	return append(rows, turningOn(&l.typed, typed...)...)
}

// logsOf shows the impedances that the layers are taken from.
func logsOf(w *prepare.TiedWell) figure.Figure {
	logs := w.Whole
	times := bench.InMs(logs.Axis.Slice(logs.Logged)).Times()
	f := figure.Figure{Title: w.Name, Y: figure.Time()}
	for p, name := range []string{"Zp", "Zs"} {
		s := figure.Series{Y: times, Colour: figure.Blue}
		for _, ln := range logs.Ln[p][logs.Logged.From:logs.Logged.To] {
			s.X = append(s.X, math.Exp(ln))
		}
		if logs.Predicted[p] {
			s.Name, s.Colour = "predicted", figure.Orange
		}
		f.Panels = append(f.Panels, figure.Panel{X: figure.Axis{Label: name}, Series: []figure.Series{s}})
	}
	return f
}
