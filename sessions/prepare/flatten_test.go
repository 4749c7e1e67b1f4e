package prepare

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/model"
)

// A bed lies 90 m below a marker. Flattened and put in depth, both modes and
// their joint contrast must show it there.
func TestFlattenedModesMeetInDepth(t *testing.T) {
	shale, sand := rock.Layer{Vp: 3000, Vs: 1500, Rho: 2.3}, rock.Layer{Vp: 3090, Vs: 1620, Rho: 2.314}
	s := newShoot(t, avo.Earth{Layers: []rock.Layer{shale, sand}, Times: []float64{1.061}})
	s.stack("pp.sgy", shootAxis, s.at(model.PP, 10, shootAxis, s.earth.Times, 30))
	s.stack("ps.sgy", convertedAxis, s.at(model.PS, 25, convertedAxis, s.earth.ModeTimes(model.PS), 20))
	s.write("marker.csv", "inline,crossline,TWT (ms)\n1,1,1001\n1,2,1021\n1,3,1390\n")
	p := s.project(`{"path": "pp.sgy", "angles_deg": 10, "scale": 1},
		{"path": "ps.sgy", "mode": "ps", "angles_deg": 25, "scale": 1, "wavelet": {"peak_hz": 20}, "registration": {"kind": "constant", "vpvs": 2}}`,
		"horizons.0.path=marker.csv")
	job := succeeds(p.Job(t.Context()))(t)
	below := model.Axis{Start: -10, Step: 1, N: 160}
	for _, volume := range []string{"pp", "ps", "dj"} {
		flat := succeeds(succeeds(job.Flattener(Flattening{"marker", volume, below, true}))(t).Read(t.Context(), []int{0, 1, 2}))(t)
		for bin, want := range []float64{90, 60} {
			if got := below.At(floats.MaxIdx(flat.Float64(bin))); math.Abs(got-want) > 1 {
				t.Errorf("%s shows the bed %g m below the marker, want %g", volume, got, want)
			}
		}
		if deep := flat.Float64(2); math.IsNaN(deep[0]) || !math.IsNaN(deep[100]) {
			t.Errorf("%s is %g within the window and %g below it", volume, deep[0], deep[100])
		}
	}
	slice := succeeds(job.Flattener(Flattening{"marker", "dj", model.Axis{Start: 0.06, Step: 1, N: 1}, false}))(t)
	got, want := succeeds(slice.Read(t.Context(), []int{0}))(t).Data[0], avo.Interface{Upper: shale, Lower: sand}.Contrasts()[1]
	if math.Abs(float64(got)/want-1) > 0.03 {
		t.Errorf("60 ms below the marker dj is %.4f, want %.4f", got, want)
	}
	if _, err := job.Flattener(Flattening{Horizon: "marker", Volume: "residual"}); err == nil || !strings.Contains(err.Error(), "neither an output") {
		t.Errorf("flattening a gather: %v", err)
	}
}
