// Package unit knows the many spellings of the units in logs and tables.
// Each function returns the size of a unit in the project's own, or 0 for a
// name that it does not know.
package unit

import "strings"

// Foot is the international foot, in metres.
const Foot = 0.3048

var spelling = strings.NewReplacer(
	" ", "", "_", "", "^", "", "*", "", "[", "", "]", "", "(", "", ")", "",
	"µ", "u", "μ", "u", "micro", "u", "³", "3", "per", "/", "\\", "/",
	"мкс", "us", "метер", "m", "метр", "m", "см", "cm", "м", "m", "г", "g", "с", "s",
)

func normal(name string) string {
	return strings.TrimRight(spelling.Replace(strings.ToLower(name)), ".")
}

var lengths = map[string]float64{
	"m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1, "mtr": 1, "km": 1000, "cm": 0.01,
	"f": Foot, "ft": Foot, "feet": Foot, "foot": Foot, "kft": 1000 * Foot, "ftus": 1200.0 / 3937, "usft": 1200.0 / 3937,
	".1in": Foot / 120, "0.1in": Foot / 120,
}

var times = map[string]float64{
	"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1,
	"ms": 1e-3, "msec": 1e-3, "msecs": 1e-3, "millisecond": 1e-3, "milliseconds": 1e-3,
	"us": 1e-6, "usec": 1e-6, "usecs": 1e-6, "usecond": 1e-6, "useconds": 1e-6,
}

var densities = map[string]float64{
	"g/cc": 1, "g/c3": 1, "g/cm3": 1, "gm/cc": 1, "gr/cc": 1, "gm/cm3": 1, "gr/cm3": 1, "grm/cc": 1,
	"g/cm": 1, "g/c": 1, "gcc": 1, "gcm3": 1, "gcm-3": 1, "g.cm-3": 1, "g/ml": 1, "t/m3": 1, "sg": 1,
	"kg/m3": 1e-3, "k/m3": 1e-3, "kg/m": 1e-3, "k/m": 1e-3, "kgm3": 1e-3, "kgm-3": 1e-3, "kg.m-3": 1e-3,
	"lb/ft3": 0.45359237e-3 / (Foot * Foot * Foot),
}

// Length returns a unit in metres.
func Length(name string) float64 { return lengths[normal(name)] }

// Time returns a unit in seconds.
func Time(name string) float64 { return times[normal(name)] }

// Density returns a unit in g/cm³.
func Density(name string) float64 { return densities[normal(name)] }

// Velocity returns a unit in m/s.
func Velocity(name string) float64 {
	length, time := ratio(name)
	if times[time] == 0 {
		return 0
	}
	return lengths[length] / times[time]
}

// Slowness returns a unit in s/m.
func Slowness(name string) float64 {
	time, length := ratio(name)
	if lengths[length] == 0 || time == "ms" && length == "m" { // MS/M is a conductivity
		return 0
	}
	return times[time] / lengths[length]
}

// contractions are ratios that are written without a stroke.
var contractions = map[string]string{
	"uspf": "us/ft", "usf": "us/ft", "uspm": "us/m", "usm": "us/m", "mps": "m/s", "fps": "ft/s", "ms-1": "m/s", "m.s-1": "m/s",
}

func ratio(name string) (above, below string) {
	name = normal(name)
	if full, ok := contractions[name]; ok {
		name = full
	}
	above, below, _ = strings.Cut(name, "/")
	return above, below
}

// Known reports whether name is any of these units.
func Known(name string) bool {
	return Length(name)+Time(name)+Density(name)+Velocity(name)+Slowness(name) > 0
}
