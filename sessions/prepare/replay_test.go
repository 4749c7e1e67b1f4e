package prepare

import (
	"slices"
	"testing"

	"invertty/sessions"
	"invertty/sessions/examples"
)

// outcome returns a project's settled session, and its main output at some bins.
func outcome(t *testing.T, p *Project) (*sessions.Session, []float32) {
	t.Helper()
	j := succeeds(p.Job(t.Context()))(t)
	bins := []int{0, len(j.Inputs.Survey.Bins) / 2}
	volumes := succeeds(j.Preview(t.Context(), bins, j.Named(j.OutputNames()[0])))(t)
	return succeeds(p.Settled(t.Context()))(t), volumes[0].Data
}

// TestEditsReplayAndNeverMeetAStaleCache edits a session step by step, as the
// workbench does. At each step, the result from the cache must be that of the
// saved session prepared from nothing. A key that a stage reads and leaves out
// of its cache key, or a value that it works out and does not save, fails here.
func TestEditsReplayAndNeverMeetAStaleCache(t *testing.T) {
	for name, edits := range map[string][]string{
		"wedge": {
			"method.name=model-based", "method.damping=3", "wavelet.length_ms=96", "wavelet.kind=statistical",
			"wavelet.phase_deg=20", "wavelet.q=80", `wavelet={"kind":"ricker"}`, "wavelet.peak_hz=24", "wavelet.phase_deg=10",
			"seismic.0.polarity=reversed", "seismic.0.polarity=", `wavelet={"kind":"wells","windows":2}`,
			"wells.0.tie.shift_ms=3", "wells.0.conditioning.block_m=9", "wells.0.curves.density=none", "seismic.0.scale=1e4",
			"background.high_cut_hz=9", "method.name=coloured", "method.name=blimp", "method.name=blocky",
			"method.lateral=true", `background={"kind":"volumes","zp":"true-zp.sgy","high_cut_hz":5}`, "method.name=whitening", "wells.0.blind=true",
		},
		"gas-sand": {
			"method.name=simultaneous", "method.terms=2", "prestack.align=true", "prestack.restore_amplitudes=true", "seismic.0.angles_deg=3,30",
			"wells.3.blind=false", "wells.0.curves.shear=none", "method.name=weighted-stack", "method.name=elastic-impedance",
		},
		"channel": {
			"wells.4=", "prestack.max_angle_deg=31", `seismic.3.registration={"kind":"constant","vpvs":2.1}`, "seismic.1.shift_ms=2",
			`background={"kind":"velocities","picks":"velocities-pp.csv"}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := succeeds(sessions.Load(succeeds(succeeds(examples.Named(name))(t).Write(t.TempDir()))(t)))(t)
			cache := new(Cache)
			var previous []float32
			for _, edit := range edits {
				s = edited(t, s, edit)
				settled, live := outcome(t, New(s, cache))
				saved := succeeds(settled.Encode())(t)
				again, replayed := outcome(t, New(succeeds(sessions.Parse(string(saved), s.Dir))(t), nil))
				if !slices.Equal(live, replayed) {
					t.Errorf("after %s, the saved session gives another result", edit)
				}
				if resaved := succeeds(again.Encode())(t); string(resaved) != string(saved) {
					t.Errorf("after %s, replaying changed the session from\n%s\nto\n%s", edit, saved, resaved)
				}
				if slices.Equal(live, previous) {
					t.Errorf("%s changed nothing", edit)
				}
				previous = live
			}
		})
	}
}
