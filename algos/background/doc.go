// Package background builds the low-frequency model that seismic data lack:
// from wells along horizons, from stacking or interval velocities, or from
// constants. It also makes the horizons, from picks or by tracking an event.
//
// Building a Model does all the filtering, so that reading it at a bin costs a
// copy or a few weighted sums.
package background
