// Package bayes is the solver behind model-based, simultaneous and blocky
// inversion: one linear problem with a Gaussian prior (Buland and Omre 2003).
//
// The logarithms of the properties are the background plus T u, where u has
// one, two or three components a sample, and the basis T makes them independent
// and of unit variance. With G the forward model from u, N the noise, Q the
// prior's inverse covariance and r the data less the background's synthetic,
//
//	(Gᵀ N⁻¹ G + ν Q) u = Gᵀ N⁻¹ r,
//
// where ν is the damping. With the components interleaved the matrix is banded,
// and it does not depend on the data, so traces share its Cholesky factor.
//
// Matrices are built and factored in float64 (system, band, factor), and applied
// to many traces at once (lanes, engine). Tune works out the prior, the noise
// and the damping; a worker puts the steps together for a block of traces.
package bayes
