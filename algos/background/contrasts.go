package background

import (
	"math"

	"invertty/algos"
	"invertty/algos/signal"
	"invertty/model"
)

// Contrasts compares each well with its nearest neighbour, over the beds that
// both logged. It says how fast the model goes wrong away from a well.
func (m *Wells) Contrasts() (contrasts []algos.WellContrast) {
	for i, a := range m.wells {
		nearest, least, beds := -1, math.Inf(1), model.Span{}
		for j, b := range m.wells {
			shared := m.logged(a).Intersect(m.logged(b))
			if i == j || shared.Len() == 0 {
				continue
			}
			knot := (shared.From + shared.To) / 2 / m.stride
			if distance := a.knots[knot].Distance(b.knots[knot]); distance < least {
				nearest, least, beds = j, distance, shared
			}
		}
		if nearest < 0 {
			continue
		}
		differences := make([]float64, beds.Len())
		for k := range differences {
			differences[k] = float64(a.flat[model.Zp][beds.From+k] - m.wells[nearest].flat[model.Zp][beds.From+k])
		}
		contrasts = append(contrasts, algos.WellContrast{Distance: least, Difference: signal.RMS(differences), Overlap: float64(beds.Len()) * m.frame.axis.Step})
	}
	return contrasts
}

// logged returns the samples of the frame that a well's logs cover.
func (m *Wells) logged(w flatWell) model.Span {
	return m.frame.axis.Between(w.times[w.Logs.Logged.From], w.times[w.Logs.Logged.To-1])
}
