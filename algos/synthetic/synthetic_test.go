package synthetic

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"invertty/algos/avo"
	"invertty/algos/rock"
	"invertty/algos/signal"
	"invertty/algos/wavelet"
	"invertty/model"
)

const degree = math.Pi / 180

// logged returns a vertical well with a sample every 0.5 m, in the middle of
// which each of the layers is 100 m thick.
func logged(depth, time float64, layers ...rock.Layer) Well {
	w := Well{Depth: depth + 0.25}
	for i := range 200 * len(layers) {
		l := layers[i/200]
		w.Logs.MD = append(w.Logs.MD, depth+0.25+0.5*float64(i))
		w.Logs.Vp, w.Logs.Vs, w.Logs.Rho = append(w.Logs.Vp, l.Vp), append(w.Logs.Vs, l.Vs), append(w.Logs.Rho, l.Rho)
		w.Times = append(w.Times, time+0.5/l.Vp)
		time += 1 / l.Vp
	}
	return w
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

func TestOneInterfaceAtNormalIncidence(t *testing.T) {
	// Impedance 5000 over 6000, at 0.92 s + 200 m at 2500 m/s.
	w := logged(1000, 0.92, rock.Layer{Vp: 2500, Vs: 1200, Rho: 2}, rock.Layer{Vp: 2500, Vs: 1200, Rho: 2.4})
	s := Survey{Mode: model.PP, Angles: []float64{0}, Wavelet: wavelet.Ricker(25, 0.004, 0)}
	r := s.Reflections(w)
	axis := s.Axis(r)
	trace := s.Traces(r, axis)[0]
	near(t, "the peak's time", axis.At(floats.MaxIdx(trace)), 1, 1e-9)
	for i, v := range trace {
		x := math.Pow(math.Pi*25*(axis.At(i)-1), 2)
		near(t, "a sample", v, (1-2*x)*math.Exp(-x)/11, 2e-4)
	}
}

// With 3680 m/s above, the mudrock line gives the overburden the Vs of the first
// layer, so rays are straight and their angles are plain geometry.
func TestOffsetsAndConvertedTime(t *testing.T) {
	face := avo.Interface{Upper: rock.Layer{Vp: 3680, Vs: 2000, Rho: 2.4}, Lower: rock.Layer{Vp: 3900, Vs: 2300, Rho: 2.45}}
	w := logged(1900, 2*1900.0/3680, face.Upper, face.Lower)
	s := Survey{Mode: model.PP, Offsets: []float64{0, 2000, 8000}, Mute: 45 * degree}
	r := s.Reflections(w)
	near(t, "the amplitude at 2000 m", r.Amplitudes[1][0], face.Amplitude(model.PP, math.Sin(math.Atan(0.5))/3680), 1e-5)
	near(t, "the muted amplitude", r.Amplitudes[2][0], 0, 0)
	s.Stack = true
	near(t, "the stack", s.Reflections(w).Amplitudes[0][0], (r.Amplitudes[0][0]+r.Amplitudes[1][0])/2, 1e-12)

	s = Survey{Mode: model.PS, Angles: []float64{20 * degree}}
	r = s.Reflections(w)
	near(t, "the P-S time", r.Times[0], 2000.0/3680+2000.0/2000, 1e-5)
	if r.Amplitudes[0][0] <= 0 {
		t.Errorf("an increase of Zs gives %g in P-S", r.Amplitudes[0][0])
	}
	s.PPTime = true
	near(t, "the PP time", s.Reflections(w).Times[0], 2*2000.0/3680, 1e-5)

	// Under 740 m of water the S wave stops at the sea floor.
	w = logged(2640, 1+2*1900.0/3680, face.Upper, face.Lower)
	w.WaterDepth, s.PPTime = 740, false
	near(t, "the P-S time at sea", s.Reflections(w).Times[0], 0.5+2000.0/3680+2000.0/2000, 1e-5)
}

func TestGasDelaysWhatIsBelow(t *testing.T) {
	shale, sand := rock.Layer{Vp: 2800, Vs: 1300, Rho: 2.3}, rock.Layer{Vp: 2900, Vs: 1450, Rho: 2.22}
	wet := logged(1500, 1.3, shale, sand, shale)
	gas, skipped, err := wet.Substituted(rock.Substitution{Mineral: rock.Quartz(), From: rock.Brine(), To: rock.Gas()}, 1600, 1700)
	if err != nil || skipped != 0 {
		t.Fatal(skipped, err)
	}
	s := Survey{Mode: model.PP, Angles: []float64{0, 30 * degree}}
	before, after := s.Reflections(wet), s.Reflections(gas)
	near(t, "the shift of the top", after.Times[0]-before.Times[0], 0, 2e-5)
	near(t, "the shift of the base", after.Times[1]-before.Times[1], 200/gas.Logs.Vp[300]-200/sand.Vp, 2e-5)
	if zero, far := after.Amplitudes[0][0], after.Amplitudes[1][0]; !(far < zero && zero < before.Amplitudes[0][0]-0.05) {
		t.Errorf("the top of the gas reflects %g, and %g at 30°", zero, far)
	}
}

func TestBlockingLeavesTheLayers(t *testing.T) {
	w := logged(1000, 1, rock.Layer{Vp: 2500, Vs: 1200, Rho: 2}, rock.Layer{Vp: 3000, Vs: 1500, Rho: 2.2})
	w.Logs.Vp[50] = 5000
	s := Survey{Mode: model.PP, Angles: []float64{0}}
	raw := len(s.Reflections(w).Times)
	s.Block = 5
	if blocked := len(s.Reflections(w).Times); raw != 3 || blocked != 1 {
		t.Errorf("%d interfaces, and %d when blocked", raw, blocked)
	}
}

func TestNoise(t *testing.T) {
	s := Survey{Wavelet: wavelet.Ricker(30, 0.002, 0)}
	clean := slices.Repeat([]float64{2, -2}, 20000)
	noisy := s.Noise([][]float64{clean}, 4, 7).Added(clean)
	near(t, "the noise's RMS", signal.RMSDifference(noisy, clean), 0.5, 0.02)
	if !slices.Equal(noisy, s.Noise([][]float64{clean}, 4, 7).Added(clean)) || slices.Equal(noisy, s.Noise([][]float64{clean}, 4, 8).Added(clean)) {
		t.Error("the noise does not follow its seed")
	}
}
