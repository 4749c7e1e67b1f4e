// Package examples makes small surveys whose answer is known, as the ordinary
// files that a user would have, with a session that inverts them.
//
// Each is a layered earth in depth. Its seismic is exact Zoeppritz reflections
// at the exact time of each interface, with seeded noise, so it shares nothing
// with the operators that invert it. Its true properties are written beside it,
// as true-zp.sgy, true-zs.sgy and true-rho.sgy.
package examples

import (
	"fmt"

	"invertty/internal/text"
)

// An Example is one of the surveys.
type Example struct {
	Name, Summary string

	scene func() *scene
}

// builtin is the example that stands in when no session is given.
var builtin = Example{"channel", "a 3D survey of a sand channel and a shale-filled one: PP and P-S stacks, five wells, horizons, velocities", channel}

// All returns the examples, the simplest first.
func All() []Example {
	return []Example{
		{"wedge", "a post-stack line over a sand that thins to nothing, with one well", wedge},
		{"gas-sand", "angle gathers over a sand that holds gas at its crest and brine on its flanks, with wells in each", gasSand},
		builtin,
	}
}

// Named returns the example of that name.
func Named(name string) (Example, error) {
	var names []string
	for _, e := range All() {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("there is no example %s (there are %s)%s", text.Quote(name), text.List(names), text.Suggest(name, names))
}
