// Package signal holds the operations on sampled series that the methods
// share: Fourier transforms, zero-phase filters, resampling, statistics and
// the convolutional forward model.
//
// Times are in seconds, frequencies in Hz and phases in radians. Inputs are
// finite and are left as they are. A function that returns a slice allocates
// it; the types FFT, Resampler and Taps write to a buffer of the caller's.
package signal
