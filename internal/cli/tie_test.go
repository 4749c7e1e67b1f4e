package cli

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestTiePrintsItsFiguresAndWarnings(t *testing.T) {
	run := inFolder(t, nil)
	run(0, "example wedge w")

	// The example's well is at its true times.
	stdout, stderr := run(0, "tie w/session.json --json")
	var report tieReport
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatal(err)
	}
	if well := report.Wells[0]; well.Correlation < 0.9 || math.Abs(well.ShiftMs) > 1 || len(well.Stacks) != 1 || stderr != "" {
		t.Errorf("tie %+v, warnings %q", well, stderr)
	}

	stdout, stderr = run(0, "tie w/session.json --set seismic.0.polarity=reversed")
	if !strings.Contains(stdout, "180°") || !strings.Contains(stdout, "upside down") || !strings.Contains(stderr, "reversed polarity") {
		t.Errorf("with the polarity wrong:\n%s\n%s", stdout, stderr)
	}
	if _, stderr = run(1, "tie w/session.json --set wells="); !strings.Contains(stderr, "no well to tie") {
		t.Errorf("with no well: %s", stderr)
	}
	run(2, "tie")
}
