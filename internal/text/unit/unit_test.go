package unit

import (
	"math"
	"testing"
)

func TestSpellings(t *testing.T) {
	for i, c := range []struct{ got, want float64 }{
		{Length("FEET"), 0.3048}, {Length(".1IN"), 0.00254}, {Length("метер"), 1}, {Length("ms"), 0},
		{Time("[msec]"), 1e-3},
		{Slowness("USEC/F"), 1e-6 / 0.3048}, {Slowness("microseconds per metre"), 1e-6}, {Slowness("USPF"), 1e-6 / 0.3048},
		{Slowness("MS/M"), 0}, {Slowness("m/s"), 0},
		{Velocity("KM/S"), 1000}, {Velocity("ft/hr"), 0},
		{Density("K/M3"), 1e-3}, {Density("g/cm^3"), 1}, {Density("lb/ft3"), 0.016018463}, {Density(""), 0},
	} {
		if math.Abs(c.got-c.want) > 1e-7*c.want {
			t.Errorf("case %d: got %g, want %g", i, c.got, c.want)
		}
	}
}
