package prepare

import (
	"fmt"
	"math"
	"slices"

	"invertty/algos/welltie"
)

// upsideDown ties the log turned over, with every freedom of an automatic tie.
func (t *tier) upsideDown(pair welltie.Pair) float64 {
	pair = pair.UpsideDown()
	r := welltie.Tie([]welltie.Pair{pair}, t.wavelet, true)
	return roundTo(pair.Correlation(r.Stretches[0], rotated(t.wavelet, r.Phase)), 4)
}

// judge says what the tie found, and warns of one that should not be trusted.
func (t *tier) judge(in *Inputs, w *tying, well *TiedWell) {
	const clearly = 0.75 // of the misfit that chance leaves
	tie, bins := well.Tie, well.course[well.Tied.From:well.Tied.To]
	if t.registered() {
		t.warnf("%s is not tied, since no input is in PP time: its own times are used", w.Name)
		return
	}
	if well.Match.Window.Len() == 0 {
		top, base := w.loggedTimes(well.TimeDepth)
		t.warnf("%s is not tied: its logs, from %.0f to %.0f ms, meet too little live seismic from %g to %g ms",
			w.Name, top/ms, base/ms, w.tie.WindowMs[0], w.tie.WindowMs[1])
		return
	}
	if len(bins) > 0 && slices.Min(bins) != slices.Max(bins) {
		t.notef("%s is followed from %s to %s", w.Name, in.Survey.Name(in.Survey.Bins[bins[0]]), in.Survey.Name(in.Survey.Bins[bins[len(bins)-1]]))
	}
	stretched := ""
	if len(well.Stretch) > 1 {
		stretched = fmt.Sprintf(", %d anchors that change velocities by up to %.1f%%", len(well.Stretch), 100*well.Stretch.VelocityChange())
	}
	t.notef("%s ties at %.2f over %g-%g ms (%.2f with the log upside down): shift %+.1f ms, phase %g°%s",
		w.Name, tie.Correlation, tie.WindowMs[0], tie.WindowMs[1], well.UpsideDown, tie.ShiftMs, tie.PhaseDeg, stretched)
	switch {
	case well.poor():
		t.warnf("%s has a poor tie, with a correlation of %.2f over %g-%g ms: check its place, datums and checkshots, and the seismic's polarity",
			w.Name, tie.Correlation, tie.WindowMs[0], tie.WindowMs[1])
	case 1-math.Pow(tie.Correlation, 2) > clearly*(1-math.Pow(well.UpsideDown, 2)):
		t.warnf("the tie of %s does not confirm its times: it reaches %.2f, but the log upside down reaches %.2f in the same window",
			w.Name, tie.Correlation, well.UpsideDown)
	}
}
