// Package model says what things are: axes, bins, surveys, traces, wells,
// wavelets and horizons. Its subpackages read and write their files.
//
// Units are seconds, metres, m/s, g/cm³ and radians throughout, and impedance
// is in (m/s)·(g/cm³). Times are two-way. Depths grow downwards.
package model
