// Package kernel holds the inner loops that every sample of a survey passes
// through: sample conversion, transposes, banded products and solves, and exp.
//
// A banded solve is a recurrence along time, so it cannot be vectorised within
// a trace. Instead, [Lanes] traces lie side by side, one [Row] a sample, and
// share each coefficient.
//
// Each loop has a plain Go form, and an AVX2 form that is chosen at run time.
// The two agree to 1e-5. Matrices also have an AVX-512 form, with the same bits as
// AVX2. On one machine a result never depends on its lane or its place in a slice,
// which keeps volumes the same to the last bit however the work is divided.
// Lengths that do not match are a bug, and panic.
package kernel
