package registration

import (
	"math"
	"math/cmplx"

	"invertty/algos/signal"
)

// A Lag is how one stack differs from another that shows the same events.
type Lag struct {
	Shift float64 // s; positive when it is later
	// Phase is what remains after the shift, in (−π, π]. Near ±π one of the two
	// has the wrong polarity.
	Phase float64
	// Coherence is their correlation at the best shift and phase, from 0 to 1.
	Coherence float64
	// Found is false when unrelated traces could be as coherent by chance.
	Found bool
}

// samePhase is the rotation below which two stacks are taken to share a phase.
const samePhase = math.Pi / 4

// MeasureLag compares traces with the reference's at the same bins, for shifts
// of up to reach seconds.
//
// The envelope of their cross-correlation finds the shift whatever the phase,
// but roughly. Where the phases then agree or are opposite, the nearest peak or
// trough of the correlation itself gives it more closely.
func MeasureLag(reference, traces [][]float64, step, reach float64) Lag {
	if len(traces) == 0 {
		return Lag{}
	}
	fft := signal.NewFFT(len(traces[0]) + int(reach/step) + 1)
	cross := make([]complex128, fft.Len()/2+1)
	var referenceEnergy, energy float64
	for i := range traces {
		x, y := fft.Forward(nil, taper(reference[i])), fft.Forward(nil, taper(traces[i]))
		for k := 1; k < len(cross); k++ {
			cross[k] += y[k] * cmplx.Conj(x[k])
			referenceEnergy += real(x[k] * cmplx.Conj(x[k]))
			energy += real(y[k] * cmplx.Conj(y[k]))
		}
	}
	if referenceEnergy == 0 || energy == 0 {
		return Lag{}
	}
	// correlation returns the analytic cross-correlation at any shift.
	correlation := func(shift float64) (sum complex128) {
		turn := cmplx.Rect(1, 2*math.Pi*shift/(step*float64(fft.Len())))
		for k := len(cross) - 1; k >= 0; k-- {
			sum = sum*turn + cross[k]
		}
		return sum / complex(math.Sqrt(referenceEnergy*energy), 0)
	}
	const fine = 1e-4 // s
	var lag Lag
	for k := -int(reach / fine); k <= int(reach/fine); k++ {
		if c := correlation(float64(k) * fine); cmplx.Abs(c) > lag.Coherence {
			lag = Lag{Shift: float64(k) * fine, Phase: cmplx.Phase(c), Coherence: cmplx.Abs(c)}
		}
	}
	// Far shifts show what chance gives. Its coherence is Rayleigh-distributed,
	// and passes three times its median at one shift in 500. A few strong events
	// make its tail longer than that, hence the floor.
	const probes, floor, certain = 40, 0.4, 0.75
	chance := make([]float64, 2*probes)
	for k := range chance {
		chance[k] = cmplx.Abs(correlation((float64(k-probes) + 0.5) / probes * step * float64(len(traces[0])) / 3))
	}
	lag.Found = lag.Coherence > max(floor, min(certain, 3*signal.Median(chance)))
	if off := math.Remainder(lag.Phase, math.Pi); math.Abs(off) < samePhase {
		if rate := cmplx.Phase(correlation(lag.Shift+fine)/correlation(lag.Shift)) / fine; rate > 0 {
			lag.Shift -= off / rate
			lag.Phase = cmplx.Phase(correlation(lag.Shift))
		}
	}
	return lag
}

// taper keeps a window's ends, which two stacks share, from passing for events.
func taper(trace []float64) []float64 {
	tapered := make([]float64, len(trace))
	for j, v := range trace {
		tapered[j] = v * signal.Tukey((float64(j)+0.5)/float64(len(trace)), 0.15)
	}
	return tapered
}
