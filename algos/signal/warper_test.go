package signal

import (
	"math"
	"testing"

	"invertty/model"
)

func TestWarperKeepsTheBandAndDoesNotAlias(t *testing.T) {
	from := model.Axis{Step: 0.002, N: 1500}
	trace := make([]float32, from.N)
	for j := range trace {
		// Squeezed by 1.5 to 2, 40 Hz stays below Nyquist and 230 Hz passes it.
		trace[j] = float32(math.Sin(2*math.Pi*40*from.At(j)) + math.Sin(2*math.Pi*230*from.At(j)))
	}
	times := make([]float64, 600)
	for i := range times {
		pp := 0.002 * float64(i)
		times[i] = 0.1 + 1.5*pp + 0.2*pp*pp
	}
	got := make([]float32, len(times))
	NewWarper(from).Apply(got, trace, times)
	for i, time := range times {
		if want := math.Sin(2 * math.Pi * 40 * time); math.Abs(float64(got[i])-want) > 0.005 {
			t.Fatalf("at %.4f s the trace reads %.4f, want %.4f", time, got[i], want)
		}
	}
}
