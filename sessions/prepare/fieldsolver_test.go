package prepare

import (
	"testing"

	"invertty/internal/testing/fieldtest"
)

func TestUntunedErrorAtPenobscot(t *testing.T) {
	s, cache := projectOf(t, fieldtest.Path(t, "data/penobscot"), penobscotLine).session, new(Cache)
	ratio := func(edits ...string) float64 {
		zp := succeeds(New(edited(t, s, edits...), cache).QC(t.Context(), false))(t).Wells[0].Properties[0]
		t.Logf("%v: error %.4f, the background's %.4f", edits, *zp.Error, *zp.BackgroundError)
		return *zp.Error / *zp.BackgroundError
	}
	alone, coupled := ratio("method.name=model-based"), ratio("method.name=model-based", "method.lateral=true")
	// One well cannot tell errors apart that are within 1% of each other.
	if alone > 0.75 || coupled > 1.01*alone {
		t.Errorf("%.3f of the background's error, and %.3f coupled: want at most 0.75, and no worse", alone, coupled)
	}
}

// A few hundred samples of one log say little, so this asks only that the bars
// are of the right size. With -v it prints the figures of the manual.
func TestErrorBarsAtFieldWells(t *testing.T) {
	for _, line := range [][2]string{{"data/penobscot", penobscotLine}, {"data/volve", volveLine}} {
		p := projectOf(t, fieldtest.Path(t, line[0]), line[1], "method.name=model-based", `outputs=["zp","zp-p10","zp-p90"]`)
		qc := succeeds(p.QC(t.Context(), len(p.session.Wells) > 1))(t)
		for _, well := range append(qc.Wells, qc.Blind...) {
			held := *well.Properties[0].Coverage
			if t.Logf("%s, %s: P10 to P90 holds %.0f%% of the log", well.Name, well.Kind, 100*held); held < 0.5 || held > 0.97 {
				t.Error("want 50 to 97%")
			}
		}
	}
}
