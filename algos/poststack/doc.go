// Package poststack inverts one PP stack for P impedance, one file a method.
//
// With L = ln Zp, a trace is d = ½ W D L, where W convolves with the wavelet and
// D differences. ModelBased and Blocky fit that equation. The others are
// filters, which add the band that the seismic holds to the background, or give
// relative impedance where there is none. They treat kernel.Lanes traces side
// by side, and return the background wherever a trace is muted or dead.
package poststack
