package background

import (
	"math"
	"testing"

	"invertty/algos/signal"
	"invertty/internal/earth"
	"invertty/model"
)

func seededLogs(count int) (logs [][]float64) {
	for seed := range count {
		logs = append(logs, earth.Logs(earth.Random(uint64(seed), window), window).Ln[model.Zp])
	}
	return logs
}

func TestLowPassOfAVolumeMatchesThatOfALog(t *testing.T) {
	logs := seededLogs(70)
	traces := model.NewTraces(len(logs), window.N)
	for i, log := range logs {
		traces.Set(i, log)
	}
	LowPass(window, 6)(traces)
	for i, log := range logs {
		if off := signal.RMSDifference(traces.Float64(i), signal.LowPass(log, window.Step, 6)); off > 5e-4 {
			t.Fatalf("trace %d differs by %g", i, off)
		}
	}
}

func TestHighCutFindsHowAVolumeWasFiltered(t *testing.T) {
	for _, cut := range []float64{0, 4, 8, 15} {
		logs := seededLogs(20)
		for i := range logs {
			logs[i] = signal.LowPass(logs[i], window.Step, cut)
		}
		if got := HighCut(window.Step, logs); math.Abs(got-cut) > 0.25*cut {
			t.Errorf("filtered at %g Hz, found %.1f", cut, got)
		} else {
			t.Logf("filtered at %g Hz, found %.1f", cut, got)
		}
	}
}
