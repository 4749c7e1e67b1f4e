// Package wavelet makes seismic wavelets, from a formula, from the seismic's
// spectrum or from wells, and measures them.
//
// Times are in seconds, frequencies in Hz and phases in radians. A wavelet
// that is made here has a sample at time zero and, unless its function says
// otherwise, a peak of 1.
package wavelet
