package prepare

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"invertty/internal/testing/fieldtest"
	"invertty/sessions"
)

const penobscotLine = `{
  "version": 1,
  "seismic": [{ "path": "penobscot_xl1155.sgy" }],
  "wells": [{ "name": "L-30", "logs": "L-30.las", "inline": 1177, "crossline": 1155,
              "kb_m": 30.2, "water_depth_m": 137.5, "replacement_velocity": 1600 }],
  "window_ms": [1000, 2600]
}`

// volveLine has two deviated wells, whose only times and paths are their picks.
const volveLine = `{
  "version": 1,
  "seismic": [{ "path": "volve10r12-full-twt-arb.sgy" }],
  "wells": [
    { "name": "15/9-F-4", "logs": "15_9-F-4_INPUT.las", "kb_m": 54.9,
      "checkshots": "Volve_well_picks_modified.csv", "deviation": "Volve_well_picks_modified.csv" },
    { "name": "15/9-F-15 C", "logs": "15_9-F-15C_INPUT.las", "kb_m": 54.9,
      "checkshots": "Volve_well_picks_modified.csv", "deviation": "Volve_well_picks_modified.csv" }
  ],
  "horizons": [
    { "name": "top chalk", "seed": { "cdp": 159, "time_ms": 2430 } },
    { "name": "base chalk", "seed": { "cdp": 159, "time_ms": 2545 } }
  ],
  "window_ms": [2300, 2800]
}`

var poststackMethods = []string{"model-based", "blocky", "one-step", "whitening", "coloured", "blimp", "recursive"}

// With -v this prints the table of the manual.
func TestPoststackMethodsAtFieldWells(t *testing.T) {
	lines := []*sessions.Session{
		projectOf(t, fieldtest.Path(t, "data/penobscot"), penobscotLine).session,
		projectOf(t, fieldtest.Path(t, "data/volve"), volveLine).session,
	}
	cache, table := new(Cache), []string{"band correlation, and error over the background's"}
	for _, method := range poststackMethods {
		heading, row := "| method |", "| `"+method+"` |"
		for _, s := range lines {
			qc := succeeds(New(edited(t, s, "method.name="+method), cache).QC(t.Context(), len(s.Wells) > 1))(t)
			if len(qc.Wells) != len(s.Wells) {
				t.Fatalf("%s: %d of %d wells were checked", method, len(qc.Wells), len(s.Wells))
			}
			for _, well := range slices.Concat(qc.Wells, qc.Blind) {
				zp := well.Properties[0]
				ratio := *zp.Error / *zp.BackgroundError
				heading += fmt.Sprintf(" %s, %s |", well.Name, well.Kind)
				row += fmt.Sprintf(" %.2f, %.2f |", zp.BandCorrelation, ratio)
				if zp.BandCorrelation < 0.6 || ratio >= 1 {
					t.Errorf("%s at %s: band correlation %.2f, error %.2f of the background's", method, well.Name, zp.BandCorrelation, ratio)
				}
			}
		}
		if len(table) == 1 {
			table = append(table, heading)
		}
		table = append(table, row)
	}
	t.Log(strings.Join(table, "\n"))
}

// The migration velocities are in depth, on a coarser 3D grid with other line
// numbers, and owe nothing to the logs.
func TestVolvesMigrationVelocitiesAgreeWithItsWells(t *testing.T) {
	p := projectOf(t, fieldtest.Path(t, "data/volve"), volveLine, "background.volume.path=volve10-migvel-depth-sub3d.sgy")
	b := succeeds(p.Background(t.Context()))(t)
	if len(b.Velocities.Calibration) == 0 || b.Warnings != nil {
		t.Fatalf("calibration %v, warnings %q", b.Velocities.Calibration, b.Warnings)
	}
	for _, point := range b.Velocities.Calibration {
		t.Logf("the logs are %+.1f%% from the velocities' impedance", 100*(point.Log-point.Velocity))
		if math.Abs(point.Log-point.Velocity) > 0.05 {
			t.Error("expected them within 5%")
		}
	}
}
