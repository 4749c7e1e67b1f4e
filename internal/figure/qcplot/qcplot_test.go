package qcplot

import (
	"math"
	"testing"

	"invertty/algos/rock"
	"invertty/algos/wavelet"
	"invertty/algos/welltie"
	"invertty/model"
	"invertty/sessions/prepare"
)

// gardnerWell has 500 m of logs with no shear, density by 0.25·Vp^0.28 in their
// lower half only, and one spike in the sonic.
func gardnerWell(t *testing.T) *prepare.Well {
	t.Helper()
	var raw model.Elastic
	for i := range 2000 {
		vp, rho := 3000+600*math.Sin(float64(i)/70), math.NaN()
		if i >= 1000 {
			rho = rock.Gardner{A: 0.25, B: 0.28}.Rho(vp)
		}
		raw.MD, raw.Vp, raw.Rho = append(raw.MD, 1000+float64(i)/4), append(raw.Vp, vp), append(raw.Rho, rho)
	}
	raw.Vp[500] = 5500
	logs, err := welltie.Condition(raw, welltie.Conditioning{Despike: 2})
	if err != nil {
		t.Fatal(err)
	}
	td := welltie.TimeDepth{MD: []float64{1000, 1500}, Time: []float64{1, 1.4}}
	return &prepare.Well{Name: "W", Measured: raw, Logs: logs, TimeDepth: td, Tops: []model.Top{{Name: "Sand", MD: 1250}}}
}

func TestLogsMarkWhatWasPredictedOrRemoved(t *testing.T) {
	w := gardnerWell(t)
	f := Logs(w, w.TimeDepth)
	if spike := f.Panels[0].Series[0]; spike.Name != "as read" || spike.Len() != 1 || spike.X[0] != 5500 || math.Abs(spike.Y[0]-1100) > 1e-6 {
		t.Errorf("the spike at 1100 ms is drawn as %+v", spike)
	}
	if shear := f.Panels[1].Series; len(shear) != 1 || shear[0].Name != "predicted" {
		t.Errorf("the shear log has %d series, the first named %q", len(shear), shear[0].Name)
	}
	top := f.Marks[0].Y
	for _, s := range f.Panels[2].Series {
		for i, time := range s.Y {
			if math.Abs(time-top) > 2 && !math.IsNaN(s.X[i]) != ((time < top) == (s.Name == "predicted")) {
				t.Fatalf("the %s density is %g at %g ms, and logging starts at %g", s.Name, s.X[i], time, top)
			}
		}
	}
}

func TestAnyCurveIsDrawnInTimeWithItsGaps(t *testing.T) {
	w, nan := gardnerWell(t), math.NaN()
	md := []float64{1600, 1400, 1250, 1100.5, 1100, nan} // logged upwards, from below the sonic
	s := CurveTrack(w, w.TimeDepth, md, model.Curve{Name: "GR", Values: []float64{1, 90, nan, 20, 40, 1}}).Series[0]
	if s.Len() != 3 || s.X[0] != 30 || !math.IsNaN(s.X[1]) || s.X[2] != 90 || math.Abs(s.Y[2]-1320) > 1e-6 {
		t.Errorf("the track is %v at %v ms", s.X, s.Y)
	}
}

func TestCrossplotsHoldOnlyWhatWasLogged(t *testing.T) {
	all := Crossplots(gardnerWell(t))
	if len(all) != 2 || all[0].Title != "W · density against Vp" || all[1].Title != "W · density against Zp" {
		t.Fatalf("there are %d crossplots", len(all))
	}
	if series := all[0].Panels[0].Series; series[len(series)-1].Name != "0.25 Vp^0.280" {
		t.Errorf("the trend is %q", series[len(series)-1].Name)
	}
}

func TestAConstantPhaseIsOneLevelLine(t *testing.T) {
	for _, want := range []float64{-90, 0, 45, 180} {
		w := wavelet.Rotate(wavelet.Ricker(30, 0.002, 0), want*degree)
		s, drawn := Phases(prepare.StackWavelet{Wavelet: w}, Wavelet{"w", w}).Panels[0].Series[0], 0
		for i, hz := range s.X {
			if hz > 10 && hz < 60 {
				if drawn++; !(math.Abs(s.Y[i]-want) < 1) {
					t.Fatalf("a phase of %g° is drawn as %g° at %g Hz", want, s.Y[i], hz)
				}
			}
		}
		if drawn == 0 || !math.IsNaN(s.Y[len(s.Y)-1]) {
			t.Errorf("%d points lie in the band, and the phase at Nyquist is %g", drawn, s.Y[len(s.Y)-1])
		}
	}
}
