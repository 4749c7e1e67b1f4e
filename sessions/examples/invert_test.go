package examples

import (
	"context"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"invertty/algos/signal"
	"invertty/sessions"
	"invertty/sessions/runs"
)

// invert runs a session with edits of the form key=value, and returns a reader
// of the logarithms of its outputs.
func invert(t *testing.T, s *sessions.Session, edits ...string) (ln func(output string) cube) {
	t.Helper()
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	for _, edit := range edits {
		key, value, _ := strings.Cut(edit, "=")
		s = must(s.Set(key, value))(t)
	}
	dir := t.TempDir()
	must(runs.Run(context.Background(), s, runs.Options{Dir: dir}))(t)
	return func(output string) cube { return readCube(t, filepath.Join(dir, output+".sgy")).ln() }
}

func (c cube) ln() cube {
	for i, v := range c.Data {
		c.Data[i] = float32(math.Log(float64(v)))
	}
	return c
}

func (c cube) minus(d cube) cube {
	for i := range c.Data {
		c.Data[i] -= d.Data[i]
	}
	return c
}

// at returns the sample of a bin that is nearest to a time.
func (c cube) at(bin int, time float64) float64 { return float64(c.Trace(bin)[c.axis.Nearest(time)]) }

// misfit returns the RMS difference below 50 Hz between a result and the truth.
func misfit(result, truth cube) float64 {
	sum := 0.0
	difference := make([]float64, result.axis.N)
	for bin := range result.Len() {
		for i, v := range result.Trace(bin) {
			difference[i] = float64(v) - truth.at(bin, result.axis.At(i))
		}
		sum += math.Pow(signal.RMS(signal.LowPass(difference, result.axis.Step, 50)), 2)
	}
	return math.Sqrt(sum / float64(result.Len()))
}

func wantBetterThanBackground(t *testing.T, what string, result, background, truth cube, ratio float64) {
	t.Helper()
	got, before := misfit(result, truth), misfit(background, truth)
	t.Logf("ln %s against the truth, below 50 Hz: %.4f, and the background %.4f", what, got, before)
	if !(got <= ratio*before) {
		t.Errorf("the error in ln %s is %.2f of the background's, want at most %g", what, got/before, ratio)
	}
}

// inside returns the mean of a cube in the middle of a formation, over the bins
// where that is thick enough to resolve and no other fill lies on it.
func inside(t *testing.T, s *scene, c cube, formation string) float64 {
	t.Helper()
	var values []float64
	for bin := range s.bins() {
		_, p := s.bin(bin)
		column := s.columnAt(p)
		for k, b := range column {
			if b.formation == formation && b.base-column.top(k) > 28 {
				values = append(values, c.at(bin, column.timeAt((column.top(k)+b.base)/2)))
			}
		}
	}
	if len(values) < 10 {
		t.Fatalf("only %d bins in the %s", len(values), formation)
	}
	return signal.Mean(values)
}

func TestWedgeInverts(t *testing.T) {
	s := written(t, "wedge")
	ln := invert(t, s)
	wantBetterThanBackground(t, "Zp", ln("zp"), ln("background"), truth(t, s, "zp").ln(), 0.6)
}

// The test of Hampson, Russell and Bankhead, with their 20 iterations and with
// the direct solver.
func TestVpVsDropsOnlyInTheGas(t *testing.T) {
	s := written(t, "gas-sand")
	for _, edits := range [][]string{nil, {"method.solver=cg", "method.iterations=20"}} {
		ln := invert(t, s, edits...)
		wantBetterThanBackground(t, "Zp", ln("zp"), ln("background"), truth(t, s, "zp").ln(), 0.6)
		vpvs := func(formation string) float64 { return math.Exp(inside(t, gasSand(), ln("vpvs"), formation)) }
		gas, wet, seal := vpvs("Gas sand"), vpvs("Wet sand"), vpvs("Seal")
		t.Logf("%v: Vp/Vs is %.2f in the gas, %.2f in the wet sand and %.2f in the seal", edits, gas, wet, seal)
		// The true values are 1.62, 2.07 and 2.12.
		if gas > 0.87*seal || wet < 0.93*seal {
			t.Errorf("%v: Vp/Vs does not drop in the gas alone", edits)
		}
	}
}

func TestChannelInverts(t *testing.T) {
	s := written(t, "channel")
	ln := invert(t, s, "outputs=zp,zs,vpvs,background,background-zs")
	wantBetterThanBackground(t, "Zp", ln("zp"), ln("background"), truth(t, s, "zp").ln(), 0.6)
	wantBetterThanBackground(t, "Zs", ln("zs"), ln("background-zs"), truth(t, s, "zs").ln(), 0.6)
	wantBetterThanBackground(t, "Vp/Vs", ln("vpvs"), ln("background").minus(ln("background-zs")), truth(t, s, "zp").ln().minus(truth(t, s, "zs").ln()), 0.8)

	// P impedance is low in both channels, and Vp/Vs tells them apart.
	zp, vpvs := ln("zp"), ln("vpvs")
	over := func(c cube, fill string) float64 {
		return inside(t, channel(), c, fill) - inside(t, channel(), c, "Host shale")
	}
	if sand, plug := over(zp, "Channel sand"), over(zp, "Shale plug"); max(sand, plug) > -0.1 {
		t.Errorf("ln Zp differs from the host's by %.3f in the sand and %.3f in the plug", sand, plug)
	}
	if sand, plug := over(vpvs, "Channel sand"), over(vpvs, "Shale plug"); sand > -0.1 || plug < 0 {
		t.Errorf("ln Vp/Vs differs from the host's by %.3f in the sand and %.3f in the plug", sand, plug)
	}
}
